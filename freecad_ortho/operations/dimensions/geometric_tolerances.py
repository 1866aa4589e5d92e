"""Datum letters and geometric tolerance frames on a scheme."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...dimensioning import frame_notation
from ...dimensioning import geometric_tolerances as rules
from ...document import units
from ...document.protocols import SchemeObject
from ...errors import OrthoError
from ...recompute.scheme import resolve, store
from ...storage.scheme import BlockPlane, key_of, namer
from ...text import tr
from ..up_to_date import current


@dataclass(frozen=True)
class Frame:
    """A geometric tolerance frame, on a plane or on the axis of a round face."""

    kind: str
    plane: BlockPlane
    tolerance: float
    """The whole width of its zone, in millimetres."""
    datums: tuple[str, ...]
    """Their letters, in order of precedence."""
    text: str
    """Its compartments, joined by bars."""


def set_datum_letter(scheme: SchemeObject, plane: Any, letter: str | None = None) -> str:
    """Give a datum letter to a face, or to the axis of a round one, and return the letter.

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
    scheme: SchemeObject, kind: Any, plane: Any, tolerance: Any, datums: Any = ()
) -> Frame:
    """Add a "flatness", "parallelism", "perpendicularity" or "position" frame to a plane or size.

    `tolerance` is the whole width of the zone. Each of `datums` is a letter, or a face to letter.
    """
    if not isinstance(datums, str | tuple | list):
        raise OrthoError(tr("datums is a list of letters or planes."))
    is_plane = len(datums) == 2 and hasattr(datums[0], "OrthoType")
    listed = [datums] if is_plane else datums
    named = [each if isinstance(each, str) else key_of(scheme, each) for each in listed]
    key, zone = key_of(scheme, plane), units.millimetres(tolerance)
    store(scheme, rules.with_frame(resolve(scheme), kind, key, zone, named), tr("Add frame"))
    return frames(scheme)[-1]


def remove_frame(scheme: SchemeObject, kind: str, plane: Any) -> None:
    """Take a plane's frame of this kind away."""
    resolved = resolve(scheme)
    key = rules.feature(resolved, key_of(scheme, plane))
    others = tuple(each for each in resolved.choices.frames if each[:2] != (kind, key))
    if others == resolved.choices.frames:
        raise OrthoError(tr("{plane} has no {kind} frame.", plane=resolved.name(key), kind=kind))
    store(scheme, replace(resolved.choices, frames=others), tr("Remove frame"))


@current
def frames(scheme: SchemeObject) -> list[Frame]:
    """A scheme's `Frame` records, in the order in which they were added."""
    resolved, named = resolve(scheme), namer(scheme)
    return [
        Frame(f.kind, named(f.plane), f.zone, f.datums, frame_notation.frame_text(resolved, f))
        for f in resolved.choices.frames
    ]
