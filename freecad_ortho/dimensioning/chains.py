"""Reads the chain of dimensions between two planes off a scheme."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import OrthoError
from ..model.planes import PLACES, Place, Side
from ..text import tr
from .graph import Arc, Graph
from .scheme import Measure, Plan
from .specification import Key

Weighted = tuple[Key, float]


class Step(NamedTuple):
    measure: Measure
    factor: float


def chain(plan: Plan, start: Key, end: Key) -> list[Step]:
    """The dimensions whose sum, each times its factor, is `end` minus `start`."""
    sites = [plan.survey.site(key) for key in (start, end)]
    for key, site in zip((start, end), sites, strict=True):
        if site is None:
            plan.expect(key)
    if len({site.direction for site in sites if site}) > 1:
        raise not_parallel(plan, start, end)
    if len({key in plan.survey.sites for key in (start, end) if key in plan.survey.slants}) > 1:
        raise OrthoError(
            tr(
                "Only one of {one} and {other} is dimensioned by angle. Treat both alike.",
                one=plan.name(start),
                other=plan.name(end),
            )
        )
    return steps(plan, [(start, -1.0), (end, 1.0)])


def steps(plan: Plan, planes: Iterable[Weighted]) -> list[Step]:
    """The same for any sum of planes and sizes whose planes' weights add up to nothing."""
    factors: dict[tuple[Graph, Arc] | Key, float] = {}
    roots: dict[Graph, int] = {}
    for key, weight in (part for plane in planes for part in parts(plan, *plane)):
        if key in plan.survey.extents:
            factors[key] = factors.get(key, 0.0) + weight
            continue
        graph, node = plan.expect(key)
        for arc, way in graph.path(roots.setdefault(graph, node), node):
            factors[graph, arc] = factors.get((graph, arc), 0.0) + weight * way * graph.sign(arc)
    used = ((link, factor) for link, factor in factors.items() if abs(factor) > 1e-12)
    return [Step(_measure(plan, link), factor) for link, factor in used]


def parts(plan: Plan, key: Key, weight: float = 1.0) -> Iterator[Weighted]:
    """A plane as a sum of the scheme's own planes and sizes: a hole's side is centre plus half."""
    survey = plan.survey
    if key in survey.slants and key not in survey.sites:
        slant = survey.slants[key]
        for line in (slant.toe, slant.heel):
            yield from (
                (site.key, weight * n / 2) for site, n in zip(line, slant.normal, strict=True)
            )
        return
    is_shown = key.block in survey.bodies and survey.bodies[key.block].faces
    if key in survey.sites or key.name not in PLACES or not is_shown:
        yield key, weight
        return
    axis, side = PLACES[key.name]
    if side is Side.MID:
        for end in (Side.MIN, Side.MAX):
            yield Key(key.block, str(Place(axis, end))), weight / 2
    elif size := survey.spanning(key.block, axis):
        yield Key(key.block, str(Place(axis, Side.MID))), weight
        yield size, weight * (side - 0.5) * (2 if survey.extents[size].kind == "radius" else 1)
    else:
        yield key, weight


def _measure(plan: Plan, link: tuple[Graph, Arc] | Key) -> Measure:
    measure = plan.size(link) if isinstance(link, Key) else plan.measure(*link)
    title = plan.title(measure.source, measure.target)
    if measure.given and measure.given.use != "dimension":
        raise OrthoError(
            tr("The chain is broken: nothing dimensions {title}. Specify it.", title=title)
        )
    if measure.origin == "undefined":
        raise OrthoError(tr("{title} has a fit that does not exist at its size.", title=title))
    if not isinstance(link, Key):
        graph, arc = link
        if any(arc in loop for loop in graph.loops()):
            raise OrthoError(
                tr(
                    "There is more than one chain: {title} is in a loop of dimensions. "
                    "Take one of them away.",
                    title=title,
                )
            )
    return measure


def not_parallel(plan: Plan, one: Key, other: Key) -> OrthoError:
    return OrthoError(
        tr("{one} and {other} are not parallel.", one=plan.name(one), other=plan.name(other))
    )
