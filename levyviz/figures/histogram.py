"""Each method's sampled areas, over the exact density."""

import numpy as np

from ..core import bridge, laws
from ..core.algorithms import METHODS
from ..experiments.histogram import HistogramExperiment, Tally
from ..plots.chart import Axis, Bars, Chart, Layer, Line, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from .figure import Cell, Drawing, Fetch, Figure, Table
from .shared.words import percent, sub

_DENSITY = r"\mathrm{sech}\,\pi x,\ x=A/(h\,\eta_i^{1/2}\eta_j^{1/2})"
_GIVEN_VARIANCE = r"\mathrm{Var}=\frac1{12}(1+\frac{\Delta W_i^2}{h\eta_i}+\frac{\Delta W_j^2}{h\eta_j})"


def experiment(s: Settings) -> HistogramExperiment:
    given = None
    if s.given:
        V = bridge.seeded_path(s.seed, [s.i, s.j]).V
        given = float(V[0]), float(V[1])
    return HistogramExperiment(s.D, s.method_names, given, s.seed)


def _chart(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Chart:
    scale = s.deviation(s.i) * s.deviation(s.j)
    x = np.linspace(job.edges[0], job.edges[-1], 201)
    exact = laws.density(x, job.v2) / scale
    bars = [
        Bars(METHODS[name].label, scale * job.edges, tally.density(job.edges) / scale, method_pen(name))
        for name, tally in tallies.items()
    ]
    layers: list[Layer] = [*bars, Line("Exact", scale * x, exact, Pen("text", width=1.5))]
    peak = max(exact.max(), *(bar.y.max() for bar in bars))
    reach = scale * job.edges[-1] * (1 if s.logdensity else 0.65)
    if s.view != "overview":
        path = bridge.seeded_path(s.seed, [s.i, s.j])
        own = scale * float((path.head(bridge.TERMS) + path.rest_area)[0, 1])
        layers.append(Rule("This path", Pen("violet", "dotted", 1.5), x=own))
        reach = max(reach, 1.05 * abs(own))
    y = Axis("density", s.logdensity, (1e-4 * peak, 1.5 * peak) if s.logdensity else (0, 1.06 * peak))
    return Chart(Axis(f"area A{sub(s.i, s.j)}", limits=(-reach, reach)), y, tuple(layers))


def _table(s: Settings, job: HistogramExperiment, tallies: dict[str, Tally]) -> Table:
    rows: list[tuple[Cell, ...]] = [("Exact law", None, None, laws.variance(job.v2))]
    for name, tally in tallies.items():
        measured = float(tally.moments.mean_square), float(tally.moments.mean_square_stderr)
        rows.append((METHODS[name].label, *measured, laws.method_variance(METHODS[name], s.D, job.v2)))
    return Table(("Variance", "Sample", "± s.e.", "Theory"), tuple(rows))


def _caption(s: Settings, job: HistogramExperiment, samples: int) -> str:
    missed = 1 - laws.method_variance(METHODS["kpw"], s.D, job.v2) / laws.variance(job.v2)
    given = " given this ΔW" if s.given else ""
    units = "" if s.view == "overview" else f"; variances in units of h²η{sub(s.i)}η{sub(s.j)}"
    return (
        f"At D = {s.D} Algorithm 1 misses {percent(missed)} of the variance, and Algorithm 2 none. "
        f"From {samples:,} samples{given}{units}."
    )


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    job = experiment(s)
    (tallies,) = fetch(job)
    return Drawing(
        _chart(s, job, tallies),
        _GIVEN_VARIANCE if s.given else _DENSITY,
        _caption(s, job, int(tallies["kpw"].moments.count)),
        None if s.view == "overview" else _table(s, job, tallies),
    )


_CONTROLS = ("spectrum", "rho", "D", "h", "seed", "pair", "methods", "play", "given", "logdensity")
FIGURE = Figure("histogram", "Many sampled areas", _draw, _CONTROLS)
