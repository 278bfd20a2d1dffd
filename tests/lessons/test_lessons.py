from dataclasses import replace
from pathlib import Path

import pytest

from levyviz.lessons.course import Course
from levyviz.lessons.reader import parse
from levyviz.markup.prose import markdown
from levyviz.settings import Settings

BUILT_IN = len(Course.load().lessons)

# Every part of the released format. Teachers' files look like this, so it must keep loading as it is.
RELEASED = """\
# Größer K

A summary.

## First
set: view=error K=5
controls: K D

Some $x^2$ text.

### Predict
Which?

- [ ] This
- [x] That

### Reveal
set: K=50
pin: yes

Because.

## Second
set: http://localhost:5006/app?rho=3&view=bridge
captions: no
```
set: not a directive
## not a step
```
"""


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r\n")]
)
def test_a_teachers_lesson_loads_after_the_built_in_ones(tmp_path, encoding, newline):
    (tmp_path / "01-mine.md").write_bytes(RELEASED.replace("\n", newline).encode(encoding))
    course = Course.load(tmp_path)
    assert course.faults == () and list(course.lessons)[BUILT_IN:] == ["mine"]
    first, second = course.lessons["mine"].steps
    assert course.lessons["mine"].title == "Größer K"
    assert first.before == Settings(view="error", K=5)
    assert first.after == Settings(view="error", K=50, pin="K=5&seed=495")
    assert (first.controls, first.options, first.right) == (("K", "D"), ["This", "That"], [2])
    assert (second.before, second.after, second.controls) == (Settings(view="bridge", rho=3), None, None)
    assert "## not a step" in second.text["intro"]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("K=5\n", "K=500\n", "line 6: K must be a whole number"),
        ("K=5\n", "K\n", "line 6: K must be a whole number"),
        ("controls: K D", "controls: K Z", "line 7: there is no control “Z”"),
        ("# Größer K", "No title", "line 1: a lesson starts with its title"),
        ("## Second", "# Second", "line 23: a lesson has one title"),
        ("### Reveal", "### Answer", "line 17: a step's sections are"),
        ("[x]", "[ ]", "line 5: mark this step's right answer"),
        ("### Reveal\nset: K=50\npin: yes", "", "line 5: this step asks for a prediction"),
        ("$x^2$", "\n$\\nonsense$", "line 10: a formula cannot be typeset"),
        ("A summary.", "    About $\\foo$", "line 3: a formula cannot be typeset"),
        ("## not a step\n```", "", "line 26: this code block is never closed"),
        ("Because.", "### Why not\n- B: It is right.", "line 22: this step has no wrong option B"),
        ("Because.", "### Why not\nNo letter.", "line 22: under ### Why not"),
        ("### Predict\n", "", "line 13: options belong under"),
        (RELEASED, "", "line 1: a lesson needs a title"),
    ],
)
def test_a_faulty_file_is_named_with_its_line_and_the_others_load(tmp_path, old, new, fault):
    (tmp_path / "bad.md").write_text(RELEASED.replace(old, new), encoding="utf-8")
    (tmp_path / "good.md").write_text(RELEASED, encoding="utf-8")
    course = Course.load(tmp_path)
    assert len(course.faults) == 1 and course.faults[0].startswith(f"bad.md, {fault}")
    assert list(course.lessons)[BUILT_IN:] == ["good"]


def test_files_that_cannot_be_lessons(tmp_path):
    (tmp_path / "letters.md").write_bytes(RELEASED.replace("Größer", "Больше").encode("cp1251"))
    (tmp_path / "folder.md").mkdir()
    (tmp_path / "noise.md").write_text(RELEASED, encoding="utf-8")
    (tmp_path / "word.txt").write_text(RELEASED, encoding="utf-8")
    (tmp_path / "notes.txt").write_text("ignored")
    folder, letters, clash, renamed = Course.load(tmp_path).faults
    assert "cannot be read" in folder and "line 1: this is not valid UTF-8" in letters and "another lesson" in clash
    assert renamed.startswith("word.txt, line 1: this looks like a lesson")


def test_a_released_lesson_file_keeps_its_steps_and_settings():
    course = Course.load(Path(__file__).parent / "released")
    steps = course.lessons["areas"].steps
    assert course.faults == () and [step.right for step in steps] == [[2]] * 4
    assert [(step.controls, step.captions) for step in steps] == [
        (("pair", "D"), False),
        (("given", "seed"), False),
        (("h",), False),
        (("K", "rho"), True),
    ]
    assert steps[1].before == Settings(view="areas", figures=("path", "histogram"), D=64, seed=43)
    assert steps[1].after == replace(steps[1].before, given=True, pin="D=64&seed=43")
    assert steps[3].options == ["225", "1,225", "2,500"]


def meaning(lesson):
    steps = [(s.title, s.before, s.after, s.controls, s.captions, s.options, s.right) for s in lesson.steps]
    return lesson.title, steps


@pytest.mark.parametrize(
    "changes",
    [
        {"- [": "+ ["},
        {"- [ ]": "1. [ ]", "- [x]": "2. [X]"},
        {"- [": "-   ["},
        {"- [": "> - ["},
        {"This\n": "This\n\n"},
        {"pin: yes": "Pin: Yes", "captions: no": "Captions: false", "K D\n": "k, d\n"},
        {"# Größer K": "---\nauthor: x\n---\n# Größer K"},
        {"# Größer K": '---\ntitle: "Größer K"\n---'},
        {"# Größer K": "<!-- draft -->\n# Größer K #", "### Reveal": "### **Reveal:** ###"},
        {"# Größer K": "Größer K\n====", "## First": "First\n-----", "## Second": "Second\n---"},
        {"Because.": "1. Run:\n\n   ```\n   ## comment\n   set: K=7\n   ```"},
        {"Because.": "````\n```\n## comment\n````"},
        {"Because.": "    # comment\n    x = 1"},
        {"Because.": "### Background\nBecause."},
        {"set: K=50\n": "\n    set: K=50\n", "controls: K D\n": "controls: K D\n---\n"},
        {"set: http": "set: <http", "view=bridge": "view=bridge>", "K=5\n": "K=5\\\n"},
    ],
)
def test_other_spellings_mean_the_same(changes):
    source = RELEASED
    for old, new in changes.items():
        assert old in source
        source = source.replace(old, new)
    lesson = parse("", source)
    assert meaning(lesson) == meaning(parse("", RELEASED)) and lesson.warnings == []
    assert "[x]" not in lesson.steps[0].text["predict"].lower()


def test_wrapped_options_reasons_and_reference_links():
    source = RELEASED.replace("This\n", "This\n  and\nmore\n").replace("That\n", "That\ncontrols: h\n")
    source = source.replace("Because.", "See [it].\n### Why not\n- A: It is\n  first.") + "\n[it]: https://example.org"
    step = parse("", source).steps[0]
    assert (step.options, step.controls, step.why_not) == (["This and more", "That"], ("h",), {"A": "It is first."})
    assert 'href="https://example.org"' in markdown(step.text["reveal"])


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("##Second step", "a heading is"),
        ("set : K=50", "to take effect"),
        ("**controls:** K", "to take effect"),
        ("+ [x] Rises", "options belong under"),
        ("-[x] Rises", "an option is written"),
        ("Next step\n---", "this underlined heading"),
        (r"\(\nonsense\)", "a formula cannot be typeset"),
        (r"$\frac{1}{D$", "a formula's braces"),
        (r"$$\begin{tikzcd}a\end{tikzcd}$$", "a formula uses the unknown environment"),
        ("$$x", "a formula is not closed"),
        ("**Predict**", "to start this section of a step, write ### Predict"),
        ("**Reveal:** It rises.", "to start this section of a step, write ### Reveal"),
        ("#### Why not", "to start this section"),
        ("controls: K D", "a step has one set of controls"),
        ("settings: K=5", "to take effect"),
        ("track: long", "write track: more"),
        ("K=7 D=16", "this line is shown as text"),
        ("  - K: 7", "this line is shown as text"),
        ("See ![sketch](sketch.png).", "images are not shown"),
        (" ```", "this code block is never closed"),
    ],
)
def test_a_doubtful_line_is_named_and_changes_no_step(tmp_path, line, advice):
    plain = RELEASED[: RELEASED.index("```")]
    (tmp_path / "mine.md").write_text(plain.replace("Because.", line), encoding="utf-8")
    course = Course.load(tmp_path)
    assert len(course.faults) == 1 and course.faults[0].startswith(f"mine.md, line 21: {advice}")
    assert meaning(course.lessons["mine"]) == meaning(parse("", plain))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("## Second", "## Predict\nWhich?\n## Reveal", "line 23: to start this section of a step, write ### Predict"),
        ("Because.", "### Predict\n- [x] Other\n### Reveal", "line 21: this step has a second ### Predict"),
        ("controls: K D", "controls: K\n  D, h", "line 8: this line is shown as text"),
        ("set: view=error K=5", "set:\n  view: error\n  K: 5", "line 7: this line is shown as text"),
        ("- [ ] This", "- [ ] ![this](a.png)", "line 14: images are not shown"),
        ("K=5\n", "K=5 hide=algorithm2\n", "line 5: this step has no curve “algorithm2” to hide. Its curves are algo"),
        ("K=5\n", "K=5 hide=path.algorithm-2\n", "line 5: this step has no curve “path.algorithm-2”"),
        ("K=5\n", "K=5 hide=algorithm-1,error.algorithm-2\n", None),
        ("Some $x^2$ text.", "K = 5 is small. Predict it, and write `![a](b)`.", None),
        ("Because.", "Track: the error as K grows.", None),
    ],
)
def test_a_file_that_loaded_in_a_release_still_loads_and_its_mistake_is_named(tmp_path, old, new, message):
    (tmp_path / "mine.md").write_text(RELEASED.replace(old, new), encoding="utf-8")
    course = Course.load(tmp_path)
    assert "mine" in course.lessons
    assert course.faults[0].startswith(f"mine.md, {message}") if message else course.faults == ()


@pytest.mark.parametrize("formula", ["$|x|$", r"$\|A\|_F$", r"\(|x|\)", r"$P(A|B)$"])
def test_a_formula_keeps_its_bars_in_a_table(formula):
    table = markdown(f"| {formula} | b |\n|---|---|\n|$5|$6|\n| {formula} | `{formula}` |")
    assert table.count(markdown(formula).removeprefix("<p>").removesuffix("</p>\n")) == 2
    assert table.count("<td>") == 4 and "<td>$6</td>" in table and f">{formula}</code>" in table


def test_file_names(tmp_path):
    for name in ("1-a.markdown", "2-b.md.txt", "3-c.markdown", "4-c.MD", "5-loop.md"):
        (tmp_path / name).write_text(RELEASED.replace("Größer K", name), encoding="utf-8")
    course = Course.load(tmp_path)
    titles = [lesson.title for lesson in course.lessons.values()][BUILT_IN:]
    assert titles == ["1-a.markdown", "2-b.md.txt", "4-c.MD", "5-loop.md"] and len(course.faults) == 1
    assert course.lessons["loop"].title == "5-loop.md"
    assert all(name == lesson.name for name, lesson in course.lessons.items())


@pytest.mark.parametrize(
    ("text", "same"),
    [
        (r"\(1/D\)", "$1/D$"),
        (r"$ \eta_j $", r"$\eta_j$"),
        (r"a \[ x^2 \] b", "a $$x^2$$ b"),
        (r"a \begin{equation}x\label{y}\end{equation}", "a $$x$$"),
        (r"$$a &= b \\[2pt] c &= d$$", r"$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$"),
        ("a <!-- note -->b", "a b"),
    ],
)
def test_other_formula_marks_mean_the_same(text, same):
    assert markdown(text) == markdown(same)


def test_punctuation_stays_with_the_formula_before_it():
    first, second = markdown("$a$ or $b$? Yes.").split(" or ")
    assert "nowrap" not in first and "nowrap" in second and "</math>?</span> Yes." in second


def test_aligned_rows_make_a_table_and_prices_stay_text():
    rows = markdown(r"$$\begin{aligned} a &= b \\ c &= d \end{aligned}$$")
    assert (rows.count("<mtr"), rows.count("<mtd"), rows.count("text-align:right")) == (2, 4, 2) and "&" not in rows
    assert "<math" not in markdown(r"$5 or $6, $ 7 or $ 8, 9 $ or 10 $, see \[1\]")


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "![a](http://example.org/a.png)",
        "[a](javascript:alert(1))",
        r"$\text{<img src=x onerror=alert(1)>}$",
        r"$\href{javascript:alert(1)}{a}$",
    ],
)
def test_a_teachers_text_never_becomes_markup(text):
    html = markdown(text)
    assert not any(part in html for part in ("<script", "<img", 'href="javascript'))
