"""A solid as pieces in order, checked against that solid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import Part

from ...errors import OrthoError
from ...model.planes import SHORTEST, Span
from ...text import tr
from ..analysis.exposed_faces import ExposedFaces
from ..brep import build
from ..occt import FAILURES
from ..shapes.piece import Piece
from ..shapes.references import bounds
from ..shapes.stored_shape import form_of
from .bosses import find_bosses, ranks_of, stock_of
from .cuts import Cutter
from .face_arrays import FaceArrays
from .regions import Region

Step = Callable[[float], None]
"""Hears what share of the work is done. It may raise, to cancel."""
_WORST = 5e-6
"""The share of the volume by which the kernel's own sums may differ for one solid."""


class Decomposition(NamedTuple):
    exposed_faces: ExposedFaces
    """Of the pieces, which are numbered from 1, and the solid that they make."""
    remainders: dict[int, Part.Shape]
    """The solids of those that no shape expresses, by index."""


_Entry = tuple[Piece, Part.Shape | None]


def decompose(target: Part.Shape, step: Step, in_stock: bool = False) -> Decomposition:
    """Pieces that make the target. With `in_stock`, the first is a box that holds all of it."""
    solids = sorted(target.Solids, key=lambda solid: -solid.BoundBox.DiagonalLength)
    groups = [target] if in_stock else solids
    entries: list[_Entry] = []
    finders = []
    for done, solid in enumerate(groups):
        step(0.7 * done / len(groups))
        finders.append(finder := _Finder(solid, in_stock))
        entries += finder.entries(partial(_part_of, step, done, len(groups)))
    near = max(finder.face_arrays.near for finder in finders)
    is_sure = all(finder.explains_all for finder in finders)
    only = finders[0] if len(finders) == 1 else None
    for tried, start in enumerate((entries, entries[:1], [])):
        step(0.7 + 0.1 * tried)
        with suppress(OrthoError, *FAILURES):
            plan = _built(start)
            if is_sure and _is_same(plan.exposed_faces.shape, target, near, _WORST / 10):
                return plan
            step(0.73 + 0.1 * tried)
            missing = _lumps(target, plan.exposed_faces.shape)
            if sound := _without_gouges(
                start, missing, max(each.face_arrays.sag for each in finders)
            ):
                start, plan = sound, _built(sound)
                missing = _lumps(target, plan.exposed_faces.shape)
            step(0.76 + 0.1 * tried)
            extra = [_cut_for(lump, only) for lump in _lumps(plan.exposed_faces.shape, target)]
            plan = _built([*start, *extra, *((kept_piece(lump, False), lump) for lump in missing)])
            if _is_same(plan.exposed_faces.shape, target, np.inf, _WORST):
                return plan
    raise OrthoError(
        tr("FreeCAD's kernel could not rebuild this solid. Try Part > Check geometry.")
    )


def _part_of(step: Step, done: int, count: int, share: float) -> None:
    step(0.7 * (done + share) / count)


class _Finder:
    def __init__(self, solid: Part.Shape, in_stock: bool) -> None:
        self.face_arrays = face_arrays = FaceArrays(solid)
        bosses = find_bosses(face_arrays)
        ranks = ranks_of(face_arrays, bosses)
        stock = _box_of(face_arrays) if in_stock else stock_of(face_arrays, bosses, ranks)
        if stock is None and bosses:
            stock, ranks = bosses.pop(0), np.maximum(ranks - 1, 0)
        self._adds = [stock or _box_of(face_arrays), *bosses]
        self.cutter = Cutter(face_arrays, self._adds, ranks, in_stock)
        self.explains_all = False

    def entries(self, step: Step) -> list[_Entry]:
        cuts = self.cutter.cuts(step)
        explained = frozenset().union(*(cut.explains for cut in cuts))
        self.explains_all = len(explained) == self.cutter.wanted.sum()
        order = [(cut.before, False, cut.region) for cut in cuts]
        order += [(rank, True, add) for rank, add in enumerate(self._adds)]
        order.sort(key=lambda each: each[:2])
        return [(region.piece(not adds, self.face_arrays.near), None) for _, adds, region in order]


def _box_of(face_arrays: FaceArrays) -> Region:
    ends = [
        [face_arrays.snap(at, span.at(side)) for at, span in enumerate(face_arrays.box)]
        for side in (0, 1)
    ]
    return Region(*np.array(ends))


def _built(entries: Sequence[_Entry]) -> Decomposition:
    pieces = [replace(piece, number=at) for at, (piece, _) in enumerate(entries, 1)]
    built = build(pieces)
    remainders = {at: solid for at, (_, solid) in enumerate(entries) if solid is not None}
    return Decomposition(ExposedFaces(pieces, built.owners, built.shape), remainders)


def _is_same(made: Part.Shape, target: Part.Shape, near: float, share: float) -> bool:
    """By volume, area and centre, which cost far less than the Booleans that would prove it."""
    if made.isNull() or not made.Solids:
        return False
    volume, area = target.Volume, target.Area
    allowed = max(share * volume, min(area * near, _WORST * volume))
    size = target.BoundBox.DiagonalLength
    return bool(
        abs(made.Volume - volume) <= allowed
        and abs(made.Area - area) <= 20 * area * allowed / volume
        and np.abs(_centre(made) - _centre(target)).max() <= size * allowed / volume
    )


def _centre(shape: Part.Shape) -> np.ndarray:
    solids = shape.Solids
    centres = [tuple(solid.CenterOfMass) for solid in solids]
    return np.average(centres, axis=0, weights=[solid.Volume for solid in solids])


def _lumps(shape: Part.Shape, less: Part.Shape) -> list[Part.Shape]:
    if shape.isNull():
        return []
    lumps = (shape if less.isNull() else shape.cut(less)).Solids
    # Thinner than any block can be, a lump is the kernel's noise between two equal faces.
    return [lump for lump in lumps if _thickness(lump) > SHORTEST]


def _thickness(lump: Part.Shape) -> float:
    return float(2 * lump.Volume / lump.Area)


def _without_gouges(
    entries: Sequence[_Entry], missing: Sequence[Part.Shape], sag: float
) -> list[_Entry] | None:
    """Without the cuts that take slivers too thin for the mesh to show. None if there are none."""
    slivers = [(bounds(lump), lump) for lump in missing if _thickness(lump) < 2 * sag]

    def gouges(piece: Piece) -> bool:
        return piece.cut and any(
            all(a.min < b.max and b.min < a.max for a, b in zip(box, piece.box, strict=True))
            and piece.solid().common(lump).Solids
            for box, lump in slivers
        )

    sound = [entry for entry in entries if not gouges(entry[0])]
    return sound if len(sound) < len(entries) else None


def _cut_for(lump: Part.Shape, finder: _Finder | None) -> _Entry:
    """A box, where an empty one holds the lump, or else the lump as it is."""
    if finder and all(isinstance(face.Surface, Part.Plane) for face in lump.Faces):
        corners = np.array([tuple(vertex.Point) for vertex in lump.Vertexes])
        if box := finder.cutter.swallowing(corners):
            return box.piece(True, finder.face_arrays.near), None
    return kept_piece(lump, True), lump


def kept_piece(solid: Part.Shape, cut: bool) -> Piece:
    """A piece that is this solid, where it is."""
    form, corner = form_of(solid)
    box = tuple(Span(*each) for each in zip(corner, form.size, strict=True))
    return Piece(0, box, cut, form.shape)
