"""Says in the user's labels why rules cannot be met, and what to do."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from ...errors import ConflictError
from ...model.conflicts import behind_collapse, smallest_conflict
from ...model.constraints import Rule
from ...model.planes import SHORTEST
from ...model.solver import OutOfRangeError
from ...text import later, listed, tr
from ..document.lengths import show
from .derived import ADVICE, REASONS
from .system import Source, System

_WORDS = {
    "link": later('the link "{label}"'),
    "pair": later('the pair "{label}"'),
    "lock": later("the lock on the {detail} length of {label}"),
    "round": later("the roundness of {label}"),
    "expression": later("the expression for {detail} of {label}"),
    **REASONS,
}


def conflict(system: System, rules: Sequence[Rule], error: Exception, lead: str) -> ConflictError:
    """The refusal for a failure of the solver. `lead` says what could not be done."""
    if isinstance(error, OutOfRangeError):
        sources = cast(list[Source], behind_collapse(system.boxes, rules, error))
        words = [_collapse(system, error)]
        if sources:
            words.append(tr("That follows from {causes}.", causes=_named(system, sources)))
    else:
        sources = cast(list[Source], smallest_conflict(system.boxes, rules))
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
    if sources[0].why in ADVICE:
        return tr(ADVICE[sources[0].why])
    return tr("Unlock it first.") if sources[0].why == "lock" else tr("Change or remove it first.")
