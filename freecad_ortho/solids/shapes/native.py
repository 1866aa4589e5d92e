"""Shapes that come from FreeCAD's own objects. The block stores their solid."""

from __future__ import annotations

from typing import Any

from ...enums import StrEnum
from ...errors import OrthoError
from ...text import tr, tr_noop
from .definition import AXIS, Parameter, ShapeType, Size


class NativeKind(StrEnum):
    """The names of these shapes."""

    SOLID = "solid"
    EXTRUSION = "extrusion"
    SLANTED_EXTRUSION = "slanted_extrusion"
    REVOLUTION = "revolution"
    SWEEP = "sweep"


_SCALED = Parameter(
    "scaled", "flag", False, tr_noop("Scales the solid to the box, whose lengths are then free")
)
_SYMMETRIC = Parameter("symmetric", "flag", False, tr_noop("Goes half to each side of the profile"))
_LENGTH = Parameter(
    "length", "length", 10.0, tr_noop("Along the profile's normal; may be negative")
)
_PROFILE_AT = Parameter(
    "profile_at",
    "choice",
    "min",
    tr_noop("The plane that the profile is on"),
    ("min", "mid", "max"),
)
_REVOLVING = (
    Parameter("angle", "angle", 360.0, tr_noop("How far it turns; negative is clockwise")),
    Parameter(
        "about",
        "choice",
        "V",
        tr_noop("The profile's horizontal or vertical axis, or its first construction line"),
        ("H", "V", "line"),
    ),
)


def _build(size: Size, **values: Any) -> None:
    raise OrthoError(
        tr("this shape needs a source. Use add_solid, add_extrusion, add_revolution or add_sweep.")
    )


def _native(kind: NativeKind, title: str, *parameters: Parameter) -> ShapeType:
    return ShapeType(
        kind.value,
        title,
        _build,
        (*parameters, _SCALED),
        trusted=True,
        is_native=True,
        is_offered=False,
    )


NATIVE = (
    _native(NativeKind.SOLID, tr_noop("Native solid")),
    _native(NativeKind.EXTRUSION, tr_noop("Extrusion"), AXIS, _PROFILE_AT),
    _native(NativeKind.SLANTED_EXTRUSION, tr_noop("Slanted extrusion"), _LENGTH, _SYMMETRIC),
    _native(NativeKind.REVOLUTION, tr_noop("Revolution"), *_REVOLVING, _SYMMETRIC),
    _native(NativeKind.SWEEP, tr_noop("Sweep")),
)
