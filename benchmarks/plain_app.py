"""The explorer's yardstick: three plots of the library's results, in plain Panel and HoloViews."""

import holoviews as hv
import numpy as np
import panel as pn

import levyviz

hv.extension("bokeh")
hv.renderer("bokeh").webgl = False  # It is slow without a graphics card.
METHODS = {"Algorithm 1": "kpw", "Algorithm 2": "wiktorsson"}
rho = pn.widgets.FloatSlider(label="Decay ρ", start=0, end=5, step=0.1, value=2)
K = pn.widgets.IntSlider(label="Modes K", start=2, end=100, value=10)
D = pn.widgets.IntSlider(label="Terms D", start=1, end=128, value=2)
h = pn.widgets.FloatSlider(label="Step h", start=0.01, end=1, step=0.01, value=0.1)


def eigenvalues(rho: float, K: int) -> hv.Scatter:
    return hv.Scatter((np.arange(1, K + 1), levyviz.power_law(K, rho)), "mode j", "eigenvalue")


def areas(rho: float, D: int, h: float) -> hv.NdOverlay:
    eta = levyviz.power_law(2, rho)
    dW = levyviz.increments(eta, h, size=10_000, rng=1)
    samples = {name: levyviz.levy_areas(dW, h, D, eta=eta, method=m, rng=1)[:, 0, 1] for name, m in METHODS.items()}
    bins = np.linspace(-2, 2, 61) * h * np.sqrt(eta.prod())
    return hv.NdOverlay({name: hv.Histogram(np.histogram(A, bins), kdims="area A₁₂") for name, A in samples.items()})


def errors(rho: float, K: int, D: int, h: float) -> hv.Overlay:
    eta = levyviz.power_law(K, rho)
    terms = [2**power for power in range(8)]
    rms = {name: [levyviz.expected_error(eta, h, n, method=m) for n in terms] for name, m in METHODS.items()}
    return hv.NdOverlay({name: hv.Curve((terms, y), "terms D", "RMS error") for name, y in rms.items()}) * hv.VLine(D)


style = {"width": 450, "height": 400, "color": hv.Cycle(["#d55e00", "#0072b2"]), "framewise": True}
extras = hv.opts.NdOverlay(legend_position="top"), hv.opts.Overlay(legend_position="top"), hv.opts.VLine(color="grey")
plots = (
    hv.DynamicMap(pn.bind(eigenvalues, rho, K)).opts(height=400, logy=True, size=5, framewise=True),
    hv.DynamicMap(pn.bind(areas, rho, D, h)).opts(hv.opts.Histogram(alpha=0.5, **style), *extras),
    hv.DynamicMap(pn.bind(errors, rho, K, D, h)).opts(hv.opts.Curve(logx=True, logy=True, **style), *extras),
)
pn.Column(pn.Row(rho, K, D, h), pn.Row(*plots)).servable(title="Lévy areas")
