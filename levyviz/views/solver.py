from ..figures import fixed, loop, rule, solution
from .view import View

VIEW = View(
    "solver",
    "Why it matters",
    "When the noise terms do not commute, the Milstein scheme reaches strong order 1 only with good Lévy areas. "
    "All schemes follow the same paths; “Algorithm 1” and “Algorithm 2” are Milstein with their areas.",
    (
        loop.FIGURE,
        solution.FIGURE,
        fixed.FIGURE,
        rule.FIGURE,
    ),
)
