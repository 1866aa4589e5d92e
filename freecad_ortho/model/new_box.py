"""Where a new block lies: any two of MIN, MID, MAX and length define an axis."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..errors import OrthoError
from ..text import listed, tr
from .constraints import PlaneDistance
from .planes import FARTHEST, SHORTEST, TOLERANCE, Axis, BlockId, Box, Side, Span, tidy

LENGTH = "len"
Values = Mapping[str, float]
"""Some of "min", "mid", "max" and "len", in millimetres."""


def tied_values(ties: Iterable[PlaneDistance], boxes: Mapping[BlockId, Box], axis: Axis) -> Values:
    """The planes on `axis` that these ties, from existing bases, give a new block."""
    values: dict[str, float] = {}
    for tie in ties:
        if tie.base.axis == axis:
            value = boxes[tie.base.block][axis].at(tie.base.side) + tie.distance
            if abs(values.setdefault(tie.other.side.name.lower(), value) - value) > TOLERANCE:
                raise _disagreement(axis)
    if len(values) == 3 and abs(_span(values).mid - values["mid"]) > TOLERANCE:
        raise _disagreement(axis)
    return values


def place(axis: Axis, tied: Values, given: Values) -> Span:
    """The span from the values that links tie and those that the user gives."""
    needed = max(0, 2 - len(tied))
    if len(given) != needed or given.keys() & tied.keys():
        raise _miscount(axis, tied, given, needed)
    span = _span({**tied, **given})
    if span.length < SHORTEST:
        raise OrthoError(tr("its {axis} length must be above zero.", axis=axis.name))
    if max(abs(span.min), abs(span.max)) > FARTHEST:
        raise OrthoError(tr("it reaches too far along {axis}.", axis=axis.name))
    return span


def _span(values: Values) -> Span:
    planes = sorted((Side.parse(key), value) for key, value in values.items() if key != LENGTH)
    (first, low), (last, high) = planes[0], planes[-1]
    length = values[LENGTH] if LENGTH in values else tidy((high - low) / (last - first))
    return Span(tidy(low - first * length), length)


def _disagreement(axis: Axis) -> OrthoError:
    return OrthoError(tr("its links disagree along {axis}. Drop one of them.", axis=axis.name))


def _miscount(axis: Axis, tied: Values, given: Values, needed: int) -> OrthoError:
    too_much = len(given) > needed or given.keys() & tied.keys()
    words = [
        tr("{axis} is given too much.", axis=axis.name)
        if too_much
        else tr("{axis} is given too little.", axis=axis.name)
    ]
    if tied:
        words.append(tr("Its links already set {values}.", values=listed(tied)))
    still_open = [key for key in ("min", "mid", "max", LENGTH) if key not in tied]
    words.append(
        tr("Give {count} of {values}.", count=needed, values=listed(still_open))
        if needed
        else tr("Leave {axis} out.", axis=axis.name)
    )
    return OrthoError(" ".join(words))
