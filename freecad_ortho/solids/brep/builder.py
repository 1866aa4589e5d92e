"""From a component's blocks to its finished solid, in order and named."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ...garbage import no_collecting
from ...model.planes import Point, Span
from ...text import tr
from .. import progress
from ..occt import brep_text
from ..ownership import Owner, Patch
from ..shapes.piece import Piece
from ..shapes.stored_shape import moved
from .booleans import combinations
from .cache import BuildCache
from .fragments import Fragment
from .local_features import LocalFeature, find_local_features
from .named_solid import NamedSolid
from .reader import BrepSyntaxError
from .writer import BrepWriter

_FAR = 10_000.0


@no_collecting()
def build(pieces: Sequence[Piece], previous: NamedSolid | None = None) -> NamedSolid:
    """What has not changed since `previous` is not worked out again."""
    cache = BuildCache(previous.cache if previous else None)
    pieces, shift = _near_origin(pieces)
    try:
        writer = _joined(pieces, shift, cache)
    except BrepSyntaxError as error:
        return _as_the_kernel_gives(pieces, shift, error)
    cache.finish()
    return NamedSolid(writer.shape(), writer, cache)


def _joined(pieces: Sequence[Piece], shift: Point | None, cache: BuildCache) -> BrepWriter:
    """The core, with each local feature that fits into it. The others become part of the core."""
    features = find_local_features(pieces) if pieces else []
    with progress.task(len(features) + 1) as step:
        fragments: list[tuple[LocalFeature, Fragment]] = []
        for feature in features:
            step()
            if made := cache.feature(feature):
                fragments.append((feature, made))
        step()
        while True:
            taken = {number for feature, _ in fragments for number in feature.members}
            writer = BrepWriter(
                cache.core([each for each in pieces if each.number not in taken]), shift
            )
            fitting = [entry for entry in fragments if writer.add(entry[1])]
            if len(fitting) == len(fragments):
                return writer
            fragments = fitting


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


def kernel_solids(pieces: Sequence[Piece], most: int) -> Iterator[Part.Shape]:
    """The solid as the kernel's Booleans give it, in up to `most` ways for each set of seams."""
    pieces, shift = _near_origin(pieces)
    for turned in (False, True):
        for body, _ in islice(combinations(pieces, turned), most):
            if not body.isNull() and body.isValid():
                yield moved(body, Vector(*shift)) if shift else body


def build_by_booleans(pieces: Sequence[Piece]) -> NamedSolid:
    """The same solid with the same names, all by the kernel."""
    cache = BuildCache(direct=False)
    pieces, shift = _near_origin(pieces)
    writer = BrepWriter(cache.core(pieces), shift)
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
