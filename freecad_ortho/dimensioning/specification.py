"""All that a user has decided about a scheme. The rest is worked out from the model each time.

It is stored as JSON: `dump` gives the plain data, and `load` checks and reads it.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from types import UnionType
from typing import Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from ..errors import OrthoError
from ..model.planes import SHORTEST
from ..text import tr

LayoutStyle = Literal["datum", "chain", "ordinate", "mixed"]
BlockStyle = Literal["centre", "radius", "bounds", "angle"]
FrameKind = Literal[
    "straightness", "flatness", "circularity", "cylindricity", "line_profile", "surface_profile",
    "parallelism", "perpendicularity", "angularity", "position", "concentricity", "symmetry",
    "circular_runout", "total_runout",
]  # fmt: skip
MaterialModifier = Literal["M", "L"]
COMMON = "-"
"""Joins the letters of a common datum."""
ROUGHEST = 400
"""Micrometres of Ra."""
MOST_STATIONS = 100


class PlaneRef(NamedTuple):
    """A plane or size of a block, by the block's number in its component."""

    block: int
    name: str

    def __str__(self) -> str:
        return f"{self.block}:{self.name}"

    @staticmethod
    def parse(text: str) -> PlaneRef:
        if not (match := re.fullmatch(r"([0-9]{1,9}):(\S+)", text)):
            raise ValueError(text)
        return PlaneRef(int(match[1]), match[2])


class Tolerance(NamedTuple):
    """Deviations from a dimension's size as drawn."""

    upper: float = 0.0
    lower: float = 0.0
    fit: str = ""
    """An ISO 286 class, which gives the deviations anew at every size."""
    as_limits: bool = False
    fixed: bool = False
    """Whether sharing out a requirement must leave it alone."""

    def goes_below_zero(self, value: float) -> bool:
        """Planes that lie in one place may stray either way."""
        return value > SHORTEST and value + self.lower < 0


class DimensionSpec(NamedTuple):
    """What the user said about two planes, or about one size, which is then at both ends."""

    source: PlaneRef
    target: PlaneRef
    tolerance: Tolerance | None = None
    use: Literal["dimension", "reference", "gap"] = "dimension"
    """A gap stands where a dimension was taken away, and keeps a default from coming back."""
    is_angle: bool = False
    displaced: PlaneRef | None = None
    """The plane whose default dimension made way."""
    pair: str = ""
    """The label of the pair that sets it, where the user does not."""


class DimensionLayout(NamedTuple):
    axis: str
    """X, Y or Z, or empty for the slanted direction of the first datum."""
    style: LayoutStyle = "datum"
    datums: tuple[PlaneRef, ...] = ()


class Treatment(NamedTuple):
    """How one block is dimensioned."""

    block: int
    style: BlockStyle = "centre"
    stations: int = 6


class DatumLetter(NamedTuple):
    letter: str
    plane: PlaneRef


class FrameSpec(NamedTuple):
    kind: FrameKind
    plane: PlaneRef
    zone: float
    datums: tuple[str, ...] = ()
    """Each is a letter, or a common datum such as "A-B"."""
    modifier: MaterialModifier | None = None

    @property
    def letters(self) -> list[str]:
        return [letter for each in self.datums for letter in each.split(COMMON)]


class SurfaceFinish(NamedTuple):
    plane: PlaneRef
    """A face, or the size of a round one."""
    roughness: float
    """The most that Ra may be, in micrometres."""


class LabelShift(NamedTuple):
    """How far the user moved a dimension in the 3D view."""

    source: PlaneRef
    target: PlaneRef
    by: tuple[float, ...]


class BlockLabel(NamedTuple):
    """Kept so that a block can be named after it is deleted."""

    block: int
    label: str


@dataclass(frozen=True)
class Choices:
    given: tuple[DimensionSpec, ...] = ()
    layouts: tuple[DimensionLayout, ...] = ()
    apart: tuple[tuple[PlaneRef, ...], ...] = ()
    """Groups of planes that are not combined with the others in their place."""
    treatments: tuple[Treatment, ...] = ()
    letters: tuple[DatumLetter, ...] = ()
    frames: tuple[FrameSpec, ...] = ()
    surface_finishes: tuple[SurfaceFinish, ...] = ()
    shifts: tuple[LabelShift, ...] = ()
    labels: tuple[BlockLabel, ...] = field(default=(), compare=False)
    by_features: bool = False
    """Whether features are dimensioned as such, and not plane by plane."""

    def named(self) -> Iterator[PlaneRef]:
        """The planes and sizes whose loss would be reported."""
        for each in self.given:
            yield from (each.source, each.target)
        for layout in self.layouts:
            yield from layout.datums
        yield from (letter.plane for letter in self.letters)
        yield from (frame.plane for frame in self.frames)
        yield from (finish.plane for finish in self.surface_finishes)


def dump(value: Any) -> Any:
    if isinstance(value, Choices):
        parts = ((each.name, getattr(value, each.name)) for each in fields(value))
        return {name: dump(part) for name, part in parts if part}
    if isinstance(value, PlaneRef):
        return str(value)
    if hasattr(value, "_asdict"):
        usual = value._field_defaults
        return {k: dump(v) for k, v in value._asdict().items() if k not in usual or usual[k] != v}
    return [dump(each) for each in value] if isinstance(value, tuple) else value


def load(data: Any) -> Choices:
    choices: Choices = _read(data, Choices, "choices")
    is_sound = (
        all(t.upper >= t.lower for each in choices.given if (t := each.tolerance))
        and all(2 <= each.stations <= MOST_STATIONS for each in choices.treatments)
        and all(len(each.by) == 3 for each in choices.shifts)
        and all(each.zone > 0 or (each.zone == 0 and each.modifier) for each in choices.frames)
        and all(0 < each.roughness <= ROUGHEST for each in choices.surface_finishes)
        and len(dict(choices.surface_finishes)) == len(choices.surface_finishes)
        and all(each.axis or each.datums for each in choices.layouts)
    )
    if not is_sound:
        raise _damaged("choices")
    return choices


_hints = cache(get_type_hints)


def _read(data: Any, kind: Any, where: str) -> Any:
    origin, inner = get_origin(kind), get_args(kind)
    if type(None) in inner or origin is UnionType:
        return None if data is None else _read(data, inner[0], where)
    if origin is tuple and isinstance(data, list):
        return tuple(_read(each, inner[0], f"{where}[{at}]") for at, each in enumerate(data))
    if (origin is Literal and data in inner) or (kind in (str, int, bool) and type(data) is kind):
        return data
    try:
        if kind is float and type(data) in (int, float) and math.isfinite(data):
            return float(data)
        if kind is PlaneRef:
            return PlaneRef.parse(data)
        if origin is None and kind not in (str, int, bool, float) and isinstance(data, Mapping):
            hints = _hints(kind)
            return kind(**{k: _read(v, hints[k], f"{where}.{k}") for k, v in data.items()})
    except (KeyError, TypeError, ValueError, OverflowError):
        pass
    raise _damaged(where)


def _damaged(where: str) -> OrthoError:
    return OrthoError(tr("the stored scheme is damaged at {where}.", where=where[:80]))
