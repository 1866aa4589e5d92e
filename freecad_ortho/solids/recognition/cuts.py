"""The fewest cuts that explain a solid's faces."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from .empty_regions import Space
from .face_arrays import EACH, FaceArrays
from .regions import Region, around
from .rounds import cones, rounded_edges, rounds, sections

_MOST_MISSES = 3
_MOST_POINT_SEEDS = 60


@dataclass(eq=False)
class Cut:
    region: Region
    domain: Region
    """The box of the material that it is made in."""
    before: int
    """The rank of the first boss that stands in it, which must come after it."""
    explains: frozenset[int]
    """The witnesses on its walls."""
    is_loose: bool = False
    """Whether some side of it is neither a wall nor open at the outside."""


class Cutter:
    """`adds` are the stock and the bosses, by rank. `ranks` has each witness's.

    With `in_stock`, everything is cut from the stock, and a boss is only left standing.
    """

    def __init__(
        self, face_arrays: FaceArrays, adds: Sequence[Region], ranks: Any, in_stock: bool
    ) -> None:
        self._face_arrays, self._adds, self._ranks, self._in_stock = (
            face_arrays,
            adds,
            ranks,
            in_stock,
        )
        self._face_of = np.repeat(face_arrays.face_of, EACH)
        self._normals = np.repeat(face_arrays.normals, EACH, axis=0)
        self._is_flat = np.array([each.normal is not None for each in face_arrays.surfaces])[
            self._face_of
        ]
        self._ahead = face_arrays.witnesses + self._normals * 10 * face_arrays.rough
        self._triangle_ranks = ranks.reshape(-1, EACH).min(axis=1)
        self._space = cache(lambda rank: Space(face_arrays, self._triangle_ranks <= rank))
        self._found: dict[tuple[Any, ...], Cut] = {}
        self.wanted = self._wanted()
        """The witnesses that only a cut can explain."""
        self._open = self.wanted.copy()

    def cuts(self, step: Callable[[float], None]) -> list[Cut]:
        """`step` hears what share of the work is done."""
        face_arrays = self._face_arrays
        self._seed_by_curved_faces(step)
        flats = [face for face, each in enumerate(face_arrays.surfaces) if each.normal is not None]
        by_rounds = ~self._open
        for done, face in enumerate(flats):
            step(0.8 * done / len(flats))
            own = (self._face_of == face) & self.wanted
            if not by_rounds[own].all():
                corners = face_arrays.triangles[own.reshape(-1, EACH).any(axis=1)].reshape(-1, 3)
                self._seed(self._start(face, own), corners, own)
        for done, face in enumerate(flats):
            step(0.8 + 0.2 * done / len(flats))
            self._seed_by_points(face)
        chosen = _cover(list(self._found.values()), np.bincount(self._face_of), self._face_of)
        chosen = self._without_fragments(chosen)
        for cut in sorted(chosen, key=lambda each: each.region.volume):
            self._trim(cut, [other for other in chosen if other is not cut])
        return sorted(chosen, key=lambda cut: (cut.before, -float(f"{cut.region.volume:.9g}")))

    def swallowing(self, points: Any) -> Region | None:
        """An empty box that holds these points."""
        space, box = self._space(len(self._adds)), around(self._face_arrays, points)
        return box if space.is_empty(box) else None

    def _wanted(self) -> Any:
        """All but those on the outside of the stock and the bosses."""
        face_arrays, adds = self._face_arrays, self._adds
        wanted = np.zeros(len(self._ahead), dtype=bool)
        for add in adds[: 1 if self._in_stock else None]:
            wanted |= add.holds(self._ahead)
        for rank, add in enumerate(adds):
            own = np.flatnonzero(self._ranks == rank)
            curved = np.unique(self._face_of[own[~self._is_flat[own]]])
            sides = [face for face in curved if _lies_on(face_arrays, face, add)]
            is_skin = np.isin(self._face_of[own], sides) | ~add.holds(self._ahead[own])
            if self._in_stock and rank:
                is_skin &= np.abs(self._normals[own, add.axis]) < 0.999
            wanted[own[is_skin]] = False
        return wanted

    def _domain(self, witnesses: Any) -> Region:
        ranks = [0] if self._in_stock else np.unique(self._ranks[witnesses])
        adds = [self._adds[rank] for rank in ranks]
        low, high = np.min([each.low for each in adds], 0), np.max([each.high for each in adds], 0)
        return Region(low, high)

    def _start(self, face: int, own: Any) -> Region:
        """All of the domain that lies before a flat face."""
        surface, domain = self._face_arrays.surfaces[face], self._domain(np.flatnonzero(own))
        if surface.axis is None:
            return replace(
                domain, axis=surface.along or 0, slopes=((surface.normal, surface.level),)
            )
        sign = surface.normal[surface.axis]
        return domain.ending(surface.axis, int(sign < 0), sign * surface.level)

    def _seed_by_curved_faces(self, step: Callable[[float], None]) -> None:
        face_arrays, groups = self._face_arrays, rounds(self._face_arrays, hollow=True)
        others = [round for round, _ in groups]
        for round, faces in groups:
            for face in faces:
                step(0.0)
                if self._open[own := self._face_of == face].any():
                    domain = self._domain(np.flatnonzero(own))
                    for start in sections(face_arrays, round, face, others, domain):
                        self._seed(start, face_arrays.points_of(face), own)
        air = self._space(len(self._adds))
        edges = [edge for edge, inner in rounded_edges(face_arrays) if air.is_empty(inner)]
        for region in (*cones(face_arrays, hollow=True), *edges):
            if len(explains := self._explained(region, len(self._adds))):
                self._keep(Cut(region, region, len(self._adds), frozenset(explains.tolist())), -1)

    def _seed_by_points(self, face: int) -> None:
        """For a face that several cuts made between them."""
        misses, waiting = 0, np.flatnonzero(self._open & (self._face_of == face))
        for _ in range(_MOST_POINT_SEEDS):
            if not len(waiting := waiting[self._open[waiting]]) or misses == _MOST_MISSES:
                return
            own = np.arange(len(self._open)) == waiting[0]
            self._seed(self._start(face, own), self._face_arrays.witnesses[own], own)
            misses += bool(self._open[waiting[0]])
            waiting = waiting[1:]

    def _seed(self, start: Region, seed: Any, own: Any) -> None:
        rank, domain = int(self._ranks[own].max()), self._domain(np.flatnonzero(own))
        for region in self._space(rank).grow(start, seed):
            if (region.key, rank) not in self._found:
                later = range(rank + 1, len(self._adds))
                standing = (each for each in later if self._stands_in(each, region))
                before = next(standing, len(self._adds))
                explains = self._explained(region, before)
                loose = self._loose_axes(region, domain, explains)
                # A box that only fits beside some other shape is no feature.
                walls = len(np.unique(self._normals[explains], axis=0)) if len(loose) == 2 else 0
                if len(explains) and (len(set(loose)) < 2 or walls > 2):
                    cut = Cut(region, domain, before, frozenset(explains.tolist()), bool(loose))
                    self._keep(cut, rank)

    def _keep(self, cut: Cut, rank: int) -> None:
        self._found[cut.region.key, rank] = cut
        self._open[list(cut.explains)] = False

    def _without_fragments(self, cuts: list[Cut]) -> list[Cut]:
        """A feature that no shape expresses is kept whole, not as boxes and the slivers between."""
        face_arrays = self._face_arrays
        left = np.unique(np.flatnonzero(self._open) // EACH)
        while True:
            lows, highs = (
                face_arrays.lows[left] - face_arrays.sag,
                face_arrays.highs[left] + face_arrays.sag,
            )
            dropped = [
                cut
                for cut in cuts
                if cut.is_loose
                and ((lows < cut.region.high) & (highs > cut.region.low)).all(1).any()
            ]
            if not dropped:
                return cuts
            cuts = [cut for cut in cuts if cut not in dropped]
            freed = frozenset().union(*(cut.explains for cut in dropped))
            freed = freed.difference(*(cut.explains for cut in cuts))
            left = np.unique(np.array(list(freed), dtype=int) // EACH)

    def _stands_in(self, rank: int, region: Region) -> bool:
        boss = self._adds[rank]
        if (np.minimum(boss.high, region.high) <= np.maximum(boss.low, region.low)).any():
            return False
        return not Space(self._face_arrays, self._triangle_ranks == rank).is_empty(region)

    def _explained(self, region: Region, before: int) -> Any:
        face_arrays, reach = self._face_arrays, 2 * self._face_arrays.sag
        near = (
            (face_arrays.highs > region.low - reach) & (face_arrays.lows < region.high + reach)
        ).all(axis=1)
        some = np.flatnonzero(np.repeat(near, EACH) & self.wanted & (self._ranks < before))
        # The mesh of a curved face lies a little off it, so such a face goes by its surface.
        margins = np.where(self._is_flat[some], face_arrays.rough, face_arrays.sag)
        some = some[region.holds(self._ahead[some], margins)]
        kept = [
            face for face in np.unique(self._face_of[some]) if _lies_on(face_arrays, face, region)
        ]
        return some[np.isin(self._face_of[some], kept)]

    def _loose_axes(self, region: Region, domain: Region, explains: Any) -> list[int]:
        """The axis of each side that ends in the air of some other feature."""
        normals = self._normals[explains]
        return [
            axis
            for axis, side in (() if region.round else _flat_sides(region, self._face_arrays.near))
            if region.end(axis, side) != domain.end(axis, side)
            and not (normals[:, axis] * (1 - 2 * side) > 0.999).any()
        ]

    def _trim(self, cut: Cut, others: Sequence[Cut]) -> None:
        """Draw a cut back out of the others' air, so that it starts at the face that it enters."""
        face_arrays, start = self._face_arrays, cut.region
        others = [
            each for each in others if _meet(each.region, start) and each.before >= cut.before
        ]
        own = cut.explains.difference(*(each.explains for each in others))
        others = [each for each in others if each.region.is_plain]
        if not (others and own and start.is_plain):
            return
        corners = face_arrays.triangles[np.array(list(own)) // EACH].reshape(-1, 3)
        needed = around(face_arrays, np.clip(corners, start.low, start.high))
        for axis in range(3) if start.is_box else [start.axis]:
            if all(start.end(axis, side) == cut.domain.end(axis, side) for side in (0, 1)):
                continue
            for side in (0, 1):
                while (
                    level := _drawn_back(cut, axis, side, needed, others, face_arrays.near)
                ) is not None:
                    cut.region = cut.region.ending(axis, side, level)
        cut.explains = frozenset(self._explained(cut.region, cut.before).tolist())


def _lies_on(face_arrays: FaceArrays, face: int, region: Region) -> bool:
    surface = face_arrays.surfaces[face]
    own = surface.round if region.taper == (1.0, 1.0) else surface.cone
    if own is None or region.round is None:
        return surface.normal is not None
    if region.corner is None:
        faults = np.abs(own.centre - region.middle) - region.spread
    else:
        faults = own.centre - region.round.centre
    if surface.round:
        faults = np.append(faults, own.radii - region.round.radii)
    return own.axis == region.axis and bool(np.abs(faults).max() < 20 * face_arrays.near)


def _flat_sides(region: Region, near: float) -> Iterator[tuple[int, int]]:
    for axis in range(3):
        for side in (0, 1):
            on_it = np.abs(region.section[:, axis] - region.end(axis, side)) < near
            if axis == region.axis or on_it.sum() > 1:
                yield axis, side


def _meet(one: Region, two: Region) -> bool:
    return bool((np.minimum(one.high, two.high) >= np.maximum(one.low, two.low)).all())


def _drawn_back(
    cut: Cut, axis: int, side: int, needed: Region, others: Sequence[Cut], near: float
) -> float | None:
    """A level nearer to `needed`, such that another cut holds all that lies beyond it."""
    region, sign = cut.region, 2 * side - 1
    now = region.end(axis, side)
    section = (replace(region, axis=axis) if region.is_box else region).section
    for other in (each.region for each in others):
        level = sign * max(sign * needed.end(axis, side), sign * other.end(axis, 1 - side))
        is_left = sign * (level - region.end(axis, 1 - side)) > 100 * near
        if sign * (now - level) > near and is_left:
            slab = np.concatenate([section + np.eye(3)[axis] * at for at in (now, level)])
            if other.holds(slab, near).all():
                return level
    return None


def _oddity(region: Region) -> int:
    return int(np.count_nonzero(region.spread)) if region.round else len(region.slopes)


def _cover(cuts: list[Cut], counts: Any, face_of: Any) -> list[Cut]:
    """A small set of cuts that explains all that any of them do. Each face counts alike."""
    weights = 1 / counts[face_of]
    cuts.sort(key=lambda c: (-len(c.explains), _oddity(c.region), -c.before, -c.region.volume))
    makers: dict[int, list[Cut]] = {}
    kept = []
    for cut in cuts:
        if not any(cut.explains <= each.explains for each in makers.get(min(cut.explains), ())):
            kept.append(cut)
            for witness in cut.explains:
                makers.setdefault(witness, []).append(cut)
    chosen = list(dict.fromkeys(some[0] for some in makers.values() if len(some) == 1))
    left = set(makers).difference(*(cut.explains for cut in chosen))
    while left:
        kept = [cut for cut in kept if not left.isdisjoint(cut.explains)]
        chosen.append(max(kept, key=lambda cut: weights[list(cut.explains & left)].sum().round(9)))
        left -= chosen[-1].explains
    times = np.bincount([witness for cut in chosen for witness in cut.explains] or [0])
    for cut in reversed(chosen.copy()):
        if times[list(cut.explains)].min() > 1:
            times[list(cut.explains)] -= 1
            chosen.remove(cut)
    return chosen
