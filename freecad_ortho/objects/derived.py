"""Blocks whose box is partly decided by something else: a shape, a source, an extent, a pattern.

What decides them is not linear, so `following` works it out after each solve. To the solver they
are held as they stand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..errors import OrthoError
from ..model.planes import Length
from ..model.rules import FixedLength, Rule
from ..model.solver import Boxes
from ..solids.registry import PLAIN, all_shapes
from ..text import later
from . import kept
from .host import Object

REASONS = {
    "shape": later("the {detail} length of {label}, which its shape's values decide"),
    "source": later("the {detail} length of {label}, which is that of its native solid"),
    "kept": later("the {detail} length of {label}, whose template is missing"),
}
ADVICE = {
    "shape": later("Edit its shape instead."),
    "source": later("Edit its source, or let it be scaled to its box."),
    "kept": later("Install the template first."),
}


def followers(blocks: Sequence[Object]) -> list[Object]:
    return [block for block in blocks if block.ShapeType not in PLAIN]


def readers(blocks: Sequence[Object], following: Sequence[Object]) -> list[Object]:
    """The objects whose sources and expressions must be recomputed before the followers."""
    if not following:
        return []
    sourced = [obj for obj in following if getattr(obj, "Source", None)]
    return sourced + [block for block in blocks if block.ExpressionEngine]


def amended(rules: list[Rule], system: Any, source: Any) -> list[Rule]:
    """A system's rules with those of its followers. `source` makes a rule's source."""
    for block in system.group.followers:
        if block.Name not in system.freed:
            rules += _of_shape(block, system.boxes, source)
    return rules


def _of_shape(block: Object, boxes: Boxes, source: Any) -> Iterator[Rule]:
    name = block.Name
    shape = all_shapes().get(block.ShapeType)
    why = "kept" if shape is None else "source" if shape.is_native else "shape"
    try:
        axes = list(kept.set_lengths(block))
    except OrthoError:  # The recompute shows what is wrong with its values.
        axes = []
    for axis in axes:
        yield FixedLength(
            Length(name, axis), boxes[name][axis].length, source(name, why, axis.name)
        )
