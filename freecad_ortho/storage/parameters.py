"""A shape's parameters: checked as users give them, and stored as properties of the block."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from FreeCAD import Units, Vector

from ..document import units
from ..document.caches import per_object
from ..document.host import expressions, put, value_of
from ..document.properties import Property, add_properties
from ..document.protocols import BlockObject, OrthoObject
from ..errors import OrthoError, about
from ..model.planes import Place
from ..solids.shapes.definition import Parameter, ShapeType, Values
from ..solids.shapes.registry import all_shapes, offered_shapes, shape_type
from ..text import either, snake_case, tr, tr_noop
from .block import DIAMETER

GROUP = "Shape"
_ROUNDNESS = (
    Property("Round", "Bool", GROUP, tr_noop("Keeps the two lengths across the axis equal")),
    Property(DIAMETER, "Length", GROUP, tr_noop("The diameter of a round cylinder")),
)


def _items(value: Any) -> list[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise OrthoError(tr("{value} is not a list.", value=repr(value)))
    return list(value)


def _integer(value: Any) -> int:
    result = units.number(value)
    if not result.is_integer() or abs(result) >= 2**31:
        raise OrthoError(tr("{value} is not a whole number of a usable size.", value=value))
    return int(result)


def _degrees(value: Any) -> float:
    is_angle = isinstance(value, Units.Quantity) and value.Unit == Units.Angle
    result = units.number(value.Value if is_angle else value)
    if abs(result) > 360:
        raise OrthoError(tr("{value} is not an angle of at most 360 degrees.", value=result))
    return result


def _flag(value: Any) -> bool:
    if isinstance(value, str) or value not in (True, False):
        raise OrthoError(tr("{value} is not True or False.", value=repr(value)))
    return bool(value)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise OrthoError(tr("{value} is not text.", value=repr(value)[:80]))
    return value


def _point(value: Any) -> tuple[float, ...]:
    pair = [value.x, value.y] if isinstance(value, Vector) else _items(value)
    if len(pair) != 2:
        raise OrthoError(tr("{value} is not a pair (u, v).", value=repr(value)))
    return tuple(map(units.number, pair))


class _Kind(NamedTuple):
    type: str
    read: Callable[[Any], Any]
    stored: Callable[[Any], Any] = lambda value: value


KINDS = {
    "length": _Kind("Distance", units.millimetres),
    "angle": _Kind("Angle", _degrees),
    "number": _Kind("Float", units.number),
    "integer": _Kind("Integer", _integer),
    "flag": _Kind("Bool", _flag),
    "choice": _Kind("Enumeration", str),
    "text": _Kind("String", _text),
    "numbers": _Kind("FloatList", lambda value: tuple(map(units.number, _items(value))), list),
    "planes": _Kind("StringList", lambda v: tuple(str(Place.parse(x)) for x in _items(v)), list),
    "points": _Kind(
        "VectorList",
        lambda value: tuple(map(_point, _items(value))),
        lambda points: [Vector(u, v, 0) for u, v in points],
    ),
}


_LISTS = ("numbers", "planes", "points")


def read(parameter: Parameter, value: Any) -> Any:
    with about(parameter.name):
        value = KINDS[parameter.kind].read(value)
        if parameter.kind != "choice":
            return _in_range(parameter, value)
        for choice in parameter.choices:
            if choice.lower() == value.lower():
                return choice
        raise OrthoError(
            tr("{value} is not {choices}.", value=repr(value), choices=either(parameter.choices))
        )


def _in_range(parameter: Parameter, value: Any) -> Any:
    least, most = parameter.minimum, parameter.maximum
    show = units.show if parameter.kind == "length" else "{:g}".format
    if least is not None and value < least:
        raise OrthoError(tr("{value} is below {least}.", value=show(value), least=show(least)))
    if most is not None and value > most:
        raise OrthoError(tr("{value} is above {most}.", value=show(value), most=show(most)))
    return value


def checked(shape: ShapeType, given: Values, kept: Values | None = None) -> Values:
    """All of a shape's values: those given, else those kept from before, else the defaults."""
    declared = {parameter.name: parameter for parameter in shape.parameters}
    for name in given.keys() - declared.keys():
        takes = tr("It takes {names}.", names=either(declared)) if declared else ""
        lacks = tr("a {shape} has no {name}.", shape=shape.name, name=name)
        raise OrthoError(f"{lacks} {takes}".rstrip())
    given = {name: value for name, value in given.items() if value is not None}
    values = {
        name: read(parameter, given.get(name, (kept or {}).get(name, parameter.default)))
        for name, parameter in declared.items()
    }
    return shape.settle(values, given)


def read_stored(block: BlockObject) -> Values:
    """The values of the block's shape, as its properties have them."""
    return {
        each.name: read(each, value_of(block, each.property_name))
        for each in shape_type(block.ShapeType).parameters
        if hasattr(block, each.property_name)
    }


@per_object
def values_of(block: BlockObject) -> Values:
    """All the values of the block's shape, checked."""
    shape = shape_type(block.ShapeType)
    if not shape.trusted or any(each.kind in _LISTS for each in shape.parameters):
        return checked(shape, {}, read_stored(block))
    # A hole has many, and they stay as they are while its box changes.
    stored = (getattr(block, name, None) for name in _property_names(shape.name))
    return _checked_once(shape.name, tuple([getattr(each, "Value", each) for each in stored]))


@cache
def _property_names(shape: str) -> list[str]:
    return [each.property_name for each in shape_type(shape).parameters]


@lru_cache(maxsize=256)
def _checked_once(name: str, stored: tuple[Any, ...]) -> Values:
    shape = shape_type(name)
    pairs = zip(shape.parameters, stored, strict=True)
    return checked(shape, {}, {each.name: value for each, value in pairs if value is not None})


def as_stored(block: BlockObject) -> list[tuple[Parameter, Any]]:
    """The shape's values by name. For a template that is missing, its properties declare them."""
    if (shape := all_shapes().get(block.ShapeType)) is not None:
        declared = [each for each in shape.parameters if hasattr(block, each.property_name)]
    else:
        kinds = {f"App::Property{kind.type}": name for name, kind in KINDS.items()}
        declared = [
            Parameter(snake_case(name), kinds[kind], None)
            for name in block.PropertiesList
            if block.getGroupOfProperty(name) == GROUP and name != "ShapeType"
            if (kind := block.getTypeIdOfProperty(name)) in kinds
        ]
    declared.sort(key=lambda each: each.name)
    return [(p, KINDS[p.kind].read(value_of(block, p.property_name))) for p in declared]


def evaluate_expressions(block: BlockObject) -> None:
    """Give the shape's values what their expressions will, before FreeCAD gets to the block."""
    if block.ExpressionEngine and (shape := all_shapes().get(block.ShapeType)):
        texts = expressions(block)
        for each in shape.parameters:
            if each.property_name in texts and each.kind != "choice":
                with about(block.Label):
                    value = read(each, evaluate(block, texts[each.property_name], each.kind))
                put(block, each.property_name, KINDS[each.kind].stored(value))


def evaluate(obj: OrthoObject, expression: str, kind: str) -> Any:
    try:
        value = obj.evalExpression(expression)
    except Exception as error:
        raise OrthoError(tr("the expression {text} fails.", text=expression)) from error
    if kind == "integer":
        return round(units.number(value))
    return bool(value) if kind == "flag" else value


def store(block: BlockObject, shape: ShapeType, values: Values) -> None:
    """Give the block this shape's properties, and take those of another shape away."""
    wanted = [
        Property(each.property_name, KINDS[each.kind].type, GROUP, each.tip, (), each.choices)
        for each in shape.parameters
    ] + list(_ROUNDNESS if shape.is_round else ())
    if block.ShapeType != shape.name:
        become(block, shape.name, {each.name: f"App::Property{each.type}" for each in wanted})
    add_properties(block, wanted)
    for each in shape.parameters:
        if each.choices and block.getEnumerationsOfProperty(each.property_name) != list(
            each.choices
        ):
            setattr(block, each.property_name, list(each.choices))
        put(block, each.property_name, KINDS[each.kind].stored(values[each.name]))


def _is_declared(block: BlockObject, parameter: Parameter) -> bool:
    name = parameter.property_name
    return hasattr(block, name) and (*(block.getEnumerationsOfProperty(name) or ()),) == (
        *parameter.choices,
    )


def add_missing(block: BlockObject, shape: ShapeType, values: Values) -> None:
    """Give the block the properties and choices that its template has gained since it was made."""
    if not all(_is_declared(block, each) for each in shape.parameters):
        store(block, shape, values)


def become(block: BlockObject, shape: str, wanted: dict[str, str]) -> None:
    """Give the block another shape's name, keeping only the properties of these names and types."""
    for name in block.PropertiesList:
        is_parameter = block.getGroupOfProperty(name) == GROUP and name != "ShapeType"
        if is_parameter and wanted.get(name) != block.getTypeIdOfProperty(name):
            block.setExpression(name, None)
            block.removeProperty(name)
    offer_shapes(block, shape)
    block.ShapeType = shape


def offer_shapes(block: BlockObject, *also: str) -> None:
    """Add the shapes that were registered since the block was made to its list."""
    offered, current = block.getEnumerationsOfProperty("ShapeType"), block.ShapeType
    if missing := [
        name for name in dict.fromkeys([*offered_shapes(), *also]) if name not in offered
    ]:
        block.ShapeType = [*offered, *missing]
        block.ShapeType = current


def is_shape_property(block: BlockObject, prop: str) -> bool:
    """Whether it is the shape's name, or one of its values."""
    return hasattr(block, prop) and block.getGroupOfProperty(prop) == GROUP
