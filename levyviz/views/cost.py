"""The view "Which algorithm?": what each method costs, and how the error depends on K."""

import math

import numpy as np

from ..core import bounds
from ..core.algorithms import METHODS
from ..core.checks import Array
from ..plots.chart import Axis, Chart, Dots, Layer, Line, Rule
from ..plots.look import Pen, method_pen
from ..settings import Settings
from . import choice
from .base import Drawing, Fetch, Figure, View
from .error import BOUND_IN_ETA, BOUND_IN_K, DS, at, banded, experiment, in_focus
from .words import number

_KS = (2, 3, 5, 10, 20, 50, 100)


def draw_cost(s: Settings, fetch: Fetch) -> Drawing:
    job = experiment(s, s.K)
    (sums,) = fetch(job)
    tol = choice.tolerance(s, s.h)
    layers: list[Layer] = []
    enough, here = {}, []
    for name in s.method_names:
        method, curve = METHODS[name], job.curve(sums[name], s.kept, s.h)
        normals = method.normals(s.K, curve.D)
        layers.append(banded(method.label, normals, curve.rms, curve.stderr, method_pen(name)))
        if (met := curve.rms <= tol).any():
            enough[method.label] = int(normals[met][0]), int(curve.D[met][0])
        here.append((float(method.normals(s.K, s.D)), at(curve.rms, s.D)))
    x, y = np.transpose(here)
    layers.append(Dots(f"D = {s.D}", x, y, Pen("text", marker="target", size=11)))
    if s.norm == "max":
        caption = "These errors are in the Frobenius norm, so the target for the largest entry is not drawn."
    else:
        layers.append(Rule("Target", Pen("text", "dotted", 1.5), y=tol))
        caption = f"No method reaches the target {number(tol)} by D = {DS[-1]}."
        if enough:
            label = min(enough, key=lambda label: enough[label])
            caption = (
                f"Of the points measured, the cheapest under the target is {label} at D = {enough[label][1]}, with "
                f"{enough[label][0]:,} normals. Bounds are cautious, so the table can ask for more."
            )
    return Drawing(
        Chart(Axis("normals drawn", log=True), Axis("RMS error", log=True), tuple(layers)),
        rf"D=1,2,4,\dots,{DS[-1]}",
        caption,
    )


def _errors_in_K(s: Settings, fetch: Fetch) -> tuple[Array, dict[str, tuple[Array, Array]]]:
    """The Ks, the current one among them, and each method's error and standard error at the current D."""
    Ks = sorted({s.K, s.max_K, *(K for K in _KS if s.max_K > K)})
    jobs = [experiment(s, K) for K in Ks]
    results = fetch(*jobs)
    errors = {}
    for name in s.method_names:
        curves = [job.curve(sums[name], s.Q.eta[: job.K], s.h) for job, sums in zip(jobs, results, strict=True)]
        errors[name] = (np.array([at(c.rms, s.D) for c in curves]), np.array([at(c.stderr, s.D) for c in curves]))
    return np.array(Ks), errors


def _against_K(s: Settings, layers: list[Layer]) -> tuple[Chart, str]:
    x = Axis("modes K", log=True, ticks=choice.K_ticks(s.max_K))
    return in_focus(x, f"RMS error at D = {s.D}", [*layers, Rule(f"K = {s.K}", Pen("grey", "dotted", 1.5), x=s.K)])


def draw_bounds(s: Settings, fetch: Fetch) -> Drawing:
    Ks, errors = _errors_in_K(s, fetch)
    every = np.arange(2, s.max_K + 1)
    modes = bounds.Modes.of(s.Q.eta, every)
    in_K, in_eta = (bound(modes, s.h, s.D) for _, bound, _ in (BOUND_IN_K, BOUND_IN_ETA))
    per_pair = bounds.pair_bound(METHODS["wiktorsson"], modes, s.h, s.D)
    layers: list[Layer] = [
        Line("Bound in K", every, in_K, BOUND_IN_K[2]),
        Line("Bound in smallest η", every, in_eta, BOUND_IN_ETA[2]),
        Line("Per-pair bound", every, per_pair, Pen("text", width=1.2)),
        banded("Algorithm 2", Ks, *errors["wiktorsson"], method_pen("wiktorsson")),
    ]
    chart, note = _against_K(s, layers)
    here, measured = s.K - 2, errors["wiktorsson"][0][Ks == s.K][0]
    return Drawing(
        chart,
        r"K^{3/2}\ \text{against}\ \eta_K^{-1/2}",
        f"At K = {s.K} the paper's better bound is the one in {'K' if in_K[here] <= in_eta[here] else 'the smallest η'}"
        f"{'; for large K they trade places near ρ = 3' * (s.spectrum == 'power')}. Even the per-pair bound is "
        f"{number(per_pair[here] / measured, 2)} times the measured error.{note}",
    )


def draw_split(s: Settings, fetch: Fetch) -> Drawing:
    Ks, errors = _errors_in_K(s, fetch)
    cut = np.array([s.Q.cut_error(K, s.h) for K in Ks])
    layers: list[Layer] = []
    if s.Q.trace_class:
        layers.append(Line("Total, Algorithm 2", Ks, np.hypot(cut, errors["wiktorsson"][0]), Pen("pale", width=6)))
        layers.append(Line("From K", Ks, cut, Pen("text", "dashdot", 2)))
    layers += [banded(f"From D, {METHODS[name].label}", Ks, *errors[name], method_pen(name)) for name in errors]
    chart, note = _against_K(s, layers)
    from_K = cut[Ks == s.K][0]
    first, second = (errors[name][0][Ks == s.K][0] for name in ("kpw", "wiktorsson"))
    if math.isinf(from_K):
        caption = (
            "Q is not trace class: cutting it at any K leaves an infinite error, so only the part from D is drawn."
        )
    else:
        advice = "raise K" if from_K >= first else "raise D"
        if second <= from_K < first:
            advice = "raise D for Algorithm 1, and K for Algorithm 2"
        caption = (
            f"K = {s.K} leaves an error of {number(from_K)}. D = {s.D} leaves {number(first)} with Algorithm 1 and "
            f"{number(second)} with Algorithm 2. So {advice}."
        )
        if s.K == s.max_K and from_K >= second:
            caption += " K goes no higher here."
    return Drawing(
        chart,
        r"e^2=e_K^2+e_D^2",
        caption + note,
    )


VIEW = View(
    "cost",
    "Which algorithm?",
    "Algorithm 2 needs fewer terms, but draws K(K−1)/2 more normals for its tail. "
    "The cheaper one depends on Q, h and the target. Scroll down for what K does to the error.",
    (
        Figure("table", "The cheapest method here", choice.draw_table),
        Figure("cost", "Measured error against cost", draw_cost),
        Figure("stepmap", "The winner over K and h", choice.draw_step_map, choice.pick_step, ghost=False),
        Figure("decaymap", "The winner over K and ρ", choice.draw_decay_map, choice.pick_decay, ghost=False),
        Figure("bounds", "Algorithm 2 under its bounds", draw_bounds),
        Figure("split", "Raise K, or raise D?", draw_split),
    ),
    ("target", "gamma", "tol", "rule", "norm"),
)
