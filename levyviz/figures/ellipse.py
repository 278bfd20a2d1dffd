"""Stage 2: one Fourier term in motion, and its share of the area."""

import math

import numpy as np

from ..core.checks import Array
from ..experiments import one_path, planar
from ..experiments.one_term import OneTerm, wedge
from ..plots.chart import Chart, Dots, Layer, Line
from ..plots.look import Pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, figure
from .shared.calculation import factor, formula, highlight, paragraphs, tex
from .shared.shown_path import (
    SHADING,
    STAGE_CONTROLS,
    area_unit,
    deviations,
    is_hidden,
    pair_scale,
    plane,
    scales_note,
    shading,
)
from .shared.words import count, number, sub

_CONTROLS: Controls = (*STAGE_CONTROLS, "term", "alone", "t", "fitted")
_FRAMED_TERMS = 4
"""The steady frame holds these first terms. The later terms are smaller."""
_HATCH_LINES = 40
_DRAWN_THICK = 16
"""The last term whose path is drawn with a thick line. A thick line would merge the turns of later terms."""
_SEEN_UNZOOMED = 8
"""The last term whose ellipse is large enough to see beside the whole chord."""
_SHARE = r"\frac{\sigma_i\sigma_j}{2\pi r}(U_{ri}Y_{rj}-Y_{ri}U_{rj})"


def _term(s: Settings, r: int) -> OneTerm:
    return OneTerm.of(s.seed, s.i, s.j, r, alone=s.alone)


def _box(*terms: OneTerm) -> planar.Box:
    parts = [part for term in terms for part in (term.ellipse, term.path(), term.lever())]
    return planar.extent(np.hstack(parts))


def _hatching(term: OneTerm, t: float) -> Array:
    """One line that runs to and fro between the chord and the track of the ellipse's centre, until the time t."""
    times = np.repeat(np.arange(math.floor(_HATCH_LINES * t) + 1) / _HATCH_LINES, 2)
    is_at_the_centre = np.resize([0, 1, 1, 0], len(times))
    return np.outer(term.chord, times) - np.outer(term.a, is_at_the_centre)


def _curves_with_chord(s: Settings, term: OneTerm) -> list[tuple[str, Array, Pen]]:
    curves = []
    if not is_hidden(s, "ellipse", "Lever"):
        curves.append(("Lever's hatching", _hatching(term, s.t), Pen("amber", width=1)))
    curves += [
        ("Lever", term.lever(s.t), Pen("amber", width=3)),
        ("Chord", np.outer(term.chord, [0, 1]), Pen("text", width=1.5)),
        ("Chord plus term", term.path(s.t), Pen("violet", width=2.5 if s.term <= _DRAWN_THICK else 1.2)),
        # While time runs, the chord drags the ellipse along. The finished picture has the ellipse at the start.
        ("Ellipse", term.ellipse + (s.t % 1) * term.chord[:, None], Pen("pink", width=2.5)),
    ]
    return curves


def _curves_alone(s: Settings, term: OneTerm) -> list[tuple[str, Array, Pen]]:
    """The ellipse, and the part of it that the current turn has covered."""
    turns = s.term * s.t
    share_of_this_turn = turns - max(math.ceil(turns) - 1, 0)
    return [
        ("Ellipse", term.ellipse, Pen("pink", width=2.5)),
        ("This turn", planar.until(term.ellipse, share_of_this_turn), Pen("violet", width=4.5)),
    ]


def _chart(s: Settings, term: OneTerm) -> Chart:
    sigma = deviations(s)
    shaded = term.shaded(s.t)
    first_terms = [_term(s, r) for r in range(1, _FRAMED_TERMS + 1)]
    shows_term_1 = s.term > 1 and not (s.alone and s.fitted)
    curves = [("Term 1's ellipse", first_terms[0].ellipse, Pen("pink", "dotted", 1.5))] if shows_term_1 else []
    curves += _curves_alone(s, term) if s.alone else _curves_with_chord(s, term)
    if s.t < 1:
        curves.append(("Line back to the start", shaded.curve[:, [-1, 0]], Pen("text", "dotted", 1.5)))
    counter = f"Turns = {s.term * s.t:.1f}, area = {number(pair_scale(s) * term.area(s.t))}"
    layers: list[Layer] = [
        shading(shaded, sigma, darkest=max(4, s.term + 1) if s.alone else 4),
        *(Line.through(name, sigma[:, None] * points, pen) for name, points, pen in curves),
        Dots.at(counter, sigma[:, None] * shaded.curve[:, -1:], Pen("violet", marker="circle", size=13)),
    ]
    frames_term_1 = shows_term_1 and not is_hidden(s, "ellipse", "Term 1's ellipse")
    fitted = _box(term, first_terms[0]) if frames_term_1 else _box(term)
    chart = plane(s, layers, fitted=fitted, steady=_box(term, *first_terms))
    return chart.unlisting("Lever's hatching", "This turn")


def _live_formula(s: Settings, term: OneTerm) -> str:
    """The term's share as r ellipses plus the lever, in numbers."""
    ellipse = pair_scale(s) * math.pi * wedge(term.a, term.b)
    lever = pair_scale(s) * wedge(term.chord, term.a)
    if s.alone:
        return formula(
            r"r\times{}",
            (r"\text{ellipse}", "Ellipse"),
            rf"={s.term}\times{factor(ellipse)}",
            f"={tex(s.term * ellipse)}",
        )
    return formula(
        r"r\times{}",
        (r"\text{ellipse}", "Ellipse"),
        "+{}",
        (r"\text{lever}", "Lever"),
        rf"={s.term}\times{factor(ellipse)}+{factor(lever)}",
        f"={tex(s.term * ellipse + lever)}",
    )


def _share_from_normals(s: Settings) -> list[str]:
    series = one_path.pair_series(s.seed, s.i, s.j)
    U = series.U[:, s.term - 1]
    Y = series.Z[:, s.term - 1] - math.sqrt(2) * series.V
    products = rf"{tex(U[0])}\times{factor(Y[1])}-{factor(Y[0])}\times{factor(U[1])}"
    return [
        r"Put in $a$ and $b$, and write $Y_{rj}=Z_{rj}-\sqrt2\,V_j$. The same share reads",
        formula(
            r"\displaystyle\frac{\sigma_i\sigma_j}{2\pi}\times\frac{U_{ri}Y_{rj}-Y_{ri}U_{rj}}r",
            rf"\displaystyle={tex(area_unit(s))}\times\frac{{{products}}}{{{s.term}}}",
        ),
    ]


def _calculation(s: Settings, term: OneTerm) -> str:
    if s.brief:
        return _live_formula(s, term)
    chord = r"\tfrac sh\Delta W_j"
    parts = [
        r"At time $s$, a mode is its chord plus a Fourier series. The $U_{rj}$ and $Z_{rj}$ are standard normals, and "
        r"$\sigma_j$ is the standard deviation of $\Delta W_j$:",
        formula(
            "w^j(s)=",
            chord if s.alone else (chord, "Chord"),
            r"+\sum_{r\ge1}",
            (r"[a_{rj}(\cos\tfrac{2\pi rs}h-1)+b_{rj}\sin\tfrac{2\pi rs}h]", "Ellipse"),
        ),
        formula(r"a_{rj}=\sigma_jU_{rj}/(\sqrt2\,\pi r),\quad", r"b_{rj}=\sigma_jZ_{rj}/(\sqrt2\,\pi r)"),
    ]
    turning = (
        f"Term $r$ alone runs $r$ times round an {highlight('ellipse', 'Ellipse')} of area "
        r"$\pi(a_{ri}b_{rj}-b_{ri}a_{rj})$."
    )
    if s.alone:
        return paragraphs(
            *parts,
            f"{turning} Each turn adds that area once more, so the {highlight('shading', SHADING)} grows darker. "
            "After the whole step, the area is",
            _live_formula(s, term),
            "Now switch the chord back on. The chord pulls the turns apart, and adds an area of its own.",
        )
    return paragraphs(
        *parts,
        f"{turning} The chord drags the ellipse along. The ellipse's centre then sweeps out the "
        f"{highlight('lever', 'Lever')}, a parallelogram of area "
        r"$\Delta W_ia_{rj}-a_{ri}\Delta W_j$. "
        f"So the term's {highlight('share', SHADING)} of $A_{{ij}}$ is",
        _live_formula(s, term),
        *_share_from_normals(s),
    )


def _caption(s: Settings, term: OneTerm) -> str:
    area = number(pair_scale(s) * term.area(s.t))
    if s.t < 1:
        return f"After {s.term * s.t:.1f} of its {count(s.term, 'turn')}, the term has swept out the area {area}."
    if s.alone:
        return (
            f"With its {count(s.term, 'turn')}, the term alone encloses the area {area}. The ellipse's area shrinks "
            "like 1/r², but it counts r times."
        )
    return (
        f"Term {s.term} adds {area} to A{sub(s.i, s.j)}. The shares shrink like 1/r: the ellipse's area shrinks like "
        "1/r², but it counts r times."
    )


@figure("ellipse", "One term of the series", controls=_CONTROLS, ghost=False)
def one_term(s: Settings, fetch: Fetch) -> Drawing:
    term = _term(s, s.term)
    chart = _chart(s, term)
    is_too_small = s.term > _SEEN_UNZOOMED and not s.zoom_of("ellipse") and not (s.alone and s.fitted)
    hint = "Zoom in at the origin to see the ellipse." if is_too_small else ""
    caption = _caption(s, term) + scales_note(chart)
    return Drawing(chart, _SHARE, caption, hint=hint, calculation=_calculation(s, term))
