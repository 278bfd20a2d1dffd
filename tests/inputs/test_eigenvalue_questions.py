"""What the reader asks, and what each answer does."""

import pytest

from levyviz.dashboard.eigenvalue_preview import preview
from levyviz.inputs.eigenvalues import examine


def answered(text, *options):
    """The reading after choosing, in turn, the options that start with these words."""
    answers = {}
    for start in options:
        asked = examine(text.encode(), answers).questions
        answers |= {q.key: at for q in asked for at, option in enumerate(q.options) if option.startswith(start)}
    return examine(text.encode(), answers)


@pytest.mark.parametrize(
    ("text", "outcomes"),
    [
        ("1,5\n2,25", {"Each line": (2.25, 1.5), "Commas": (25, 5)}),
        ("1,000\n500", {"Decimals": (500, 1), "Thousands": (1000, 500)}),
        ("9 8\n7 6", {"Column 2": (8, 6), "Row 1": (9, 8), "All": (9, 8, 7, 6)}),
        ("1 2\n2 4.0", {"Column 2": (4, 2)}),
        ("largest: 3\n2\n1.5\n1\n0.5", {"Leave": (2, 1.5, 1, 0.5), "Take in": (3, 2, 1.5, 1, 0.5)}),
        ("3\n2\n1\n6", {"Leave": (3, 2, 1), "Take in": (6, 3, 2, 1)}),
        ("PC1 3\nPC2 2\nTotal 9", {"Leave": (3, 2), "Take in": (9, 3, 2)}),
        ("l1 = 3\nl2 = 2\nnoise = 1", {"Leave": (3, 2), "Take in": (3, 2, 1)}),
        ("3\n2 (roughly)\n1", {"Leave": (3, 1), "Take in": (3, 2, 1)}),
        ("first 4\n2\n1\n0.5", {"Leave": (2, 1, 0.5), "Take in": (4, 2, 1, 0.5)}),
        ("3\n4.5\n2\n1", {"Leave": (4.5, 2, 1), "Take in": (4.5, 3, 2, 1)}),
        ("eta (x 10^-3)\n4\n2", {"Multiply": (0.004, 0.002), "Divide": (4000, 2000), "Take": (4, 2)}),
        ("{3: 1, 5: 2}", {"The first": (5, 5, 3), "The second": (2, 1)}),
        ("Min. 1st Qu. Median Mean\n1 2 4 5", {"Take the numbers": (5, 4, 2, 1)}),
        ("O.5\n0.2\n0.1", {"Leave": (0.2, 0.1)}),
        ("3 0. 6 0.2", {"Leave": (3, 0.2), "Take in": (6, 3, 0.2)}),
        ("[3, 0. 6, 0.2]", {"Leave": (3, 0.2)}),
        ("9 2 .5 0.2", {"Leave": (9, 2, 0.2), "Take in": (9, 2, 0.5, 0.2)}),
        ("sqrt(2)\n1\n0.5", {"Leave": (1, 0.5)}),
        ("60%\n40%", {"Take the bare": (60, 40)}),
        ("3 2 -1e-7", {"It is round-off": (3, 2)}),
        ("a = [3, 2]\nb = [5, 4]", {"“a”": (3, 2), "“b”": (5, 4)}),
        ("Standard deviation 3 2\nProportion of Variance 0.7 0.3", {"Square": (9, 4), "Take them": (3, 2)}),
    ],
)
def test_a_doubt_waits_for_its_answer(text, outcomes):
    with pytest.raises(ValueError, match=r"^Line \d"):
        answered(text).accept()
    assert {option: answered(text, option).accept().eta for option in outcomes} == outcomes


@pytest.mark.parametrize(
    ("text", "first", "option", "then"),
    [
        ("eigenvalue,percent\n3,60\n2,40", (3, 2), "Column “percent”", (60, 40)),
        ("[[5, 3], [3, 5]]", (8, 2), "Row 1", (5, 3)),
        ("eta,mult\n3,2\n2,1", (3, 3, 2), "Take each value once", (3, 2)),
        ("PC1,3\nPC2,2\nTotal,5", (3, 2), "Take in", (5, 3, 2)),
        ("K = 2\n3\n1", (3, 1), "Take in", (3, 2, 1)),
    ],
)
def test_what_the_text_makes_plain_can_be_overruled(text, first, option, then):
    assert (answered(text).accept().eta, answered(text, option).accept().eta) == (first, then)


@pytest.mark.parametrize(("text", "fault"), [("2 1\n0.9 2", "is symmetric, but “1”"), ("1 5\n2 4\n3 2", "is square")])
def test_a_table_that_is_no_covariance_keeps_its_choices(text, fault):
    reading = answered(text, "This is a covariance")
    assert fault in reading.fault and reading.questions


@pytest.mark.parametrize("text", ["[2. 1. 0.5]", "[2., 1, 0.5]", "2 1 .5", "2.\n1\n0.5"])
def test_a_bare_point_alone_raises_no_doubt(text):
    assert answered(text).accept().eta == (2, 1, 0.5)


def test_each_line_left_out_has_its_reason():
    reading = answered("# by me\nA title\nmode,eta\nPC1,3\nPC2,2\nPC3,0\nTotal,5\nThe end")
    reasons = {out.line: out.reason for out in reading.left_out}
    assert reasons == {1: "a comment", 2: "a heading", 3: "the columns' names", 6: "zero", 7: "a total", 8: "text"}


def test_many_doubts_make_few_questions_and_a_small_preview():
    text = "".join(f"{1 / j}\n<i>{j}\n" for j in range(1, 1000))
    reading = answered(text)
    html = preview(reading, "<u>.csv")
    assert len(reading.open_questions) == 7 and len(html) < 25_000
    assert "<i>" not in html and "<u>" not in html and "&lt;i&gt;" in html
    assert answered(text, "Leave").accept().eta[:2] == (1, 0.5)
