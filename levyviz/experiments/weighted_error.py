"""Monte Carlo measurement of Algorithm 2's error under the weighted coupling, for `error_curve`."""

import math
from dataclasses import dataclass

import numpy as np

from ..core.checks import Array
from ..core.streams import Purpose, stream
from ..core.weighted import weighted_squares

LEADING_MODES = 6
LEADING_PATHS = 3000


def default_paths(K: int) -> int:
    """Enough paths for a standard error of about 1.5% or less."""
    return LEADING_PATHS if K <= LEADING_MODES else max(32, math.ceil(50_000 / K**2))


@dataclass(frozen=True)
class WeightedError:
    """The Frobenius error at h = 1, from paths of `terms` Fourier terms.

    A path costs O(K⁶), and under fast decay its error varies mostly with the first few modes. So many cheap paths
    measure the error of those modes alone, and the full paths only what the other modes add to it.
    """

    eta: Array
    Ds: tuple[int, ...]
    terms: int
    paths: int
    root: int

    @property
    def normals(self) -> int:
        K = len(self.eta)
        return self.terms * (K * self.paths + (LEADING_MODES * self._leading_paths if K > LEADING_MODES else 0))

    @property
    def operations(self) -> int:
        """The cube of the dense matrices' size, times their number."""
        return self.paths * (len(set(self.Ds)) + 1) * math.comb(len(self.eta), 2) ** 3

    def measure(self) -> tuple[Array, Array]:
        """The RMS error at each D, and its standard error."""
        K = len(self.eta)
        if K <= LEADING_MODES:
            parts = [self._squares(K, self.paths)]
        else:
            parts = [
                self._squares(LEADING_MODES, self._leading_paths),
                self._squares(K, self.paths) - self._squares(K, self.paths, kept=LEADING_MODES),
            ]
        rms = np.sqrt(np.maximum(sum(part.mean(axis=1) for part in parts), 0))
        spread = np.sqrt(sum(part.var(axis=1, ddof=1) / part.shape[1] for part in parts))
        return rms, np.divide(spread, 2 * rms, out=np.zeros_like(rms), where=rms > 0)

    @property
    def _leading_paths(self) -> int:
        return max(self.paths, LEADING_PATHS)

    def _squares(self, K: int, paths: int, kept: int | None = None) -> Array:
        """Squared errors (len(Ds), paths) of the largest `kept` of K modes. Equal K means equal paths."""
        eta = np.sort(self.eta)[::-1][:K][:kept]
        rng = stream(self.root, Purpose.ERROR, K)
        size = max(1, 2**19 // (K * self.terms + K**4))
        squares = []
        for start in range(0, paths, size):
            draws = rng.standard_normal((min(size, paths - start), K, self.terms + 1))[:, :kept]
            squares.append(weighted_squares(eta, draws[..., 0], draws[..., 1:], self.Ds))
        return np.concatenate(squares, axis=1)
