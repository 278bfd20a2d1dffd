from ..figures import coupling, covariance, ellipse, increment, integrals, programs, sum, tail
from .view import View

_STAGES = tuple(module.FIGURE for module in (increment, ellipse, sum, tail, covariance, coupling, integrals, programs))

VIEW = View(
    "algorithms",
    "The algorithms",
    "Both algorithms, step by step on one path.",
    (*_STAGES, covariance.ENTRIES, programs.SOLVER),
    pick=lambda s: (_STAGES[s.stage - 1],),
)
