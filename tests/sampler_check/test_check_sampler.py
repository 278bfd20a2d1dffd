"""Right samplers pass, and each planted bug fails at the right check. Most samplers here draw in batches, for speed."""

import pickle
import runpy
import sys
from functools import partial

import numpy as np
import pytest
import sdeint

from benchmarks.planted import algorithm_2, one_at_a_time, ours
from benchmarks.servers import ROOT
from levyviz import check_sampler, iterated_integrals, levy_areas
from levyviz.core.algorithms import METHODS
from levyviz.sampler_check.calls import make_cases
from levyviz.sampler_check.statistics import CaseStatistics

HOMEWORK = ROOT / "docs" / "homework.py"


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def checked(batch, **options):
    return check_sampler(one_at_a_time(batch), rng=0, **options)


@pytest.mark.parametrize(("method", "D"), [*((name, 1) for name in METHODS), ("kpw", None), ("wiktorsson", None)])
def test_our_methods_pass(method, D, rng):
    """Without a D, the default tolerance gives each h and eta another one."""
    report = checked(ours(method, D, rng), method=method, D=D)
    assert report.passed is True and report, report
    assert "the sign of A" in str(report) and "the strong error" in str(report)


def test_the_fitted_D_heeds_the_covariances():
    """Given a usual dW, Milstein's variances hardly depend on D."""
    rng = np.random.default_rng(0)
    case, batch = make_cases(rng)[0], ours("milstein", 1, rng)
    areas = batch(np.tile(case.dW, (12 * 5000, 1)), case.h, case.eta)
    parts = np.split((areas - areas.mT)[:, *np.triu_indices(4, 1)] / 2, 12)
    assert {CaseStatistics(case, part, METHODS["milstein"], None).law.D for part in parts} == {1}


@pytest.mark.parametrize(
    ("peer", "method", "passes"), [("Ikpw", "kpw", True), ("Iwik", "wiktorsson", True), ("Ikpw", "wiktorsson", False)]
)
def test_sdeint(peer, method, passes, rng):
    def batch(dW, h, eta):
        return np.sqrt(np.outer(eta, eta)) * getattr(sdeint, peer)(dW / np.sqrt(eta), h, 5, generator=rng)[1]

    report = checked(batch, method=method)
    assert report.passed == passes, report
    assert passes or "the tail is missing" in str(report)


@pytest.mark.parametrize(
    ("bug", "check", "cause"),
    [
        ("G not skew", "I + I.T", "not skew-symmetric"),
        ("U kept for two calls", "fresh draws", "used again"),
        ("G drawn once", "the mean", "drawn only once"),
        ("no sqrt(2) in Y", "the variances", "Y = Z - sqrt(2) V"),
        ("wrong sign in the tail", "the variances", "the tail's term in V"),
        ("pi for 2 pi", "the variances", "a constant factor"),
        ("G with variance 2", "the variances", "sqrt(2 c_D)"),
        ("c_D one term early", "the variances", "sqrt(2 c_D)"),
        ("weights 1/r**2", "the variances", ""),
        ("Z is U", "the variances", ""),
        ("a tail for each pair", "the covariances", "pairs that share a mode are uncorrelated"),
        ("V without h", "the scaling in h", "dW / sqrt(eta * h)"),
        ("sqrt(h) for h", "the scaling in h", "h * sqrt(eta[i] * eta[j])"),
        ("V without eta", "the scaling in eta", "dW / sqrt(eta * h)"),
        ("eta for its root", "the scaling in eta", "h * sqrt(eta[i] * eta[j])"),
        ("one normal for all", "the law's shape", "one normal"),
        ("uniform U", "the law's shape", "not normal"),
    ],
)
def test_planted_bugs_at_the_homeworks_D(bug, check, cause, rng):
    report = checked(algorithm_2(bug, 2, rng), D=2)
    assert report.passed is False and not report
    assert f"check of {check}." in str(report) and cause in str(report), report


@pytest.mark.parametrize("variant", [lambda I: I, lambda I: I.mT, lambda I: I.astype(np.float32)])
def test_without_a_bug_it_passes_even_transposed_or_in_single_precision(variant, rng):
    right = algorithm_2("", 2, rng)
    assert checked(lambda *arguments: variant(right(*arguments)), D=2)


@pytest.mark.parametrize(
    ("method", "D", "factor", "expected", "words"),
    [
        ("wiktorsson", 5, 0.92, {}, "the areas have 0.9"),
        ("kpw", 5, 0.92, {"method": "kpw", "D": 5}, "the areas have 0.9"),
        ("kpw", None, 1, {}, "the tail is missing"),
        ("milstein", 1, 1, {}, "the law of milstein tail"),
        ("kpw", 1, 1, {"method": "kpw", "D": 2}, "d is not the given 2. it would be 1"),
        ("wiktorsson", 2, 1, {"method": "kpw", "D": 2}, "the law of algorithm 2"),
    ],
)
def test_a_small_factor_another_method_or_another_D_is_named(method, D, factor, expected, words, rng):
    assert words in str(checked(ours(method, D, rng, factor), **expected)).lower()


def test_a_tail_for_each_pair_shows_even_with_ten_terms(rng):
    assert "uncorrelated" in str(checked(algorithm_2("a tail for each pair", 10, rng)))


def test_a_loop_that_misses_the_last_pair(rng):
    def batch(dW, h, eta):
        I = ours("wiktorsson", 1, rng)(dW, h, eta)
        I[:, 2:, 2:] = (I + I.mT)[:, 2:, 2:] / 2
        return I

    assert "some pairs get no area" in str(checked(batch, D=1))


def test_one_wild_area_does_not_hide_in_its_own_standard_error(rng):
    def batch(dW, h, eta):
        I = ours("wiktorsson", 2, rng)(dW, h, eta)
        I[100] += 1000 * (I[100] - I[100].T)
        return I

    assert "far too large" in str(checked(batch))


def right(dW, h, eta, **options):
    return iterated_integrals(dW, h, 2, eta=eta, **options)


@pytest.mark.parametrize(
    ("sampler", "words"),
    [
        (lambda dW, h, eta: levy_areas(dW, h, 2, eta=eta), "returns areas, not I"),
        (partial(right, stratonovich=True), "Stratonovich"),
        (lambda dW, h, eta: 2 * right(dW, h, eta), "factor 1/2"),
        (lambda dW, h, eta: right(dW, h, None), "ignores eta"),
        (lambda dW, h, eta: right(dW, 1, eta), "ignores h"),
        (lambda dW, h, eta: right(dW, h, eta) + h * np.diag(eta), "on the diagonal is wrong"),
        (lambda dW, h, eta: right(dW * np.sqrt(eta), h, eta), "already scaled"),
        (lambda dW, h, eta: right(dW, 1, None), "on the diagonal is wrong"),
        (lambda dW, h, eta: sys.exit(), "it raised SystemExit"),
        (lambda dW, h, eta: sys.exit("not yet"), "it raised SystemExit: not yet"),
        (lambda dW, h, eta: right(dW, h, eta)[None], "an array of shape (1, 4, 4)"),
        (lambda dW, h, eta: sdeint.Ikpw(dW[None], h), "a tuple of 2"),
        (lambda dW, h, eta: None, "returned None"),
        (lambda dW, h, eta: right(dW, h, eta) + np.zeros((4, 4)), "eta = [2.0, 0.5] it raised ValueError"),
        (lambda dW, h, eta: right(dW, -h, eta), "of test_check_sampler.py, in right"),
        (lambda dW, h, eta, D: None, "does not take (dW, h, eta)"),
    ],
)
def test_plain_mistakes_are_named(sampler, words):
    report = check_sampler(sampler, rng=0)
    assert not report.passed and words in str(report) and "see lesson" in str(report)
    assert len(str(report).splitlines()) == 4 and str(report).isascii()


@pytest.mark.parametrize(
    ("sampler", "found", "cause"),
    [
        (lambda dW, h, eta: (np.outer(dW, dW) - h * np.diag(eta)) / 2, "All areas are 0", "not added to I"),
        (partial(right, rng=1), "4 of 5 calls repeated", "Create the generator once"),
        (lambda dW, h, eta: right(dW, h, eta) * np.nan, "NaN", "a division by 0"),
    ],
)
def test_a_plain_finding_with_several_causes_lists_them(sampler, found, cause):
    report = str(check_sampler(sampler, rng=0))
    assert found in report and cause in report and "does not single out" in report and report.isascii()


def test_ctrl_c_stops_the_check():
    def interrupted(dW, h, eta):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check_sampler(interrupted)


def test_a_sampler_may_overwrite_its_arguments_and_reuse_its_output(rng):
    inner, outputs = one_at_a_time(ours("wiktorsson", 1, rng)), {2: np.empty((2, 2)), 4: np.empty((4, 4))}

    def sampler(dW, h, eta):
        outputs[len(dW)][:] = inner(dW, h, eta)
        dW[:] = eta[:] = 0
        return outputs[len(dW)]

    assert check_sampler(sampler, rng=0)


def test_the_report_in_a_notebook(rng):
    def raises(dW, h, eta):
        raise RuntimeError("<b>")

    report = pickle.loads(pickle.dumps(checked(algorithm_2("a tail for each pair", 1, rng))))
    assert report._repr_html_().count("<img") == 2 and "share a mode" in report._repr_html_()
    assert "RuntimeError: &lt;b&gt;" in check_sampler(raises)._repr_html_()


@pytest.mark.parametrize(("sampler", "options"), [(np.eye(2), {}), (right, {"method": "auto"}), (right, {"D": 0})])
def test_bad_arguments(sampler, options):
    with pytest.raises(ValueError, match=f"{next(iter(options), 'sampler')} must be"):
        check_sampler(sampler, **options)


def test_the_empty_homework(capsys):
    with pytest.raises(SystemExit) as end:
        runpy.run_path(str(HOMEWORK), run_name="__main__")
    printed = capsys.readouterr().out
    assert printed.count("FAILED") == printed.count("is not written yet") == 2
    assert end.value.code == 1


@pytest.mark.parametrize(("written", "status"), [((1, 2), 0), ((1,), 1)])
def test_the_homework_filled_in_with_the_pages_listings(written, status, capsys):
    start, marking = HOMEWORK.read_text(encoding="utf-8").split("if __name__")
    listings = [(ROOT / "assets" / "listings" / f"algorithm_{n}.py").read_text(encoding="utf-8") for n in written]
    seeded = marking.replace("default_rng()", "default_rng(0)").replace("method=method", "method=method, rng=0")
    with pytest.raises(SystemExit) as end:
        exec("\n".join([start, *listings, f"if __name__{seeded}"]), {"__name__": "__main__"})
    printed = capsys.readouterr().out
    assert [n for n in (1, 2) if f"PASSED as Algorithm {n}" in printed] == list(written)
    assert end.value.code == status
