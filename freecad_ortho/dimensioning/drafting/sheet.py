"""The views on a sheet of paper, with its border and title block."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from ...errors import OrthoError
from ...model.planes import Point2D, Side
from ...text import tr
from .. import notation
from ..anchors import Anchors
from ..findings import faults
from ..part_planes import SAME
from .primitives import FONT, Primitives, Rect, Text, width
from .projections import sights_for
from .view import SheetView, share_out

_ISO = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
_ANSI = {
    "ANSI A": (279.4, 215.9),
    "ANSI B": (431.8, 279.4),
    "ANSI C": (558.8, 431.8),
    "ANSI D": (863.6, 558.8),
    "ANSI E": (1117.6, 863.6),
}
PAPERS: dict[str, Point2D] = {**_ISO, **_ANSI}
_SCALES = [digit * 10.0**power for power in range(2, -6, -1) for digit in (5, 2, 1)]
_MARGIN = 10.0
_TITLE = 180.0, 20.0
_TABLE = 12.0
"""The height of the general tolerances, which stand on the title block of a drawing in inches."""
_PICTURE = 30.0
"""The least room for the picture of the part."""


class Sheet(NamedTuple):
    paper: str
    scale: float
    views: Sequence[SheetView]
    origins: Sequence[Point2D]
    """Where the component's origin lies in each view."""
    picture: Rect
    """The corner that the three views leave free."""
    primitives: Primitives


def lay_out(
    anchors: Anchors, projection: str, paper: str | None, unit: notation.Unit, titles: Sequence[str]
) -> Sheet:
    """At the largest scale that fits. With no `paper`, on the smallest that is legible."""
    sights = sights_for(anchors, projection)
    contents = share_out(anchors, sights)
    size = max(high - low for low, high in zip(*anchors.whole, strict=True))

    @cache
    def views(scale: float) -> list[SheetView]:
        pairs = zip(sights, contents, strict=True)
        return [
            SheetView(anchors, view_direction, content, scale, unit)
            for view_direction, content in pairs
        ]

    in_inches, wanted = unit.name == notation.INCH.name, _legible(anchors, size)
    papers = [paper] if paper else list(_ANSI if in_inches else _ISO)
    floor = _MARGIN + _TITLE[1] + _TABLE * in_inches
    for name in papers:
        least = wanted if name != papers[-1] else 10 / size
        for scale in (each for each in _SCALES if least <= each <= PAPERS[name][0] / size):
            if placed := _arrange(views(scale), PAPERS[name], floor, projection):
                primitives = _title_block(anchors, name, scale, projection, unit, titles)
                for view, origin in zip(views(scale), placed[0], strict=True):
                    primitives.add(view.primitives, origin)
                return Sheet(name, scale, views(scale), *placed, primitives)
    raise OrthoError(
        tr(
            "Its dimensions do not fit on {paper}. Take larger paper, or an ordinate layout.",
            paper=papers[-1],
        )
    )


def _legible(anchors: Anchors, size: float) -> float:
    """The smallest scale that shows neighbouring planes a millimetre apart, within reason."""
    steps = (
        b.at - a.at for graph in anchors.resolved.graphs.values() for a, b in pairwise(graph.nodes)
    )
    finest = min((each for each in steps if each > SAME), default=size)
    wanted = min(max(60 / size, 1 / finest), 130 / size)
    return min((each for each in _SCALES if each >= wanted), default=_SCALES[0])


def _arrange(
    views: Sequence[SheetView], paper: Point2D, floor: float, projection: str
) -> tuple[list[Point2D], Rect] | None:
    front, top, side = (view.rect for view in views)
    columns = [(min(front[0], top[0]), max(front[2], top[2])), (side[0], side[2])]
    rows = [(top[1], top[3]), (min(front[1], side[1]), max(front[3], side[3]))]
    # In first angle a view lies opposite the side that it shows, and in third angle on that side.
    is_above, is_right = (
        (v.view_direction.side is Side.MAX) == (projection == "third") for v in views[1:]
    )
    across = _share(columns if is_right else columns[::-1], _MARGIN, paper[0] - _MARGIN)
    up = _share(rows[::-1] if is_above else rows, floor, paper[1] - _MARGIN)
    if across is None or up is None:
        return None
    (x, *_), (side_x, left, right) = across if is_right else across[::-1]
    (top_y, bottom, upper), (y, *_) = up[::-1] if is_above else up
    return [(x, y), (x, top_y), (side_x, y)], (left, bottom, right, upper)


def _share(ranges: Sequence[Point2D], start: float, end: float) -> list[tuple[float, ...]] | None:
    """For each range, in a row with equal gaps: its offset, and the room that it has."""
    sizes = [max(high - low, _PICTURE) for low, high in ranges]
    gap = (end - start - sum(sizes)) / (len(sizes) + 1)
    found: list[tuple[float, ...]] = []
    for (low, _), size in zip(ranges, sizes, strict=True):
        start += gap
        found.append((start - low, start - gap / 2, start + size + gap / 2))
        start += size
    return found if gap >= 0 else None


def _title_block(
    anchors: Anchors,
    paper: str,
    scale: float,
    projection: str,
    unit: notation.Unit,
    titles: Sequence[str],
) -> Primitives:
    primitives, (across, up) = Primitives(), PAPERS[paper]
    right, bottom = across - _MARGIN, _MARGIN
    left, middle, top = right - _TITLE[0], bottom + _TITLE[1] / 2, bottom + _TITLE[1]
    primitives.box(_MARGIN, bottom, right, up - _MARGIN)
    primitives.line((left, bottom), (left, top), (right, top))
    stops = [left + each for each in (0, 70, 130, 155)]
    primitives.line((left, middle), (stops[-1], middle))
    ratio = f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
    if unit.name == notation.INCH.name:
        # ISO 2768 is tabled in millimetres, so its name alone could be misread.
        remarks = tr("Tolerances as above, unless stated"), tr("Dimensions in inches")
        _tolerance_table(
            primitives, (left, top), notation.general_table(anchors.resolved.general, unit)
        )
    else:
        general = tr("General tolerances ISO 2768-{name}", name=anchors.resolved.general)
        remarks = general, tr("Dimensions in mm")
    angle = tr("First angle") if projection == "first" else tr("Third angle")
    state = (
        tr("NOT FOR MANUFACTURE: the scheme has faults") if faults(anchors.resolved) else titles[1]
    )
    cells = (titles[0], state), remarks, (ratio, angle)
    for (start, end), pair in zip(pairwise(stops), cells, strict=True):
        primitives.line((end, bottom), (end, top))
        _cells(primitives, (start, bottom, end, top), pair, 6 if start == left else FONT)
    _projection_symbol(
        primitives, ((stops[-1] + right) / 2, middle), 1 if projection == "first" else -1
    )
    return primitives


def _tolerance_table(
    primitives: Primitives, corner: Point2D, columns: Sequence[tuple[str, str]]
) -> None:
    (left, bottom), step = corner, _TITLE[0] / (len(columns) + 1)
    right, middle, top = left + _TITLE[0], bottom + _TABLE / 2, bottom + _TABLE
    for y in (middle, top):
        primitives.line((left, y), (right, y))
    for at, pair in enumerate([(tr("Size up to"), tr("Tolerance")), *columns]):
        start = left + at * step
        primitives.line((start, bottom), (start, top))
        _cells(primitives, (start, bottom, start + step, top), pair)


def _cells(
    primitives: Primitives, rect: Rect, pair: Sequence[str], first_size: float = FONT
) -> None:
    """Two texts, one above the other, each as large as fits."""
    left, bottom, right, top = rect
    for words, share, most in zip(pair, (0.75, 0.25), (first_size, FONT), strict=True):
        at = (left + right) / 2, bottom + (top - bottom) * share
        primitives.texts.append(
            Text(words, at, size=min(most, (right - left - 3) / width(words, 1)))
        )


def _projection_symbol(primitives: Primitives, at: Point2D, side: int) -> None:
    """A cone, and on this side of it the view of its small end."""
    (x, y), cone = at, at[0] - 5.5 * side
    corners = [(cone - 4, y - 2), (cone + 4, y - 4), (cone + 4, y + 4), (cone - 4, y + 2)]
    primitives.line(*corners, corners[0])
    for radius in (2, 4):
        primitives.arc((x + 5.5 * side, y), radius, 0, math.tau)
    primitives.chain((x - 11, y), (x + 11, y))
