from axe_playwright_python.sync_playwright import Axe


def test_own_eigenvalues_by_paste_upload_and_link(visit):
    dashboard = visit("view=bridge&figures=spectrum")
    page = dashboard.page
    box, use = page.locator("#eigenvalue-text"), page.get_by_role("button", name="Use these")
    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    box.fill("3\n<b>2</b>\n1")
    page.get_by_text("Line 2: “<b>2</b>” is not a number").wait_for()
    assert use.is_disabled() and page.locator("#eigenvalue-preview circle").count() == 2
    assert Axe().run(page, "#eigenvalues-dialog").response["violations"] == []

    for key in ("Tab", "Tab", "Tab", "Space"):
        page.keyboard.press(key)
    page.get_by_text("2 eigenvalues are ready").wait_for()
    assert page.evaluate("document.activeElement.checked") and "eta" not in dashboard.press("Cancel").link
    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    assert box.input_value() == "3\n<b>2</b>\n1" and use.is_enabled()

    def upload(data):
        page.locator("#eigenvalue-file").set_input_files({"name": "q.csv", "mimeType": "text/csv", "buffer": data})

    page.locator("#eigenvalue-file").evaluate("""(input) => {  // More than a websocket's message may hold.
      const files = new DataTransfer()
      files.items.add(new File([new Uint8Array(22e6).fill(49)], "q.csv"))
      input.files = files.files
      input.dispatchEvent(new Event("change", {bubbles: true}))
    }""")
    page.get_by_text("the limit is 1 MB").wait_for()
    assert use.is_disabled()
    upload("η;x\r\n7;4\r\n6;0,5\r\n5;1E-3\r\n".encode("utf-16"))
    page.get_by_label("Column “x”").check()
    assert "Read 3 eigenvalues in column “x”" in dashboard.press("Use these").text("#notices")
    assert dashboard.link["eta"] == "4,0.5,0.001" and not page.locator("#eigenvalues-dialog").is_visible()
    assert "nothing is cut from tr Q = 4.50" in visit(page.url.partition("?")[2]).text("#foot-0")
