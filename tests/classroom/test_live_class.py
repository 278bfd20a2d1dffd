"""The live class through its pages' requests, without a browser."""

import base64
import csv
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import pytest

from levyviz.classroom.rescue import save_class, save_votes, take_place
from levyviz.classroom.room import Position, Refusal, Room, Seat
from levyviz.dashboard.page import Page, Site
from levyviz.dashboard.workers import WORKERS, Progress
from levyviz.experiments.jobs import add
from levyviz.figures.histogram import experiment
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
    def refusal(self):
        return self.reply.get("voteRefused", "")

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


def test_students_follow_explore_and_come_back(join, lecturer):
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
    assert [page.user.settings.dark for page in pages] == [False, False, True]


def test_a_second_page_with_the_key_leads_too(join, lecturer, room):
    remote = join("phone", key=room.key)
    assert remote.settings.lesson == "quiz"
    remote.send("go", "lesson=quiz&step=2")
    assert (lecturer.settings.step, lecturer.settings.projector) == (2, True)


def test_a_new_link_takes_the_class_along_and_a_returning_page_does_not(join, lecturer, room):
    student = join("a")
    join("desk", f"{LIGHT}&K=5", key=room.key)
    assert student.settings.K == lecturer.settings.K == 5
    lecturer.send("go", "lesson=quiz&step=2")
    woken = join("phone", f"{QUESTION}&reveal=1", key=room.key, returning=True, lastPlace=LIGHT)
    assert (woken.settings.step, student.settings.step, room.poll.open) == (2, 2, True)

    lecturer.send("go", QUESTION)
    woken.send("set", {"D": "3"})  # It has not heard of the last step yet.
    assert (student.settings.step, student.settings.D) == (1, 3)


def test_a_slides_link_to_the_answer_reveals_the_open_question(join, lecturer, room):
    woken = join("phone", f"{QUESTION}&reveal=1", key=room.key, returning=True)
    assert room.asking and woken.sees("notices") == ""
    slide = join("desk", f"{QUESTION}&reveal=1&K=5", key=room.key)
    assert slide.sees("notices") == "" and "Because" in join("a").sees("lesson") and lecturer.settings.K == 5


@pytest.mark.parametrize("query", ["", f"{LIGHT}&follow=1"])
def test_after_a_restart_the_class_goes_back_to_the_lecturers_last_place(join, room, query):
    student, old_tab = join("a", f"{QUESTION}&follow=1"), join("desk", LIGHT, key="old", returning=True)
    assert "earlier start" in old_tab.sees("class-status") and room.students == {"a"}
    assert "restarted" in student.vote(1, f"{QUESTION}&round=1").refusal
    new_tab = join("desk", query, key="old", secret=room.new_ticket(), lastPlace="lesson=quiz&step=2&projector=1")
    old_tab.credentials["key"] = new_tab.reply["key"]
    assert new_tab.page.user.settings.projector and old_tab.settings.step == student.settings.step == 2
    assert old_tab.sees("class-status") == "0 of 1 have answered"


@pytest.mark.parametrize("in_browser", ["", f"{LIGHT}&projector=1"], ids=["another host name", "an older place"])
def test_a_stopped_server_keeps_the_place_for_any_browser(join, room, course, tmp_path, monkeypatch, in_browser):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    stopped = Room()
    stopped.lead(stopped.key, Position(course, course.read_link(links.parse("lesson=quiz&step=2&D=5"))[0]))
    save_class(stopped, 5006)
    save_class(Room(earlier_place=take_place(5006)), 5006)  # A start at which nobody has led.
    assert take_place(5007) == ""
    room.earlier_place = take_place(5006)
    assert take_place(5006) == "", "it is used once"
    lecturer = join("desk", secret=room.new_ticket(), lastPlace=in_browser)
    assert (join("a").settings.step, lecturer.settings.D, lecturer.settings.projector) == (2, 5, bool(in_browser))

    save_class(room, 5006)
    (file,) = tmp_path.rglob("*.txt")
    os.utime(file, (0, time.time() - 3.1 * 3600))
    assert take_place(5006) == "", "that was another lecture"


def test_a_ticket_buys_the_key_once(join, room):
    ticket = room.new_ticket()
    assert not join("early", key=ticket).reply["state"]["classes"]["leading"], "a ticket is no key"
    first, second = (join(browser, secret=ticket) for browser in ("desk", "history"))
    assert first.reply["key"] == room.key and first.reply["state"]["classes"]["leading"]
    assert room.key not in str(second.reply) and "used up" in second.sees("class-status")
    assert all(join(browser, secret=room.key).reply["key"] == room.key for browser in "ab"), "the key's link lasts"
    del second.credentials["secret"]
    assert second.send("class", "follow").reply["state"]["following"] and room.students == {"history"}


def test_the_lecturers_other_pages_are_no_students(join, lecturer):
    join("desk"), join("phone", key="old"), join("a")
    assert lecturer.sees("class-status") == "0 of 1 have answered"


@pytest.mark.parametrize("key", [None, "", "guess", "é" * 22, ["a"], True])
def test_every_leading_call_checks_the_key(room, course, key):
    room.lead(room.key, Position(course, course.read_link(links.parse(QUESTION))[0]))
    before = room.position
    calls = [room.show_tally, room.ask_again, room.download_votes, room.start_run, room.end_run]
    for call in [*calls, lambda key: room.lead(key, Position(course, Settings()))]:
        with pytest.raises(Refusal, match="Only the lecturer"):
            call(key)
    assert room.position == before and room.poll.open


def test_a_student_can_neither_lead_nor_read_the_tally_early(join, lecturer, room):
    student, other = join("a", localOrigin="http://localhost:5006", returning=True, lastPlace=LIGHT), join("b")
    assert room.lecturer_origin == "" and not student.reply["state"]["classes"]["leading"]
    student.vote(1).send("poll")
    before = dict(student.html), student.reply["state"]
    other.vote(2)
    assert (student.send("poll").html, student.reply["state"]) == before, "a page learns nothing of others' votes"
    for command in ("tally", "again", "votes", "start", "end"):
        assert "votesFile" not in student.send("class", command).reply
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
    assert "Reveal" in lecturer.vote(3).reply["toast"] and not lecturer.settings.reveal and not student.settings.reveal
    lecturer.send("open", f"{revealed}&guess=3")  # A link that was copied at home, after a wrong guess.
    assert "Not quite" in student.sees("lesson") and "What happens" in lecturer.sees("lesson")
    lecturer.send("go", QUESTION)
    assert "Because" not in student.sees("lesson") and student.reply["state"]["following"]
    lecturer.page.close()
    assert student.send("class", "explore").send("go", revealed).settings.reveal, "nobody waits for one who has gone"


def test_an_explorer_gets_no_open_answer_by_another_way(join, lecturer):
    def refused(action, value=None):
        return "lecturer" in student.send(action, value).sees("notices")

    student = join("a").send("class", "explore")
    assert refused("leave") and student.settings.lesson == "quiz"
    student.send("view", "bridge")
    assert student.sees("foot-0") == "" and "Captions return" in student.sees("class-status")
    assert refused("export", {"kind": "csv"}) and refused("go", f"{QUESTION}&reveal=1")
    student.send("go", "view=areas&figures=path")
    assert refused("worksheet", {"lesson": "quiz", "answers": True}) and not student.page.user.answer_withheld
    student.send("go", "lesson=quiz&step=2&reveal=1")
    lecturer.send("go", f"{QUESTION}&reveal=1")
    assert not refused("leave") and "With 8 terms" in student.sees("foot-0")


def test_later_steps_wait_for_the_reveal_and_earlier_ones_do_not(join, lecturer, course):
    lecturer.send("go", LIGHT)
    reader = join("a", "lesson=quiz&step=2&reveal=1")
    assert "Therefore" in reader.sees("lesson")
    lecturer.send("go", QUESTION)
    latecomer = join("b", "lesson=quiz&step=2&reveal=1")
    for student in (reader, latecomer):
        assert "waits for the class" in student.sees("lesson") and student.sees("foot-0") == ""
    assert "Therefore" not in str([latecomer.html, latecomer.page.template._render_variables])
    lecturer.send("go", f"{QUESTION}&reveal=1")
    assert "Therefore" in reader.sees("lesson") and "Therefore" in latecomer.sees("lesson")

    lecturer.send("go", "lesson=quiz&step=2")
    assert "Because" in reader.send("go", f"{QUESTION}&reveal=1").sees("lesson")

    first_question = next(number for number, step in enumerate(course.lessons["bridge"].steps, 1) if step.options)
    lecturer.send("go", f"lesson=bridge&step={first_question}")
    summary = f"lesson=bridge&step={len(course.lessons['bridge'].steps)}"
    for later in (summary, QUESTION):
        assert "waits for the class" in reader.send("go", later).sees("lesson")
    for lesson in ("bridge", "quiz"):
        assert "waits" in reader.send("worksheet", {"lesson": lesson, "answers": False}).reply["worksheetRefused"]


def test_the_reveal_marks_a_students_last_vote(join, lecturer):
    changes_mind = join("a").vote(1)
    votes_once = join("b").vote(3)
    lecturer.send("class", "again")
    changes_mind.vote(2)
    lecturer.send("go", f"{QUESTION}&reveal=1")
    assert [student.settings.guess for student in (changes_mind, votes_once, join("c"))] == [2, 3, 0]


def test_all_pages_stop_at_the_lecturers_estimate(join, lecturer, room, monkeypatch):
    done = 4  # Of the chunks of the histogram's job. The test sets the pace, in place of the workers' threads.
    histogram = "view=areas&figures=histogram&D=2&seed=4242"
    job = experiment(links.apply(links.DEFAULTS, links.parse(histogram))[0])
    sums = list(accumulate(map(job.run, range(job.chunks)), add))
    monkeypatch.setattr(WORKERS, "want", lambda owner, jobs: None)
    monkeypatch.setattr(WORKERS, "progress", lambda job: Progress(sums[done - 1], done))

    def samples(*visitors):
        return [visitor.send("poll").page.drawings.shown[0].drawing.samples for visitor in visitors]

    lecturer.send("go", histogram)
    follower = join("a")
    done = 5
    lecturer.send("stop")
    assert follower.page._subscriber.outdated()
    done = job.chunks  # Someone who explores has the same job finished.
    (stopped,) = samples(lecturer)
    (finished,) = samples(join("b", histogram))
    assert stopped == finished * 5 // job.chunks < finished
    assert samples(follower, join("late"), join("phone", key=room.key)) == [stopped] * 3
    assert follower.sees("progress") == lecturer.sees("progress") and follower.reply["wait"] is None
    assert samples(follower.send("set", {"dark": "1"})) == [stopped]

    lecturer.send("dismiss")
    assert follower.page._subscriber.outdated() and samples(lecturer, follower) == [finished] * 2


def test_a_vote_that_is_sent_again_counts_once_and_in_its_own_round(join, lecturer, room):
    first_round = f"{QUESTION}&round=1"
    one, two = join("a").vote(2, first_round), join("b")
    assert not join("a").vote(2, first_round).refusal and room.poll.counts == [[0, 1, 0]]
    lecturer.send("class", "again")
    assert "closed" in two.vote(1, first_round).refusal and room.poll.counts == [[0, 1, 0], [0, 0, 0]]
    lecturer.send("go", LIGHT)
    assert not one.vote(2, first_round).refusal, "it was counted, and only the reply was lost"
    assert "closed" in one.vote(3, first_round).refusal and one.reply["state"]["following"]


def test_changes_wait_for_the_rooms_lock(join, lecturer, room):
    room.enter(seat := Seat("a", lambda: None))
    choice, started = replace(room.position.settings, guess=1), threading.Barrier(5)
    changes = [
        lambda: room.vote(seat, choice),
        lambda: room.enter(Seat("b", lambda: None)),
        lambda: room.leave(Seat("c", lambda: None)),
        lambda: room.ask_again(room.key),
    ]
    with ThreadPoolExecutor(4) as threads, room.lock:
        futures = [threads.submit(lambda change: (started.wait(), change()), change) for change in changes]
        started.wait()
        assert not wait(futures, timeout=0.05).done
    assert [future.exception() for future in futures] == [None] * 4
    assert room.students == {"a", "b"} and room.poll.counts[0] == [1, 0, 0]


def test_unsaved_votes_go_to_a_new_file_or_to_the_terminal(join, lecturer, room, tmp_path, monkeypatch, capsys):
    def output():
        save_votes(room)
        return capsys.readouterr().out

    monkeypatch.chdir(tmp_path)
    assert output() == "" and not list(tmp_path.iterdir())
    student = join("a").vote(2)
    paths = {Path(output().partition("saved in ")[2].strip()) for _ in range(2)}
    download = base64.b64decode(lecturer.send("class", "votes").reply["votesFile"]["data"])
    assert paths == set(tmp_path.iterdir()) and [path.read_bytes() for path in paths] == [download] * 2
    assert output() == "", "the lecturer has saved these"
    student.vote(3)
    monkeypatch.setattr(Path, "cwd", lambda: tmp_path / "gone")
    assert "quiz,1,Guess,1,C,Neither,0,1" in output()


def test_one_browser_has_one_vote_in_each_round(join, lecturer):
    one, two = join("a").vote(1), join("b").vote(3)
    reloaded = join("a")
    assert reloaded.reply["state"]["vote"] == 1
    reloaded.vote(2)
    assert "no such option" in two.vote(4).refusal
    assert lecturer.sees("class-status") == "2 of 2 have answered" and one.send("poll").reply["state"]["vote"] == 2
    lecturer.send("class", "tally")
    assert "closed" in one.vote(1).refusal
    lecturer.send("class", "again").send("class", "again")
    assert lecturer.sees("class-status") == "Round 2: 0 of 2 have answered" and two.sees("class-tally") == "A B C"
    two.vote(2)
    lecturer.send("go", f"{QUESTION}&reveal=1")  # The reveal shows the tally, with the options' text.
    assert lecturer.sees("class-tally") == '=1+1 Less, "much" Neither Round 1 A 0 B ✓ 1 C 1 Round 2 A 0 B ✓ 1 C 0'

    lecturer.send("go", "lesson=quiz&step=2")
    assert "closed" in one.vote(1).refusal, "a late vote does not count for the next question"
    data = base64.b64decode(lecturer.send("class", "votes").reply["votesFile"]["data"]).decode("utf-8-sig")
    header, *rows = csv.reader(data.splitlines())
    assert header == ["lesson", "step", "title", "round", "option", "text", "right", "votes"]
    assert [row[-1] for row in rows] == list("011010")
    assert rows[0][5] == "'=1+1" and rows[4] == ["quiz", "1", "Guess", "2", "B", 'Less, "much"', "1", "1"]


@pytest.mark.parametrize("given", ["0", "1"])
def test_the_histogram_holds_the_areas_on_the_students_phones(join, lecturer, given):
    def drawing(visitor):
        deadline = time.monotonic() + 60
        while visitor.send("poll").page.drawings.waiting and time.monotonic() < deadline:
            time.sleep(0.02)
        return visitor.page.drawings.shown[0].drawing

    def dots():
        return [x for layer in drawing(lecturer).chart.layers if "path" in layer.name for x in layer.x]

    students = [join("a"), join("b")]
    lecturer.send("class", "start").send("set", {"given": given})
    assert dots() == []
    for student in [*students, join("a")]:
        student.send("class", "draw")
    areas = [drawing(student).table.rows[0][1] for student in students]
    assert areas[0] != areas[1] and dots() == pytest.approx(areas, abs=0.1 * 0.1 * 0.5)  # Half a column.
    assert number(areas[1]) in drawing(lecturer).caption and number(areas[0]) in students[0].sees("class-status")
    assert lecturer.sees("class-status") == "2 of 2 have drawn a path"
    assert lecturer.send("class", "end").settings.lesson == students[0].settings.lesson == "quiz"


@pytest.mark.parametrize(("rho", "kept"), [(0, 2), (1, 2), (3, 3)])
def test_a_run_keeps_the_lecturers_spectrum_only_if_it_is_trace_class(join, lecturer, rho, kept):
    lecturer.send("set", {"rho": rho, "K": 4, "h": 0.001, "j": 4}).send("class", "start")
    student = join("a")
    assert (student.settings.rho, student.settings.K, student.sees("trace-note")) == (kept, 4, "")
    assert (student.settings.h, student.settings.j) == (Settings().h, Settings().j), "the dots fill the axes"
    assert lecturer.send("class", "end").settings.rho == rho


def test_a_run_has_a_limit(room, course):
    room.lead(room.key, Position(course, Settings()))
    room.start_run(room.key)
    with pytest.raises(Refusal, match="full"):
        for browser in range(MAX_DRAWN + 1):
            room.enter(seat := Seat(str(browser), lambda: None))
            room.draw(seat)
            room.leave(seat)
    assert len(room.run.numbers) == MAX_DRAWN


def test_a_full_room_says_so_until_a_seat_is_free(join, lecturer):
    first, *_, extra = [join(browser) for browser in "abcd"]
    assert "full: it has 3 seats" in extra.sees("class-status") and "no student's seat" in extra.vote(1).refusal
    assert join("b").reply["state"]["following"], "a browser's second page needs no second seat"
    first.page.close()
    assert extra.send("class", "follow").vote(1).reply["state"]["vote"] == 1


def test_the_join_dialog_shows_the_chosen_network(course):
    page = Page(course, links.parse(LIGHT), Site(join={"http://10.0.0.1/": "vpn", "http://10.0.0.2/": "wlan"}))
    first, second = (
        page.reply_to({"action": action, "value": "http://10.0.0.2/#key=k"})["html"]["join-code"]
        for action in ("poll", "network")
    )
    assert ">http://10.0.0.1/</b>" in first and ">http://10.0.0.2/</b>" in second
    assert first.partition("<b ")[0] != second.partition("<b ")[0]
    page.close()
