import holoviews as hv
import numpy as np
import pytest

from levyviz import compute_view
from levyviz.plots.chart import Axis, Bars, Chart, Line
from levyviz.plots.columns import tabulate
from levyviz.plots.look import Look, Pen


@pytest.mark.parametrize(
    ("view", "figures"), [("overview", ""), ("bridge", ""), ("areas", "path,matrix"), ("cost", "table,stepmap")]
)
def test_plots_render_in_a_notebook_with_their_data(view, figures):
    result = compute_view(view, figures=figures, K=30)
    assert len(result.plot()) == len(result.data)
    for name, series in result.data.items():
        plot = result.plot(name)
        figure = hv.render(plot, backend="bokeh")
        drawn = {label for renderer in figure.renderers for label in renderer.data_source.data.get("name", ())}
        assert isinstance(plot, hv.Overlay) and drawn == set(series)
        assert figure.title.text and figure.x_range.start != figure.x_range.end


def test_an_unknown_figure_or_setting_is_named():
    with pytest.raises(ValueError, match="figure must be one of 'spectrum'"):
        compute_view("bridge", figures="spectrum").plot("nope")
    with pytest.raises(ValueError, match="K must be a whole number from 2 to 100"):
        compute_view(K=1)


def test_zeros_on_a_log_axis_hide_nothing_else():
    y = np.array([1.0, 0.0, 4.0])
    layers = (Line("line", np.arange(3), y, Pen("text")), Bars("bars", np.arange(4), y, Pen("text")))
    chart = Chart(Axis("x"), Axis("y", log=True), layers)
    line, bars = tabulate(chart, Look())["lines"]["ys"]
    assert np.isnan(line).tolist() == [False, True, False] and np.all(bars > 0)
    assert 0.5 < chart.limits[1][0] < 1
