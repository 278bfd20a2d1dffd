import numpy as np
import pytest

from levyviz import power_law
from levyviz.experiments.weighted import weighted_error


def measured(eta, paths, seed):
    return np.ravel(weighted_error(eta, Ds=(2,), R=16, paths=paths, root=seed))


def test_the_standard_error_is_the_spread_over_seeds():
    rms, stderr = np.transpose([measured(power_law(3, 1), 200, seed) for seed in range(60)])
    assert rms.std() == pytest.approx(stderr.mean(), rel=0.4)


def test_the_cheap_paths_measure_the_largest_modes():
    """So a few full paths suffice where the last mode adds next to nothing, in whatever order the modes come."""
    rms, stderr = measured(power_law(7, 6)[::-1], 4, 0)
    assert stderr < 0.03 * rms
