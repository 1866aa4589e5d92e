"""A shape type and its parameters: a mapping from a block's box to a solid."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...dimensioning.references import Reference
from ...model.holes import Hole
from ...model.planes import Axis
from ...model.rotations import UNTURNED, Rotation
from ...text import tr_noop

Size = tuple[float, ...]
"""A box's lengths along X, Y and Z."""
Values = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """A value that a shape takes besides its box. It becomes a property of the block."""

    name: str
    """The keyword, such as "corner_radius". The property is then CornerRadius."""
    kind: str
    """One of "length", "angle", "number", "integer", "flag", "choice", "text", "numbers",
    "points" and "planes".
    """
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


AXIS = Parameter(
    "axis", "choice", "Z", tr_noop("The axis along which the shape runs"), tuple("XYZ")
)
OWN_PREFIX = "ortho_"
"""New shapes of Ortho's own have this, since users' templates may have any plain name."""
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
    marks: Callable[..., Sequence[Reference]] | None = None
    """references(size, **values) gives what a scheme dimensions. Without it, that is the box."""
    constraints: tuple[tuple[str, str], ...] = ()
    """Semantic constraints: a face's name, and one of `feature_classes.RULES`."""
    is_round: bool = False
    """Whether the block has a diameter, which is its two lengths across its axis."""
    hole: Callable[[Size, Values], Hole | None] | None = None
    """What it is as a hole that ends within its box, if it is one when it cuts."""
    overhangs: Callable[[Values], bool] = lambda values: False
    """Whether its solid reaches beyond its box, as a drill's point does."""
    rotation: Rotation = UNTURNED
    """For a derived shape, how the block's own is turned in it."""
    unturned: tuple[ShapeType, Size, Any] | None = None
    """That shape, with its size and its values."""
