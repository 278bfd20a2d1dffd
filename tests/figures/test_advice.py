from functools import cache

import pytest

from levyviz import terms_needed
from levyviz.export.result import draw_all, series_of
from levyviz.figures import decaymap, stepmap
from levyviz.figures.figure import Button
from levyviz.settings import Settings

first_estimate = cache(lambda job: job.run(0))


def test_the_cost_table_and_the_maps_agree_with_the_public_functions():
    s = Settings(view="cost", figures=("table", "stepmap", "decaymap"), h=1e-4, rho=1)
    table, step_map, decay_map = (drawing for _, drawing in draw_all(s))
    first, second = table.table.rows
    assert first[1] == terms_needed(s.kept, s.h, s.h**1.5, method="kpw") and first[-1] == "—"
    assert second[-1] == Button(f"D = {second[1]}", {"D": terms_needed(s.kept, s.h, s.h**1.5)})
    assert "Algorithm 2 wins" in table.caption
    for drawing, y in ((step_map, s.h), (decay_map, s.rho)):
        cells = series_of(drawing)["Algorithm 2"]
        assert cells["value"][(cells["x"] == 10) & (cells["y"] == y)].tolist() == [second[2]]


@pytest.mark.parametrize(
    ("keys", "advice"),
    [({}, "So raise K."), ({"rho": 5, "D": 1}, "So raise D."), ({"rho": 1}, "not trace class")],
)
def test_which_to_raise(keys, advice):
    ((_, drawing),) = draw_all(Settings(view="cost", figures=("split",), **keys), first_estimate)
    assert advice in drawing.caption


def test_clicks():
    s = Settings()
    assert stepmap.FIGURE.click(s, 500, 0.0105) == {"K": 100, "h": 0.01}
    assert decaymap.FIGURE.click(s, 3.1, 2.95) == {"spectrum": "power", "K": 3, "rho": 3}
