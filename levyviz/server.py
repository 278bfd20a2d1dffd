"""The web server of the `levyviz` command."""

from panel.io.server import Server, get_server

from .dashboard.page import Site
from .dashboard.session import open_page
from .dashboard.static_files import ROUTES


def create_server(site: Site, *, address: str, port: int, prefix: str, origins: list[str], processes: int) -> Server:
    """Raises OSError if it cannot listen there. `origins` are the hosts whose pages may open a websocket."""
    return get_server(
        {"/": lambda: open_page(site), "/app": lambda: open_page(site)},  # /app is where `panel serve` has the page.
        port=port,
        address=address,
        prefix=prefix,
        websocket_origin=origins,
        title="levyviz",
        location=False,
        num_procs=processes,
        check_unused_sessions_milliseconds=2000,
        unused_session_lifetime_milliseconds=60_000,  # A phone's scripts may take that long to follow its HTML.
        extra_patterns=ROUTES,
        compress_response=True,  # For the HTML, which differs from visit to visit.
    )
