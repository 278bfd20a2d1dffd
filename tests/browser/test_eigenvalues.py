def test_own_eigenvalues_by_paste_upload_and_link(visit):
    dashboard = visit("view=bridge&figures=spectrum")
    page = dashboard.page
    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    page.locator("#eigenvalue-text").fill("1\n<b>2</b>")
    assert "Line 2: “<b>2</b>” is not a number" in dashboard.press("Use these").text("#eigenvalue-error")
    assert page.locator("#eigenvalue-text").input_value() == "1\n<b>2</b>" and "eta" not in dashboard.link

    def upload(data):
        page.locator("#eigenvalue-file").set_input_files({"name": "q.csv", "mimeType": "text/csv", "buffer": data})

    upload(b"1\n" * 11_000_000)
    page.get_by_text("the limit is 1 MB").wait_for()
    upload("j;η\r\n1;4\r\n2;0,5\r\n3;1E-3\r\n".encode("utf-16"))
    page.get_by_text("Read 3 eigenvalues").wait_for()
    assert dashboard.link["eta"] == "4,0.5,0.001" and not page.locator("#eigenvalues-dialog").is_visible()
    assert visit(page.url.partition("?")[2]).plotted(0)["dots"]["y"] == [4, 0.5, 0.001]
