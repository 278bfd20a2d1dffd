"""`compute_view`: a view computed to the end, without a server."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..export.finished import Drawn, draw_all, rows_of, series_of
from ..inputs import links
from ..inputs.arguments import link_values, refuse_lessons
from ..plots.look import Theme
from ..settings import Settings
from ..views import VIEWS

if TYPE_CHECKING:
    import holoviews as hv


class ViewResult:
    """What `compute_view` returns. As a cell's last line, the result shows its figures and captions.

    Attributes
    ----------
    data : dict
        ``data[figure][series][column]`` is an array. The columns are x and y, with low and high
        for a 95% band, and value for an image or a map.
    tables : dict
        ``tables[figure][row][column]`` is a number.
    captions : dict
        ``captions[figure]`` is the sentence under the figure.
    """

    def __init__(self, settings: Settings) -> None:
        drawn = draw_all(VIEWS[settings.view].with_extra_figures(settings))
        self.data = {figure.name: series_of(drawing) for figure, drawing in drawn if drawing.chart}
        self.tables = {figure.name: rows_of(drawing.table) for figure, drawing in drawn if drawing.table}
        self.captions = {figure.name: drawing.caption for figure, drawing in drawn}
        # A result holds no functions, so that it can be pickled. The zoom that needs `magnify` is already applied.
        self._drawings = {figure.name: replace(drawing, magnify=None) for figure, drawing in drawn}
        self._settings = settings

    @property
    def _drawn(self) -> Drawn:
        figures = VIEWS[self._settings.view].by_name
        return [(figures[name], drawing) for name, drawing in self._drawings.items()]

    def plot(self, figure: str | None = None) -> "hv.Overlay | hv.Layout":
        """One figure as an overlay of HoloViews elements, or all of them as a layout, styled for Bokeh."""
        import holoviews as hv

        from ..plots.notebook import standalone

        if figure is not None and figure not in self.data:
            if figure in self.captions:
                raise ValueError(f"{figure!r} has no plot: show the result itself, or read its tables")
            raise ValueError(f"figure must be one of {', '.join(map(repr, self.data))}, got {figure!r}")
        theme = Theme(self._settings.dark, self._settings.projector)
        plots = [
            standalone(drawing.chart, theme, each.title)
            for each, drawing in self._drawn
            if drawing.chart and figure in (None, each.name)
        ]
        if figure:
            return plots[0]
        if not plots:  # The view shows only tables or programs.
            plots = [hv.Div(self._repr_html_())]
        return hv.Layout(plots).cols(1).opts(shared_axes=False, backend="bokeh")

    def __repr__(self) -> str:
        captions = (f"{figure}: {caption}" for figure, caption in self.captions.items())
        return "\n".join([f"ViewResult of {self._settings.view!r}", *captions])

    def _repr_html_(self) -> str:
        from ..export.pages import cell  # Matplotlib loads only now.

        return cell(self._settings, self._drawn)


def compute_view(view: str = "overview", **settings: Any) -> ViewResult:
    """Compute the numbers and plots that the dashboard shows for a link.

    Parameters
    ----------
    view : str
        A view's name, as in a link.
    **settings
        Link keys, such as ``rho``, ``K``, ``D``, ``h`` and ``seed``. ``eta`` may be a covariance matrix.

    Returns
    -------
    ViewResult
        It has the numbers as ``data``, ``tables`` and ``captions``, and ``plot()`` gives HoloViews plots.

    Examples
    --------
    >>> result = compute_view("bridge", K=3, rho=1, figures="spectrum")
    >>> result.data["spectrum"]["Kept"]["y"].round(3).tolist()
    [1.0, 0.5, 0.333]
    """
    refuse_lessons(settings)
    state, problems = links.apply(links.DEFAULTS, {"view": view, **link_values(settings)})
    if problems:
        raise ValueError(" ".join(problems))
    return ViewResult(state)
