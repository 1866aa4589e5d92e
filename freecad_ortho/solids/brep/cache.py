"""The build cache: the fragments of one build, and their templates, kept for the next."""

from __future__ import annotations

import traceback
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import FreeCAD
import Part

from ...errors import KernelError, OrthoError
from ...model.finishes import Finish, renumbered
from ...model.planes import Point, Span
from ...text import listed, tr
from ..occt import FAILURES
from ..ownership import Patch
from ..point_classifier import PointClassifier
from ..shapes.piece import Piece
from . import reader
from .booleans import combinations
from .boundary import Boundary
from .direct.output import direct_boundary
from .direct.sides import NotDirectError
from .element_names import ElementNames
from .element_order import put_in_order
from .face_selection import nested
from .finishing import Finished, FinishError, Owners, finish_all
from .fragments import Fragment, FragmentTemplate, NotLocalError
from .late_cuts import cut_late, late_cuts
from .local_features import LocalFeature
from .pcurves import wire_pcurves
from .plane_order import PlaneOrder
from .stretch import RigidZones, stretched
from .writer import BrepWriter

_Members = frozenset[int]
_Finishes = tuple[Finish, ...]


class _KernelResult(NamedTuple):
    """What the kernel made."""

    boundary: Boundary
    zones: RigidZones
    finished: Finished = Finished()


class CacheEntry(NamedTuple):
    template: FragmentTemplate | None
    """None for a local feature that has to be built with the core."""
    plane_order: PlaneOrder
    """The one that it was made from."""
    original: _KernelResult | None = None
    finished: Finished = Finished()

    def fragment(
        self,
        numbers: Sequence[int],
        plane_order: PlaneOrder,
        placed: Callable[[int, float], float],
        shift: Point | None = None,
    ) -> Fragment | None:
        if self.template is None:
            return None
        return Fragment(self.template, numbers, plane_order.symbols(), placed, shift, self.finished)


class BuildCache:
    """Keeps the fragments and templates of one build for the next."""

    def __init__(self, previous: BuildCache | None = None, direct: bool = True) -> None:
        self._fragments: dict[Hashable, Fragment | None] = {}
        self._entries: dict[Hashable, CacheEntry | None] = dict(
            previous._entries if previous else {}
        )
        self._old_fragments = previous._fragments if previous else {}
        self._originals = {
            entry.original.zones.key: entry.original
            for entry in self._entries.values()
            if entry and entry.original
        }
        self._used: set[Hashable] = set()
        self._direct = direct
        self._unread: reader.BrepSyntaxError | None = None
        """Why a valid solid of the blocks in hand could not be read."""
        self._valid: tuple[Part.Shape, list[list[Patch]]] | None = None
        """The first valid solid of the blocks in hand that was invalid once it was rewritten."""
        self.work: Counter[str] = Counter()
        """How many boundaries were made: "direct", "stretched", "kernel" and "finished"."""

    def core(self, pieces: Sequence[Piece], finishes: _Finishes = ()) -> Fragment:
        key = tuple(pieces), finishes
        made = self._fragments[key] = self._old_fragments.get(key) or self._fragment(
            pieces, (), finishes
        )
        assert made is not None
        return made

    def feature(self, feature: LocalFeature, finishes: _Finishes = ()) -> Fragment | None:
        """None where it has to be built with the core."""
        made = self._old_fragments.get((feature, finishes))
        if made is None:
            # An error is left for the core to repeat, or to get round.
            with suppress(OrthoError, reader.BrepSyntaxError):
                made = self._fragment(feature.pieces(), feature.members, finishes)
        self._fragments[feature, finishes] = made
        return made

    def finish(self) -> None:
        """Forget what this build had no use for."""
        live = {each.template for each in self._fragments.values() if each}
        self._old_fragments, self._originals = {}, {}
        self._entries = {
            key: entry
            for key, entry in self._entries.items()
            if key in self._used or (entry and entry.template in live)
        }

    def _entry(self, key: Hashable, make: Callable[[], CacheEntry | None]) -> CacheEntry | None:
        self._used.add(key)
        if key not in self._entries:
            self._entries[key] = make()
        return self._entries[key]

    def _fragment(
        self, pieces: Sequence[Piece], members: Sequence[int], finishes: _Finishes
    ) -> Fragment | None:
        numbers = sorted({piece.number for piece in pieces})
        rank = {number: at for at, number in enumerate(numbers)}
        ranks = tuple([rank[piece.number] for piece in pieces])
        own = frozenset([rank[number] for number in members])
        plane_order = PlaneOrder(pieces)
        if self._direct and not finishes and plane_order.pattern is not None:
            key = plane_order.pattern, ranks, own
            if found := self._entry(key, lambda: self._by_direct_path(_ranked(pieces, ranks), own)):
                old, new = found.plane_order.levels, plane_order.levels
                return found.fragment(
                    numbers, plane_order, lambda axis, at: new[axis][old[axis].index(at)]
                )
        shift = tuple([levels[0] for levels in plane_order.levels]) if members else None
        moved = _ranked(pieces, ranks, shift)
        ranked = tuple(renumbered(each, rank, each.edges) for each in finishes)
        found = self._entry(
            (tuple(moved), own, ranked),
            lambda: self._with_finishes(moved, own, ranked) if ranked else self._exact(moved, own),
        )
        assert found is not None
        return found.fragment(
            numbers, found.plane_order, lambda axis, at: at + (shift[axis] if shift else 0), shift
        )

    def _by_direct_path(
        self, pieces: Sequence[Piece], members: _Members, may_graze: bool = False
    ) -> CacheEntry | None:
        """None where the direct path declines."""
        plane_order = PlaneOrder(pieces)
        try:
            boundary = direct_boundary(plane_order, may_graze) if pieces else Boundary()
        except NotDirectError:
            return None
        self.work["direct"] += 1
        element_names = ElementNames(boundary)
        if len(boundary.solids) > 1:
            groups = nested(_shape(boundary, element_names, plane_order).Solids)
            boundary.solids = [[boundary.solids[at][0] for at in group] for group in groups]
        return _entry_of(
            boundary, element_names, plane_order, members, boundary.non_manifold and not members
        )

    def _by_kernel(
        self, pieces: Sequence[Piece], members: _Members, turned: bool = False
    ) -> CacheEntry | None:
        """None where the kernel fails."""
        plane_order, zones = PlaneOrder(pieces), RigidZones(pieces)
        if found := self._stretched(plane_order, zones, members):
            return found
        self.work["kernel"] += 1
        for body, owners in combinations(pieces, turned) if pieces else [(Part.Shape(), [])]:
            try:
                boundary = reader.read(body, owners) if owners else Boundary()
            except (*FAILURES, reader.BrepSyntaxError) as error:
                # An invalid shape can be malformed in any way.
                if isinstance(error, reader.BrepSyntaxError) and body.isValid():
                    FreeCAD.Console.PrintLog(f"Ortho: {traceback.format_exc()}")
                    self._unread = self._unread if turned else error
                continue
            with suppress(*FAILURES, LookupError):
                if found := _entry_of(
                    boundary, ElementNames(boundary), plane_order, members, bool(owners)
                ):
                    original = self._originals[zones.key] = _KernelResult(boundary, zones)
                    return found._replace(original=original)
            if self._valid is None and owners and body.isValid():
                self._valid = body, owners
        return None

    def _not_unified(self, pieces: Sequence[Piece], members: _Members) -> CacheEntry | None:
        """The last resort: a valid solid with its faces as the kernel has divided them."""
        if self._valid is None:
            return None
        with suppress(*FAILURES, LookupError):
            boundary = reader.read(*self._valid, unified=False)
            if found := _entry_of(
                boundary, ElementNames(boundary), PlaneOrder(pieces), members, True
            ):
                return found
        raise reader.BrepSyntaxError("it is invalid once rewritten")

    def _stretched(
        self, plane_order: PlaneOrder, zones: RigidZones, members: _Members
    ) -> CacheEntry | None:
        """Always from what the kernel made, so that no error adds up from edit to edit."""
        original = self._originals.get(zones.key)
        boundary = original and stretched(original.boundary, original.zones, zones)
        if boundary and (
            found := _entry_of(
                boundary, ElementNames(boundary), plane_order, members, bool(boundary.faces)
            )
        ):
            self.work["stretched"] += 1
            assert original is not None
            carry = partial(original.zones.carried, new=zones)
            moved = tuple(each.moved(carry) for each in original.finished.zones)
            return found._replace(
                original=original, finished=original.finished._replace(zones=moved)
            )
        return None

    def _with_finishes(
        self, pieces: Sequence[Piece], members: _Members, finishes: _Finishes
    ) -> CacheEntry:
        plane_order, zones = PlaneOrder(pieces), RigidZones(pieces, finishes)
        if found := self._stretched(plane_order, zones, members):
            return found
        self.work["finished"] += 1
        body, owners, finished = self._finish(pieces, members, finishes)
        if not finished.zones:
            return self._exact(pieces, members) if members else self._sharp(pieces)
        for unified in (True, False):
            with suppress(*FAILURES, LookupError, reader.BrepSyntaxError):
                boundary = reader.read(body, owners, unified)
                if found := _entry_of(boundary, ElementNames(boundary), plane_order, members, True):
                    original = None
                    if all(zones.holds(end) for each in finished.zones for end in each[:2]):
                        original = self._originals[zones.key] = _KernelResult(
                            boundary, zones, finished
                        )
                    return found._replace(original=original, finished=finished)
        raise FinishError(max(finished.found)[0])

    def _sharp(self, pieces: Sequence[Piece]) -> CacheEntry:
        key = tuple(pieces), frozenset[int](), ()
        sharp = self._entry(key, lambda: self._exact(pieces, frozenset()))
        assert sharp is not None
        return sharp

    def _finish(
        self, pieces: Sequence[Piece], members: _Members, finishes: _Finishes
    ) -> tuple[Part.Shape, Owners, Finished]:
        sharp = self._sharp(pieces)
        assert sharp.template is not None
        numbers = range(1 + max(each.number for each in pieces))
        writer = BrepWriter(Fragment(sharp.template, numbers, sharp.plane_order.symbols()))
        plain = writer.shape(), writer.patches()
        try:
            return finish_all(*plain, finishes, members)
        except FinishError as error:
            count = 1 + max(at for at, each in enumerate(finishes) if each.number == error.number)
            cuts = [] if members or str(error) else late_cuts(pieces, finishes[:count], error)
            if not cuts:
                raise
        body, owners, first = self._finish(
            [p for p in pieces if p not in cuts], members, finishes[:count]
        )
        body, owners, rest = finish_all(
            *cut_late(body, owners, cuts, finishes[count - 1], plain), finishes[count:], ()
        )
        return body, owners, Finished(first.found | rest.found, first.zones + rest.zones)

    def _exact(self, pieces: Sequence[Piece], members: _Members) -> CacheEntry:
        self._unread = self._valid = None
        if self._direct:
            found = (
                self._by_direct_path(pieces, members)
                or self._by_kernel(pieces, members)
                or self._by_direct_path(pieces, members, may_graze=True)
            )
        else:
            found = self._by_kernel(pieces, members)
        found = found or self._by_kernel(pieces, members, turned=True)
        if (found := found or self._not_unified(pieces, members)) is None:
            raise self._unread or _refusal(pieces)
        return found


def _refusal(pieces: Sequence[Piece]) -> KernelError:
    """Names the blocks that just touch, the latest first, or else those that are not boxes."""
    pairs = sorted(
        PointClassifier(pieces).tangent_pairs, key=lambda pair: -max(map(pieces.index, pair))
    )
    suspects = [each for pair in pairs for each in pair]
    suspects = (
        suspects or [each for each in reversed(pieces) if each.shape.name != "box"] or [*pieces]
    )
    return KernelError(
        tr(
            "FreeCAD's kernel could not make a valid solid of {blocks}. This happens where a "
            "curved face just touches another face. Move or resize one of them a little.",
            blocks=listed(dict.fromkeys(each.label for each in suspects), most=6),
        )
    )


def _ranked(pieces: Sequence[Piece], ranks: Sequence[int], by: Point | None = None) -> list[Piece]:
    """With ranks for numbers, and moved back `by` so that like local features become equal."""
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


def _shape(boundary: Boundary, element_names: ElementNames, plane_order: PlaneOrder) -> Part.Shape:
    symbols = plane_order.symbols()
    template = FragmentTemplate(boundary, element_names, len(symbols))
    return BrepWriter(Fragment(template, range(len(plane_order.pieces)), symbols)).shape()


def _entry_of(
    boundary: Boundary,
    element_names: ElementNames,
    plane_order: PlaneOrder,
    members: _Members,
    check: bool,
) -> CacheEntry | None:
    """None where the kernel would not count the solid as valid."""
    put_in_order(boundary, element_names)
    if not members:
        symbols = plane_order.symbols()
        whole = FragmentTemplate(boundary, element_names, len(symbols))
        fragment = Fragment(whole, range(len(plane_order.pieces)), symbols)
        is_invalid = check and not BrepWriter(fragment).shape().isValid()
        return None if is_invalid else CacheEntry(whole, plane_order)
    shape = cache(lambda: _shape(boundary, element_names, plane_order))
    if check and not shape().isValid():
        return None

    @cache
    def faces() -> dict[int, Part.Face]:
        order = (face for shells in boundary.solids for shell in shells for face in shell)
        return dict(zip(order, shape().Faces, strict=True))

    try:
        template = FragmentTemplate(
            boundary,
            element_names,
            len(plane_order.symbols()),
            members,
            lambda face, loop: wire_pcurves(faces()[face], loop),
        )
        return CacheEntry(template, plane_order)
    except NotLocalError:
        return CacheEntry(None, plane_order)
