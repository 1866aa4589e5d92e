"""Joins the straight edges that the kernel leaves divided where another block once touched them."""

from __future__ import annotations

import math

from .boundary import Boundary, Edge, Run


def join_straight_edges(boundary: Boundary) -> None:
    """Between flat faces only. What is replaced stays in the lists, but in no loop."""
    edges_at: dict[int, set[int]] = {}
    fixed: set[int] = set()
    for face in boundary.faces:
        for edge, _ in (run for loop in face.loops for run in loop):
            each = boundary.edges[edge]
            for vertex in each.vertices:
                edges_at.setdefault(vertex, set()).add(edge)
            if not (face.planar and each.straight):
                fixed.update(each.vertices)
    needless = {vertex for vertex, edges in edges_at.items() if len(edges) == 2} - fixed
    needless = {vertex for vertex in needless if _is_on_line(boundary, vertex, edges_at[vertex])}
    joined: dict[tuple[int, ...], int] = {}
    for face in boundary.faces if needless else ():
        face.loops[:] = [_joined(boundary, loop, needless, joined) for loop in face.loops]


def _is_on_line(boundary: Boundary, vertex: int, edges: set[int]) -> bool:
    middle = boundary.vertices[vertex].point
    one, other = (boundary.edges[edge].centre for edge in edges)
    detour = math.dist(one, middle) + math.dist(middle, other)
    return math.isclose(detour, math.dist(one, other), rel_tol=1e-14)


def _joined(
    boundary: Boundary, loop: list[Run], needless: set[int], joined: dict[tuple[int, ...], int]
) -> list[Run]:
    starts = [boundary.ends(run)[0] for run in loop]
    corners = [at for at, start in enumerate(starts) if start not in needless]
    runs = []
    for first, after in zip(corners, [*corners[1:], corners[0]], strict=True):
        if (first + 1) % len(loop) == after:
            runs.append(loop[first])
            continue
        ends = tuple(sorted((starts[first], starts[after])))
        if ends not in joined:
            joined[ends] = len(boundary.edges)
            boundary.edges.append(_line(boundary, *ends))
        runs.append((joined[ends], ends[0] == starts[first]))
    return runs


def _line(boundary: Boundary, first: int, last: int) -> Edge:
    start, end = boundary.vertices[first], boundary.vertices[last]
    length, spans = (
        math.dist(start.point, end.point),
        list(zip(start.point, end.point, strict=True)),
    )
    numbers = (*start.point, *((b - a) / length for a, b in spans))
    curve = boundary.add("c", f"1 {' '.join(map(repr, numbers))}\n")
    tolerance = max(float(each.record.split()[1]) for each in (start, end))
    record = f"Ed\n {tolerance!r} 1 1 0\n1 {curve} 0 0 {length!r}\n0\n\n0101000\n"
    centre = tuple((a + b) / 2 for a, b in spans)
    return Edge(record, (first, last), centre, True, (0, start.location, end.location))
