"""The Chromium on PATH, for the benchmarks and the browser tests."""

import shutil

from playwright.sync_api import Browser, Playwright

MISSING = "no Chromium on PATH: install one, for example with `apt-get install chromium`"
_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


def executable() -> str | None:
    return next(filter(None, map(shutil.which, _NAMES)), None)


def launch(playwright: Playwright) -> Browser:
    if not executable():
        raise RuntimeError(MISSING)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"]
    return playwright.chromium.launch(executable_path=executable(), args=quiet)
