def test_one_click_sets_the_cheapest_K_and_D_and_the_map_moves_the_sliders(visit):
    dashboard = visit("view=infinite&idea=2", final=False)
    dashboard.page.get_by_role("row", name="Algorithm 2").get_by_role("button").click()
    link = dashboard.settle(final=False).link
    assert (link["K"], link["D"]) == ("14", "9")
    dashboard.page.get_by_text("3 K tied to h").click()
    dashboard.page.mouse.click(*dashboard.settle(final=False).position(1, 4, 0.5))
    link = dashboard.settle(final=False).link
    assert (link["rho"], link["alpha"], link["h"]) == ("4", "0.5", "0.0001")
    assert "K = 100" in dashboard.text("#foot-0").replace("\xa0", " ")
