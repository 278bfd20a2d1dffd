"""Each method's sampled areas, over the exact density."""

from dataclasses import replace

from ..core import laws
from ..core.algorithms import METHODS
from ..experiments import one_path
from ..experiments.histogram import HistogramExperiment, Tally
from ..experiments.jobs import Once
from ..plots.chart import Bars, Chart, GuideLine, Layer
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Cell, Drawing, Fetch, Figure, Table
from .shared.area_density import density_chart, dot_plot, exact_density
from .shared.shown_path import PATH_CONTROLS, pair_scale, source_of
from .shared.words import count, number, percent, sub

_DENSITY = r"1/\cosh\pi x,\ x=A/(h\,\eta_i^{1/2}\eta_j^{1/2})"
_GIVEN_VARIANCE = r"\mathrm{Var}=\frac1{12}(1+\frac{\Delta W_i^2}{h\eta_i}+\frac{\Delta W_j^2}{h\eta_j})"


def experiment(s: Settings) -> HistogramExperiment:
    given = None
    if s.given:
        V = one_path.few_modes(source_of(s), s.i, s.j).V
        given = float(V[0]), float(V[1])
    return HistogramExperiment(s.D, s.method_names, given, s.seed)


def _chart(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Chart:
    scale, exact = pair_scale(s), exact_density(s, job.v2)
    bars = [
        Bars(METHODS[name].label, scale * job.edges, tally.density(job.edges) / scale, method_pen(name))
        for name, tally in tallies.items()
    ]
    own = scale * one_path.pair_area(source_of(s), s.i, s.j)
    layers: list[Layer] = [*bars, exact, GuideLine("This path", Pen("violet", "dotted", 2), x=own)]
    chart = density_chart(s, exact, layers, max(exact.y.max(), *(bar.y.max() for bar in bars)))
    reach = max(chart.limits[0][1], 1.05 * abs(own))
    return replace(chart, x=replace(chart.x, limits=(-reach, reach)))


def _table(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Table:
    rows: list[tuple[Cell, ...]] = [("Exact law", None, None, laws.variance(job.v2))]
    for name, tally in tallies.items():
        measured = float(tally.moments.mean_square), float(tally.moments.mean_square_stderr)
        rows.append((METHODS[name].label, *measured, laws.method_variance(METHODS[name], s.D, job.v2)))
    return Table(("Variance", "Sample", "± s.e.", "Theory"), tuple(rows))


def _caption(s: Settings, job: HistogramExperiment, samples: int) -> str:
    missed = percent(1 - laws.method_variance(METHODS["kpw"], s.D, job.v2) / laws.variance(job.v2))
    if s.view == "overview":
        return (
            f"Algorithm 1 stops at D terms and misses {missed} of the variance. "
            "Algorithm 2 adds a normal draw for the rest, and misses none."
        )
    return (
        f"At D = {s.D} Algorithm 1 misses {missed} of the variance, and Algorithm 2 none. "
        f"From {samples:,} samples{' given this ΔW' if s.given else ''}, in units of h²η{sub(s.i)}η{sub(s.j)}."
    )


def _formula(s: Settings) -> str:
    if s.view == "overview":
        return ""
    return _GIVEN_VARIANCE if s.given else _DENSITY


def _draw_dot_plot(s: Settings, fetch: Fetch) -> Drawing:
    (areas,) = fetch(Once(one_path.drawn_areas, (source_of(s), s.i, s.j)))
    caption = (
        f"{count(s.drawn, 'path')}{' with this ΔW' if s.given else ''} so far, one dot each. The newest Brownian path "
        f"has the area {number(pair_scale(s) * areas[-1])}. Many dots fill the exact curve."
    )
    return Drawing(dot_plot(s, areas, experiment(s).v2), _formula(s), caption, samples=s.drawn)


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    if s.drawn:
        return _draw_dot_plot(s, fetch)
    job = experiment(s)
    (tallies,) = fetch(job)
    samples = int(tallies["kpw"].moments.count)
    table = None if s.view == "overview" else _table(s, job, tallies)
    return Drawing(_chart(s, job, tallies), _formula(s), _caption(s, job, samples), table, samples=samples)


_CONTROLS: Controls = (*PATH_CONTROLS, "D", "methods", "fitted", "play", "drawn", "given", "logdensity")
FIGURE = Figure("histogram", "Many sampled areas", _draw, _CONTROLS)
