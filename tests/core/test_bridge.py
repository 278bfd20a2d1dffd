import numpy as np
import pytest

from levyviz.core import bridge
from levyviz.experiments.planar import signed_area, winding_numbers


def shaded_area(x, y, pixels=800):
    box = (x.min() - 0.1, x.max() + 0.1, y.min() - 0.1, y.max() + 0.1)
    return winding_numbers(x, y, box, pixels).mean() * (box[1] - box[0]) * (box[3] - box[2])


def test_the_sign_of_a_drawn_paths_area():
    x, y = np.array([0.0, 1, 1]), np.array([0.0, 0, 1])
    assert signed_area(x, y) == 0.5
    assert shaded_area(x, y) == pytest.approx(0.5, abs=0.005)
    assert shaded_area(x[::-1], y[::-1]) == pytest.approx(-0.5, abs=0.005)


def test_a_double_loop_winds_twice():
    angle = np.linspace(0, 4 * np.pi, 200)
    assert winding_numbers(np.cos(angle), np.sin(angle), (-2, 2, -2, 2), 5)[2].tolist() == [0, 2, 2, 2, 0]


@pytest.mark.parametrize("D", [1, 7, 40])
def test_the_paths_area_is_algorithm_1s(D):
    path = bridge.seeded_path(3, [2, 5])
    x, y = bridge.reconstruct(path, D, 2**16, linear=True)
    assert (x[0], y[0]) == (0, 0) and [x[-1], y[-1]] == pytest.approx(path.V)
    assert (x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2 == pytest.approx(path.head(D)[0, 1], abs=1e-6)
    assert shaded_area(x, y) == pytest.approx(path.head(D)[0, 1], abs=0.003)


@pytest.mark.parametrize("D", [3, 8, 50])
def test_the_reconstruction_is_exact_on_a_coarse_grid(D):
    path = bridge.seeded_path(0, [1])
    a, b = bridge.coefficients(path, D)
    angle = 2 * np.pi * np.outer(np.arange(1, D + 1), np.linspace(0, 1, 9))
    direct = a @ (np.cos(angle) - 1) + b @ np.sin(angle)
    np.testing.assert_allclose(bridge.reconstruct(path, D, 8, linear=False), direct, atol=1e-12)


def test_the_bridge_has_a_brownian_bridges_variance():
    paths = bridge.seeded_path(1, range(1, 601))

    def fits(D):
        values = bridge.reconstruct(paths, D, 64, linear=False)
        return abs(np.mean(np.diff(values) ** 2) / (63 / 64**2) - 1) < 0.05

    assert fits(bridge.TERMS)
    assert not fits(16)


def test_the_papers_truncation_and_its_distance_from_the_bridge():
    path, points = bridge.seeded_path(4, [1, 2]), 4 * bridge.TERMS
    whole, cut = (bridge.reconstruct(path, D, points, linear=False)[:, :-1] for D in (bridge.TERMS, 3))
    miss = whole - (cut + bridge.truncation_offset(path, 3)[:, None])
    np.testing.assert_allclose(miss.mean(axis=1), 0, atol=1e-12)  # It keeps the constant term.
    np.testing.assert_allclose(np.sqrt(np.mean(miss**2, axis=1)), bridge.truncation_miss(path, 3))


def test_one_seeds_bridge_with_another_seeds_increment():
    mixed, own, other = bridge.seeded_path(1, [1, 2], ends_of=2), *(bridge.seeded_path(s, [1, 2]) for s in (1, 2))
    assert np.array_equal(mixed.V, other.V) and np.array_equal(mixed.U, own.U) and np.array_equal(mixed.Z, own.Z)


def test_the_sine_basis():
    np.testing.assert_allclose(bridge.sine_basis(3, np.array([0.25])), [[1, np.sqrt(2), 1]])


def test_more_modes_leave_the_earlier_ones_alone():
    three, four, pair = (bridge.seeded_path(9, modes) for modes in ([1, 2, 3], [1, 2, 3, 4], [3, 1]))
    for name in ("V", "U", "Z"):
        assert np.array_equal(getattr(three, name), getattr(four, name)[:3])
    assert np.array_equal(three.rest_area, four.rest_area[:3, :3])
    assert pair.rest_area[0, 1] == three.rest_area[2, 0] != 0
