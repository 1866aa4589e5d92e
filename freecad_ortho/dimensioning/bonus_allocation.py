"""Sharing out a tolerance where a size that gets some also earns a material bonus."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

from ..errors import OrthoError
from ..text import tr
from . import synthesis
from .stackup import SLACK, Contributor, Stack, range_of, stack_of

_HALVINGS = 24
_Shares = list[tuple[float, float]]


def allocate(
    stack: Stack,
    free: Sequence[Contributor],
    dimensions: Sequence[Hashable],
    bonuses: Sequence[tuple[Contributor, int]],
    limits: tuple[float, float],
    method: str,
    rule: str,
) -> _Shares:
    """As `synthesis.allocate`. Each of `bonuses` has the number of the free size that earns it.

    The limits are narrowed until the shares leave room for the bonuses that they bring.
    """
    if not bonuses and not any(each.group for each in free):
        return synthesis.allocate(stack, free, dimensions, limits, method, rule)
    earned = {id(each) for each, _ in bonuses}
    bare = stack_of(each for each in stack.contributors if id(each) not in earned)
    changing = earned | set(map(id, free))
    fixed = [each for each in stack.contributors if id(each) not in changing]
    middle, half = sum(limits) / 2, (limits[1] - limits[0]) / 2

    def shared(centre: float, width: float) -> tuple[_Shares, Stack]:
        narrowed = centre - width, centre + width
        shares = synthesis.allocate(bare, free, dimensions, narrowed, method, rule)
        terms = [replace(f, upper=s[0], lower=s[1]) for f, s in zip(free, shares, strict=True)]
        for each, at in bonuses:
            scale = terms[at].half_width / free[at].half_width
            terms.append(replace(each, upper=each.upper * scale, lower=each.lower * scale))
        return shares, stack_of([*fixed, *terms])

    shared(middle, half)
    best, least, most = None, 0.0, half
    for _ in range(_HALVINGS):
        width = (least + most) / 2
        try:
            # A bonus to one side moves the mean, and the shares then make up for that.
            shares, result = shared(2 * middle - shared(middle, width)[1].mean, width)
        except OrthoError:
            least = width
            continue
        low, high = range_of(result, method)
        if low < limits[0] - SLACK or high > limits[1] + SLACK:
            most = width
        else:
            best, least = shares, width
    if best is None:
        raise OrthoError(tr("The fixed tolerances leave nothing to share. Widen the limits."))
    return best
