"""Adding shapes of one's own."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

from ..errors import OrthoError, about
from ..solids.registry import Parameter, ShapeType, offered_shapes, register
from ..text import either, tr
from . import parameters as declared
from .block import Block

_HOST_PROPERTIES = ("Label", "Label2", "Proxy", "Visibility", "ExpressionEngine", "Name", "State")
_KEYWORDS = ("part", "name", "shape", "x", "y", "z", "on", "size", "block", "feature")


def register_shape(
    name: str,
    build: Callable[..., Any],
    parameters: Sequence[Parameter] = (),
    title: str | None = None,
) -> None:
    """Make a shape available to `add_block`, until FreeCAD closes.

    `build(size, **values)` gets the box's three lengths and the parameters' values. It returns one
    solid that lies between the origin and `size`.
    """
    with about(str(name)):
        if not callable(build):
            raise OrthoError(tr("build must be a function."))
        for parameter in parameters:
            _check(parameter)
    title = title or str(name).replace("_", " ").capitalize()
    register(ShapeType(name, title, build, tuple(parameters)))


def shapes() -> list[str]:
    """The names of the shapes that a block can have."""
    return list(offered_shapes())


def _check(parameter: Parameter) -> None:
    if not isinstance(parameter, Parameter) or parameter.kind not in declared.KINDS:
        raise OrthoError(
            tr("each parameter must be a Parameter of kind {kinds}.", kinds=either(declared.KINDS))
        )
    taken = {*_HOST_PROPERTIES, "OrthoType", "FormatVersion", *(p.name for p in Block.PROPERTIES)}
    is_word = re.fullmatch(r"[a-z][a-z0-9_]*", parameter.name)
    if not is_word or parameter.name in _KEYWORDS or parameter.property_name in taken:
        raise OrthoError(tr("a parameter cannot be called {name}.", name=repr(parameter.name)))
    declared.read(parameter, parameter.default)
