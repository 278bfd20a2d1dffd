"""Under a content policy, the page either works or names the policy. test_engines.py has nginx and the frames."""

import re
from functools import partial

import pytest
from playwright.sync_api import expect

from benchmarks.servers import ROOT
from tests.browser.conftest import Dashboard

DOCUMENTED = re.search(r"```csp\n(.*)\n```", (ROOT / "docs/serving.md").read_text(encoding="utf-8"))[1]

# Each policy needs a visit with an empty cache. So the rarer ones run only with the other tests of serving.
rare = partial(pytest.param, marks=pytest.mark.setups)


@pytest.fixture
def open_under(browser, server):
    """Opens the page as if a proxy had added this header."""

    def open_page(policy, header="Content-Security-Policy", extra_keys=""):
        def add_header(route):
            answer = route.fetch()
            route.fulfill(response=answer, headers=answer.headers | {header: policy})

        page.route("**/app?*", add_header)
        dashboard = Dashboard(page)
        page.goto(f"{server.url}?view=bridge&figures=bridge{extra_keys}")
        return dashboard

    # Chromium counts a page that the test has changed as one from the internet, which must ask to reach loopback.
    with browser.new_context(permissions=["local-network-access"]) as context:
        page = context.new_page()
        yield open_page


def alerts(page):
    return page.locator("[role=alert]").filter(visible=True)


@pytest.mark.parametrize("policy", [DOCUMENTED, rare("default-src 'self' http: https: data: blob: 'unsafe-inline'")])
def test_the_plots_need_neither_eval_nor_data_scripts(open_under, policy):
    dashboard = open_under(policy).settle()
    assert "With 3 terms" in dashboard.type("D", "3").text("#foot-0")
    assert dashboard.inked(0) > 0.001
    lines = dashboard.plotted(0)["lines"]
    dashboard.page.mouse.move(*dashboard.position(0, lines["xs"][-1][20], lines["ys"][-1][20]))
    dashboard.page.get_by_text(re.compile(r"Fourier sum:? .*\d")).first.wait_for()
    expect(alerts(dashboard.page)).to_have_count(0)
    assert [fault for fault in dashboard.faults if "levyvizRunsDataUrls" not in fault] == []


@pytest.mark.parametrize(
    ("policy", "words"),
    [
        ("default-src 'self'", "cannot draw its plots"),
        rare("script-src 'self'", "cannot draw its plots"),
        rare("style-src 'self'", "cannot draw its plots"),
        rare("script-src 'unsafe-inline'", "stops the plots"),
        ("connect-src 'none'", "stops the plots"),
        rare("require-trusted-types-for 'script'", "stops the plots"),
    ],
)
def test_a_policy_that_stops_the_plots_is_the_only_cause_named(open_under, policy, words):
    page = open_under(policy).page
    expect(alerts(page)).to_contain_text([words], use_inner_text=True, timeout=30_000)
    expect(alerts(page)).to_have_count(1)
    expect(alerts(page)).to_contain_text("Content-Security-Policy", use_inner_text=True)
    expect(alerts(page)).to_be_in_viewport(ratio=1)


@pytest.mark.setups
def test_a_policy_that_only_reports_gets_no_message(open_under):
    dashboard = open_under("default-src 'none'", "Content-Security-Policy-Report-Only").settle()
    expect(alerts(dashboard.page)).to_have_count(0)


@pytest.mark.setups
def test_the_explorer_works_once_the_policy_allows_eval(open_under):
    policy = DOCUMENTED.replace("script-src", "script-src 'unsafe-eval' blob:")
    dashboard = open_under(policy, extra_keys="&explorer=1")
    dashboard.page.locator(".bk-Figure").wait_for()
    dashboard.page.get_by_text("With 8 terms").wait_for()
    dashboard.page.wait_for_function("Bokeh.documents[0].is_idle")
    assert dashboard.faults == []
