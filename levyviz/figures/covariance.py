"""Stage 5: the covariance of the pairs' tails, and its root, which makes Algorithm 2."""

import itertools
import math

import numpy as np

from ..core.algorithms import tail_weight
from ..experiments import one_path
from ..experiments.jobs import Once
from ..plots.chart import Chart, Image, Layer
from ..plots.look import Pen
from ..settings import Controls, Settings
from .figure import Button, Drawing, Fetch, Table, figure
from .shared.calculation import formula, highlight, pair, paragraphs, tex, written_sum
from .shared.matrix_plot import grid, outline, shown_modes
from .shared.shown_path import STAGE_CONTROLS, area_unit
from .shared.words import listed, number, percent, sub

_CONTROLS: Controls = (*STAGE_CONTROLS, "K", "D", "play")
_MODES = 4
_INSET = np.pad(np.ones((2, 2)), 1)
"""The pixels of a cell that show the actual covariance."""
_EXAMPLES = (
    (2, "Chosen pair", Pen("text", width=2.5)),
    (1, "One mode shared", Pen("violet", "dashed", 2.5)),
    (0, "None shared", Pen("grey", "dotted", 2.5)),
)
"""A cell to outline for each number of modes that two pairs have in common."""

_TO_THE_GAP = Button("Plot this gap against D", {"figures": "gap"})
_TAIL = r"\hat T=\sqrt{2c_D}\left(G+\frac{(GV)\wedge V}{1+\sqrt{1+V^\top V}}\right)"


def _chart(s: Settings, pairs: list[tuple[int, int]], chosen: int, found: one_path.Covariances) -> Chart:
    """A lesson's brief picture shows the mean covariance alone."""
    inner = found.mean if s.brief else found.actual
    values = np.kron(found.mean, 1 - _INSET) + np.kron(inner, _INSET)
    description = "Σ∞" if s.brief else "Σ∞ (small squares: this path)"
    edge = len(pairs) + 0.5
    limit = 1.3 * float(found.mean.max())  # This leaves darker colours for an actual value above its mean.
    sides = (0.5, edge, 0.5, edge)
    layers: list[Layer] = [
        Image("Σ∞, with this path's inside", values, sides, limit, emphasis=0.6, description=description)
    ]
    in_common = [len({*modes} & {*pairs[chosen]}) for modes in pairs]
    for shared_modes, name, pen in _EXAMPLES:
        if shared_modes in in_common:
            layers.append(outline(name, chosen, in_common.index(shared_modes), pen))
    return grid([f"({i}, {j})" for i, j in pairs], ("pair of modes", "pair of modes"), layers)


def _calculation(s: Settings, second: one_path.SecondAlgorithm) -> str:
    ij = pair(s.i, s.j)
    entry = (s.i - 1, s.j - 1)
    root = math.sqrt(2 * tail_weight(s.D))
    S = second.head[entry]
    G = second.G[entry]
    tail = second.tail[entry]
    tail_and_area = paragraphs(
        formula(rf"\hat T_{{{ij}}}={tex(root)}\times({written_sum(G, tail / root - G)})", f"={tex(tail)}"),
        formula(
            rf"A_{{{ij}}}\approx\tfrac{{\sigma_{{{s.i}}}\sigma_{{{s.j}}}}}{{2\pi}}(S_{{{ij}}}+\hat T_{{{ij}}})",
            rf"={tex(area_unit(s))}\times({written_sum(S, tail)})",
            f"={tex(area_unit(s) * (S + tail))}",
        ),
    )
    if s.brief:
        return tail_and_area
    return paragraphs(
        r"Each pair $i<j$ has a tail. Given $V$ and the $Z_r$, the tails' covariance matrix is $c_D\Sigma^{(D)}$. "
        r"This *actual* $\Sigma^{(D)}$ averages about $D$ terms, so it lies within about $1/\sqrt D$ of its mean "
        rf"$\Sigma_\infty$. The mean is 0 for {highlight('pairs that share no mode', 'None shared')}, and otherwise",
        formula(
            (r"\Sigma_\infty[ij,ij]=2+2V_i^2+2V_j^2", "Chosen pair"),
            r",\quad",
            (r"\Sigma_\infty[ij,ik]=2V_jV_k", "One mode shared"),
        ),
        r"where $ji$ in place of $ij$ flips the sign. **Algorithm 2** draws one standard normal $G_{ij}$ "
        r"for each pair (the paper's upsilon, $\Upsilon$), and takes "
        r"$\hat T=\sqrt{c_D}\sqrt{\Sigma_\infty}\,G$ for the tail. With $G$ as a $K\times K$ matrix, "
        r"$G_{ji}=-G_{ij}$, that root has a closed form:",
        formula(rf"\displaystyle{_TAIL}"),
        "With the $G$ that this path's true tail defines (stage 6):",
        tail_and_area,
    )


@figure("covariance", "The tails' covariance: Algorithm 2", controls=_CONTROLS, ghost=False)
def of_tails(s: Settings, fetch: Fetch) -> Drawing:
    modes = shown_modes(s, _MODES)
    (second,) = fetch(Once(one_path.second_algorithm, (s.seed, s.K, s.D)))
    found = one_path.covariances(s.seed, modes, s.D)
    pairs = list(itertools.combinations(modes, 2))
    chosen = pairs.index((min(s.i, s.j), max(s.i, s.j)))
    gap = np.linalg.norm(found.actual - found.mean) / np.linalg.norm(found.mean)
    caption = (
        "A cell shows the mean covariance, and its small square shows this path's actual covariance. "
        f"At D = {s.D} the two differ by {percent(float(gap))} in all."
    )
    if s.brief:
        caption = "A cell shows the mean covariance of the tails of two pairs."
    chart = _chart(s, pairs, chosen, found)
    used = "Only the mean covariance is shown." if s.brief else ""
    return Drawing(chart, _TAIL, caption, used=used, button=_TO_THE_GAP, calculation=_calculation(s, second))


@figure("entries", "Σ∞ for modes 1 to 4", controls=("seed",), ghost=False)
def entries(s: Settings, fetch: Fetch) -> Drawing:
    modes = (1, 2, 3, 4)
    pairs = [pair(i, j) for i, j in itertools.combinations(modes, 2)]
    mean = one_path.covariances(s.seed, modes, s.D).mean
    rows = ((name, *row.tolist()) for name, row in zip(pairs, mean, strict=True))
    V = one_path.few_modes(one_path.Source(s.seed), *modes).V
    values = [f"V{sub(mode)} = {number(v)}" for mode, v in zip(modes, V, strict=True)]
    caption = f"On this path {listed(values)}."
    return Drawing(None, "", caption, Table(("Pair", *pairs), tuple(rows)))
