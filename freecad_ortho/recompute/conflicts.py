"""Conflict messages: which constraints cannot be met, in the user's labels, and what to do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from ..document.units import show
from ..errors import ConflictError
from ..model.conflicts import behind_collapse, smallest_conflict
from ..model.constraints import Constraint, Reason, Source
from ..model.planes import SHORTEST
from ..model.solver import OutOfRangeError
from ..text import listed, tr, tr_noop
from .system import System

_WORDS = {
    Reason.LINK: tr_noop('the link "{label}"'),
    Reason.PAIR: tr_noop('the pair "{label}"'),
    Reason.LOCK: tr_noop("the lock on the {detail} length of {label}"),
    Reason.ROUND: tr_noop("the roundness of {label}"),
    Reason.EXPRESSION: tr_noop("the expression for {detail} of {label}"),
    Reason.SHAPE: tr_noop("the {detail} length of {label}, which its shape's values decide"),
    Reason.SOURCE: tr_noop("the {detail} length of {label}, which is that of its native solid"),
    Reason.MISSING_TEMPLATE: tr_noop("the {detail} length of {label}, whose template is missing"),
    Reason.PROPORTION: tr_noop("the proportions of {label}"),
    Reason.WALL: tr_noop("the walls of {label}"),
    Reason.EXTENT: tr_noop("the extent of {label}"),
    Reason.PATTERN: tr_noop('the pattern "{label}"'),
    Reason.SIZE_LOCK: tr_noop("the lock on the overall {detail} size of {label}"),
}
_ADVICE = {
    Reason.LOCK: tr_noop("Unlock it first."),
    Reason.SIZE_LOCK: tr_noop("Unlock it first."),
    Reason.SHAPE: tr_noop("Edit its shape instead."),
    Reason.SOURCE: tr_noop("Edit its source, or let it be scaled to its box."),
    Reason.MISSING_TEMPLATE: tr_noop("Install the template first."),
    Reason.PROPORTION: tr_noop("Its shape keeps them."),
    Reason.WALL: tr_noop("Change its Thickness instead."),
    Reason.EXTENT: tr_noop("Change or clear that extent first."),
}


def conflict(
    system: System, constraints: Sequence[Constraint], error: Exception, lead: str
) -> ConflictError:
    """The refusal for a failure of the solver. `lead` says what could not be done."""
    if isinstance(error, OutOfRangeError):
        sources = cast(list[Source], behind_collapse(system.boxes, constraints, error))
        words = [_collapse(system, error)]
        if sources:
            words.append(tr("That follows from {causes}.", causes=_named(system, sources)))
    else:
        sources = cast(list[Source], smallest_conflict(system.boxes, constraints))
        words = [tr("It contradicts itself.")]
        if sources:
            words = [tr("In conflict: {causes}.", causes=_named(system, sources)), _advice(sources)]
    culprits = {source.name: system.objects[source.name] for source in sources}
    return ConflictError(" ".join([lead, *words]), list(culprits.values()))


def _named(system: System, sources: Sequence[Source]) -> str:
    return listed(
        tr(_WORDS[why], label=system.objects[name].Label, detail=detail)
        for name, why, detail in sources
    )


def _collapse(system: System, error: OutOfRangeError) -> str:
    label, axis = system.objects[error.length.block].Label, error.length.axis.name
    if not error.span.length < SHORTEST:
        return tr("{label} would reach too far along {axis}.", label=label, axis=axis)
    return tr(
        "The {axis} length of {label} would be {length}, and must stay above zero.",
        axis=axis,
        label=label,
        length=show(error.span.length),
    )


def _advice(sources: Sequence[Source]) -> str:
    if len(sources) > 1:
        return tr("Release, change or remove one of them.")
    return tr(_ADVICE.get(sources[0].why, tr_noop("Change or remove it first.")))
