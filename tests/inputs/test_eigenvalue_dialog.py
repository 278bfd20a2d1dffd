"""The table of cases, through the requests that the page sends and the buttons that the dialog shows."""

import base64
import re
import time
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

from levyviz.dashboard.eigenvalue_dialog import EigenvalueDialog
from levyviz.inputs.eigenvalues import read_eigenvalues
from levyviz.markup.templates import macros

CASES = tomllib.loads((Path(__file__).parent / "eigenvalue_cases.toml").read_text(encoding="utf-8"))["cases"]
FORM = str(macros("eigenvalues/eigenvalues.html").dialogs({}))


class Visitor:
    def __init__(self, text, number_format=""):
        self.settings = {}
        self.dialog = EigenvalueDialog(SimpleNamespace(act=lambda _, values: self.settings.update(values)))
        self.choices, self.multiplicities = {"picks": [], "options": {}, "edition": 1}, False
        data = text.encode()
        self.dialog.on_eigenvalues({"size": len(data), "data": base64.b64encode(data), "format": number_format})

    def sees(self, region):
        while self.dialog.busy:
            self.dialog.reply_entries() or time.sleep(0.001)
        return str(self.dialog.regions()[f"eigenvalue-{region}"])

    def button(self, place):
        line, position = map(int, place.split(":"))
        lines = re.sub(r'(?s)<pre class="line-numbers".*?</pre>\s*', "", self.sees("numbers")).split("\n")
        return int(re.findall(r'<button id="number-(\d+)"', lines[line - 1])[position - 1])

    def does(self, action):
        name, *arguments = re.split("[ =]", action)
        assert re.search(rf'(name="|value="|id="eigenvalue-){name}"', FORM), "The dialog has no such control."
        if name == "multiplicities":
            self.multiplicities = True
        elif name in ("column", "row", "block", "number", "all", "clear"):
            buttons = dict(zip(("number", "corner"), map(self.button, arguments), strict=False))
            self.choices["picks"].append({"shape": name, "multiplicities": self.multiplicities, **buttons})
        else:
            self.choices["options"][name] = arguments[0] if arguments else True
        self.dialog.on_eigenvalue_choices(self.choices)
        return self

    def uses(self):
        self.sees("status")
        self.dialog.on_use_eigenvalues(None)
        return self.settings.get("eta")


@pytest.mark.parametrize("case", CASES, ids=lambda case: repr(case["text"][:30]))
def test_each_text_gives_its_values(case):
    picks, values = case.get("picks", []), pytest.approx(case["values"], rel=1e-12, abs=0)
    number_format = next((pick.removeprefix("format=") for pick in picks if pick.startswith("format=")), "")
    assert f'<option value="{number_format}">' in FORM and len(picks) <= 3
    visitor = Visitor(case["text"], number_format)
    for pick in picks:
        if not pick.startswith("format="):
            visitor.does(pick)
    assert visitor.uses() == values
    if not picks:
        assert read_eigenvalues(case["text"].encode()).eta == values


def test_a_text_that_needs_picks_is_never_read_unaided():
    overruled = {case["text"] for case in CASES if "picks" not in case} | {"1\n0.25"}
    for text in {case["text"] for case in CASES} - overruled:
        with pytest.raises(ValueError):
            read_eigenvalues(text.encode())


def test_nothing_is_preselected_while_a_number_is_unaccounted_for():
    visitor = Visitor("K = 3\neta = [4, 2, 1]")
    assert visitor.sees("numbers").count('aria-pressed="false"') == 4 and visitor.uses() is None
    assert visitor.does("all").does("number 1:1").uses() == (4, 2, 1)
    assert 'aria-pressed="true"' not in visitor.does("clear").sees("numbers")


@pytest.mark.parametrize(
    ("text", "actions", "fault"),
    [
        ("2 1\n0.9 2", ["all", "covariance"], "“1” in row 1, column 2 faces 0.9"),
        ("1 5\n2 4\n3 2", ["all", "covariance"], "These 6 numbers form neither"),
        ("[[2 ... 1]\n ...\n [1 ... 2]]", ["all", "covariance"], "skips part of the matrix"),
        ("3 2 -0.1", ["rounded"], "“-0.1” is negative"),
        ("3 2", ["scale=pi"], "“Multiply by” needs one number"),
        ("3 2", ["scale=1e60"], "above the limit"),
        ("3 2", ["repeat=1.5"], "whole number"),
        ("4 3 2 1 1", ["multiplicities", "block 1:3 1:5"], "The 3 multiplicities do not pair up with the 2 values"),
    ],
)
def test_a_wrong_choice_is_named_and_the_text_stays(text, actions, fault):
    visitor = Visitor(text)
    for action in actions:
        visitor.does(action)
    assert fault in visitor.sees("error") and "<button" in visitor.sees("numbers") and visitor.uses() is None


def test_a_long_text_is_shown_in_pages_and_stays_text():
    visitor = Visitor("".join(f"{1 / j}\n<i>{j}\n" for j in range(1, 1000)))
    assert visitor.does("column 1:1").uses() == tuple(1 / j for j in range(1, 101))
    buttons = []
    for page in range(visitor.sees("pages").count("<option")):
        visitor.dialog.on_eigenvalue_choices(visitor.choices | {"page": page})
        html = visitor.sees("numbers")
        assert len(html) < 50_000 and "<i>" not in html and "&lt;i&gt;" in html
        buttons += re.findall(r'id="number-(\d+)"', html)
    assert buttons == [str(index) for index in range(1998)]


@pytest.mark.parametrize(
    ("text", "actions", "name"),
    [
        ("Nr;Standardabweichung\n1;3\n2;2", [], "Standardabweichung"),
        ("Écart-type\n3\n2", [], "Écart-type"),
        ("標準偏差\n3\n2", [], "標準偏差"),
        ("j,Eigenwert (Wurzel)\n1,3\n2,2", [], "Eigenwert (Wurzel)"),
        ("j,eigenvalue^0.5\n1,3\n2,2", ["column 2:2"], "eigenvalue^0.5"),
        ("s = [3, 2]", [], "s"),
        (">>> s\narray([3., 2.])", [], "s"),
        ("s =\n\n   1.0e+03 *\n\n   3.0\n   2.0", [], "s"),
        ('{"amplitude":{"0":3.5,"1":2}}', [], "amplitude"),
        ('[{"j": 1, "rms": 3}, {"j": 2, "rms": 2}]', [], "rms"),
        ("Streuung\nComp.1 Comp.2\n     3      2", [], "Streuung"),
        ("2023\n4.2\n0.24", ["column 2:1"], "2023"),
        ("2023\n4.2\n0.24", ["all"], "2023"),
        ("mode,2023,2024\n1,4.2,3.9\n2,0.24,0.31", ["column 2:3"], "2024"),
        ("mode\t0.5\t0.7\n1\t4.2\t3.9\n2\t0.24\t0.31", ["column 2:2"], "0.5"),
        ("run,j,sd\nbm,1,0.5\nbm,2,0.1\nou,1,3\nou,2,2", ["block 4:2 5:2"], "sd"),
        ("     PC1 PC2\nStandard deviation 3 2\nProportion of Variance 0.7 0.3", ["row 2:1"], "Standard deviation"),
        ("eta = [5, 4]\ns = [3, 2]", ["row 2:1"], "s"),
        ("Correlation\n1 0.5\n0.5 1", [], "Correlation"),
        ("<i>x</i>\n3\n2", [], "&lt;i&gt;x&lt;/i&gt;"),
        ("3, 2", [], None),
        ("PC1 3\nPC2 2", [], None),
        ("ans =\n  3\n  2", [], None),
        ("Nr;Eigenwert\n1;3\n2;2", [], None),
        ("eigenvalue,energy\n3,60\n2,40", [], None),
        ("The eigenvalues of Q are 3 and 2.", [], None),
        ("λ₁ = 3, λ₂ = 2", [], None),
        ("s = [3, 2]\neta = [5, 4]", ["row 2:1"], None),
        ("cov = [[2, 1], [1, 2]]", [], None),
        (",x,y\nx,2,1\ny,1,2", [], None),
    ],
)
def test_a_name_that_is_not_known_to_mean_eigenvalues_is_quoted(text, actions, name):
    visitor = Visitor(text)
    for action in actions:
        visitor.does(action)
    assert visitor.uses() and re.findall("“(.*)”", visitor.sees("name")) == ([name] if name else [])


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Nr;Eigenwert\n1;12.345\n2;4.120\n3;830", {"point": "12.345", "comma": "12345"}),
        ("a;b\n9.345;7.100\n4.120;830", {"point": "9.345", "comma": "9345"}),
        ("a;b\n9,345;7,100\n4,120;830", {"comma": "9.345", "thousands": "9345", "point": "9 and 345"}),
    ],
)
def test_no_pick_passes_over_the_question_about_the_number_format(text, answers):
    visitor = Visitor(text).does("column 2:2")
    assert dict(re.findall(r'data-format="(\w+)">It means ([^<]+)', visitor.sees("preview"))) == answers
    assert visitor.uses() is None


def test_a_negative_factor_is_named_as_the_cause():
    assert "“3” times -1 is negative" in Visitor("3 2").does("scale=-1").sees("error")
