"""The room alone: when the class has a question, and who is told of a change."""

from dataclasses import replace

import pytest

from levyviz.classroom.room import Position, Room, Seat
from levyviz.lessons.course import Course
from levyviz.settings import Settings

LESSON = """# Quiz
## Guess
### Predict
- [ ] More
- [x] Less
### Reveal
Because.
## Summary
There is nothing to reveal here.
"""
QUESTION = Settings(lesson="quiz", step=1)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    (folder / "quiz.md").write_text(LESSON)
    return Course.load(folder)


@pytest.mark.parametrize(
    ("settings", "is_asking"),
    [
        (QUESTION, True),
        (replace(QUESTION, reveal=True), False),
        (replace(QUESTION, step=2), False),
        (Settings(), False),
    ],
)
def test_the_class_waits_only_at_a_step_with_a_reveal_to_come(course, settings, is_asking):
    room = Room()
    room.lead(room.key, Position(course, settings))
    assert room.asking == is_asking


@pytest.mark.parametrize("command", ["show_tally", "ask_again", "start_run", "end_run"])
def test_students_are_told_of_each_of_the_lecturers_commands(course, command):
    room = Room()
    wakes = []
    room.enter(Seat("phone", wake=lambda: wakes.append(command)))
    room.lead(room.key, Position(course, QUESTION))
    assert wakes
    wakes.clear()
    getattr(room, command)(room.key)
    assert wakes
