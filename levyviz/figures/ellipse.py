"""Stage 2: one Fourier term, and its share of the area."""

import math

import numpy as np

from ..core.checks import Array
from ..experiments import one_path, planar
from ..plots.chart import Chart, Layer, Line
from ..plots.look import Pen
from ..settings import Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import factor, formula, highlight, paragraphs, tex
from .shared.shown_path import SHADING, STAGE_CONTROLS, area_unit, deviations, plane, scales_note, shading
from .shared.words import number, sub

_FRAMED_TERMS = 4
"""The steady frame holds these first terms. The later ones are smaller."""


def _lever(V: Array, a: Array) -> Array:
    """The parallelogram that the ellipse's centre sweeps out."""
    return np.column_stack([np.zeros(2), -a, V - a, V])


def _box(V: Array, *shown: planar.OneTerm) -> planar.Box:
    points = np.hstack([part for term in shown for part in (term.ellipse, term.on_chord.curve, _lever(V, term.a))])
    return planar.extent(points)


def _chart(s: Settings, V: Array, term: planar.OneTerm) -> Chart:
    sigma = deviations(s)

    def line(name: str, points: Array, pen: Pen) -> Line:
        return Line(name, sigma[0] * points[0], sigma[1] * points[1], pen)

    first = [planar.one_term(s.seed, s.i, s.j, r) for r in range(1, _FRAMED_TERMS + 1)]
    layers: tuple[Layer, ...] = (
        shading(term.on_chord, sigma),
        *([line("Term 1's ellipse", first[0].ellipse, Pen("pink", "dotted", 1.5))] if s.term > 1 else []),
        line("Lever", _lever(V, term.a), Pen("amber", width=3)),
        line("Chord", np.column_stack([np.zeros(2), V]), Pen("text", width=1.5)),
        line("Chord plus term", term.on_chord.curve, Pen("violet", width=2.5 if s.term <= 16 else 1.2)),
        line("Ellipse", term.ellipse, Pen("pink", width=2.5)),
    )
    return plane(s, layers, fitted=_box(V, term, first[0]), steady=_box(V, term, *first))


def _calculation(s: Settings, series: one_path.PairSeries, term: planar.OneTerm) -> str:
    r, sigma = s.term, deviations(s)
    a, b, dW = sigma * term.a, sigma * term.b, sigma * series.V
    ellipse, lever = math.pi * (a[0] * b[1] - b[0] * a[1]), dW[0] * a[1] - a[0] * dW[1]
    U, Y = series.U[:, r - 1], series.Z[:, r - 1] - math.sqrt(2) * series.V
    products = rf"{tex(U[0])}\times{factor(Y[1])}-{factor(Y[0])}\times{factor(U[1])}"
    return paragraphs(
        "At time $s$, a mode is its chord plus a Fourier series. The coefficients come from independent standard "
        "normals $U_{rj}$ and $Z_{rj}$:",
        formula(
            "w^j(s)=",
            (r"\tfrac sh\Delta W_j", "Chord"),
            r"+\sum_{r\ge1}",
            (r"[a_{rj}(\cos\tfrac{2\pi rs}h-1)+b_{rj}\sin\tfrac{2\pi rs}h]", "Ellipse"),
        ),
        formula(r"a_{rj}=\sigma_jU_{rj}/(\sqrt2\,\pi r),\quad", r"b_{rj}=\sigma_jZ_{rj}/(\sqrt2\,\pi r)"),
        f"Term $r$ alone is an {highlight('ellipse', 'Ellipse')}, run round $r$ times. The chord drags its centre "
        f"along, which sweeps out a parallelogram: the {highlight('lever', 'Lever')}. So its "
        f"{highlight('share', SHADING)} of $A_{{ij}}$ is $r$ ellipses plus the lever:",
        formula(
            r"r\times{}",
            (r"\pi(a_{ri}b_{rj}-b_{ri}a_{rj})", "Ellipse"),
            "+{}",
            (r"(\Delta W_ia_{rj}-a_{ri}\Delta W_j)", "Lever"),
        ),
        formula(rf"={r}\times{factor(ellipse)}+{factor(lever)}", f"={tex(r * ellipse + lever)}"),
        r"Put in $a$ and $b$, and write $Y_{rj}=Z_{rj}-\sqrt2\,V_j$. The same share reads",
        formula(
            r"\displaystyle\frac{\sigma_i\sigma_j}{2\pi}\times\frac{U_{ri}Y_{rj}-Y_{ri}U_{rj}}r",
            rf"\displaystyle={tex(area_unit(s))}\times\frac{{{products}}}{{{r}}}",
        ),
    )


@figure("ellipse", "One term of the series", controls=(*STAGE_CONTROLS, "term", "fitted"), ghost=False)
def one_term(s: Settings, fetch: Fetch) -> Drawing:
    series, term = one_path.pair_series(s.seed, s.i, s.j), planar.one_term(s.seed, s.i, s.j, s.term)
    chart = _chart(s, series.V, term)
    caption = (
        f"Term {s.term} adds {number(area_unit(s) * series.terms[s.term - 1])} to "
        f"A{sub(s.i, s.j)}. Shares shrink like 1/r: the ellipse's area like 1/r², but it counts r times."
        f"{scales_note(chart)}"
    )
    share = r"\frac{\sigma_i\sigma_j}{2\pi r}(U_{ri}Y_{rj}-Y_{ri}U_{rj})"
    hint = "Zoom in at the origin to see it." if s.term > 8 and not s.zoom_of("ellipse") else ""
    return Drawing(chart, share, caption, hint=hint, calculation=_calculation(s, series, term))
