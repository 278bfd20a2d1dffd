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
from .figure import Drawing, Fetch, Table, figure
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

_TAIL = r"\hat T=\sqrt{2c_D}\left(G+\frac{(GV)\wedge V}{1+\sqrt{1+V^\top V}}\right)"


def _chart(pairs: list[tuple[int, int]], chosen: int, found: one_path.Covariances) -> Chart:
    values, edge = np.kron(found.mean, 1 - _INSET) + np.kron(found.actual, _INSET), len(pairs) + 0.5
    limit = 1.3 * float(found.mean.max())
    layers: list[Layer] = [Image("Σ∞, with this path's inside", values, (0.5, edge, 0.5, edge), limit, emphasis=0.6)]
    in_common = [len({*modes} & {*pairs[chosen]}) for modes in pairs]
    layers += [outline(name, chosen, in_common.index(n), pen) for n, name, pen in _EXAMPLES if n in in_common]
    return grid([pair(*modes) for modes in pairs], ("pair of modes", "pair of modes"), layers)


def _calculation(s: Settings, second: one_path.SecondAlgorithm) -> str:
    ij, at, root = pair(s.i, s.j), (s.i - 1, s.j - 1), math.sqrt(2 * tail_weight(s.D))
    S, G, tail = second.head[at], second.G[at], second.tail[at]
    return paragraphs(
        r"Each pair $i<j$ has a tail. Given $V$ and the $Z_r$, the tails' covariance matrix is $c_D\Sigma^{(D)}$. "
        r"This *actual* $\Sigma^{(D)}$ averages about $D$ terms, so it lies within about $1/\sqrt D$ of its mean "
        rf"$\Sigma_\infty$. That is 0 for {highlight('pairs that share no mode', 'None shared')}, and else",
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
        formula(rf"\hat T_{{{ij}}}={tex(root)}\times({written_sum(G, tail / root - G)})", f"={tex(tail)}"),
        formula(
            rf"A_{{{ij}}}\approx\tfrac{{\sigma_{{{s.i}}}\sigma_{{{s.j}}}}}{{2\pi}}(S_{{{ij}}}+\hat T_{{{ij}}})",
            rf"={tex(area_unit(s))}\times({written_sum(S, tail)})",
            f"={tex(area_unit(s) * (S + tail))}",
        ),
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
        f"At D = {s.D} the insets differ from their cells by {percent(float(gap))} in all. For T{sub(s.i, s.j)}, "
        f"Σ∞ gives {number(found.mean[chosen, chosen])} and the actual value is {number(found.actual[chosen, chosen])}."
    )
    return Drawing(_chart(pairs, chosen, found), _TAIL, caption, calculation=_calculation(s, second))


@figure("entries", "Σ∞ for modes 1 to 4", controls=("seed",), ghost=False)
def entries(s: Settings, fetch: Fetch) -> Drawing:
    modes = (1, 2, 3, 4)
    pairs = [pair(i, j) for i, j in itertools.combinations(modes, 2)]
    mean = one_path.covariances(s.seed, modes, s.D).mean
    rows = ((name, *row.tolist()) for name, row in zip(pairs, mean, strict=True))
    V = one_path.few_modes(one_path.Source(s.seed), *modes).V
    caption = f"On this path {listed([f'V{sub(mode)} = {number(v)}' for mode, v in zip(modes, V, strict=True)])}."
    return Drawing(None, "", caption, Table(("Pair", *pairs), tuple(rows)))
