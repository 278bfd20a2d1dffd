"""The measured error against D, beside the theory."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..experiments.error import ErrorCurve
from ..experiments.pooled_error import UNCOUPLED
from ..experiments.statistics import fitted_slope
from ..plots.chart import Axis, Chart, Dots, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import Controls, Settings
from .figure import Drawing, Fetch, Table, figure
from .shared.error_charts import ALGORITHM_1_BOUND_PEN, IN_ETA_PEN, IN_K_PEN, MARK_PEN, error_chart, wide_frame
from .shared.many_modes import NOT_COVERED
from .shared.measured import DS, STANDARD_ERRORS, against_D, at, banded
from .shared.words import number, percent, signed

_FIT_FROM = 16
"""Slopes are fitted from this D on, where they have settled."""


_SWITCHES: Controls = ("exact", "expected", "bounds", "floor", "uncoupled", "match", "fitted")
_X = Axis("Fourier terms D", log=True, ticks=DS[::2])


def _measured(name: str, curve: ErrorCurve, pen: Pen) -> Line:
    settled = curve.D >= _FIT_FROM
    slope = fitted_slope(curve.D[settled], curve.rms[settled])
    return replace(banded(name, curve.D, curve, pen), remark=f"slope {signed(slope)}", slope=slope)


def _overlays(s: Settings, curves: dict[str, ErrorCurve]) -> list[Layer]:
    Ds = np.array(DS)
    modes = bounds.Modes.of(s.kept, s.K)
    layers: list[Layer] = []
    if s.uncoupled:
        layers.append(_measured("Algorithm 2 uncoupled", curves[UNCOUPLED], Pen("grey", "solid", 2, "target")))
    if s.exact:
        exact = bounds.pair_error(METHODS["kpw"], modes, s.h, Ds)
        layers.append(Line("Algorithm 1, exact", Ds, exact, Pen("text", width=1.2), basis="exact"))
    if s.expected:
        expected = bounds.pair_error(METHODS["wiktorsson"], modes, s.h, Ds)
        layers.append(Line("Algorithm 2, expected", Ds, expected, Pen("text", "dashed", 1.5), basis="our estimate"))
    if s.bounds:
        first = bounds.paper_bound_algorithm_1(modes, s.h, Ds)
        in_K = bounds.paper_bound_in_K(modes, s.h, Ds)
        in_eta = bounds.paper_bound_in_eta_min(modes, s.h, Ds)
        layers += [
            Line("Algorithm 1 bound", Ds, first, ALGORITHM_1_BOUND_PEN, basis="theorem"),
            Line("Algorithm 2 bound in K", Ds, in_K, IN_K_PEN, basis="theorem"),
            Line("Algorithm 2 bound in smallest η", Ds, in_eta, IN_ETA_PEN, basis="our constant"),
        ]
    if s.floor and 0 < (floor := s.Q.cut_error(s.K, s.h)) < math.inf:
        layers.append(GuideLine("Floor from cutting Q", Pen("text", "dashdot", 2), y=floor, basis="exact"))
    return layers


def _terms_to_match(s: Settings, error: float) -> int:
    """The smallest D at which Algorithm 1's exact error is at most `error`."""
    return int(bounds.terms_by_expected(METHODS["kpw"], bounds.Modes.of(s.kept, s.K), s.h, error))


def _rounded_terms(D: int) -> str:
    """With two digits, since the error that D has to match is only measured."""
    return f"{int(float(f'{D:.2g}')):,}"


def _match(s: Settings, error: float) -> tuple[Axis, list[Layer]]:
    """A level line from Algorithm 2's `error` at D to Algorithm 1's curve, and an axis that is long enough for it."""
    needed = _terms_to_match(s, error)
    last = max(2 * needed, DS[-1])
    ink = method_pen("kpw").ink
    layers: list[Layer] = []
    if last > DS[-1]:
        Ds = np.array([DS[-1], last])
        exact = bounds.pair_error(METHODS["kpw"], bounds.Modes.of(s.kept, s.K), s.h, Ds)
        layers.append(Line("Algorithm 1, continued", Ds, exact, Pen(ink, "dotted", 2), basis="exact"))
    level = np.full(2, error)
    layers += [
        Line("Same error", np.array([s.D, needed]), level, Pen("text", width=2.5)),
        Dots(
            f"Algorithm 1 needs D = {_rounded_terms(needed)}",
            np.array([needed]),
            level[:1],
            Pen(ink, marker="target", size=14),
        ),
    ]
    base = 4 if last < 10**4 else 10  # On a long axis, powers of 4 would crowd.
    ticks = tuple(base**power for power in range(math.floor(math.log(last, base)) + 1))
    return replace(_X, ticks=ticks), layers


def _chart(s: Settings, curves: dict[str, ErrorCurve]) -> tuple[Chart, str]:
    layers = [_measured(METHODS[name].label, curves[name], method_pen(name)) for name in s.method_names]
    mark = GuideLine(f"D = {s.D}", MARK_PEN, x=s.D)
    steady = wide_frame(s.kept, s.h)
    if s.view == "overview":
        return error_chart(s, _X, "RMS error", [*(replace(line, remark="") for line in layers), mark], steady)
    if s.bounds or s.floor:  # These lie above the measured errors.
        steady = wide_frame(s.kept, s.h, high=2.5)
    x, match = _match(s, at(curves["wiktorsson"].rms, s.D)) if s.match else (_X, [])
    return error_chart(s, x, "RMS error", [*layers, *_overlays(s, curves), *match, mark], steady)


def _sampling(s: Settings, curves: dict[str, ErrorCurve], paths: int) -> str:
    width = STANDARD_ERRORS * max(float(np.max(curves[name].stderr / curves[name].rms)) for name in s.method_names)
    bands = f", with 95% bands within ±{percent(width)}" if math.isfinite(width) else ""
    return f"The curves come from {paths:,} paths{bands}. The slopes are fitted for D ≥ {_FIT_FROM}."


@dataclass(frozen=True)
class _Finding:
    """What one of the switches shows: a sentence for the caption, and a name and a value for the table."""

    sentence: str
    name: str
    value: float | str


def _floor_finding(s: Settings) -> _Finding:
    floor = s.Q.cut_error(s.K, s.h)
    name = "Floor from cutting Q"
    if math.isinf(floor):
        return _Finding("Q is not trace class, so the floor from cutting it is infinite.", name, "infinite")
    if floor == 0:
        return _Finding("No eigenvalue is cut, so there is no floor.", name, "none")
    sentence = (
        f"Cutting Q at K = {s.K} adds an error of {number(floor)} to I that no D removes. A solver loses those "
        "modes from ΔW too, which costs more at short steps: see “Infinite dimensions”."
    )
    return _Finding(sentence, name, floor)


def _findings(s: Settings, curves: dict[str, ErrorCurve]) -> list[_Finding]:
    modes = bounds.Modes.of(s.kept, s.K)
    error = at(curves["wiktorsson"].rms, s.D)
    findings = []
    if s.match:
        needed = _rounded_terms(_terms_to_match(s, error))
        sentence = f"For the error that Algorithm 2 has at D = {s.D}, Algorithm 1 needs about {needed} terms."
        findings.append(_Finding(sentence, "Terms that Algorithm 1 needs", needed))
    if s.uncoupled:
        ratio = at(curves[UNCOUPLED].rms, s.D) / at(curves["kpw"].rms, s.D)
        sentence = (
            f"Uncoupled, Algorithm 2 looks {ratio:.2f} times worse than Algorithm 1: "
            "its tail belongs to another path, so the two tails' variances add."
        )
        findings.append(_Finding(sentence, "Algorithm 2 uncoupled / Algorithm 1", ratio))
    if s.expected:
        ratio = float(bounds.pair_error(METHODS["wiktorsson"], modes, s.h, s.D)) / error
        sentence = f"At D = {s.D}, our estimate for Algorithm 2 is {ratio:.2f} times its error."
        findings.append(_Finding(sentence, "Our estimate / error of Algorithm 2", ratio))
    if s.bounds:
        in_K = bounds.paper_bound_in_K(modes, s.h, s.D)
        in_eta = bounds.paper_bound_in_eta_min(modes, s.h, s.D)
        ratio = float(min(in_K, in_eta)) / error
        sentence = f"At D = {s.D}, the better bound for Algorithm 2 is {number(ratio, 2)} times its error."
        findings.append(_Finding(sentence, "Better bound / error of Algorithm 2", ratio))
    if s.floor:
        findings.append(_floor_finding(s))
    return findings


def _comparison(s: Settings, curves: dict[str, ErrorCurve]) -> str:
    first = at(curves["kpw"].rms, s.D)
    second = at(curves["wiktorsson"].rms, s.D)
    return (
        f"At D = {s.D} the error of Algorithm 2 is {'' if s.D in DS else 'about '}{number(second)}, "
        f"which is {number(first / second, 2)} times smaller than the error of Algorithm 1."
    )


def _note_on_bounds(s: Settings) -> str:
    if not s.bounds:
        return ""
    note = " The bound in the smallest η has the paper's rate and our constant."
    return note if s.Q.trace_class else f"{note} {NOT_COVERED}"


@figure("error", "Error against D", controls=("spectrum", "rho", "K", "D", "h", "seed", "methods", *_SWITCHES))
def against_terms(s: Settings, fetch: Fetch) -> Drawing:
    curves, paths = against_D(s, fetch)
    chart, note = _chart(s, curves)
    if s.view == "overview":
        return Drawing(chart, r"1/\sqrt D\ \text{against}\ 1/D", _comparison(s, curves), samples=paths)
    # The caption states one finding. If the switches ask for several, a table holds them.
    findings = _findings(s, curves)
    caption = findings[0].sentence if len(findings) == 1 else _comparison(s, curves)
    rows = tuple((finding.name, finding.value) for finding in findings)
    return Drawing(
        chart,
        r"(\mathbb{E}\,\|I-I^{(D)}\|_F^2)^{1/2}",
        caption + _note_on_bounds(s) + note,
        Table((f"At D = {s.D}", "Value"), rows) if len(findings) > 1 else None,
        hint="The narrow bands show the uncertainty from sampling.",
        used=_sampling(s, curves, paths),
        samples=paths,
    )
