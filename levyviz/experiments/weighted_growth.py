"""What each few modes add to Algorithm 2's squared error under the weighted coupling.

A path costs O(K⁶), so there can be few at a large K. Each path is therefore measured twice, with K modes and with
the K before, and only the difference is kept: most of the noise cancels, and the sum of the differences is smooth.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..core.streams import Purpose, stream
from ..core.weighted import weighted_squares
from .error import reference_terms
from .statistics import Moments

MOST_MODES = 20
"""Past this, one path takes longer than a chunk may."""

_PATHS = {3: 48, 5: 24, 10: 6, MOST_MODES: 1}
"""A chunk's paths at a small D, for each K and those between it and the one before."""


@dataclass(frozen=True)
class WeightedGrowth:
    """The rises in the squared error at h = 1, for 3 to MOST_MODES eigenvalues."""

    eta: tuple[float, ...]
    D: int
    root: int
    chunks = 40

    @property
    def Ks(self) -> tuple[int, ...]:
        return (2, *(K for K in _PATHS if len(self.eta) > K), len(self.eta))

    def run(self, chunk: int) -> dict[int, Moments]:
        """For each K but the first, the rise in the squared error from the K before."""
        eta, rises = np.array(self.eta), {}
        for (fewer, K), most in zip(pairwise(self.Ks), _PATHS.values(), strict=False):
            paths = max(1, most // (1 + self.D // 200))  # Long paths take long to draw.
            rng = stream(self.root, Purpose.ERROR, chunk, fewer, K)
            V = rng.standard_normal((paths, K))
            # Drawn term by term, so that a path keeps its terms when D changes.
            Z = np.moveaxis(rng.standard_normal((reference_terms(K, self.D), paths, K)), 0, -1)
            before, after = (weighted_squares(eta[:k], V[:, :k], Z[:, :k], [self.D])[0] for k in (fewer, K))
            rises[K] = Moments.of(after - before)
        return rises
