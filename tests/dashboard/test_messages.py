"""What goes over the wire. tests/browser/test_transport.py has the browser's half."""

import json

import numpy as np
import pytest

from benchmarks.users import Screen, read_array
from levyviz.dashboard.messages import Encoder
from levyviz.dashboard.packing import CURVE_LEVELS, Pieces
from levyviz.plots.chart import Axis, Chart
from tests.dashboard.test_page import User

WALK = np.random.default_rng(0).standard_normal(2000).cumsum()
WHOLE = (WALK.min(), WALK.max())


def sent(y, limits=WHOLE, *, log=False):
    """The name of the piece that holds a curve's y values, and the values that arrive."""
    pieces, chart = Pieces(), Chart(Axis("x", limits=(0, 1)), Axis("y", log, limits), ())
    (array,) = json.loads(pieces[pieces.add_table({"ys": [y]}, chart)])["ys"]
    return array["piece"], read_array(array, pieces)


@pytest.mark.parametrize("shown", [3, 1, 0.7, 0.1, 1e-4, 1e-9])
def test_a_curve_is_right_to_a_fraction_of_a_pixel_at_any_zoom(shown):
    window = shown * np.ptp(WALK)
    assert np.abs(sent(WALK, (0, window))[1] - WALK).max() <= window / CURVE_LEVELS


@pytest.mark.parametrize("scale", [1e-150, 0.3, 7e9])
def test_a_rescaled_curve_is_the_same_piece(scale):
    name, arrived = sent(scale * WALK, (scale * WHOLE[0], scale * WHOLE[1]))
    assert name == sent(WALK)[0] != sent(WALK[::-1])[0]
    assert arrived / scale == pytest.approx(WALK, abs=np.ptp(WALK) / CURVE_LEVELS)


@pytest.mark.parametrize(
    ("y", "log"),
    [
        (WALK[:256], False),
        (np.exp(WALK), True),
        (np.append(WALK, np.nan), False),
        (np.ones(999), False),
        (WALK[:0], False),
    ],
    ids=["short", "logarithmic", "with a gap", "constant", "empty"],
)
def test_other_curves_arrive_exactly(y, log):
    assert np.array_equal(sent(y, (1, 2), log=log)[1], y, equal_nan=True)


def test_the_state_arrives_whole_though_only_its_changes_are_sent():
    encoder, screen, large = Encoder(), Screen(), WALK.tolist()
    states = [{"a": large, "b": 1}, {"a": large, "b": None, "c": 2}, {"a": large}]
    messages = [encoder.encode({"state": state}, {}) for state in states]
    assert [screen.read(message)["state"] for message in messages] == states
    assert len(messages[1]) < 200 < len(messages[0])


def test_a_move_costs_few_bytes_and_leaves_the_same_screen_as_a_new_visit():
    user, screen = User(), Screen()

    def finished_move(changes):
        """The size of one message with the move's finished picture."""
        user.send("set", changes)
        message = user.settle().page.encode(user.reply | {"html": {}})
        screen.read(message)
        return len(message)

    finished_move({})
    assert finished_move({"D": "1024"}) < 18_000
    assert max(finished_move({key: value}) for key, value in (("h", "0.01"), ("rho", "3"), ("K", "3"))) < 9000
    newcomer = Screen()
    newcomer.read(Encoder().encode(user.reply, user.page.pictures))
    assert [y.tolist() for y in screen.curves] == [y.tolist() for y in newcomer.curves]


def test_pages_with_the_same_history_share_one_compressed_message():
    one, two = (User("view=bridge&figures=bridge").settle() for _ in range(2))
    assert one.page.encode(one.reply) is two.page.encode(two.reply)
