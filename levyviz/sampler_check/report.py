"""What `check_sampler` returns: a few lines of text, and in a notebook two pictures."""

import base64
import html
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from ..core import laws
from ..core.algorithms import METHODS, Method
from ..plots.chart import Axis, Bars, Chart, Dots, Line
from ..plots.look import Pen, method_pen
from .calls import Check, Fault
from .statistics import CaseStatistics


@dataclass(frozen=True, eq=False, repr=False)
class SamplerReport:
    """The verdict on a sampler. `passed` is a bool, and the report is true just if the sampler passed."""

    _method: str
    _D: int | None
    _fault: Fault | None
    _measured: list[CaseStatistics]

    @property
    def passed(self) -> bool:
        return self._fault is None

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        law = f"{METHODS[self._method].label} with {f'D = {self._D}' if self._D else 'any D'}"
        if fault := self._fault:
            cause = f"Likely cause: {fault.cause} (see lesson {fault.lesson})."
            lines = [f"FAILED as {law}, at the check of {fault.check}.", f"{fault.found}.", cause]
        else:
            lines = [f"PASSED as {law}.", f"Checked: {', '.join(get_args(Check)[1:])}."]
            if self._D is None or self._D > 3:
                lines.append("Small faults show best if you run the sampler with D = 2, and pass D=2 here.")
        return "\n".join([*lines, "This check cannot see the sign of A (a transposed I), or the strong error."])

    def _repr_html_(self) -> str:
        from ..plots.slides import picture  # Matplotlib loads only now.

        charts = {}
        if self._measured:
            unit, *others, near_zero = self._measured
            scaling = {"the scaling in h": others[0], "the scaling in eta": others[1]}
            shown = scaling.get(self._fault.check, unit) if self._fault else unit
            charts["One area, for dW near 0"] = _histogram(near_zero)
            charts["Variances and covariances"] = _covariances(shown)
        parts = [f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>']
        for title, chart in charts.items():
            svg = base64.b64encode(picture(chart, title, "", dark=False, kind="svg", size=(9, 5.5))).decode()
            parts.append(f'<img src="data:image/svg+xml;base64,{svg}" alt="{title}" style="width: 28em">')
        return f"<div>{''.join(parts)}</div>"


def _pen(method: Method) -> Pen:
    return replace(method_pen(method.name), marker=None)


def _histogram(one: CaseStatistics) -> Chart:
    """The first pair's areas, under the density that the inverse Fourier transform gives for the expected law."""
    method, D, _ = one.law
    edges, x, t = np.linspace(-1.2, 1.2, 41), np.linspace(-1.2, 1.2, 201), np.arange(0.5, 1000)
    density = np.cos(np.outer(x, t)) @ laws.method_transform(method, D, one.v2[:1], t[:, None])[:, 0] / np.pi
    heights = np.histogram(one.areas[:, 0], edges)[0] / len(one.areas) / np.diff(edges)
    layers = Bars("Yours", edges, heights, Pen("grey")), Line(method.label, x, density, _pen(method))
    return Chart(Axis("A₁₂ at h = 1, Q = I"), Axis("density"), layers)


def _covariances(one: CaseStatistics) -> Chart:
    """A dot for each entry of the areas' covariance matrix. Right ones lie on the line."""
    method = one.law.method
    expected = one.covariance(one.law).ravel()
    measured, ends = np.cov(one.areas.T).ravel(), np.array([expected.min(), expected.max()])
    line = Line(method.label, ends, ends, _pen(method))
    dots = Dots("Yours", expected, measured, Pen("grey", marker="circle"))
    return Chart(Axis("expected"), Axis("measured"), (dots, line))
