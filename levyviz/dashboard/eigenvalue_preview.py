"""What the dialog for eigenvalues shows. Its size does not grow with the text's, which is shown a page at a time."""

import re
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from ..core.checks import Array
from ..inputs.eigenvalues.marked_text import MarkedText
from ..inputs.eigenvalues.selection import Selection
from ..inputs.eigenvalues.spectrum import Eigenvalues, eigenvalues_of
from ..markup.templates import macros

_TEMPLATE = "eigenvalues/eigenvalues.html"
_PAGE = re.compile(r"(?s:.{1,4000}).{0,4000}[\w.+-]{0,50}\n?")  # It ends with a line, or at least with a number.
_MOST_DOTS = 120


class Preview(NamedTuple):
    pages: Markup = Markup()
    numbers: Markup = Markup()
    covariance: bool = False
    result: Markup = Markup()
    fault: str = ""
    status: str = ""
    found: Eigenvalues | None = None
    """What "Use these" would use."""


def preview(marked: MarkedText, selection: Selection, doubt: str, *, page: int) -> Preview:
    if not len(marked.values):
        return Preview(fault=doubt if marked.text.strip() else "")
    pages = list(_PAGE.finditer(marked.text))
    first_lines = list(accumulate((earlier[0].count("\n") for earlier in pages[:-1]), initial=1))
    indices = range(*np.searchsorted(marked.starts, pages[page].span()))
    numbers = macros(_TEMPLATE).marked_text(marked, selection, indices, *pages[page].span(), first_lines[page])
    shown = Preview(macros(_TEMPLATE).page_menu(first_lines, page), numbers, covariance=selection.covariance)
    if not selection.values.any():
        return shown._replace(result=macros(_TEMPLATE).request(doubt), status="Pick the eigenvalues in your text.")
    try:
        found = eigenvalues_of(marked, selection)
    except ValueError as error:
        return shown._replace(fault=str(error), status=f"Numbers picked: {selection.values.sum():,}.")
    result = macros(_TEMPLATE).result(found, _plot(found.values))
    return shown._replace(result=result, status=f"{len(found.values):,} eigenvalues are ready.", found=found)


def _plot(values: Array) -> Markup:
    """Falling values against their mode. An axis is logarithmic where a linear one would hide most of them."""
    count, top, bottom = len(values), values[0], values[-1]
    log_modes, log_values = count > _MOST_DOTS, top > 100 * bottom
    modes = np.unique(np.geomspace(1, count, _MOST_DOTS).round().astype(int)) if log_modes else np.arange(count) + 1
    across = np.log(modes) / np.log(count) if log_modes else (modes - 1) / (count - 1)
    up = np.log(values[modes - 1] / bottom) / np.log(top / bottom) if log_values else values[modes - 1] / top
    levels = np.geomspace(bottom, top, 3) if log_values else np.linspace(0, top, 3)
    return macros(_TEMPLATE).plot(zip(across, up, strict=True), levels.tolist(), count, log_modes, log_values)
