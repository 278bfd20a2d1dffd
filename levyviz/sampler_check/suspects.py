"""The causes that can give the areas a wrong law. Each one says how it changes the right law.

A suspect is a place in the formula rather than one slip. Where a number can be wrong, any value of it is allowed.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..core.algorithms import METHODS, Method
from ..core.checks import Array
from .faults import AREA_LESSON, SERIES_LESSON, TAIL_LESSON, Cause
from .law import Law, Powers
from .statistics import CANDIDATE_DS

Slip = Callable[[Law], Law]
"""Turns the right law into a wrong one."""


class Form(NamedTuple):
    """One form that a cause can take. The report adds `detail` if all the forms that fit have the same one."""

    slip: Slip
    detail: str = ""


class WrongNumber(NamedTuple):
    """A slip with a number that is fitted to the samples. The areas' covariance must be linear in that number."""

    slip: Callable[[Law, float], Law]
    detail: str = ""
    """Words for the result. `size` is the square root of the number."""
    least: float = 0


@dataclass(frozen=True)
class Suspect:
    cause: Cause
    forms: Sequence[Form] = ()
    number: WrongNumber | None = None
    any_shape: bool = False
    """Whether the cause predicts only the variances and covariances."""
    only_scaling: bool = False
    """Whether the cause changes nothing at h = 1 and Q = I. One test can then rule out all its many forms."""


def suspects(method: Method, D: int | None) -> list[Suspect]:
    """All the known causes, for a sampler that should be this method. D is None if it is not given."""
    found = [*_in_the_series(), *_in_the_scaling(method), *_other_algorithms(method, D)]
    return [*found, *_in_the_tail(method)] if has_tail(method) else found


def has_tail(method: Method) -> bool:
    return method.kernel_variance(1) > 0


def _changed(law: Law, *, parts: tuple[str, ...], **changes: Any) -> Law:
    """The law with the same changes to its series, its tail, or both."""
    changed_parts: dict[str, Any] = {part: replace(getattr(law, part), **changes) for part in parts}
    return replace(law, **changed_parts)


_in_series = partial(_changed, parts=("series",))
_in_tail = partial(_changed, parts=("tail",))
_in_both = partial(_changed, parts=("series", "tail"))


def _with_weights(weights: Callable[[Array], Array], detail: str = "") -> Form:
    return Form(partial(replace, weights=weights), detail)


def _in_the_series() -> Iterator[Suspect]:
    yield Suspect(
        Cause("a constant factor on all of A is wrong, such as 1 / (2 pi)", SERIES_LESSON),
        number=WrongNumber(lambda law, x: _in_both(law, variance=x), "A would be {size:.2g} times its right size"),
    )
    yield Suspect(
        Cause("the sum does not run over r = 1, ..., D", SERIES_LESSON),
        [
            _with_weights(lambda r: 1 / r[:-1], "It would have one term too few, as with range(1, D)"),
            _with_weights(lambda r: 1 / np.append(r, len(r) + 1), "It would have one term too many"),
            _with_weights(lambda r: 1 / r[1:], "It would start at r = 2"),
            _with_weights(lambda r: 1 / r[:1], "It would keep only its first term"),
            _with_weights(lambda r: 1 / r[-1:], "It would keep only its last term, as with = for +="),
        ],
    )
    yield Suspect(
        Cause("the weight of term r is not 1 / r", SERIES_LESSON),
        [
            _with_weights(lambda r: r**-2, "It would be 1 / r**2"),
            _with_weights(lambda r: r**-0.5, "It would be 1 / sqrt(r)"),
            _with_weights(lambda r: 1 / (r + 1), "It would be 1 / (r + 1)"),
            _with_weights(lambda r: np.full_like(r, 1 / len(r)), "It would be 1 / D"),
            _with_weights(np.ones_like, "It would be 1"),
            _with_weights(lambda r: r, "It would be r"),
        ],
    )
    yield Suspect(
        Cause("the terms share their normals. Draw new U and Z for each r", SERIES_LESSON),
        [_with_weights(lambda r: np.array([np.sum(1 / r)]))],
    )
    yield Suspect(
        Cause("V has the wrong coefficient in Y = Z - sqrt(2) V", SERIES_LESSON),
        number=WrongNumber(lambda law, x: replace(law, V_in_Y=x / 2), "The coefficient would be {size:.1f}"),
    )
    yield Suspect(
        Cause("Z in Y = Z - sqrt(2) V is missing, has the wrong size, or is the same array as U", SERIES_LESSON),
        number=WrongNumber(lambda law, x: replace(law, Z_variance=x)),
    )
    yield Suspect(
        Cause("pairs that share a mode are uncorrelated in the series. All pairs must share U and Z", SERIES_LESSON),
        [Form(partial(_in_series, pairs_apart=True)), Form(partial(_in_both, pairs_apart=True))],
    )
    yield Suspect(Cause("the draws are not normal", AREA_LESSON), [Form(lambda law: law)], any_shape=True)


def _in_the_tail(method: Method) -> Iterator[Suspect]:
    yield Suspect(
        Cause("the series has a wrong factor, which the tail does not have", SERIES_LESSON),
        number=WrongNumber(
            lambda law, x: _in_series(law, variance=x), "The series would be {size:.2g} times its right size"
        ),
    )
    yield Suspect(
        Cause("the tail is missing or far too small, so that this is Algorithm 1", TAIL_LESSON),
        [Form(partial(_in_tail, variance=0))],
    )
    yield Suspect(
        Cause("the tail has the wrong size. Check c_D, sqrt(2 c_D), and that its normals have variance 1", TAIL_LESSON),
        # A tail with less than a tenth of its variance is left to the suspect above.
        number=WrongNumber(
            lambda law, x: _in_tail(law, variance=x), "The tail would be {size:.2g} times its right size", least=0.1
        ),
    )
    details = ". Check its sign, and its divisor 1 + sqrt(1 + V @ V)" if method.name == "wiktorsson" else ""
    yield Suspect(
        Cause(f"the tail's term in V is wrong or missing{details}", TAIL_LESSON),
        number=WrongNumber(lambda law, x: replace(law, V_in_tail=x), least=-np.inf),
    )
    yield Suspect(
        Cause("pairs that share a mode are uncorrelated in the tail. Draw the tail of all pairs together", TAIL_LESSON),
        [Form(partial(_in_tail, pairs_apart=True))],
    )


def _in_the_scaling(method: Method) -> Iterator[Suspect]:
    # These powers arise if h or eta is left out, lacks its root, gets a second root, or multiplies where it should
    # divide.
    exponents = (-1, -0.5, -0.25, 0, 0.25, 0.5, 1)
    wrong_powers = [Powers(h, eta) for h, eta in product(exponents, repeat=2) if h or eta]

    def forms(slip: Callable[[Law, Powers], Law], detail: str = "") -> list[Form]:
        """The slip with each of the wrong powers."""
        return [Form(partial(_with_powers, slip, powers), detail) for powers in wrong_powers]

    V_forms = forms(_V_everywhere)
    scale_forms = forms(lambda law, powers: _in_both(law, scale=powers))
    if has_tail(method):
        V_forms += forms(lambda law, powers: _in_series(law, V=powers), "Only the series would have the wrong V")
        V_forms += forms(_V_in_the_tail, "Only the tail would have the wrong V")
        scale_forms += forms(lambda law, powers: _in_series(law, scale=powers), "Only the series would lack it")
        scale_forms += forms(lambda law, powers: _in_tail(law, scale=powers), "Only the tail would lack it")
    if method.name == "wiktorsson":
        in_root = "Only sqrt(1 + V @ V) would have the wrong V"
        V_forms += forms(lambda law, powers: replace(law, V_in_root=powers), in_root)
        V_forms += forms(lambda law, powers: _in_tail(law, V=powers), "Only the tail would have the wrong V")
    yield Suspect(Cause("V is not dW / sqrt(eta * h)", SERIES_LESSON), V_forms, only_scaling=True)
    yield Suspect(
        Cause("A[i, j] lacks the factor h * sqrt(eta[i] * eta[j])", SERIES_LESSON), scale_forms, only_scaling=True
    )
    yield Suspect(
        Cause("sigma, which divides dW and multiplies A, is not sqrt(eta * h)", SERIES_LESSON),
        forms(lambda law, powers: _in_both(_V_everywhere(law, powers.inverse()), scale=powers)),
        only_scaling=True,
    )


def _with_powers(slip: Callable[[Law, Powers], Law], powers: Powers, law: Law) -> Law:
    return slip(law, powers)


def _V_in_the_tail(law: Law, powers: Powers) -> Law:
    return replace(_in_tail(law, V=powers), V_in_root=powers)


def _V_everywhere(law: Law, powers: Powers) -> Law:
    return _in_series(_V_in_the_tail(law, powers), V=powers)


def _other_algorithms(method: Method, D: int | None) -> Iterator[Suspect]:
    if D is not None:
        other_Ds = [Form(partial(replace, D=other), f"It would be {other}") for other in CANDIDATE_DS if other != D]
        yield Suspect(Cause(f"the sampler's D is not the given {D}", SERIES_LESSON), other_Ds)
    yield Suspect(
        Cause("one normal stands in for the whole series", AREA_LESSON),
        [Form(partial(replace, method=METHODS["wiktorsson"], D=0))],
    )
    # Methods whose tails have the same variance have the same law, so each law is named once.
    laws = {(other.kernel_variance(0), other.kernel_variance(1)): other for other in reversed(METHODS.values())}
    del laws[method.kernel_variance(0), method.kernel_variance(1)]
    for other in filter(has_tail, laws.values()):
        cause = Cause(f"it is another method, with the law of {other.label}", TAIL_LESSON)
        yield Suspect(cause, [Form(partial(replace, method=other))])
