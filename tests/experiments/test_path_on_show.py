"""The figures of one path get its numbers from several functions, which must agree."""

import numpy as np
import pytest

from levyviz.core.bridge import TERMS
from levyviz.experiments import one_path, planar

SOURCE = one_path.Source(495)


def test_the_matrix_holds_each_pairs_reference_area():
    assert one_path.reference_areas(SOURCE, 3)[0, 2] == pytest.approx(one_path.pair_area(SOURCE, 1, 3), rel=1e-9)


def test_the_field_shows_the_path_at_the_middle_of_each_time_slice():
    points = 2 * one_path.FIELD_TIMES
    middles = (np.arange(one_path.FIELD_TIMES) + 0.5) / one_path.FIELD_TIMES
    path = one_path.curves(SOURCE, (1, 2), TERMS, points, linear=True)
    np.testing.assert_allclose(one_path.modes_in_time(SOURCE, 2), path[:, (points * middles).astype(int)], atol=1e-12)


def test_a_zoom_stops_the_paths_at_the_same_time():
    whole = planar.trace(SOURCE, (1, 2), 8, 0.5)
    close = planar.magnified(SOURCE, (1, 2), 8, 0.5, whole.partial.box)
    np.testing.assert_allclose(close.fine[:, -1], whole.fine[:, -1], atol=1e-9)
    np.testing.assert_allclose(close.partial.curve[:, -1], whole.partial.curve[:, -1], atol=1e-9)
