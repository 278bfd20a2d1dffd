"""The views, in the order of the story and of the header. Each is a title and a list of figures."""

from . import algorithms, areas, bridge, cost, error, infinite, overview, solver

VIEWS = {
    module.VIEW.name: module.VIEW for module in (overview, solver, bridge, areas, algorithms, error, cost, infinite)
}
