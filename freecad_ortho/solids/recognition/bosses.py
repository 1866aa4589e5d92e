"""The material that a solid is cut from: its stock, and the bosses that stand on or in that."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import Part

from .face_arrays import EACH, FaceArrays, is_straight
from .regions import Region, around
from .rounds import BLEND, cones, rounds


def find_bosses(face_arrays: FaceArrays) -> list[Region]:
    """The widest first, so that each comes after what it stands on."""
    found = [
        *_round_bosses(face_arrays),
        *cones(face_arrays, hollow=False),
        *_flat_bosses(face_arrays),
    ]
    return sorted(found, key=lambda boss: -boss.volume / (boss.high - boss.low)[boss.axis])


def ranks_of(face_arrays: FaceArrays, bosses: list[Region]) -> Any:
    """For each witness, the last boss that it is on or in, from 1. Zero is the stock."""
    behind = (
        face_arrays.witnesses
        - np.repeat(face_arrays.normals, EACH, axis=0) * 10 * face_arrays.rough
    )
    ranks = np.zeros(len(behind), dtype=int)
    for rank, boss in enumerate(bosses, 1):
        ranks[boss.holds(behind)] = rank
    return ranks


def stock_of(face_arrays: FaceArrays, bosses: list[Region], ranks: Any) -> Region | None:
    """The box around all that is not a boss. None where there is nothing else, as on a shaft."""
    is_known = np.array(
        [each.normal is not None or bool(each.round) for each in face_arrays.surfaces]
    )
    for face in np.flatnonzero(~is_known):
        # A slope beside a face that no shape has is likely part of the same tilted thing.
        beside = face_arrays.neighbours(face_arrays.faces[face])
        is_known[[other for other in beside if face_arrays.surfaces[other].along is not None]] = (
            False
        )
    free = np.flatnonzero(
        (ranks.reshape(-1, EACH).min(axis=1) == 0) & is_known[face_arrays.face_of]
    )
    points, normals = (
        face_arrays.triangles[free].reshape(-1, 3),
        np.repeat(face_arrays.normals[free], 3, axis=0),
    )
    for boss in bosses:
        # Where a face runs on into a boss, it is the stock's only as far as the boss's side.
        is_beside = ~boss.holds(points + normals * 2 * face_arrays.sag, face_arrays.sag)
        is_beside &= np.abs(normals[:, boss.axis]) < 1e-3
        kept = is_beside | ~boss.holds(points, face_arrays.rough)
        points, normals = points[kept], normals[kept]
    if not len(points) or np.ptp(points, axis=0).min() < 100 * face_arrays.near:
        return None
    return around(face_arrays, points)


def _round_bosses(face_arrays: FaceArrays) -> Iterator[Region]:
    for round, faces in rounds(face_arrays, hollow=False):
        spans: list[list[float]] = []
        for low, high, angle in sorted(_extent(face_arrays, face, round.axis) for face in faces):
            if spans and low <= spans[-1][1] + face_arrays.near:
                spans[-1][1:] = max(high, spans[-1][1]), spans[-1][2] + angle
            else:
                spans.append([low, high, angle])
        for low, high, angle in spans:
            if angle > BLEND:
                yield Region.of_round(round, low, high)


def _extent(face_arrays: FaceArrays, face: int, axis: int) -> tuple[float, float, float]:
    """A cylinder's ends, with its rounded rims, and how far round it goes."""
    round = face_arrays.surfaces[face].round
    assert round is not None
    points = [face_arrays.points_of(face)]
    for other in face_arrays.neighbours(face_arrays.faces[face]):
        if isinstance(face_arrays.faces[other].Surface, Part.Toroid) and len(
            some := face_arrays.points_of(other)
        ):
            away = np.linalg.norm(np.delete(some - round.centre, axis, axis=1), axis=1)
            if away.max() < round.radii.max() + face_arrays.rough:
                points.append(some)
    box = around(face_arrays, np.concatenate(points))
    return box.end(axis, 0), box.end(axis, 1), round.angle


def _flat_bosses(face_arrays: FaceArrays) -> Iterator[Region]:
    """Prisms that rise from an inner loop of a flat face."""
    for at, (face, surface) in enumerate(zip(face_arrays.faces, face_arrays.surfaces, strict=True)):
        if (axis := surface.axis) is None or len(wires := face.Wires) < 2:
            continue
        for wire in sorted(wires, key=lambda each: -each.BoundBox.DiagonalLength)[1:]:
            walls = face_arrays.neighbours(wire) - {at}
            normals = [face_arrays.surfaces[wall].normal for wall in walls]
            # A line along which something touches the face is a wire with no walls.
            if not walls or any(normal is None or normal[axis] for normal in normals):
                continue
            heights = [
                face_arrays.points_of(wall) @ surface.normal - surface.level for wall in walls
            ]
            if min(each.min() for each in heights) > -face_arrays.rough:
                corners = [
                    [face_arrays.snap(*each) for each in enumerate(vertex.Point)]
                    for vertex in wire.OrderedVertexes
                ]
                box = around(
                    face_arrays, np.concatenate([face_arrays.points_of(wall) for wall in walls])
                )
                low, high = np.min(corners, axis=0), np.max(corners, axis=0)
                low[axis], high[axis] = box.low[axis], box.high[axis]
                if all(map(is_straight, wire.Edges)):
                    yield Region(low, high, axis, outline=corners)
