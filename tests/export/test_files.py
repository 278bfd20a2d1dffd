import csv
import io
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pytest

from levyviz.dashboard.workers import Workers
from levyviz.export.files import export
from levyviz.inputs import links
from levyviz.settings import Settings
from levyviz.views import VIEWS

WORKERS = Workers()


def settings_for(view):
    keys = {"view": view, "eta": "3,1,0.7,0.1", "tail": 0.05, "D": 5, "h": 0.03, "i": 3, "seed": 8, "exact": 1}
    return links.apply(Settings(), keys | ({"pin": "D=2"} if view == "bridge" else {}))[0]


def rows_of(settings):
    return list(csv.DictReader(io.StringIO(export(settings, "csv", "", WORKERS.finish).content.decode("utf-8-sig"))))


@pytest.mark.parametrize("view", VIEWS)
def test_the_snippet_reproduces_the_dashboards_csv_exactly(view, capsys):
    settings, scope = settings_for(view), {}
    exec(export(settings, "py").content, scope)
    result, rows = scope["result"], rows_of(settings)
    assert capsys.readouterr().out.count(": ") > 3
    shown = {figure.name for figure in VIEWS[view].shown(settings)}
    assert set(result.captions) == shown | {figure.name for figure in VIEWS[view].guests}
    for figure in shown:
        for name, columns in result.data.get(figure, {}).items():
            own = [row for row in rows if (row["figure"], row["series"]) == (figure, name)]
            for column, values in columns.items():
                assert np.array_equal([float(row[column]) for row in own], np.ravel(values))
    cells = {(row["figure"], row["series"]): row["value"] for row in rows}
    for figure in shown:
        for name, columns in result.tables.get(figure, {}).items():
            assert all(float(cells[figure, f"{name}: {heading}"]) == value for heading, value in columns.items())


def test_the_csv_holds_its_settings_and_no_text_of_the_users():
    settings = Settings(view="bridge", figures=("spectrum",), K=3, lesson="=cmd()", pin="K=+4")
    rows = rows_of(settings)
    stated = {row["series"]: row["text"] for row in rows if row["figure"] == "settings"}
    expected = Settings(view="bridge", figures=("spectrum",), K=3, pin="K=4&seed=495")
    assert links.apply(Settings(), links.parse(stated.pop("link"))) == links.apply(Settings(), stated) == (expected, [])
    assert not any(cell.startswith(("=", "+", "@")) or "cmd" in cell for row in rows for cell in row.values())


@pytest.mark.parametrize("view", VIEWS)
def test_the_handout_is_self_contained_and_holds_every_figure(view):
    html = export(settings_for(view), "html", "", WORKERS.finish).content.decode()
    assert html.count("<figure>") == len(VIEWS[view].shown(settings_for(view))) <= html.count("<math")
    assert all(target.startswith("data:") for target in re.findall(r'(?:src="|href="|url\()([^")]*)', html))


def test_pictures_fit_a_slide():
    settings = Settings(view="bridge")
    png, svg = (export(settings, kind, "field") for kind in ("png", "svg"))
    assert png.name == "levyviz-bridge-field.png" and struct.unpack(">II", png.content[16:24]) == (1920, 1080)
    assert ElementTree.fromstring(svg.content).tag.endswith("svg") and b"K = 10, D = 8" in svg.content
