"""What curved faces may belong to: holes, slots, rounded pockets, cones and rounded edges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import pi
from typing import Any

import numpy as np

from ...model.planes import AXES
from .face_arrays import FaceArrays, Round
from .regions import Region, around

BLEND = 0.55 * pi
"""A cylinder that goes less far round than this may be only a rounded edge or corner."""
_MOST_PARTNERS = 3


def rounds(face_arrays: FaceArrays, hollow: bool) -> list[tuple[Round, list[int]]]:
    """The faces on each cylinder, with the angle that they go round together."""
    groups: dict[tuple[Any, ...], list[tuple[int, Round]]] = {}
    for face, each in enumerate(surface.round for surface in face_arrays.surfaces):
        if each and each.is_hollow == hollow:
            key = (each.axis, *np.round(np.append(each.centre, each.radii) / face_arrays.near / 10))
            groups.setdefault(key, []).append((face, each))
    return [
        (group[0][1]._replace(angle=sum(each.angle for _, each in group)), [at for at, _ in group])
        for group in groups.values()
    ]


def cones(face_arrays: FaceArrays, hollow: bool) -> Iterator[Region]:
    """Cones that go more than half way round, between their faces' two ends."""
    found: dict[tuple[Any, ...], tuple[Region, float]] = {}
    for face, cone in enumerate(surface.cone for surface in face_arrays.surfaces):
        if cone and cone.is_hollow == hollow:
            box, surface = (
                around(face_arrays, face_arrays.points_of(face)),
                face_arrays.faces[face].Surface,
            )
            ends = box.end(cone.axis, 0), box.end(cone.axis, 1)
            slope = abs(np.tan(surface.SemiAngle))
            radii = [face_arrays.tidy(abs(end - surface.Apex[cone.axis]) * slope) for end in ends]
            wide = cone._replace(radii=cone.radii * max(radii))
            if ends[1] > ends[0] and radii[0] != radii[1]:
                taper = radii[0] / max(radii), radii[1] / max(radii)
                region = replace(Region.of_round(wide, *ends), taper=taper)
                key = (
                    *np.round(np.append(region.low, region.high) / face_arrays.near / 10),
                    taper[0] < 1,
                )
                found[key] = region, cone.angle + found.get(key, (region, 0.0))[1]
    return (region for region, angle in found.values() if angle > 1.05 * pi)


def rounded_edges(face_arrays: FaceArrays) -> Iterator[tuple[Region, Region]]:
    """What each rounded edge took away, with a prism within that, which must be empty."""
    for face, round in enumerate(surface.round for surface in face_arrays.surfaces):
        if not round or round.is_hollow or round.angle > BLEND or not _is_circle(round):
            continue
        corner, points = np.sign(round.toward.round(3)), face_arrays.points_of(face)
        is_in_quarter = ((points - round.centre) * corner).min() > -face_arrays.rough
        if np.count_nonzero(corner) == 2 and is_in_quarter and _tangents(face_arrays, round, face):
            box, tip = around(face_arrays, points), round.centre + round.radii * corner
            low, high = np.minimum(round.centre, tip), np.maximum(round.centre, tip)
            low[round.axis], high[round.axis] = box.low[round.axis], box.high[round.axis]
            normal = corner / np.sqrt(2)
            slope = normal, float(normal @ round.centre + round.radii.max())
            inner = Region(low, high, round.axis, (slope,))
            yield Region(low, high, round.axis, round=round, corner=corner), inner


def sections(
    face_arrays: FaceArrays, round: Round, face: int, others: Sequence[Round], domain: Region
) -> Iterator[Region]:
    """The regions through a domain that a hollow face may bound.

    Where a flat wall runs on from it, the region may reach to a like cylinder, or out of the part.
    """
    hole = Region.of_round(round, domain.end(round.axis, 0), domain.end(round.axis, 1))
    walls = _tangents(face_arrays, round, face) if _is_circle(round) else set()
    own = face_arrays.surfaces[face].round or round
    if len(walls) < 2 or round.angle > BLEND:
        yield hole
    if not walls or own.angle > 1.05 * pi:
        return
    alike = [
        each.centre
        for each in others
        if each.axis == round.axis
        and np.abs(each.radii - round.radii).max() < 20 * face_arrays.near
    ]
    across = AXES[round.axis].others
    choices: list[list[float]] = []
    for axis, other in (across, across[::-1]):
        here, sign = round.centre[axis], -np.sign(own.toward[axis].round(3))
        choices.append([here])
        if other in walls and sign:
            in_line = (
                at for at in alike if abs(at[other] - round.centre[other]) < 20 * face_arrays.near
            )
            ahead = sorted(
                gap for at in in_line if (gap := (at[axis] - here) * sign) > 100 * face_arrays.near
            )
            outside = domain.end(axis, int(sign > 0)) + sign * round.radii[axis]
            choices[-1] += [*(here + sign * gap for gap in ahead[:_MOST_PARTNERS]), outside]
    for centres in list(product(*choices))[1:]:
        far = round.centre.copy()
        far[list(across)] = centres
        shift = far - round.centre
        yield replace(
            hole, low=hole.low + np.minimum(shift, 0), high=hole.high + np.maximum(shift, 0)
        )


def _is_circle(round: Round) -> bool:
    return bool(np.ptp(np.delete(round.radii, round.axis)) == 0)


def _tangents(face_arrays: FaceArrays, round: Round, face: int) -> set[int]:
    """The axes of the flat faces that run on smoothly from a cylinder."""
    found = set()
    for other in face_arrays.neighbours(face_arrays.faces[face]):
        wall = face_arrays.surfaces[other]
        if wall.axis is not None and wall.axis != round.axis:
            away = (wall.level - wall.normal @ round.centre) * (-1 if round.is_hollow else 1)
            if abs(away - round.radii[wall.axis]) < 20 * face_arrays.near:
                found.add(wall.axis)
    return found
