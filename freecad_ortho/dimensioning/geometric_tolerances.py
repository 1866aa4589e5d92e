"""Datum letters and geometric tolerance frames, and whether they make sense."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import get_args

import numpy as np

from ..errors import OrthoError
from ..model.planes import AXES, Point
from ..text import either, listed, tr, tr_noop
from .scheme import ResolvedScheme
from .specification import Choices, DatumLetter, FrameKind, FrameSpec, PlaneRef

LETTERS = "ABCDEFGHJKLMNPRSTUVW"
"""Without those that could be taken for a digit or an axis."""
KINDS = {
    "flatness": (tr_noop("Flatness"), "\N{FLATNESS}"),
    "parallelism": (tr_noop("Parallelism"), "\N{PARALLEL TO}"),
    "perpendicularity": (tr_noop("Perpendicularity"), "\N{PERPENDICULAR}"),
    "position": (tr_noop("Position"), "\N{POSITION INDICATOR}"),
}
DATUM_COUNTS = {
    "flatness": (0, 0),
    "parallelism": (1, 2),
    "perpendicularity": (1, 2),
    "position": (1, 3),
}


def feature(resolved: ResolvedScheme, key: PlaneRef) -> PlaneRef:
    """A round face stands for its size, and so for its axis."""
    for size, extent in resolved.part_planes.extents.items():
        if size.block == key.block and key.name in extent.faces:
            return size
    return key


def is_there(resolved: ResolvedScheme, key: PlaneRef) -> bool:
    return (
        key in resolved.part_planes.extents
        or key in resolved.part_planes.sites
        or key in resolved.part_planes.slants
    )


def _expect(resolved: ResolvedScheme, key: PlaneRef) -> None:
    if not is_there(resolved, key):
        raise resolved.absent(key)


def _is_face(resolved: ResolvedScheme, key: PlaneRef) -> bool:
    site = resolved.part_planes.site(key)
    return site is not None and site.is_face


def vector(resolved: ResolvedScheme, key: PlaneRef) -> Point:
    """A plane's normal, or the axis of a round face."""
    if slant := resolved.part_planes.slants.get(key):
        parts = dict(zip(slant.along.others, slant.normal, strict=True))
        return tuple(parts.get(axis, 0.0) for axis in AXES)
    extent = resolved.part_planes.extents.get(key)
    name = extent.along.name if extent else resolved.expect(key)[0].name
    return tuple(float(axis.name == name) for axis in AXES)


def _angle(resolved: ResolvedScheme, one: PlaneRef, other: PlaneRef) -> float:
    """Between two planes or axes, in degrees from 0 to 90."""
    first, second = vector(resolved, one), vector(resolved, other)
    across, along = np.linalg.norm(np.cross(first, second)), abs(np.dot(first, second))
    angle = round(math.degrees(math.atan2(across, along)), 6)
    return (
        90 - angle
        if (one in resolved.part_planes.extents) != (other in resolved.part_planes.extents)
        else angle
    )


def with_letter(
    resolved: ResolvedScheme, choices: Choices, key: PlaneRef, letter: str | None
) -> tuple[Choices, str]:
    """With no letter given, the plane keeps the one it has or takes the first that is free."""
    key, taken = feature(resolved, key), dict(choices.letters)
    _expect(resolved, key)
    if not (_is_face(resolved, key) or key in resolved.part_planes.extents):
        raise OrthoError(tr("A datum is a face, and {plane} is none.", plane=resolved.name(key)))
    own = next((each for each, plane in taken.items() if plane == key), None)
    letter = (
        own or next((each for each in LETTERS if each not in taken), "")
        if letter is None
        else letter
    )
    if not (isinstance(letter, str) and len(letter) == 1 and letter in LETTERS):
        raise OrthoError(tr("A datum letter is one of {letters}.", letters=LETTERS))
    if letter in taken and letter != own and is_there(resolved, taken[letter]):
        raise OrthoError(
            tr(
                "{letter} is the letter of {plane}.",
                letter=letter,
                plane=resolved.name(taken[letter]),
            )
        )
    others = (each for each in choices.letters if each.letter not in (letter, own))
    renamed = (
        frame._replace(datums=tuple(letter if each == own else each for each in frame.datums))
        for frame in choices.frames
    )
    letters = tuple(sorted((*others, DatumLetter(letter, key))))
    return replace(choices, letters=letters, frames=tuple(renamed)), letter


def without_letter(resolved: ResolvedScheme, letter: str) -> Choices:
    if letter not in [each.letter for each in resolved.choices.letters]:
        raise OrthoError(tr("There is no datum {letter}.", letter=repr(letter)[:40]))
    if users := [
        title(resolved, frame) for frame in resolved.choices.frames if letter in frame.datums
    ]:
        raise OrthoError(tr("{letter} is used by {frames}.", letter=letter, frames=listed(users)))
    others = tuple(each for each in resolved.choices.letters if each.letter != letter)
    return replace(resolved.choices, letters=others)


def with_frame(
    resolved: ResolvedScheme,
    kind: FrameKind,
    key: PlaneRef,
    zone: float,
    datums: Sequence[str | PlaneRef],
) -> Choices:
    """A plane has one frame of each kind. Datums that are given as planes get letters."""
    if kind not in get_args(FrameKind):
        raise OrthoError(tr("A frame is for {kinds}.", kinds=either(KINDS)))
    if not zone > 0:
        raise OrthoError(tr("A frame's tolerance must be above zero."))
    choices, letters = resolved.choices, []
    for datum in datums:
        if isinstance(datum, PlaneRef):
            choices, datum = with_letter(resolved, choices, datum, None)
        letters.append(datum)
    frame = FrameSpec(kind, feature(resolved, key), zone, tuple(letters))
    others = (each for each in choices.frames if each[:2] != frame[:2])
    choices = replace(choices, frames=(*others, frame))
    check(resolved, choices, frame)
    for other in choices.frames:
        if other.plane == frame.plane:
            _check_zone(resolved, choices, other)
    return choices


def check(resolved: ResolvedScheme, choices: Choices, frame: FrameSpec) -> None:
    kind, key, _, letters = frame
    planes, name = dict(choices.letters), resolved.name(key)
    _expect(resolved, key)
    least, most = DATUM_COUNTS[kind]
    if not least <= len(letters) <= most:
        raise OrthoError(
            tr("{kind} takes from {least} to {most} datums.", kind=kind, least=least, most=most)
            if most
            else tr("Flatness takes no datum.")
        )
    for letter in letters:
        if letter not in planes:
            raise OrthoError(tr("There is no datum {letter}.", letter=repr(letter)[:40]))
        _expect(resolved, planes[letter])
    datums = [planes[letter] for letter in letters]
    if len({key, *datums}) <= len(datums):
        raise OrthoError(tr("{plane} and its datums must all be different.", plane=name))
    if kind == "flatness" and not _is_face(resolved, key):
        raise OrthoError(tr("Flatness is for a flat face, and {plane} is none.", plane=name))
    _check_datums(resolved, frame, datums)
    _check_zone(resolved, choices, frame)


def _check_datums(resolved: ResolvedScheme, frame: FrameSpec, datums: Sequence[PlaneRef]) -> None:
    name, fixed = resolved.name(frame.plane), np.empty((0, 3))
    for letter, datum in zip(frame.datums, datums, strict=True):
        more = np.vstack([fixed, *(vector(resolved, each) for each in resolved.centres(datum))])
        is_flat = datum not in resolved.part_planes.extents
        if is_flat and len(fixed) and _rank(more) == _rank(fixed) and not _turns(resolved, datums):
            raise OrthoError(tr("Datum {letter} adds nothing to those before it.", letter=letter))
        fixed = more
    wanted = {"parallelism": 0, "perpendicularity": 90}.get(frame.kind)
    if wanted is not None and _angle(resolved, frame.plane, datums[0]) != wanted:
        message = (
            tr_noop("{plane} is not square to datum {letter}.")
            if wanted
            else tr_noop("{plane} is not parallel to datum {letter}.")
        )
        raise OrthoError(tr(message, plane=name, letter=frame.datums[0]))
    if frame.kind == "position":
        own = [vector(resolved, each) for each in resolved.centres(frame.plane)]
        if not own or _rank(np.vstack([fixed, *own])) > _rank(fixed):
            raise OrthoError(
                tr(
                    "Datums {letters} do not locate {plane}. Add one that it is measured from.",
                    letters=listed(frame.datums),
                    plane=name,
                )
            )


def _turns(resolved: ResolvedScheme, datums: Sequence[PlaneRef]) -> bool:
    """Whether an axis is among the datums, about which a later plane stops the part turning."""
    return any(datum in resolved.part_planes.extents for datum in datums)


def _rank(vectors: np.ndarray) -> int:
    return int(np.linalg.matrix_rank(vectors, 1e-9))


def _check_zone(resolved: ResolvedScheme, choices: Choices, frame: FrameSpec) -> None:
    """Position limits attitude, and attitude limits form, so each must be finer than the last."""
    rank = {"flatness": 0, "position": 2}
    for other in choices.frames:
        is_above = rank.get(other.kind, 1) > rank.get(frame.kind, 1)
        is_alike = set(frame.datums) <= set(other.datums)
        if other.plane == frame.plane and is_above and is_alike and other.zone < frame.zone:
            raise OrthoError(
                tr(
                    "{frame} has no effect: the {other} of {zone} is finer.",
                    frame=title(resolved, frame),
                    other=tr(KINDS[other.kind][0]).lower(),
                    zone=f"{other.zone:g}",
                )
            )


def title(resolved: ResolvedScheme, frame: FrameSpec) -> str:
    return tr("{kind} of {plane}", kind=tr(KINDS[frame.kind][0]), plane=resolved.name(frame.plane))


def without_lost(resolved: ResolvedScheme, choices: Choices) -> Choices:
    letters = tuple(each for each in choices.letters if is_there(resolved, each.plane))
    known = {each.letter for each in letters}
    frames = (f for f in choices.frames if is_there(resolved, f.plane) and known >= set(f.datums))
    return replace(choices, letters=letters, frames=tuple(frames))
