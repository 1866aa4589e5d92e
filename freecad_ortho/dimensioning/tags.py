"""What a tag in the 3D view shows: rows of cells, of which only frames and basics are boxed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from .frame_notation import cells, roughness_text
from .notation import Unit
from .scheme import ResolvedScheme
from .specification import FrameSpec

SURFACE = "surface"
"""The symbol of a surface finish."""


class Cell(NamedTuple):
    text: str = ""
    is_boxed: bool = False
    symbol: str = ""
    """The kind of frame whose symbol it has in place of text, or `SURFACE`."""


Row = tuple[Cell, ...]
Tag = tuple[Row, ...]


def of_dimension(words: str) -> Tag:
    """What is written in square brackets is basic."""
    lines: Sequence[list[str]] = [re.split(r"\[(.*?)\]", line) for line in words.split("\n")]
    return tuple(
        tuple(Cell(part.strip(), at % 2 == 1) for at, part in enumerate(parts) if part.strip())
        for parts in lines
    )


def of_frame(resolved: ResolvedScheme, frame: FrameSpec, unit: Unit) -> Row:
    _, *texts = cells(resolved, frame, unit)
    return Cell("", True, frame.kind), *(Cell(text, True) for text in texts)


def of_letter(letter: str) -> Row:
    return (Cell(letter, True),)


def of_finish(roughness: float, unit: Unit) -> Row:
    return Cell(symbol=SURFACE), Cell(roughness_text(roughness, unit))
