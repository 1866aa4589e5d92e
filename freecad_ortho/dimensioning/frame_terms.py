"""What frames add to a stack: each feature's zone, and the bonus that its size earns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..model.planes import FACES, Place, Side
from ..text import tr
from . import chains
from .chains import ChainStep, Weighted
from .characteristics import CHARACTERISTICS, PROFILE
from .derived_planes import sides_of
from .scheme import LINEAR, Origin, ResolvedDimension, ResolvedScheme
from .specification import PlaneRef
from .true_positions import TruePosition


class Term(NamedTuple):
    factor: float
    upper: float
    lower: float
    measure: ResolvedDimension | None = None
    label: str = ""
    """For a term that is no dimension."""
    group: PlaneRef | None = None
    """The feature whose size, zone and bonus depend on each other."""
    sizes: tuple[ResolvedDimension, ...] = ()
    """For a bonus, the dimensions whose tolerance it is."""


def terms(
    resolved: ResolvedScheme, planes: Iterable[Weighted], steps: Sequence[ChainStep]
) -> list[Term]:
    """A term for each of the `steps` that sum up these planes, then those of the frames.

    A basic dimension is exact, but carries the zone at its far end where that is in the stack.
    """
    found = [Term(factor, *measure.tolerance[:2], measure) for measure, factor in steps]
    if not resolved.basic.positions:
        return found
    strays = [each for key, weight in planes for each in _strays(resolved, key, weight)]
    carriers: dict[PlaneRef, list[int]] = {}
    for at, (measure, factor) in enumerate(steps):
        if measure.origin == Origin.BASIC and measure.kind == LINEAR:
            found[at] = found[at]._replace(upper=0.0, lower=0.0)
        if measure.kind == LINEAR and measure.source != measure.target:
            beyond, more = _of_step(resolved, measure, factor)
            strays += more
            for key in beyond:
                carriers.setdefault(key, []).append(at)
    factors: dict[PlaneRef, float] = {}
    for position, weight in strays:
        factors[position.plane] = factors.get(position.plane, 0.0) + weight * position.gain
    for plane, factor in factors.items():
        if abs(factor) > 1e-12:
            _add(resolved, found, resolved.basic.positions[plane], abs(factor), carriers)
    return found


_Stray = tuple[TruePosition, float]


def _strays(resolved: ResolvedScheme, key: PlaneRef, weight: float) -> Iterator[_Stray]:
    planes, basic = resolved.part_planes, resolved.basic
    is_derived = key.name in FACES and key not in planes.sites and key.block in planes.bodies
    if is_derived and planes.spanning(key.block, axis := FACES[key.name].axis):
        key = PlaneRef(key.block, str(Place(axis, Side.MID)))
    own = basic.strays(key)
    yield from ((each, weight) for each in own)
    if key in planes.extents or (own and key not in planes.slants):
        return
    halves = [(side, weight / 2) for side in sides_of(planes, key)]
    for part, share in (
        halves if key in resolved.derived.middles else chains.parts(resolved, key, weight)
    ):
        is_own = part in basic.positions and basic.positions[part].plane == key
        if part != key and not is_own:
            yield from _strays(resolved, part, share)


def _of_step(
    resolved: ResolvedScheme, measure: ResolvedDimension, factor: float
) -> tuple[Sequence[PlaneRef], list[_Stray]]:
    """The planes at a basic dimension's far end, and the zones that a dimension starts from.

    A toleranced dimension joins the planes as they are made, and a basic one their true positions.
    """
    basic = resolved.basic
    (graph, start), (_, end) = map(resolved.expect, (measure.source, measure.target))
    forwards = -factor if graph.nodes[end].at < graph.nodes[start].at else factor
    step = basic.exact(graph).get(frozenset((start, end)))
    if step is None:
        ends = (measure.source, forwards), (measure.target, -forwards)
        return (), [(each, weight) for key, weight in ends for each in basic.strays_at_end(key)]
    weight = forwards if step.near == start else -forwards
    strays = basic.strays(step.datum) if step.datum else []
    return graph.nodes[step.far].keys, [(each, weight) for each in strays]


def _add(
    resolved: ResolvedScheme,
    found: list[Term],
    position: TruePosition,
    factor: float,
    carriers: dict[PlaneRef, list[int]],
) -> None:
    frame, feature = position.frame, position.feature
    rule, name = CHARACTERISTICS[frame.kind], resolved.name(feature.key)
    is_tied = bool(frame.modifier or (rule.group == PROFILE and feature.size))
    sizes = chains.steps(resolved, feature.size) if is_tied else []
    group, rate = feature.key if is_tied else None, 0.0
    for at, term in enumerate(found if len(sizes) == 1 else ()):
        if term.measure == sizes[0].measure:
            found[at], rate = term._replace(group=group), term.factor / sizes[0].factor
    if sizes and sizes[0].measure.origin == Origin.BASIC:
        # The surface has the zone, so what the size takes of it is not there for the centre.
        factor = max(0.0, factor - 2 * abs(rate))
    limits = {"upper": frame.zone / 2, "lower": 0.0 - frame.zone / 2, "group": group}
    free = (at for at in carriers.get(position.plane, ()) if not found[at].upper)
    carrier = next((at for at in free if abs(abs(found[at].factor) - factor) < 1e-12), None)
    if carrier is not None:
        found[carrier] = found[carrier]._replace(**limits)  # type: ignore[arg-type]
    elif factor and frame.zone:
        label = tr("{kind} of {plane}", kind=tr(rule.title), plane=name)
        found.append(Term(factor, 0.0, 0.0, None, label)._replace(**limits))  # type: ignore[arg-type]
    if frame.modifier and sizes:
        is_hole = resolved.part_planes.bodies[feature.key.block].cut
        grows = 1 if is_hole == (frame.modifier == "M") else -1
        upper, lower = _bonus(sizes, factor, rate * grows)
        label, measures = tr("Bonus of {plane}", plane=name), (s.measure for s in sizes)
        found.append(Term(1.0, upper, lower, None, label, group, tuple(measures)))


def _bonus(sizes: Sequence[ChainStep], factor: float, rate: float) -> tuple[float, float]:
    """What the bonus adds to each end of the worst case, with the size taken once.

    The stack takes the feature's place `factor` times, and `rate` times its size's departure from
    the limit that earns nothing. Each end is reached at one of the size's limits.
    """
    width = sum(abs(f) * (each.tolerance.upper - each.tolerance.lower) for each, f in sizes)
    by_size, by_bonus = rate * width, factor * width / 2
    upper = max(0.0, by_size + by_bonus) - max(0.0, by_size)
    lower = min(0.0, by_size - by_bonus) - min(0.0, by_size)
    return round(upper, 12) + 0.0, round(lower, 12) + 0.0
