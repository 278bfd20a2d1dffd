"""A track reads on its own: it uses no word or symbol that only a later or a skipped step explains."""

import re
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from levyviz.export.finished import draw_all
from levyviz.plots.legend import entries
from levyviz.resources import ASSETS
from tests.lessons.claims import LESSONS, STEPS, first_estimate

SHORT = [place for place, step in STEPS.items() if not step.more]
LECTURE = [place for place, step in STEPS.items() if step.lecture]
ORDINARY_WORDS = {"normals", "plain", "weighted"}
"""A step gives these a special meaning, but others use them in the everyday one."""

# How each symbol of the two algorithms is written, and the words that explain it.
SYMBOLS = {
    r"ΔW|\\Delta W": "**increment** ΔW",
    r"\bh\b": "a step of length h",
    r"I_\{": r"$I_{ij}=\int_0^hw^i\,dw^j$",
    r"A_\{": r"$A_{12}=\frac12(I_{12}-I_{21})$",
    r"η|\\eta": r"eigenvalues $\eta_j$",
    r"\bK\b": "the first K modes",
    r"ρ|\\rho": "**decay** ρ",
    r"\bD\b": "after D = 4 terms",
    r"σ|\\sigma": r"$\sigma=\sqrt{\eta h}$",
    r"[UZ]_": "standard normal numbers $U_r$ and $Z_r$",
    r"c_D": r"c_D=\sum_{r>D}\frac1{r^2}",
    r"V_|\bV\b": r"$V_j=\Delta W_j/\sigma_j$",
    r"Y_": r"$Y_{rj}=Z_{rj}-\sqrt2\,V_j$",
    r"\\wedge": r"$x\wedge y$ for the matrix",
    r"T_\{|\bT\b": "**tail** T",
    r"Σ|\\Sigma": r"is called $c_D\Sigma_\infty$",
    r"G_\{|\bG\b": "one normal $G_{ij}$ for each pair",
    r"\\delta": r"$\delta_{ij}=1$",
    r"α|\\alpha": "exponent **α**",
    r"cosh|sech": r"has the density $1/\cosh\pi x$",
}


def prose(step):
    return " ".join([step.title, *step.text.values(), *step.options, *step.why_not.values()])


@cache
def on_screen(place):
    """The step's own words, and those in its figures."""
    step = STEPS[place]
    words = [prose(step)]
    for s in filter(None, (step.before, step.after)):
        has_captions = step.captions and s is (step.after or step.before)
        for figure, drawing in draw_all(replace(s, pin=""), first_estimate):
            words.append(figure.title)
            if chart := drawing.chart:
                words += [chart.x.label, chart.y.label]
                words += [entry.name for entry in entries(chart) if not entry.hidden]
            if has_captions or not chart:
                words += [drawing.caption, drawing.calculation]
    return " ".join(words)


def unexplained(route):
    """The bold terms and the symbols that a reader of these steps meets too early, each with the place."""
    bold = {term for step in STEPS.values() for term in re.findall(r"\*\*([^*]+[^*.])\*\*", prose(step))}
    stems = {re.escape(term.lower().removesuffix("s")) for term in bold if term.lower() not in ORDINARY_WORDS}
    explanations = {rf"(?i)\b{stem}s?\b": rf"(?i)\*\*{stem}s?\*\*" for stem in stems}
    explanations |= {symbol: re.escape(words) for symbol, words in SYMBOLS.items()}
    firsts = {use: next((place for place in route if re.search(use, on_screen(place))), None) for use in explanations}
    return {use: at for use, at in firsts.items() if at and not re.search(explanations[use], prose(STEPS[at]))}


def test_it_has_at_most_28_steps_with_both_recipes_and_their_check():
    assert len(SHORT) <= 28
    assert {(name, len(LESSONS[name].steps)) for name in ("algorithm-1", "algorithm-2")} <= set(SHORT)
    assert any("check_sampler(" in prose(STEPS[place]) for place in SHORT)


@pytest.mark.parametrize("route", [SHORT, LECTURE], ids=["short", "lecture"])
def test_it_explains_each_word_and_symbol_where_that_first_appears(route):
    assert unexplained(route) == {}


@pytest.mark.parametrize("skipped", [("milstein", 3), ("bridge", 3), ("algorithm-2", 6)])
def test_skipping_one_more_step_would_be_noticed(skipped):
    assert unexplained([place for place in SHORT if place != skipped])


def test_the_check_of_a_sampler_runs_as_written_and_fails_the_slip_that_its_step_asks_about():
    code = re.search(r"```python\n(.*?)```", STEPS["your-solver", 1].text["reveal"], re.DOTALL)[1]
    programs = "\n".join((ASSETS / "listings" / f"algorithm_{n}.py").read_text(encoding="utf-8") for n in (1, 2))
    reports, scope = [], {}
    exec(programs.replace("upper - upper.T", "rng.standard_normal((K, K))"), scope)
    f1, f2 = (partial(scope[f"algorithm_{n}"], D=2, rng=np.random.default_rng(n)) for n in (1, 2))
    exec(code.replace("D=2", "D=2, rng=0"), {"f1": f1, "f2": f2, "print": reports.append})
    assert [report.passed for report in reports] == [True, False]
