"""The real server and websocket, with simulated users."""

import gzip
import re
import sys
import time
import urllib.request

import pytest

from benchmarks.servers import Server, classroom_command, get
from benchmarks.users import User

LIGHT = "view=bridge&figures=bridge"
WITH_RENAMED_MEMBERS = r"""
import importlib.machinery, pathlib, re, sys

members, loader = re.compile(rf"\b({sys.argv.pop(1)})\b"), importlib.machinery.SourceFileLoader
usual = loader.get_code

def get_code(self, name):
    if name.startswith(("bokeh.", "panel.")):
        source, count = members.subn(r"\1_renamed", pathlib.Path(self.path).read_text(encoding="utf-8"))
        if count:
            print("Renamed in", name, flush=True)
            return compile(source, self.path, "exec", dont_inherit=True)
    return usual(self, name)

loader.get_code = get_code
from levyviz.cli import main
main()
"""
"""The `levyviz` command, on a Bokeh and a Panel in whose source some names are changed."""


def started_without(members, folder):
    command = [sys.executable, "-c", WITH_RENAMED_MEMBERS, members, *classroom_command()[3:]]
    return Server(command, folder, path="/")


async def lecturer_and_follower(server):
    return await User(key=server.key).open(server.url, LIGHT), await User(browser="phone").open(server.url)


def check_a_move_arrives(server, run_async):
    async def run():
        lecturer, follower = await lecturer_and_follower(server)
        await lecturer.move("D", 3)
        await follower.follow(lecturer.reply["state"]["link"], time.perf_counter() + 60)
        return follower.reply["html"]["foot-0"]

    assert "With 3" in run_async(run())
    assert "Renamed in bokeh.server" in server.output and "Traceback" not in server.output


def test_the_page_works_without_bokehs_list_of_connections(tmp_path, run_async):
    with started_without("_subscribed_connections", tmp_path) as server:
        check_a_move_arrives(server, run_async)


@pytest.fixture(scope="module")
def classroom(tmp_path_factory):
    members = "_socket|_send_msg|_server_event|_process_bokeh_event|_process_event"
    with started_without(members, tmp_path_factory.mktemp("renamed")) as server:
        yield server


def test_the_page_works_without_bokehs_socket_and_panels_events(classroom, run_async):
    check_a_move_arrives(classroom, run_async)


def test_a_slow_phone_skips_to_the_latest_picture(classroom, run_async):
    async def run():
        lecturer, slow = await lecturer_and_follower(classroom)
        quick, seen = await User(browser="quick").open(classroom.url), []
        for D in range(10, 20):
            await lecturer.request("play", {"D": str(D)})
            await quick.follow(lecturer.reply["state"]["link"], time.perf_counter() + 60)
        while "19" not in seen:
            await slow.next_reply()
            seen.append(slow.reply["state"]["values"]["D"])
        return seen

    assert len(run_async(run())) <= 2


def test_a_visit_is_small_and_its_files_are_cached(classroom):
    def fetch(url):
        request = urllib.request.Request(url, headers={"Accept-Encoding": "gzip"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
            return answer.read(), answer.headers

    page, _ = fetch(classroom.url)
    font, script = re.findall(r'(?:src="|url\()(static/[^")]+)', gzip.decompress(page).decode())
    files = [fetch(classroom.url + path) for path in (font, script)]
    assert all(int(re.search(r"max-age=(\d+)", headers["Cache-Control"])[1]) > 1e7 for _, headers in files)
    assert len(page) < 70_000 and sum(len(content) for content, _ in files) < 600_000
    assert gzip.decompress(files[1][0]).decode() == get(classroom.url + script)
