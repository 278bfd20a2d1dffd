"""Answers for monitors and load balancers. They make no session, so a frequent check costs almost nothing.

Panel's command takes this module as `--plugins levyviz.dashboard.health`.
"""

from panel.io.server import DocHandler, RootHandler
from tornado.web import RequestHandler


class _HealthHandler(RequestHandler):
    def get(self) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("Cache-Control", "no-store")
        self.write("ok\n")

    head = get


def _answer_head(handler: RequestHandler, *_: str, **__: str) -> None:
    handler.set_header("Cache-Control", "no-store")


# Panel answers HEAD at a page's address with 405. A route cannot mend that, since it would take GET away from Panel.
for _page_handler in (DocHandler, RootHandler):
    _page_handler.head = _answer_head  # type: ignore

ROUTES = [(r"/health/?", _HealthHandler)]
