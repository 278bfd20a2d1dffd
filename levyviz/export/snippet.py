"""A program that gives a view's numbers and plots, and shows the library calls behind its figures."""

import textwrap
from collections.abc import Callable
from functools import lru_cache

from ..figures import histogram
from ..figures.shared.cost_comparison import tolerance
from ..figures.shared.measured import DS
from ..inputs import links
from ..settings import Settings
from ..views import VIEWS
from .equation_program import equation_program

_PRINT = """\
with np.printoptions(threshold=12):
    for figure, series in [*result.data.items(), *result.tables.items()]:
        for name, columns in series.items():
            print(ascii(f"{figure}: {name}"), ascii(columns))"""

_PLOT = """\
hv.extension("bokeh")
plot = result.plot()
if "__file__" in globals():  # A script has no cell to show it in.
    hv.save(plot, "levyviz-plot.html", resources="inline")
    print("Open levyviz-plot.html in a browser.")
plot"""


@lru_cache(maxsize=64)  # A class's pages ask for the same one.
def snippet(s: Settings) -> str:
    """`s` is without a lesson."""
    names = [name for name in links.parse(links.to_query(s)) if name not in ("view", "dark", "projector")]
    arguments = [repr(s.view), *(f"{name}={_literal(s, name)}" for name in names)]
    parts = ["import levyviz\nimport holoviews as hv\nimport numpy as np"]
    if s.eta:
        parts.append(f"eigenvalues = [\n{_wrapped(list(map(repr, s.eta)))}\n]")
    parts.append(f"result = levyviz.compute_view(\n{_wrapped(arguments)}\n)\n{_PRINT}")
    return "\n\n".join([*parts, *_direct_calls(s), *equation_program(s), _PLOT]) + "\n"


def _literal(s: Settings, name: str) -> str:
    if name == "eta":
        return "eigenvalues"
    return repr([str(zoom) for zoom in s.zoom] if name == "zoom" else getattr(s, name))


def _wrapped(items: list[str]) -> str:
    lines = textwrap.fill(", ".join(items), 84, break_long_words=False, break_on_hyphens=False)
    return textwrap.indent(lines, "    ")


def _direct_calls(s: Settings) -> list[str]:
    figures = [figure.name for figure in VIEWS[s.view].shown(s)]
    parts = list(dict.fromkeys(part for name in figures if name in _CALLS and (part := _CALLS[name](s))))
    if not parts and "spectrum" not in figures:
        return []
    eta = {
        "power": f"levyviz.power_law({s.K}, {s.rho!r})",
        "exponential": f"np.exp(-{s.rho!r} * np.arange({s.K}))",
        "custom": f"np.array(eigenvalues[:{s.K}])",
    }
    return [
        f"# The library calls behind the figures.\neta, h, D = {eta[s.spectrum]}, {s.h!r}, {s.D}\n"
        f"methods = {list(s.method_names)!r}",
        *parts,
    ]


def _error_curves(s: Settings) -> str:
    return (
        f"# The error against D, measured on other paths.\nDs = {list(DS)!r}\n"
        f"curves = {{m: levyviz.error_curve(eta, h, Ds, method=m, rng={s.seed}) for m in methods}}"
    )


def _errors_here(s: Settings) -> str:
    return (
        "# The error at this K and D, measured on other paths, and its bound.\n"
        f"errors = {{m: levyviz.error_curve(eta, h, [D], method=m, rng={s.seed}) for m in methods}}\n"
        "bounds = {m: levyviz.error_bound(eta, h, D, method=m) for m in methods}"
    )


def _weighted_errors(s: Settings) -> str:
    if s.view != "infinite":  # Elsewhere the figure has α = 0.
        return _errors_here(s)
    return (
        "# The error from D in the theorems' norm, measured on other paths.\n"
        f"weighted = eta ** (1 + 2 * {s.alpha!r})\n"
        f"from_D = {{m: levyviz.error_curve(weighted, h, [D], method=m, rng={s.seed}) for m in methods}}"
    )


def _areas(s: Settings) -> str:
    if s.drawn:  # These are the areas of whole paths, and of no method.
        return ""
    job = histogram.experiment(s)
    size = job.chunks * job.chunk_size
    if job.given:
        dW = f"np.full(({size}, 2), np.sqrt(h * pair) * {list(job.given)!r})"
    else:
        dW = f"levyviz.increments(pair, h, size={size}, rng={s.seed})"
    return (
        f"# The histogram's areas, from other random numbers.\npair = eta[[{s.i - 1}, {s.j - 1}]]\ndW = {dW}\n"
        f"areas = {{m: levyviz.levy_areas(dW, h, D, eta=pair, method=m, rng={s.seed})[:, 0, 1] for m in methods}}"
    )


def _shaded_area(s: Settings) -> str:
    if s.zoom_of("path"):  # The data then hold only the part in view.
        return ""
    return (
        "# The shaded area.\n"
        "path = result.data['path']['D-term path']\n"
        "shaded = levyviz.path_areas(np.column_stack([path['x'], path['y']]))[0, 1]"
    )


def _terms(s: Settings) -> str:
    if s.rule == "paper":  # The library has no rule without constants.
        return ""
    return (
        f"# The terms that each method needs for the target.\n"
        f"target = {{'tol': {tolerance(s, s.h)!r}, 'norm': {s.norm!r}, 'rule': {s.rule!r}}}\n"
        "terms = {m: levyviz.terms_needed(eta, h, method=m, **target) for m in methods}"
    )


_CALLS: dict[str, Callable[[Settings], str]] = {
    "path": _shaded_area,
    "histogram": _areas,
    **dict.fromkeys(("error", "cost"), _error_curves),
    **dict.fromkeys(("growth", "bounds"), _errors_here),
    "split": _weighted_errors,
    **dict.fromkeys(("table", "stepmap", "decaymap"), _terms),
}
"""By figure. No single call gives the others."""
