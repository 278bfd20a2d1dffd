"""What keeps a busy server fair: the lecturer goes first, followers take turns, and shown results stay in memory."""

import asyncio

import numpy as np

from benchmarks.users import Screen
from levyviz.classroom.room import Room
from levyviz.dashboard.page import Page, Site
from levyviz.dashboard.relay import Relay, Subscriber
from levyviz.dashboard.workers import Workers
from levyviz.experiments.jobs import Once
from levyviz.lessons.course import Course


def test_a_held_relay_serves_nobody_until_it_is_let_go(run_async):
    async def run():
        relay = Relay()
        served = asyncio.Event()

        async def push():
            served.set()

        subscriber = Subscriber(relay, push)
        subscriber.outdated = lambda: True
        running = asyncio.create_task(relay.run())
        await asyncio.sleep(0)
        relay.hold(60)
        subscriber.wake()
        await asyncio.sleep(0.05)
        served_while_held = served.is_set()
        relay.hold(0)
        await served.wait()
        running.cancel()
        return served_while_held

    assert not run_async(asyncio.wait_for(run(), 20))


def test_after_a_move_a_follower_waits_for_the_rest_of_the_class():
    room = Room()
    site = Site(join={}, room=room)
    course = Course.load(None)
    lecturer = Page(course, {"view": "bridge", "figures": "spectrum"}, site)
    followers = [Page(course, {"view": "bridge", "figures": "spectrum", "follow": "1"}, site) for _ in range(3)]
    try:
        lecturer.reply_to({"action": "poll", "browser": "desk", "key": room.key})
        for number, follower in enumerate(followers):
            follower.reply_to({"action": "poll", "browser": f"phone {number}"})
        lecturer.reply_to({"action": "set", "value": {"K": 3}, "browser": "desk", "key": room.key})
        screen = Screen()
        after_the_move = screen.read(followers[0]._update())
        with_nothing_new = screen.read(followers[0]._update())
    finally:
        for page in (lecturer, *followers):
            page.close()
    assert after_the_move["listenAfter"] >= len(followers)
    assert "listenAfter" not in with_nothing_new


def test_a_full_cache_keeps_what_a_page_shows():
    workers = Workers(cache_bytes=100_000)
    on_show = Once(np.zeros, (5000,))
    workers.want("a page", [on_show])
    result = workers.finish(on_show)
    for size in range(5001, 5010):
        workers.finish(Once(np.zeros, (size,)))
    assert workers.finish(on_show) is result  # It was not dropped and computed again.
    workers.want("a page", [])
