"""Stage 4: the tail alone, given the increment, against a normal."""

import math

import numpy as np

from ..core.algorithms import tail_weight
from ..experiments import one_path
from ..experiments.histogram import Tally
from ..experiments.tails import TailHistogram, tail_kurtosis, tail_variance
from ..plots.chart import Axis, Bars, Chart, GuideLine, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import factor, formula, highlight, pair, paragraphs, tex
from .shared.words import sub


def _chart(s: Settings, tally: Tally, own: float) -> Chart:
    edges = TailHistogram.edges
    x = np.linspace(edges[0], edges[-1], 201)
    layers = (
        Bars("Tail", edges, tally.density(edges), Pen("violet"), "measured"),
        Line("Normal", x, np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi), Pen("blue"), remark="its limit", basis="exact"),
        GuideLine("This path", Pen("text", "dotted", 1.5), x=own),
    )
    reach = max(edges[-1] if s.logdensity else 4, 1.05 * abs(own))
    y = Axis("density", log=s.logdensity, limits=(1e-5, 0.7) if s.logdensity else (0, 0.46))
    return Chart(Axis(f"tail T{sub(s.i, s.j)}, in standard deviations", limits=(-reach, reach)), y, layers)


def _calculation(s: Settings, series: one_path.PairSeries, actual: float) -> str:
    """`actual` is the variance of T / √c_D given V and every Z_r."""
    ij = pair(s.i, s.j)
    c = tail_weight(s.D)
    Vi, Vj = series.V
    variance = tail_variance(s.D, Vi**2 + Vj**2)
    T = series.tail(s.D)
    own_variance = rf"={tex(c * actual)}\text{{ on this path.}}"
    if s.brief:
        return paragraphs(
            formula(r"\text{Variance of the tail}", own_variance),
            formula(r"\text{Its mean, given }\Delta W", f"={tex(variance)}."),
        )
    return paragraphs(
        "Suppose that we knew the increment, hence $V$, and every $Z_r$. Then each $Y_r$ is a constant, and the "
        "tail is a weighted sum of the normals $U_r$. So it is *exactly* normal, with mean 0 and variance",
        formula(r"\displaystyle\sum_{r>D}\frac{Y_{ri}^2+Y_{rj}^2}{r^2}", own_variance),
        r"An algorithm knows $V$, but not the later $Z_r$. Over those $Z_r$, $Y_{rj}^2$ has the mean $1+2V_j^2$, "
        "so the tail's variance has the mean",
        formula(
            r"c_D(2+2V_i^2+2V_j^2)",
            rf"={tex(c)}\times(2+2\times{factor(Vi)}^2+2\times{factor(Vj)}^2)",
            f"={tex(variance)}.",
        ),
        "About $D$ terms of similar size carry this sum, so the sum comes closer to its mean as $D$ grows. "
        f"Given $V$ alone, the {highlight('tail', 'Tail')} is then nearly {highlight('normal', 'Normal')}. Here",
        formula(
            (f"T_{{{ij}}}={tex(T)}", "This path"),
            rf"={tex(T / math.sqrt(variance))}\times\sqrt{{{tex(variance)}}}",
        ),
        "So one normal draw can stand in for infinitely many terms.",
    )


@figure("tail", "The tail alone", controls=("stage", "D", "seed", "pair", "play", "logdensity"))
def against_normal(s: Settings, fetch: Fetch) -> Drawing:
    series = one_path.pair_series(s.seed, s.i, s.j)
    job = TailHistogram(s.D, float(series.V @ series.V), s.seed)
    (tally,) = fetch(job)
    caption = (
        f"The histogram holds {int(tally.moments.count):,} tails with this ΔW. The tail's exact fourth moment is "
        f"{tail_kurtosis(s.D, job.v2):.3f}, and the fourth moment of a normal is 3."
    )
    return Drawing(
        _chart(s, tally, series.tail(s.D) / math.sqrt(tail_variance(s.D, job.v2))),
        r"\mathrm{Var}(T_{ij}\mid V)=c_D(2+2V_i^2+2V_j^2)",
        caption,
        hint="" if s.logdensity else "Try a log density at D = 1.",
        calculation=_calculation(s, series, one_path.covariances(s.seed, (s.i, s.j), s.D).actual.item()),
        samples=int(tally.moments.count),
    )
