"""The route that serves BokehJS compressed, on a server of its own."""

import gzip

import pytest
from tornado.httpclient import AsyncHTTPClient
from tornado.httpserver import HTTPServer
from tornado.testing import bind_unused_port
from tornado.web import Application

from levyviz.dashboard.static_files import ROUTES, SCRIPT_URL


@pytest.mark.parametrize("accepted", ["gzip, br", "identity"])
def test_the_script_is_encoded_as_its_header_says(accepted, run_async):
    async def fetch():
        socket, port = bind_unused_port()
        server = HTTPServer(Application(ROUTES))
        server.add_sockets([socket])
        try:
            url = f"http://127.0.0.1:{port}/{SCRIPT_URL}"
            return await AsyncHTTPClient().fetch(url, headers={"Accept-Encoding": accepted}, decompress_response=False)
        finally:
            server.stop()

    answer = run_async(fetch())
    is_compressed = answer.headers.get("Content-Encoding") == "gzip"
    assert is_compressed == ("gzip" in accepted)
    assert b"Bokeh" in (gzip.decompress(answer.body) if is_compressed else answer.body)[:5000]
