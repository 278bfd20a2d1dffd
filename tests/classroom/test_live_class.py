"""The live class through its pages' requests, without a browser."""

import base64
import csv
import time
from dataclasses import replace

import pytest

from levyviz.classroom.room import Position, Refusal, Room, Seat
from levyviz.dashboard.page import Page, Site
from levyviz.figures.shared.words import number
from levyviz.inputs import links
from levyviz.lessons.course import Course
from levyviz.settings import MAX_DRAWN, Settings

LESSON = """# Quiz
## Guess
set: view=bridge figures=bridge
### Predict
- [ ] =1+1
- [x] Less, "much"
- [ ] Neither
### Reveal
set: D=2
Because.
## Again
set: view=bridge figures=bridge
### Predict
- [x] Yes
- [ ] No
### Reveal
Therefore.
"""
LIGHT, QUESTION = "view=bridge&figures=bridge", "lesson=quiz&step=1"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    (folder / "quiz.md").write_text(LESSON)
    return Course.load(folder)


class Visitor:
    def __init__(self, course, room, query, credentials):
        self.page = Page(course, links.parse(query), Site(join={}, room=room))
        self.credentials, self.html = credentials, {}
        self.send("poll")

    def send(self, action, value=None):
        self.reply = self.page.reply_to({"action": action, "value": value, **self.credentials})
        self.html |= self.reply["html"]
        return self

    def vote(self, option, question=QUESTION):
        return self.send("go", f"{question}&guess={option}&reveal=1")

    def sees(self, region):
        self.send("poll")
        return " ".join(self.page._regions()[region].striptags().split())

    @property
    def settings(self):
        return self.send("poll").page.user.settings


@pytest.fixture
def room():
    return Room(size=3)


@pytest.fixture
def join(course, room):
    visitors = []

    def open_page(browser, query="", **credentials):
        visitors.append(Visitor(course, room, query, {"browser": browser, **credentials}))
        return visitors[-1]

    yield open_page
    for visitor in visitors:
        visitor.page.close()


@pytest.fixture
def lecturer(join, room):
    return join("desk", f"{QUESTION}&projector=1", key=room.key)


def test_students_follow_wander_off_and_come_back(join, lecturer):
    student = join("a", "dark=1")
    lecturer.send("go", f"{LIGHT}&K=5")
    assert student.settings == replace(lecturer.settings, dark=True, projector=False)
    assert student.send("set", {"dark": "0"}).reply["state"]["following"]
    address = student.reply["state"]["query"]
    student.send("set", {"D": "3"})
    lecturer.send("set", {"K": "6"})
    assert (student.settings.K, student.settings.D, lecturer.settings.D) == (5, 3, 8)
    assert join("a", student.reply["state"]["query"]).settings.D == 3, "a link opens whole"
    assert join("a", address).settings.K == join("late").settings.K == 6
    assert student.send("class", "follow").settings == replace(lecturer.settings, projector=False)


def test_followers_share_the_lecturers_drawing_in_their_own_theme(join, lecturer):
    pages = [visitor.page for visitor in (lecturer, join("a"), join("b", "dark=1"))]
    assert len({id(page.drawings.shown[0].drawing) for page in pages}) == 1
    colours = [page.holders[0].live.plot.renderers[1].data_source.data["colour"] for page in pages]
    assert colours[0] == colours[1] != colours[2]


def test_a_second_page_with_the_key_leads_too(join, lecturer, room):
    remote = join("phone", key=room.key)
    assert remote.settings.lesson == "quiz"
    remote.send("go", "lesson=quiz&step=2")
    assert (lecturer.settings.step, lecturer.settings.projector) == (2, True)


@pytest.mark.parametrize("key", [None, "", "guess", "é" * 22, ["a"], True])
def test_every_leading_call_checks_the_key(room, course, key):
    room.lead(room.key, Position(course, course.read_link(links.parse(QUESTION))[0]))
    before = room.position
    calls = [room.show_tally, room.ask_again, room.votes_csv, room.start_sample, room.end_sample]
    for call in [*calls, lambda key: room.lead(key, Position(course, Settings()))]:
        with pytest.raises(Refusal, match="Only the lecturer"):
            call(key)
    assert room.position == before and not room.poll.shown


def test_a_student_can_neither_lead_nor_read_the_tally_early(join, lecturer, room):
    student, other = join("a", key="guess"), join("b")
    assert "not this server's" in student.sees("class-status")
    student.vote(1).send("poll")
    before = dict(student.html), student.reply["state"]
    other.vote(2)
    assert (student.send("poll").html, student.reply["state"]) == before, "a page learns nothing of others' votes"
    for command in ("tally", "again", "votes", "sample", "end"):
        assert "download" not in student.send("class", command).reply
        assert "Only the lecturer" in student.sees("notices") and student.sees("class-tally") == "A B C"
    student.send("view", "bridge")
    assert lecturer.settings.lesson == other.settings.lesson == "quiz" and lecturer.sees("class-tally") == ""
    assert room.key not in str([lecturer.html, lecturer.reply, lecturer.page.template._render_variables])

    lecturer.send("class", "tally")
    assert other.sees("class-tally") == lecturer.sees("class-tally") == "A 1 B 1 C 0"
    del lecturer.credentials["key"]
    assert "Only the lecturer" in lecturer.send("class", "again").sees("notices")


def test_nobody_sees_the_reveal_before_the_lecturer_shows_it(join, lecturer):
    student, revealed = join("a"), f"{QUESTION}&reveal=1"
    files = [("export", {"kind": "csv"}), ("worksheet", {"lesson": "quiz", "answers": True})]
    for action, value in [("go", revealed), ("go", "lesson=quiz&step=2&reveal=1"), *files]:
        assert "lecturer" in student.send(action, value).sees("notices") and student.reply["state"]["following"]
    student.send("open", revealed)
    for page in (student, join("b", revealed), join("b", f"{revealed}&follow=1"), join("b", LIGHT).vote(2)):
        assert not page.settings.reveal and "Because" not in str(page.html)
    student.send("class", "follow").vote(1)
    lecturer.vote(3)
    assert "Because" in student.sees("lesson") and (student.settings.guess, lecturer.settings.guess) == (1, 3)
    lecturer.send("go", QUESTION)
    assert "Because" not in student.sees("lesson") and student.reply["state"]["following"]
    lecturer.page.close()
    assert student.send("class", "wander").send("go", revealed).settings.reveal, "nobody waits for one who has gone"


def test_one_browser_has_one_vote_in_each_round(join, lecturer):
    one, two = join("a").vote(1), join("b").vote(3)
    reloaded = join("a")
    assert reloaded.reply["state"]["vote"] == 1
    reloaded.vote(2)
    assert "no such option" in two.vote(4).sees("notices")
    assert lecturer.sees("class-status") == "2 of 2 have answered" and one.send("poll").reply["state"]["vote"] == 2
    lecturer.send("class", "tally")
    assert "closed" in one.vote(1).sees("notices")
    lecturer.send("class", "again").send("class", "again")
    assert lecturer.sees("class-status") == "Round 2: 0 of 2 have answered" and two.sees("class-tally") == "A B C"
    two.vote(2)
    lecturer.send("class", "tally").send("go", f"{QUESTION}&reveal=1")
    assert lecturer.sees("class-tally") == "Round 1 A 0 B ✓ 1 C 1 Round 2 A 0 B ✓ 1 C 0"

    lecturer.send("go", "lesson=quiz&step=2")
    assert "closed" in one.vote(1).sees("notices"), "a late vote does not count for the next question"
    data = base64.b64decode(lecturer.send("class", "votes").reply["download"]["data"]).decode("utf-8-sig")
    header, *rows = csv.reader(data.splitlines())
    assert header == ["lesson", "step", "title", "round", "option", "text", "right", "votes"]
    assert [row[-1] for row in rows] == list("011010")
    assert rows[0][5] == "'=1+1" and rows[4] == ["quiz", "1", "Guess", "2", "B", 'Less, "much"', "1", "1"]


@pytest.mark.parametrize("given", ["0", "1"])
def test_the_pile_holds_the_areas_on_the_students_phones(join, lecturer, given):
    def drawing(visitor):
        deadline = time.monotonic() + 60
        while visitor.send("poll").page.drawings.waiting and time.monotonic() < deadline:
            time.sleep(0.02)
        return visitor.page.drawings.shown[0].drawing

    def dots():
        return [x for layer in drawing(lecturer).chart.layers if "path" in layer.name for x in layer.x]

    students = [join("a"), join("b")]
    lecturer.send("class", "sample").send("set", {"given": given})
    assert dots() == []
    for student in [*students, join("a")]:
        student.send("class", "draw")
    areas = [drawing(student).table.rows[0][1] for student in students]
    assert areas[0] != areas[1] and dots() == pytest.approx(areas, abs=0.1 * 0.1 * 0.5)  # Half a column.
    assert number(areas[1]) in drawing(lecturer).caption and number(areas[0]) in students[0].sees("class-status")
    assert lecturer.sees("class-status") == "2 of 2 have drawn a path"
    assert lecturer.send("class", "end").settings.lesson == students[0].settings.lesson == "quiz"


def test_a_pile_has_a_limit(room, course):
    room.lead(room.key, Position(course, Settings()))
    room.start_sample(room.key)
    with pytest.raises(Refusal, match="full"):
        for browser in range(MAX_DRAWN + 1):
            room.enter(seat := Seat(str(browser), lambda: None))
            room.draw(seat)
            room.leave(seat)
    assert len(room.sample.numbers) == MAX_DRAWN


def test_a_full_room_says_so_until_a_seat_is_free(join, lecturer):
    first, *_, extra = [join(browser) for browser in "abcd"]
    assert "full: it has 3 seats" in extra.sees("class-status") and "no student's seat" in extra.vote(1).sees("notices")
    assert join("b").reply["state"]["following"], "a browser's second page needs no second seat"
    first.page.close()
    assert extra.send("class", "follow").vote(1).reply["state"]["vote"] == 1


def test_the_join_dialog_shows_the_chosen_network(course):
    page = Page(course, links.parse(LIGHT), Site(join={"http://10.0.0.1/": "vpn", "http://10.0.0.2/": "wlan"}))
    first, second = (
        page.reply_to({"action": action, "value": "http://10.0.0.2/#key=k"})["html"]["join-code"]
        for action in ("poll", "network")
    )
    assert "<b>http://10.0.0.1/</b>" in first and "<b>http://10.0.0.2/</b>" in second
    assert first.partition("<b>")[0] != second.partition("<b>")[0]
    page.close()
