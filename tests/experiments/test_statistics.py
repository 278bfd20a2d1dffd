from types import SimpleNamespace

import numpy as np
import pytest

from levyviz.core.streams import single_normals
from levyviz.experiments.jobs import run_to_end
from levyviz.experiments.statistics import Moments


def test_moments_add_up_to_those_of_the_whole_sample():
    squares = np.random.default_rng(0).exponential(size=30)
    moments = Moments.of(squares[:10]) + Moments.of(squares[10:])
    assert moments.rms == pytest.approx(np.sqrt(squares.mean()))
    assert moments.mean_square_stderr == pytest.approx(squares.std(ddof=1) / np.sqrt(30))
    assert moments.rms_stderr == pytest.approx(moments.mean_square_stderr / moments.rms / 2)


@pytest.mark.parametrize("paths", [16, 90])
def test_the_band_covers_errors_with_a_long_tail_about_95_times_in_100(paths):
    moments = Moments.of(np.random.default_rng(0).lognormal(-0.5, 1, (8000, paths)))
    low, high = moments.rms_interval()
    assert 0.935 < np.mean((low < 1) & (high > 1)) < 0.975
    # A band that is as wide above as below lies too low too often.
    assert np.mean(moments.rms**2 / low < 1) > 1.5 * np.mean(high < 1)


def test_single_normals_are_standard_and_uncorrelated():
    x, y = single_normals(np.random.default_rng(0), (2, 100_001)).astype(float)
    for z in (x, y):
        assert [z.mean(), z.var(), np.mean(z**4) / 3] == pytest.approx([0, 1, 1], abs=0.05)
    assert abs(np.mean(x * y)) < 0.02 and np.mean(x**2 * y**2) == pytest.approx(1, abs=0.05)


def test_a_finished_job_is_the_sum_of_all_its_chunks():
    assert run_to_end(SimpleNamespace(chunks=3, run=lambda chunk: {"sum": 10**chunk})) == {"sum": 111}
