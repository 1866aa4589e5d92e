"""A drawing's sheets as DXF: the part at its true size, and the paper scaled to suit."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from statistics import mode

from ...dimensioning.drafting.graphics import (
    ARROW,
    CAPITAL,
    FONT,
    Graphics,
    LinearDimension,
    Pen,
    moved,
    step,
    width,
)
from ...dimensioning.drafting.svg_writer import PENS
from ...dimensioning.notation import COUNTERBORE, COUNTERSINK, DIAMETER
from ...model.planes import Point2D
from .document import DxfDocument, plain_pieces
from .tables import Layer

_LAYERS = {pen: Layer(pen.name, *style) for pen, style in PENS.items()}
_TEXT, _HATCH, _DIMENSIONS = Layer("TEXT"), Layer("HATCH"), Layer("DIMENSIONS")
_GAP = 20.0
_STROKES = {
    COUNTERBORE: [(0.1, 0.7), (0.1, 0.0), (0.9, 0.0), (0.9, 0.7)],
    COUNTERSINK: [(0.1, 0.7), (0.5, 0.0), (0.9, 0.7)],
}
"""Few fonts have these, so they are drawn, over text that is there but not shown."""
_SYMBOL = re.compile(f"([{''.join(_STROKES)}])(?=SF|{DIAMETER})")


def write_dxf(
    path: str | os.PathLike[str],
    sheets: Sequence[tuple[Point2D, Graphics, Sequence[LinearDimension]]],
    units: str,
    scale: float | None = None,
) -> None:
    """The sheets stand side by side. Their graphics are without those of their dimensions.

    Views at `scale`, by default that of most dimensions, come out at 1:1.
    """
    scale = scale or mode([each.scale for *_, some in sheets for each in some] or [1.0])
    out, left = DxfDocument(units, CAPITAL * FONT, ARROW, scale), 0.0
    for size, drawn, dimensions in sheets:
        by = left, 0.0
        _draw(out, drawn, by)
        for each in dimensions:
            ends = moved(each.start, by), moved(each.end, by)
            through, at = moved(each.through, by), moved(each.text.at, by)
            factor = 1 / each.scale
            with out.dimension(_DIMENSIONS, ends, through, each.angle, factor, each.text.words, at):
                _draw(out, each.drawn, by, _DIMENSIONS)
                _draw(out, Graphics(texts=[each.text]), by, _DIMENSIONS)
        left += size[0] + _GAP
    out.save(Path(path))


def _draw(out: DxfDocument, given: Graphics, by: Point2D, layer: Layer | None = None) -> None:
    drawn = Graphics()
    drawn.add(given, by)
    for start, end, pen in drawn.lines:
        out.line(layer or _LAYERS[pen], start, end)
    for centre, radius, first, sweep, pen in drawn.arcs:
        angles = math.degrees(min(first, first + sweep)), math.degrees(abs(sweep))
        out.arc(layer or _LAYERS[pen], centre, radius, *angles)
    for corners in drawn.fills:
        out.triangle(layer or _LAYERS[Pen.THIN], corners)
    for hatch in drawn.hatches:
        out.hatch(_HATCH, hatch.loops, hatch.angle, hatch.spacing)
    for text in drawn.texts:
        angle, height, words = math.pi / 2 * text.upright, CAPITAL * text.size, text.words.strip()
        foot = step(text.at, angle - math.pi / 2, height / 2)
        start = step(foot, angle, -width(words, text.size) / 2)
        for piece in (each for part in _SYMBOL.split(words) if part for each in plain_pieces(part)):
            end = step(start, angle, length := width(piece, text.size))
            out.text(layer or _TEXT, piece, start, end, height, piece not in _STROKES)
            shares = _STROKES.get(piece, ())
            dots = [
                step(step(start, angle, x * length), angle + math.pi / 2, y * height)
                for x, y in shares
            ]
            for pair in pairwise(dots):
                out.line(layer or _TEXT, *pair)
            start = end
