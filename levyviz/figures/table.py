"""Each method's D and cost for the current target."""

from ..core import bounds
from ..core.algorithms import METHODS
from ..settings import MAX_D, Settings
from .figure import Button, Cell, Drawing, Fetch, Figure, Table
from .shared.contest import Contest, contest, tolerance
from .shared.words import number


def _table(s: Settings, result: Contest) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for name, terms, normals in zip(s.method_names, result.terms, result.normals, strict=True):
        method, D = METHODS[name], int(terms)
        error = float(bounds.pair_bound(method, result.modes, s.h, terms))
        action = Button(f"Set D = {D}", {"D": D}) if D <= MAX_D else "past the slider"
        rows.append((method.label, D, int(normals), error, action))
    return Table(("Method", "D", "Normals", "Error bound", "Try it"), tuple(rows), int(result.winner), buttons=True)


def _caption(s: Settings, result: Contest) -> str:
    labels, normals = [METHODS[name].label for name in s.method_names], [int(cost) for cost in result.normals]
    best, tol = int(result.winner), number(tolerance(s, s.h))
    rival = min((index for index in range(len(labels)) if index != best), key=normals.__getitem__)
    goal = (
        f"Strong order {s.gamma:g} allows an error of {tol} a step."
        if s.target == "order"
        else f"The tolerance is {tol}."
    )
    if normals[rival] == normals[best]:
        verdict = f"ties with {labels[rival]} at {number(normals[best])} normals, and its bound is no larger."
    else:
        verdict = (
            f"wins: it draws {number(normals[best])} normals, where {labels[rival]} draws {number(normals[rival])}."
        )
    sentences = [goal, f"{labels[best]} {verdict}"]
    if s.rule == "paper":
        sentences.append("The paper's rules leave out constants, so the bound can pass the target.")
        if s.methods == "all":
            sentences.append("The two other methods take the rule of their order, scaled by their error constant.")
    return " ".join(sentences)


def _formula(s: Settings) -> str:
    if s.rule == "paper":
        return r"D_1\ge\frac{h^2}{\varepsilon^2},\ D_2\ge\frac h\varepsilon\min(K\sqrt{K-1},\eta_K^{-1/2})"
    return r"\text{error bound}\le\varepsilon" + (r"=h^{\gamma+1/2}" if s.target == "order" else "")


def _draw(s: Settings, fetch: Fetch) -> Drawing:
    result = contest(s, s.K, s.h)
    return Drawing(None, _formula(s), _caption(s, result), _table(s, result))


_CONTROLS = ("spectrum", "rho", "K", "h", "methods", "target", "gamma", "tol", "rule", "norm")
FIGURE = Figure("table", "The cheapest method here", _draw, _CONTROLS)
