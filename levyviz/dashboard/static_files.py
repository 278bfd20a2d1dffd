"""The files that the page loads beside its HTML: BokehJS, the font and, under a strict content policy, its modules.

Each address changes when the file does, so a browser may cache the file for good.
`ROUTES` serves BokehJS compressed. Panel's command takes it as `--plugins levyviz.dashboard.static_files`.
"""

import gzip
import zlib
from functools import cache
from pathlib import Path

import bokeh
from bokeh.embed.bundle import extension_dirs
from bokeh.settings import settings
from tornado.process import task_id
from tornado.web import RequestHandler

from ..markup.templates import PAGE_FOLDER, module_files
from ..resources import ASSETS

_FONT = ASSETS / "fonts" / "stix-two-math-subset.woff2"
extension_dirs["levyviz"] = _FONT.parent
# Modules import each other without a query, so their version is part of the folder's name.
_MODULES = f"levyviz-{zlib.crc32(b''.join(path.read_bytes() for path in module_files()))}"
extension_dirs[_MODULES] = PAGE_FOLDER

SCRIPT_URL = f"static/js/bokeh.min.js?v={bokeh.__version__}"
MODULES_URL = f"static/extensions/{_MODULES}/"
FONT_URL: str | None = f"static/extensions/levyviz/{_FONT.name}?v={zlib.crc32(_FONT.read_bytes())}"
if task_id() is not None:  # Imported after the fork of --num-procs: the other processes may not serve the folder.
    FONT_URL = None


@cache
def _script(*, compress: bool) -> bytes:
    script = (Path(settings.bokehjs_path()) / "js" / "bokeh.min.js").read_bytes()
    return gzip.compress(script, mtime=0) if compress else script


class _ScriptHandler(RequestHandler):
    def get(self) -> None:
        compress = "gzip" in self.request.headers.get("Accept-Encoding", "")
        if compress:
            self.set_header("Content-Encoding", "gzip")
        if self.get_argument("v", None):
            self.set_header("Cache-Control", "max-age=31536000, immutable")
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Vary", "Accept-Encoding")
        self.write(_script(compress=compress))

    head = get


ROUTES = [(r"/static/js/bokeh\.min\.js", _ScriptHandler)]
