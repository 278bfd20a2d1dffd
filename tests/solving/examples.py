"""Equations for the tests of solve and plan. No constant of the planner was chosen with those in HELD_OUT."""

import numpy as np

from levyviz import Equation, power_law


def growth(volatilities=(0.3, 0.2), **options):
    """Geometric Brownian motion. Its modes commute."""
    return Equation(
        lambda t, X: 0.05 * X, lambda t, X: X[:, :, None] * volatilities, [1.0], np.ones(len(volatilities)), **options
    )


def heisenberg(**options):
    """The state is (sinh w₁, w₂, w₁, ∫ w₁ dw₂), so its last component is the path's iterated integral."""

    def drift(t, X):
        return X * ([0, 0, 0, 0] if options.get("stratonovich") else [0.5, 0, 0, 0])

    def diffusion(t, X):
        B = np.zeros((len(X), 4, 2))
        B[:, 0, 0] = np.sqrt(1 + X[:, 0] ** 2)
        B[:, 1, 1] = B[:, 2, 0] = 1
        B[:, 3, 1] = np.arcsinh(X[:, 0])
        return B

    return Equation(drift, diffusion, np.zeros(4), [1, 1], **options)


def lorenz():
    def drift(t, X):
        x, y, z = X.T
        return np.array([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z]).T

    return Equation(drift, lambda t, X: 0.1 * X[:, :, None] * np.eye(3), [1, 1, 20], [1, 1, 1], T=5)


def rigid_body():
    """A spinning top with random torques about two axes, in Stratonovich's sense."""

    def diffusion(t, X):
        x, y, z = X.T / 2
        return np.array([[0 * x, z, -y], [-z, 0 * x, x]]).T

    def drift(t, X):
        x, y, z = X.T
        return np.array([y * z / 2, -z * x, x * y / 2]).T

    return Equation(drift, diffusion, [0.6, 0, 0.8], [1, 1], stratonovich=True)


def predator_and_prey():
    """Correlated noise that commutes."""

    def drift(t, X):
        return X * np.array([1 - X[:, 1], X[:, 0] - 1]).T

    return Equation(drift, lambda t, X: X[:, :, None] * np.eye(2), [1.3, 0.8], [[0.09, 0.04], [0.04, 0.06]], T=2)


def epidemic():
    """The chemical Langevin equation of three reactions, with a rate that depends on the season."""
    changes = np.array([[-1, 1], [0, -1], [1, 0]])

    def rates(t, X):
        S, I = np.maximum(X, 0).T
        return np.array([(1 + 0.3 * np.sin(3 * t)) * S * I / 50, 0.7 * I, 0.2 * np.maximum(100 - S - I, 0)]).T

    def diffusion(t, X):
        return np.sqrt(rates(t, X))[:, None, :] * changes.T

    return Equation(lambda t, X: rates(t, X) @ changes, diffusion, [60, 20], [1, 1, 1], weight=[0, 1])


def transported_field():
    """A reaction and a stiff diffusion on 12 sine waves. Each noise mode turns one pair of neighbouring waves."""
    waves = np.arange(1, 13)

    def diffusion(t, X, j):
        column = np.zeros(X.shape)
        column[:, j], column[:, j + 1] = -np.tanh(X[:, j + 1]), X[:, j]
        return column

    linear = -0.05 * (np.pi * waves) ** 2
    return Equation(lambda t, X: X - X**3, diffusion, 1 / waves, power_law(11, 1.5), linear=linear, by_column=True)


HELD_OUT = {
    "rigid body": (rigid_body, 3e-3),
    "predator and prey": (predator_and_prey, 1e-2),
    "epidemic": (epidemic, 0.2),
    "transported field": (transported_field, 1e-2),
}
"""Each with a target error."""
