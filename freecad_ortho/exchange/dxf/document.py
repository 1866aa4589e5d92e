"""Entities on layers, as a DXF file of AutoCAD 2007, which is in UTF-8.

All lengths are given in millimetres, and all angles in degrees.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...model.planes import Point2D
from . import tables
from .tables import STYLE, Handles, Layer, Tag

_MODEL, _PAPER = "*Model_Space", "*Paper_Space"
_UNITS = {"mm": (1.0, 4, 1), "in": (25.4, 1, 0)}
"""The size of each, its $INSUNITS and its $MEASUREMENT."""


def plain_pieces(words: str) -> list[str]:
    """Cut wherever a reader would see a code. Readers agree on no escape for those."""
    return re.split(r"(?<=%)(?=[%<])|(?<=\\)(?=[A-Za-z~])", words)


class DxfDocument:
    def __init__(
        self, units: str = "mm", text_height: float = 3.0, arrow: float = 3.0, scale: float = 1.0
    ) -> None:
        """The sizes are those of the dimension style. The file has all lengths over `scale`."""
        self._units, self._unit, self._scale = units, _UNITS[units][0] * scale, scale
        self._text_height, self._arrow = text_height, arrow
        self._handles = Handles()
        self._layers = {"0": Layer("0")}
        self._blocks: dict[str, tuple[str, list[Tag]]] = {
            name: (self._handles.new(), []) for name in (_MODEL, _PAPER)
        }
        self._block = _MODEL
        self._dots: list[Point2D] = []

    def _point(self, code: int, dot: Point2D) -> list[Tag]:
        self._dots.append(at := (dot[0] / self._unit, dot[1] / self._unit))
        return tables.point(code, *at)

    def _head(self, kind: str, owner: str, layer: str) -> list[Tag]:
        return [(0, kind), (5, self._handles.new()), (330, owner), (100, "AcDbEntity"), (8, layer)]

    def _add(
        self, kind: str, layer: Layer, subclass: str, tags: Sequence[Tag], is_shown: bool = True
    ) -> None:
        self._layers.setdefault(layer.name, layer)
        owner, entities = self._blocks[self._block]
        entities += [*self._head(kind, owner, layer.name), *([] if is_shown else [(60, 1)])]
        entities += [(100, subclass), *tags]

    def line(self, layer: Layer, start: Point2D, end: Point2D) -> None:
        self._add("LINE", layer, "AcDbLine", [*self._point(10, start), *self._point(11, end)])

    def arc(
        self, layer: Layer, centre: Point2D, radius: float, start: float = 0.0, sweep: float = 360.0
    ) -> None:
        """Anticlockwise. A whole turn is a circle."""
        tags = [*self._point(10, centre), (40, radius / self._unit)]
        x, y = self._dots[-1]
        self._dots += [(x + by / self._unit, y + by / self._unit) for by in (-radius, radius)]
        if sweep > 360 - 1e-6:
            self._add("CIRCLE", layer, "AcDbCircle", tags)
        else:
            tags += [(100, "AcDbArc"), (50, start % 360.0), (51, (start + sweep) % 360.0)]
            self._add("ARC", layer, "AcDbCircle", tags)

    def triangle(self, layer: Layer, corners: Sequence[Point2D]) -> None:
        numbered = enumerate((*corners, corners[-1]), 10)
        tags = [tag for code, dot in numbered for tag in self._point(code, dot)]
        self._add("SOLID", layer, "AcDbTrace", tags)

    def hatch(
        self, layer: Layer, loops: Sequence[Sequence[Point2D]], angle: float, spacing: float
    ) -> None:
        """Lines within an odd number of these loops."""
        loops = [
            loop[:-1] if math.dist(loop[0], loop[-1]) < 1e-9 else loop for loop in loops if loop
        ]
        if not (loops := [loop for loop in loops if len(loop) > 2]):
            return
        tags = [*tables.point(10, 0, 0), (210, 0.0), (220, 0.0), (230, 1.0)]
        tags += [(2, "_USER"), (70, 0), (71, 0), (91, len(loops))]
        for loop in loops:
            tags += [(92, 2), (72, 0), (73, 1), (93, len(loop))]
            tags += [*(tag for dot in loop for tag in self._point(10, dot)[:2]), (97, 0)]
        gap, turn = spacing / self._unit, math.radians(angle)
        tags += [(75, 0), (76, 0), (52, float(angle)), (41, gap), (77, 0), (78, 1)]
        tags += [(53, float(angle)), (43, 0.0), (44, 0.0)]
        tags += [(45, -gap * math.sin(turn)), (46, gap * math.cos(turn)), (79, 0), (98, 0)]
        self._add("HATCH", layer, "AcDbHatch", tags)

    def text(
        self,
        layer: Layer,
        words: str,
        start: Point2D,
        end: Point2D,
        height: float,
        is_shown: bool = True,
    ) -> None:
        """One of `plain_pieces`, fitted between the ends of its base line in whatever font."""
        # A caret starts a code, and some readers drop one at the end.
        words = words.replace("^", "^ ") + " " * words.endswith("^")
        angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
        tags = [*self._point(10, start), (40, height / self._unit), (1, words)]
        tags += [(50, angle), (7, STYLE), (72, 5), *self._point(11, end), (100, "AcDbText")]
        self._add("TEXT", layer, "AcDbText", tags, is_shown)

    @contextmanager
    def dimension(
        self,
        layer: Layer,
        ends: tuple[Point2D, Point2D],
        through: Point2D,
        angle: float,
        factor: float,
        words: str,
        at: Point2D,
    ) -> Iterator[None]:
        """What is added meanwhile is its picture. It measures `factor` times the given length."""
        factor *= self._scale
        self._block = name = f"*D{len(self._blocks) - 1}"
        self._blocks[name] = self._handles.new(), []
        try:
            yield
        finally:
            self._block = _MODEL
        x, y = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        first, second = ((dot[0] - through[0]) * x + (dot[1] - through[1]) * y for dot in ends)
        foot = through[0] + second * x, through[1] + second * y
        marked_up = re.sub(r"([\\{}])", r"\\\1", words).replace("^", "^ ").replace("<>", "<{}>")
        tags: list[Tag] = [(2, name), *self._point(10, foot), *self._point(11, at)]
        # A rotated dimension, whose block is its own and whose text was placed.
        tags += [(70, 32 + 128), (71, 5), (42, abs(second - first) * factor / self._unit)]
        tags += [(1, re.sub("%(?=%)", "%{}", marked_up)), (3, STYLE), (100, "AcDbAlignedDimension")]
        tags += [*self._point(13, ends[0]), *self._point(14, ends[1]), (50, float(angle))]
        tags += [(100, "AcDbRotatedDimension"), (1001, "ACAD"), (1000, "DSTYLE"), (1002, "{")]
        tags += [(1070, 144), (1040, float(factor)), (1002, "}")]  # DIMLFAC
        self._add("DIMENSION", layer, "AcDbDimension", tags)

    def save(self, path: Path) -> None:
        xs, ys = zip(*self._dots or [(0.0, 0.0)], strict=True)
        low, high = (min(xs), min(ys)), (max(xs), max(ys))
        plot_style = self._handles.new()
        body = [
            *tables.section("CLASSES", tables.classes()),
            *tables.section("TABLES", self._tables(plot_style, low, high)),
            *tables.section("BLOCKS", self._block_definitions()),
            *tables.section("ENTITIES", self._blocks[_MODEL][1]),
            *tables.section("OBJECTS", tables.objects(self._handles, plot_style)),
        ]
        _, insert_units, measurement = _UNITS[self._units]
        header: list[Tag] = [(9, "$ACADVER"), (1, "AC1021"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]
        header += [
            (9, "$EXTMIN"),
            *tables.point(10, *low),
            (9, "$EXTMAX"),
            *tables.point(10, *high),
        ]
        header += [(9, "$INSUNITS"), (70, insert_units), (9, "$MEASUREMENT"), (70, measurement)]
        header += [(9, "$LWDISPLAY"), (290, 1), (9, "$DIMSTYLE"), (2, STYLE)]
        header += [(9, "$HANDSEED"), (5, self._handles.new())]
        tags = [*tables.section("HEADER", header), *body, (0, "EOF")]
        path.write_bytes("".join(f"{code:>3}\n{_value(v)}\n" for code, v in tags).encode())

    def _tables(self, plot_style: str, low: Point2D, high: Point2D) -> Iterator[Tag]:
        font, layers = self._handles.new(), self._layers.values()
        view: list[Tag] = [(10, 0.0), (20, 0.0), (11, 1.0), (21, 1.0)]
        view += [(12, (low[0] + high[0]) / 2), (22, (low[1] + high[1]) / 2)]
        view += [(16, 0.0), (26, 0.0), (36, 1.0), *tables.point(17, 0, 0)]
        view += [(40, 1.1 * max(high[1] - low[1], (high[0] - low[0]) / 1.5, 1.0)), (41, 1.5)]
        sizes = {41: self._arrow, 42: 1.0, 44: 1.5, 140: self._text_height, 147: 1.0}
        style: list[Tag] = [(code, size / self._unit) for code, size in sizes.items()]
        style += [(73, 0), (74, 0), (77, 1), (78, 8), (271, 4), (278, ord(".")), (340, font)]
        patterns: dict[str, list[float]] = {"ByBlock": [], "ByLayer": [], "Continuous": []}
        patterns |= {
            each.name: [length / self._unit for length in each.dashes]
            for each in layers
            if each.dashes
        }
        records: dict[str, list[tuple[str, str, list[Tag]]]] = {
            "VPORT": [("*Active", "", view)],
            "LTYPE": [tables.linetype(*each) for each in patterns.items()],
            "LAYER": [tables.layer(each, plot_style) for each in layers],
            "STYLE": [
                tables.text_style("Standard", "", "txt"),
                tables.text_style(STYLE, font, "osifont.ttf"),
            ],
            "VIEW": [],
            "UCS": [],
            "APPID": [("ACAD", "", [])],
            "DIMSTYLE": [("Standard", "", []), (STYLE, "", style)],
            "BLOCK_RECORD": [(name, handle, []) for name, (handle, _) in self._blocks.items()],
        }
        for kind, some in records.items():
            yield from tables.table(self._handles, kind, some)

    def _block_definitions(self) -> Iterator[Tag]:
        for name, (owner, entities) in self._blocks.items():
            is_picture = name not in (_MODEL, _PAPER)
            yield from (*self._head("BLOCK", owner, "0"), (100, "AcDbBlockBegin"), (2, name))
            yield from ((70, int(is_picture)), *tables.point(10, 0, 0), (3, name), (1, ""))
            yield from entities if is_picture else ()
            yield from (*self._head("ENDBLK", owner, "0"), (100, "AcDbBlockEnd"))


def _value(value: str | float) -> str:
    if isinstance(value, str):
        return re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", value)
    return repr(round(float(value), 12) + 0.0) if isinstance(value, float) else str(value)
