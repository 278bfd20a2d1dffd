"""Every figure's picture is whole."""

import pytest
from matplotlib.figure import Figure

from levyviz.export.finished import draw_all
from levyviz.export.footer import footer
from levyviz.plots import slides
from levyviz.settings import Settings
from levyviz.views import VIEWS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")  # Matplotlib's, for a missing glyph or a failed layout.

FIGURES = {figure.name: view.name for view in VIEWS.values() for figure in view.figures}


def check_instead_of_saving(picture, *_, **__):
    if picture.get_layout_engine():
        picture.draw_without_rendering()
    plot = picture.axes[0].get_tightbbox()
    around = [part.get_window_extent() for part in picture.legends + picture.texts]
    assert all(picture.bbox.contains(*corner) for box in (plot, *around) for corner in box.corners())
    assert not any(box.overlaps(plot) for box in around)


@pytest.mark.parametrize("name", FIGURES)
def test_no_text_is_cut_off_or_covers_the_plot(name, first_estimate, monkeypatch):
    monkeypatch.setattr(Figure, "savefig", check_instead_of_saving)
    settings = Settings(view=FIGURES[name], figures=(name,))
    ((figure, drawing),) = draw_all(settings, first_estimate)
    if not drawing.chart:
        assert drawing.table or drawing.listings or drawing.calculation
        return
    assert slides.picture(drawing.chart, figure.title, footer(settings, figure, drawing), dark=False, kind="png") == b""
    if drawing.chart.equal:  # Its margins depend on the picture's shape. This is the handout's narrowest.
        slides.svg_url(drawing.chart, (9, 4.8))
