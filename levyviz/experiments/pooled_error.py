"""The dashboard's error experiment. It measures what `error_curve` does, on paths that share their normals."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import zeta

from ..core.algorithms import METHODS, Draws, skew
from ..core.checks import Array
from ..core.coupling import Tails
from ..core.spectrum import pair_norms
from ..core.streams import Purpose, single_normals, stream
from .error import ErrorCurve, default_samples
from .pool import PathRows, Sums, choose_rows, tails_from_sums
from .statistics import Controlled

UNCOUPLED = "uncoupled"
"""Algorithm 2 with a G that is independent of the path."""

_CHUNK_MICROSECONDS = 10_000
_POINT_MICROSECONDS = 3000
"""A chunk's time in a run at a single D. It is shorter, since a curve against K waits for seven such runs."""


@dataclass(frozen=True)
class PooledErrors:
    """The error of one pair at h = 1, Q = I, for increasing `Ds`. Pools are independent, so each is one sample.

    The draws do not depend on `methods`, so any selection of methods gives the same numbers.
    """

    K: int
    Ds: tuple[int, ...]
    methods: tuple[str, ...]
    seed: int

    @property
    def terms(self) -> int:
        """R, the reference's length. The measured error is low by about (D/R)³/2, if R is well past K too."""
        D = self.Ds[-1]
        return max(4 * D, min(8 * D, 4096), 4 * self.K, 64)

    @property
    def rows(self) -> int:
        return max(self.K, 16)

    @property
    def paths_per_pool(self) -> int:
        return 56 if self.K == 2 else math.ceil(150 / self.K**2)

    @property
    def pools(self) -> int:
        """How many pools give smaller standard errors than `error_curve` has by default."""
        return min(default_samples(self.K) + 3, 200 + 300 // self.K)

    @property
    def chunk_size(self) -> int:
        """Pools in a chunk, by a pool's rough time: for its normals, and each path's eigendecomposition at each D."""
        path = 0.5 if self.K == 2 else 4 + 0.14 * self.K**2
        pool = 0.011 * self.rows * self.terms + path * self.paths_per_pool * len(self.Ds)
        return max(1, int((_CHUNK_MICROSECONDS if len(self.Ds) > 1 else _POINT_MICROSECONDS) / pool))

    @property
    def chunks(self) -> int:
        return -(-self.pools // self.chunk_size)

    def run(self, chunk: int) -> dict[str, Controlled]:
        """Each method's errors, by D."""
        K, R, pools = self.K, self.terms, min(self.chunk_size, self.pools - chunk * self.chunk_size)
        rng, shape = stream(self.seed, Purpose.ERROR, K, chunk), (pools, self.paths_per_pool)
        path_rows = PathRows(choose_rows(rng, self.rows, *shape, K), choose_rows(rng, self.rows, *shape, K), self.rows)
        V, psi = rng.standard_normal((2, *shape, K))
        G, independent = skew(rng.standard_normal((2, *shape, K * (K - 1) // 2)), K)
        coupled = [name for name in self.methods if name != UNCOUPLED]
        samples: dict[str, list[Array]] = {name: [] for name in self.methods}
        pool, end = None, R
        for D in reversed(self.Ds):
            U, Z = single_normals(rng, (2, pools, self.rows, end - D))
            more = Sums.of(U, Z, D + 1, coupled)
            pool, end = more if pool is None else pool + more, D
            sums = path_rows.take(pool)
            tails = tails_from_sums(sums, Draws(V, psi, G), D, R, coupled)
            for name, values in self._measure(tails, sums, independent).items():
                samples[name].insert(0, values)
        return {name: Controlled.of(np.array(values)) for name, values in samples.items()}

    def _measure(self, tails: Tails, sums: Sums, independent: Array) -> dict[str, Array]:
        """For each method, rows of controls and then a row of squared errors, with a column for each pool."""
        by_psi = {METHODS[name].uses_psi: draws for name, draws in tails.draws.items()}
        controls = {psi: _controls(draws, sums, psi, tails.D, self.terms) for psi, draws in by_psi.items()}
        measured = {}
        for name in self.methods:
            if name == UNCOUPLED:
                draws = replace(tails.draws["wiktorsson"], G=independent)
                tail = METHODS["wiktorsson"].tail(tails.D, draws)
                # Its error hardly depends on the last control, so the size of its own G along V takes that place.
                direction = draws.V / np.linalg.norm(draws.V, axis=-1, keepdims=True)
                known = [*controls[False][:-1], _per_pair(np.vecdot(independent, direction[..., None, :])) - 1]
            else:
                tail, known = tails.of(name), list(controls[METHODS[name].uses_psi])
            measured[name] = np.array([*known, _per_pair(tails.true - tail)])
        return measured

    def curve(self, errors: Controlled, eta: Array, h: float) -> ErrorCurve:
        """Scale one method's errors: by rotation invariance every pair has the same unit error."""
        scale, (rms, stderr) = h * pair_norms(eta)[-1], errors.estimate()
        return ErrorCurve(np.array(self.Ds), scale * rms, scale * stderr)


def _mean_square(values: Array) -> Array:
    """One value for each pool, which is the first axis."""
    flat = values.reshape(len(values), -1)
    return np.vecdot(flat, flat) / flat.shape[-1]


def _per_pair(values: Array) -> Array:
    """Each pool's mean square, times K/(K - 1): a skew matrix G, and G v, have K - 1 free entries in every K."""
    K = values.shape[-1]
    return _mean_square(values) * K / (K - 1)


def _controls(draws: Draws, sums: Sums, uses_psi: bool, D: int, R: int) -> Array:
    """Control variates: statistics of each pool's normals that go with the error, as relative excess over their means.

    Only moments of standard normals go in, and no formula for an error.
    """
    products = sums.UU if uses_psi else sums.ZZ
    paths, K = draws.V.shape[1:]
    mean, variance = (zeta(power, D + 1.0) - zeta(power, R + 1.0) for power in (2.0, 4.0))
    sizes = [_per_pair(draws.G), np.einsum("pnii->p", products) / (paths * K * mean)]
    if not uses_psi:
        sizes += [_mean_square(draws.V), _mean_square(draws.psi), _mean_square(sums.Z) / variance]
    spread = _mean_square(products - mean * np.eye(K)) * K / ((K + 1) * variance)
    return np.array([*sizes, spread]) - 1
