"""Reads letters' outlines from a TrueType font, exactly as the file has them.

`Part.makeWireString` hints them, differently in each version of FreeCAD, and draws a box for a
letter that the font lacks.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD

from ...errors import OrthoError
from ...text import tr

USUAL_FONT = "osifont-lgpl3fe.ttf"
"""The lettering of technical drawings, which comes with every FreeCAD."""
_DEEPEST = 5
"""How deeply a composite glyph may nest."""
_DAMAGE = struct.error, KeyError, IndexError, ValueError, StopIteration
_UNICODE = ((3, 10), (0, 4), (3, 1), (0, 3), (0, 1), (0, 0))
"""The platforms and encodings of the character maps that can be used, the widest first."""

Contour = tuple[tuple[float, float, bool], ...]
"""Points, and whether each is on the outline. The others are those of quadratic Bézier curves."""


class Glyph(NamedTuple):
    """In the font's own units."""

    advance: float
    contours: tuple[Contour, ...]


def font_folder() -> Path:
    return Path(FreeCAD.getResourceDir(), "Mod", "TechDraw", "Resources", "fonts")


def open_font(name: str) -> Font:
    """`name` is a full path, or that of a file in FreeCAD's own folder of fonts."""
    try:
        path = font_folder() / Path(name).expanduser()
        if path.suffix.lower() != ".ttf":
            raise OrthoError(tr("the font must be a .ttf file, unlike {name}.", name=repr(name)))
        if path.is_file():
            return _opened(path, path.stat().st_mtime_ns)
    except (OSError, ValueError, RuntimeError):
        pass
    raise OrthoError(
        tr("the font {name} was not found. Install it, or choose another.", name=repr(name))
    )


@lru_cache(maxsize=4)
def _opened(path: Path, changed: int) -> Font:
    return Font(path.name, path.read_bytes())


class Font:
    def __init__(self, name: str, data: bytes) -> None:
        self.name, self._data = name, data
        try:
            entries = (self._read("4sxxxxI", 12 + 16 * at) for at in range(self._one("H", 4)))
            self._tables = {tag.decode("latin-1"): start for tag, start in entries}
            self._runs = list(self._character_runs())
            self._outlines = self._tables["glyf"]
        except _DAMAGE:
            raise self._unreadable() from None

    def glyph(self, letter: str) -> Glyph | None:
        """None if the font lacks it."""
        try:
            if not (index := self._index(ord(letter))):
                return None
            last = self._one("H", self._tables["hhea"] + 34) - 1
            advance = self._one("H", self._tables["hmtx"] + 4 * min(index, last))
            return Glyph(advance, tuple(self._contours(index, _DEEPEST)))
        except _DAMAGE:
            raise self._unreadable() from None

    def cap_height(self) -> float:
        """That of H, or in a font without one, the usual share of the em."""
        capital = self.glyph("H")
        tops = [y for each in (capital.contours if capital else ()) for _, y, _ in each]
        return max(tops, default=0) or 0.7 * self._one("H", self._tables.get("head", 0) + 18)

    def _unreadable(self) -> OrthoError:
        return OrthoError(tr("{name} is not a font with TrueType outlines.", name=self.name))

    def _read(self, layout: str, at: int) -> tuple[Any, ...]:
        return struct.unpack_from(">" + layout, self._data, at)

    def _one(self, layout: str, at: int) -> int:
        return int(self._read(layout, at)[0])

    def _character_runs(self) -> Iterator[tuple[int, int, int, int]]:
        """The first and last code, what to add, and where the run's own table is, if it has one."""
        top = self._tables["cmap"]
        listed = (self._read("HHI", top + 4 + 8 * at) for at in range(self._one("H", top + 2)))
        maps = {(platform, encoding): top + start for platform, encoding, start in listed}
        starts = (maps[each] for each in _UNICODE if each in maps)
        at = next(each for each in starts if self._one("H", each) in (4, 12))
        if self._one("H", at) == 12:
            for group in range(self._one("I", at + 12)):
                first, last, index = self._read("III", at + 16 + 12 * group)
                yield first, last, index - first, 0
            return
        width = self._one("H", at + 6)
        for end in range(at + 14, at + 14 + width, 2):
            first, delta, skip = (self._one("H", end + 2 + width * n) for n in (1, 2, 3))
            yield first, self._one("H", end), delta, skip and end + 2 + 3 * width + skip

    def _index(self, code: int) -> int:
        for first, last, delta, table in self._runs:
            if first <= code <= last:
                base = self._one("H", table + 2 * (code - first)) if table else code
                return base and (base + delta) % 0x10000
        return 0

    def _contours(self, index: int, depth: int) -> Iterator[Contour]:
        if self._one("h", self._tables["head"] + 50):
            start, end = self._read("II", self._tables["loca"] + 4 * index)
        else:
            start, end = (2 * each for each in self._read("HH", self._tables["loca"] + 2 * index))
        if start != end:
            count, at = self._one("h", self._outlines + start), self._outlines + start + 10
            yield from self._composite(at, depth) if count < 0 else self._simple(at, count)

    def _simple(self, at: int, count: int) -> Iterator[Contour]:
        ends = [0, *(last + 1 for last in self._read(f"{count}H", at))]
        at += 2 * count + 2 + self._one("H", at + 2 * count)
        flags: list[int] = []
        while len(flags) < ends[-1]:
            repeats = bool(self._data[at] & 8)
            flags += [self._data[at]] * (1 + (repeats and self._data[at + 1]))
            at += 1 + repeats
        columns = []
        for is_short, is_plus_or_same in ((2, 16), (4, 32)):
            value, column = 0, []
            for flag in flags:
                if flag & is_short:
                    value += self._data[at] * (1 if flag & is_plus_or_same else -1)
                    at += 1
                elif not flag & is_plus_or_same:
                    value += self._one("h", at)
                    at += 2
                column.append(value)
            columns.append(column)
        points = [(x, y, bool(flag & 1)) for x, y, flag in zip(*columns, flags, strict=True)]
        return (tuple(points[start:end]) for start, end in pairwise(ends) if end - start > 2)

    def _composite(self, at: int, depth: int) -> Iterator[Contour]:
        """Such as a letter and its accent, each moved and perhaps scaled."""
        has_more = True
        while has_more:
            flags, index = self._read("HH", at)
            if not (depth and flags & 2):
                raise ValueError("nested too deeply, or placed by matching points")
            count = 1 if flags & 8 else 2 if flags & 64 else 4 if flags & 128 else 0
            layout = f"{'hh' if flags & 1 else 'bb'}{count}h"
            right, up, *fixed = self._read(layout, at + 4)
            scales = [each / 2**14 for each in fixed] or [1]
            xx, xy, yx, yy = scales if count == 4 else (scales[0], 0, 0, scales[-1])
            for contour in self._contours(index, depth - 1):
                moved = [
                    (xx * x + yx * y + right, xy * x + yy * y + up, is_on)
                    for x, y, is_on in contour
                ]
                yield tuple(moved if xx * yy > xy * yx else reversed(moved))
            at, has_more = at + 4 + struct.calcsize(">" + layout), bool(flags & 32)
