"""Adding shapes of one's own: templates."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .. import storage
from ..document.structure import as_list
from ..errors import OrthoError, about
from ..model.feature_classes import checked_constraints
from ..solids.shapes.definition import Parameter, ShapeType
from ..solids.shapes.registry import offered_shapes, register
from ..solids.shapes.templates import TURNS, Template
from ..storage import parameters as declared
from ..text import either, tr

_PROPERTIES = (
    "Label Label2 Proxy Visibility ExpressionEngine Name State Document Content Module TypeId "
    "Placement Shape Group OrthoType FormatVersion Round Source Path Spindle Pattern Original "
    "Instance Spare Mirrored Restricts Feature FeatureClass"
)
_KEYWORDS = "part name shape x y z on size block feature restrict facing along"
_PREFIXES = ("Form", "Source", "Extent")


def register_shape(
    name: str,
    build: Callable[..., Any],
    parameters: Sequence[Parameter] = (),
    title: str | None = None,
    *,
    cut: bool = False,
    turns: str | None = None,
    faces: Callable[..., Any] | None = None,
    dimensions: Mapping[str, str | None] | None = None,
    callouts: Callable[..., Any] | None = None,
    lengths: Callable[..., Any] | None = None,
    aspect: Any = None,
    constraints: Mapping[str, str] | None = None,
) -> None:
    """Make a shape available to `add_block` and the panels, until FreeCAD closes.

    `build(size, **values)` gets the box's three lengths and the parameters' values. It returns one
    solid that lies between the origin and `size`. docs/templates.md describes the rest.
    """
    with about(str(name)):
        functions = {"build": build, "faces": faces, "callouts": callouts, "lengths": lengths}
        for word, function in functions.items():
            if not callable(function) and (function is not None or word == "build"):
                raise OrthoError(tr("{name} must be a function.", name=word))
        if not isinstance(turns, str | None) or turns not in TURNS:
            raise OrthoError(tr('turns must be None, "facing" or "along".'))
        parameters = check_parameters(parameters)
        _check_dimensions(dimensions or {}, parameters)
        rules = checked_constraints(constraints)
    template = Template(name, build, turns, faces, lengths, aspect, dimensions, callouts)
    register(
        ShapeType(
            name,
            str(title or str(name).replace("_", " ").capitalize()),
            template.build,
            (*parameters, *TURNS[turns]),
            settle=template.settle,
            name_faces=template.name_faces,
            marks=template.marks,
            lengths=template.lengths,
            proportion=template.proportion,
            usually_cuts=bool(cut),
            constraints=rules,
            is_shipped=str(getattr(build, "__module__", "")).startswith(
                storage.template_files.LIBRARY
            ),
        )
    )
    storage.template_files.renew_blocks(name)


def shapes() -> list[str]:
    """The names of the shapes that a block can have."""
    return list(offered_shapes())


def check_parameters(parameters: Any) -> list[Parameter]:
    found = as_list(parameters)
    taken = {*_PROPERTIES.split(), *(each.name for each in storage.block.PROPERTIES)}
    for each in found:
        if not isinstance(each, Parameter) or each.kind not in declared.KINDS:
            kinds = either(declared.KINDS)
            raise OrthoError(tr("each parameter must be a Parameter of kind {kinds}.", kinds=kinds))
        is_word = isinstance(each.name, str) and re.fullmatch(r"[a-z][a-z0-9_]*", each.name)
        if not is_word or _is_reserved(each) or each.property_name in taken:
            raise OrthoError(tr("a parameter cannot be called {name}.", name=repr(each.name)))
        taken.add(each.property_name)
        with about(each.name):
            _check_limits(each)
        declared.read(each, each.default)
    return found


def _check_dimensions(dimensions: Any, parameters: Sequence[Parameter]) -> None:
    known = [None, *(each.name for each in parameters if each.kind == "length")]
    if not isinstance(dimensions, Mapping) or not all(
        each in known for each in dimensions.values()
    ):
        raise OrthoError(
            tr("dimensions must give each face one of the length parameters, or None.")
        )


def _is_reserved(parameter: Parameter) -> bool:
    name = parameter.name
    is_prefixed = name.split("_")[0].title() in _PREFIXES
    return name in _KEYWORDS.split() or keyword.iskeyword(name) or is_prefixed


def _check_limits(parameter: Parameter) -> None:
    are_words = all(isinstance(each, str) and each for each in parameter.choices)
    if bool(parameter.choices) != (parameter.kind == "choice") or not are_words:
        raise OrthoError(tr('a parameter of kind "choice", and no other, lists choices as text.'))
    for limit in (parameter.minimum, parameter.maximum):
        is_number = parameter.kind in ("length", "angle", "number", "integer")
        if limit is not None and not (is_number and isinstance(limit, int | float)):
            raise OrthoError(tr("only numbers have a minimum or maximum, which is a plain number."))
    if not isinstance(parameter.tip, str):
        raise OrthoError(tr("a tip must be text."))
