"""The tolerances that pairs put into a scheme. They are never stored there."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..errors import OrthoError
from ..model.planes import Axis, Place, Side
from . import iso286
from .specification import Given, Key, Tolerance

if TYPE_CHECKING:
    from .scheme import Plan


class Fitted(NamedTuple):
    block: int
    size: Axis | str
    """The block's whole length along an axis, or a size by name."""
    code: str
    pair: str
    """The pair's label."""


def stated(plan: Plan) -> list[Given]:
    """The pairs' dimensions, then those of the user's that they do not stand in for."""
    if not plan.fitted:
        return list(plan.choices.given)
    found: dict[tuple[Hashable, Tolerance | None], Given] = {}
    for given in (each for fitted in plan.fitted for each in _dimension(plan, fitted)):
        if (place := _place(plan, given)) is not None:
            found.setdefault((place, given.tolerance), given)
    taken = {place for place, _ in found}
    own = (g for g in plan.choices.given if g.use == "reference" or _place(plan, g) not in taken)
    return [*found.values(), *own]


def _dimension(plan: Plan, fitted: Fitted) -> Iterator[Given]:
    survey, (block, size, code, pair) = plan.survey, fitted
    if block not in survey.bodies:
        return
    tolerance = Tolerance(fit=code)
    key = Key(block, size) if isinstance(size, str) else survey.spanning(block, size)
    if key is None and isinstance(size, Axis):
        low, high = (Key(block, str(Place(size, side))) for side in (Side.MIN, Side.MAX))
        yield Given(low, high, tolerance, pair=pair)
    elif key is not None and key in survey.extents:
        if survey.extents[key].kind == "radius":
            try:
                upper, lower = iso286.deviations(code, 2 * survey.extents[key].value)
            except OrthoError:  # The pair says so.
                return
            tolerance = Tolerance(upper / 2, lower / 2, fixed=True)
        yield Given(key, key, tolerance, pair=pair)


def _place(plan: Plan, given: Given) -> Hashable:
    if given.source == given.target:
        return plan.survey.leader(given.source)
    found = plan.arc_of(given)
    return found and (found[0], frozenset(found[1][:2]))
