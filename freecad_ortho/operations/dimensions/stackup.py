"""Stack-up between two planes of a scheme."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...dimensioning import chains
from ...dimensioning.stackup import Contributor, Simulation, Stack, simulate, stack_of
from ...document import units
from ...document.names import check_name
from ...document.protocols import SchemeObject
from ...errors import OrthoError, about
from ...recompute.scheme import resolve
from ...text import tr
from ..up_to_date import current
from .assembly_chains import PartPlane, contributors_across, part_plane
from .contributors import with_frames


@current
def query(scheme: SchemeObject, a: Any, b: Any, extra: Any = ()) -> Stack:
    """The `Stack` of plane `b` minus plane `a`, along the chain of dimensions between them.

    A plane may be another component's, if pairs lead there. `extra` lists further `Contributor`
    records that have no plane.
    """
    return stack_of(
        [*between(scheme, part_plane(scheme, a), part_plane(scheme, b)), *extras(extra)]
    )


def between(scheme: SchemeObject, start: PartPlane, end: PartPlane) -> list[Contributor]:
    if not start.part == end.part == scheme.Component:
        return contributors_across(scheme, start, end)
    steps = chains.chain(resolve(scheme), start.key, end.key)
    return with_frames(scheme, [(start.key, -1.0), (end.key, 1.0)], steps)


def stack_up(terms: Any) -> Stack:
    """The `Stack` of a list of `Contributor` records, with no model."""
    return stack_of(extras(terms))


def extras(given: Any) -> list[Contributor]:
    """Contributors as users give them, checked and in millimetres."""
    found = []
    for each in given if isinstance(given, Iterable) else [given]:
        if not isinstance(each, Contributor):
            raise OrthoError(tr('An extra is written like Contributor("Shift", 0.1, -0.1).'))
        check_name(each.label)
        with about(each.label):
            upper, lower, nominal = map(units.millimetres, (each.upper, each.lower, each.nominal))
            if upper < lower:
                raise OrthoError(tr("the upper deviation is below the lower one."))
            factor = units.number(each.factor)
            if not isinstance(each.group, str):
                raise OrthoError(tr("its group must be a name."))
        found.append(replace(each, upper=upper, lower=lower, nominal=nominal, factor=factor))
    return found


def monte_carlo(
    stack: Stack,
    samples: int = 100_000,
    seed: int = 0,
    distribution: str = "normal",
    minimum: Any = None,
    maximum: Any = None,
) -> Simulation:
    """Sample a `Stack`, and give the `Simulation`. One `seed` always gives one result.

    Each contributor or group is drawn independently: "normal", with its limits at three standard
    deviations, or "uniform". Samples beyond `minimum` or `maximum` count as outside.
    """
    if not isinstance(stack, Stack):
        raise OrthoError(tr("This needs a stack, as query gives it."))
    low = -math.inf if minimum is None else units.millimetres(minimum)
    high = math.inf if maximum is None else units.millimetres(maximum)
    if low > high:
        raise OrthoError(tr("The minimum is above the maximum."))
    return simulate(stack, samples, seed, distribution, (low, high))
