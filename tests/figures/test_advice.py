"""The cost table, its maps, and the Error view's overlays."""

from functools import cache

import numpy as np
import pytest

from levyviz import compute_view, expected_error, power_law, terms_needed
from levyviz.export.finished import draw_all, rows_of, series_of
from levyviz.figures import winner_maps
from levyviz.figures.figure import Button
from levyviz.settings import Settings

first_estimate = cache(lambda job: job.run(0))


def drawn(figure, view="cost", **keys):
    ((_, drawing),) = draw_all(Settings(view=view, figures=(figure,), **keys), first_estimate)
    return drawing


@pytest.mark.parametrize("norm", ["frobenius", "max"])
@pytest.mark.parametrize(("rule", "other"), [("bounds", "expected"), ("expected", "bounds")])
def test_the_cost_table_and_the_maps_agree_with_the_public_functions(rule, other, norm):
    s = Settings(view="cost", figures=("table", "stepmap", "decaymap"), h=1e-4, rho=1, rule=rule, norm=norm)
    table, step_map, decay_map = (drawing for _, drawing in draw_all(s))
    first, second = table.table.rows
    assert first[1] == terms_needed(s.kept, s.h, s.h**1.5, method="kpw", rule=rule, norm=norm)
    assert isinstance(first[-1], Button) == (first[1] <= 1024)
    assert second[-1] == Button(f"D = {second[1]}", {"D": terms_needed(s.kept, s.h, s.h**1.5, rule=rule, norm=norm)})
    assert second[4] == terms_needed(s.kept, s.h, s.h**1.5, rule=other, norm=norm)
    assert "Algorithm 2 wins" in table.caption
    for drawing, y in ((step_map, s.h), (decay_map, s.rho)):
        cells = series_of(drawing)["Algorithm 2"]
        assert cells["value"][(cells["x"] == 10) & (cells["y"] == y)].tolist() == [second[2]]


def test_a_loose_bound_picks_the_wrong_winner_and_the_table_says_so():
    guaranteed, expected = (drawn("table", K=50, h=0.01, rule=rule) for rule in ("bounds", "expected"))
    rows = rows_of(guaranteed.table).values()
    assert [(row["Normals"], row["Expected normals"]) for row in rows] == [(2400, 2400), (3125, 1625)]
    assert [row["Guaranteed normals"] for row in rows_of(expected.table).values()] == [2400, 3125]
    assert (guaranteed.table.best, expected.table.best) == (0, 1)
    assert "But by the expected error, Algorithm 2 is cheapest" in guaranteed.caption
    assert "But" not in drawn("table", h=0.001).caption


def test_the_papers_rules_can_ask_for_too_few_terms():
    table = drawn("table", rho=1.1, K=100, h=0.01, rule="paper")
    assert rows_of(table.table)["Algorithm 1"]["D"] == 100
    assert expected_error(power_law(100, 1.1), 0.01, 100, method="kpw") > 0.001
    assert "expect Algorithm 1 to miss" in table.caption
    assert "to miss" not in drawn("table", rule="paper").caption


@pytest.mark.parametrize(("spectrum", "rho", "D"), [("power", 0, 1446), ("power", 1, 1446), ("power", 1.25, 178),
                                                    ("exponential", 0, 1446), ("exponential", 0.25, 9950)])  # fmt: skip
def test_the_papers_rule_in_the_smallest_eigenvalue_needs_trace_class(spectrum, rho, D):
    keys = {"spectrum": spectrum, "rho": rho, "K": 100, "h": 0.01, "rule": "paper"}
    table = drawn("table", **keys)
    assert rows_of(table.table)["Algorithm 2"]["D"] == D and ("not trace class" in table.caption) == (D == 1446)
    cheapest = min(row["Normals"] for row in rows_of(table.table).values())
    for figure, y in (("stepmap", 0.01), ("decaymap", rho)):
        regions = [cells for cells in series_of(drawn(figure, **keys)).values() if "value" in cells]
        assert [v for cells in regions for v in cells["value"][(cells["x"] == 100) & (cells["y"] == y)]] == [cheapest]


@pytest.mark.parametrize(("gamma", "remarks"), [(0.5, ["no areas"]), (1, []), (1.25, ["triple integrals"])])
def test_orders_that_areas_do_not_decide(gamma, remarks):
    caption = drawn("table", gamma=gamma).caption
    assert [remark for remark in ("no areas", "triple integrals") if remark in caption] == remarks


def test_at_a_fixed_K_the_winner_depends_on_N_and_not_on_the_trace():
    def N(eta):
        return np.sqrt(eta.sum() ** 2 - (eta**2).sum())

    def winners(size):
        """For ever faster decay, with Q scaled to the first one's size."""
        spectra = [power_law(50, rho) for rho in (1.25, 3, 3.5)]
        scaled = (tuple(eta * size(spectra[0]) / size(eta)) for eta in spectra)
        return [drawn("table", spectrum="custom", eta=eta, K=50, h=0.01).table.best for eta in scaled]

    assert (winners(np.max), winners(np.sum), winners(N)) == ([1, 0, 0], [1, 1, 0], [1, 1, 1])


def test_the_figures_against_K_keep_the_frobenius_norm_in_the_cost_view():
    keys = {"figures": "split", "eta": "1,0.5,0.25", "K": 2, "D": 1}
    extra = compute_view("cost", alpha=2, **keys).data["split"]
    assert extra["From K"]["y"][0] == pytest.approx(0.1 * np.sqrt((1.75**2 - 1.5**2) / 2))
    plain = compute_view("infinite", alpha=0, **keys).data["split"]
    assert all(np.array_equal(extra[name]["x"], plain[name]["x"]) for name in extra)
    assert np.array_equal(extra["From D, Algorithm 2"]["y"], plain["From D, Algorithm 2"]["y"])
    assert "plain matrix norm" in drawn("split", alpha=2).caption


def test_the_error_views_overlays_say_what_they_rest_on():
    overlays = dict.fromkeys(("exact", "expected", "bounds", "floor"), True)
    drawing = drawn("error", "error", **overlays)
    basis = {layer.name: layer.basis for layer in drawing.chart.layers}
    assert basis["Algorithm 2 bound in K"] == "theorem" and basis["Algorithm 2 bound in smallest η"] == "our constant"
    assert basis["Algorithm 2, expected"] == "our estimate" and basis["Algorithm 2"] == "measured"
    curve = series_of(drawing)["Algorithm 2, expected"]
    assert curve["y"] == pytest.approx([expected_error(power_law(10, 2), 0.1, D) for D in curve["x"]])
    assert list(series_of(drawn("error", "overview", **overlays))) == ["Algorithm 1", "Algorithm 2", "D = 8"]


def test_clicks():
    s = Settings()
    assert winner_maps.over_step.click(s, 500, 0.0105) == {"K": 100, "h": 0.01}
    assert winner_maps.over_decay.click(s, 3.1, 2.95) == {"spectrum": "power", "K": 3, "rho": 3}
