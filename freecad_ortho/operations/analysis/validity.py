"""Classes of blocks, and findings: warnings that a feature or the part has lost its meaning."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import Part

from ... import storage
from ...document import units
from ...document.host import undo_step
from ...document.protocols import BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import component_of, expect
from ...errors import OrthoError, about
from ...model.feature_classes import (
    CLASSES,
    NOT,
    NOT_WHOLLY,
    PARTLY,
    REMAINDER,
    RESTRICTION,
    WHOLLY,
)
from ...recompute.finishes import failed_finishes
from ...solids.analysis.exposed_faces import ExposedFaces
from ...solids.analysis.interactions import Interaction, find_interactions
from ...storage.component import base_solid
from ...storage.feature_class import ACCEPTED, MINIMUM_WALL, declared_class
from ...storage.finish import finishes_of
from ...storage.pattern_instance import original_of
from ...text import listed, tr, tr_noop
from ..up_to_date import up_to_date
from .current_solid import exposed_faces_of

AS_IT_IS = "current"
KINDS = {
    "transmutation": tr_noop("Changed class"),
    "constraint": tr_noop("Broken constraint"),
    "absorption": tr_noop("No effect"),
    "disconnection": tr_noop("Loose part"),
    "splitting": tr_noop("Split feature"),
    "closure": tr_noop("Closed void"),
    "blocked_opening": tr_noop("Blocked opening"),
    "edge_contact": tr_noop("Edge-only contact"),
    "thin_wall": tr_noop("Thin wall"),
    REMAINDER: tr_noop("Not recognised"),
    "failed_finish": tr_noop("Fillet or chamfer missing"),
}
_BREACHES = {
    WHOLLY: tr_noop("its face {face} is no longer all on the part's surface"),
    PARTLY: tr_noop("its face {face} is no longer on the part's surface"),
    NOT: tr_noop("its face {face} is not open"),
    NOT_WHOLLY: tr_noop("its face {face} has no opening"),
}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Finding:
    """A warning from `check`. It never stops an edit."""

    kind: str
    """Such as "transmutation", "absorption" or "disconnection". docs/validity.md has all."""
    blocks: tuple[BlockObject, ...]
    """The block that it happened to, then those that did it."""
    message: str
    new_class: str
    """After a transmutation, the class that the block has now. Otherwise ""."""
    _region: Callable[[], Sequence[Part.Shape]] = field(repr=False, compare=False)

    @property
    def region(self) -> Part.Shape:
        """Where it is, in the component's coordinates."""
        return Part.makeCompound(list(self._region()))


def classify(block: BlockObject) -> str:
    """The class that a block has now, such as "blind_hole". docs/validity.md lists them."""
    up_to_date(component_of(expect(block, Role.BLOCK)))
    return general_class(_class_now(block))


def classes(part: ComponentObject) -> dict[BlockObject, str]:
    """A dict of each block that is not suppressed, and the class that it has now."""
    exposed_faces, blocks = exposed_faces_of(up_to_date(part))
    return {
        block: general_class(_class_in(exposed_faces, at, block)) for at, block in enumerate(blocks)
    }


def general_class(name: str) -> str:
    """A stepped hole is a blind hole whose floor may be pierced."""
    return "blind_hole" if name == "stepped_hole" else name


def _class_now(block: BlockObject) -> str:
    part = component_of(expect(block, Role.BLOCK))
    if block.Suppressed:
        raise OrthoError(tr("{label} is suppressed, so it has no class.", label=block.Label))
    exposed_faces, blocks = exposed_faces_of(part)
    return _class_in(exposed_faces, blocks.index(block), block)


def _class_in(exposed_faces: ExposedFaces, at: int, block: BlockObject) -> str:
    if block.Cut and storage.block.read(block).restricts:
        return RESTRICTION
    return REMAINDER if declared_class(block) == REMAINDER else exposed_faces.class_of(at)


def feature_of(block: BlockObject) -> str | None:
    """The class that a block is meant to have, or None."""
    return declared_class(expect(block, Role.BLOCK)) or None


def set_feature(block: BlockObject, feature: str | None = AS_IT_IS) -> None:
    """Say what a block is meant to be: a class, "current" for the one that it has, or None."""
    expect(block, Role.BLOCK)
    if isinstance(feature, str) and feature == AS_IT_IS:
        now = _class_now(block)
        feature = None if now == "absorbed" else now
    with about(block.Label):
        name = storage.feature_class.checked_class(feature, block.Cut)
    with undo_step(block.Document, tr("Set class")):
        for each in _alike(block):
            storage.feature_class.declare(each, name)


def _alike(block: BlockObject) -> list[BlockObject]:
    """A pattern's original and all its copies have one class."""
    original = original_of(block)
    return [each for each in component_of(block).Blocks if original_of(each) == original]


def set_minimum_wall(part: ComponentObject, thickness: Any) -> None:
    """Have `check` find walls thinner than this. Zero turns that off."""
    with about(expect(part, Role.COMPONENT).Label):
        if (thickness := units.millimetres(thickness)) < 0:
            raise OrthoError(tr("a minimum wall cannot be below zero."))
    with undo_step(part.Document, tr("Set minimum wall")):
        storage.feature_class.store(part, MINIMUM_WALL, thickness)


def check(part: ComponentObject, accepted: bool = False) -> list[Finding]:
    """A Finding for each way in which a block or the component has lost its meaning.

    With `accepted`, those that were accepted are listed too.
    """
    return findings_of(up_to_date(part), accepted)


def findings_of(part: ComponentObject, accepted: bool = False) -> list[Finding]:
    """As `check`, for a component that is known to be up to date."""
    exposed_faces, blocks = exposed_faces_of(part)
    if not blocks:
        return []
    declared = {at: name for at, block in enumerate(blocks) if (name := declared_class(block))}
    hidden = set() if accepted else set(storage.feature_class.stored(part, ACCEPTED, ()))
    minimum = storage.feature_class.stored(part, MINIMUM_WALL, 0.0)
    found: dict[tuple[str, str], Finding] = {}
    finished, pieces = None, list(exposed_faces.pieces)
    if minimum and finishes_of(part):
        shape, owners = base_solid(part, pieces)
        finished = exposed_faces.finished(owners, shape)
    for each in find_interactions(exposed_faces, declared, minimum, finished):
        own = tuple(dict.fromkeys(blocks[at] for at in each.pieces))
        message = _message(each, own, minimum)
        finding = Finding(each.kind, own, message, each.now, each.region)
        if (key := _key(finding)) not in hidden:
            found.setdefault((key, message), finding)
    return [*found.values(), *_failed_finishes(part, blocks)]


def _failed_finishes(part: ComponentObject, blocks: Sequence[BlockObject]) -> Iterator[Finding]:
    """They cannot be accepted. Each goes under its first block."""
    for obj in failed_finishes(part):
        numbers = [face.partition(":")[0] for text in obj.Edges for face in text.split()]
        own = [block for block in blocks if str(block.Number) in numbers] or blocks[:1]
        yield Finding("failed_finish", tuple(own), obj.Problem, "", list)


def accept(finding: Finding) -> None:
    """Take a finding as intended. After a transmutation, the block gets its new class.

    A pattern gets the new class only if all of its copies have it.
    """
    if not isinstance(finding, Finding):
        raise OrthoError(tr("This needs a finding from check."))
    blocks = [expect(block, Role.BLOCK) for block in finding.blocks]
    others = (each for each in _alike(blocks[0]) if each != blocks[0] and not each.Suppressed)
    if finding.new_class and all(_class_now(each) == finding.new_class for each in others):
        set_feature(blocks[0], finding.new_class)
        return
    part = component_of(blocks[0])
    with undo_step(part.Document, tr("Accept finding")):
        keys = [*storage.feature_class.stored(part, ACCEPTED, ()), _key(finding)]
        storage.feature_class.store(part, ACCEPTED, list(dict.fromkeys(keys)))


def forget_accepted(part: ComponentObject) -> None:
    """Have `check` report the accepted findings again."""
    if storage.feature_class.stored(expect(part, Role.COMPONENT), ACCEPTED, ()):
        with undo_step(part.Document, tr("Show accepted findings")):
            storage.feature_class.store(part, ACCEPTED, [])


def _key(finding: Finding) -> str:
    return storage.feature_class.finding_key(finding.kind, finding.blocks)


def _named(blocks: Sequence[BlockObject]) -> str:
    return listed((block.Label for block in blocks), _MOST_NAMED)


def _message(found: Interaction, blocks: Sequence[BlockObject], minimum: float) -> str:
    block, others = blocks[0], blocks[1:]
    why = tr(_BREACHES[found.rule], face=found.face) if found.face and found.rule else ""
    words = {
        "block": block.Label,
        "others": _named(others),
        "all": _named(blocks),
        "face": found.face,
        "count": int(found.amount),
        "why": why,
    }
    if found.kind == "transmutation":
        meant, now = (tr(CLASSES[name].words) for name in (declared_class(block), found.now))
        said = tr("{block} is meant to be {meant}, and is now {now}", meant=meant, now=now, **words)
        cause = tr(" Look at {others}.", **words) if others else ""
        return f"{said}: {why}.{cause}" if why else f"{said}.{cause}"
    if found.kind == "thin_wall":
        words |= {"wall": units.show(found.amount), "least": units.show(minimum)}
    with_others, alone = _MESSAGES[found.kind]
    return tr(with_others if others else alone or with_others, **words)


_MESSAGES = {
    "constraint": (tr_noop("{block} breaks a constraint of its template: {why}."), ""),
    "absorption": (
        tr_noop("{block} has no effect on the part: it is swallowed by {others}."),
        tr_noop("{block} has no effect on the part: it meets no material."),
    ),
    "disconnection": (tr_noop("The part is in {count} separate pieces. Look at {all}."), ""),
    "splitting": (tr_noop("{block} is split into {count} parts by {others}."), ""),
    "closure": (tr_noop("There is a closed void that no tool can reach, at {all}."), ""),
    "blocked_opening": (tr_noop("The opening of {block} at {face} is blocked by {others}."), ""),
    "edge_contact": (
        tr_noop("{all} meet along an edge only, where the material has no thickness."),
        tr_noop("{block} meets other material along an edge only."),
    ),
    "thin_wall": (
        tr_noop("The wall between {all} is {wall} thick, below the minimum of {least}."),
        tr_noop("{block} is {wall} thick, below the minimum of {least}."),
    ),
    REMAINDER: (
        tr_noop("{block} could not be expressed as a feature, and is kept as a native solid."),
        "",
    ),
}
