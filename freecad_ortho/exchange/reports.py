"""An inspection table and a stack-up report."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from ..dimensioning import notation
from ..dimensioning.findings import faults
from ..dimensioning.frame_notation import frame_text, roughness_in, roughness_text
from ..dimensioning.notation import DEGREE, Unit
from ..dimensioning.scheme import ANGLE, Origin, ResolvedDimension, ResolvedScheme
from ..dimensioning.stackup import Simulation, Stack
from ..document.protocols import RequirementObject, SchemeObject
from ..document.roles import Role
from ..document.structure import expect, role
from ..errors import OrthoError
from ..operations.dimensions.requirements import limits_of, requirements, verify
from ..operations.dimensions.stackup import monte_carlo
from ..operations.up_to_date import current
from ..recompute.scheme import resolve
from ..storage.scheme import part_of
from ..text import tr, tr_noop
from .tables import Cell, Table, unit_named, unit_note, write_tables

_INSPECTION = (
    *(tr_noop("No."), tr_noop("Kind"), tr_noop("Direction"), tr_noop("From"), tr_noop("To")),
    *(
        tr_noop("Drawing"),
        tr_noop("Nominal"),
        tr_noop("Upper"),
        tr_noop("Lower"),
        tr_noop("Minimum"),
    ),
    *(tr_noop("Maximum"), tr_noop("Unit"), tr_noop("Tolerance"), tr_noop("Measured")),
)
_BONUSES = {
    "M": tr_noop("given, plus the size's departure from maximum material"),
    "L": tr_noop("given, plus the size's departure from least material"),
}
_CHAIN = (
    *(
        tr_noop("Contributor"),
        tr_noop("Factor"),
        tr_noop("Nominal"),
        tr_noop("Upper"),
        tr_noop("Lower"),
    ),
    *(tr_noop("Worst-case share, %"), tr_noop("RSS share, %")),
)


@current
def export_inspection(scheme: SchemeObject, path: Any, units: str = "mm") -> None:
    """Write each dimension, frame and surface finish with its limits, as .csv or .html.

    There is room for a reading. `units` is "mm" or "in".
    """
    unit, resolved = unit_named(units), resolve(scheme)
    rows = [
        _dimension_row(resolved, each, unit)
        for each in resolved.measures
        if each.origin != Origin.REFERENCE
    ]
    for frame in resolved.choices.frames:
        about = frame.kind, "", resolved.name(frame.plane), " ".join(frame.datums)
        text, zone = frame_text(resolved, frame, unit), unit.of(frame.zone)
        origin = tr(_BONUSES[frame.modifier]) if frame.modifier else tr("given")
        rows.append([*about, text, 0, zone, 0, 0, zone, unit.name, origin])
    for key, roughness in resolved.choices.surface_finishes:
        text, most = roughness_text(roughness, unit), roughness_in(roughness, unit)
        small = "\N{MICRO SIGN}" + ("in" if unit.name == notation.INCH.name else "m")
        face = "surface_finish", "", resolved.name(key), ""
        rows.append([*face, text, None, None, None, None, most, small, tr("given")])
    table: list[list[Cell]] = [[at, *row, None] for at, row in enumerate(rows, 1)]
    for fault in faults(resolved):
        table.append([None, tr("fault"), fault.direction, fault.message, *[None] * 10])
    title = tr("Inspection of {part}: {scheme}", part=part_of(scheme).Label, scheme=scheme.Label)
    write_tables(path, title, [Table("", [tr(each) for each in _INSPECTION], table)])


def _dimension_row(resolved: ResolvedScheme, measure: ResolvedDimension, unit: Unit) -> list[Cell]:
    upper, lower, fit, *_ = measure.tolerance
    unit = DEGREE if measure.kind == ANGLE else unit
    limits: list[Cell] = [
        *map(unit.of, (upper, lower, measure.value + lower, measure.value + upper))
    ]
    origins = {"general": f"ISO 2768-{resolved.general}", "given": fit or tr("given")}
    return [
        measure.kind,
        measure.direction if measure.kind == "linear" else "",
        resolved.name(measure.source),
        "" if measure.source == measure.target else resolved.name(measure.target),
        notation.text(resolved, measure, unit),
        unit.of(measure.value),
        *([None] * 4 if measure.origin in (Origin.UNDEFINED, Origin.BASIC) else limits),
        "deg" if measure.kind == ANGLE else unit.name,
        origins.get(measure.origin, measure.origin),
    ]


@current
def export_stack_report(
    subject: Any,
    path: Any,
    samples: int = 100_000,
    seed: int = 0,
    distribution: str = "normal",
    units: str = "mm",
) -> None:
    """Write a stack, a requirement, or all of a scheme's requirements as .csv or .html.

    `units` is "mm" or "in".
    """
    unit, run = unit_named(units), (samples, seed, distribution)
    if isinstance(subject, Stack):
        tables = list(_of_stack(tr("Stack"), subject, monte_carlo(subject, *run), [], unit))
    else:
        is_one = role(expect(subject, Role.SCHEME, Role.REQUIREMENT)) == Role.REQUIREMENT
        wanted = [subject] if is_one else requirements(subject)
        if not wanted:
            raise OrthoError(tr("{label} has no requirements. Add one first.", label=subject.Label))
        tables = [table for each in wanted for table in _of_requirement(each, run, unit)]
    write_tables(path, tr("Stack-up report"), tables, [unit_note(unit)])


def _of_requirement(
    requirement: RequirementObject, run: tuple[int, int, str], unit: Unit
) -> Iterator[Table]:
    verdict = verify(requirement)
    rows: list[Sequence[Cell]] = [
        (tr("Gap"), requirement.Between),
        (tr("Method"), requirement.Method),
        (tr("Verdict"), verdict.message),
    ]
    if verdict.stack is None:
        yield Table(requirement.Label, (tr("Result"), tr("Value")), rows)
        return
    low, high = (each if math.isfinite(each) else None for each in limits_of(requirement))
    simulation = monte_carlo(verdict.stack, *run, low, high)
    rows += [(tr("Required minimum"), unit.of(low)), (tr("Required maximum"), unit.of(high))]
    rows += [(tr("Monte Carlo outside the limits, %"), round(100 * simulation.outside, 4))]
    yield from _of_stack(requirement.Label, verdict.stack, simulation, rows, unit)


def _of_stack(
    title: str, stack: Stack, run: Simulation, first: Sequence[Sequence[Cell]], unit: Unit
) -> Iterator[Table]:
    results: list[Sequence[Cell]] = [
        (tr("Nominal"), unit.of(stack.nominal)),
        (tr("Worst-case minimum"), unit.of(stack.minimum)),
        (tr("Worst-case maximum"), unit.of(stack.maximum)),
        (tr("Mean"), unit.of(stack.mean)),
        (tr("RSS half width"), unit.of(stack.rss)),
        (tr("Monte Carlo distribution"), run.distribution),
        (tr("Monte Carlo samples"), run.samples),
        (tr("Monte Carlo seed"), run.seed),
        (tr("Monte Carlo mean"), unit.of(run.mean)),
        (tr("Monte Carlo standard deviation"), unit.of(run.deviation)),
    ]
    yield Table(title, (tr("Result"), tr("Value")), [*first, *results])
    chain: list[Sequence[Cell]] = [
        (
            c.label,
            c.factor,
            *map(unit.of, (c.nominal, c.upper, c.lower)),
            round(100 * s.worst_case, 1),
            round(100 * s.rss, 1),
        )
        for c, s in zip(stack.contributors, stack.shares, strict=True)
    ]
    yield Table(
        tr("Chain of {title}", title=title),
        [tr(each) for each in _CHAIN],
        chain,
        _histogram(run, unit),
    )


def _histogram(run: Simulation, unit: Unit) -> str:
    step, tallest = 600 / len(run.counts), max(run.counts)
    bars = "".join(
        f'<rect x="{at * step:.1f}" y="{160 - high:.1f}" width="{step - 1:.1f}" '
        f'height="{high:.1f}"/>'
        for at, high in enumerate(160 * count / tallest for count in run.counts)
    )
    low, high = (notation.number(each / unit.size, 4) for each in (run.edges[0], run.edges[-1]))
    return (
        f'<svg width="600" height="180" role="img"><g fill="#3465a4">{bars}</g>'
        f'<text y="176">{low}</text><text x="600" y="176" text-anchor="end">{high}</text></svg>'
    )
