"""The way through a course: where Next, Back and More lead on each track, and how long it takes."""

import html
import re

import pytest

from levyviz.inputs import links
from levyviz.lessons.course import Course
from levyviz.lessons.reader import parse
from levyviz.markup.templates import macros

MORE = "track: more\n"
COURSE = Course(
    {
        "a": parse("a", f"# A\n## 1\ntrack: lecture\n## 2\n{MORE}## 3\n{MORE}## 4\nTrack: Short\n"),
        "b": parse("b", "# B\n## 1\ntrack: more, lecture\n"),
        "c": parse("c", f"# C\n## 1\n{MORE}## 2\n### Reveal\n{'word ' * 150}\n## 3\n{MORE}"),
    },
    (),
)


def buttons(place, track):
    """Where each button leads, as in "a4"."""
    s, problems = COURSE.read_link(
        {"lesson": place[0], "step": place[1], "track": track, "reveal": str(int(place == "c2"))}
    )
    assert problems == []
    panel = str(macros("lesson/lesson.html").lesson(COURSE, s, COURSE.step(s)))
    found = {}
    for name, query in re.findall(r'id="(back|more|forward)"[^>]*data-value="([^"]*)"', panel):
        keys = links.parse(html.unescape(query))
        assert keys.get("track", track) == track
        found[name] = keys["lesson"] + keys["step"] if keys else "finish"
    return found


@pytest.mark.parametrize(
    ("place", "track", "expected"),
    [
        ("a1", "short", {"more": "a2", "forward": "a4"}),
        ("a2", "short", {"back": "a1", "forward": "a3"}),
        ("a4", "short", {"back": "a1", "more": "b1", "forward": "c2"}),
        ("c2", "short", {"back": "c2", "more": "c3", "forward": "finish"}),
        ("a1", "all", {"forward": "a2"}),
        ("a4", "all", {"back": "a3", "forward": "b1"}),
        ("c3", "all", {"back": "c2", "forward": "finish"}),
        ("a1", "lecture", {"more": "a2", "forward": "b1"}),
        ("a2", "lecture", {"back": "a1", "more": "a3", "forward": "b1"}),
        ("b1", "lecture", {"back": "a1", "more": "c1", "forward": "finish"}),
    ],
)
def test_next_and_back_follow_the_track(place, track, expected):
    assert buttons(place, track) == expected


def test_routes_and_minutes():
    assert COURSE.route("lecture") == [("a", 1), ("b", 1)]
    assert COURSE.route("short") == [("a", 1), ("a", 4), ("c", 2)] and len(COURSE.route("all")) == 8
    assert COURSE.minutes("short") == pytest.approx(3)


def test_a_link_to_an_optional_step_opens_that_step_and_keeps_its_track():
    for query in ("lesson=a&step=2", "lesson=a&step=2&track=all"):
        s = COURSE.read_link(links.parse(query))[0]
        assert COURSE.step(s).title == "2" and COURSE.read_link(links.parse(COURSE.write_link(s)))[0] == s
