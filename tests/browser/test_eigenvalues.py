import io

import numpy as np
from axe_playwright_python.sync_playwright import Axe

TABLE = "<b>run</b>,j,sd,n\nbm,1,0.5,1\nbm,2,0.1,2\nou,1,3,1\nou,2,2,2"


def test_own_eigenvalues_by_picks_upload_and_link(visit):
    dashboard = visit("view=bridge&figures=spectrum")
    page = dashboard.page
    box, use = page.locator("#eigenvalue-text"), page.get_by_role("button", name="Use these")
    numbers = page.locator("#eigenvalue-numbers button")

    def values():
        page.wait_for_selector("#eigenvalues-dialog:not(.behind)")
        return "".join(page.locator("#eigenvalue-preview .values").all_inner_texts())

    def upload(data):
        page.locator("#eigenvalue-file").set_input_files({"name": "q.csv", "mimeType": "text/csv", "buffer": data})

    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    box.fill(TABLE)
    assert values() == "" and use.is_disabled() and "<b>run</b>" in dashboard.text("#eigenvalue-numbers")

    page.locator("#eigenvalue-numbers").focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert values() == "0.5, 0.1" and page.evaluate("document.activeElement.textContent") == "0.1"
    assert Axe().run(page, "#eigenvalues-dialog").response["violations"] == []

    numbers.nth(7).click(modifiers=["Shift"])
    assert values() == "3, 0.1"
    page.get_by_role("button", name="Undo").click()
    assert values() == ""
    numbers.nth(7).drag_to(numbers.nth(10))
    page.get_by_label("Square them").check()
    page.get_by_label("Multiply by").fill("1/10")
    page.get_by_label("Now pick their multiplicities").check()
    page.get_by_label("block", exact=True).check()
    assert values() == "0.9, 0.4"
    numbers.nth(8).click()
    numbers.nth(11).click()
    assert values() == "0.9, 0.4, 0.4" and "eta" not in dashboard.press("Cancel").link
    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    assert box.input_value() == TABLE and use.is_enabled()
    box.fill("3 2")
    assert values() == "3, 2", "another text starts without options"
    page.get_by_label("Square them").check()
    box.press("1")
    assert values() == "441, 9", "a correction keeps them"

    page.locator("#eigenvalue-file").evaluate("""(input) => {  // More than a websocket's message may hold.
      const files = new DataTransfer()
      files.items.add(new File([new Uint8Array(22e6).fill(49)], "q.csv"))
      input.files = files.files
      input.dispatchEvent(new Event("change", {bubbles: true}))
    }""")
    page.get_by_text("the limit is 1 MB").wait_for()
    assert use.is_disabled()
    np.save(matrix := io.BytesIO(), [[2, 1], [1, 2]])
    upload(matrix.getvalue())
    assert values() == "3, 1" and page.get_by_label("They are a covariance matrix").is_checked()
    upload("η\r\n4,000\r\n500\r\n".encode("utf-16"))
    assert values() == ""
    page.get_by_label("Number format").select_option("comma")
    assert "Read 2 eigenvalues" in dashboard.press("Use these").text("#notices")
    assert dashboard.link["eta"] == "500,4" and not page.locator("#eigenvalues-dialog").is_visible()
    assert "nothing is cut from tr Q = 504" in visit(page.url.partition("?")[2]).text("#foot-0")


def test_the_focus_a_second_text_the_number_format_and_a_name(visit):
    dashboard = visit("view=bridge&figures=spectrum")
    page = dashboard.page

    def enter(text):
        page.locator("#eigenvalue-text").fill(text)
        page.wait_for_selector("#eigenvalues-dialog:not(.behind)")
        page.locator("#eigenvalue-numbers").focus()
        page.keyboard.press("ArrowDown")

    page.get_by_label("Eigenvalues", exact=True).select_option("custom")
    enter("\n".join(f"{1 / j:.4f}" for j in range(1, 60)))
    page.keyboard.press("End")
    assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
    assert page.locator("#eigenvalue-numbers").evaluate("(text) => text.scrollTop") > 0
    enter("Standardabweichung\n" + "\n".join(f"{j}.000" for j in range(99, 1, -1)) + "\n830")
    assert page.evaluate("document.activeElement.textContent") == "99.000"
    assert page.locator("#eigenvalue-numbers").evaluate("(text) => text.scrollTop") == 0

    assert page.get_by_role("button", name="Use these").is_disabled()
    page.get_by_role("button", name="It means 99000").click()
    page.get_by_text("calls these numbers “Standardabweichung”").wait_for()
    page.get_by_role("button", name="Square", exact=True).click()
    page.get_by_role("button", name="Do not square").wait_for()
    assert page.get_by_label("Square them").is_checked()
    assert float(dashboard.press("Use these").link["eta"].split(",")[0]) == 99_000**2
