from ..figures import error
from .view import View

VIEW = View(
    "error",
    "Error",
    "Each sample compares an algorithm's integrals I with those of a far longer series **on the same path**. On these "
    "log-log axes, slope −1/2 means that four times the terms halve the error; slope −1, that twice the terms do.",
    (error.FIGURE,),
)
