from ..figures import bridge, coefficients, field, spectrum
from .view import View

VIEW = View(
    "bridge",
    "Bridge",
    "Take the straight line out of a Brownian path and a **bridge** is left: a Fourier series with independent "
    "normal coefficients. Q-Wiener noise has one such path for each mode.",
    (
        bridge.FIGURE,
        coefficients.FIGURE,
        spectrum.FIGURE,
        field.FIGURE,
    ),
)
