"""Stage 3: the running sum of the terms, which is Algorithm 1."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import tail_weight
from ..experiments import one_path
from ..plots.chart import Axis, Chart, GuideLine, Line
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import addend, formula, highlight, pair, paragraphs, tex, written_sum
from .shared.frames import round_up_scale
from .shared.shown_path import STAGE_CONTROLS, area_unit
from .shared.words import count, number, sub


def _chart(s: Settings, series: one_path.PairSeries) -> Chart:
    unit, r, sums = area_unit(s), np.arange(1, MAX_D + 1), np.cumsum(series.terms[:MAX_D])
    pen = method_pen("kpw") if s.D <= 32 else replace(method_pen("kpw"), marker=None, dash="solid")
    Ds = 2 ** np.arange(11)
    rms = np.sqrt([6 * tail_weight(D) for D in Ds])
    funnel = np.append(Ds, Ds[::-1]), unit * (series.total + np.append(rms, -rms[::-1]))
    layers = (
        Line("± RMS error", *funnel, Pen("grey", "dotted", 1.5), basis="exact"),
        GuideLine("True area", Pen("text", width=1.5), y=unit * series.total),
        Line("Later terms", r[s.D - 1 :], unit * sums[s.D - 1 :], Pen("pale", width=1.5)),
        Line("Algorithm 1", r[: s.D], unit * sums[: s.D], pen),
        Line("Tail", np.full(2, s.D), unit * np.array([sums[s.D - 1], series.total]), Pen("violet", width=6)),
    )
    low, high = min(0, sums.min(), series.total - rms[0]), max(0, sums.max(), series.total + rms[0])
    low, high = low - 0.05 * (high - low), high + 0.05 * (high - low)
    framed_size = round_up_scale(unit, anchor=1.05 * area_unit(Settings()), down=8, up=4)
    y = Axis(f"area A{sub(s.i, s.j)}", limits=(unit * low, unit * high), steady=(framed_size * low, framed_size * high))
    return Chart(Axis("terms summed", log=True, limits=(0.85, 1.15 * MAX_D)), y, layers)


def _written_out(series: one_path.PairSeries, D: int) -> str:
    if D <= 3:
        return written_sum(*series.terms[:D])
    return written_sum(*series.terms[:2]) + r"+\cdots" + addend(series.terms[D - 1])


def _calculation(s: Settings, series: one_path.PairSeries) -> str:
    ij, unit, S, T = pair(s.i, s.j), area_unit(s), series.head(s.D), series.tail(s.D)
    return paragraphs(
        r"The terms' shares simply add up. Take $U_r$ and $Y_r$ as vectors over the modes, and let $x\wedge y$ be the "
        "matrix with entries $x_iy_j-y_ix_j$. **Algorithm 1** draws the first $D$ terms, and stops:",
        formula(
            r"\displaystyle S=\sum_{r=1}^D\frac{U_r\wedge Y_r}r,\quad",
            (r"\displaystyle A_{ij}\approx\frac{\sigma_i\sigma_j}{2\pi}S_{ij}", "Algorithm 1"),
        ),
        formula(
            rf"A_{{{ij}}}\approx{tex(unit)}",
            rf"\times({_written_out(series, s.D)})",
            (f"={tex(unit * S)}", "Algorithm 1"),
        ),
        f"It drops the {highlight('*tail*', 'Tail')} $T$, the same sum over all "
        f"{highlight('later terms', 'Later terms')} $r>D$. The true area has both:",
        formula(
            rf"A_{{{ij}}}={tex(unit)}\times(S_{{{ij}}}+T_{{{ij}}})",
            rf"={tex(unit)}\times({written_sum(S, T)})",
            (f"={tex(unit * series.total)}", "True area"),
        ),
        "Over all paths the terms are uncorrelated, with variance $6/r^2$. So a tail has variance $6c_D$, where",
        formula(r"c_D=\sum_{r>D}1/r^2", r"=\pi^2/6-\sum_{r\le D}1/r^2", f"={tex(tail_weight(s.D))}", r"\approx1/D."),
        f"Algorithm 1's {highlight('root-mean-square (RMS) error', '± RMS error')} therefore shrinks like "
        r"$1/\sqrt D$: it has *order* 1/2 in $D$.",
    )


@figure("sum", "The running sum: Algorithm 1", controls=(*STAGE_CONTROLS, "D", "play", "fitted"))
def running_sum(s: Settings, fetch: Fetch) -> Drawing:
    series = one_path.pair_series(s.seed, s.i, s.j)
    unit = area_unit(s)
    caption = (
        f"With {count(s.D, 'term')} Algorithm 1 gives {number(unit * series.head(s.D))}, and misses the true area by "
        f"{number(unit * abs(series.tail(s.D)))}. On one path, more terms can do worse."
    )
    area = r"A_{ij}\approx\frac{\sigma_i\sigma_j}{2\pi}\sum_{r\le D}\frac1r(U_r\wedge Y_r)_{ij}"
    return Drawing(_chart(s, series), area, caption, calculation=_calculation(s, series))
