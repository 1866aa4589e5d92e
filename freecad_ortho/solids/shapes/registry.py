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


def declare_hole(name: str, hole: Callable[..., Hole]) -> None:
    """Say what hole a template is. `hole(size, **values)` works in the template's frame."""

    def turned(size: Size, values: Values) -> Hole:
        own = {key: value for key, value in values.items() if key != "facing"}
        found = hole(TemplateFrame(values).own_size(size), **own)
        return replace(found, entry=FACES[values["facing"]])

    _SHAPES[name] = replace(_SHAPES[name], hole=turned)
