"""Any solid as a component of linked, classified blocks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import Part

from ... import storage
from ...document.host import exists, internal_write, or_active, recording
from ...document.names import check_name
from ...document.protocols import BlockObject, ComponentObject, Document
from ...document.roles import Role
from ...document.structure import check_document, expect
from ...errors import OrthoError, about
from ...model.feature_classes import CLASSES, REMAINDER, STOCK
from ...solids.analysis.interactions import of_features
from ...solids.occt import bare
from ...solids.recognition.decomposition import Decomposition, Step, decompose
from ...solids.recognition.frames import own_frame
from ...solids.recognition.infer_links import infer_links
from ...storage.source_solid import global_shape
from ...text import tr
from ..blocks.create import create_block, make_component
from ..links.create import create_link
from ..links.matches import Match
from ..native import add_solid
from .validity import general_class

Progress = Callable[[float], object]
_AS_DESIGNED = ("splitting", "blocked_opening")
"""Findings that say how the blocks were chosen, and nothing about the part."""


class Cancelled(OrthoError):
    """The user stopped some long work. The document is as it was."""


class _Stop(BaseException):
    """Passes through the code that retries after a refusal."""


def recognize(
    shape: Any, name: str = "Part", doc: Document | None = None, progress: Progress | None = None
) -> ComponentObject:
    """A new component with the same solid as a shape, or as an object that has one.

    `progress` hears what share of the work is done, from 0 to 1. If it returns False, this raises
    Cancelled. What no shape expresses is kept in native blocks, which `remainders` lists.
    """
    check_name(name)
    with about(name), cancellable(progress) as step:
        check_document(doc)
        solid, placement = own_frame(_solid_of(shape))
        plan = decompose(solid, step)
    if doc is None and not isinstance(shape, Part.Shape):
        doc = shape.Document
    doc = or_active(doc)
    with recording(doc, tr("Recognise features")):
        part = make_component(name, doc)
        with internal_write():
            _fill(part, plan)
            part.Placement = placement
        doc.recompute()
    return part


def remainders(part: ComponentObject) -> list[BlockObject]:
    """The native blocks that hold what recognition could not express."""
    blocks = expect(part, Role.COMPONENT).Blocks
    return [block for block in blocks if storage.feature_class.declared_class(block) == REMAINDER]


@contextmanager
def cancellable(progress: Progress | None) -> Iterator[Step]:
    """Gives a function that tells `progress` how far the work is, and stops it on False."""
    if progress is not None and not callable(progress):
        raise OrthoError(tr("progress must be a function."))

    def step(share: float) -> None:
        if progress is not None and progress(share) is False:
            raise _Stop

    try:
        yield step
        step(1.0)
    except _Stop:
        raise Cancelled(tr("cancelled.")) from None


def numbered_titles(names: Iterable[str]) -> list[str]:
    """A label for each class: "Stock", "Pocket 1", "Pocket 2"."""
    names = list(map(general_class, names))
    totals, seen = Counter(names), Counter[str]()
    labels = []
    for name in names:
        seen[name] += 1
        title = tr(CLASSES[name].title)
        labels.append(f"{title} {seen[name]}" if totals[name] > 1 else title)
    return labels


def _solid_of(source: Any) -> Part.Shape:
    if not isinstance(source, Part.Shape):
        if not (exists(source) and hasattr(source, "OutListRecursive")):
            raise OrthoError(tr("give a Part.Shape, or an object that has one."))
        source = global_shape(source)
    solids = [] if source.isNull() else source.Solids
    if not solids:
        raise OrthoError(tr("it has no solid. Try Part > Convert to solid."))
    if not all(solid.isValid() and solid.Volume > 0 for solid in solids):
        raise OrthoError(tr("its solid is not valid. Try Part > Check geometry."))
    if len(solids) > 1:
        return bare(solids[0].fuse(solids[1:]).Solids)
    return solids[0]


def _fill(part: ComponentObject, plan: Decomposition) -> None:
    exposed_faces = plan.exposed_faces
    names = [
        REMAINDER if at in plan.remainders else exposed_faces.class_of(at) if at else STOCK
        for at in range(len(exposed_faces.pieces))
    ]
    blocks = []
    for at, (piece, label) in enumerate(
        zip(exposed_faces.pieces, numbered_titles(names), strict=True)
    ):
        if at in plan.remainders:
            blocks.append(add_solid(part, label, plan.remainders[at], piece.cut))
        else:
            blocks.append(create_block(part, label, piece))
        storage.feature_class.declare(blocks[-1], "" if names[at] == "absorbed" else names[at])
    for at, base, spec in infer_links(exposed_faces, set(plan.remainders)):
        create_link(part, blocks[at], Match(blocks[base], spec))
    found = of_features(exposed_faces, dict(enumerate(names)))
    keys = [
        storage.feature_class.finding_key(each.kind, [blocks[at] for at in each.pieces])
        for each in found
        if each.kind in _AS_DESIGNED
    ]
    if keys:
        storage.feature_class.store(part, storage.feature_class.ACCEPTED, keys)
