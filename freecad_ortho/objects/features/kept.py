"""The form that a block keeps, and the shape that it has because of that.

A native block keeps its source's solid. A block of a user's template keeps the last solid that was
built for it, which stands in wherever that template is missing.
"""

from __future__ import annotations

from FreeCAD import Vector

from ...errors import OrthoError
from ...model.planes import TOLERANCE, Axis, Box, tidy
from ...solids.shapes.definition import ShapeType, Size, Values
from ...solids.shapes.registry import all_shapes
from ...solids.shapes.stored_shape import Form, form_from
from ...text import later, tr
from ..blocks import parameters
from ..document.feature import INTERNAL_RESULT, Property, add_properties
from ..document.host import Object, put, value_of

_PROPERTIES = (
    Property("Form", "String", "Ortho", later("The kept solid, as BREP text"), INTERNAL_RESULT),
    Property("FormSize", "Vector", "Ortho", later("The kept solid's lengths"), INTERNAL_RESULT),
    Property("FormFaces", "StringList", "Ortho", later("The names of its faces"), INTERNAL_RESULT),
    Property(
        "FormValues", "String", "Ortho", later("The values that it was built from"), INTERNAL_RESULT
    ),
)


def has_form(block: Object) -> bool:
    return bool(getattr(block, "FormFaces", None))


def kept_form(block: Object) -> Form:
    if not has_form(block):
        raise OrthoError(
            tr(
                "its template {name} is missing, and no shape was kept. Install the template.",
                name=repr(block.ShapeType),
            )
        )
    return form_from(block.Form, tuple(block.FormSize), tuple(block.FormFaces))


def keep_form(block: Object, form: Form) -> None:
    add_properties(block, _PROPERTIES)
    put(block, "Form", form.text)
    if tuple(block.FormSize) != form.size:
        block.FormSize = Vector(*form.size)
    put(block, "FormFaces", list(form.names))
    put(block, "FormValues", _signature(block))


def _signature(block: Object) -> str:
    names = (n for n in block.PropertiesList if block.getGroupOfProperty(n) == parameters.GROUP)
    return repr([(name, value_of(block, name)) for name in sorted(names)])


def is_current(block: Object) -> bool:
    """Whether the kept form was built for the block's present size and values."""
    return (
        has_form(block) and block.FormSize == block.Size and block.FormValues == _signature(block)
    )


def drop_form(block: Object) -> None:
    if has_form(block):
        block.Form, block.FormFaces = "", []


def set_lengths(block: Object) -> dict[Axis, float]:
    """The lengths that the block's shape decides, rather than the user."""
    shape = all_shapes().get(block.ShapeType)
    if shape is not None and not shape.is_native:
        return shape.lengths(parameters.values_of(block))
    if not has_form(block):
        return {}
    return form_lengths(tuple(block.FormSize), parameters.values_of(block) if shape else {})


def needed_lengths(shape: ShapeType, values: Values, box: Box) -> dict[Axis, float]:
    """The lengths that a template decides, and any that it needs to restore its proportion."""
    lengths = shape.lengths(values)
    if proportion := shape.proportion(values):
        first, second, ratio = proportion
        width = lengths.get(first, box[first].length)
        if abs(box[second].length - width * ratio) > TOLERANCE or first in lengths:
            return {first: width, second: tidy(width * ratio), **lengths}
    return lengths


def form_lengths(size: Size, values: Values) -> dict[Axis, float]:
    """The lengths that a form decides, given the values of a native shape."""
    free = values.get("axis", "")
    return {} if values.get("scaled") else {a: size[a] for a in Axis if a.name != free}
