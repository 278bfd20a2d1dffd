import re

from levyviz.export.files import export
from levyviz.inputs import links


def test_exports_download_and_the_handout_opens_offline(visit, tmp_path):
    dashboard = visit("view=areas").press("Export")
    page = dashboard.page
    for name, start in (
        ("Data (CSV)", b"\xef\xbb\xbffigure,series"),
        ("Snippet (Python)", b"import levyviz"),
        ("PNG: One path and its area", b"\x89PNG"),
        ("SVG: All pairs of modes", b"<?xml"),
        ("PDF: Many sampled areas", b"%PDF"),
        ("Handout (HTML)", b"<!DOCTYPE html>"),
    ):
        with page.expect_download() as download:
            page.get_by_role("button", name=name).click()
        download.value.save_as(file := tmp_path / download.value.suggested_filename)
        assert file.read_bytes().startswith(start)
    page.get_by_label("Plain pictures, for a paper").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="SVG: All pairs of modes").click()
    assert download.value.suggested_filename == "levyviz-areas-matrix-plain.svg"
    page.context.set_offline(True)
    page.goto(file.as_uri())
    assert page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 3


def test_a_handout_fills_its_sheets_even_with_a_long_spectrum(browser):
    keys = {"view": "areas", "eta": [1 / j**2.1 for j in range(1, 101)], "methods": "all", "pin": "D=2"}
    handout = export(links.apply(links.DEFAULTS, keys)[0], "html", "", lambda job: job.run(0)).content.decode()
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(handout)
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2
        page.locator("summary").click()
        digits = str(keys["eta"][50])
        assert digits in page.inner_text("body")
        page.emulate_media(media="print")
        assert digits not in page.inner_text("body")
