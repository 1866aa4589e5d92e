"""Datum letters, geometric tolerance frames and surface finishes, and whether they make sense."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..errors import OrthoError
from ..text import either, listed, tr
from .characteristics import CHARACTERISTICS, FACE, MODIFIERS, PROFILE
from .scheme import ANGLE, Origin, ResolvedScheme
from .specification import (
    COMMON,
    ROUGHEST,
    Choices,
    DatumLetter,
    FrameKind,
    FrameSpec,
    MaterialModifier,
    PlaneRef,
    SurfaceFinish,
)
from .toleranced_features import Feature, Form, coincide, describe, is_on_solid, rank, surface
from .toleranced_features import feature as feature
from .toleranced_features import is_there as is_there
from .toleranced_features import vector as vector

LETTERS = "ABCDEFGHJKLMNPRSTUVW"
"""Without those that could be taken for a digit or an axis."""

Datum = Sequence[str | PlaneRef]
"""A letter or a face, or those of a common datum."""


def with_letter(
    resolved: ResolvedScheme, choices: Choices, key: PlaneRef, letter: str | None
) -> tuple[Choices, str]:
    """With no letter given, the plane keeps the one it has or takes the first that is free."""
    key, taken = feature(resolved, key), dict(choices.letters)
    if not is_there(resolved, key) or describe(resolved, key).form in (Form.CENTRE, Form.EDGE):
        describe(resolved, key)
        message = tr(
            "A datum is a face that is flat or round, or a mid-plane, and {plane} is none.",
            plane=resolved.name(key),
        )
        raise OrthoError(message)
    own = next((each for each, plane in taken.items() if _is_same(resolved, plane, key)), None)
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
        frame._replace(datums=tuple(each.replace(own or letter, letter) for each in frame.datums))
        for frame in choices.frames
    )
    letters = tuple(sorted((*others, DatumLetter(letter, key))))
    return replace(choices, letters=letters, frames=tuple(renamed)), letter


def _is_same(resolved: ResolvedScheme, one: PlaneRef, other: PlaneRef) -> bool:
    """A width goes by its size or by its mid-plane."""
    if one == other or one.block != other.block:
        return one == other
    if not (is_there(resolved, one) and is_there(resolved, other)):
        return False
    first, second = describe(resolved, one), describe(resolved, other)
    return first.form == second.form == Form.WIDTH and first.size == second.size


def without_letter(resolved: ResolvedScheme, letter: str) -> Choices:
    if letter not in [each.letter for each in resolved.choices.letters]:
        raise OrthoError(tr("There is no datum {letter}.", letter=repr(letter)[:40]))
    if users := [
        title(resolved, frame) for frame in resolved.choices.frames if letter in frame.letters
    ]:
        raise OrthoError(tr("{letter} is used by {frames}.", letter=letter, frames=listed(users)))
    others = tuple(each for each in resolved.choices.letters if each.letter != letter)
    return replace(resolved.choices, letters=others)


def with_frame(
    resolved: ResolvedScheme,
    kind: FrameKind,
    key: PlaneRef,
    zone: float,
    datums: Sequence[Datum],
    modifier: MaterialModifier | None = None,
) -> Choices:
    """A plane has one frame of each kind. Datums that are given as planes get letters."""
    if not (isinstance(kind, str) and kind in CHARACTERISTICS):
        raise OrthoError(tr("A frame is for {kinds}.", kinds=either(CHARACTERISTICS)))
    if modifier not in (None, *MODIFIERS):
        raise OrthoError(tr('A modifier is "M" for maximum material, or "L" for least material.'))
    if not (zone > 0 or (zone == 0 and modifier)):
        raise OrthoError(tr("A frame's tolerance must be above zero, or zero with a modifier."))
    choices, compartments = resolved.choices, []
    for datum in datums:
        letters = []
        for each in datum:
            if isinstance(each, PlaneRef):
                choices, each = with_letter(resolved, choices, each, None)
            letters.append(each)
        compartments.append(COMMON.join(letters))
    frame = FrameSpec(kind, _subject(resolved, kind, key), zone, tuple(compartments), modifier)
    choices = replace(choices, frames=(*_others(resolved, kind, frame.plane), frame))
    check(resolved, choices, frame)
    for other in choices.frames:
        if other.plane == frame.plane:
            _check_zone(resolved, choices, other)
    return choices


def _subject(resolved: ResolvedScheme, kind: str, key: PlaneRef) -> PlaneRef:
    is_profile = kind in CHARACTERISTICS and CHARACTERISTICS[kind].group == PROFILE
    return surface(resolved, key) if is_profile else feature(resolved, key)


def _others(resolved: ResolvedScheme, kind: str, key: PlaneRef) -> tuple[FrameSpec, ...]:
    frames = resolved.choices.frames
    return tuple(f for f in frames if f.kind != kind or not _is_same(resolved, f.plane, key))


def without_frame(resolved: ResolvedScheme, kind: str, key: PlaneRef) -> Choices:
    key = _subject(resolved, str(kind), key)
    if (others := _others(resolved, kind, key)) == resolved.choices.frames:
        raise OrthoError(tr("{plane} has no {kind} frame.", plane=resolved.name(key), kind=kind))
    return replace(resolved.choices, frames=others)


def check(resolved: ResolvedScheme, choices: Choices, frame: FrameSpec) -> None:
    rule, own = CHARACTERISTICS[frame.kind], describe(resolved, frame.plane)
    words = {"kind": tr(rule.title), "plane": resolved.name(frame.plane)}
    least, most = rule.datums
    if not least <= len(frame.datums) <= most:
        raise OrthoError(
            tr("{kind} takes from {least} to {most} datums.", least=least, most=most, **words)
            if most
            else tr("{kind} takes no datum.", **words)
        )
    datums = [_datum(resolved, choices, each) for each in frame.datums]
    # A journal may run out against the axis that it shares with another.
    planes = dict(choices.letters)
    keys = [frame.plane, *(planes[each] for each in frame.datums if each in planes)]
    if len(set(keys)) < len(keys) or len(set(frame.letters)) < len(frame.letters):
        raise OrthoError(tr("{plane} and its datums must all be different.", **words))
    if own.form not in rule.subject.forms or (rule.subject is FACE and not _is_face(resolved, own)):
        what = tr(rule.subject.words)
        raise OrthoError(tr("{kind} is for {what}, and {plane} is none.", what=what, **words))
    if frame.modifier and not rule.takes_modifier:
        raise OrthoError(tr("{kind} holds at any size, and takes no modifier.", **words))
    if frame.modifier and not (own.size and own.form != Form.CONE):
        message = tr("A modifier is for a diameter or a width, and {plane} has none.", **words)
        raise OrthoError(message)
    _check_order(resolved, frame, datums)
    if fault := rule.check and rule.check(resolved, own, datums):
        raise OrthoError(tr(fault, letter=frame.datums[0], letters=listed(frame.datums), **words))
    _check_zone(resolved, choices, frame)


def _is_face(resolved: ResolvedScheme, found: Feature) -> bool:
    is_middle = found.form == Form.WIDTH and found.key not in resolved.part_planes.extents
    return found.form in FACE.forms and not is_middle


def _datum(resolved: ResolvedScheme, choices: Choices, compartment: str) -> Feature:
    """The first feature of a common datum stands for it."""
    planes, found = dict(choices.letters), []
    for letter in compartment.split(COMMON):
        if letter not in planes:
            raise OrthoError(tr("There is no datum {letter}.", letter=repr(letter)[:40]))
        found.append(describe(resolved, planes[letter]))
    for each in found[1:]:
        if each.has_axis != found[0].has_axis or not coincide(resolved, each, found[0]):
            message = tr(
                "The faces of the common datum {letters} must have one axis, or lie in one plane.",
                letters=compartment,
            )
            raise OrthoError(message)
    return found[0]


def _check_order(resolved: ResolvedScheme, frame: FrameSpec, datums: Sequence[Feature]) -> None:
    """Where an axis is among the datums, a later plane stops the part turning about it."""
    if any(each.has_axis for each in datums):
        return
    for count, letter in enumerate(frame.datums, 1):
        if count > 1 and rank([each.direction for each in datums[:count]]) < count:
            raise OrthoError(tr("Datum {letter} adds nothing to those before it.", letter=letter))


def _check_zone(resolved: ResolvedScheme, choices: Choices, frame: FrameSpec) -> None:
    """Position limits attitude, and attitude limits form, so each must be finer than the last."""
    for other in choices.frames:
        is_above = frame.kind in CHARACTERISTICS[other.kind].limits
        is_alike = set(frame.datums) <= set(other.datums)
        is_finer = other.zone < frame.zone and other.modifier in (None, frame.modifier)
        if other.plane == frame.plane and is_above and is_alike and is_finer:
            raise OrthoError(
                tr(
                    "{frame} has no effect: the {other} of {zone} is finer.",
                    frame=title(resolved, frame),
                    other=tr(CHARACTERISTICS[other.kind].title).lower(),
                    zone=f"{other.zone:g}",
                )
            )


def check_basic(resolved: ResolvedScheme, frame: FrameSpec) -> None:
    """A frame that locates its feature, or gives its angle, needs exact dimensions for that."""
    keys, slants = resolved.basic.lacking(frame), resolved.part_planes.slants
    if frame.kind == "angularity" and frame.plane in slants:
        angles = (m for m in resolved.measures if (m.origin, m.kind) == (Origin.BASIC, ANGLE))
        ends = (key for each in angles for key in (each.source, each.target) if key in slants)
        if slants[frame.plane].site.direction not in {slants[key].site.direction for key in ends}:
            keys.append(frame.plane)
    if keys:
        message = tr(
            "it needs a basic dimension to {planes}, and another stands in its place. "
            "Dimension it from its datum, with no tolerance.",
            planes=listed(map(resolved.name, keys), 4),
        )
        raise OrthoError(message)


def title(resolved: ResolvedScheme, frame: FrameSpec) -> str:
    kind = tr(CHARACTERISTICS[frame.kind].title)
    return tr("{kind} of {plane}", kind=kind, plane=resolved.name(frame.plane))


def with_surface_finish(
    resolved: ResolvedScheme, key: PlaneRef, roughness: float | None
) -> Choices:
    """A face has one surface finish, and None takes it away."""
    key, known = surface(resolved, key), resolved.choices.surface_finishes
    others, name = tuple(each for each in known if each.plane != key), resolved.name(key)
    if roughness is None:
        if others == known:
            raise OrthoError(tr("{plane} has no surface finish.", plane=name))
        return replace(resolved.choices, surface_finishes=others)
    if not _is_face(resolved, describe(resolved, key)):
        raise OrthoError(tr("A surface finish is for a face, and {plane} is none.", plane=name))
    if not 0 < roughness <= ROUGHEST:
        message = tr("A roughness is above zero, and at most {most} micrometres.", most=ROUGHEST)
        raise OrthoError(message)
    return replace(resolved.choices, surface_finishes=(*others, SurfaceFinish(key, roughness)))


def without_lost(resolved: ResolvedScheme, choices: Choices) -> Choices:
    letters = tuple(each for each in choices.letters if is_there(resolved, each.plane))
    known = {each.letter for each in letters}
    frames = (f for f in choices.frames if is_on_solid(resolved, f.plane) and known >= {*f.letters})
    finishes = (each for each in choices.surface_finishes if is_on_solid(resolved, each.plane))
    return replace(choices, letters=letters, frames=(*frames,), surface_finishes=(*finishes,))
