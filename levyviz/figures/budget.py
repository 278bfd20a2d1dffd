"""The theory of one step: the cheapest K and D that keep the errors from both within a budget."""

from dataclasses import dataclass, replace

import numpy as np

from ..core.algorithms import METHODS, Method
from ..core.bounds import pair_error, terms_by_expected
from ..core.checks import Array
from ..plots.chart import Axis, Chart, Dots, GuideLine, Layer, Line
from ..plots.look import Pen, method_pen
from ..settings import MAX_D, Controls, Settings
from .figure import Button, Cell, Drawing, Fetch, Table, figure
from .shared.error_charts import MARK_PEN, K_ticks, expected_basis
from .shared.frames import round_up_scale
from .shared.many_modes import NOT_COVERED, OUT_OF_RANGE, far_modes, in_range, in_theorems_norm, tail_at_worst
from .shared.step_error import LARGEST_K, Ks_within, errors_from_K, modes_for_order_one

_CONTROLS: Controls = ("idea", "spectrum", "rho", "K", "h", "alpha", "budget", "methods", "fitted")
_FORMULA = r"e_K^2+e_D^2\le\text{budget}^2"


@dataclass(frozen=True)
class _Choices:
    """One method's least D at each K whose cut modes leave some of the budget. `best` indexes the cheapest."""

    method: Method
    K: Array
    D: Array
    normals: Array
    error: Array
    best: int


def _choices(s: Settings) -> list[_Choices]:
    """Each method's choices, for settings in the theorems' norm. The list is empty if no K will do."""
    if not len(Ks := Ks_within(s, s.budget)):
        return []
    modes = far_modes(s, Ks)
    from_K = errors_from_K(s, Ks)
    choices = []
    for method in (METHODS[name] for name in s.method_names):
        D = terms_by_expected(method, modes, s.h, np.sqrt((s.budget - from_K) * (s.budget + from_K)))
        error = np.hypot(from_K, pair_error(method, modes, s.h, D))
        normals = method.normals(modes.K, D)
        choices.append(_Choices(method, modes.K, D, normals, error, best=int(np.argmin(normals))))
    return choices


def _chart(s: Settings, choices: list[_Choices]) -> Chart:
    best_K = np.array([each.K[each.best] for each in choices])
    best_normals = np.array([each.normals[each.best] for each in choices])
    most = best_K.max(initial=2)
    last = s.max_K if most <= s.max_K else min(LARGEST_K, round_up_scale(2 * most, anchor=100, up=100))
    layers: list[Layer] = []
    for each in choices:
        shown = last >= each.K
        pen = replace(method_pen(each.method.name), marker=None)
        layers.append(
            Line(each.method.label, each.K[shown], each.normals[shown], pen, basis=expected_basis(each.method))
        )
    layers.append(Dots("Cheapest", best_K, best_normals, Pen("text", marker="target", size=11)))
    layers.append(GuideLine(f"K = {s.K}", MARK_PEN, x=s.K))
    x = Axis("modes K", log=True, limits=(2 / 1.08, last * 1.08), ticks=K_ticks(s.max_K) if last == s.max_K else None)
    top = max(1e6, round_up_scale(5 * best_normals.max(initial=1), anchor=1e6, up=1e6))
    return Chart(x, Axis("normals per step", log=True, steady=(2, top)), tuple(layers))


def _table(s: Settings, choices: list[_Choices]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for each in choices:
        K = int(each.K[each.best])
        D = int(each.D[each.best])
        action = Button("Set", {"K": K, "D": D}) if s.max_K >= K and D <= MAX_D else "—"
        rows.append((each.method.label, K, D, int(each.normals[each.best]), float(each.error[each.best]), action))
    return Table(("Method", "K", "D", "Normals", "Error", "Try it"), tuple(rows), _winner(choices), buttons=True)


def _winner(choices: list[_Choices]) -> int:
    """The index of the method with the fewest normals. A tie goes to the smaller error."""
    return min(
        range(len(choices)), key=lambda n: (choices[n].normals[choices[n].best], choices[n].error[choices[n].best])
    )


def _caption(s: Settings, choices: list[_Choices]) -> str:
    winner = choices[_winner(choices)]
    least = int(winner.K[0])
    order_one = f" For order 1 at this h, our example needs K ≥ {K:,}." if (K := modes_for_order_one(s)) else ""
    about = "about " if least > s.max_K else ""
    return (
        f"One step of our example stays within the budget with at least {about}{least:,} modes. By the expected error, "
        f"{winner.method.label} does it with the fewest normals.{order_one}{_caveat(s)}"
    )


def _caveat(s: Settings) -> str:
    if tail_at_worst(s):
        return f" Your eigenvalues past the first {s.max_K} count at their worst."
    return "" if s.Q.trace_class else f" {NOT_COVERED}"


def _out_of_reach(s: Settings) -> str:
    if not s.Q.trace_class:
        return "Every K leaves an infinite error, so no budget can be met. Raise ρ."
    most = s.max_K if s.spectrum == "custom" else LARGEST_K
    breaks = "may break" if tail_at_worst(s) else "breaks"
    return f"Even K = {most:,} {breaks} the budget, whatever D is. Raise the budget, or lower h.{_caveat(s)}"


@figure("budget", "The cheapest K and D for one step", controls=_CONTROLS)
def cheapest_K_and_D(s: Settings, fetch: Fetch) -> Drawing:
    weighted = in_theorems_norm(s)
    if not in_range(weighted):
        return Drawing(None, _FORMULA, OUT_OF_RANGE)
    if not (choices := _choices(weighted)):
        return Drawing(_chart(s, choices), _FORMULA, _out_of_reach(weighted))
    return Drawing(_chart(s, choices), _FORMULA, _caption(s, choices), _table(s, choices))
