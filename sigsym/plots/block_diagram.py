"""A system's block diagram or graph, painted by Matplotlib."""

from typing import TYPE_CHECKING, Any

from sigsym.core.errors import InvalidInputError, brief
from sigsym.core.labels import label_text
from sigsym.drawing.layout import sketch_of
from sigsym.drawing.sketch import HEIGHT, Box, Wire
from sigsym.plots.axes import axes
from sigsym.system import System
from sigsym.typeset.legend import legend_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INCHES_PER_UNIT, _LARGEST_FIGURE = 0.4, 14.0


def plot_block_diagram(system: System, ax: "Axes | None" = None) -> "Axes":
    r"""The system as blocks in series, in parallel, voting or in a bridge; or as its graph.

    In a block diagram, :math:`\phi(A) = 1` if the blocks in :math:`A` join the two ends. A part
    with no such form is drawn by its minimal path sets, and shaded blocks then stand for one
    component. In a graph the terminals are shaded, and nodes that can fail have corners.

    Parameters
    ----------
    system
        A system of at most 200 blocks, or 400 nodes and 2,000 links.
    ax
        The axes to draw on; by default new ones.

    Examples
    --------
    >>> from sigsym import System, plot_block_diagram
    >>> [text.get_text() for text in plot_block_diagram(System("a b | a c")).texts]
    ['a', 'b', 'c']
    """
    if not isinstance(system, System):
        raise InvalidInputError(f"a block diagram needs a System, not {brief(system)}")
    sketch = sketch_of(system._structure, lambda: system._diagram)
    (left, bottom), (right, top) = sketch.bounds()
    width, height = right - left, top - bottom
    scale = min(_INCHES_PER_UNIT, _LARGEST_FIGURE / max(width, height))
    on = axes(ax, (width * scale + 0.1, height * scale + 0.1))
    on.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    on.set_axis_off()
    on.figure.figure.draw_without_rendering()
    size = min(0.35 * on.get_window_extent().width / on.figure.dpi * 72 / width, 11)
    for wire in sketch.wires:
        _wire(on, wire, size)
    for box in sketch.boxes:
        _box(on, box, size)
    if sketch.dots:
        on.plot(*zip(*sketch.dots, strict=True), "ko", markersize=size / 3)
    return on


def _wire(ax: Any, wire: Wire, size: float) -> None:
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    width = max(size / 12, 0.3) * (1 + 1.5 * wire.is_bold)
    style: dict[str, Any] = {"color": "black", "linewidth": width}
    if wire.has_arrow:
        path = Path(wire.points)
        ax.add_patch(FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=size, **style))
    else:
        ax.plot(*zip(*wire.points, strict=True), zorder=1, **style)


def _box(ax: Any, box: Box, size: float) -> None:
    from matplotlib.patches import FancyBboxPatch

    x, y = box.centre
    shape = f"round,pad=0,rounding_size={HEIGHT / 2}" if box.is_round else "square,pad=0"
    frame = FancyBboxPatch((x - box.width / 2, y - HEIGHT / 2), box.width, HEIGHT, boxstyle=shape)
    shade = "#dbe7f3" if box.is_shaded else "white"
    frame.set(facecolor=shade, edgecolor="black", linewidth=max(size / 12, 0.3), zorder=2)
    ax.add_patch(frame)
    text = legend_text(label_text(box.label))
    ax.text(x, y, text, ha="center", va="center_baseline", fontsize=max(size, 1))
