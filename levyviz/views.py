"""The views, in the order of the story and of the header. Each is a title, an introduction and a list of figures."""

from dataclasses import dataclass, replace

from .figures import (
    bridge,
    budget,
    cheaper,
    convergence,
    cost,
    coupling,
    covariance,
    effort,
    ellipse,
    error,
    gap,
    growth,
    heat,
    histogram,
    increment,
    integrals,
    loop,
    matrix,
    noise,
    orders,
    parts,
    path,
    programs,
    rejected,
    sketch,
    solution,
    split,
    sum,
    tail,
    tied,
    weak,
    winner_maps,
    work,
)
from .figures.figure import Figure
from .settings import Controls, Settings

MOST_FIGURES = 6
"""How many figures a page has room for at once."""


@dataclass(frozen=True)
class View:
    name: str
    title: str
    intro: str
    """Markdown."""
    figures: tuple[Figure, ...]
    """All its figures. It shows each of them, unless `Figure.only_if` has set a condition."""
    extra_figures: tuple[Figure, ...] = ()
    """Figures that `compute_view` and the CSV file give even when the page does not show them."""
    switches: Controls = ()
    """Controls that only choose among its figures."""
    without: Controls = ()
    """Controls of its figures that it leaves out, to stay calm."""

    @property
    def by_name(self) -> dict[str, Figure]:
        return {figure.name: figure for figure in self.figures + self.extra_figures}

    def shown(self, settings: Settings) -> list[Figure]:
        if settings.figures:
            return [self.by_name[name] for name in settings.figures]
        return [figure for figure in self.figures if figure.shown_if(settings)]

    def with_extra_figures(self, settings: Settings) -> Settings:
        """The settings for an export of numbers. Unless they name figures, they then name the shown and extra ones."""
        wanted = {figure.name for figure in (*self.shown(settings), *self.extra_figures)}
        return replace(settings, figures=settings.figures or tuple(name for name in self.by_name if name in wanted))


def _at_stage(stage: int, figure: Figure) -> Figure:
    return figure.only_if(lambda s: s.stage == stage)


def _in_idea(idea: int, *figures: Figure) -> tuple[Figure, ...]:
    return tuple(figure.only_if(lambda s: s.idea == idea) for figure in figures)


def _on_request(figure: Figure) -> Figure:
    """A figure that shows only when a link or a lesson names it."""
    return figure.only_if(lambda s: False)


_ORDERS = (orders.fixed_D.only_if(lambda s: not s.growing), orders.growing_D.only_if(lambda s: s.growing))

_VIEWS = (
    View(
        "overview",
        "Overview",
        "Two Brownian motions trace a path in the plane. Its **Lévy area** is the signed area between the path and its "
        "chord. Accurate solvers need it, and Leonhard and Rößler's paper compares two algorithms that simulate it.",
        (noise.spectrum, bridge.fourier_sum, path.with_its_area, histogram.sampled_areas, error.against_terms),
        without=(
            "linear",
            "given",
            "logdensity",
            "exact",
            "expected",
            "bounds",
            "floor",
            "uncoupled",
            "match",
            "halves",
        ),
    ),
    View(
        "solver",
        "Why it matters",
        "Euler's scheme sees only a step's increment ΔW, and its error falls like √h. Milstein's scheme adds the "
        "iterated integrals. With areas from Algorithm 1 or 2, its error can fall like h. That is *strong order* 1.",
        (
            loop.square.only_if(lambda s: s.example.takes("commutative")),
            solution.sample,
            *_ORDERS,
            work.for_sde,
            _on_request(loop.noise_alone),
            _on_request(loop.solution_alone),
            _on_request(weak.in_a_mean),
        ),
        extra_figures=_ORDERS,
        switches=("growing",),
        without=("trueareas",),
    ),
    View(
        "bridge",
        "Bridge",
        "Take the straight line out of a Brownian path and a **bridge** is left: a Fourier series with independent "
        "normal coefficients. Q-Wiener noise has one such path for each mode.",
        (bridge.fourier_sum, bridge.coefficients, noise.spectrum, noise.field),
    ),
    View(
        "areas",
        "Areas",
        "Algorithm 1 takes the area of the smooth D-term path. Algorithm 2 adds a normal draw for the small loops "
        "that this path leaves out.",
        (
            path.with_its_area,
            histogram.sampled_areas,
            matrix.all_pairs,
            _on_request(sketch.drawn_path),
            _on_request(rejected.kept_increments),
        ),
        without=("halves",),
    ),
    View(
        "algorithms",
        "The algorithms",
        "Both algorithms, step by step on one path.",
        (
            _at_stage(1, increment.triangle_and_area),
            _at_stage(2, ellipse.one_term),
            _at_stage(3, sum.running_sum),
            _at_stage(4, tail.against_normal),
            _at_stage(5, covariance.of_tails),
            _at_stage(6, coupling.two_tails),
            _at_stage(7, integrals.from_areas),
            _at_stage(8, programs.all_listings),
            _on_request(covariance.entries),
            _on_request(gap.against_terms),
            _on_request(programs.solver_listings),
        ),
    ),
    View(
        "error",
        "Error",
        "Each sample compares an algorithm's integrals I with those of a far longer series **on the same path**. On "
        "these log-log axes, slope −1/2 means that four times the terms halve the error; slope −1, that twice the "
        "terms do.",
        (error.against_terms,),
    ),
    View(
        "cost",
        "Which algorithm?",
        "Algorithm 2 needs fewer terms, but draws K(K−1)/2 more normals for its tail. Here K is fixed, and the target "
        "limits **the error from D alone**. To choose for a whole equation, see “Your plan”.",
        (
            cost.by_rules,
            cost.measured,
            winner_maps.over_step,
            winner_maps.over_decay,
            _on_request(cheaper.against_decay),
        ),
        extra_figures=(growth.under_bounds_in_cost_view, split.in_cost_view),
    ),
    View(
        "infinite",
        "Infinite dimensions",
        "The paper's noise has infinitely many modes, and a simulation keeps K of them. From idea 2 on, **α says how "
        "weakly the noise coefficient responds to high modes**. In our example, mode j counts with the weight "
        "$\\eta_j^\\alpha$.",
        (
            *_in_idea(1, growth.error_growth, growth.under_bounds),
            *_in_idea(2, split.K_or_D, budget.cheapest_K_and_D),
            *_in_idea(3, tied.cost_against_step, winner_maps.over_alpha),
            *_in_idea(4, heat.over_time, heat.at_the_end, convergence.against_step, work.for_spde),
        ),
        without=("trueareas",),
    ),
    View(
        "plan",
        "Your plan",
        "Choose an equation and a target for its error at the final time. A short **pilot run** measures where the "
        "error comes from, and predicts the cheapest run. This method is our own, and its answer is an estimate.",
        (parts.of_the_error, effort.against_target),
    ),
)
VIEWS = {view.name: view for view in _VIEWS}

OWN_EQUATION = View(
    "solver",
    "Your equation",
    "The first three plots run your equation with the sliders' values. The last two give the cheapest run for the "
    "target error. That plan is our own estimate, from a short pilot run.",
    (solution.sample, orders.fixed_D, work.for_sde, parts.of_the_error, effort.against_target),
    without=("problem", "trueareas", "methods", "fitted"),
)
"""What the explorer shows for `Settings.equation`. The page has no such view."""
