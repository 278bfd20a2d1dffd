"""Drawing a path with the mouse and with a finger."""

import numpy as np
import pytest

from levyviz.experiments import sketch, stroke

ANGLES = np.linspace(0, np.pi, 13)
ARCH = np.array([-np.cos(ANGLES), np.sin(ANGLES)])
ARCH_AREA = -6 * np.sin(np.pi / 12)
"""Twelve triangles, clockwise."""


def pixels_of_the_arch(app):
    return [app.position(0, float(x), float(y)) for x, y in ARCH.T]


def assert_the_arch_is_drawn(app):
    link = app.settle().link
    assert "zoom" not in link and "shape" not in link
    assert sketch.drawn(link["stroke"]).area == pytest.approx(ARCH_AREA, abs=0.04)
    np.testing.assert_allclose(stroke.points_of(link["stroke"]), stroke.points_of(stroke.text_of(ARCH)), atol=0.03)
    assert "signed area −1.5" in app.text("#foot-0") and not app.page.locator(".ink").count()


def test_the_mouse_draws_and_a_click_or_escape_keeps_the_drawing(visit):
    app = visit("view=areas&figures=path").press("Draw a path").press("Circle")
    assert "signed area 3.14" in app.text("#foot-0")
    mouse = app.page.mouse
    first, *others = pixels_of_the_arch(app)
    mouse.move(*first)
    mouse.down()
    for pixel in others:
        mouse.move(*pixel)
    mouse.up()
    assert_the_arch_is_drawn(app)

    mouse.click(*first)
    mouse.down()
    mouse.move(*others[5])
    app.page.keyboard.press("Escape")
    mouse.up()
    assert_the_arch_is_drawn(app.press("Brownian path").press("Drawn by hand"))


def test_a_finger_draws_without_scrolling_the_page(visit):
    app = visit("view=areas&figures=sketch", size=(390, 700), has_touch=True, is_mobile=True)
    touch = app.page.context.new_cdp_session(app.page)
    for number, (x, y) in enumerate(pixels_of_the_arch(app)):
        kind = "touchMove" if number else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert_the_arch_is_drawn(app)
