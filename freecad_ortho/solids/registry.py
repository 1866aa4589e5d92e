"""The shapes that a block can have: each a mapping from the block's box to a solid."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..dimensioning.references import Mark
from ..errors import OrthoError
from ..model.planes import Axis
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
    """A "length", "angle", "number", "integer", "flag", "choice", "numbers", "points", "planes"."""
    default: Any
    tip: str = ""
    """What the property editor and the panels say of it."""
    choices: tuple[str, ...] = ()
    """The texts that a "choice" may be."""
    minimum: float | None = None
    maximum: float | None = None

    @property
    def property_name(self) -> str:
        """The name of the block's property."""
        return self.name.title().replace("_", "")


AXIS = Parameter("axis", "choice", "Z", later("The axis along which the shape runs"), tuple("XYZ"))
PLAIN = frozenset(("box", "cylinder", "wedge", "spline"))
"""The shapes that fill any box, and that every reader knows."""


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
    name_faces: Callable[[Any, Size, Values, list[str]], list[str]] | None = None
    """From the solid, and the box's plane or "" for each face, gives a name or "" for each."""
    lengths: Callable[[Values], dict[Axis, float]] = lambda values: {}
    """The lengths of the box that the values decide."""
    proportion: Callable[[Values], tuple[Axis, Axis, float] | None] = lambda values: None
    """Two axes, and the ratio that the second's length keeps to the first's."""
    usually_cuts: bool = False
    is_native: bool = False
    """Whether its solid comes from a native object, not from `build`."""
    is_shipped: bool = False
    marks: Callable[..., Sequence[Mark]] | None = None
    """marks(size, **values) gives what a scheme dimensions. Without it, that is the box."""
    constraints: tuple[tuple[str, str], ...] = ()
    """Semantic constraints: a face's name, and one of model.classes.RULES."""


_SHAPES: dict[str, ShapeType] = {}
loaders: list[Callable[[], None]] = []
"""Each registers more shapes. It is called once, when shapes are next asked for."""


def register(shape: ShapeType) -> None:
    if not (isinstance(shape.name, str) and re.fullmatch(r"[a-z][a-z0-9_]*", shape.name)):
        raise OrthoError(
            tr("A shape's name takes small letters, digits and _, unlike {name}.", name=shape.name)
        )
    if (old := all_shapes().get(shape.name)) and (old.trusted or old.is_shipped):
        raise OrthoError(tr("{name} is one of Ortho's own shapes.", name=shape.name))
    _SHAPES[shape.name] = shape


def all_shapes() -> Mapping[str, ShapeType]:
    if not _SHAPES:
        from .shapes import BUILT_IN

        _SHAPES.update((shape.name, shape) for shape in BUILT_IN)
    while loaders:
        loaders.pop(0)()
    return _SHAPES


def unregister(name: str) -> None:
    _SHAPES.pop(name, None)


def restore(shapes: Mapping[str, ShapeType]) -> None:
    _SHAPES.clear()
    _SHAPES.update(shapes)


def offered_shapes() -> dict[str, ShapeType]:
    """Those that any block can be given."""
    return {name: shape for name, shape in all_shapes().items() if not shape.is_native}


def shape_type(name: object) -> ShapeType:
    shapes = all_shapes()
    if isinstance(name, str) and name in shapes:
        return shapes[name]
    raise OrthoError(
        tr(
            "there is no shape {name}. Use {shapes}, or run the macro that registers it.",
            name=repr(name),
            shapes=either(offered_shapes()),
        )
    )
