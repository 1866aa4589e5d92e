"""Gives a core or an insert its print, from a stencil that is at hand or else a new one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import Part

from ...errors import OrthoError
from ...model.planes import Span
from ...text import tr
from ..occt import FAILURES
from ..ownership import Point
from ..shapes.piece import Piece
from . import reader
from .booleans import combinations
from .boundary import Boundary
from .direct.output import draft
from .direct.sides import Declined
from .element_names import Naming
from .element_order import put_in_order
from .face_selection import nested
from .fragments import Misfit, Print, Stencil
from .local_features import Insert
from .pcurves import tap_of
from .plane_order import Layout
from .stretch import Zones, stretched
from .writer import Assembly

_Members = frozenset[int]


class _Original(NamedTuple):
    """What the kernel made."""

    boundary: Boundary
    zones: Zones


class _Master(NamedTuple):
    stencil: Stencil | None
    """None for an insert that has to be built with the core."""
    layout: Layout
    """The one that it was made from."""
    original: _Original | None = None

    def print(
        self,
        numbers: Sequence[int],
        layout: Layout,
        placed: Callable[[int, float], float],
        shift: Point | None = None,
    ) -> Print | None:
        if self.stencil is None:
            return None
        return Print(self.stencil, numbers, layout.symbols(), placed, shift)


class Press:
    """Keeps the prints and stencils of one build for the next."""

    def __init__(self, previous: Press | None = None, direct: bool = True) -> None:
        self._prints: dict[Hashable, Print | None] = {}
        self._masters: dict[Hashable, _Master | None] = dict(previous._masters if previous else {})
        self._old_prints = previous._prints if previous else {}
        self._originals = {
            master.original.zones.key: master.original
            for master in self._masters.values()
            if master and master.original
        }
        self._used: set[Hashable] = set()
        self._direct = direct
        self.work: Counter[str] = Counter()
        """How many boundaries had to be made, under "direct", "stretched" and "kernel"."""

    def core(self, pieces: Sequence[Piece]) -> Print:
        key = tuple(pieces)
        made = self._prints[key] = self._old_prints.get(key) or self._print(pieces, ())
        assert made is not None
        return made

    def insert(self, insert: Insert) -> Print | None:
        """None where it has to be built with the core."""
        made = self._old_prints.get(insert)
        if made is None:
            # An error is left for the core to repeat, or to get round.
            with suppress(OrthoError):
                made = self._print(insert.pieces(), insert.members)
        self._prints[insert] = made
        return made

    def finish(self) -> None:
        """Forget what this build had no use for."""
        live = {each.stencil for each in self._prints.values() if each}
        self._old_prints, self._originals = {}, {}
        self._masters = {
            key: master
            for key, master in self._masters.items()
            if key in self._used or (master and master.stencil in live)
        }

    def _master(self, key: Hashable, make: Callable[[], _Master | None]) -> _Master | None:
        self._used.add(key)
        if key not in self._masters:
            self._masters[key] = make()
        return self._masters[key]

    def _print(self, pieces: Sequence[Piece], members: Sequence[int]) -> Print | None:
        numbers = sorted({piece.number for piece in pieces})
        rank = {number: at for at, number in enumerate(numbers)}
        ranks = tuple([rank[piece.number] for piece in pieces])
        own = frozenset([rank[number] for number in members])
        layout = Layout(pieces)
        if self._direct and layout.pattern is not None:
            key = layout.pattern, ranks, own
            if found := self._master(key, lambda: self._drafted(_ranked(pieces, ranks), own)):
                old, new = found.layout.levels, layout.levels
                return found.print(numbers, layout, lambda axis, at: new[axis][old[axis].index(at)])
        shift = tuple([levels[0] for levels in layout.levels]) if members else None
        moved = _ranked(pieces, ranks, shift)
        found = self._master((tuple(moved), own), lambda: self._exact(moved, own))
        assert found is not None
        return found.print(
            numbers, found.layout, lambda axis, at: at + (shift[axis] if shift else 0), shift
        )

    def _drafted(
        self, pieces: Sequence[Piece], members: _Members, may_graze: bool = False
    ) -> _Master | None:
        """None where the direct path declines."""
        layout = Layout(pieces)
        try:
            boundary = draft(layout, may_graze) if pieces else Boundary()
        except Declined:
            return None
        self.work["direct"] += 1
        naming = Naming(boundary)
        if len(boundary.solids) > 1:
            groups = nested(_shape(boundary, naming, layout).Solids)
            boundary.solids = [[boundary.solids[at][0] for at in group] for group in groups]
        return _finished(boundary, naming, layout, members, boundary.delicate and not members)

    def _by_kernel(
        self, pieces: Sequence[Piece], members: _Members, turned: bool = False
    ) -> _Master | None:
        """None where the kernel fails."""
        layout, zones = Layout(pieces), Zones(pieces)
        if found := self._stretched(layout, zones, members):
            return found
        self.work["kernel"] += 1
        for body, owners in combinations(pieces, turned) if pieces else [(Part.Shape(), [])]:
            # An invalid shape can be malformed in any way.
            with suppress(*FAILURES, LookupError):
                boundary = reader.read(body, owners) if owners else Boundary()
                if found := _finished(boundary, Naming(boundary), layout, members, bool(owners)):
                    original = self._originals[zones.key] = _Original(boundary, zones)
                    return found._replace(original=original)
        return None

    def _stretched(self, layout: Layout, zones: Zones, members: _Members) -> _Master | None:
        """Always from what the kernel made, so that no error adds up from edit to edit."""
        original = self._originals.get(zones.key)
        boundary = original and stretched(*original, zones)
        if boundary and (
            found := _finished(boundary, Naming(boundary), layout, members, bool(boundary.faces))
        ):
            self.work["stretched"] += 1
            return found._replace(original=original)
        return None

    def _exact(self, pieces: Sequence[Piece], members: _Members) -> _Master:
        if self._direct:
            found = (
                self._drafted(pieces, members)
                or self._by_kernel(pieces, members)
                or self._drafted(pieces, members, may_graze=True)
            )
        else:
            found = self._by_kernel(pieces, members)
        found = found or self._by_kernel(pieces, members, turned=True)
        if found is None:
            raise OrthoError(
                tr(
                    "FreeCAD's kernel could not make a valid solid of these blocks. This happens "
                    "where a curved face just touches another face. Move or resize the block a "
                    "little."
                )
            )
        return found


def _ranked(pieces: Sequence[Piece], ranks: Sequence[int], by: Point | None = None) -> list[Piece]:
    """With ranks for numbers, and moved back `by` so that like inserts become equal."""
    ranked = []
    for piece, rank in zip(pieces, ranks, strict=True):
        box = piece.box
        if by is not None:
            box = tuple(
                Span(round(span.min - at, 10), round(span.length, 10))
                for span, at in zip(box, by, strict=True)
            )
        ranked.append(replace(piece, number=rank, box=box))
    return ranked


def _shape(boundary: Boundary, naming: Naming, layout: Layout) -> Part.Shape:
    symbols = layout.symbols()
    stencil = Stencil(boundary, naming, len(symbols))
    return Assembly(Print(stencil, range(len(layout.pieces)), symbols)).shape()


def _finished(
    boundary: Boundary, naming: Naming, layout: Layout, members: _Members, check: bool
) -> _Master | None:
    """None where the kernel would not count the solid as valid."""
    put_in_order(boundary, naming)
    shape = cache(lambda: _shape(boundary, naming, layout))
    if check and not shape().isValid():
        return None

    @cache
    def faces() -> dict[int, Part.Face]:
        order = (face for shells in boundary.solids for shell in shells for face in shell)
        return dict(zip(order, shape().Faces, strict=True))

    try:
        symbols = len(layout.symbols())
        stencil = Stencil(
            boundary, naming, symbols, members, lambda face, loop: tap_of(faces()[face], loop)
        )
        return _Master(stencil, layout)
    except Misfit:
        return _Master(None, layout)
