"""A shape's topology as the kernel's BREP text has it, where the order of children can change.

FreeCAD numbers faces, edges and vertices in the order that a walk from the top meets them, and
its API has no way to reorder the edges of a face.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import Part

VERTEX, EDGE, WIRE, FACE, SHELL = "Ve", "Ed", "Wi", "Fa", "Sh"
_RECORD = re.compile(r"\s*(.*\n[01]{7}\n)(.*)", re.DOTALL)
_FLIPPED = {"+": "-", "-": "+"}

Location = tuple[tuple[int, int], ...]
"""A product of the text's elementary transformations, each with its power."""


class Reference(NamedTuple):
    """A child as its parent lists it."""

    sign: str
    record: int
    location: int

    def flipped(self) -> Reference:
        return self._replace(sign=_FLIPPED.get(self.sign, self.sign))


class Element(NamedTuple):
    """A record in one place. The two ends of an extrusion share their records."""

    record: int
    location: Location


class Use(NamedTuple):
    element: Element
    forward: bool
    """As seen from the whole shape."""


class Brep:
    def __init__(self, shape: Part.Shape) -> None:
        self._geometry, _, rest = shape.exportBrepToString().partition("\nTShapes ")
        _, _, rest = rest.partition("\n")
        *records, top = rest.split("*")
        self._heads: dict[int, str] = {}
        self.children: dict[int, list[Reference]] = {}
        for index, record in enumerate(records):
            match = _RECORD.fullmatch(record)
            assert match is not None
            self._heads[len(records) - index] = match[1]
            self.children[len(records) - index] = _references(match[2])
        self._top = _references(top)[0]
        self._locations = _locations(self._geometry)

    @property
    def top(self) -> Use:
        return self.follow(Use(Element(0, ()), True), self._top)

    def kind(self, use: Use) -> str:
        return self._heads[use.element.record][:2]

    def follow(self, parent: Use, child: Reference) -> Use:
        location = parent.element.location
        if child.location:
            location = _product(self._locations[child.location], location)
        return Use(Element(child.record, location), parent.forward != (child.sign == "-"))

    def below(self, parent: Use) -> list[Use]:
        return [self.follow(parent, child) for child in self.children[parent.element.record]]

    def find(self, kind: str, parent: Use) -> Iterator[Use]:
        for use in self.below(parent):
            if self.kind(use) == kind:
                yield use
            else:
                yield from self.find(kind, use)

    def numbered(self, kind: str) -> list[Element]:
        """The faces, edges or vertices, in FreeCAD's order."""
        return list(dict.fromkeys(use.element for use in self.find(kind, self.top)))

    def shape(self) -> Part.Shape:
        records = "".join(
            f"{head}{''.join(map(_written, self.children[record]))}*\n"
            for record, head in self._heads.items()
        )
        text = f"{self._geometry}\nTShapes {len(self._heads)}\n{records}\n{_written(self._top)}\n"
        shape = Part.Shape()
        shape.importBrepFromString(text, False)
        return shape


def _references(text: str) -> list[Reference]:
    words = text.split()
    return [
        Reference(signed[0], int(signed[1:]), int(location))
        for signed, location in zip(words[::2], words[1::2], strict=True)
    ]


def _written(reference: Reference) -> str:
    return f"{reference.sign}{reference.record} {reference.location} "


def _locations(geometry: str) -> list[Location]:
    words = iter(geometry.partition("Locations")[2].partition("Curve2ds")[0].split())
    locations: list[Location] = [()]
    for number in range(1, int(next(words)) + 1):
        if next(words) == "1":
            for _ in range(12):
                next(words)
            locations.append(((number, 1),))
        else:
            factors = iter(words.__next__, "0")
            locations.append(tuple((int(factor), int(next(words))) for factor in factors))
    return locations


def _product(inner: Location, outer: Location) -> Location:
    factors = list(inner)
    for number, power in outer:
        if factors and factors[-1][0] == number:
            power += factors.pop()[1]
        if power:
            factors.append((number, power))
    return tuple(factors)
