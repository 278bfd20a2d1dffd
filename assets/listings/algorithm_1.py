import numpy as np


def algorithm_1(dW, h, eta, D, rng):
    K = len(dW)
    sigma = np.sqrt(eta * h)
    V = dW / sigma
    U, Z = rng.standard_normal((2, D, K))
    Y = Z - np.sqrt(2) * V  # one row for each term
    UY = (U.T / np.arange(1, D + 1)) @ Y
    S = UY - UY.T
    A = np.outer(sigma, sigma) * S / (2 * np.pi)
    return (np.outer(dW, dW) - np.diag(eta * h)) / 2 + A
