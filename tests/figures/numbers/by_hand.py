"""The formulas of the paper and of docs/mathematics.md, by plain sums, searches and quadrature.

Of levyviz, only the normals that a seed stands for are used, so a slip in the package cannot repeat itself here.
"""

import itertools
import math
from functools import cache

import numpy as np
from scipy.stats import chi2

from levyviz.core.bridge import TERMS, seeded_path

LABELS = ("Algorithm 1", "Algorithm 2", "Milstein tail", "Mrongowius–Rößler")
_SUMMED = 2000
"""A series is summed this far. An integral stands for the rest."""


def sum_past(first, power):
    """The sum of r**-power over r > first."""
    r = first + np.arange(1.0, _SUMMED + 1)
    return float(np.sum(r**-power)) + (r[-1] + 0.5) ** (1 - power) / (power - 1)


def eigenvalues(s, K, power=1):
    """The first K, each raised to this power."""
    j = np.arange(1.0, K + 1)
    if s.spectrum == "custom":
        return np.array(s.eta[: int(K)]) ** power
    return (j**-s.rho if s.spectrum == "power" else np.exp(-s.rho * (j - 1))) ** power


def trace_past(s, K, power=1):
    """The sum of the eigenvalues past the first K, each raised to this power."""
    if s.spectrum == "power":
        return sum_past(K, s.rho * power) if s.rho * power > 1 else math.inf
    if s.spectrum == "exponential":
        return float(eigenvalues(s, K + _SUMMED, power)[int(K) :].sum())
    return sum(value**power for value in s.eta[int(K) :]) + s.tail * s.eta[-1] ** (power - 1)


def lost_in_I(s, K, power=1):
    """The Frobenius error from dropping the modes past K. Every entry, also on the diagonal, has E I² = h² η η / 2."""
    kept = eigenvalues(s, K, power).sum()
    cut = trace_past(s, K, power)
    return math.sqrt(s.h**2 / 2 * (kept * cut + cut * kept + cut * cut))


def lost_in_a_solver(s, K, power=1):
    """The same, with the cut modes' part of the increment."""
    return math.sqrt(s.h * trace_past(s, K, power) + lost_in_I(s, K, power) ** 2)


def size(eta, norm="frobenius"):
    """The factor between one unit area's error and that of the matrix, at h = 1."""
    if norm == "max":
        return math.sqrt(eta[0] * eta[1])
    return math.sqrt(float(eta @ (eta.sum() - eta)))


@cache
def _kappa(K):
    """Algorithm 2's κ, as a mean over quantiles of χ²."""
    u, weights = _quantiles()
    v = chi2.ppf(u, K)
    across = (K - 1) / 4 + 1 / (4 * (1 + v)) + 2 * (1 + 2 * v) / (1 + np.sqrt(1 + v)) ** 2
    return float(weights @ (2 / K * ((1 + 2 * v) / (1 + v) + (K - 2) * across)))


@cache
def _quantiles():
    nodes, weights = np.polynomial.legendre.leggauss(200)
    return (nodes + 1) / 2, weights / 2


def unit_error(label, K, D):
    """The error to expect of one unit area. A term's variance is 6/(2πr)², and the lever has two thirds of it."""
    c = sum_past(D, 2)
    if label in ("Algorithm 1", "Milstein tail"):
        return math.sqrt((6 if label == "Algorithm 1" else 2) * c) / (2 * math.pi)
    kappa = _kappa(K) if label == "Algorithm 2" else K / 2
    return math.sqrt(kappa * sum_past(D, 4) / (2 * c)) / (2 * math.pi)


def unit_bound(label, K, D):
    """Kastner and Rößler's bound for one unit area."""
    squares = (3 / (2 * D), 5 * K / (12 * D**2), 1 / (2 * D), K / (12 * D**2))
    return math.sqrt(squares[LABELS.index(label)]) / math.pi


def error(label, eta, h, D, norm="frobenius"):
    return h * size(eta, norm) * unit_error(label, len(eta), D)


def bound(label, eta, h, D, norm="frobenius"):
    return h * size(eta, norm) * unit_bound(label, len(eta), D)


def bound_for_algorithm_1(trace, h, D):
    return math.sqrt(3 * trace**2 * h**2 / (math.pi**2 * D))


def bound_in_K(eta, h, D):
    K = len(eta)
    return math.sqrt(5 * h**2 * K**2 * (K - 1) / (12 * math.pi**2 * D**2)) * eta.max()


def bound_in_smallest_eta(eta, h, D):
    """The per-pair bound, with tr Q for N and tr Q / min η for K."""
    return h * eta.sum() * unit_bound("Algorithm 2", eta.sum() / eta.min(), D)


def normals(label, K, D):
    pairs = math.comb(int(K), 2)
    return 2 * int(K) * int(D) + (0, pairs, int(K), int(K) + pairs)[LABELS.index(label)]


def least(is_enough):
    """The least whole number that is enough, by doubling and then by bisection."""
    high = next(2**power for power in itertools.count() if is_enough(2**power))
    low = high // 2
    while high - low > 1:
        middle = (low + high) // 2
        if is_enough(middle):
            high = middle
        else:
            low = middle
    return high


def terms(rule, label, eta, h, allowed, norm="frobenius", trace_class=True):
    """The least D that a rule asks for, if one step's integrals may have the error `allowed`."""
    K = len(eta)
    if rule != "paper":
        unit = unit_bound if rule == "bounds" else unit_error
        scale = h * size(eta, norm)
        return least(lambda D: scale * unit(label, K, D) <= allowed)
    if label == "Algorithm 1":
        wanted = (h / allowed) ** 2
    elif trace_class:
        wanted = h / allowed * min(math.sqrt(K**2 * (K - 1)), eta.min() ** -0.5)
    else:
        wanted = h / allowed * math.sqrt(5 * K**2 * (K - 1) / (24 * math.pi**2))
    return least(lambda D: D >= wanted * (1 - 1e-10))


def cost(rule, label, eta, h, allowed, **options):
    return normals(label, len(eta), terms(rule, label, eta, h, allowed, **options))


def slope(x, y):
    return np.polyfit(np.log(x), np.log(y), 1)[0]


def normal_quadrature(dimensions):
    """Points with weights. They give the exact mean of a polynomial of degree 5 or less in standard normals."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(3)
    for index in itertools.product(range(3), repeat=dimensions):
        yield nodes[list(index)], np.prod(weights[list(index)] / weights.sum())


def planar_matrices(commutative=False):
    """B₁ and B₂ of the SDE in the plane."""
    shear = np.array([[0, 0.8], [0, 0]])
    return np.array([[[0, 0.5], [0.5, 0]], 0.3 * np.eye(2)] if commutative else [shear, shear.T])


def area_density(x, v2=None):
    """A unit area's density, by inverting Lévy's characteristic function. `v2` is V_i² + V_j², if ΔW is given."""
    t, step = np.linspace(1e-9, 80, 2001, retstep=True)
    if v2 is None:
        transform = 1 / np.cosh(t / 2)
    else:
        transform = t / 2 / np.sinh(t / 2) * np.exp(-v2 / 2 * (t / 2 / np.tanh(t / 2) - 1))
    return np.trapezoid(transform * np.cos(np.outer(x, t)), dx=step) / math.pi


def enclosed_area(x, y):
    """The signed area between a polygon and its chord, as a sum of trapezoids."""
    return -float(np.trapezoid(np.append(y, y[0]), np.append(x, x[0])))


class Path:
    """Some modes of the path that the settings show. The arrays have a row for each mode."""

    def __init__(self, s, modes=None):
        modes = modes or (s.i, s.j)
        draws = seeded_path(s.seed + s.drawn, modes, ends_of=s.seed if s.given and s.drawn else None)
        self.sigma = np.sqrt(s.h * eigenvalues(s, max(modes))[np.array(modes) - 1])
        self.V = draws.V
        self.Z = draws.Z
        self.dW = self.sigma * draws.V
        self.r = np.arange(1, TERMS + 1)
        self.a = np.outer(self.sigma, 1 / (math.sqrt(2) * math.pi * self.r)) * draws.U
        self.b = np.outer(self.sigma, 1 / (math.sqrt(2) * math.pi * self.r)) * draws.Z
        self._past_the_last_term = np.outer(self.sigma, self.sigma) * draws.rest_area

    def bridge(self, D, shares):
        """The sum of the first D terms, moved to start at 0, at these shares of the step."""
        angle = 2 * math.pi * np.outer(self.r[:D], shares)
        return self.a[:, :D] @ (np.cos(angle) - 1) + self.b[:, :D] @ np.sin(angle)

    def swept_area(self, D, until=1.0):
        """By quadrature, for the first two modes."""
        shares = np.linspace(0, until, 1000 * D + 1)
        return enclosed_area(*(np.outer(self.dW, shares) + self.bridge(D, shares)))

    def term_areas(self, first=0, second=1):
        """Each term's share of the area: r ellipses, and the parallelogram of the lever."""
        ellipse = math.pi * (self.a[first] * self.b[second] - self.b[first] * self.a[second])
        lever = self.dW[first] * self.a[second] - self.a[first] * self.dW[second]
        return self.r * ellipse + lever

    def true_area(self, first=0, second=1):
        return float(self.term_areas(first, second).sum() + self._past_the_last_term[first, second])
