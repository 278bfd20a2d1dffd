import numpy as np


def milstein_step(X, h, dW, I, f, B, dB):
    # dX = f(X) dt + sum over j of B(X)[j] dw^j,
    # and dB(X)[j] is the Jacobian matrix of B(X)[j].
    Bs = B(X)
    dBs = dB(X)
    X = X + f(X) * h + dW @ Bs  # Euler's step
    for i, j in np.ndindex(I.shape):
        X = X + dBs[j] @ Bs[i] * I[i, j]
    return X
