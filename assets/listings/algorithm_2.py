import numpy as np


def algorithm_2(dW, h, eta, D, rng):
    K = len(dW)
    sigma = np.sqrt(eta * h)
    V = dW / sigma
    U, Z = rng.standard_normal((2, D, K))
    UY = (U.T / np.arange(1, D + 1)) @ (Z - np.sqrt(2) * V)
    r = np.arange(D + 1.0, D + 1000)  # then an integral
    c_D = np.sum(1 / r**2) + 1 / (r[-1] + 0.5)
    upper = np.triu(rng.standard_normal((K, K)), 1)
    G = upper - upper.T
    GVV = np.outer(G @ V, V) / (1 + np.sqrt(1 + V @ V))
    S = UY - UY.T
    T = np.sqrt(2 * c_D) * (G + GVV - GVV.T)
    A = np.outer(sigma, sigma) * (S + T) / (2 * np.pi)
    return (np.outer(dW, dW) - np.diag(eta * h)) / 2 + A
