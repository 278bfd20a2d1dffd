"""One mode's Brownian bridge: the sum of its first D Fourier terms, and the sizes of their coefficients."""

import math
from dataclasses import dataclass

import numpy as np

from ..core import bridge
from ..core.checks import Array
from ..experiments import one_path
from ..plots.chart import Axis, Chart, Dots, Layer, Line
from ..plots.look import Pen
from ..plots.zoom import Limits
from ..settings import MAX_D, Settings
from .figure import Drawing, Fetch, figure
from .shared.shown_path import PATH_CONTROLS, framed_deviation, source_of, time_axis
from .shared.words import count, number, percent

_POINTS = 1024
_LEAST_REACH = 0.3
"""The frame reaches at least this far on both sides of 0, in units of σ."""
_WITH_MARGIN = 1.03
_LAST = 2 * MAX_D
"""The last coefficient that is drawn, so that some dropped coefficients show at any D."""
_SPARSE = np.union1d(np.arange(1, 65), np.geomspace(64, _LAST, 150).round().astype(int))
"""The dropped coefficients that are drawn: on a log axis the others would only lie on top of these."""


@dataclass(frozen=True)
class _Curves:
    time: Array
    fine: Array
    truncated: Array
    """The paper's truncation, which keeps the whole constant term a₀."""
    shifted: Array
    """The same curve with a₀ cut at D too, so that it starts at 0. Algorithm 1 returns this curve's area."""


def _magnified(s: Settings, times: Limits) -> _Curves:
    """The curves between two times, on a grid as fine as the window calls for."""
    start, end = np.clip(np.array(times) / s.h, 0, 1)
    most_points = 2 * one_path.FINEST
    share_shown = max(end - start, _POINTS / most_points)
    points = _POINTS * 2 ** math.ceil(-math.log2(share_shown))
    inside = slice(math.floor(start * points), math.ceil(end * points) + 1)
    path = one_path.few_modes(source_of(s), s.i)
    fine = bridge.reconstruct(path, bridge.TERMS, points, linear=s.linear)[0, inside]
    shifted = bridge.reconstruct(path, s.D, points, linear=s.linear)[0, inside]
    return _scaled(s, np.linspace(0, 1, points + 1)[inside], fine, shifted)


def _scaled(s: Settings, time: Array, fine: Array, shifted: Array) -> _Curves:
    """The curves at the current settings, from curves with h = 1 and σ = 1."""
    scale = s.deviation(s.i)
    (offset,) = bridge.truncation_offset(one_path.few_modes(source_of(s), s.i), s.D)
    return _Curves(s.h * time, scale * fine, scale * (shifted + offset), scale * shifted)


def _curve_name(s: Settings) -> str:
    return "path" if s.linear else "bridge"


def _layers(s: Settings, curves: _Curves) -> tuple[Layer, ...]:
    time = curves.time
    in_overview = s.view == "overview"
    width = 2.5 if s.D <= 64 else 1  # A thick line would bury the detail.
    layers: list[Layer] = []
    if not in_overview:
        layers.append(Line("Residual", time, curves.fine - curves.shifted, Pen("amber", width=1)))
        layers.append(Line("What it misses", time, curves.fine - curves.truncated, Pen("amber", width=1)))
    layers += [
        Line(f"Brownian {_curve_name(s)}", time, curves.fine, Pen("grey", width=1)),
        Line("D-term sum", time, curves.shifted, Pen("green", "dashed", width / 2), remark="moved to start at 0"),
        Line(
            "Fourier sum", time, curves.truncated, Pen("violet", width=width), remark="" if in_overview else "with a₀"
        ),
    ]
    if s.linear:
        end = s.deviation(s.i) * one_path.few_modes(source_of(s), s.i).V[0]
        layers.append(Line("Linear part", np.array([0, s.h]), np.array([0, end]), Pen("text", "dotted", 1.5)))
    return tuple(layers)


def _chart(s: Settings, curves: _Curves) -> Chart:
    unit = one_path.curves(source_of(s), (s.i,), bridge.TERMS, _POINTS, s.linear)
    if s.drawn:  # One frame must hold most paths: 2.4 standard deviations of a path's end, or of a bridge's middle.
        high = 2.4 if s.linear else 1.2
        low = -high
    else:
        low = float(unit.min(initial=-_LEAST_REACH))
        high = float(unit.max(initial=_LEAST_REACH))
    frame = _WITH_MARGIN * framed_deviation(s, s.i)
    y = Axis(f"mode {s.i}", steady=(frame * low, frame * high))
    in_data_alone = frozenset({"D-term sum"} if s.view == "overview" else {"Residual"})
    return Chart(time_axis(s), y, _layers(s, curves), hidden=in_data_alone, unlisted=in_data_alone)


def _caption(s: Settings, curves: _Curves) -> str:
    miss = s.deviation(s.i) * float(bridge.truncation_miss(one_path.few_modes(source_of(s), s.i), s.D)[0])
    share = percent(miss / np.sqrt(np.mean(curves.fine**2)))
    terms = count(s.D, "term")
    if s.view == "overview":
        return f"A bridge is one mode minus its chord. With {terms}, its Fourier sum is {share} off."
    return (
        f"With {terms} the Fourier sum misses this {_curve_name(s)} by {number(miss)} (root mean square), "
        f"which is {share} of its size. Every further term lowers the miss."
    )


def _formula(s: Settings) -> str:
    if s.view == "overview":
        return rf"D={s.D}"
    linear = r"\frac{s}{h}\Delta W+" if s.linear else ""
    return linear + r"\frac{a_0}2+\sum_{r\le D}(a_r\cos\frac{2\pi rs}{h}+b_r\sin\frac{2\pi rs}{h})"


@figure("bridge", "Fourier bridge", controls=(*PATH_CONTROLS, "D", "fitted", "play", "linear"))
def fourier_sum(s: Settings, fetch: Fetch) -> Drawing:
    (fine,) = one_path.curves(source_of(s), (s.i,), bridge.TERMS, _POINTS, s.linear)
    (shifted,) = one_path.curves(source_of(s), (s.i,), s.D, _POINTS, s.linear)
    curves = _scaled(s, np.linspace(0, 1, _POINTS + 1), fine, shifted)
    return Drawing(
        _chart(s, curves), _formula(s), _caption(s, curves), magnify=lambda times, _: _layers(s, _magnified(s, times))
    )


@figure("coefficients", "Fourier coefficients", controls=(*PATH_CONTROLS, "D", "fitted", "play"))
def coefficients(s: Settings, fetch: Fetch) -> Drawing:
    D = s.D
    r = np.union1d(np.arange(1, D + 1), _SPARSE)
    scale = s.deviation(s.i)
    path = one_path.few_modes(source_of(s), s.i)
    a, b = (scale * np.abs(each[0, r - 1]) for each in bridge.coefficients(path, _LAST))
    envelope = 2 * scale * bridge.coefficient_deviation(r)
    size = 6 if D <= 64 else 3
    frame = framed_deviation(s, s.i)
    layers = (
        Dots("Dropped", np.tile(r[D:], 2), np.concatenate([a[D:], b[D:]]), Pen("pale", marker="circle", size=3)),
        Dots("|aᵣ|", r[:D], a[:D], Pen("violet", marker="circle", size=size)),
        Dots("|bᵣ|", r[:D], b[:D], Pen("amber", marker="triangle", size=size + 1)),
        Line("Envelope 2σᵣ", r[[0, -1]], envelope[[0, -1]], Pen("text", width=1.5), remark="two standard deviations"),
    )
    x = Axis("term r", log=True, limits=(0.85, 1.1 * _LAST), ticks=(1, 10, 100, 1000))
    chart = Chart(x, Axis("size", log=True, steady=(3e-6 * frame, frame)), layers)
    share_under = percent(float(np.mean([a < envelope, b < envelope])))
    caption = (
        "The standard deviation σᵣ of the coefficients shrinks only like 1/r. "
        f"Here {share_under} of them lie under the envelope, and theory says 95%."
    )
    return Drawing(chart, r"a_r,b_r\sim N(0,\sigma_r^2),\quad\sigma_r^2=\eta_ih/(2\pi^2r^2)", caption)
