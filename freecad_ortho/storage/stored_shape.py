"""The stored shape that a block keeps, and the shape that it has because of that.

A native block keeps its source's solid. A block of a user's template keeps the last solid that was
built for it, which stands in wherever that template is missing.
"""

from __future__ import annotations

from FreeCAD import Vector

from ..document.host import put, value_of
from ..document.properties import INTERNAL_RESULT, Property, add_properties
from ..document.protocols import BlockObject
from ..errors import OrthoError
from ..model.planes import TOLERANCE, Axis, Box, tidy
from ..solids.shapes.definition import ShapeType, Size, Values
from ..solids.shapes.registry import all_shapes
from ..solids.shapes.stored_shape import StoredShape, form_from
from ..text import tr, tr_noop
from . import parameters

PROPERTIES = (
    Property("Form", "String", "Ortho", tr_noop("The kept solid, as BREP text"), INTERNAL_RESULT),
    Property("FormSize", "Vector", "Ortho", tr_noop("The kept solid's lengths"), INTERNAL_RESULT),
    Property(
        "FormFaces", "StringList", "Ortho", tr_noop("The names of its faces"), INTERNAL_RESULT
    ),
    Property(
        "FormValues",
        "String",
        "Ortho",
        tr_noop("The values that it was built from"),
        INTERNAL_RESULT,
    ),
)


def is_stored(block: BlockObject) -> bool:
    return bool(getattr(block, "FormFaces", None))


def read(block: BlockObject) -> StoredShape:
    if not is_stored(block):
        raise OrthoError(
            tr(
                "its template {name} is missing, and no shape was kept. Install the template.",
                name=repr(block.ShapeType),
            )
        )
    return form_from(block.Form, tuple(block.FormSize), tuple(block.FormFaces))


def write(block: BlockObject, form: StoredShape) -> None:
    add_properties(block, PROPERTIES)
    put(block, "Form", form.text)
    if tuple(block.FormSize) != form.size:
        block.FormSize = Vector(*form.size)
    put(block, "FormFaces", list(form.names))
    put(block, "FormValues", _signature(block))


def _signature(block: BlockObject) -> str:
    names = (n for n in block.PropertiesList if block.getGroupOfProperty(n) == parameters.GROUP)
    return repr([(name, value_of(block, name)) for name in sorted(names)])


def is_current(block: BlockObject) -> bool:
    """Whether the stored shape was built for the block's present size and values."""
    return (
        is_stored(block) and block.FormSize == block.Size and block.FormValues == _signature(block)
    )


def clear(block: BlockObject) -> None:
    if is_stored(block):
        block.Form, block.FormFaces = "", []


def fixed_lengths(block: BlockObject) -> dict[Axis, float]:
    """The lengths that the block's shape decides, rather than the user."""
    shape = all_shapes().get(block.ShapeType)
    if shape is not None and not shape.is_native:
        return shape.lengths(parameters.values_of(block))
    if not is_stored(block):
        return {}
    return lengths_of(tuple(block.FormSize), parameters.values_of(block) if shape else {})


def needed_lengths(shape: ShapeType, values: Values, box: Box) -> dict[Axis, float]:
    """The lengths that a template decides, and any that it needs to restore its proportion."""
    lengths = shape.lengths(values)
    if proportion := shape.proportion(values):
        first, second, ratio = proportion
        width = lengths.get(first, box[first].length)
        if abs(box[second].length - width * ratio) > TOLERANCE or first in lengths:
            return {first: width, second: tidy(width * ratio), **lengths}
    return lengths


def lengths_of(size: Size, values: Values) -> dict[Axis, float]:
    """The lengths that a stored shape decides, given the values of a native shape."""
    free = values.get("axis", "")
    return {} if values.get("scaled") else {a: size[a] for a in Axis if a.name != free}
