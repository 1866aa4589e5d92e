"""What stands at the end of a leader: lines of text, frames, a datum letter, a surface finish."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..frame_symbols import STROKES, SURFACE_TEXTURE
from ..tags import SURFACE, Cell, Row
from .graphics import Arc, Graphics, Text, width

CELL = 7.0
"""The height of a frame."""
_LINE = 4.8


class Symbol(NamedTuple):
    """From the left end of the middle of its first row."""

    drawn: Graphics
    width: float
    first_width: float
    above: float
    below: float
    is_datum: bool = False
    """Whether it is a datum letter alone, whose leader ends in a triangle."""


def words_symbol(words: str) -> Symbol:
    return symbol([(Cell(words),)])


def symbol(rows: Sequence[Row], letter: str = "") -> Symbol:
    drawn, y, widths, reaches = Graphics(), 0.0, [], [_reach(row) for row in rows]
    for at, row in enumerate(rows):
        y -= reaches[at - 1][1] + reaches[at][0] if at else 0
        widths.append(_row(drawn, row, y))
    if letter and rows:
        base = CELL / 2, y - reaches[-1][1]
        drawn.line((0, base[1]), (CELL, base[1]))
        drawn.line(base, (base[0], base[1] - 5))
        drawn.triangle((base[0], base[1] - 2.6), math.pi / 2, 2.6, 1.5)
        y = base[1] - 5 - CELL / 2
    if letter:
        widths.append(_row(drawn, (Cell(letter, True),), y))
        reaches.append((CELL / 2, CELL / 2))
    return Symbol(drawn, max(widths), widths[0], reaches[0][0], reaches[-1][1] - y, not rows)


def _reach(row: Row) -> tuple[float, float]:
    """Above and below its line."""
    half = CELL / 2 if any(cell.is_boxed for cell in row) else _LINE / 2
    below = half + 0.6 * (half < CELL / 2)
    return (CELL, 0.5) if row[0].symbol == SURFACE else (half, below)


def _row(drawn: Graphics, row: Row, y: float) -> float:
    """Gives its width."""
    left, is_frame = 0.0, row[0].symbol in STROKES
    if row[0].symbol == SURFACE:
        return _surface_finish(drawn, row[1].text, y)
    for cell in row:
        words, _, modifier = cell.text.partition(" ") if is_frame else (cell.text, "", "")
        room = width(words) + (2.4 if cell.is_boxed else 1.0) + 5.6 * bool(modifier)
        right = left + (max(CELL, room) if cell.is_boxed else room)
        x = (left + right) / 2
        if cell.is_boxed:
            half = CELL / 2 if is_frame or len(words) == 1 else 2.8
            drawn.box((left, y - half, right, y + half))
        for stroke in STROKES.get(cell.symbol, ()):
            drawn.line(*((x + across, y + up) for across, up in stroke))
        if words:
            drawn.texts.append(Text(words, (x - 2.8 * bool(modifier), y)))
        if modifier:  # Few fonts have the circled letters.
            drawn.arcs.append(Arc(at := (right - 3.4, y), 2.4))
            drawn.texts.append(Text(unicodedata.normalize("NFKC", modifier), at, size=3.4))
        left = right
    return left


def _surface_finish(drawn: Graphics, words: str, y: float) -> float:
    """Its tick stands on the leader's level line."""
    right = CELL + width(words) + 1
    for stroke in SURFACE_TEXTURE:
        drawn.line(*((CELL / 2 + across, y + 3 + up) for across, up in stroke))
    drawn.line((CELL, y + 6), (right, y + 6))
    drawn.line((0, y), (right, y))
    drawn.write(words, CELL, y + 3.2)
    return right
