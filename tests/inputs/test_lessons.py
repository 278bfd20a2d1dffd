import pytest

from levyviz.inputs.lessons import Course
from levyviz.settings import Settings
from levyviz.typeset import markdown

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


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_teachers_lesson_loads_after_the_built_in_ones(tmp_path, encoding, newline):
    (tmp_path / "01-mine.md").write_bytes(RELEASED.replace("\n", newline).encode(encoding))
    course = Course.load(tmp_path)
    assert course.faults == () and list(course.lessons)[7:] == ["mine"]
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
        ("### Predict\n", "", "line 13: options belong under"),
        (RELEASED, "", "line 1: a lesson needs a title"),
    ],
)
def test_a_faulty_file_is_named_with_its_line_and_the_others_load(tmp_path, old, new, fault):
    (tmp_path / "bad.md").write_text(RELEASED.replace(old, new), encoding="utf-8")
    (tmp_path / "good.md").write_text(RELEASED, encoding="utf-8")
    course = Course.load(tmp_path)
    assert len(course.faults) == 1 and course.faults[0].startswith(f"bad.md, {fault}")
    assert list(course.lessons)[7:] == ["good"]


def test_files_that_cannot_be_lessons(tmp_path):
    (tmp_path / "latin.md").write_bytes(RELEASED.encode("cp1252"))
    (tmp_path / "folder.md").mkdir()
    (tmp_path / "noise.md").write_text(RELEASED, encoding="utf-8")
    (tmp_path / "notes.txt").write_text("ignored")
    folder, latin, clash = Course.load(tmp_path).faults
    assert "cannot be read" in folder and "line 1: this is not valid UTF-8" in latin and "another lesson" in clash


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
