"""The web server of the `levyviz` command."""

import panel as pn
from panel.io.server import Server, get_server

from .dashboard import health, static_files
from .dashboard.page import Site
from .dashboard.session import open_page
from .explorer.served import requested_explorer

_SESSION_CHECK_MS = 2000
"""How often the server looks for closed pages, whose memory it then frees."""
_WAIT_FOR_WEBSOCKET_MS = 60_000
"""How long a new session waits for its page to connect. On weak Wi-Fi, a phone needs this long for the scripts."""


def create_server(site: Site, *, address: str, port: int, prefix: str, origins: list[str], processes: int) -> Server:
    """Make a server that is not yet started. `origins` are the hosts whose pages may open a websocket.

    Raises OSError if the server cannot listen at this address and port.
    """

    def open_link() -> pn.Template:
        return requested_explorer(site.lessons) or open_page(site)

    return get_server(
        {"/": open_link, "/app": open_link},  # /app is where `panel serve` has the page.
        port=port,
        address=address,
        prefix=prefix,
        websocket_origin=origins,
        title="levyviz",
        location=False,
        num_procs=processes,
        check_unused_sessions_milliseconds=_SESSION_CHECK_MS,
        unused_session_lifetime_milliseconds=_WAIT_FOR_WEBSOCKET_MS,
        # Bokeh would copy all cookies and headers into the session token. Scripts can read that token in the HTML,
        # and a proxy refuses the websocket when the token is long.
        include_cookies=[],
        include_headers=[],
        extra_patterns=[*static_files.ROUTES, *health.ROUTES],
        compress_response=True,  # For the HTML, which differs from visit to visit.
    )
