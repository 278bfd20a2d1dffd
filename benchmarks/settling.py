"""How long each view takes to finish its numbers, beside one thread of numpy drawing 10⁸ normals."""

import itertools
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np
from playwright.sync_api import Page, sync_playwright

from levyviz import compute_view
from levyviz.experiments.equations import EQUATIONS
from levyviz.settings import Settings
from levyviz.views import VIEWS

from . import chromium
from .report import Row
from .servers import Server, panel_command

KS = (Settings().K, 2, 100)
Keys = dict[str, Any]


class Group(NamedTuple):
    """The pages of one row: a view's parts, each given by the keys that pick it."""

    title: str
    view: str
    parts: list[Keys]
    limit: float = 2
    Ks: tuple[int, ...] = KS


_PARTS: dict[str, list[Keys]] = {
    "solver": [{"growing": 0}, {"growing": 1}],
    "algorithms": [{"stage": stage} for stage in range(1, 9)],
    "infinite": [{"idea": idea} for idea in (1, 2, 3)],
}
_GROUPS = [
    *(Group(view.title, name, _PARTS.get(name, [{}])) for name, view in VIEWS.items() if name != "plan"),
    Group("A real SPDE", "infinite", [{"idea": 4, "tied": 0}, {"idea": 4, "tied": 1}], limit=4),
    Group(VIEWS["plan"].title, "plan", [{"problem": name} for name in EQUATIONS], limit=4, Ks=KS[:1]),
]

_DONE = "document.documentElement.dataset.status == 'done'"
_TIME_NEW_SEED = f"""async (seed) => {{
  const box = document.getElementById("seed"), start = performance.now()
  box.value = seed
  box.dispatchEvent(new Event("change", {{bubbles: true}}))
  while (!({_DONE})) {{
    if (performance.now() - start > 60000) throw new Error("the page did not settle within a minute")
    await new Promise((done) => setTimeout(done, 5))
  }}
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))
  return performance.now() - start
}}"""
_seeds = itertools.count(1000)
"""Each timing takes a new seed, so that it finds nothing computed."""


def _milliseconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - start)


def _draw_normals() -> None:
    """Into a small buffer, which is numpy's quickest way."""
    rng = np.random.default_rng(0)
    buffer = np.empty(10**5)
    for _ in range(1000):
        rng.standard_normal(out=buffer)


def _in_a_script(keys: Keys) -> float:
    return _milliseconds(partial(compute_view, **keys, seed=next(_seeds)))


def _on_the_page(page: Page, url: str, keys: Keys) -> float:
    """From a new seed until the finished numbers are painted."""
    page.goto(f"{url}?{urlencode(keys)}")
    page.wait_for_function(_DONE)
    return float(page.evaluate(_TIME_NEW_SEED, str(next(_seeds))))


def _row(group: Group, where: str, settle: Callable[[Keys], float]) -> Row:
    """The slowest of the group's parts and of the Ks, timed three more times in turn with numpy."""
    cases = [{"view": group.view, "K": K, **part} for K in group.Ks for part in group.parts]
    slowest = max(cases, key=settle)
    ours, numpy = zip(*[(settle(slowest), _milliseconds(_draw_normals)) for _ in range(3)], strict=True)
    case = ", ".join(f"{key} = {value}" for key, value in slowest.items() if key != "view")
    what = f"{group.title}: finished {where}, slowest case ({case})"
    return Row(what, statistics.median(ours), "numpy drawing 10⁸ normals", statistics.median(numpy), group.limit)


def rows(folder: Path) -> Iterator[Row]:
    compute_view("bridge")  # The first call imports the figures.
    for group in _GROUPS:
        yield _row(group, "by `compute_view`", _in_a_script)
    with Server(panel_command(), folder) as server, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for group in _GROUPS:
            yield _row(group, "on the page", partial(_on_the_page, page, server.url))
