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

_LEAST_ROWS = 16
"""Even at a small K a pool has this many rows of each kind, so that its paths share few of them."""
_ENTRIES_A_POOL = 150
"""A pool serves about this many entries of the area matrix. That is one path from K = 13 on."""
_PATHS_OF_TWO_MODES = 56
"""K = 2 needs no eigendecomposition, so its paths are cheap and a pool serves more of them."""
_MICROSECONDS_A_TERM = 0.011
"""The rough time to draw and to sum one term of one row. Such times only size the chunks, and are never measured."""
_CHUNK_MICROSECONDS = 10_000
"""A chunk's time: short enough for a slider to interrupt the run."""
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
        """R, the reference's length: eight times the largest D, or four times where that would pass 4,096.

        The measured error is low by about (D/R)³/2, which is under 1%. That needs R to be well past K too.
        """
        D = self.Ds[-1]
        return max(4 * D, min(8 * D, 4096), 4 * self.K, 64)

    @property
    def rows(self) -> int:
        return max(self.K, _LEAST_ROWS)

    @property
    def paths_per_pool(self) -> int:
        return _PATHS_OF_TWO_MODES if self.K == 2 else math.ceil(_ENTRIES_A_POOL / self.K**2)

    @property
    def pools(self) -> int:
        """Enough for smaller standard errors than `error_curve` has by default: 350 at K = 2, and 37 at K = 100."""
        return min(default_samples(self.K) + 3, 200 + 300 // self.K)

    @property
    def chunk_size(self) -> int:
        """Pools in a chunk, by a pool's rough time: for its normals, and each path's eigendecomposition at each D."""
        path_time = 0.5 if self.K == 2 else 4 + 0.14 * self.K**2
        pool_time = _MICROSECONDS_A_TERM * self.rows * self.terms + path_time * self.paths_per_pool * len(self.Ds)
        chunk_time = _CHUNK_MICROSECONDS if len(self.Ds) > 1 else _POINT_MICROSECONDS
        return max(1, int(chunk_time / pool_time))

    @property
    def chunks(self) -> int:
        return math.ceil(self.pools / self.chunk_size)

    def run(self, chunk: int) -> dict[str, Controlled]:
        """Each method's errors, by D."""
        K = self.K
        pools = min(self.chunk_size, self.pools - chunk * self.chunk_size)
        shape = (pools, self.paths_per_pool)
        rng = stream(self.seed, Purpose.ERROR, K, chunk)
        path_rows = PathRows(choose_rows(rng, self.rows, *shape, K), choose_rows(rng, self.rows, *shape, K), self.rows)
        V, psi = rng.standard_normal((2, *shape, K))
        G, independent = skew(rng.standard_normal((2, *shape, K * (K - 1) // 2)), K)
        coupled = [name for name in self.methods if name != UNCOUPLED]
        samples: dict[str, list[Array]] = {name: [] for name in self.methods}
        # From the largest D down, each tail is the one before plus the terms between the two Ds.
        pool = None
        end = self.terms
        for D in reversed(self.Ds):
            U, Z = single_normals(rng, (2, pools, self.rows, end - D))
            more = Sums.of(U, Z, D + 1, coupled)
            pool = more if pool is None else pool + more
            end = D
            sums = path_rows.take(pool)
            tails = tails_from_sums(sums, Draws(V, psi, G), D, self.terms, coupled)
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
                along_V = _per_pair(np.vecdot(independent, direction[..., None, :])) - 1
                known = [*controls[False][:-1], along_V]
            else:
                tail = tails.of(name)
                known = list(controls[METHODS[name].uses_psi])
            measured[name] = np.array([*known, _per_pair(tails.true - tail)])
        return measured

    def curve(self, errors: Controlled, eta: Array, h: float) -> ErrorCurve:
        """Scale one method's errors: by rotation invariance every pair has the same unit error."""
        scale = h * pair_norms(eta)[-1]
        rms, stderr = errors.estimate()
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

    Every method has the mean square of G, and the trace and the spread of Σ Z_r Z_rᵀ / r² (with U_r for Z_r, if the
    method reads psi). Algorithms 1 and 2 also have the mean squares of V, of psi and of Σ Z_r / r².
    Only moments of standard normals go in, and no formula for an error.
    """
    products = sums.UU if uses_psi else sums.ZZ
    paths, K = draws.V.shape[1:]
    mean = zeta(2.0, D + 1.0) - zeta(2.0, R + 1.0)  # Of a diagonal entry of `products`.
    variance = zeta(4.0, D + 1.0) - zeta(4.0, R + 1.0)  # Of an entry off the diagonal.
    trace = np.einsum("pnii->p", products) / (paths * K * mean)
    sizes = [_per_pair(draws.G), trace]
    if not uses_psi:
        sizes += [_mean_square(draws.V), _mean_square(draws.psi), _mean_square(sums.Z) / variance]
    spread = _mean_square(products - mean * np.eye(K)) * K / ((K + 1) * variance)
    return np.array([*sizes, spread]) - 1
