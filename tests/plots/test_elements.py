import holoviews as hv
import numpy as np
import pandas as pd
import pytest
from bokeh.models import ColorBar, LogScale

from levyviz import compute_view
from levyviz.export.finished import draw_all
from levyviz.plots.chart import Axis, Chart, Line
from levyviz.plots.look import Pen, Theme
from levyviz.plots.notebook import standalone
from levyviz.settings import Settings
from levyviz.views import VIEWS

FIGURES = {figure.name: view.name for view in VIEWS.values() for figure in view.figures}


def first_plot(view, figure, **settings):
    ((_, drawing),) = draw_all(Settings(view=view, figures=(figure,), **settings), lambda job: job.run(0))
    return drawing.chart, drawing.chart and standalone(drawing.chart, Theme(), "Title")


def legend_of(figure):
    """Each entry's text, and the kinds of glyph in its key."""
    items = [item for legend in figure.legend for item in legend.items]
    return {item.label.value: {type(renderer.glyph).__name__ for renderer in item.renderers} for item in items}


def limits_of(figure):
    return np.array([(span.start, span.end) for span in (figure.x_range, figure.y_range)])


@pytest.mark.parametrize("name", FIGURES)
def test_every_figure_is_labelled_elements_in_its_frame(name):
    chart, plot = first_plot(FIGURES[name], name, K=3)
    if chart:
        shown = {layer.name for layer in chart.layers if np.size(getattr(layer, "x", 1))} - chart.hidden
        data_alone = {layer.name for layer in chart.layers} & chart.hidden & chart.unlisted
        assert {element.label for element in plot} - {""} == shown | data_alone
        assert not any("hooks" in element.opts.get(backend="bokeh").kwargs for element in plot)
        figure = hv.render(plot, backend="bokeh")
        assert [axis.axis_label for axis in (*figure.xaxis, *figure.yaxis)] == [chart.x.label, chart.y.label]
        assert chart.equal or limits_of(figure) == pytest.approx(np.array(chart.limits))
        assert bool(figure.select(ColorBar)) == bool(chart.image)


def test_a_plot_overlays_and_takes_options():
    _, plot = first_plot("error", "error")
    keys = legend_of(hv.render(plot, backend="bokeh"))
    (measured,) = (text for text in keys if text.startswith("Algorithm 2, slope"))
    assert measured.endswith("(measured)") and {"Line", "Scatter"} <= keys[measured]
    assert isinstance(plot.Curve.Algorithm_2, hv.Curve) and isinstance(plot.Area.Algorithm_2, hv.Area)

    both = plot * hv.Curve([(1, 0.1), (100, 0.001)], label="Mine")
    figure = hv.render(both.opts(ylim=(1e-4, 1), xlabel="Terms", width=500, backend="bokeh"), backend="bokeh")
    assert isinstance(figure.x_scale, LogScale) and isinstance(figure.y_scale, LogScale)
    assert (*limits_of(figure)[1], figure.xaxis.axis_label, figure.width) == (1e-4, 1, "Terms", 500)
    assert "Mine" in legend_of(figure) and figure.legend[0] in figure.right
    assert {"BoxZoomTool", "ResetTool", "HoverTool"} <= {type(tool).__name__ for tool in figure.tools}


def test_a_dynamic_map_follows_its_slider():
    def result(D):
        return compute_view("bridge", D=D, h=1 / D, figures="bridge")

    moving = hv.DynamicMap(lambda D: result(D).plot("bridge"), kdims="D").redim.values(D=[2, 50, 400])
    plot = hv.renderer("bokeh").get_plot(moving)
    for D in (50, 400):
        plot.update((D,))
        (drawn,) = plot.state.select(name="D-term sum")
        assert drawn.visible and np.array_equal(
            drawn.data_source.data["y"], result(D).data["bridge"]["D-term sum"]["y"]
        )
        assert limits_of(plot.state) == pytest.approx(limits_of(hv.render(result(D).plot("bridge"), backend="bokeh")))


def test_a_dynamic_legend_is_never_stale():
    moving = hv.DynamicMap(lambda K: first_plot("error", "error", K=K, D=K)[1], kdims="K").redim.values(K=[3, 20])
    plot = hv.renderer("bokeh").get_plot(moving)
    for K in (20, 3):
        plot.update((K,))
        assert legend_of(plot.state) == legend_of(hv.render(first_plot("error", "error", K=K, D=K)[1], backend="bokeh"))


def test_a_plot_follows_the_zoom_and_hidden_curves():
    keys = {"view": "bridge", "figures": "spectrum"}
    whole, part = compute_view(**keys), compute_view(**keys, zoom="spectrum:0:1:0.5:1", hide="cut")
    (_, (low, high)), (_, zoomed) = (limits_of(hv.render(r.plot("spectrum"), backend="bokeh")) for r in (whole, part))
    assert zoomed == pytest.approx([np.sqrt(low * high), high])
    assert "Cut" in part.data["spectrum"] and "Cut" not in {element.label for element in part.plot("spectrum")}


def test_a_histogram_is_one_and_shows_on_a_log_axis_too():
    assert isinstance(first_plot("areas", "histogram")[1].Histogram.Algorithm_1, hv.Histogram)
    assert first_plot("areas", "histogram", logdensity=True)[1].Area.Algorithm_1["y"].min() > 0


def test_equal_scales_and_named_ticks():
    x = Axis("x", limits=(0, 1), ticks=(0, 1), tick_labels=("0", "h"))
    chart = Chart(x, Axis("y", limits=(0, 300)), (Line("line", np.arange(2), np.arange(2), Pen("text")),), equal=True)
    figure = hv.render(standalone(chart, Theme(), ""), backend="bokeh")
    width, height = np.ptp(limits_of(figure), axis=1)
    assert width / figure.frame_width == pytest.approx(height / figure.frame_height, rel=0.01)
    assert figure.xaxis.major_label_overrides == {0: "0", 1: "h"}


def test_a_layout_holds_every_plot_or_else_the_text():
    result = compute_view("bridge")
    assert len(result.plot()) == len(result.data)
    assert "Normals" in compute_view("cost", figures="table").plot().Div.I.data


def test_a_pandas_series_gives_the_eigenvalues():
    values = [2.5, 1.0, 0.25]
    for eta in (pd.Series(values, index=list("abc")), pd.Series(values, dtype="Float64"), np.float32(values)):
        assert compute_view("bridge", figures="spectrum", eta=eta).data["spectrum"]["Kept"]["y"].tolist() == values


def test_an_unknown_figure_or_setting_is_named():
    with pytest.raises(ValueError, match="figure must be one of 'spectrum'"):
        compute_view("bridge", figures="spectrum").plot("nope")
    with pytest.raises(ValueError, match="K must be a whole number from 2 to 100"):
        compute_view(K=1)
