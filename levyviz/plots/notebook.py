"""Charts as HoloViews plots for a notebook."""

import holoviews as hv

from .chart import Chart
from .elements import overlay
from .legend import entries
from .look import Look


def standalone(chart: Chart, look: Look, title: str) -> hv.Overlay:
    """The overlay with a title, a size and a legend of its own, for a notebook."""
    base = overlay(chart, look)
    corner = tuple(low for low, _ in chart.limits)  # A line of one point shows in the legend alone.
    keys = [
        hv.Curve([corner], label=entry.text).opts(
            color=look.colour(entry.pen.ink), line_dash=look.dash(entry.pen), default_tools=[], backend="bokeh"
        )
        for entry in entries(chart)
    ]
    options = base.opts.get("plot", backend="bokeh", defaults=False).kwargs
    options.update(responsive=False, width=820, height=400, title=title)
    return hv.Overlay([*base, *keys]).opts(**options | {"show_legend": True}, legend_position="right", backend="bokeh")
