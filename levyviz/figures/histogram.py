"""Areas over their exact density: a histogram for each method, or a dot for each path that was drawn one by one."""

from dataclasses import replace

import numpy as np

from ..core import laws
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..experiments import one_path
from ..experiments.histogram import HistogramExperiment, Tally
from ..experiments.jobs import Once
from ..plots.chart import Axis, Bars, Chart, Dots, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Cell, Drawing, Fetch, Table, figure
from .shared.shown_path import PATH_CONTROLS, framed_area_scale, pair_scale, source_of
from .shared.words import count, number, percent, sub

_TITLE = "Many sampled areas"
_SWITCHES: Controls = ("fitted", "given", "logdensity")
_DENSITY = r"x=A/(h\,\eta_i^{1/2}\eta_j^{1/2})\text{ has density }1/\cosh\pi x"
_GIVEN_VARIANCE = r"\mathrm{Var}=\frac1{12}(1+\frac{\Delta W_i^2}{h\eta_i}+\frac{\Delta W_j^2}{h\eta_j})"
_DEVIATIONS_DRAWN = 6
"""The exact density is drawn out to this many standard deviations."""
_BIN = 0.2
"""The width of a column of dots, in unit areas."""
_FULL = 40
"""With this many dots the dot plot fills the density. More dots move closer together."""


def experiment(s: Settings) -> HistogramExperiment:
    given = tuple(one_path.few_modes(source_of(s), s.i, s.j).V.tolist()) if s.given else None
    return HistogramExperiment(s.D, s.method_names, given, s.seed)


def _exact_density(s: Settings) -> Line:
    v2 = experiment(s).v2
    x = _DEVIATIONS_DRAWN * np.sqrt(laws.variance(v2)) * np.linspace(-1, 1, 201)
    return Line("Exact", pair_scale(s) * x, laws.density(x, v2) / pair_scale(s), Pen("text", width=1.5))


def _density_chart(s: Settings, exact: Line, layers: list[Layer], peak: float) -> Chart:
    """The layers on axes of area and density. `peak` is the highest density among them.

    The steady frame keeps the areas' axis still. The density's axis has to follow the peak, so it carries no numbers.
    """
    top = framed_area_scale(pair_scale(s))
    height = float(exact.y.max())
    # A log density shows the rare large areas, so it gets a wider frame.
    reach = exact.x[-1] if s.logdensity else 0.65 * exact.x[-1]
    steady = 3 * top if s.logdensity else 1.25 * top
    x = Axis(f"area A{sub(s.i, s.j)}", limits=(-reach, reach), steady=(-steady, steady))
    if s.logdensity:
        y = Axis("density", log=True, limits=(1e-4 * peak, 1.5 * peak), steady=(1e-4 / top, 50 / top))
    elif s.fitted:
        y = Axis("density", limits=(0, 1.06 * peak))
    else:
        y = Axis("density", limits=(0, max(1.45 * height, 1.03 * peak)), ticks=(0,), tick_labels=("0",))
    return Chart(x, y, tuple(layers))


def _dot_plot(s: Settings, areas: Array) -> Chart:
    """A dot for each area, stacked in columns. The areas are for σ = 1, in the order in which they were drawn."""
    scale = pair_scale(s)
    exact = _exact_density(s)
    columns = np.round(areas / _BIN)
    below = np.array([np.count_nonzero(columns[:n] == column) for n, column in enumerate(columns)])
    x = scale * _BIN * columns
    y = (below + 0.5) / (max(len(areas), _FULL) * _BIN * scale)
    size = 11 if len(areas) <= 2 * _FULL else 7
    layers: list[Layer] = [
        exact,
        Dots("Earlier paths", x[:-1], y[:-1], Pen("grey", marker="circle", size=size)),
        Dots("Newest path", x[-1:], y[-1:], Pen("violet", marker="circle", size=size + 3)),
    ]
    return _density_chart(s, exact, layers, max(exact.y.max(), 1.05 * y.max(initial=0)))


def _histogram_chart(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Chart:
    scale = pair_scale(s)
    exact = _exact_density(s)
    bars = [
        Bars(METHODS[name].label, scale * job.edges, tally.density(job.edges) / scale, method_pen(name))
        for name, tally in tallies.items()
    ]
    own = scale * one_path.pair_area(source_of(s), s.i, s.j)
    layers: list[Layer] = [*bars, exact, GuideLine("This path", Pen("violet", "dotted", 2), x=own)]
    chart = _density_chart(s, exact, layers, max(exact.y.max(), *(bar.y.max() for bar in bars)))
    reach = max(chart.limits[0][1], 1.05 * abs(own))
    return replace(chart, x=replace(chart.x, limits=(-reach, reach)))


def _table(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Table:
    rows: list[tuple[Cell, ...]] = [("Exact law", None, None, laws.variance(job.v2))]
    for name, tally in tallies.items():
        measured = float(tally.moments.mean_square)
        standard_error = float(tally.moments.mean_square_stderr)
        theory = laws.method_variance(METHODS[name], s.D, job.v2)
        rows.append((METHODS[name].label, measured, standard_error, theory))
    return Table(("Variance", "Sample", "± s.e.", "Theory"), tuple(rows))


def _caption(s: Settings, job: HistogramExperiment) -> str:
    missed = percent(1 - laws.method_variance(METHODS["kpw"], s.D, job.v2) / laws.variance(job.v2))
    if s.view == "overview":
        return (
            f"Algorithm 1 stops at D terms and misses {missed} of the variance. "
            "Algorithm 2 adds a normal draw for the rest, and misses none."
        )
    return (
        f"At D = {s.D} Algorithm 1 misses {missed} of the variance{' given this ΔW' if s.given else ''}, and "
        f"Algorithm 2 misses none. The table is in units of h²η{sub(s.i)}η{sub(s.j)}."
    )


def _formula(s: Settings) -> str:
    if s.view == "overview":
        return ""
    return _GIVEN_VARIANCE if s.given else _DENSITY


def _draw_dot_plot(s: Settings, fetch: Fetch) -> Drawing:
    (areas,) = fetch(Once(one_path.drawn_areas, (source_of(s), s.i, s.j)))
    caption = (
        f"{count(s.drawn, 'path')}{' with this ΔW' if s.given else ''} so far, one dot each. The newest Brownian path "
        f"has the area {number(pair_scale(s) * areas[-1])}. Many dots fill the curve, which is the exact density."
    )
    return Drawing(_dot_plot(s, areas), _formula(s), caption, samples=s.drawn)


@figure("histogram", _TITLE, controls=(*PATH_CONTROLS, "D", "methods", "play", "drawn", *_SWITCHES))
def sampled_areas(s: Settings, fetch: Fetch) -> Drawing:
    if s.drawn:
        return _draw_dot_plot(s, fetch)
    job = experiment(s)
    (tallies,) = fetch(job)
    samples = int(tallies["kpw"].moments.count)
    table = None if s.view == "overview" else _table(s, job, tallies)
    return Drawing(_histogram_chart(s, job, tallies), _formula(s), _caption(s, job), table, samples=samples)


@figure("histogram", _TITLE, controls=("spectrum", "rho", "h", "pair", *_SWITCHES), ghost=False)
def empty_dot_plot(s: Settings, fetch: Fetch) -> Drawing:
    """The exact density alone, while a live class has yet to draw its first path. No view lists it."""
    caption = "The curve is the exact density of the area. Each path that a student draws adds one dot."
    return Drawing(_dot_plot(s, np.empty(0)), "", caption)
