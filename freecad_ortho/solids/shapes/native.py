"""Shapes that come from one of FreeCAD's own objects. The block keeps their solid as a form."""

from __future__ import annotations

from typing import Any

from ...errors import OrthoError
from ...text import later, tr
from .definition import AXIS, Parameter, ShapeType, Size

_SCALED = Parameter(
    "scaled", "flag", False, later("Scales the solid to the box, whose lengths are then free")
)
_SYMMETRIC = Parameter("symmetric", "flag", False, later("Goes half to each side of the profile"))
_LENGTH = Parameter("length", "length", 10.0, later("Along the profile's normal; may be negative"))
_PROFILE_AT = Parameter(
    "profile_at", "choice", "min", later("The plane that the profile is on"), ("min", "mid", "max")
)
_REVOLVING = (
    Parameter("angle", "angle", 360.0, later("How far it turns; negative is clockwise")),
    Parameter(
        "about",
        "choice",
        "V",
        later("The profile's horizontal or vertical axis, or its first construction line"),
        ("H", "V", "line"),
    ),
)


def _build(size: Size, **values: Any) -> None:
    raise OrthoError(
        tr("this shape needs a source. Use add_solid, add_extrusion, add_revolution or add_sweep.")
    )


def _native(name: str, title: str, *parameters: Parameter) -> ShapeType:
    return ShapeType(name, title, _build, (*parameters, _SCALED), trusted=True, is_native=True)


NATIVE = (
    _native("solid", later("Native solid")),
    _native("extrusion", later("Extrusion"), AXIS, _PROFILE_AT),
    _native("slanted_extrusion", later("Slanted extrusion"), _LENGTH, _SYMMETRIC),
    _native("revolution", later("Revolution"), *_REVOLVING, _SYMMETRIC),
    _native("sweep", later("Sweep")),
)
