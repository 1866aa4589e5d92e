"""Datum letters and geometric tolerance frames on a scheme."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...dimensioning import geometric_tolerances as rules
from ...dimensioning import notation
from ...errors import OrthoError
from ...text import tr
from ..document import lengths
from ..document.host import Object
from ..scheme import BlockPlane, key_of, namer, plan_of, store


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


def set_datum_letter(scheme: Object, plane: Any, letter: str | None = None) -> str:
    """Give a datum letter to a face, or to the axis of a round one, and return the letter.

    With no `letter` the face keeps the one it has, or takes the first that is free.
    """
    plan = plan_of(scheme)
    choices, letter = rules.with_letter(plan, plan.choices, key_of(scheme, plane), letter)
    store(scheme, choices, tr("Letter datum"))
    return letter


def remove_datum_letter(scheme: Object, letter: str) -> None:
    """Take away a datum letter. Refused while a frame uses it."""
    store(scheme, rules.without_letter(plan_of(scheme), letter), tr("Remove datum letter"))


def datum_letters(scheme: Object) -> dict[str, BlockPlane]:
    """A scheme's datum letters, as a dict of each letter's face."""
    named = namer(scheme)
    return {letter: named(key) for letter, key in plan_of(scheme).choices.letters}


def add_frame(scheme: Object, kind: Any, plane: Any, tolerance: Any, datums: Any = ()) -> Frame:
    """Add a "flatness", "parallelism", "perpendicularity" or "position" frame to a plane or size.

    `tolerance` is the whole width of the zone. Each of `datums` is a letter, or a face to letter.
    """
    if not isinstance(datums, str | tuple | list):
        raise OrthoError(tr("datums is a list of letters or planes."))
    is_plane = len(datums) == 2 and hasattr(datums[0], "OrthoType")
    listed = [datums] if is_plane else datums
    named = [each if isinstance(each, str) else key_of(scheme, each) for each in listed]
    key, zone = key_of(scheme, plane), lengths.millimetres(tolerance)
    store(scheme, rules.with_frame(plan_of(scheme), kind, key, zone, named), tr("Add frame"))
    return frames(scheme)[-1]


def remove_frame(scheme: Object, kind: str, plane: Any) -> None:
    """Take a plane's frame of this kind away."""
    plan = plan_of(scheme)
    key = rules.feature(plan, key_of(scheme, plane))
    others = tuple(each for each in plan.choices.frames if each[:2] != (kind, key))
    if others == plan.choices.frames:
        raise OrthoError(tr("{plane} has no {kind} frame.", plane=plan.name(key), kind=kind))
    store(scheme, replace(plan.choices, frames=others), tr("Remove frame"))


def frames(scheme: Object) -> list[Frame]:
    """A scheme's `Frame` records, in the order in which they were added."""
    plan, named = plan_of(scheme), namer(scheme)
    return [
        Frame(f.kind, named(f.plane), f.zone, f.datums, notation.frame_text(plan, f))
        for f in plan.choices.frames
    ]
