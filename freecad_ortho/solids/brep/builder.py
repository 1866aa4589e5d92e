"""From a component's blocks to its finished solid, in order and named."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ...garbage import no_collecting
from ...model.finishes import Finish
from ...model.planes import Point, Span
from ...text import tr
from .. import progress
from ..occt import brep_text
from ..ownership import Owner, Patch
from ..shapes.piece import Piece
from ..shapes.stored_shape import moved
from .booleans import combinations
from .cache import BuildCache
from .finish_shares import FinishShares
from .finish_zones import Zone, is_clear
from .finishing import FinishError, finish_all
from .fragments import Fragment
from .local_features import LocalFeature, find_local_features
from .named_solid import NamedSolid
from .reader import BrepSyntaxError
from .writer import BrepWriter

_FEW = 4
_FAR = 10_000.0


@no_collecting()
def build(
    pieces: Sequence[Piece], previous: NamedSolid | None = None, finishes: Sequence[Finish] = ()
) -> NamedSolid:
    """What has not changed since `previous` is not worked out again.

    A finish that cannot be made is left out, and listed among the result's `failures`.
    """
    cache = BuildCache(previous.cache if previous else None)
    pieces, shift = _near_origin(pieces)
    failures: dict[int, str] = {}
    while True:
        left = [each for each in finishes if each.number not in failures]
        try:
            writer = _joined(pieces, left, shift, cache)
            break
        except FinishError as error:
            failures[error.number] = str(error)
        except BrepSyntaxError as error:
            solid = _as_the_kernel_gives(pieces, shift, error)
            solid.failures = {each.number: "" for each in finishes}
            return solid
    cache.finish()
    solid = NamedSolid(writer.shape(), writer, cache)
    if finishes:
        solid.failures, solid.finished_edges = failures, writer.finished_edges()
    return solid


def _joined(
    pieces: Sequence[Piece], finishes: Sequence[Finish], shift: Point | None, cache: BuildCache
) -> BrepWriter:
    """The core, with each local feature that fits into it. The others become part of the core."""
    shares = FinishShares(pieces, finishes)
    features = find_local_features(pieces, shares.margins()) if pieces else []
    with progress.task(len(features) + 1) as step:
        fragments: list[tuple[LocalFeature, Fragment]] = []
        for feature in features:
            step()
            own = (
                shares.within({each.number for each in feature.blocks}, feature.members)
                if feature.margin
                else ()
            )
            if (made := cache.feature(feature, own)) and _keeps_its_margin(feature, made):
                fragments.append((feature, made))
        step()
        while True:
            taken = {number for feature, _ in fragments for number in feature.members}
            joining = [each for each in features if each.members[0] not in taken]
            if finishes and len(joining) > _FEW:
                # A finish that is too large mostly fails with the first, and much sooner.
                held = taken.union(*(each.members for each in joining[1:]))
                few = [each for each in pieces if each.number not in held]
                cache.core(few, shares.within({each.number for each in few}))
            rest = [each for each in pieces if each.number not in taken]
            core = cache.core(rest, shares.within({each.number for each in rest}))
            writer, zones = BrepWriter(core, shift), core.finished.zones
            fitting = [
                (feature, made)
                for feature, made in fragments
                if _is_clear(feature, zones) and writer.add(made)
            ]
            if len(fitting) == len(fragments):
                return writer
            fragments = fitting


def _members(feature: LocalFeature) -> list[Piece]:
    return [
        each
        for each in feature.blocks
        if isinstance(each, Piece) and each.number in feature.members
    ]


def _keeps_its_margin(feature: LocalFeature, made: Fragment) -> bool:
    """A finish goes farther from a sharp edge than from a square one."""
    if not feature.margin:
        return True
    own = _members(feature)
    low = tuple(min(each.low[at] for each in own) - feature.margin for at in range(3))
    high = tuple(max(each.high[at] for each in own) + feature.margin for at in range(3))
    return all(zone.lies_within(low, high) for zone in made.finished.zones)


def _is_clear(feature: LocalFeature, zones: Sequence[Zone]) -> bool:
    return not zones or all(is_clear(each, feature.margin, zones) for each in _members(feature))


class _FacesOnly(NamedTuple):
    patches: list[list[Patch]]

    def owners(self) -> list[list[Owner]]:
        return [[Owner(*patch[:2]) for patch in some] for some in self.patches]

    def names(self) -> dict[str, list[str]]:
        return {"Face": [""] * len(self.patches), "Edge": [], "Vertex": []}


def _as_the_kernel_gives(
    pieces: Sequence[Piece], shift: Point | None, error: BrepSyntaxError
) -> NamedSolid:
    """For a right solid whose text the reader cannot follow. Its elements get no lasting names."""
    body, patches = next(each for each in combinations(pieces) if each[0].isValid())
    warning = tr(
        "its faces and edges have no lasting names, because Ortho could not read the kernel's "
        "result ({error}). The solid is right. Please report this.",
        error=error,
    )
    shape = Part.Shape()
    shape.importBrepFromString(brep_text(moved(body, Vector(*shift)) if shift else body), False)
    return NamedSolid(shape, _FacesOnly(patches), BuildCache(), warning)


def kernel_solids(
    pieces: Sequence[Piece], most: int, finishes: Sequence[Finish] = ()
) -> Iterator[Part.Shape]:
    """The solid as the kernel's Booleans give it, in up to `most` ways for each set of seams."""
    pieces, shift = _near_origin(pieces)
    for turned in (False, True):
        for body, owners in islice(combinations(pieces, turned), most):
            if not body.isNull() and body.isValid():
                with suppress(FinishError):
                    solid = finish_all(body, owners, finishes, ())[0]
                    yield moved(solid, Vector(*shift)) if shift else solid


def build_by_booleans(pieces: Sequence[Piece], finishes: Sequence[Finish] = ()) -> NamedSolid:
    """The same solid with the same names, all by the kernel."""
    cache = BuildCache(direct=False)
    pieces, shift = _near_origin(pieces)
    own = FinishShares(pieces, finishes).within({each.number for each in pieces})
    writer = BrepWriter(cache.core(pieces, own), shift)
    return NamedSolid(writer.shape(), writer, cache)


def _near_origin(pieces: Sequence[Piece]) -> tuple[Sequence[Piece], Point | None]:
    """From some 100 m out, the kernel overlooks a cylinder that crosses a plane."""
    shift = tuple(_FAR * int(at / _FAR) for at in (pieces[0].low if pieces else ()))
    if not any(shift):
        return pieces, None
    return [
        replace(
            each,
            box=tuple(Span(s.min - by, s.length) for s, by in zip(each.box, shift, strict=True)),
        )
        for each in pieces
    ], shift
