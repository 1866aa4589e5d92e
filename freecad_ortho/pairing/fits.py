"""Fits: two ISO 286 classes, as in "H7/g6", or a plain clearance that is modelled in the solid."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any

from ..dimensioning import iso286
from ..errors import OrthoError
from ..model.planes import FARTHEST, TOLERANCE
from ..text import either, tr, tr_noop

Fit = str | float

SERIES = {"normal": "H13", "close": "H12", "loose": "H14"}
"""The class of a screw's clearance hole in each series of ISO 273."""
TYPES = {
    "clearance": tr_noop("Clearance fit"),
    "transition": tr_noop("Transition fit"),
    "interference": tr_noop("Interference fit"),
}


def classes(fit: Any) -> tuple[str, str]:
    """The class of the hole, and that of the shaft."""
    hole, _, shaft = (part.strip() for part in str(fit).partition("/"))
    if not (isinstance(fit, str) and hole[:1].isupper() and shaft[:1].islower()):
        raise OrthoError(
            tr("{fit} is not a fit. Write it like H7/g6, the hole first.", fit=repr(fit)[:40])
        )
    iso286.parse(hole)
    iso286.parse(shaft)
    return hole, shaft


def checked_fit(fit: Any, is_screw: bool, is_face: bool) -> Fit:
    if is_screw:
        if fit not in SERIES.values():
            codes = either(sorted(SERIES.values()))
            raise OrthoError(tr("the hole for a screw is {codes}.", codes=codes))
        return str(fit)
    if isinstance(fit, Real) and not isinstance(fit, bool):
        if not (0 if is_face else -FARTHEST) <= fit <= FARTHEST:  # type: ignore[operator]
            raise OrthoError(tr("it cannot have a clearance of {value}.", value=fit))
        return float(fit)
    if is_face:
        raise OrthoError(tr("two faces take no ISO fit. Give a clearance, or none."))
    return "/".join(classes(fit))


def series_of(fit: Fit) -> str:
    return next(name for name, code in SERIES.items() if code == fit)


def clearance_at(fit: Fit, sizes: Iterable[float]) -> tuple[float, float]:
    """The least and the most at any of these sizes. Below zero is interference."""
    if not isinstance(fit, str):
        return fit, fit
    least, most = zip(*(_clearance(fit, size) for size in sizes), strict=True)
    return min(least), max(most)


def _clearance(fit: str, size: float) -> tuple[float, float]:
    hole, shaft = (iso286.deviations(code, size) for code in classes(fit))
    return round(hole[1] - shaft[0], 9) + 0.0, round(hole[0] - shaft[1], 9) + 0.0


def type_of(least: float, most: float) -> str:
    """As ISO 286 has it: a limit of zero does not make a transition fit."""
    if least >= -TOLERANCE:
        return "clearance"
    return "interference" if most <= TOLERANCE else "transition"
