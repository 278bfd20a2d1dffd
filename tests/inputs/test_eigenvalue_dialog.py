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


def test_a_negative_factor_is_named_as_the_cause():
    assert "“3” times -1 is negative" in Visitor("3 2").does("scale=-1").sees("error")
