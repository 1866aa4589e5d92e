"""The things that move as one on a sheet: a view with its annotations, a table, or the notes."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...model.planes import Point, Point2D
from .graphics import Graphics, LinearDimension, Rect, Text, enclosing
from .projections import ViewSpec


class Image(NamedTuple):
    """What a view shows of the solid."""

    right: Point
    up: Point
    scale: float
    outline: Graphics
    """Its edges that are seen."""
    spec: ViewSpec | None = None
    """None for a picture."""


class Label(NamedTuple):
    """A line of an annotation that the user may move."""

    name: str
    text: Text
    offset: Point2D
    """Where that annotation is from its feature."""


class PlacedDimension(NamedTuple):
    name: str
    dimension: LinearDimension
    offset: Point2D
    is_basic: bool = False


@dataclass(eq=False)
class Block:
    """In millimetres of paper from an origin of its own."""

    name: str
    title: str
    drawn: Graphics = field(default_factory=Graphics)
    image: Image | None = None
    labels: list[Label] = field(default_factory=list)
    dimensions: list[PlacedDimension] = field(default_factory=list)
    rect: Rect = (0.0, 0.0, 0.0, 0.0)
    """The room that it takes where the user has moved nothing."""

    @property
    def texts(self) -> list[Text]:
        placed = (each.dimension.text for each in self.dimensions)
        return [*self.drawn.texts, *(each.text for each in self.labels), *placed]

    @cached_property
    def body(self) -> Rect:
        """That of the solid's outline, or else all of it."""
        dots = self.image.outline.dots() if self.image else ()
        return enclosing(dots) if dots else self.rect

    def dots(self) -> list[Point2D]:
        dots = Graphics(texts=self.texts).dots() + self.drawn.dots()
        dots += [dot for each in self.dimensions for dot in each.dimension.drawn.dots()]
        return [*dots, self.body[:2], self.body[2:]]
