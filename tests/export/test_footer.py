from dataclasses import replace

import numpy as np
import pytest

from levyviz.export.finished import draw_all, series_of
from levyviz.export.footer import footer, phrases
from levyviz.inputs import links
from levyviz.settings import CONTROLS, KEYS, Settings
from levyviz.views import VIEWS


def other_value(name):
    """A value of a slider or a menu that is not its default."""
    values = CONTROLS[name].stops or [value for value, _ in CONTROLS[name].options]
    return next(value for value in values[len(values) // 2 :] if str(value) != str(getattr(Settings(), name)))


FIGURES = {figure.name: view.name for view in VIEWS.values() for figure in view.figures}
OTHER_VALUES = {
    **{name: other_value(name) for name, control in CONTROLS.items() if control.stops or control.options},
    **{"rho": 2.0000001, "K": 4, "D": 5, "h": 0.05, "seed": 7, "i": 3, "j": 3, "spectrum": "exponential"},
    **{"eta": "9,8,7,6,5,4.5,3,2", "tail": 0.5, "methods": "all", "target": "tol", "gamma": 1.5, "tol": 1e-5},
    **{"rule": "paper", "norm": "max", "problem": "heat", "loop": 0.2, "alpha": 0.3, "budget": 0.01, "idea": 2},
    **{"stage": 3, "term": 2, "t": 0.5, "drawn": 3, "stroke": "3.gAgAkAgAkAkA", "reach": 0.1},
}
SWITCHES = [name for name in KEYS if isinstance(getattr(Settings(), name), bool)]
NOT_IN_A_PICTURE = {"dark", "projector", *links.LESSON_KEYS}
FRAMING = {"view", "figures", "zoom", "hide", "pin"}


def changed(settings, **keys):
    return links.apply(settings, keys)[0]


def marks(drawing):
    """All that decides the picture, without round-off."""
    if not (chart := drawing.chart):
        return None
    series = series_of(drawing)
    numbers = {name: [np.float32(column).tobytes() for column in columns.values()] for name, columns in series.items()}
    return numbers, np.float32(chart.limits).tolist(), chart.x.label, chart.y.label, chart.hidden


@pytest.fixture
def pictured(first_estimate):
    def draw(settings):
        ((figure, drawing),) = draw_all(settings, first_estimate)
        return marks(drawing), footer(settings, figure, drawing)

    return draw


def test_every_key_is_tried():
    assert set(KEYS) == {*OTHER_VALUES, *SWITCHES, *NOT_IN_A_PICTURE, *FRAMING}


@pytest.mark.parametrize("name", FIGURES)
def test_different_pictures_have_different_footers(name, pictured):
    usual = changed(Settings(K=5), view=FIGURES[name], figures=name)
    rare = changed(usual, eta="9,8,7,6,5,4,3,2", target="tol", problem="heat", drawn=2)
    controls = VIEWS[usual.view].by_name[name].controls
    for base in (usual, rare):
        picture, words = pictured(base)
        for key, value in (OTHER_VALUES | dict.fromkeys(set(SWITCHES) - NOT_IN_A_PICTURE, 1)).items():
            other = changed(base, **{key: value})
            if other != base and phrases(other, controls) == phrases(base, controls):
                other_picture, other_words = pictured(other)
                assert other_picture == picture or other_words != words, (key, words)


def test_the_frame_the_pin_and_hidden_curves_are_named(pictured):
    base = Settings(view="areas", figures=("histogram",), given=True)
    changes = [
        {},
        {"view": "overview", "figures": "histogram"},
        *({"zoom": f"histogram:0.2:{right}:0:1"} for right in (0.5, 0.5001)),
        *({"hide": name} for name in ("exact", "histogram.algorithm-1")),
        *({"pin": pin} for pin in ("given=1", "given=0", "given=1&D=2", "given=0&D=2")),
    ]
    footers = [pictured(changed(base, **change))[1] for change in changes]
    assert len(set(footers)) == len(changes)
    assert footers[-2].endswith("Faint curves: D = 2.") and footers[4].endswith("Hidden: Exact.")


def test_a_footer_names_only_what_acts_and_stays_short(pictured):
    base = Settings(view="cost", figures=("stepmap",), target="tol", tol=2e-5, norm="max")
    words = pictured(base)[1]
    assert "ε = 2e-05" in words and "Largest entrywise RMS" in words
    assert not any(part in words for part in ("seed", "γ", "D ="))
    long = replace(base, spectrum="custom", eta=tuple(1 / j for j in range(1, 101)))
    assert "100 eigenvalues" in pictured(long)[1] and len(pictured(long)[1]) < 250
