"""The figures of the path on show: the bridge, the planar path and the dot plot of areas."""

import numpy as np
import pytest
from scipy import stats

from levyviz import compute_view
from levyviz.core.bridge import TERMS
from levyviz.experiments import one_path, planar
from levyviz.experiments.planar import signed_area
from levyviz.figures.shared.words import number


def bridge(**keys):
    return compute_view("bridge", figures="bridge", **keys)


def test_the_miss_of_the_papers_truncation_only_falls():
    def misses(series):
        data = (bridge(D=D).data["bridge"] for D in range(1, 33))
        return [np.sqrt(np.mean((d["Brownian bridge"]["y"] - d[series]["y"])[1:] ** 2)) for d in data]

    paper, shifted = misses("Fourier sum"), misses("D-term sum")
    assert np.all(np.diff(paper) < 1e-5) and shifted[15] > shifted[7]
    stated = float(bridge(D=16).captions["bridge"].split(" by ")[1].split()[0])
    assert stated == pytest.approx(paper[15], rel=0.02)


def test_a_zoom_resolves_the_references_last_term():
    whole, close = (bridge(zoom=zoom).data["bridge"]["Brownian bridge"] for zoom in ("", "bridge:0.5:0.51:0:1"))
    assert np.diff(close["x"]).max() <= 0.1 / TERMS / 8 and len(close["x"]) < 3000
    assert close["y"][0] == pytest.approx(whole["y"][512], abs=1e-12)

    def points_inside(zoom):
        x, y = compute_view("areas", figures="path", zoom=zoom).data["path"]["Brownian path"].values()
        return np.count_nonzero((abs(x - 0.2) < 0.02) & (abs(y + 0.03) < 0.02))

    assert points_inside("path:0.3:0.4:0.3:0.5") > 5 * points_inside("") > 0


def test_shading_is_the_same_in_a_window_that_cuts_the_path():
    source, (left, right, bottom, top) = one_path.Source(495), (box := (-0.5, 2.5, -1.0, 1.0))
    whole = planar.magnified(source, (1, 2), 20, 1.0, box).partial.winding
    corner = (left + right) / 2, right, bottom, (bottom + top) / 2
    quarter = planar.magnified(source, (1, 2), 20, 1.0, corner).partial.winding
    assert whole[:256, 256:].any() and np.mean(quarter[::2, ::2] != whole[:256, 256:]) < 0.01


@pytest.mark.parametrize("t", [0.3, 0.6, 0.99])
def test_the_running_area_is_what_is_drawn_and_shaded(t):
    result = compute_view("areas", figures="path", t=t, D=5)
    swept = 0.05 * planar.swept_area(one_path.Source(495), (1, 2), 5, t)
    x, y, winding = result.data["path"]["Winding number"].values()
    assert f"swept out {number(swept)}" in result.captions["path"]
    assert signed_area(*result.data["path"]["D-term path"].values()) == pytest.approx(swept, abs=2e-4)
    assert winding.sum() * (x[0, 1] - x[0, 0]) * (y[1, 0] - y[0, 0]) == pytest.approx(swept, abs=2e-4)


def test_the_overview_states_the_true_area_beside_algorithm_1s():
    areas = compute_view("areas", figures="path", D=2).tables["path"]
    true, shaded = (number(areas[row]["Area A₁₂"]) for row in ("Reference", "Algorithm 1"))
    assert true != shaded and f"The true area is {true}." in compute_view(figures="path", D=2).captions["path"]


def test_the_newest_dot_is_the_drawn_paths_area_and_given_paths_share_their_ends():
    result = compute_view("areas", figures="path,histogram", drawn=5, given=1)
    area = result.tables["path"]["Reference"]["Area A₁₂"]
    assert abs(result.data["histogram"]["Newest path"]["x"][0] - area) <= 0.1 * 0.05
    own = compute_view("areas", figures="path").data["path"]["End"]["y"][0]
    paths = [result.data["path"][name]["y"] for name in ("Path 1", "Path 4", "D-term path")]
    assert [y[-1] for y in paths] == pytest.approx([own] * 3) and paths[0][100] != paths[1][100]


def test_drawn_areas_follow_the_exact_law():
    areas = one_path.drawn_areas(one_path.Source(7, 300), 1, 2)

    def fits(sample):
        return stats.kstest(sample, lambda x: 2 / np.pi * np.arctan(np.exp(np.pi * x))).pvalue > 1e-4

    assert fits(areas) and not fits(areas / 3)
