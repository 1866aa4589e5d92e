"""Tables and notes as blocks of a sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from .blocks import Block
from .graphics import Graphics, Pen, Text, enclosing, width
from .title_fields import one_line

_SIZE, _ROW = 3.6, 5.4
_MOST_ROWS = 25
_NOTES_WIDTH = 72.0
_WIDEST_CELL = 110.0
WARNING = "warning"


def _block(name: str, title: str, drawn: Graphics) -> Block:
    return Block(name, title, drawn, rect=enclosing(drawn.dots()))


def table_blocks(
    name: str, title: str, header: Sequence[str], rows: Sequence[Sequence[str]], merged: int = -1
) -> Iterator[Block]:
    """A long one is split. In the `merged` column, what repeats is written once."""
    for start in range(0, len(rows), _MOST_ROWS):
        some = [[one_line(cell) for cell in row] for row in (header, *rows[start:][:_MOST_ROWS])]
        widths = (max(width(cell, _SIZE) for cell in column) for column in zip(*some, strict=True))
        stops, drawn = [0.0, *accumulate(min(e, _WIDEST_CELL) + 4 for e in widths)], Graphics()
        for at, row in enumerate(some):
            for column, (words, ends) in enumerate(zip(row, pairwise(stops), strict=True)):
                if column == merged and at > 1 and some[at - 1][column] == words:
                    continue
                drawn.line(*((x, -at * _ROW) for x in ends if at))
                if words:
                    size = min(_SIZE, _WIDEST_CELL / width(words, 1))
                    drawn.write(words, ends[0] + 2, -(at + 0.5) * _ROW, size)
        for x in stops[1:-1]:
            drawn.line((x, 0), (x, -len(some) * _ROW))
        drawn.box((0, -len(some) * _ROW, stops[-1], 0), Pen.OUTLINE)
        yield _block(f"{name} {start}" if start else name, title, drawn)


def notes_blocks(heading: str, notes: Sequence[str]) -> Iterator[Block]:
    lines = [(0.0, heading)]
    for number, note in enumerate(notes, 1):
        (first, *rest), lead = _wrapped(one_line(note), _NOTES_WIDTH), f"{number}. "
        lines += [(0.0, lead + first), *((width(lead, _SIZE), each) for each in rest)]
    for start in range(0, len(lines), _MOST_ROWS) if notes else ():
        drawn = Graphics()
        for at, (left, words) in enumerate(lines[start:][:_MOST_ROWS]):
            drawn.write(words, left, -4.6 * at, _SIZE)
        yield _block(f"notes {start}" if start else "notes", heading, drawn)


def warning_block(lines: Sequence[str]) -> Block:
    """In a box, where nobody can miss it."""
    drawn = Graphics()
    for at, words in enumerate(each for line in lines for each in _wrapped(one_line(line), 125)):
        drawn.texts.append(Text(words, (0, -6.4 * at), size=4.8))
    left, bottom, right, top = enclosing(drawn.dots())
    drawn.box((left - 3, bottom - 1.5, right + 3, top + 1.5), Pen.OUTLINE)
    return _block(WARNING, lines[0], drawn)


def _wrapped(words: str, room: float) -> list[str]:
    lines = [""]
    for word in words.split():
        if lines[-1] and width(f"{lines[-1]} {word}", _SIZE) > room:
            lines.append("")
        for letter in " " * bool(lines[-1]) + word:
            lines += [""] * (width(lines[-1] + letter, _SIZE) > room)
            lines[-1] += letter
    return lines
