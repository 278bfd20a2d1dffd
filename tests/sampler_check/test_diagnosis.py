"""A report names one cause only if the samples rule out the others, and each suspect predicts what its slip does."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import diagnoses
from benchmarks.planted import one_at_a_time, ours
from levyviz import check_sampler
from levyviz.core import laws
from levyviz.core.algorithms import METHODS
from levyviz.sampler_check.calls import make_cases
from levyviz.sampler_check.law import Law, Powers

NEAR_ZERO = 1.0
"""The check's V has the length 2.7, or a tenth of that."""


def slip_with(wrong):
    return next(slip for slip in diagnoses.KNOWN if slip.wrong == wrong)


@pytest.mark.parametrize("wrong", ["for r in range(1, D):", "(M - M.T) / 2"])
def test_slips_that_give_nearly_one_law_are_not_taken_for_a_missing_tail(wrong):
    report = diagnoses.report_on(slip_with(wrong), 2, np.random.default_rng(0))
    assert diagnoses.outcome(slip_with(wrong), report) == "the true cause among others", report
    assert "the tail is missing" not in report


def test_a_root_that_ignores_eta_is_found():
    slip = slip_with("1 + dW @ dW / h")
    report = diagnoses.report_on(slip, 2, np.random.default_rng(0))
    assert diagnoses.outcome(slip, report) == "the true cause alone" and "Only sqrt(1 + V @ V)" in report, report


def test_no_order_of_the_modes_hides_that_root():
    right = Law(METHODS["wiktorsson"], 2)
    wrong = replace(right, V_in_root=Powers(eta=0.5))
    for seed in range(50):
        case = make_cases(np.random.default_rng(seed)).other_eta
        assert np.trace(wrong.covariance(case)) > 1.15 * np.trace(right.covariance(case))


@pytest.mark.parametrize("substeps", [2, 10, 2000])
@pytest.mark.parametrize(
    ("end_point", "given", "cause"),
    [(0, True, "quadratic variation"), (1, True, "quadratic variation"), (0, False, "does not use the given dW")],
)
def test_riemann_sums_are_told_from_an_area_that_is_not_skew(substeps, end_point, given, cause):
    rng = np.random.default_rng(0)

    def sampler(dW, h, eta):
        steps = rng.standard_normal((substeps, len(dW))) * np.sqrt(eta * h / substeps)
        if given:
            steps += (dW - steps.sum(axis=0)) / substeps
        return (np.cumsum(steps, axis=0) - (1 - end_point) * steps).T @ steps

    report = str(check_sampler(sampler, rng=0))
    assert "Likely cause" in report and cause in report, report


def report_with_factors(usual, near_zero):
    """The report on Algorithm 2 with its areas multiplied by one factor at a usual dW, and by another near 0."""
    rng = np.random.default_rng(0)

    def batch(dW, h, eta):
        is_near_zero = np.linalg.norm(dW[0] / np.sqrt(h * eta)) < NEAR_ZERO
        return ours("wiktorsson", 2, rng, near_zero if is_near_zero else usual)(dW, h, eta)

    return str(check_sampler(one_at_a_time(batch), D=2, rng=0))


def test_a_fault_that_shows_only_near_zero_fails():
    report = report_with_factors(usual=1, near_zero=1.1)
    assert "FAILED" in report and "check of the variances" in report


def test_the_case_near_zero_rules_out_a_cause():
    assert "Likely cause: a constant factor" in report_with_factors(usual=0.7, near_zero=0.7)
    assert "No cause that this check knows fits" in report_with_factors(usual=0.7, near_zero=1)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_law_without_a_slip_has_the_methods_variance(method):
    case = make_cases(np.random.default_rng(0)).other_eta
    i, j = np.triu_indices(4, 1)
    variances = [laws.method_variance(method, 3, v2) for v2 in case.V[i] ** 2 + case.V[j] ** 2]
    assert Law(method, 3).covariance(case).diagonal() == pytest.approx(variances)


def test_with_many_terms_the_transform_is_levys():
    case = make_cases(np.random.default_rng(0)).unit
    v2 = case.V[0] ** 2 + case.V[1] ** 2
    half = np.array([0.5, 1, 2])
    levy = half / np.sinh(half) * np.exp(-v2 / 2 * (half / np.tanh(half) - 1))
    assert Law(METHODS["wiktorsson"], 100).transform(case, 2 * half[:, None])[:, 0] == pytest.approx(levy, rel=1e-4)
