"""How well `check_sampler` names the cause of a student's slip: python -m benchmarks.diagnoses

Each slip is an edit of a right program. The edits and the words that name their causes are model-labelled.
"""

import argparse
import math
from collections import Counter
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from levyviz import check_sampler

PROGRAM = """
def sampler(dW, h, eta, D, rng, with_tail):
    K = len(dW)
    sigma = np.sqrt(eta * h)
    V = dW / sigma
    S = np.zeros((K, K))
    for r in range(1, D + 1):
        U = rng.standard_normal(K)
        Z = rng.standard_normal(K)
        Y = Z - np.sqrt(2) * V
        S += (np.outer(U, Y) - np.outer(Y, U)) / r
    T = np.zeros((K, K))
    if with_tail:
        c_D = np.pi**2 / 6 - sum(1 / r**2 for r in range(1, D + 1))
        M = rng.standard_normal((K, K))
        G = np.triu(M, 1) - np.triu(M, 1).T
        GVV = np.outer(G @ V, V) / (1 + np.sqrt(1 + V @ V))
        T = np.sqrt(2 * c_D) * (G + GVV - GVV.T)
    A = np.outer(sigma, sigma) * (S + T) / (2 * np.pi)
    return (np.outer(dW, dW) - h * np.diag(eta)) / 2 + A
"""

RIEMANN_SUMS = """steps = rng.standard_normal((50, K)) * sigma / np.sqrt(50)
    steps += (dW - steps.sum(axis=0)) / 50
    return (np.cumsum(steps, axis=0) - steps).T @ steps
    V ="""

Outcome = Literal["the true cause alone", "the true cause among others", "no cause", "only wrong causes", "passed"]


class Slip(NamedTuple):
    right: str
    wrong: str
    """It replaces the first `right` in the program."""
    cause: str
    """Words that a report on the true cause must have."""
    method: str = "wiktorsson"


KNOWN = [
    Slip("for r in range(1, D + 1):", "for r in range(1, D):", "does not run over r"),
    Slip("np.triu(M, 1) - np.triu(M, 1).T", "(M - M.T) / 2", "the tail has the wrong size"),
    Slip("np.triu(M, 1) - np.triu(M, 1).T", "M - M.T", "the tail has the wrong size"),
    Slip("np.triu(M, 1) - np.triu(M, 1).T", "M", "not skew-symmetric"),
    Slip("1 + V @ V", "1 + dW @ dW / h", "V is not dW"),
    Slip("V =", RIEMANN_SUMS, "discrete quadratic variation"),
    Slip("(S + T)", "S", "the tail is missing"),
    Slip("G + GVV - GVV.T", "G - GVV + GVV.T", "the tail's term in V"),
    Slip("np.sqrt(2) * V", "V", "wrong coefficient"),
    Slip("Z = rng.standard_normal(K)", "Z = U", "the same array as U"),
    Slip("(2 * np.pi)", "np.pi", "a constant factor on all of A"),
    Slip("V = dW / sigma", "V = dW / np.sqrt(h)", "V is not dW"),
    Slip("np.outer(sigma, sigma)", "h * np.outer(eta, eta)", "lacks the factor h * sqrt"),
    Slip("U)) / r", "U)) / r**2", "the weight of term r", "kpw"),
    Slip("for r in range(1, D + 1):", "for r in range(1, D):", "does not run over r", "kpw"),
]
"""The diagnosis was written with these slips in view."""

FRESH = [
    Slip("for r in range(1, D + 1))", "for r in range(1, D))", "the tail has the wrong size"),
    Slip("1 / r**2 for", "1 / r for", "the tail has the wrong size"),
    Slip("np.sqrt(2 * c_D)", "np.sqrt(2 * c_D) / (2 * np.pi)", "far too small"),
    Slip("np.outer(G @ V, V)", "G * np.outer(V, V)", "the tail's term in V"),
    Slip("/ (1 + np.sqrt(1 + V @ V))", "/ 1 + np.sqrt(1 + V @ V)", "the tail's term in V"),
    Slip("1 + V @ V", "1 + V * V", "the tail's term in V"),
    Slip("M = rng.standard_normal((K, K))", "M = rng.random((K, K))", "do not have the mean 0"),
    Slip("- np.triu(M, 1).T", "- np.tril(M, -1)", "not skew-symmetric"),
    Slip("S +=", "S =", "does not run over r"),
    Slip("np.sqrt(2) * V", "np.sqrt(2 / h) * dW", "V is not dW"),
    Slip("Z - np.sqrt(2) * V", "np.sqrt(2) * (Z - V)", "Z in Y"),
    Slip("np.outer(sigma, sigma) * (S + T)", "(np.outer(sigma, sigma) * S + h * T)", "lacks the factor h * sqrt"),
    Slip("h * np.diag(eta)", "h * eta", "Ito correction"),
    Slip("np.outer(sigma, sigma) *", "np.outer(sigma, sigma) @", "not skew-symmetric"),
    Slip("/ (2 * np.pi)", "/ 2 * np.pi", "a constant factor on all of A", "kpw"),
    Slip("U = rng.standard_normal(K)", "U = rng.standard_normal()", "one U for all modes", "kpw"),
    Slip("Z = rng.standard_normal(K)", "Z = rng.normal(0, sigma)", "Z in Y", "kpw"),
    Slip("np.sqrt(2) * V", "np.sqrt(2) * V / r", "wrong coefficient", "kpw"),
    Slip("- np.outer(Y, U)", "- np.outer(Z, U)", "not skew-symmetric", "kpw"),
    Slip("np.sqrt(eta * h)", "np.sqrt(eta) * h", "sigma, which divides dW", "kpw"),
]
"""These slips were written after the diagnosis, which was not tuned on them."""


def report_on(slip: Slip, D: int, rng: np.random.Generator, *, tell_D: bool = True) -> str:
    assert slip.right in PROGRAM
    scope: dict[str, Any] = {"np": np, "math": math}
    exec(PROGRAM.replace(slip.right, slip.wrong, 1), scope)
    sampler = partial(scope["sampler"], D=D, rng=rng, with_tail=slip.method == "wiktorsson")
    return str(check_sampler(sampler, method=slip.method, D=D if tell_D else None, rng=rng))


def outcome(slip: Slip, report: str) -> Outcome:
    if report.startswith("PASSED"):
        return "passed"
    causes = [line for line in report.splitlines() if line.startswith(("Likely cause: ", "- "))]
    if not causes:
        return "no cause"
    if not any(slip.cause in cause for cause in causes):
        return "only wrong causes"
    return "the true cause alone" if len(causes) == 1 else "the true cause among others"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without-D", action="store_true", help="do not tell check_sampler that D is 2")
    parser.add_argument("--reports", action="store_true", help="print each report")
    arguments = parser.parse_args()
    for name, slips in (("Known slips", KNOWN), ("Fresh slips", FRESH)):
        counts: Counter[Outcome] = Counter()
        for seed, slip in enumerate(slips):
            report = report_on(slip, 2, np.random.default_rng(seed), tell_D=not arguments.without_D)
            counts[outcome(slip, report)] += 1
            if arguments.reports:
                print(f"{slip.wrong!r} for {slip.right!r}: {outcome(slip, report)}\n{report}\n", flush=True)
        print(f"{name}, {len(slips)} in all. The report named:", dict(counts))


if __name__ == "__main__":
    main()
