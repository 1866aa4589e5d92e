"""Reads the chain of dimensions between two planes off a scheme."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import OrthoError
from ..model.planes import PLACES, Place, Side
from ..text import tr
from .graph import Arc, Graph
from .scheme import Origin, ResolvedDimension, ResolvedScheme
from .specification import PlaneRef, Tolerance

Weighted = tuple[PlaneRef, float]


class _Step(NamedTuple):
    graph: Graph
    arc: Arc
    is_play: bool = False


_Link = _Step | PlaneRef


class ChainStep(NamedTuple):
    measure: ResolvedDimension
    factor: float


def chain(resolved: ResolvedScheme, start: PlaneRef, end: PlaneRef) -> list[ChainStep]:
    """The dimensions whose sum, each times its factor, is `end` minus `start`."""
    sites = [resolved.part_planes.site(key) for key in (start, end)]
    for key, site in zip((start, end), sites, strict=True):
        if site is None:
            resolved.expect(key)
    if len({site.direction for site in sites if site}) > 1:
        raise not_parallel(resolved, start, end)
    if (
        len(
            {
                key in resolved.part_planes.sites
                for key in (start, end)
                if key in resolved.part_planes.slants
            }
        )
        > 1
    ):
        raise OrthoError(
            tr(
                "Only one of {one} and {other} is dimensioned by angle. Treat both alike.",
                one=resolved.name(start),
                other=resolved.name(end),
            )
        )
    return steps(resolved, [(start, -1.0), (end, 1.0)])


def steps(resolved: ResolvedScheme, planes: Iterable[Weighted]) -> list[ChainStep]:
    """The same for any sum of planes and sizes whose planes' weights add up to nothing."""
    used = ((link, f) for link, f in _factors(resolved, planes).items() if abs(f) > 1e-12)
    return [ChainStep(_measure(resolved, link), factor) for link, factor in used]


def _factors(
    resolved: ResolvedScheme, planes: Iterable[Weighted], solving: tuple[_Link, ...] = ()
) -> dict[_Link, float]:
    """Each arc that follows from others gives way to those, unless it is being solved for."""
    factors: dict[_Link, float] = {}
    roots: dict[Graph, int] = {}
    for key, weight in (part for plane in planes for part in parts(resolved, *plane)):
        if key in resolved.part_planes.extents:
            factors[key] = factors.get(key, 0.0) + weight
            continue
        graph, node = resolved.expect(key)
        for arc, way in graph.path(roots.setdefault(graph, node), node):
            step = _Step(graph, arc)
            factors[step] = factors.get(step, 0.0) + weight * way * graph.sign(arc)
    found: dict[_Link, float] = {}
    for link, factor in factors.items():
        is_plain = isinstance(link, PlaneRef) or link in solving or abs(factor) < 1e-12
        for each, share in ({link: 1.0} if is_plain else _solved(resolved, link, solving)).items():
            found[each] = found.get(each, 0.0) + factor * share
    return found


def _solved(
    resolved: ResolvedScheme, link: _Link, solving: tuple[_Link, ...]
) -> dict[_Link, float]:
    if isinstance(link, PlaneRef) or (follows := link.arc.follows) is None:
        return {link: 1.0}
    graph, arc, _ = link
    _check_no_loop(resolved, graph, arc)
    terms = _factors(resolved, follows.terms, (*solving, link))
    if follows.play:
        terms[link._replace(is_play=True)] = 1.0
    left = graph.sign(arc) - terms.pop(link, 0.0)
    if abs(left) < 1e-9:
        raise OrthoError(tr("Nothing places {plane}. Specify it.", plane=resolved.name(arc.target)))
    return {each: factor / left for each, factor in terms.items()}


def parts(resolved: ResolvedScheme, key: PlaneRef, weight: float = 1.0) -> Iterator[Weighted]:
    """A plane as a sum of the scheme's own planes and sizes: a hole's side is centre plus half."""
    part_planes = resolved.part_planes
    if key in part_planes.slants and key not in part_planes.sites:
        slant = part_planes.slants[key]
        for line in (slant.toe, slant.heel):
            yield from (
                (site.key, weight * n / 2) for site, n in zip(line, slant.normal, strict=True)
            )
        return
    is_shown = key.block in part_planes.bodies and part_planes.bodies[key.block].faces
    if key in part_planes.sites or key.name not in PLACES or not is_shown:
        yield key, weight
        return
    axis, side = PLACES[key.name]
    if side is Side.MID:
        for end in (Side.MIN, Side.MAX):
            yield PlaneRef(key.block, str(Place(axis, end))), weight / 2
    elif size := part_planes.spanning(key.block, axis):
        yield PlaneRef(key.block, str(Place(axis, Side.MID))), weight
        yield size, weight * (side - 0.5) * (2 if part_planes.extents[size].kind == "radius" else 1)
    else:
        yield key, weight


def _measure(resolved: ResolvedScheme, link: _Link) -> ResolvedDimension:
    measure = resolved.size(link) if isinstance(link, PlaneRef) else resolved.measure(*link[:2])
    title = resolved.title(measure.source, measure.target)
    if measure.given and measure.given.use != "dimension":
        raise OrthoError(
            tr("The chain is broken: nothing dimensions {title}. Specify it.", title=title)
        )
    if measure.origin == Origin.UNDEFINED:
        raise OrthoError(tr("{title} has a fit that does not exist at its size.", title=title))
    if isinstance(link, PlaneRef):
        return measure
    _check_no_loop(resolved, link.graph, link.arc)
    if follows := link.arc.follows:
        play = Tolerance(follows.play, -follows.play, fixed=True)
        return measure._replace(value=0.0, tolerance=play, origin=Origin.IMPLIED)
    return measure


def _check_no_loop(resolved: ResolvedScheme, graph: Graph, arc: Arc) -> None:
    if any(arc in loop for loop in graph.loops()):
        raise OrthoError(
            tr(
                "There is more than one chain: {title} is in a loop of dimensions. "
                "Take one of them away.",
                title=resolved.title(arc.source, arc.target),
            )
        )


def not_parallel(resolved: ResolvedScheme, one: PlaneRef, other: PlaneRef) -> OrthoError:
    return OrthoError(
        tr(
            "{one} and {other} are not parallel.",
            one=resolved.name(one),
            other=resolved.name(other),
        )
    )
