"""Slips that teachers make in lesson files. Each is read as it was meant, or gets a message that names its line."""

import pytest

from levyviz.lessons.reader import parse

LESSON = """\
# Mine

## A
set: view=error K=5
Intro.

### Predict
Which?

- [ ] Rises
- [x] Falls
- [ ] Stays

### Reveal
Because.

### Why not
- A: Up.
- C: Level.
"""
OPTIONS = "- [ ] Rises\n- [x] Falls\n- [ ] Stays"
REASONS = "\n### Why not\n- A: Up.\n- C: Level.\n"


def changed(changes):
    source = LESSON
    for old, new in changes.items():
        assert old in source
        source = source.replace(old, new)
    return parse("", source)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Intro.": "### B\nset: view=bridge"}, "line 5: this heading starts no step"),
        ({"Because.": "#### B\nText.\nset: view=bridge"}, "line 15: this heading starts no step"),
        ({"Level.": "Level.\n\n### B\nset: K=7"}, "line 21: this heading starts no step"),
        ({"Because.": "**Step 2**\nset: K=7"}, "line 15: this heading starts no step"),
        ({"Intro.": "Step B\nset: K=7"}, "line 6: this line replaces the step's earlier K"),
        ({OPTIONS: "- Rises\n- [x] Falls\n- Stays", REASONS: ""}, "line 10: this line is shown as text. An option"),
        ({OPTIONS: "- [ ] Rises\n- [x] Falls\n\n- Stays", REASONS: ""}, "line 13: this line is shown as text"),
        ({OPTIONS: "A) Rises\nB) Falls", REASONS: ""}, "line 10: this line is shown as text. An option"),
        ({OPTIONS: "(a) Rises (b) Falls", REASONS: ""}, "line 10: this line is shown as text. An option"),
        ({OPTIONS: "1. Rises\n2. **Falls**", REASONS: ""}, "line 10: this line is shown as text. An option"),
        ({OPTIONS: "- [x] Falls - [ ] Rises", REASONS: ""}, "line 3: this step has only one option"),
        ({"Level.\n": "Level.\n\n<!--\n## Old\n-->"}, "line 21: a comment hides no steps"),
        ({"Because.": "Because. <!-- later:\nset: K=7\n-->"}, "line 15: a comment hides no steps"),
        ({"Stays\n": "Stays\n<!--\n- [ ] Jumps\n-->\n"}, "line 12: a comment hides no steps"),
        ({"### Why not": "### Wrong answers"}, "line 17: to start this section of a step, write ### Why not"),
        ({"### Why not": "### Typical slips"}, "line 17: to start this section of a step, write ### Why not"),
        ({"### Why not": "### Why not the others?"}, "line 17: to start this section of a step, write ### Why not"),
        ({"Because.": "pinned: yes"}, "line 15: to take effect"),
        ({"Because.": "pin = yes"}, "line 15: this line is shown as text"),
        ({"Level.": "Level.\npinned: yes"}, "line 20: to take effect"),
        ({"Intro.": "Intro.\n\nsliders: K D"}, "line 7: to take effect"),
        ({"Because.": "setup: rho=3"}, "line 15: to take effect"),
        ({"Because.": "rho=3"}, "line 15: this line is shown as text"),
        ({"Because.": "Because.\n\nview: bridge"}, "line 17: this line is shown as text"),
        ({"view=error K=5": "stage=3"}, "line 4: stage does nothing to this step's figures. It acts on view=algo"),
        ({"Because.": "set: alpha=1"}, "line 15: alpha does nothing"),
        ({"Intro.": "controls: K reach"}, "line 5: reach does nothing"),
        ({"- C: Level.": "- Level."}, "line 19: this item names no option"),
        ({"- C: Level.": "- **B:** Level."}, "line 19: this step has no wrong option B"),
    ],
)
def test_a_slip_gets_one_message_and_the_lesson_loads(changes, message):
    (warning,) = changed(changes).warnings
    assert warning.startswith(message)


@pytest.mark.parametrize(
    "changes",
    [
        {"K=5\n": "K=5\nset: D=16\n"},
        {"set: view=error K=5": "### Background\nset: view=error K=5"},
        {"Which?": "Given:\n\n- K is 5\n- D is 8\n\nWhich?"},
        {"Because.": "Because <!-- a note\nof two lines --> it does. Write `<!--` to start one."},
        {"Because.": "Answer: yes\n\nNote: K = 5 is small.\n\nK = 5 is small."},
        {"set: view=error K=5": "set: http://localhost:5006/app?view=error&stage=3&K=5"},
        {"view=error K=5": "view=bridge alpha=1", "Because.": "set: view=infinite idea=2"},
    ],
)
def test_a_sound_file_gets_no_message(changes):
    assert changed(changes).warnings == []


@pytest.mark.parametrize(
    "spelling",
    ["- **{}:**", "- **{}**:", "- **{}**", "- {})", "{})", "({})", "{}.", "* _{}_ –", "1. {}:", "- Option {}:"],
)
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_any_usual_spelling_of_a_reasons_letter_is_read(spelling, case):
    lesson = changed({f"- {name}:": spelling.format(case(name)) for name in "AC"})
    assert (lesson.steps[0].why_not, lesson.warnings) == ({"A": "Up.", "C": "Level."}, [])


def test_one_reason_may_serve_two_options_and_a_wrapped_line_starts_none():
    assert changed({"- A: Up.\n- C:": "- A and C:"}).steps[0].why_not == {"A": "Level.", "C": "Level."}
    wrapped = changed({"Level.": "See\n  A. Rößler."})
    assert wrapped.steps[0].why_not == {"A": "Up.", "C": "See A. Rößler."}
