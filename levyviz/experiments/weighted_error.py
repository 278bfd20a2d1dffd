"""Monte Carlo measurement of Algorithm 2's error under the weighted coupling, for `error_curve`."""

import math
from collections.abc import Sequence

import numpy as np

from ..core import checks
from ..core.checks import Array
from ..core.streams import Purpose, stream
from ..core.weighted import weighted_squares

LEADING_MODES = 6
LEADING_PATHS = 3000


def default_paths(K: int) -> int:
    """Enough paths for a standard error of about 1.5% or less."""
    return LEADING_PATHS if K <= LEADING_MODES else max(32, math.ceil(50_000 / K**2))


def weighted_error(eta: Array, Ds: Sequence[int], *, R: int, paths: int, root: int) -> tuple[Array, Array]:
    """The Frobenius RMS error at h = 1 for each D, and its standard error, on paths of R terms.

    Under fast decay, the error varies mostly with the first few modes. So many cheap paths measure the error of those
    modes alone, and the full paths only what the other modes add to it.
    """
    K, leading_paths = len(eta), max(paths, LEADING_PATHS)
    leading_normals = R * LEADING_MODES * leading_paths if K > LEADING_MODES else 0
    checks.warn_if_long("lower samples, K or the Ds", normals=R * K * paths + leading_normals)
    if paths * (len(set(Ds)) + 1) * math.comb(K, 2) ** 3 > 3e11:  # A minute or so.
        checks.warn(f"{paths:,} paths at K = {K} will take a long time: give fewer samples or Ds")

    def squares(modes: int, count: int, kept: int | None = None) -> Array:
        """Of the largest `kept` of the modes, with shape (len(Ds), count). Equal `modes` means equal paths."""
        largest, rng = np.sort(eta)[::-1][:modes][:kept], stream(root, Purpose.ERROR, modes)
        size = max(1, 2**19 // (modes * R + modes**4))
        found = []
        for start in range(0, count, size):
            draws = rng.standard_normal((min(size, count - start), modes, R + 1))[:, :kept]
            found.append(weighted_squares(largest, draws[..., 0], draws[..., 1:], Ds))
        return np.concatenate(found, axis=1)

    if K <= LEADING_MODES:
        parts = [squares(K, paths)]
    else:
        parts = [squares(LEADING_MODES, leading_paths), squares(K, paths) - squares(K, paths, kept=LEADING_MODES)]
    rms = np.sqrt(np.maximum(sum(part.mean(axis=1) for part in parts), 0))
    spread = np.sqrt(sum(part.var(axis=1, ddof=1) / part.shape[1] for part in parts))
    return rms, np.divide(spread, 2 * rms, out=np.zeros_like(rms), where=rms > 0)
