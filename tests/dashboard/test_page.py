"""The server's half of the conversation, without a browser."""

import base64
import json
import time
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.users import Screen
from levyviz.dashboard.page import Page
from levyviz.experiments.jobs import Once
from levyviz.inputs import links
from levyviz.lessons.course import Course
from levyviz.settings import Settings
from levyviz.views import VIEWS


class User:
    def __init__(self, query=""):
        self.page, self.html = Page(Course.load(), links.parse(query), None), {}

    def send(self, action, value=None):
        self.reply = self.page.reply_to({"action": action, "value": value})
        self.html |= self.reply["html"]
        return self.reply

    def settle(self):
        for _ in range(3000):
            if not self.send("poll")["wait"]:
                return self
            time.sleep(0.02)
        pytest.fail("the page never settled")

    @property
    def settings(self):
        return self.page.user.settings


def fails(*_):
    raise ArithmeticError("<b>on purpose</b>")


@pytest.mark.parametrize("draw", [fails, lambda s, fetch: fetch(Once(fails, ()))], ids=["drawing", "background"])
def test_a_failure_stays_in_its_figure(monkeypatch, draw):
    view = VIEWS["bridge"]
    monkeypatch.setitem(
        VIEWS, "bridge", replace(view, figures=(replace(view.figures[0], draw=draw), *view.figures[1:]))
    )
    user = User("view=bridge").settle()
    assert "could not be drawn" in user.html["foot-0"] and "&lt;b&gt;on purpose" in user.html["foot-0"]
    assert [card["plot"] for card in user.reply["state"]["cards"]] == [False, True, True, True]
    user.send("view", "areas")
    assert all(card["plot"] for card in user.settle().reply["state"]["cards"])


def test_a_malformed_request_still_gets_a_reply():
    user = User()
    assert "That did not work" in user.send("nonsense")["html"]["notices"]
    assert user.send("set", {"K": "5"})["state"]["values"]["K"] == "5"


@pytest.mark.parametrize("failing_side", ["server", "browser"])
def test_after_a_failure_the_page_gets_the_whole_state(failing_side):
    user = User("view=bridge&figures=bridge").settle()
    screen = Screen()
    screen.read(user.page.encode(user.reply))
    missed = user.send("set", {"D": "3"})
    if failing_side == "server":
        with pytest.raises(ValueError, match="JSON"):
            user.page.encode(missed | {"entry": float("nan")})
    else:
        user.page.encode(missed)  # The screen does not read it.

    reply = screen.read(user.page.encode(user.page.reply_to({"action": "poll", "whole": True})))
    assert reply["whole"] and reply["state"] == json.loads(json.dumps(missed["state"]))
    assert "With 3" in reply["html"]["foot-0"]
    newcomer = User("view=bridge&figures=bridge&D=3").settle()
    expected = Screen()
    expected.read(newcomer.page.encode(newcomer.reply))
    assert [y.tolist() for y in screen.curves] == [y.tolist() for y in expected.curves]
    assert "whole" not in screen.read(user.page.encode(user.send("poll")))


def test_only_what_changed_is_sent():
    user = User("view=bridge").settle()
    before = [picture.parts["tables"]["dots"] for picture in user.page.pictures.values()]
    changed = user.send("set", {"D": "9"})["html"]
    after = [picture.parts["tables"]["dots"] for picture in user.page.pictures.values()]
    assert "foot-0" in changed and not {"foot-2", "foot-3", "intro"} & set(changed)
    assert after[1] != before[1] and after[2] == before[2]


def test_users_share_their_pictures_but_no_state():
    one, two = User().settle(), User().settle()
    assert one.page.pictures[0] is two.page.pictures[0]
    one.send("set", {"K": "3", "dark": "1"})
    assert two.send("poll")["html"] == {} and two.settings == Settings()
    assert one.page.pictures[0] != two.page.pictures[0]


def test_sampling_can_be_stopped_and_resumed():
    user = User("view=solver&seed=77")
    user.send("stop")
    assert "Stopped at" in user.settle().html["progress"]
    assert user.send("dismiss")["wait"]
    user.page.close()


@pytest.mark.parametrize(
    ("upload", "words"),
    [({"size": 6, "data": base64.b64encode(b"1 -2 3")}, "negative"), ({"size": 30_000_000, "data": ""}, "1 MB")],
)
def test_a_bad_spectrum_leaves_the_state_alone(upload, words):
    user = User("eta=3,2,1")
    before = user.settings
    user.send("eigenvalues", upload)
    assert words in user.settle().html["eigenvalue-error"]
    assert user.settings == before


def test_reset_and_presets_keep_the_room_settings():
    user = User("K=3&dark=1&projector=1&pin=D%3D2")
    user.send("go", "")
    assert user.settings == Settings(dark=True, projector=True)
    user.send("preset", "One term: the missing variance")
    assert user.settings == Settings(view="areas", D=1, dark=True, projector=True)


def test_a_new_zoom_is_the_dragged_box_where_zooms_have_their_own_frame():
    user = User("view=infinite&idea=4&figures=work&tied=1&fitted=1").settle()

    def decades_of_error():
        return np.log10(user.settle().reply["state"]["cards"][0]["limits"][1])

    bottom, top = decades_of_error()
    user.send("zoom", {"figure": "work", "box": [0, 1, 0, 0.1]})
    assert user.settings.zoom[0].bottom < 0  # The box lies below the frame that zooms refer to.
    np.testing.assert_allclose(decades_of_error(), [bottom, bottom + 0.1 * (top - bottom)], atol=0.002)
    user.send("zoom", {"figure": "work", "box": [-1, 2, -10, 11]})
    assert user.settings.zoom == ()
