"""The numbers of the figures that solve an equation."""

import math

import numpy as np
from scipy.integrate import solve_ivp

from tests.figures.numbers import by_hand
from tests.figures.numbers.checking import checks

GROWTH = 0.25


def step_matrices(label, h):
    """A scheme's random matrices for one step of dX = X dt / 4 + B₁X dw¹ + B₂X dw², with their weights.

    A second moment needs only the area's mean and variance given ΔW, so two values of the area are enough.
    """
    B = by_hand.planar_matrices()
    for V, weight in by_hand.normal_quadrature(2):
        dW = math.sqrt(h) * V
        area = h * math.sqrt((1 + V @ V) / 12) if label == "Milstein, true areas" else 0
        for A in (area, -area):
            I = (np.outer(dW, dW) - h * np.eye(2)) / 2 + np.array([[0, A], [-A, 0]])
            milstein = 0 if label == "Euler" else np.einsum("jab,ibc,ij->ac", B, B, I)
            yield (1 + GROWTH * h) * np.eye(2) + np.tensordot(dW, B, 1) + milstein, weight / 2


@checks("weak", "view=solver")
def test_the_error_in_a_mean(figure, s):
    def change(t, moments):
        M = moments.reshape(2, 2)
        return (2 * GROWTH * M + sum(B @ M @ B.T for B in by_hand.planar_matrices())).ravel()

    true = solve_ivp(change, (0, 1), np.ones(4), rtol=1e-12, atol=1e-12).y[:, -1]

    def weak_error(label, h):
        step = sum(weight * np.kron(M, M) for M, weight in step_matrices(label, h))
        simulated = np.linalg.matrix_power(step, round(1 / h)) @ np.ones(4)
        return abs(np.trace((simulated - true).reshape(2, 2)))

    for label in ("Euler", "Milstein, no areas", "Milstein, true areas"):
        figure.check_series(label, lambda h, label=label: weak_error(label, h))
        assert abs(figure[label].slope - 1) < 0.1
