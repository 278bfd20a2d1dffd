"""A Panel app of your own: one explorer, one widget and one plot. Run it with `panel serve docs/plain_app.py`."""

import holoviews as hv
import numpy as np
import panel as pn

import levyviz

hv.extension("bokeh")

explorer = levyviz.Explorer("areas", D=2)

# Your own widget: moving it sets explorer.D, and setting explorer.D moves it.
terms = pn.widgets.IntSlider.from_param(explorer.param.D, end=64)


def expected_errors(rho, K, h, D):
    """Your own plot: the error that Algorithm 2 is expected to have, with a line at the present D."""
    eta = levyviz.power_law(K, rho)
    Ds = np.arange(1, 65)
    errors = [levyviz.expected_error(eta, h, each) for each in Ds]
    curve = hv.Curve((Ds, errors), "terms D", "expected error").opts(logy=True, framewise=True)
    return curve * hv.VLine(D).opts(color="grey", line_dash="dotted")


settings = explorer.param
plot = hv.DynamicMap(pn.bind(expected_errors, settings.rho, settings.K, settings.h, settings.D))

pn.Column(
    pn.Row(terms, explorer.controls("rho", "K", "h")),
    pn.Row(explorer.figure("path"), plot.opts(width=500, height=400)),
).servable(title="Lévy areas")
