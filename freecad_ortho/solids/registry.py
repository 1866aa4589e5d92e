"""The shapes that a block can have: each a mapping from the block's box to a solid."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import OrthoError
from ..text import either, later, tr

Size = tuple[float, ...]
"""A box's lengths along X, Y and Z."""
Values = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """A value that a shape takes besides its box. It becomes a property of the block."""

    name: str
    """The keyword, such as "corner_radius". The property is then CornerRadius."""
    kind: str
    """One of "length", "number", "integer", "flag", "choice", "numbers", "points", "planes"."""
    default: Any
    tip: str = ""
    choices: tuple[str, ...] = ()

    @property
    def property_name(self) -> str:
        return self.name.title().replace("_", "")


AXIS = Parameter("axis", "choice", "Z", later("The axis along which the shape runs"), tuple("XYZ"))


def _unchanged(values: Values, given: Values) -> Values:
    return values


@dataclass(frozen=True)
class ShapeType:
    name: str
    title: str
    build: Callable[..., Any]
    """build(size, **values) gives a solid between the origin and `size`."""
    parameters: tuple[Parameter, ...] = ()
    surface: str = ""
    """The name of the faces that are not on the box. Without one, they are numbered."""
    settle: Callable[[Values, Values], Values] = _unchanged
    """Checks all values together, adapting those that were not just given to those that were."""
    trusted: bool = False
    """Whether the solid is known to be valid and inside its box."""


_SHAPES: dict[str, ShapeType] = {}


def register(shape: ShapeType) -> None:
    if not (isinstance(shape.name, str) and re.fullmatch(r"[a-z][a-z0-9_]*", shape.name)):
        raise OrthoError(
            tr("A shape's name takes small letters, digits and _, unlike {name}.", name=shape.name)
        )
    if shape.name in all_shapes() and _SHAPES[shape.name].trusted:
        raise OrthoError(tr("{name} is one of Ortho's own shapes.", name=shape.name))
    _SHAPES[shape.name] = shape


def all_shapes() -> Mapping[str, ShapeType]:
    if not _SHAPES:
        from .shapes import BUILT_IN

        _SHAPES.update((shape.name, shape) for shape in BUILT_IN)
    return _SHAPES


def shape_type(name: object) -> ShapeType:
    shapes = all_shapes()
    if isinstance(name, str) and name in shapes:
        return shapes[name]
    raise OrthoError(
        tr(
            "there is no shape {name}. Use {shapes}, or run the macro that registers it.",
            name=repr(name),
            shapes=either(shapes),
        )
    )
