from ..figures import fixed, loop, rule, solution, work
from .view import View

VIEW = View(
    "solver",
    "Why it matters",
    "Euler's scheme sees only a step's increment ΔW. Milstein's adds the iterated integrals, and with good areas its "
    "error at t = 1 falls like h (*strong order* 1), not √h. “Algorithm 1” and “2” are Milstein with their areas.",
    (loop.FIGURE, solution.FIGURE, fixed.FIGURE, rule.FIGURE, work.FIGURE),
    pick=lambda s: (loop.FIGURE, solution.FIGURE, rule.FIGURE if s.growing else fixed.FIGURE, work.FIGURE),
    extra_figures=(fixed.FIGURE, rule.FIGURE),
    switches=("growing",),
    without=("trueareas",),
)
