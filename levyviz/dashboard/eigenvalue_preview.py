"""What the dialog for eigenvalues shows. Its size does not grow with the text's, which is shown a page at a time."""

import re
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ..core.checks import Array
from ..inputs.eigenvalues.naming import unknown_name
from ..inputs.eigenvalues.spectrum import Eigenvalues, eigenvalues_of
from ..inputs.eigenvalues.unaided import Reading
from ..inputs.links import quoted
from ..markup.templates import macros

_TEMPLATE = "eigenvalues/eigenvalues.html"
_PAGE = re.compile(
    r"(?s:.{1,4000})"  # So many characters,
    r".{0,4000}"  # then the rest of the line, unless that is very long,
    r"[\w.+-]{0,50}\n?"  # and at least the rest of the number.
)
_MOST_DOTS = 120
"""The small plot has room for this many dots. A longer spectrum is thinned out, on a logarithmic axis."""
_WIDEST_LINEAR_RANGE = 100
"""If the largest value is more than this many times the smallest, a linear axis would hide most values."""


class Preview(NamedTuple):
    pages: Markup = Markup()
    numbers: Markup = Markup()
    covariance: bool = False
    result: Markup = Markup()
    name: Markup = Markup()
    """What the text calls the numbers, if that is not known to mean eigenvalues."""
    fault: str = ""
    status: str = ""
    found: Eigenvalues | None = None
    """What "Use these" would use."""


def preview(reading: Reading, *, page: int) -> Preview:
    marked, selection, doubt, answers = reading
    if not len(marked.values):
        return Preview(fault=doubt if marked.text.strip() else "")
    html = macros(_TEMPLATE)
    pages = list(_PAGE.finditer(marked.text))
    first_lines = list(accumulate((earlier[0].count("\n") for earlier in pages[:-1]), initial=1))
    start, end = pages[page].span()
    indices = range(*np.searchsorted(marked.starts, [start, end]))
    numbers = html.marked_text(marked, selection, indices, start, end, first_lines[page])
    shown = Preview(html.page_menu(first_lines, page), numbers, covariance=selection.covariance)
    if answers:
        return shown._replace(result=html.question(doubt, answers), status="Choose a number format.")
    if not selection.values.any():
        return shown._replace(result=html.request(doubt), status="Pick the eigenvalues in your text.")
    try:
        found = eigenvalues_of(marked, selection)
    except ValueError as error:
        return shown._replace(fault=str(error), status=f"Numbers picked: {selection.values.sum():,}.")
    if name := unknown_name(marked, selection):
        shown = shown._replace(name=html.name_in_text(quoted(name), selection))
    result = html.result(found, _plot(found.values))
    return shown._replace(result=result, status=f"{len(found.values):,} eigenvalues are ready.", found=found)


def _plot(values: Array) -> Markup:
    """Falling values against their mode. `across` and `up` are the dots' positions, as shares of the two axes."""
    count = len(values)
    log_modes = count > _MOST_DOTS
    if log_modes:
        modes = np.unique(np.geomspace(1, count, _MOST_DOTS).round().astype(int))
        across = np.log(modes) / np.log(count)
    else:
        modes = np.arange(1, count + 1)
        across = (modes - 1) / (count - 1)

    top, bottom = values[[0, -1]]
    log_values = top > _WIDEST_LINEAR_RANGE * bottom
    if log_values:
        up = np.log(values[modes - 1] / bottom) / np.log(top / bottom)
        levels = np.geomspace(bottom, top, 3)
    else:
        up = values[modes - 1] / top
        levels = np.linspace(0, top, 3)
    return macros(_TEMPLATE).plot(zip(across, up, strict=True), levels.tolist(), count, log_modes, log_values)
