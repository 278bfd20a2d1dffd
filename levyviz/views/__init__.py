"""The views, in the order of the header. Each is a title and a list of figures."""

from . import areas, bridge, cost, error, overview, solver

VIEWS = {module.VIEW.name: module.VIEW for module in (overview, bridge, areas, error, cost, solver)}
