"""Tells which lengths gave way where nobody could be asked, as in the edit of an expression."""

from __future__ import annotations

import math

from ..document import units
from ..document.host import inform, warn
from ..document.structure import component_of
from ..model.planes import Length, size_of
from ..storage.block import length_axis
from ..text import listed, tr
from .solve import Solved
from .system import System


def tell_what_gave_way(system: System, solved: Solved) -> None:
    """Print the lengths that gave way, if there was a choice.

    It is a warning where a length gave way to a shorter one, as a side's height to a sheet, or
    where a block was cut short to stay within an overall size.
    """
    solution, boxes = solved.solution, system.boxes
    giving = [choice.taken[0] for choice in solution.choices() if choice.others]
    giving = list(dict.fromkeys([*giving, *solved.pulled_in]))
    if not giving:
        return
    gave = (
        tr(
            "the {axis} length of {label} from {old} to {new}",
            axis=length.axis.name,
            label=system.objects[length.block].Label,
            old=units.show(size_of(length, boxes)),
            new=units.show(solution.lengths[length]),
        )
        for length in giving
    )
    message = tr(
        "{label}: an expression or a locked size changed {lengths}. "
        "Lock what must stay, and another length gives way instead.",
        label=component_of(system.objects[giving[0].block]).Label,
        lengths=listed(gave, most=4),
    )
    bound = (
        Length(name, axis)
        for name, prop in solved.bound
        if name in boxes and (axis := length_axis(system.objects[name], prop)) is not None
    )
    driving = max(
        (size_of(each, boxes) for each in bound if each in solution.lengths), default=math.inf
    )
    is_larger = any(size_of(each, boxes) > driving for each in giving)
    (warn if is_larger or solved.pulled_in else inform)(message)
