"""The shapes that a block can have: each a mapping from the block's box to a solid."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from ...errors import OrthoError
from ...model.holes import Hole
from ...model.planes import FACES
from ...text import either, tr
from .builtin import BUILT_IN
from .definition import ShapeType, Size, Values
from .templates import TemplateFrame

_SHAPES: dict[str, ShapeType] = {shape.name: shape for shape in BUILT_IN}
YIELDING = ("rounded_box",)
"""Shipped shapes whose names users' templates could have before, and so still can."""
_displaced: dict[str, ShapeType] = {}
loaders: list[Callable[[], None]] = []
"""Each registers more shapes. It is called once, when shapes are next asked for."""


def register(shape: ShapeType) -> None:
    if not (isinstance(shape.name, str) and re.fullmatch(r"[a-z][a-z0-9_]*", shape.name)):
        raise OrthoError(
            tr("A shape's name takes small letters, digits and _, unlike {name}.", name=shape.name)
        )
    old = all_shapes().get(shape.name)
    if old and old.is_shipped and shape.name in YIELDING:
        _displaced[shape.name] = old
    elif old and (old.trusted or old.is_shipped):
        raise OrthoError(tr("{name} is one of Ortho's own shapes.", name=shape.name))
    _SHAPES[shape.name] = shape


def all_shapes() -> Mapping[str, ShapeType]:
    while loaders:
        loaders.pop(0)()
    return _SHAPES


def unregister(name: str) -> None:
    _SHAPES.pop(name, None)
    if name in _displaced:
        _SHAPES[name] = _displaced.pop(name)


def restore(shapes: Mapping[str, ShapeType]) -> None:
    _SHAPES.clear()
    _SHAPES.update(shapes)


def offered_shapes() -> dict[str, ShapeType]:
    """Those that any block can be given."""
    return {name: shape for name, shape in all_shapes().items() if shape.is_offered}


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


def declare_hole(name: str, hole: Callable[..., Hole]) -> None:
    """Say what hole a template is. `hole(size, **values)` works in the template's frame."""

    def turned(size: Size, values: Values) -> Hole:
        own = {key: value for key, value in values.items() if key != "facing"}
        found = hole(TemplateFrame(values).own_size(size), **own)
        return replace(found, entry=FACES[values["facing"]])

    _SHAPES[name] = replace(_SHAPES[name], hole=turned)
