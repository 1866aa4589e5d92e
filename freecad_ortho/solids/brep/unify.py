"""Unifies faces and edges that the kernel leaves split where another block once touched.

What is left is the boundary that the direct path writes. Edges and vertices that are replaced stay
in the lists, but in no loop.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ..shapes.piece import NEAR
from .boundary import Boundary, Coedge, Edge, Face
from .geometry import (
    CIRCLE,
    UnsupportedGeometryError,
    basis,
    curve_of,
    cylinder_of,
    moved,
    new_edge,
    pcurve_on,
    straight_edge,
    surface_of,
    uv_ends,
    with_pcurve,
    with_straight_pcurve,
)

_Use = tuple[int, Coedge]
"""A face, and a coedge of one of its loops."""


def unify(boundary: Boundary) -> None:
    with suppress(UnsupportedGeometryError):
        while _dissolve_seam(boundary):
            pass
    _drop_empty_faces(boundary)
    with suppress(UnsupportedGeometryError):
        _join_edges(boundary)


def _uses(boundary: Boundary) -> dict[int, list[_Use]]:
    uses: dict[int, list[_Use]] = {}
    for index, face in enumerate(boundary.faces):
        for coedge in (coedge for loop in face.loops for coedge in loop):
            uses.setdefault(coedge[0], []).append((index, coedge))
    return uses


def _dissolve_seam(boundary: Boundary) -> bool:
    """Take out the edges between two parts of a cylinder, unless it has to be cut open there."""
    found = sorted(_seams(boundary), key=lambda seam: abs(seam[2][0]) > 1)
    touched: set[int] = set()
    for (one, coedge), (other, back), shift in found:
        if not touched & {one, other}:
            touched |= {one, other}
            if one != other:
                _take_over(boundary, one, other, shift)
            _splice(boundary, boundary.faces[one], coedge, back)
    return bool(touched)


def _seams(boundary: Boundary) -> Iterator[tuple[_Use, _Use, tuple[float, float]]]:
    """Each needless edge, with what takes the second face's parameters to those of the first."""
    faces = boundary.faces
    cylinders = [cylinder_of(boundary, face) for face in faces]
    for uses in _uses(boundary).values():
        if len(uses) != 2:
            continue
        (one, coedge), (other, back) = uses
        own, theirs = cylinders[one], cylinders[other]
        if not (own and theirs) or faces[one].forward != faces[other].forward:
            continue
        if math.dist(own.axis + own.rest, theirs.axis + theirs.rest) > NEAR / 1000:
            continue
        off = np.subtract(theirs.origin, own.origin)
        along = float(off @ own.axis)
        if math.dist(off, np.multiply(own.axis, along)) < NEAR / 20:
            start = uv_ends(boundary, faces[one], coedge)[0]
            turns = round((start[0] - uv_ends(boundary, faces[other], back)[1][0]) / math.tau)
            if one != other or not turns:
                yield (one, coedge), (other, back), (turns * math.tau, along)


def _take_over(boundary: Boundary, one: int, other: int, shift: tuple[float, float]) -> None:
    """Give one face the loops and owners of another."""
    face, given = boundary.faces[one], boundary.faces[other]
    pcurves = [
        (coedge, pcurve_on(boundary, given, coedge)) for loop in given.loops for coedge in loop
    ]
    curves = [moved(boundary, pcurve.curves[0], shift) for _, pcurve in pcurves]
    own = {coedge[0] for loop in face.loops for coedge in loop}
    for ((edge, forward), pcurve), curve in zip(pcurves, curves, strict=True):
        pcurve = pcurve._replace(surface=surface_of(face)[0], curves=(curve, curve))
        for left in [forward == face.forward] if edge in own else (False, True):
            boundary.edges[edge] = with_pcurve(boundary.edges[edge], pcurve, left)
        own.add(edge)
    boundary.faces[one] = face._replace(
        loops=face.loops + given.loops, owners=sorted({*face.owners, *given.owners})
    )
    boundary.faces[other] = given._replace(loops=[])


def _drop_empty_faces(boundary: Boundary) -> None:
    kept = [at for at, face in enumerate(boundary.faces) if face.loops]
    numbers = {old: new for new, old in enumerate(kept)}
    boundary.faces = [boundary.faces[at] for at in kept]
    for shell in (shell for shells in boundary.solids for shell in shells):
        shell[:] = [numbers[face] for face in shell if face in numbers]


def _splice(boundary: Boundary, face: Face, coedge: Coedge, back: Coedge) -> None:
    """Without its two runs along one edge, two loops become one, or one becomes two."""

    def taken_after(coedge: Coedge) -> list[Coedge]:
        loop = next(loop for loop in face.loops if coedge in loop)
        face.loops.remove(loop)
        at = loop.index(coedge)
        return loop[at + 1 :] + loop[:at]

    def extent(loop: list[Coedge]) -> float:
        places = [uv_ends(boundary, face, each)[0] for each in loop]
        return float(np.ptp(places, axis=0).sum())

    rest = taken_after(coedge)
    if back in rest:
        at = rest.index(back)
        face.loops.extend(filter(None, (rest[:at], rest[at + 1 :])))
    else:
        face.loops.append(rest + taken_after(back))
    face.loops.sort(key=extent, reverse=True)


def _join_edges(boundary: Boundary) -> None:
    """Join the edges that run on from each other along one line or circle."""
    uses = _uses(boundary)
    edges_at: dict[int, list[int]] = {}
    for edge in uses:
        for vertex in boundary.edges[edge].vertices:
            edges_at.setdefault(vertex, []).append(edge)
    for vertex, edges in edges_at.items():
        if len(set(edges)) != 2 or len(edges) != 2:
            continue
        one, other = edges
        before = one, boundary.edges[one].vertices[1] == vertex
        after = other, boundary.edges[other].vertices[0] == vertex
        faces = sorted(face for face, _ in uses[one])
        if faces == sorted(face for face, _ in uses[other]) and (
            joined := _joined(boundary, before, after, [boundary.faces[at] for at in set(faces)])
        ):
            uses[joined] = uses[one]
            for end in set(boundary.edges[joined].vertices):
                edges_at[end][:] = [joined if each in edges else each for each in edges_at[end]]


def _joined(boundary: Boundary, before: Coedge, after: Coedge, faces: Sequence[Face]) -> int | None:
    """Put one edge in place of two runs in these faces, if it can be done."""
    if not all(face.planar or cylinder_of(boundary, face) for face in faces):
        return None
    if (edge := _line(boundary, before, after) or _arc(boundary, before, after)) is None:
        return None
    # An arc keeps the direction of its circle.
    forward = edge.straight or before[1]
    ways = {(before, after): forward, (_reversed(after), _reversed(before)): not forward}
    found = [
        (face, loop, coedges, ways[coedges])
        for face in faces
        for loop in face.loops
        for coedges in zip(loop, [*loop[1:], loop[0]], strict=True)
        if coedges in ways
    ]
    on_edge = [
        coedge for face in faces for loop in face.loops for coedge in loop if coedge[0] == before[0]
    ]
    if len(found) != len(on_edge):
        return None
    for face, _, (first, last), way in found:
        if not face.planar:
            places = uv_ends(boundary, face, first)[0], uv_ends(boundary, face, last)[1]
            edge = with_straight_pcurve(boundary, edge, face, way, places)
    boundary.edges.append(edge)
    for _, loop, (first, last), way in found:
        loop[loop.index(first)] = len(boundary.edges) - 1, way
        loop.remove(last)
    return len(boundary.edges) - 1


def _reversed(coedge: Coedge) -> Coedge:
    return coedge[0], not coedge[1]


def _line(boundary: Boundary, before: Coedge, after: Coedge) -> Edge | None:
    if not (boundary.edges[before[0]].straight and boundary.edges[after[0]].straight):
        return None
    corners = *boundary.ends(before), boundary.ends(after)[1]
    start, middle, end = (boundary.vertices[each].point for each in corners)
    detour = math.dist(start, middle) + math.dist(middle, end)
    is_on_line = math.isclose(detour, math.dist(start, end), rel_tol=1e-14)
    return straight_edge(boundary, corners[0], corners[2]) if is_on_line else None


def _arc(boundary: Boundary, before: Coedge, after: Coedge) -> Edge | None:
    edges = [boundary.edges[coedge[0]] for coedge in (before, after)]
    if not boundary.separable or any(edge.straight or edge.locations[0] for edge in edges):
        return None
    marks, locations, firsts, lasts = zip(*map(curve_of, edges), strict=True)
    circles = [basis(boundary, mark) for mark in marks]
    if {words[0] for words in circles} != {CIRCLE} or set(locations) != {"0"}:
        return None
    own, theirs = (np.array(words[1:], dtype=float) for words in circles)
    apart = [*(own - theirs)[[0, 1, 2, -1]], *np.cross(own[3:6], theirs[3:6])]
    if np.abs(apart).max() > NEAR / 20:
        return None
    angles = np.subtract(lasts, firsts)
    ends = boundary.ends(before)[0], boundary.ends(after)[1]
    whole = math.tau if ends[0] == ends[1] else float(angles.sum())
    first = (firsts[0] if before[1] else lasts[0] - whole) % math.tau
    centre = np.average([edge.centre for edge in edges], axis=0, weights=angles).tolist()
    curve = boundary.add("c", " ".join(circles[0]) + "\n")
    ends = ends if before[1] else (ends[1], ends[0])
    return new_edge(boundary, ends, curve, (first, first + whole), tuple(centre), False)
