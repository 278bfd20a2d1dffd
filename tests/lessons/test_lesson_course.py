"""The built-in course as a whole: its links, its questions, its panel and its worksheets."""

import base64
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from levyviz.export.finished import draw_all
from levyviz.export.worksheet import worksheet
from levyviz.inputs import links
from levyviz.lessons.course import Course
from levyviz.lessons.reader import parse
from levyviz.markup.templates import macros
from levyviz.plots.chart import Bars, Dots, GuideLine, Line, slug
from levyviz.resources import ASSETS
from levyviz.views import VIEWS
from tests.lessons.claims import first_estimate

COURSE = Course.load()
STEPS = {(name, n): step for name, lesson in COURSE.lessons.items() for n, step in enumerate(lesson.steps, 1)}
QUESTIONS = [step for step in STEPS.values() if step.options]

# A stored link carries these keys itself, so the step's text must keep describing this picture.
# Stored links to the second step of "area" have D = 64, on which its text does not depend.
RELEASED = {
    "noise": ["view=bridge&K=2", "view=bridge&K=100", "view=bridge&K=100&rho=1.2"],
    "bridge": ["view=bridge&D=4", "view=bridge&D=4", "view=bridge", "view=bridge"],
    "area": ["view=areas", "view=areas&D=3&seed=43", "view=areas&D=64", "view=areas"],
    "algorithm-1": ["view=areas&D=64", "view=areas&D=64", "view=areas&D=1"],
    "algorithm-2": ["view=areas&D=64", "view=areas&D=1&seed=160", "view=cost&D=1"],
    "error": ["view=error&D=16", "view=error&D=16", "view=error&D=16", "view=error&D=256"],
    "choosing": ["view=cost", "view=cost&h=0.01&K=50&rho=1.25", "view=solver&D=1&h=0.125", *["view=solver&D=1"] * 2],
}


def panel(query):
    s, problems = COURSE.read_link(links.parse(query))
    assert problems == []
    return str(macros("lesson/lesson.html").lesson(COURSE, s, COURSE.step(s)))


def test_released_links_open_their_pictures():
    for name, queries in RELEASED.items():
        for number, query in enumerate(queries, 1):
            released, now = links.apply(links.DEFAULTS, links.parse(query))[0], STEPS[name, number].before
            assert all(getattr(released, key) == getattr(now, key) for key in links.ALWAYS), (name, number)


def test_released_steps_keep_their_numbers_topics_options_and_right_answers():
    def line(name, number):
        step = STEPS[name, number]
        options = (("[x] " if n in step.right else "") + text for n, text in enumerate(step.options, 1))
        return " ; ".join([f"{name}/{number}", step.title, *options])

    released = (Path(__file__).parent / "released_steps.txt").read_text(encoding="utf-8").splitlines()
    assert {text for text in released if not text.startswith("#")} - {line(*place) for place in STEPS} == set()


def test_no_text_names_a_step_by_its_number():
    for step in STEPS.values():
        assert not re.search(r"[Ss]tep \d", " ".join([*step.text.values(), *step.why_not.values()])), step.title


def test_every_lesson_asks_explains_its_wrong_options_and_sums_up():
    assert COURSE.faults == ()
    for lesson in list(COURSE.lessons.values())[:-1]:  # The last lesson is the recap.
        assert sum(step.is_summary for step in lesson.steps) == 1
        assert sum(bool(step.options) for step in lesson.steps) >= 3
    for step in QUESTIONS:
        (right,) = step.right
        assert sorted([*step.why_not, step.letters[right - 1]]) == ["A", "B", "C"], step.title


def test_no_habit_finds_the_right_answers():
    rights = [step.right[0] for step in QUESTIONS]
    moves = Counter((second - first) % 3 for first, second in pairwise(rights))
    longest = sum(len(step.options[step.right[0] - 1]) > sorted(map(len, step.options))[1] for step in QUESTIONS)
    assert max(*Counter(rights).values(), *moves.values(), longest) < 0.45 * len(QUESTIONS)
    assert any(step.options[step.right[0] - 1].startswith("Still") for step in QUESTIONS)


@pytest.mark.parametrize("name", COURSE.lessons)
def test_each_step_draws_hides_real_curves_and_offers_controls_that_act(name):
    for step in COURSE.lessons[name].steps:
        states = [step.before, step.after or step.before]
        acting = {control for s in states for figure in VIEWS[s.view].shown(s) for control in figure.controls}
        assert set(step.controls) <= acting, step.title
        for s in filter(lambda s: s.hide, states):
            charts = [drawing.chart for _, drawing in draw_all(replace(s, pin=""), first_estimate) if drawing.chart]
            assert set(s.hide) <= {slug(layer.name) for chart in charts for layer in chart.layers}, step.title


def filled_shares(chart):
    """How much of each axis the visible marks span."""
    marks = [layer for layer in chart.layers + chart.ghosts if layer.name not in chart.hidden]
    if not marks or not all(isinstance(layer, Line | Bars | Dots | GuideLine) for layer in marks):
        return [1]
    shares = []
    for column, axis, limits in zip("xy", (chart.x, chart.y), chart.limits, strict=True):
        scale = np.log if axis.log else np.asarray
        columns = [getattr(layer, column) for layer in marks]
        values = scale(np.clip(np.hstack([part for part in columns if part is not None]), *limits))
        shares.append((np.nanmax(values) - np.nanmin(values)) / np.ptp(scale(limits)))
    return shares


def half_empty_figures(step):
    """A step's question may leave room for what its reveal adds, and a reveal may shrink what the question showed."""
    best = {}
    for s in dict.fromkeys([step.before, step.after or step.before]):
        for figure, drawing in draw_all(s, first_estimate):
            if drawing.chart:
                best[figure.name] = max(best.get(figure.name, 0), min(filled_shares(drawing.chart)))
    return {name: round(share, 2) for name, share in best.items() if share < 0.5}


def test_the_marks_fill_half_of_each_axis():
    assert {place: small for place, step in STEPS.items() if (small := half_empty_figures(step))} == {}


def test_the_panel_is_typeset_and_tells_nothing_before_the_reveal():
    for (name, number), step in STEPS.items():
        asked, told = (panel(f"lesson={name}&step={number}{more}") for more in ("", "&reveal=1&guess=1"))
        assert not re.search(r"[$\\]", re.sub(r"<style>.*</style>", "", told, flags=re.DOTALL)), step.title
        assert asked.count('class="option"') == len(step.options) and told.count('"tempting"') == len(step.why_not)
        assert not any(mark in asked for mark in ("explanation", "tempting", "✓", "option right"))


def test_the_glossary_has_the_words_that_lessons_introduce():
    glossary = (ASSETS / "page" / "lesson/glossary.md").read_text(encoding="utf-8").lower()
    intros = " ".join(step.text["intro"] for step in STEPS.values())
    introduced = set(re.findall(r"\*\*([^*]+)\*\*", intros))
    assert len(introduced) > 15 and {term for term in introduced if term.lower() not in glossary} == set()


def test_the_teachers_guide_lists_the_lectures_track_and_it_takes_45_minutes():
    guide = (ASSETS.parent / "docs" / "teaching.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\d+) \| (\d+)\. (.+?) \| ([\d, ]+) \|", guide, re.MULTILINE)
    assert sum(int(row[0]) for row in rows) == 45
    assert f"**short course** has {len(COURSE.route('short'))} steps" in guide
    route = []
    for minutes, number, title, steps in rows:
        lesson = list(COURSE.lessons.values())[int(number) - 1]
        route += [(lesson.name, int(step)) for step in steps.split(",")]
        assert lesson.title == title and int(minutes) >= 2 * len(steps.split(","))
    assert route == COURSE.route("lecture")


def test_a_worksheet_has_pictures_and_gives_answers_only_on_request():
    source = (
        "# <b>Mine\n## Step\nset: view=bridge figures=spectrum K=2\n### Predict\n- [ ] Less\n- [x] More\n"
        "### Reveal\nset: K=100\nThey add.\n### Why not\n- A: They fade.\n## Summary\nAll in all."
    )
    blank, solved = (worksheet(parse("a/b", source), answers) for answers in (False, True))
    assert (blank.name, solved.name) == ("levyviz-a-b-worksheet.html", "levyviz-a-b-answers.html")
    for file, has_answers in ((blank, False), (solved, True)):
        html = file.content.decode()
        assert "&lt;b&gt;Mine" in html and ">B</b> More" in html
        assert [part in html for part in ("They add", "They fade", "All in all", "☑")] == [has_answers] * 4
        pictures = [base64.b64decode(data).decode() for data in re.findall(r'<img src="data:[^,]*,([^"]*)', html)]
        assert [bool(re.search(r"Kept, \d", picture)) for picture in pictures] == [False, True][: 1 + has_answers]
