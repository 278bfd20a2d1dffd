"""The values under the pointer. tests/scripts/readings.test.js has the rules' corner cases."""

import re

import numpy as np
import pytest

from levyviz import compute_view


def readout(dashboard, slot, x, y):
    """The rows under the pointer, each as its series' name and its numbers."""
    dashboard.page.mouse.move(*dashboard.position(slot, x, y))
    rows = [row.partition(": ") for row in dashboard.page.locator("#readout:visible div").all_inner_texts()]
    numbers = {name: [float(text) for text in re.findall(r"-?[\d.]+(?:e[-+]\d+)?", rest)] for name, _, rest in rows}
    assert len(numbers) == len(rows), "one row for each series"
    return numbers


def test_a_bar_answers_with_its_centre(show):
    assert readout(show("view=bridge&figures=spectrum"), 0, 4.3, 0.01) == {"Kept": [4, 1 / 16]}

    dashboard = show("view=areas&figures=histogram&D=2")
    bars = compute_view("areas", figures="histogram", D=2).data["histogram"]["Algorithm 1"]
    bin_number = len(bars["x"]) // 2 + 2
    centre = bars["x"][bin_number]
    near_its_edge = centre + 0.4 * np.diff(bars["x"])[0]
    shown = readout(dashboard, 0, near_its_edge, 1)["Algorithm 1"]
    assert shown == pytest.approx([centre, bars["y"][bin_number]], rel=2e-3)


def test_a_straight_line_answers_all_along_it(show):
    r, envelope = readout(show("view=bridge&figures=coefficients"), 0, 421, 0.05)["Envelope 2σᵣ"]
    assert r == pytest.approx(421, abs=3)
    assert envelope == pytest.approx(2 * np.sqrt(0.1 / 2) / (np.pi * r), rel=1e-3)


def test_a_curve_with_markers_answers_once_and_at_a_marker(show):
    dashboard = show("view=error&figures=error&K=2")
    lines = dashboard.plotted(0)["lines"]
    row = lines["name"].index("Algorithm 2")
    error = lines["ys"][row][lines["xs"][row].index(16)]
    for D in (16, 18):
        assert readout(dashboard, 0, D, error)["Algorithm 2"] == pytest.approx([16, error], rel=1e-3)


def test_an_image_answers_with_its_cell_in_the_pages_colours(show):
    dashboard = show("view=areas&figures=matrix&dark=1")
    image = dashboard.plotted(0)["image"]
    (shown,) = readout(dashboard, 0, 7.3, 2.8).values()
    assert shown == pytest.approx([np.reshape(image["value"][0], (10, 10))[2, 6], 7, 3], rel=1e-3)
    colours = "(box) => ['backgroundColor', 'color'].map((name) => getComputedStyle(box)[name])"
    assert dashboard.page.eval_on_selector("#readout", colours) == ["rgb(26, 32, 43)", "rgb(236, 239, 244)"]
    dashboard.page.mouse.move(0, 0)
    assert dashboard.page.locator("#readout").is_hidden()


def test_only_a_count_of_normals_is_called_normals(show):
    dashboard = show("view=plan&figures=parts")
    (total,) = compute_view("plan", figures="parts").data["parts"]["Total"]["x"]
    shown = readout(dashboard, 0, total / 2, 1)
    assert "normals" not in dashboard.text("#readout")
    assert shown == {"Total": [pytest.approx(total, rel=1e-3)]}

    dashboard = show("view=cost&figures=stepmap")
    readout(dashboard, 0, 50, 0.01)
    assert " normals at (" in dashboard.text("#readout")
