"""Classes of blocks, and findings: warnings that a feature or the part has lost its meaning."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import Part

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
from ...solids.analysis.exposed_faces import Survey
from ...solids.analysis.interactions import Interaction, find_interactions
from ...text import later, listed, tr
from ..document import lengths
from ..document.host import Object, undo_step
from ..document.structure import BLOCK, COMPONENT, component_of, expect
from ..features.patterned import original_of
from . import meaning
from .meaning import ACCEPTED, MINIMUM_WALL, declared_class
from .surveying import survey_of, up_to_date

AS_IT_IS = "current"
KINDS = {
    "transmutation": later("Changed class"),
    "constraint": later("Broken constraint"),
    "absorption": later("No effect"),
    "disconnection": later("Loose part"),
    "splitting": later("Split feature"),
    "closure": later("Closed void"),
    "blocked_opening": later("Blocked opening"),
    "edge_contact": later("Edge-only contact"),
    "thin_wall": later("Thin wall"),
    REMAINDER: later("Not recognised"),
}
_BREACHES = {
    WHOLLY: later("its face {face} is no longer all on the part's surface"),
    PARTLY: later("its face {face} is no longer on the part's surface"),
    NOT: later("its face {face} is not open"),
    NOT_WHOLLY: later("its face {face} has no opening"),
}
_MOST_NAMED = 4


@dataclass(frozen=True)
class Finding:
    """A warning from `check`. It never stops an edit."""

    kind: str
    """Such as "transmutation", "absorption" or "disconnection". docs/validity.md has all."""
    blocks: tuple[Object, ...]
    """The block that it happened to, then those that did it."""
    message: str
    new_class: str
    """After a transmutation, the class that the block has now. Otherwise ""."""
    _region: Callable[[], Sequence[Part.Shape]] = field(repr=False, compare=False)

    @property
    def region(self) -> Part.Shape:
        """Where it is, in the component's coordinates."""
        return Part.makeCompound(list(self._region()))


def classify(block: Object) -> str:
    """The class that a block has now, such as "blind_hole". docs/validity.md lists them."""
    up_to_date(component_of(expect(block, BLOCK)))
    return general_class(_class_now(block))


def classes(part: Object) -> dict[Object, str]:
    """A dict of each block that is not suppressed, and the class that it has now."""
    survey, blocks = survey_of(up_to_date(part))
    return {block: general_class(_class_in(survey, at, block)) for at, block in enumerate(blocks)}


def general_class(name: str) -> str:
    """A stepped hole is a blind hole whose floor may be pierced."""
    return "blind_hole" if name == "stepped_hole" else name


def _class_now(block: Object) -> str:
    part = component_of(expect(block, BLOCK))
    if block.Suppressed:
        raise OrthoError(tr("{label} is suppressed, so it has no class.", label=block.Label))
    survey, blocks = survey_of(part)
    return _class_in(survey, blocks.index(block), block)


def _class_in(survey: Survey, at: int, block: Object) -> str:
    if block.Cut and getattr(block, "Restricts", False):
        return RESTRICTION
    return REMAINDER if declared_class(block) == REMAINDER else survey.class_of(at)


def feature_of(block: Object) -> str | None:
    """The class that a block is meant to have, or None."""
    return declared_class(expect(block, BLOCK)) or None


def set_feature(block: Object, feature: str | None = AS_IT_IS) -> None:
    """Say what a block is meant to be: a class, "current" for the one that it has, or None."""
    expect(block, BLOCK)
    if isinstance(feature, str) and feature == AS_IT_IS:
        now = _class_now(block)
        feature = None if now == "absorbed" else now
    with about(block.Label):
        name = meaning.checked_class(feature, block.Cut)
    with undo_step(block.Document, tr("Set class")):
        for each in _alike(block):
            meaning.declare(each, name)


def _alike(block: Object) -> list[Object]:
    """A pattern's original and all its copies have one class."""
    original = original_of(block)
    return [each for each in component_of(block).Blocks if original_of(each) == original]


def set_minimum_wall(part: Object, thickness: Any) -> None:
    """Have `check` find walls thinner than this. Zero turns that off."""
    with about(expect(part, COMPONENT).Label):
        if (thickness := lengths.millimetres(thickness)) < 0:
            raise OrthoError(tr("a minimum wall cannot be below zero."))
    with undo_step(part.Document, tr("Set minimum wall")):
        meaning.store(part, MINIMUM_WALL, thickness)


def check(part: Object, accepted: bool = False) -> list[Finding]:
    """A Finding for each way in which a block or the component has lost its meaning.

    With `accepted`, those that were accepted are listed too.
    """
    return findings_of(up_to_date(part), accepted)


def findings_of(part: Object, accepted: bool = False) -> list[Finding]:
    """As `check`, for a component that is known to be up to date."""
    survey, blocks = survey_of(part)
    if not blocks:
        return []
    declared = {at: name for at, block in enumerate(blocks) if (name := declared_class(block))}
    hidden = set() if accepted else set(meaning.stored(part, ACCEPTED, ()))
    minimum = meaning.stored(part, MINIMUM_WALL, 0.0)
    found: dict[tuple[str, str], Finding] = {}
    for each in find_interactions(survey, declared, minimum):
        own = tuple(dict.fromkeys(blocks[at] for at in each.pieces))
        message = _message(each, own, minimum)
        finding = Finding(each.kind, own, message, each.now, each.region)
        if (key := _key(finding)) not in hidden:
            found.setdefault((key, message), finding)
    return list(found.values())


def accept(finding: Finding) -> None:
    """Take a finding as intended. After a transmutation, the block gets its new class.

    A pattern gets the new class only if all of its copies have it.
    """
    if not isinstance(finding, Finding):
        raise OrthoError(tr("This needs a finding from check."))
    blocks = [expect(block, BLOCK) for block in finding.blocks]
    others = (each for each in _alike(blocks[0]) if each != blocks[0] and not each.Suppressed)
    if finding.new_class and all(_class_now(each) == finding.new_class for each in others):
        set_feature(blocks[0], finding.new_class)
        return
    part = component_of(blocks[0])
    with undo_step(part.Document, tr("Accept finding")):
        keys = [*meaning.stored(part, ACCEPTED, ()), _key(finding)]
        meaning.store(part, ACCEPTED, list(dict.fromkeys(keys)))


def forget_accepted(part: Object) -> None:
    """Have `check` report the accepted findings again."""
    if meaning.stored(expect(part, COMPONENT), ACCEPTED, ()):
        with undo_step(part.Document, tr("Show accepted findings")):
            meaning.store(part, ACCEPTED, [])


def _key(finding: Finding) -> str:
    return meaning.finding_key(finding.kind, finding.blocks)


def _named(blocks: Sequence[Object]) -> str:
    return listed((block.Label for block in blocks), _MOST_NAMED)


def _message(found: Interaction, blocks: Sequence[Object], minimum: float) -> str:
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
        words |= {"wall": lengths.show(found.amount), "least": lengths.show(minimum)}
    with_others, alone = _MESSAGES[found.kind]
    return tr(with_others if others else alone or with_others, **words)


_MESSAGES = {
    "constraint": (later("{block} breaks a constraint of its template: {why}."), ""),
    "absorption": (
        later("{block} has no effect on the part: it is swallowed by {others}."),
        later("{block} has no effect on the part: it meets no material."),
    ),
    "disconnection": (later("The part is in {count} separate pieces. Look at {all}."), ""),
    "splitting": (later("{block} is split into {count} parts by {others}."), ""),
    "closure": (later("There is a closed void that no tool can reach, at {all}."), ""),
    "blocked_opening": (later("The opening of {block} at {face} is blocked by {others}."), ""),
    "edge_contact": (
        later("{all} meet along an edge only, where the material has no thickness."),
        later("{block} meets other material along an edge only."),
    ),
    "thin_wall": (
        later("The wall between {all} is {wall} thick, below the minimum of {least}."),
        later("{block} is {wall} thick, below the minimum of {least}."),
    ),
    REMAINDER: (
        later("{block} could not be expressed as a feature, and is kept as a native solid."),
        "",
    ),
}
