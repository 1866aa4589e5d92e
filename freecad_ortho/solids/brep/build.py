"""From a component's blocks to its finished solid, in order and named."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import Part

from ...garbage import no_collecting
from ...model.planes import Span
from .. import progress
from ..ownership import Owner, Point
from ..shapes.piece import Piece
from .cache import Press
from .element_names import Names
from .fragments import Print
from .local_features import Insert, find_inserts
from .writer import Assembly

_FAR = 10_000.0


class Built:
    def __init__(self, assembly: Assembly, press: Press) -> None:
        self._assembly, self.press = assembly, press
        self.shape = assembly.shape()
        self._tag: int | None = None

    @cached_property
    def owners(self) -> list[list[Owner]]:
        """For each face, the block faces that it lies on, the oldest block's first."""
        return self._assembly.owners()

    @cached_property
    def names(self) -> dict[str, Names]:
        """The lasting names under "Face", "Edge" and "Vertex"."""
        return {kind: list(map(str.split, each)) for kind, each in self._assembly.names().items()}

    @no_collecting()
    def named_shape(self, tag: int) -> Part.Shape:
        """The shape with its lasting names, on hosts that keep them (1.0 and later)."""
        if tag != self._tag and not self.shape.isNull() and hasattr(self.shape, "ElementMap"):
            self.shape.Tag = self._tag = tag
            self.shape.ElementMap = _ElementMap(
                {
                    name: f"{kind}{number}"
                    for kind, elements in self._assembly.names().items()
                    for number, names in enumerate(elements, 1)
                    for name in names.split()
                }
            )
        return self.shape


class _ElementMap(dict[str, str]):
    """FreeCAD 1.0 asks for the list of all keys at each entry, which is quadratic unless kept."""

    def __init__(self, entries: dict[str, str]) -> None:
        super().__init__(entries)
        self._keys = list(entries)

    def keys(self) -> Any:
        return self._keys


@no_collecting()
def build(pieces: Sequence[Piece], previous: Built | None = None) -> Built:
    """What has not changed since `previous` is not worked out again."""
    press = Press(previous.press if previous else None)
    pieces, shift = _near_origin(pieces)
    inserts = find_inserts(pieces) if pieces else []
    with progress.task(len(inserts) + 1) as step:
        prints: list[tuple[Insert, Print]] = []
        for insert in inserts:
            step()
            if made := press.insert(insert):
                prints.append((insert, made))
        step()
        while True:
            taken = {number for insert, _ in prints for number in insert.members}
            assembly = Assembly(
                press.core([each for each in pieces if each.number not in taken]), shift
            )
            fitting = [entry for entry in prints if assembly.add(entry[1])]
            if len(fitting) == len(prints):
                break
            prints = fitting
    press.finish()
    return Built(assembly, press)


def build_by_booleans(pieces: Sequence[Piece]) -> Built:
    """The same solid with the same names, all by the kernel."""
    press = Press(direct=False)
    pieces, shift = _near_origin(pieces)
    return Built(Assembly(press.core(pieces), shift), press)


def _near_origin(pieces: Sequence[Piece]) -> tuple[Sequence[Piece], Point | None]:
    """From some 100 m out, the kernel overlooks a cylinder that crosses a plane."""
    shift = tuple(_FAR * int(at / _FAR) for at in (pieces[0].low if pieces else ()))
    if not any(shift):
        return pieces, None
    return [
        replace(
            each,
            box=tuple(Span(s.min - by, s.length) for s, by in zip(each.box, shift, strict=True)),
        )
        for each in pieces
    ], shift
