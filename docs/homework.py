"""Homework: program both algorithms for the iterated integrals of one step.

Fill in the two functions. The summaries of lessons 6 and 7 have the formulas. Then run: python homework.py
The exit status is 0 if both functions pass, and 1 otherwise.

Both functions take
    dW    the step's increment, shape (K,). Mode j has the variance eta[j] * h.
    h     the step size
    eta   the eigenvalues of Q, shape (K,)
    D     the number of Fourier terms
    rng   a numpy random generator. Draw all your normals from it, with rng.standard_normal.
and return the Itô integrals I[i, j] = ∫ w_i dw_j, shape (K, K).
"""

import sys
from functools import partial

import numpy as np

import levyviz


def algorithm_1(dW, h, eta, D, rng):
    """Cut the series after D terms."""
    raise NotImplementedError("algorithm_1 is not written yet")


def algorithm_2(dW, h, eta, D, rng):
    """Cut the series after D terms, and draw a normal stand-in for the rest."""
    raise NotImplementedError("algorithm_2 is not written yet")


if __name__ == "__main__":
    rng = np.random.default_rng()
    reports = []
    for method, algorithm in (("kpw", algorithm_1), ("wiktorsson", algorithm_2)):
        # This line marks your work. With only two terms, a slip in the series or in the tail shows clearly.
        report = levyviz.check_sampler(partial(algorithm, D=2, rng=rng), method=method, D=2)
        print(report, end="\n\n")
        reports.append(report)
    sys.exit(0 if all(report.passed for report in reports) else 1)
