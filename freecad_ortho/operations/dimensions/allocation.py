"""Tolerances and schemes that follow from requirements."""

from __future__ import annotations

import math
from typing import Any

from ... import storage
from ...dimensioning import bonus_allocation, edits, synthesis
from ...dimensioning.scheme import ResolvedScheme
from ...dimensioning.specification import DimensionSpec, PlaneRef, Tolerance
from ...document import roles
from ...document.host import undo_step
from ...document.protocols import RequirementObject, SchemeObject
from ...document.roles import Role
from ...document.structure import expect
from ...errors import OrthoError, about
from ...recompute.scheme import resolve, store
from ...storage.requirement import is_across
from ...storage.scheme import part_of
from ...text import tr
from ..up_to_date import current
from .assembly_chains import part_plane, scheme_for
from .queries import Dimension, ends_of, make_scheme, measure_in, records
from .requirements import gap_of, limits_of, requirements, show, stack_for, verify

_STATED = [
    p.name for p in storage.requirement.PROPERTIES if p.group != "Result" and p.name != "Scheme"
]


@current
def allocate(
    requirement: RequirementObject, rule: str = "equal", fixed: Any = ()
) -> list[Dimension]:
    """Share a requirement's tolerance among its chain, and return the dimensions that got some.

    `rule` is "equal", "proportional" to size, or "grade" for one IT grade. Fits, fixed tolerances,
    extras and the dimensions listed in `fixed` stay as they are.
    """
    scheme = expect(requirement, Role.REQUIREMENT).Scheme

    def home(plane: Any) -> SchemeObject:
        return scheme_for(scheme, part_plane(scheme, plane).part)

    def identity(dimension: Dimension) -> tuple[SchemeObject, PlaneRef, PlaneRef]:
        own, measure = home(dimension.source), dimension._measure
        return own, *edits.ends(resolve(own), measure.source, measure.target)

    with about(requirement.Label):
        if not isinstance(fixed, tuple | list):
            raise OrthoError(tr("fixed is a list of dimensions."))
        homes = [(home(ends[0]), ends) for ends in map(_ends, fixed)]
        found = ((own, measure_in(own, resolve(own), *ends)) for own, ends in homes)
        held = [(own, measure.source, measure.target) for own, measure in found]
        stack, (low, high) = stack_for(requirement), limits_of(requirement)
        # With one limit, the gap may stray as far the other way.
        low = 2 * stack.nominal - high if math.isinf(low) else low
        high = 2 * stack.nominal - low if math.isinf(high) else high
        if low >= high:
            raise OrthoError(tr("its limits leave no tolerance. Change them, or the model."))
        # A bonus can follow one size, and only from a tolerance that it has already.
        for sizes in (each._sizes for each in stack.contributors):
            if len(sizes) > 1 or any(each.upper == each.lower for each in sizes):
                held += map(identity, sizes)
        free = [
            each
            for each in stack.contributors
            if each.dimension and not each.dimension.fixed
            if identity(each.dimension) not in held
        ]
        places = [identity(each.dimension) for each in free]
        bonuses = [
            (each, places.index(place))
            for each in stack.contributors
            if each._sizes and (place := identity(each._sizes[0])) in places
        ]
        shares = bonus_allocation.allocate(
            stack, free, places, bonuses, (low, high), requirement.Method, rule
        )
        made, resolved_schemes = [], dict[SchemeObject, ResolvedScheme]()
        for (own, source, target), deviations in dict(zip(places, shares, strict=True)).items():
            resolved = resolved_schemes.get(own) or resolve(own)
            choices = edits.specify(resolved, DimensionSpec(source, target, Tolerance(*deviations)))
            resolved_schemes[own] = resolved.with_choices(choices)
            made.append((own, choices.given[-1]))
    with undo_step(scheme.Document, tr("Share tolerance")):
        for own, resolved in resolved_schemes.items():
            store(own, resolved.choices, "")
        for each in (each for own in {scheme, *resolved_schemes} for each in requirements(own)):
            show(each, verify(each))
    return [
        records(own, resolved_schemes[own], [resolved_schemes[own].measure_of(given)])[0]
        for own, given in made
    ]


def _ends(dimension: Any) -> tuple[Any, Any]:
    is_pair = isinstance(dimension, tuple | list) and len(dimension) == 2
    return tuple(dimension) if is_pair and not isinstance(dimension[1], str) else ends_of(dimension)


@current
def propose_scheme(scheme: SchemeObject, name: str | None = None) -> SchemeObject:
    """A new scheme, with the same requirements, in which they have their shortest chains."""
    resolved, wanted = resolve(scheme), requirements(scheme)
    if not wanted:
        raise OrthoError(tr("{label} has no requirements. Add one first.", label=scheme.Label))
    gaps = []
    for each in (each for each in wanted if not is_across(each)):
        with about(each.Label):
            low, high = limits_of(each)
            gaps.append((high - low, gap_of(each)))
    choices = synthesis.shortest_chains(resolved, [gap for _, gap in sorted(gaps)])
    name = tr("{label} proposed", label=scheme.Label) if name is None else name
    with undo_step(scheme.Document, tr("Propose scheme")):
        made = make_scheme(part_of(scheme), name, scheme.GeneralTolerance)
        store(made, choices, "")
        for each in wanted:
            values = {prop: getattr(each, prop) for prop in _STATED}
            copy = roles.create(
                Role.REQUIREMENT, scheme.Document, each.Label, Scheme=made, **values
            )
            show(copy, verify(copy))
    return made
