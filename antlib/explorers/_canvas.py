"""Turns a drawing function into pictures, quickly.

Axes, ticks and labels are most of the cost of a Matplotlib figure, and in an explorer they never
change. So they are drawn once, and each new picture is that backdrop plus whatever the drawing
function has added to the axes.
"""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from antlib.figures._style import STYLE

DPI = 120
# JupyterLab may deliver slider events on another thread than the one that runs the cells.
_LOCK = threading.RLock()


class ImpossibleError(ValueError):
    """Raise this in a drawing function to say, in one sentence, why a setting makes no sense."""


@dataclass(frozen=True)
class Frame:
    """One picture, and the numbers or the sentence that go under it."""

    picture: Image.Image
    numbers: Mapping[str, str]
    note: str = ""


def figure_size(panels: int) -> tuple[float, float]:
    """In inches. A panel is narrow enough to be read when a phone shows it alone."""
    return (5.6, 3.6) if panels == 1 else (4.3 * panels, 3.6)


def add_panels(figure: Figure, panels: int) -> list[Axes]:
    """Axes in equal columns, so that the site can cut the picture into its panels."""
    return [
        column.subplots() for column in figure.subfigures(1, panels, squeeze=False, wspace=0)[0]
    ]


class Canvas:
    """The figure of one explorer."""

    def __init__(
        self, draw: Callable[..., Any], backdrop: Callable[..., None] | None, panels: int
    ) -> None:
        self._draw, self._panels = draw, panels
        self._background = None
        with _LOCK, mpl.rc_context(STYLE):
            self._figure = Figure(figure_size(panels), dpi=DPI)
            self._agg = FigureCanvasAgg(self._figure)
            if backdrop is not None:
                self._axes = add_panels(self._figure, panels)
                backdrop(*self._axes)
                self._agg.draw()
                self._background = self._agg.copy_from_bbox(self._figure.bbox)
                for ax in self._axes:
                    ax.set_autoscale_on(False)
                self._still = {artist for ax in self._axes for artist in ax.get_children()}

    def frame(self, values: Mapping[str, Any]) -> Frame:
        """Draw one setting."""
        with _LOCK, mpl.rc_context(STYLE):
            if self._background is None:
                self._figure.clear()
                self._axes = add_panels(self._figure, self._panels)
                numbers, note = self._call(values)
                self._agg.draw()
            else:
                numbers, note = self._draw_over_backdrop(values)
            pixels = self._agg.buffer_rgba()
            picture = Image.frombytes("RGB", self._agg.get_width_height(), pixels, "raw", "RGBX")
        return Frame(picture, numbers, note)

    def _call(self, values: Mapping[str, Any]) -> tuple[Mapping[str, str], str]:
        try:
            result = self._draw(*self._axes, **values)
        except ImpossibleError as reason:
            return {}, str(reason)
        numbers = result if isinstance(result, Mapping) else {}
        return {str(name): str(text) for name, text in numbers.items()}, ""

    def _draw_over_backdrop(self, values: Mapping[str, Any]) -> tuple[Mapping[str, str], str]:
        self._agg.restore_region(self._background)
        try:
            result = self._call(values)
            for artist in sorted(self._moving(), key=lambda artist: artist.get_zorder()):
                artist.draw(self._agg.get_renderer())
            return result
        finally:
            for artist in self._moving():
                artist.remove()
            for ax in self._axes:
                ax.containers.clear()
                ax.set_prop_cycle(None)

    def _moving(self) -> list[Any]:
        return [art for ax in self._axes for art in ax.get_children() if art not in self._still]
