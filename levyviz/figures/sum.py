"""Stage 3: the running sum of the terms, which is Algorithm 1."""

from dataclasses import replace

import numpy as np

from ..core.algorithms import tail_weight
from ..core.checks import Array
from ..experiments import one_path
from ..plots.chart import Axis, Chart, GuideLine, Line
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import addend, formula, highlight, pair, paragraphs, tex, written_sum
from .shared.frames import round_up_scale
from .shared.shown_path import STAGE_CONTROLS, area_unit, with_other_paths
from .shared.words import count, number, sub

_TERMS = np.arange(1, MAX_D + 1)
_FUNNEL_DS = 2 ** np.arange(11)
_FUNNEL = np.sqrt([6 * tail_weight(D) for D in _FUNNEL_DS])
"""The root-mean-square size of the tail T after each of `_FUNNEL_DS` terms."""
_OTHER_PATHS = 20
_OTHER_DS = np.unique(np.geomspace(1, MAX_D, 60).round().astype(int))
"""The numbers of terms at which the other paths are drawn. On a log axis, more would lie on top of each other."""
_FUNNELS_IN_THE_FRAME = 2
"""With several paths the frame is this many times as high as the funnel, so that it holds nearly all of them."""
_MOST_MARKERS = 32
_MARGIN = 0.05
_AREA = r"A_{ij}\approx\frac{\sigma_i\sigma_j}{2\pi}\sum_{r\le D}\frac1r(U_r\wedge Y_r)_{ij}"


def _other_errors(s: Settings) -> Array:
    """The running sum minus the true sum for the next seeds' paths, with shape (paths, MAX_D)."""
    return one_path.running_errors(s.seed, s.i, s.j, _OTHER_PATHS, MAX_D)


def _vertical_axis(s: Settings, sums: Array, true: float) -> Axis:
    """`sums` and `true` are in units of σ_i σ_j / 2π."""
    if s.several:
        label = f"Algorithm 1 minus the true A{sub(s.i, s.j)}"
        reach = max(_FUNNELS_IN_THE_FRAME * _FUNNEL[0], np.abs(sums).max())
        ends = np.array([-reach, reach])
    else:
        label = f"area A{sub(s.i, s.j)}"
        ends = np.array([min(0, sums.min(), true - _FUNNEL[0]), max(0, sums.max(), true + _FUNNEL[0])])
    low, high = ends + _MARGIN * np.ptp(ends) * np.array([-1, 1])
    unit = area_unit(s)
    framed_unit = round_up_scale(unit, anchor=1.05 * area_unit(Settings()), down=8, up=4)
    return Axis(label, limits=(unit * low, unit * high), steady=(framed_unit * low, framed_unit * high))


def _chart(s: Settings, series: one_path.PairSeries) -> Chart:
    """With several paths, each path's true area is subtracted, so that all paths share one funnel."""
    unit = area_unit(s)
    subtracted = series.total if s.several else 0.0
    sums = np.cumsum(series.terms[:MAX_D]) - subtracted
    true = series.total - subtracted
    pen = method_pen("kpw") if s.D <= _MOST_MARKERS else replace(method_pen("kpw"), marker=None, dash="solid")
    funnel_x = np.append(_FUNNEL_DS, _FUNNEL_DS[::-1])
    funnel_y = unit * (true + np.append(_FUNNEL, -_FUNNEL[::-1]))
    funnel_pen = Pen("text", "dotted", 2.5) if s.several else Pen("grey", "dotted", 1.5)
    later_pen = Pen("grey", width=2) if s.several else Pen("pale", width=1.5)
    layers = (
        Line("± RMS error", funnel_x, funnel_y, funnel_pen, basis="exact"),
        GuideLine("True area", Pen("text", width=1.5), y=unit * true),
        Line("Later terms", _TERMS[s.D - 1 :], unit * sums[s.D - 1 :], later_pen),
        Line("Algorithm 1", _TERMS[: s.D], unit * sums[: s.D], pen),
        Line("Tail", np.full(2, s.D), unit * np.array([sums[s.D - 1], true]), Pen("violet", width=6)),
    )
    x = Axis("terms summed", log=True, limits=(0.85, 1.15 * MAX_D))
    chart = Chart(x, _vertical_axis(s, sums, true), layers)
    return with_other_paths(chart, _OTHER_DS, unit * _other_errors(s)[:, _OTHER_DS - 1]) if s.several else chart


def _written_out(series: one_path.PairSeries, D: int) -> str:
    if D <= 3:
        return written_sum(*series.terms[:D])
    return written_sum(*series.terms[:2]) + r"+\cdots" + addend(series.terms[D - 1])


def _calculation(s: Settings, series: one_path.PairSeries) -> str:
    ij = pair(s.i, s.j)
    unit = area_unit(s)
    S = series.head(s.D)
    T = series.tail(s.D)
    approximate_area = formula(
        rf"A_{{{ij}}}\approx{tex(unit)}",
        rf"\times({_written_out(series, s.D)})",
        (f"={tex(unit * S)}", "Algorithm 1"),
    )
    true_area = formula(
        rf"A_{{{ij}}}={tex(unit)}\times(S_{{{ij}}}+T_{{{ij}}})",
        rf"={tex(unit)}\times({written_sum(S, T)})",
        (f"={tex(unit * series.total)}", "True area"),
    )
    if s.brief:
        return paragraphs(approximate_area, true_area)
    return paragraphs(
        r"The terms' shares add up. Take $U_r$ and $Y_r$ as vectors over the modes, and let $x\wedge y$ be the matrix "
        r"with entries $x_iy_j-y_ix_j$. As before, $\sigma_j$ is the standard deviation of $\Delta W_j$. "
        "**Algorithm 1** draws the first $D$ terms, and stops:",
        formula(
            r"\displaystyle S=\sum_{r=1}^D\frac{U_r\wedge Y_r}r,\quad",
            (r"\displaystyle A_{ij}\approx\frac{\sigma_i\sigma_j}{2\pi}S_{ij}", "Algorithm 1"),
        ),
        approximate_area,
        f"Algorithm 1 drops the {highlight('*tail*', 'Tail')} $T$, which is the same sum over all "
        f"{highlight('later terms', 'Later terms')} $r>D$. The true area has both parts:",
        true_area,
        "Over all paths the terms are uncorrelated, with variance $6/r^2$. So the tail has variance $6c_D$, where",
        formula(r"c_D=\sum_{r>D}1/r^2", r"=\pi^2/6-\sum_{r\le D}1/r^2", f"={tex(tail_weight(s.D))}", r"\approx1/D."),
        f"Algorithm 1's {highlight('root-mean-square (RMS) error', '± RMS error')} therefore shrinks like "
        r"$1/\sqrt D$. We say that it has *order* 1/2 in $D$.",
    )


def _caption(s: Settings, series: one_path.PairSeries) -> str:
    terms = count(s.D, "term")
    if s.several:
        errors = np.append(_other_errors(s)[:, s.D - 1], -series.tail(s.D))
        return (
            f"With {terms}, Algorithm 1 is too high on {np.count_nonzero(errors > 0)} of these {len(errors)} paths, "
            "and too low on the others. Its error has mean 0, and the funnel shows the error's typical size."
        )
    unit = area_unit(s)
    return (
        f"With {terms} Algorithm 1 gives {number(unit * series.head(s.D))}, and misses the true area by "
        f"{number(unit * abs(series.tail(s.D)))}. On one path, a further term can make the error larger."
    )


@figure("sum", "The running sum: Algorithm 1", controls=(*STAGE_CONTROLS, "D", "play", "several", "fitted"))
def running_sum(s: Settings, fetch: Fetch) -> Drawing:
    series = one_path.pair_series(s.seed, s.i, s.j)
    return Drawing(_chart(s, series), _AREA, _caption(s, series), calculation=_calculation(s, series))
