import pickle

import numpy as np
import pandas as pd
import pytest

from levyviz import compute_view


def eigenvalues(eta):
    return compute_view("bridge", figures="spectrum", eta=eta).data["spectrum"]["Kept"]["y"].tolist()


@pytest.mark.parametrize(
    "eta",
    [
        [[2, 1], [1, 2]],
        pd.DataFrame([[2, 1], [1, 2]]),
        np.diag([1, 3]),
        [[2, 1, 0], [1, 2, 0], [0, 0, 0]],
        np.array([[1], [3]]),
        pd.Series([1, 3]),
        "1,3",
    ],
)
def test_eta_is_a_covariance_matrix_or_its_eigenvalues(eta):
    assert eigenvalues(eta) == [3, 1]


@pytest.mark.parametrize(
    "eta",
    [[], (), np.empty((0, 0)), [[1, 2], [3]], [[1, 2], [3, 4]], [[1, 2], [2, 1]], np.ones((2, 3)), np.zeros((2, 2))],
)
def test_anything_else_is_refused(eta):
    with pytest.raises(ValueError, match=r"^eta .*must"):
        eigenvalues(eta)


@pytest.mark.parametrize(("view", "figures"), [("bridge", "bridge"), ("areas", "path,matrix")])
def test_a_result_can_be_pickled(view, figures):
    result = compute_view(view, figures=figures)
    copy = pickle.loads(pickle.dumps(result))
    np.testing.assert_equal(copy.data, result.data)
    assert copy.captions == result.captions and [figure for figure, _ in copy._drawn] == [
        figure for figure, _ in result._drawn
    ]


def test_the_modes_of_the_tied_figure_are_an_element_as_released():
    result = compute_view("infinite", idea=3, figures="tied")
    modes = result.plot("tied").Curve.Modes_K
    assert len(modes) == 41 and modes["y"].tolist() == result.data["tied"]["Modes K"]["y"].tolist()


def test_a_series_that_is_data_alone_is_an_invisible_element():
    result = compute_view(figures="bridge")
    curves = {curve.label: curve for curve in result.plot("bridge").Curve}
    assert set(curves) == set(result.data["bridge"])
    assert curves["D-term sum"].opts.get("style", backend="bokeh").kwargs["visible"] is False
