def test_exports_download_and_the_handout_opens_offline(visit, tmp_path):
    dashboard = visit("view=areas").press("Export")
    page = dashboard.page
    for name, start in (
        ("Data (CSV)", b"\xef\xbb\xbffigure,series"),
        ("Snippet (Python)", b"import levyviz"),
        ("PNG: One path and its area", b"\x89PNG"),
        ("SVG: All pairs of modes", b"<?xml"),
        ("Handout (HTML)", b"<!DOCTYPE html>"),
    ):
        with page.expect_download() as download:
            page.get_by_role("button", name=name).click()
        download.value.save_as(file := tmp_path / download.value.suggested_filename)
        assert file.read_bytes().startswith(start)
    page.context.set_offline(True)
    page.goto(file.as_uri())
    assert page.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 3
