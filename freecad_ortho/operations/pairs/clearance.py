"""The least and most clearance of a pair."""

from __future__ import annotations

from ...dimensioning import chains
from ...dimensioning.specification import PlaneRef
from ...document.host import put
from ...document.protocols import BlockObject, PairObject
from ...document.roles import Role
from ...document.structure import component_of, expect
from ...document.units import fine, show_fine
from ...errors import OrthoError, about
from ...model.planes import Axis, Place, Side, tidy
from ...pairing import fits
from ...recompute.scheme import resolve
from ...storage.pair import PairSpec, checked_spec, own_clearance
from ...storage.scheme import schemes
from ...text import tr
from ..up_to_date import current


@current
def clearance(pair: PairObject) -> tuple[float, float]:
    """A pair's (least, most) clearance in millimetres. Below zero is interference."""
    with about(expect(pair, Role.PAIR).Label):
        return clearance_of(checked_spec(pair))


@current
def fit_type(pair: PairObject) -> str:
    """Whether a pair's fit is "clearance", "transition" or "interference"."""
    return fits.type_of(*clearance(pair))


def clearance_of(spec: PairSpec) -> tuple[float, float]:
    """A plain clearance varies by the tolerances that the components' schemes give its sizes."""
    least, most = own_clearance(spec)
    if isinstance(spec.fit, str) or not spec.lengths:
        return least, most
    ranges = []
    for inner, outer in spec.lengths:
        thick = _deviations(spec.inner.block, inner.axis)
        wide = _deviations(spec.outer.block, outer.axis)
        ranges += [least + wide[0] - thick[1], most + wide[1] - thick[0]]
    return tidy(min(ranges)), tidy(max(ranges))


def size_planes(number: int, axis: Axis, weight: float = 1.0) -> list[chains.Weighted]:
    """A block's length as a sum of planes."""
    ends = ((Side.MIN, -weight), (Side.MAX, weight))
    return [(PlaneRef(number, str(Place(axis, side))), share) for side, share in ends]


def _deviations(block: BlockObject, axis: Axis) -> tuple[float, float]:
    low = high = 0.0
    for scheme in schemes(component_of(block))[:1]:
        for measure, factor in chains.steps(resolve(scheme), size_planes(block.Number, axis)):
            ends = [factor * each for each in measure.tolerance[:2]]
            low, high = low + min(ends), high + max(ends)
    return low, high


def span_words(least: float, most: float) -> str:
    if least == most:
        return show_fine(least)
    return tr("{least} to {most}", least=fine(least), most=show_fine(most))


def in_words(least: float, most: float) -> str:
    if least == most == 0:
        return tr("No clearance")
    return f"{tr(fits.TYPES[fits.type_of(least, most)])}: {span_words(least, most)}"


def show_clearance(pair: PairObject, spec: PairSpec) -> None:
    limits = own_clearance(spec)
    try:
        limits = clearance_of(spec)
        summary = in_words(*limits)
    except OrthoError as error:  # The scheme is at fault, and says so.
        summary = str(error)
    put(pair, "LeastClearance", limits[0])
    put(pair, "MostClearance", limits[1])
    put(pair, "Summary", summary)
