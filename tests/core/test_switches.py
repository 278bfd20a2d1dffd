"""An option that is on or off takes what plainly means one of the two, and refuses all else."""

import numpy as np
import pytest

from levyviz import iterated_integrals, steps


def correction_by_one_call(stratonovich):
    return iterated_integrals([0.0], 2.0, 1, stratonovich=stratonovich).item()


def correction_by_steps(stratonovich):
    dW, I = next(steps([1], 2.0, 1, stratonovich=stratonovich, rng=0))
    return I.item() - dW.item() ** 2 / 2


CORRECTIONS = [correction_by_one_call, correction_by_steps]


@pytest.mark.parametrize("correction", CORRECTIONS)
def test_what_plainly_means_on_or_off_is_taken(correction):
    for on in (True, 1, 1.0, np.True_, np.int64(1), np.array(True)):
        assert correction(on) == pytest.approx(0)
    for off in (False, 0, None, np.False_, np.array(0)):
        assert correction(off) == pytest.approx(-1)


@pytest.mark.parametrize("correction", CORRECTIONS)
@pytest.mark.parametrize("value", ["no", "False", "", b"0", 2, 0.5, np.nan, [False], np.array([True, False])])
def test_anything_else_is_refused_by_name(correction, value):
    with pytest.raises(ValueError, match="stratonovich must be True or False"):
        correction(value)
