"""Ortho's own border and title block: ISO 5457 and ISO 7200, or ASME Y14.1 for inches."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...model.planes import Point2D
from ...text import tr, tr_noop
from .. import notation
from .formats import BLOCK, ISO, TOLERANCE_BAND, SheetFormat, TitleFacts
from .graphics import Arc, Graphics, Pen, Rect, Text, width
from .title_fields import DERIVED, TYPED, capitals

_CAPTION, _VALUE, _LARGE = 2.4, 3.8, 5.6
_PADDING = 1.2
_ZONE = 50.0
_BAND = 5.0
"""The width of the strip round the border that holds the zones' names."""
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_ANSI_ZONES = {"A": (2, 2), "B": (4, 2), "C": (4, 4), "D": (8, 4), "E": (8, 8)}
_SHARED_CELLS: dict[str, Rect] = {
    "scale": (138, 24, 156, 32),
    "owner": (0, 0, 42, 24),
    "author": (42, 16, 82, 24),
    "approver": (82, 16, 120, 24),
    "document_type": (120, 16, 156, 24),
    "status": (156, 16, 180, 24),
    "title": (42, 6, 120, 16),
    "subtitle": (42, 0, 120, 6),
    "number": (120, 8, 180, 16),
    "revision": (120, 0, 132, 8),
    "date": (132, 0, 156, 8),
    "paper": (156, 0, 165, 8),
    "sheet": (165, 0, 180, 8),
}
_CELLS: dict[str, dict[str, Rect]] = {
    "mm": {
        "material": (0, 24, 56, 32),
        "finish": (56, 24, 99, 32),
        "general": (99, 24, 126, 32),
        "units": (126, 24, 138, 32),
        **_SHARED_CELLS,
    },
    "in": {"material": (0, 24, 82, 32), "finish": (82, 24, 138, 32), **_SHARED_CELLS},
}
_SYMBOL = 168.0, 28.0
_ASME_CAPTIONS = {
    "owner": tr_noop("Company"),
    "author": tr_noop("Drawn"),
    "approver": tr_noop("Approved"),
    "number": tr_noop("Dwg no."),
    "revision": tr_noop("Rev"),
    "date": tr_noop("Date"),
}


def border_and_block(
    sheet: SheetFormat, facts: TitleFacts, texts: Mapping[str, str]
) -> tuple[Graphics, dict[str, Text]]:
    """All that is fixed, and apart from it the fields that a user may fill."""
    drawn, block, fields = _border(sheet), Graphics(), {}
    left, bottom, _, _ = sheet.reserved[0]
    in_inches = facts.units == "in"
    captions = {**TYPED, **DERIVED, **(_ASME_CAPTIONS if in_inches else {})}
    for name, (x, y, right, top) in _CELLS[facts.units].items():
        room = right - x - 2 * _PADDING
        block.line(*([(right, y), (right, top)] if right < BLOCK[0] else []))
        block.line(*([(x, y), (right, y)] if y and name != "title" else []))
        if name != "subtitle":
            caption = tr(captions[name])
            caption = capitals(caption) if in_inches else caption
            block.texts.append(_fitted(caption, (x + _PADDING, top - 1.7), room, _CAPTION))
        size = _LARGE if name in ("title", "owner") else _VALUE
        rise = {"owner": 11.0, "title": 3.6, "subtitle": 3.0}.get(name, 2.6)
        value = _fitted(texts[name], (left + x + _PADDING, bottom + y + rise), room, size)
        if name in TYPED:
            fields[name] = value
        elif value.words:
            drawn.texts.append(value)
    block.line((156, 24), (BLOCK[0], 24))
    _projection_symbol(block, _SYMBOL, facts.projection)
    top = BLOCK[1] + (_tolerances(block, facts.general) if in_inches else 0)
    block.line((0, 0), (0, top), (BLOCK[0], top), pen=Pen.OUTLINE)
    drawn.add(block, (left, bottom))
    return drawn, fields


def _fitted(words: str, start: Point2D, room: float, most: float) -> Text:
    """From the left, and as large as fits. Widths are estimates, so a little is kept spare."""
    size = min(most, room / (1.06 * width(words, 1))) if words else most
    return Text(words, (start[0] + width(words, size) / 2, start[1]), size=size)


def _border(sheet: SheetFormat) -> Graphics:
    drawn, (left, bottom, right, top) = Graphics(), sheet.area
    drawn.box(sheet.area, Pen.OUTLINE)
    drawn.box((left - _BAND, bottom - _BAND, right + _BAND, top + _BAND))
    x, y = sheet.size[0] / 2, sheet.size[1] / 2
    for edge, out in ((bottom, -_BAND), (top, _BAND)):
        drawn.line((x, edge), (x, edge + out), pen=Pen.OUTLINE)
    for edge, out in ((left, -_BAND), (right, _BAND)):
        drawn.line((edge, y), (edge + out, y), pen=Pen.OUTLINE)
    if sheet.paper in ISO:
        columns, rows = _iso_zones(left, x, right), _iso_zones(bottom, y, top)[::-1]
    else:
        # ASME counts from the corner of the title block.
        across, up = _ANSI_ZONES[sheet.paper[-1]]
        columns = [right + (left - right) * at / across for at in range(across + 1)]
        rows = [bottom + (top - bottom) * at / up for at in range(up + 1)]
    sides = 1 if sheet.paper == "A4" else 2
    for edge, out in ((top, _BAND), (bottom, -_BAND))[:sides]:
        for at in columns[1:-1]:
            drawn.line((at, edge), (at, edge + out))
        for number, pair in enumerate(pairwise(columns), 1):
            drawn.texts.append(Text(str(number), (sum(pair) / 2, edge + out / 2), size=_VALUE))
    for edge, out in ((right, _BAND), (left, -_BAND))[:sides]:
        for at in rows[1:-1]:
            drawn.line((edge, at), (edge + out, at))
        for letter, pair in zip(_LETTERS, pairwise(rows), strict=False):
            drawn.texts.append(Text(letter, (edge + out / 2, sum(pair) / 2), size=_VALUE))
    return drawn


def _iso_zones(start: float, middle: float, end: float) -> list[float]:
    """Measured from the middle of the paper. The corners take up the difference."""
    half = round(middle / _ZONE)
    return [start, *(middle + _ZONE * at for at in range(1 - half, half)), end]


def _tolerances(block: Graphics, general: str) -> float:
    """Gives the height that it took."""
    across, bottom = BLOCK
    row = 4.5
    table = notation.general_table(general, notation.INCH) if general else []
    height = TOLERANCE_BAND - (0 if table else 2 * row)
    block.line((0, bottom), (across, bottom))
    remarks = (
        tr("Unless otherwise specified, dimensions are in inches"),
        tr("Interpret per ASME Y14.5"),
    )
    for words, (start, end) in zip(remarks, pairwise((0, 120, across)), strict=True):
        at = start + _PADDING, bottom + height - 2.5
        block.texts.append(_fitted(capitals(words), at, end - start - 2 * _PADDING, 3.4))
    if table:
        heads = capitals(tr("Size up to")), capitals(tr("Tolerance"))
        bare = [[re.sub(r"(?<![\d.])0(?=\.)", "", each) for each in pair] for pair in table]
        _table(block, (0, bottom, across, bottom + 2 * row), [heads, *bare])
    return height


def _table(block: Graphics, rect: Rect, columns: Sequence[Sequence[str]]) -> None:
    left, bottom, right, top = rect
    step, middle = (right - left) / len(columns), (bottom + top) / 2
    for y in (middle, top):
        block.line((left, y), (right, y))
    for at, pair in enumerate(columns):
        x = left + at * step
        block.line(*([(x, bottom), (x, top)] if at else []))
        for words, y in zip(pair, ((middle + top) / 2, (bottom + middle) / 2), strict=True):
            text = _fitted(words, (x, y), step - 2 * _PADDING, 3.4)
            block.texts.append(text._replace(at=(x + step / 2, y)))


def _projection_symbol(block: Graphics, at: Point2D, projection: str) -> None:
    """A cone, and the view of its small end: beyond the large end in first angle."""
    (x, y), side, large, small = at, 4.2 if projection == "first" else -4.2, 3.0, 1.5
    start, end = x - side - large, x - side + large
    corners = [(start, y - small), (end, y - large), (end, y + large), (start, y + small)]
    block.line(*corners, corners[0])
    block.arcs += [Arc((x + side, y), radius, 0.0, math.tau) for radius in (small, large)]
    block.line((x - 8.5, y), (x + 8.5, y), pen=Pen.CENTRE)
    block.line((x + side, y - 3.5), (x + side, y + 3.5))
