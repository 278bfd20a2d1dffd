import csv
import html
import io
import re
import struct
import threading
import time
from dataclasses import dataclass
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

from levyviz import compute_view
from levyviz.dashboard import downloads
from levyviz.dashboard.workers import Workers
from levyviz.export.files import export
from levyviz.export.finished import draw_all
from levyviz.inputs import links
from levyviz.plots import slides
from levyviz.plots.chart import Axis, Chart, Line
from levyviz.plots.look import Pen
from levyviz.settings import Settings
from levyviz.views import VIEWS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # Matplotlib's, for a missing glyph or a failed layout.


def settings_for(view, **more):
    keys = {"view": view, "eta": "3,1,0.7,0.1", "tail": 0.05, "D": 5, "h": 0.03, "i": 3, "seed": 8, "exact": 1}
    settings, problems = links.apply(Settings(), keys | ({"pin": "D=2"} if view == "bridge" else {}) | more)
    assert not problems
    return settings


def rows_of(settings, finish):
    return list(csv.DictReader(io.StringIO(export(settings, "csv", "", finish).content.decode("utf-8-sig"))))


def assert_same_numbers(result, rows, figures):
    cells = {(row["figure"], row["series"]): row["value"] for row in rows}
    for figure in figures:
        for name, columns in result.data.get(figure, {}).items():
            own = [row for row in rows if (row["figure"], row["series"]) == (figure, name)]
            for column, values in columns.items():
                assert np.array_equal([float(row[column]) for row in own], np.ravel(values), equal_nan=True)
        for name, columns in result.tables.get(figure, {}).items():
            assert all(float(cells[figure, f"{name}: {heading}"]) == value for heading, value in columns.items())


@pytest.mark.parametrize("view", VIEWS)
def test_the_snippet_reproduces_the_csv_exactly(view, hurried, first_estimate, capsys):
    settings, scope = settings_for(view), {}
    exec(export(settings, "py").content.decode().partition("# The library calls")[0], scope)
    shown = {figure.name for figure in VIEWS[view].shown(settings)}
    assert capsys.readouterr().out.count(": ") > 3
    assert set(scope["result"].captions) == shown | {figure.name for figure in VIEWS[view].extra_figures}
    assert_same_numbers(scope["result"], rows_of(settings, first_estimate), shown)


def test_the_dashboards_finished_numbers_are_a_programs():
    rows = rows_of(Settings(view="areas", figures=("histogram",), D=2), Workers().finish)
    assert list(rows[0]) == ["figure", "series", "x", "y", "low", "high", "value", "text"]
    assert_same_numbers(compute_view("areas", figures="histogram", D=2), rows, ["histogram"])
    assert [row["value"] for row in rows if row["figure"] == "samples"] == ["50000"]


@pytest.mark.parametrize("view", ["overview", "error", "solver"])
def test_the_csv_reports_each_fitted_slope_and_its_samples(view, first_estimate):
    figure = "fixed" if view == "solver" else "error"
    rows = rows_of(Settings(view=view, figures=(figure,)), first_estimate)
    values = {(row["figure"], row["series"]): row["value"] for row in rows}
    own = [row for row in rows if (row["figure"], row["series"]) == (figure, "Algorithm 2")]
    points = np.log([(float(row["x"]), float(row["y"])) for row in (own[:4] if figure == "fixed" else own[4:])])
    assert float(values["slopes", f"{figure}: Algorithm 2"]) == pytest.approx(np.polyfit(*points.T, 1)[0])
    assert int(values["samples", figure]) > 0


def test_the_csv_holds_its_settings_and_no_text_of_the_users(first_estimate):
    settings = Settings(view="bridge", figures=("spectrum",), K=3, lesson="=cmd()", pin="K=+4")
    rows = rows_of(settings, first_estimate)
    stated = {row["series"]: row["text"] for row in rows if row["figure"] == "settings"}
    expected = Settings(view="bridge", figures=("spectrum",), K=3, pin="K=4&seed=495")
    assert links.apply(Settings(), links.parse(stated.pop("link"))) == links.apply(Settings(), stated) == (expected, [])
    assert not any(cell.startswith(("=", "+", "@")) or "cmd" in cell for row in rows for cell in row.values())


@pytest.mark.parametrize("view", VIEWS)
def test_the_handout_is_self_contained_and_holds_every_figure(view, first_estimate):
    settings = settings_for(view)
    page, drawn = export(settings, "html", "", first_estimate).content.decode(), draw_all(settings, first_estimate)
    assert page.count("<figure>") == len(drawn)
    assert page.count("<img") == sum(bool(drawing.chart) for _, drawing in drawn)
    assert page.count('class="calculation"') == sum(bool(drawing.calculation) for _, drawing in drawn)
    assert all(drawing.caption in html.unescape(page) for _, drawing in drawn)
    assert all(target.startswith("data:") for target in re.findall(r'(?:src="|href="|url\()([^")]*)', page))


def test_a_figure_without_a_chart_keeps_its_programs_and_refuses_a_picture():
    result = compute_view("algorithms", figures="programs")
    settings = Settings(view="algorithms", figures=("programs",))
    ((_, drawing),) = draw_all(settings)
    for page in (export(settings, "html").content.decode(), result._repr_html_()):
        assert drawing.listings and all(listing.code in html.unescape(page) for listing in drawing.listings)
    with pytest.raises(ValueError, match="has no plot"):
        export(settings, "png", "programs")
    with pytest.raises(ValueError, match="but no “nope”"):
        export(settings, "png", "nope")


def words_in(svg):
    return " ".join(" ".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text"))


def test_pictures_fit_a_slide_and_keep_their_text(first_estimate):
    settings = Settings(view="error", hide=("algorithm-1",))
    png, svg, pdf = (export(settings, kind, "error", first_estimate) for kind in ("png", "svg", "pdf"))
    assert png.name == "levyviz-error-error.png" and struct.unpack(">II", png.content[16:24]) == (1920, 1080)
    assert pdf.content.startswith(b"%PDF") and b"/FontFile2" in pdf.content and b"/Type3" not in pdf.content
    words = words_in(svg.content)
    assert all(part in words for part in ("Error against D", "K = 10, D = 8", "Algorithm 2, slope", "(measured)"))
    assert "Algorithm 1, slope" not in words
    plain = export(settings, "svg", "error", first_estimate, plain=True)
    assert plain.name == "levyviz-error-error-plain.svg" and "Fourier terms D" in words_in(plain.content)
    assert "Error against D" not in words_in(plain.content) and "levyviz" not in words_in(plain.content)


def test_pictures_follow_the_frame(monkeypatch):
    saved = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: saved.append(figure.axes[0]))
    zoomed = settings_for("bridge", figures="coefficients", zoom="coefficients:0.2:0.4:0.5:1")
    export(zoomed, "png", "coefficients")
    assert (saved[0].get_xlim(), saved[0].get_ylim()) == draw_all(zoomed)[0][1].chart.limits
    line = Line("line", np.arange(2), np.arange(2), Pen("text"))
    x = Axis("x", limits=(0, 1), ticks=(0, 1), tick_labels=("0", "h"))
    slides.picture(Chart(x, Axis("y", limits=(0, 3)), (line,), equal=True), "", "", dark=False, kind="png")
    assert saved[1].get_aspect() == 1 and saved[1].get_xlim() == (-1, 2)
    assert [label.get_text() for label in saved[1].get_xticklabels()] == ["0", "h"]


@dataclass(frozen=True)
class Endless:
    started: threading.Event
    chunks = 10**9

    def run(self, chunk):
        self.started.set()
        time.sleep(0.005)
        return 1


def test_an_export_stops_with_its_page_and_never_holds_up_an_exit(monkeypatch):
    job, asked = Endless(threading.Event()), []
    monkeypatch.setattr(downloads, "export", lambda s, kind, figure, finish, plain: asked.append(kind) or finish(job))
    dialog = downloads.Downloads(SimpleNamespace(settings=Settings()), None, Workers())
    dialog.on_export({"kind": "csv"})
    dialog.on_export({"kind": "html"})
    assert job.started.wait(30) and dialog.busy
    (thread,) = (thread for thread in threading.enumerate() if thread.name == "levyviz-export")
    assert thread.daemon
    dialog.close()
    thread.join(30)
    assert not thread.is_alive() and asked == ["csv"] and dialog.reply_entries() == {}
