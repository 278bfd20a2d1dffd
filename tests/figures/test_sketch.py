"""The figure "Draw a path": its areas, what it says about the number of terms, and the drawing in a link."""

import numpy as np
import pytest

from levyviz import compute_view
from levyviz.classroom.room import Room
from levyviz.dashboard.page import Page, Site
from levyviz.experiments import sketch, stroke
from levyviz.experiments.planar import signed_area
from levyviz.export.files import export
from levyviz.export.finished import draw_all
from levyviz.export.footer import footer
from levyviz.inputs import links
from levyviz.lessons.course import Course
from levyviz.settings import Settings

ANGLES = np.linspace(0, np.pi, 300)
CLOCKWISE_HALF_CIRCLE = stroke.text_of(np.array([-np.cos(ANGLES), np.sin(ANGLES)]))


def result(**keys):
    return compute_view("areas", figures="sketch", **keys)


def drawn(**keys):
    settings, problems = links.apply(Settings(view="areas", figures=("sketch",)), keys)
    assert not problems
    ((figure, drawing),) = draw_all(settings)
    return drawing, footer(settings, figure, drawing)


@pytest.mark.parametrize(
    ("keys", "area"),
    [({"shape": "circle"}, np.pi), ({"shape": "eight"}, 0), ({"stroke": CLOCKWISE_HALF_CIRCLE}, -np.pi / 2)],
)
def test_the_shading_and_the_caption_give_the_known_area(keys, area):
    x, y, winding = result(**keys).data["sketch"]["Winding number"].values()
    assert winding.sum() * (x[0, 1] - x[0, 0]) * (y[1, 0] - y[0, 0]) == pytest.approx(area, abs=0.01)
    assert f"signed area {area:.3g}.".replace("-", "−") in drawn(**keys)[0].caption


@pytest.mark.parametrize("D", [1, 3, 20])
def test_algorithm_1_gives_the_area_of_the_fourier_path(D):
    path = sketch.drawn("")
    fourier_path = path.fourier_path(D, 8192)
    assert path.area_with(D) == pytest.approx(signed_area(*fourier_path), abs=1e-5)
    assert path.area == pytest.approx(signed_area(*path.points), abs=1e-6)
    np.testing.assert_allclose(fourier_path[:, [0, -1]], path.points[:, [0, -1]], atol=1e-12)


def test_the_brownian_shape_is_the_seeds_path_with_the_samplers_value():
    areas = compute_view("areas", figures="path", rho=0, h=1, D=5, seed=3).tables["path"]
    assert sketch.brownian(3).area == pytest.approx(areas["Reference"]["Area A₁₂"])
    assert sketch.brownian(3).area_with(5) == pytest.approx(areas["Algorithm 1"]["Area A₁₂"])


def test_a_smooth_path_needs_few_terms_and_a_brownian_path_does_not():
    rows = result(stroke=CLOCKWISE_HALF_CIRCLE).tables["sketch"]
    assert rows["D = 1"]["On this path"] > 0.01 and rows["D = 16"]["On this path"] < 0.001
    assert sketch.circle().error_with(1) == 0
    paths = [sketch.brownian(seed) for seed in range(100)]
    for D in (16, 256):  # The typical errors differ 4 times, and 100 paths measure each to about 8%.
        measured = np.sqrt(np.mean([path.error_with(D) ** 2 for path in paths]))
        assert measured == pytest.approx(rows[f"D = {D}"]["Typical on a Brownian path"], rel=0.3)


def test_a_drawing_survives_its_link_and_is_named_in_an_export():
    settings = links.apply(Settings(), {"stroke": CLOCKWISE_HALF_CIRCLE})[0]
    assert f"stroke={CLOCKWISE_HALF_CIRCLE}" in links.to_query(settings) and len(CLOCKWISE_HALF_CIRCLE) < 150
    assert stroke.points_of("2.gAgAkAeA").tolist() == [[0, 1], [0, -0.5]]
    assert len({drawn(stroke=text)[1] for text in ("", "2.gAgAkAeA", "2.gAgAkAeB")}) == 3


@pytest.mark.parametrize(
    "text", [CLOCKWISE_HALF_CIRCLE[:-4], "2.gAgAkAe", "2.gAgAkA<b", "1.gAgA", "gAgAkAeA", "201." + "gAgA" * 201]
)
def test_a_damaged_drawing_is_refused(text):
    settings, (problem,) = links.apply(Settings(), {"stroke": text, "D": 3})
    assert settings == Settings(D=3) and "stroke must be a whole drawing" in problem


@pytest.mark.parametrize("text", ["2.gAgAgAgA", "2.gAgAkAgA", "2.gAgAgAkA", "4.AAAA____AA____AA"])
def test_a_dot_a_straight_line_and_a_wild_drawing_fit_their_frame(text):
    drawing = drawn(stroke=text)[0]
    path = next(layer for layer in drawing.chart.layers if layer.name == "Path")
    for values, (low, high) in zip((path.x, path.y), drawing.chart.limits, strict=True):
        assert low <= values.min() and values.max() <= high
    assert "n/a" not in drawing.caption


@pytest.mark.parametrize("kind", ["py", "svg"])
def test_an_export_has_the_drawing(kind):
    settings = Settings(view="areas", figures=("sketch",), stroke=CLOCKWISE_HALF_CIRCLE)
    expected = "A drawing of 35" if kind == "svg" else CLOCKWISE_HALF_CIRCLE
    assert expected in export(settings, kind).content.decode()


def test_a_follower_gets_the_lecturers_drawing():
    room = Room()
    pages = [Page(Course.load(), {}, Site(join={}, room=room)) for _ in range(2)]
    keys = {"view": "areas", "figures": "sketch", "stroke": CLOCKWISE_HALF_CIRCLE}
    pages[0].reply_to({"action": "set", "value": keys, "browser": "desk", "key": room.key})
    reply = pages[1].reply_to({"action": "poll", "browser": "phone"})
    for page in pages:
        page.close()
    assert "signed area −1.57" in reply["html"]["foot-0"].replace("\xa0", " ")


def test_without_the_fourier_path_the_figure_speaks_of_the_area_alone():
    drawing = drawn(hide="fourier-path")[0]
    assert not drawing.table and "Algorithm" not in drawing.caption + drawing.formula
