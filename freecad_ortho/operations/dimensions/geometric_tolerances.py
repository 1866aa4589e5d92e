"""Datum letters, geometric tolerance frames and surface finishes on a scheme."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...dimensioning import edits
from ...dimensioning import geometric_tolerances as rules
from ...dimensioning.frame_notation import frame_text
from ...dimensioning.specification import COMMON
from ...document import units
from ...document.protocols import SchemeObject
from ...errors import OrthoError, about
from ...recompute.scheme import resolve, store
from ...storage.scheme import BlockPlane, key_of, namer
from ...text import tr
from ..up_to_date import current


@dataclass(frozen=True)
class Frame:
    """A geometric tolerance frame, on a face, on the axis of a round one, or on a mid-plane."""

    kind: str
    plane: BlockPlane
    tolerance: float
    """The whole width of its zone, in millimetres."""
    datums: tuple[str, ...]
    """Their letters, in order of precedence. A common datum is like "A-B"."""
    text: str
    """Its compartments, joined by bars."""
    modifier: str | None = None
    """It is "M" or "L" if the zone holds at maximum or least material."""


def set_datum_letter(scheme: SchemeObject, plane: Any, letter: str | None = None) -> str:
    """Give a datum letter to a face, the axis of a round one or a mid-plane, and return the letter.

    With no `letter` the face keeps the one it has, or takes the first that is free.
    """
    resolved = resolve(scheme)
    choices, letter = rules.with_letter(resolved, resolved.choices, key_of(scheme, plane), letter)
    store(scheme, choices, tr("Letter datum"))
    return letter


def remove_datum_letter(scheme: SchemeObject, letter: str) -> None:
    """Take away a datum letter. Refused while a frame uses it."""
    store(scheme, rules.without_letter(resolve(scheme), letter), tr("Remove datum letter"))


@current
def datum_letters(scheme: SchemeObject) -> dict[str, BlockPlane]:
    """A scheme's datum letters, as a dict of each letter's face."""
    named = namer(scheme)
    return {letter: named(key) for letter, key in resolve(scheme).choices.letters}


def add_frame(
    scheme: SchemeObject,
    kind: Any,
    plane: Any,
    tolerance: Any,
    datums: Any = (),
    modifier: Any = None,
) -> Frame:
    """Add a geometric tolerance to a face, to the axis of a round one, or to a mid-plane.

    `kind` is "straightness", "flatness", "circularity", "cylindricity", "line_profile",
    "surface_profile", "parallelism", "perpendicularity", "angularity", "position", "concentricity",
    "symmetry", "circular_runout" or "total_runout". `tolerance` is the whole width of the zone.
    Each of `datums` is a letter, a face to letter, or a common datum: "A-B", or a list of faces.
    `modifier` is "M" or "L" for a zone that holds at maximum or least material.
    """
    if not isinstance(datums, str | tuple | list):
        raise OrthoError(tr("datums is a list of letters or planes."))
    is_one = _is_face(datums) or (isinstance(datums, str) and COMMON in datums)
    named = [_datum(scheme, each) for each in ([datums] if is_one else datums)]
    resolved, key, zone = resolve(scheme), key_of(scheme, plane), units.millimetres(tolerance)
    choices = rules.with_frame(resolved, kind, key, zone, named, modifier)
    is_by_legs = key in resolved.part_planes.slants and key not in resolved.part_planes.sites
    if kind == "angularity" and is_by_legs:
        choices = edits.treat(resolved.with_choices(choices), key.block, "angle")
    store(scheme, choices, tr("Add frame"))
    return frames(scheme)[-1]


def _is_face(given: Any) -> bool:
    return len(given) == 2 and hasattr(given[0], "OrthoType")


def _datum(scheme: SchemeObject, given: Any) -> rules.Datum:
    is_common = isinstance(given, tuple | list) and given and not _is_face(given)
    parts = given if is_common else [given]
    return [each if isinstance(each, str) else key_of(scheme, each) for each in parts]


def remove_frame(scheme: SchemeObject, kind: str, plane: Any) -> None:
    """Take a plane's frame of this kind away."""
    choices = rules.without_frame(resolve(scheme), kind, key_of(scheme, plane))
    store(scheme, choices, tr("Remove frame"))


@current
def frames(scheme: SchemeObject) -> list[Frame]:
    """A scheme's `Frame` records, in the order in which they were added."""
    resolved, named = resolve(scheme), namer(scheme)
    return [
        Frame(f.kind, named(f.plane), f.zone, f.datums, frame_text(resolved, f), f.modifier)
        for f in resolved.choices.frames
    ]


def set_surface_finish(scheme: SchemeObject, face: Any, roughness: Any) -> None:
    """Give a face the most that its roughness Ra may be, in micrometres. None takes that away."""
    with about(tr("Roughness")):
        most = None if roughness is None else units.number(roughness)
    choices = rules.with_surface_finish(resolve(scheme), key_of(scheme, face), most)
    store(scheme, choices, tr("Set surface finish"))


@current
def surface_finishes(scheme: SchemeObject) -> dict[BlockPlane, float]:
    """A scheme's surface finishes, as a dict of each face's Ra in micrometres.

    A round face goes by its size, such as (hole, "Diameter").
    """
    named = namer(scheme)
    return {named(key): roughness for key, roughness in resolve(scheme).choices.surface_finishes}
