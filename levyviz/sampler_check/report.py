"""What `check_sampler` returns: a few lines of text, and in a notebook two pictures."""

import base64
import html
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from ..core.algorithms import METHODS, Method
from ..plots.chart import Axis, Bars, Chart, Dots, Line
from ..plots.look import Pen, method_pen
from .faults import SERIES_LESSON, TAIL_LESSON, Check, Fault
from .statistics import CaseStatistics

_FEW_TERMS = 3
"""With more terms than this the tail is small, and the report advises a run with fewer."""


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
        terms = f"D = {self._D}" if self._D else "any D"
        law = f"{METHODS[self._method].label} with {terms}"
        has_few_known_terms = self._D is not None and self._D <= _FEW_TERMS
        if fault := self._fault:
            lines = [f"FAILED as {law}, at the check of {fault.check}.", f"{fault.found}.", *_causes(fault)]
            if self._measured and len(fault.causes) > 1 and not has_few_known_terms:
                lines.append("Causes are easier to tell apart if you run the sampler with D = 2, and pass D=2 here.")
        else:
            lines = [f"PASSED as {law}.", f"Checked: {', '.join(get_args(Check)[1:])}."]
            if not has_few_known_terms:
                lines.append("Small faults show best if you run the sampler with D = 2, and pass D=2 here.")
        return "\n".join([*lines, "This check cannot see the sign of A (a transposed I), or the strong error."])

    def _repr_html_(self) -> str:
        from ..plots.slides import picture  # Matplotlib loads only now.

        charts = {}
        if self._measured:
            unit, other_h, other_eta, near_zero = self._measured
            scaling = {"the scaling in h": other_h, "the scaling in eta": other_eta}
            shown = scaling.get(self._fault.check, unit) if self._fault else unit
            charts["One area, for dW near 0"] = _histogram(near_zero)
            charts["Variances and covariances"] = _covariances(shown)
        parts = [f'<pre style="white-space: pre-wrap">{html.escape(repr(self))}</pre>']
        for title, chart in charts.items():
            svg = base64.b64encode(picture(chart, title, "", dark=False, kind="svg", size=(9, 5.5))).decode()
            parts.append(f'<img src="data:image/svg+xml;base64,{svg}" alt="{title}" style="width: 28em">')
        return f"<div>{''.join(parts)}</div>"


def _causes(fault: Fault) -> list[str]:
    """The report's lines on what may have caused the fault."""
    texts = [f"{cause.text} (see lesson {cause.lesson})." for cause in fault.causes]
    if len(texts) == 1:
        return [f"Likely cause: {texts[0]}"]
    if texts:
        return [
            f"The evidence does not single out one cause. These {len(texts)} fit:",
            *(f"- {text}" for text in texts),
        ]
    advice = f"Start with {fault.where_to_look} (see lessons {SERIES_LESSON} and {TAIL_LESSON})."
    return [f"No cause that this check knows fits. It is another one, or several at once. {advice}"]


def _pen(method: Method) -> Pen:
    return replace(method_pen(method.name), marker=None)


def _histogram(one: CaseStatistics) -> Chart:
    """The first pair's areas, under the density that the inverse Fourier transform gives for the expected law."""
    method = one.law.method
    edges = np.linspace(-1.2, 1.2, 41)
    heights = np.histogram(one.areas[:, 0], edges)[0] / len(one.areas) / np.diff(edges)
    x = np.linspace(edges[0], edges[-1], 201)
    t = np.arange(0.5, 1000)  # The nodes of the midpoint rule.
    density = np.cos(np.outer(x, t)) @ one.law.transform(one.case, t[:, None])[:, 0] / np.pi
    layers = Bars("Yours", edges, heights, Pen("grey")), Line(method.label, x, density, _pen(method))
    return Chart(Axis("A₁₂ at h = 1, Q = I"), Axis("density"), layers)


def _covariances(one: CaseStatistics) -> Chart:
    """A dot for each entry of the areas' covariance matrix. Right ones lie on the line."""
    method = one.law.method
    expected = one.law.covariance(one.case).ravel()
    measured = np.cov(one.areas.T).ravel()
    ends = np.array([expected.min(), expected.max()])
    line = Line(method.label, ends, ends, _pen(method))
    dots = Dots("Yours", expected, measured, Pen("grey", marker="circle"))
    return Chart(Axis("expected"), Axis("measured"), (dots, line))
