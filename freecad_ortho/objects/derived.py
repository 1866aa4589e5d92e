"""Blocks whose box is partly decided by something else: a shape, a source, an extent, a pattern.

What decides them is not linear, so `following` works it out after each solve. To the solver they
are held as they stand.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import OrthoError
from ..model.planes import Length
from ..model.rules import FixedLength, Proportion, Rule
from ..solids.registry import PLAIN, all_shapes
from ..text import later
from . import kept, parameters
from .boxes import box_of
from .caches import per_object
from .host import Object
from .reasons import Source

REASONS = {
    "shape": later("the {detail} length of {label}, which its shape's values decide"),
    "source": later("the {detail} length of {label}, which is that of its native solid"),
    "kept": later("the {detail} length of {label}, whose template is missing"),
    "proportion": later("the proportions of {label}"),
}
ADVICE = {
    "shape": later("Edit its shape instead."),
    "source": later("Edit its source, or let it be scaled to its box."),
    "kept": later("Install the template first."),
    "proportion": later("Its shape keeps them."),
}


def followers(blocks: Sequence[Object]) -> list[Object]:
    return [block for block in blocks if block.ShapeType not in PLAIN]


def readers(blocks: Sequence[Object], following: Sequence[Object]) -> list[Object]:
    """The objects whose sources and expressions must be recomputed before the followers."""
    if not following:
        return []
    sourced = [obj for obj in following if getattr(obj, "Source", None)]
    return sourced + [block for block in blocks if block.ExpressionEngine]


def amended(rules: list[Rule], system: Any) -> list[Rule]:
    """A system's rules with those of its followers."""
    for block in system.group.followers:
        if block.Name not in system.freed:
            rules += _of_shape(block)
    return rules


@per_object
def _of_shape(block: Object) -> list[Rule]:
    name, box, shape = block.Name, box_of(block), all_shapes().get(block.ShapeType)
    why = "kept" if shape is None else "source" if shape.is_native else "shape"
    try:
        axes = list(kept.set_lengths(block))
        proportion = shape and shape.proportion(parameters.values_of(block))
    except OrthoError:  # The recompute shows what is wrong with it.
        return []
    rules: list[Rule] = [
        FixedLength(Length(name, axis), box[axis].length, Source(name, why, axis.name))
        for axis in axes
    ]
    if proportion:
        first, second, ratio = proportion
        source = Source(name, "proportion")
        rules.append(Proportion(Length(name, first), Length(name, second), ratio, 0.0, source))
    return rules
