from dataclasses import replace

import numpy as np
import pytest

from levyviz import compute_view
from levyviz.inputs import links
from levyviz.inputs.controls import CONTROLS, PRESETS
from levyviz.keys import as_text
from levyviz.lessons.course import Course
from levyviz.settings import KEYS, Settings
from levyviz.views import VIEWS

COURSE = Course.load()

# Links on slides rely on these keys and defaults. Keys may be added; none may go or change.
RELEASED = (
    "rho=2&K=10&D=8&h=0.1&seed=495&i=1&j=2&view=overview&spectrum=power&eta=&tail=0&methods=paper&linear=0&given=0"
    "&logdensity=0&exact=0&bounds=0&floor=0&uncoupled=0&target=order&gamma=1&tol=0.001&rule=bounds&norm=frobenius"
    "&problem=sde&commutative=0&figures=&pin=&dark=0&projector=0&lesson=&step=1&guess=0&reveal=0"
)
RELEASED_FIGURES = {
    "overview": "bridge,histogram,error",
    "bridge": "bridge,coefficients,spectrum,field",
    "areas": "path,histogram,matrix",
    "error": "error",
    "cost": "table,cost,stepmap,decaymap,bounds,split",
    "solver": "solution,fixed,rule",
}
RELEASED_STEPS = {"noise": 3, "bridge": 4, "area": 4, "algorithm-1": 3, "algorithm-2": 3, "error": 4, "choosing": 5}


def read(query):
    return COURSE.read_link(links.parse(query))


def test_released_keys_names_and_defaults_still_hold():
    assert read(RELEASED) == (Settings(), [])
    assert not any(read(f"view={view}&figures={figures}")[1] for view, figures in RELEASED_FIGURES.items())
    assert not any(read(f"lesson={name}&step={step}")[1] for name, step in RELEASED_STEPS.items())


def test_a_link_keeps_showing_the_same_path():
    keys = links.parse("rho=1.5&K=6&D=12&h=0.2&seed=2024&i=2&j=5")
    bridge = compute_view("bridge", figures="bridge", linear=1, **keys).data["bridge"]
    areas = compute_view("areas", figures="path", **keys).tables["path"]
    solution = compute_view("solver", figures="solution", **keys).data["solution"]
    shown = [
        *bridge["Brownian path"]["y"][[300, -1]],
        bridge["D-term sum"]["y"][300],
        *(row["Area A₂₅"] for row in areas.values()),
        solution["Reference"]["y"][-1],
    ]
    assert shown == pytest.approx(
        [
            0.112381001697,
            0.341053327528,
            0.102997462761,
            -0.00856221521732,
            -0.0133145914337,
            -0.00779890910655,
            0.531400704721,
        ],
        rel=1e-9,
    )


@pytest.mark.parametrize(
    ("query", "words", "kept"),
    [
        ("K=1000000000&D=4", "K must be a whole number from 2 to 100", {"D": 4}),
        ("h=NaN&K=3", "h must be a number from 0.0001 to 1", {"K": 3}),
        ("D=abc&rho=3", "D must be a whole number from 1 to 1024, in plain digits, not “abc”", {"rho": 3}),
        ("D=2.5", "D must be a whole number", {}),
        ("seed=-1", "seed must be", {}),
        ("view=nope&K=4", "view must be one of overview", {"K": 4}),
        ("view=error&figures=path", "no “path”", {"view": "error"}),
        ("i=11&j=3", "i must be at most K = 10", {"j": 3}),
        ("i=3&j=3", "i and j must differ", {"i": 3}),
        ("modes=3", "no setting called “modes”", {}),
        ("D=1.000", "in plain digits, not “1.000”", {}),
        ("i=2,0", "in plain digits, not “2,0”", {}),
        ("h=1/0", "h must be a number", {}),
        ("h=9^9999", "h must be a number", {}),
        ("zoom=path:0.5:0.2:0:1", "zoom must be a figure's name", {}),
        ("zoom=nope:0:0.5:0:1", "no figure called “nope”", {}),
        ("hide==cmd()", "hide must be names of curves", {}),
        ("spectrum=custom", "needs the eigenvalues", {}),
        ("eta=1,-1", "eta must be 2 to 100 numbers", {}),
        ("eta=1,2&K=5", "K is at most 2", {"spectrum": "custom", "eta": (2, 1), "K": 2}),
        ("pin=K%3D0", "pin must hold valid settings", {}),
        ("pin=pin%3Dx", "pin must hold valid settings", {}),
        ("lesson=nope&K=4", "no lesson called “nope”", {"K": 4}),
    ],
)
def test_a_bad_key_gets_a_notice_and_the_others_apply(query, words, kept):
    settings, problems = read(query)
    assert len(problems) == 1 and words in problems[0]
    assert settings == Settings(**kept)


@pytest.mark.parametrize(
    ("query", "meant"),
    [
        ("h=1/128", {"h": 1 / 128}),
        ("h=2^-6&D=2**7", {"h": 1 / 64, "D": 128}),
        ("h=1/2^5&tol=3×10⁻⁵", {"h": 1 / 32, "tol": 3e-5}),
        ("h=0,5&K=20.0&D=1e3", {"h": 0.5, "K": 20, "D": 1000}),
        ("k=20&Rho=3", {"K": 20, "rho": 3}),
        ("K=20&k=5", {"K": 20}),
        ("D=2&amp;K=20&amp;amp;h=1", {"D": 2, "K": 20, "h": 1}),
        ("K=20&utm_source=x&fbclid=y", {"K": 20}),
    ],
)
def test_links_and_numbers_as_people_write_them(query, meant):
    assert read(query) == (Settings(**meant), [])


@pytest.mark.parametrize(
    ("before", "change", "after"),
    [((1, 2), {"i": 2}, (2, 1)), ((1, 2), {"j": 1}, (2, 1)), ((7, 9), {"K": 4}, (3, 4)), ((9, 2), {"K": 2}, (1, 2))],
)
def test_the_pair_stays_two_different_modes(before, change, after):
    settings, problems = links.apply(Settings(i=before[0], j=before[1]), change)
    assert ((settings.i, settings.j), problems) == (after, [])


@pytest.mark.parametrize(
    ("query", "shown"),
    [
        ("view=solver&zoom=rule:0:0.5:0:1", "loop solution rule work"),
        ("view=solver&zoom=rule:0:0.5:0:1,fixed:0:0.5:0:1", "loop solution fixed work rule"),
        ("view=algorithms&zoom=sum:0:0.5:0:1", "sum"),
        ("view=areas&zoom=sketch:0:0.5:0:1", "path histogram matrix sketch"),
        ("view=algorithms&stage=2&zoom=sum:0:0.5:0:1", "ellipse"),
        ("view=solver&figures=loop&zoom=rule:0:0.5:0:1", "loop"),
        ("view=error&zoom=rule:0:0.5:0:1", "error"),
    ],
)
def test_a_figure_that_a_link_zooms_is_shown_unless_the_link_chooses_others(query, shown):
    settings, problems = read(query)
    view = VIEWS[settings.view]
    # Figures that a contributor has added to these views do not count.
    known = "loop solution fixed rule work sum ellipse path histogram matrix sketch error"
    assert not problems and [each.name for each in view.shown(settings) if each.name in known.split()] == shown.split()


def test_a_zoom_that_is_left_over_does_not_bring_its_figure_back():
    left = links.apply(read("view=solver&zoom=rule:0:0.5:0:1")[0], {"growing": 0})[0]
    zoomed_again = links.apply(left, {"zoom": "rule:0:0.5:0:1,loop:0:0.5:0:1"})[0]
    assert not zoomed_again.growing and not zoomed_again.figures
    assert read(COURSE.write_link(zoomed_again)) == (zoomed_again, [])


def test_any_state_survives_its_link():
    rng = np.random.default_rng(0)
    texts = ["0", "1", "2", "7", "100", "0.3333333333333333", "1e-4", "custom", "3,0.1,2e-30", "K=4", "x", "", "areas"]
    texts += ["all", "heat", "exponential", "histogram", "tol", "path:0.125:0.3:-1:0.9", "error.algorithm-1"]
    for start in ("", "lesson=area&step=3&reveal=1&guess=2", "lesson=error&step=2&reveal=1"):
        settings = read(start)[0]
        for _ in range(400):
            names = rng.choice([name for name in KEYS if name not in links.LESSON_KEYS], rng.integers(1, 4))
            settings = links.apply(settings, {str(name): str(rng.choice(texts)) for name in names})[0]
            assert settings.i != settings.j and max(settings.i, settings.j) <= settings.K <= settings.max_K
            assert read(COURSE.write_link(settings)) == (settings, [])


def test_unused_own_eigenvalues_do_not_come_back_through_a_link_or_a_pin():
    settings = Settings(eta=(3.0, 2.0), spectrum="power", K=20)
    assert read(links.to_query(settings)) == (settings, [])
    assert links.pinned(replace(settings, pin=links.pin_of(settings))).spectrum == "power"


def test_a_ghost_keeps_its_numbers_and_follows_the_display():
    before = Settings(K=4, D=2, j=4)
    now = Settings(K=2, h=0.5, logdensity=True, pin=links.pin_of(before))
    assert links.pinned(now) == replace(before, logdensity=True, pin=now.pin)
    switched = Settings(given=True, rho=3, pin=links.pin_of(Settings()))
    assert links.pin_differences(switched) == "ρ = 2, “Only paths with this ΔW” off"


def test_every_slider_stop_option_and_preset_is_valid():
    for name, control in CONTROLS.items():
        for value in (*control.stops, *(option for option, _ in control.options if option != "custom")):
            settings, problems = links.apply(Settings(), {name: value})
            assert (as_text(getattr(settings, name)), problems) == (as_text(value), [])
    assert [read(query)[1] for query in PRESETS.values()] == [[]] * len(PRESETS)
