"""Checks a figure's numbers against values that were computed another way, and fails if one is left unchecked.

A test names a figure and some links, and says what it expects of the figure at each link::

    @checks("tail", "view=algorithms&D=1", "view=algorithms&D=20&seed=3")
    def test_the_tail_against_a_normal(figure, s):
        figure.check_series("Normal", norm.pdf)
        figure.check_caption(figure.samples, kurtosis(s), constants=[3])

After the test, every series that the legend tags as exact or as a theorem must have been checked, and so must every
number in the caption. A caption's wording is free: only its numbers, and the order of its findings, are read.
"""

import re
from dataclasses import dataclass
from functools import cache
from urllib.parse import parse_qsl

import numpy as np
import pytest

from levyviz.export.finished import draw_all, rows_of
from levyviz.inputs import links
from levyviz.plots.chart import GuideLine
from levyviz.settings import Settings

PROVED = ("exact", "theorem", "our constant")
"""The tags that promise a formula."""
CHECKED = set()
"""The view and the name of each figure that has a test."""

_NAMES = re.compile(r"[Aa]lgorithms?[ _][12](?: and 2)?|[Ii]dea [1-4]|[Ss]tage [1-8]")
_NUMBER = re.compile(
    r"(?P<symbol>\b[KDhραℓ] = |over )?"
    r"(?P<digits>−?[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?)"
    r"(?:/(?P<denominator>[0-9]+(?:,[0-9]{3})*)|×10(?P<power>[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)|e(?P<exponent>[-+][0-9]+))?"
    r"(?P<percent>%)?"
)
_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", ",")
_SETTING_OF = {"K = ": "K", "D = ": "D", "h = ": "h", "ρ = ": "rho", "α = ": "alpha", "ℓ = ": "reach"}

first_estimate = cache(lambda job: job.run(0))


@dataclass(frozen=True)
class Printed:
    """A number as a caption prints it."""

    text: str
    value: float
    rounding: float
    """Half a unit of its last significant digit."""
    setting: str | None
    """The setting whose symbol stands before it."""

    def agrees_with(self, value):
        if isinstance(value, int | np.integer) and abs(value) < 10**9:  # A count is printed in full.
            return self.value == pytest.approx(value)
        if self.text.startswith("over ") and self.text.endswith("%"):
            return self.value < value < 1
        return abs(self.value - value) <= 1.001 * self.rounding + 1e-12 * abs(value)


def numbers_in(caption):
    """All but those in names, such as Algorithm 2, and the bare 0 and 1 of phrases like "mean 0" and "1/r"."""
    found = []
    for match in _NUMBER.finditer(_NAMES.sub("", caption.replace("\xa0", " "))):
        if match[0] in ("0", "1"):
            continue
        digits = match["digits"].translate(_PLAIN)
        scale = 10.0 ** int((match["power"] or match["exponent"] or "0").translate(_PLAIN))
        if match["percent"]:
            scale /= 100
        whole, _, decimals = digits.lstrip("-").partition(".")
        # The zeros of 1,200 may stand for lost digits. At least two digits are significant.
        lost_digits = len(whole[2:]) - len(whole[2:].rstrip("0"))
        rounding = 0.5 * 10.0 ** (-len(decimals) if decimals else lost_digits)
        if match["denominator"]:
            scale /= int(match["denominator"].translate(_PLAIN))
            rounding = 0
        found.append(Printed(match[0], scale * float(digits), scale * rounding, _SETTING_OF.get(match["symbol"])))
    return found


class Shown:
    """One figure as it is drawn at some settings, and what a test has yet to check of it."""

    def __init__(self, drawing, settings, results=()):
        self.drawing = drawing
        self.results = results
        """What the figure's jobs gave. They hold the measurements that a caption quotes and no curve shows."""
        self.settings = settings
        self.samples = drawing.samples
        self.layers = {layer.name: layer for layer in drawing.chart.layers} if drawing.chart else {}
        self.table = rows_of(drawing.table) if drawing.table else {}
        self._unchecked_series = {name for name, layer in self.layers.items() if getattr(layer, "basis", "") in PROVED}
        self._caption_is_checked = False

    def __getitem__(self, name):
        return self.layers[name]

    def __contains__(self, name):
        return name in self.layers

    def at(self, name, x):
        """A series' plotted value, read off the straight pieces of a log-log plot."""
        line = self[name]
        order = np.argsort(line.x)
        return float(np.exp(np.interp(np.log(x), np.log(line.x[order]), np.log(line.y[order]))))

    def check_series(self, name, expected, rel=1e-6, abs=0):
        """`expected` is the series' y, or a function that gives it from one x."""
        layer = self[name]
        if callable(expected):
            expected = [expected(x) for x in layer.x.tolist()]
        plotted = layer.x if isinstance(layer, GuideLine) and layer.y is None else layer.y
        np.testing.assert_allclose(plotted, expected, rtol=rel, atol=abs, err_msg=f"the series {name!r}")
        self._unchecked_series.discard(name)

    def check_caption(self, *findings, constants=()):
        """Each number must be one of the findings, in their order, or a constant, or a setting as in "K = 10".

        A caption need not state every finding. Give a count as an int, which must then be printed in full.
        """
        later = list(findings)
        for printed in numbers_in(self.drawing.caption):
            matches = [index for index, value in enumerate(later) if printed.agrees_with(value)]
            if printed.setting and printed.value == pytest.approx(getattr(self.settings, printed.setting)):
                continue
            if any(printed.value == pytest.approx(constant) for constant in constants):
                continue
            assert matches, f"{printed.text!r} in {self.drawing.caption!r} is none of the findings left: {later}"
            later = later[matches[0] :]
        self._caption_is_checked = True

    def check_nothing_is_forgotten(self):
        assert not self._unchecked_series, f"no test computes the series {sorted(self._unchecked_series)} another way"
        if not self._caption_is_checked:
            self.check_caption()


def shown(name, link):
    settings, problems = links.apply(Settings(), dict(parse_qsl(link)) | {"figures": name})
    assert not problems
    results = []

    def finish(job):
        results.append(first_estimate(job))
        return results[-1]

    ((_, drawing),) = draw_all(settings, finish)
    return Shown(drawing, settings, results)


def checks(name, *figure_links):
    """Runs a test of `(figure, settings)` at each link. Sampled figures show their first estimate, to save time."""
    CHECKED.update((dict(parse_qsl(link))["view"], name) for link in figure_links)

    def decorate(test):
        @pytest.mark.parametrize("link", figure_links)
        def at_one_link(link):
            figure = shown(name, link)
            test(figure, figure.settings)
            figure.check_nothing_is_forgotten()

        return at_one_link

    return decorate
