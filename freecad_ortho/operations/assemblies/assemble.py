"""Assembling paired components, and aligning their features."""

from __future__ import annotations

from contextlib import suppress

from ...document import roles
from ...document.host import undo_step
from ...document.protocols import AssemblyObject, ComponentObject
from ...document.roles import Role
from ...document.structure import expect_whole
from ...errors import OrthoError
from ...recompute.alignment import alignment
from ...recompute.assembly import JoinedComponents, is_driven
from ...recompute.edit import Outcome, outcome_of
from ...recompute.regenerate import regenerate_after_edit
from ...recompute.solve import solve_edit, write
from ...storage.assembly import gauge_of
from ...text import tr
from ..up_to_date import current


def _paired(gauge: ComponentObject | AssemblyObject) -> JoinedComponents:
    joined = JoinedComponents(gauge_of(gauge))
    if len(joined.parts) == 1:
        raise OrthoError(tr("{label} is paired with nothing.", label=joined.gauge.Label))
    return joined


def assemble(gauge: ComponentObject | AssemblyObject) -> AssemblyObject:
    """Place every component that is paired with the gauge component, now and after each edit.

    Gives the assembly. Removing that leaves the components where they are.
    """
    joined = _placeable(gauge)
    with undo_step(joined.doc, tr("Assemble")):
        assembly = _assembly_for(joined)
        regenerate_after_edit(joined.gauge)
    return assembly


def _placeable(gauge: ComponentObject | AssemblyObject) -> JoinedComponents:
    joined = _paired(gauge)
    for part in filter(is_driven, list(joined.parts.values())[1:]):
        message = tr("An expression places {label}. Remove it first.", label=part.Label)
        raise OrthoError(message)
    return joined


def _assembly_for(joined: JoinedComponents) -> AssemblyObject:
    for surplus in joined.assemblies[1:]:
        joined.doc.removeObject(surplus.Name)
    if (assembly := joined.assembly) is None:
        name = tr("{label} assembly", label=joined.gauge.Label)
        return roles.create(Role.ASSEMBLY, joined.doc, name, Gauge=joined.gauge)
    if assembly.Gauge != joined.gauge:
        assembly.Gauge, assembly.Parts = joined.gauge, []
    return assembly


def assembly_of(part: ComponentObject) -> AssemblyObject | None:
    """The assembly that places a component, or None."""
    return JoinedComponents(expect_whole(part)).assembly


def align(gauge: ComponentObject | AssemblyObject, keep: bool = False) -> Outcome:
    """Move the other components' paired features into line with the gauge component's.

    With `keep` the components are assembled too, and stay aligned through later edits.
    """
    joined = _placeable(gauge) if keep else _paired(gauge)
    edit, outcome = alignment(joined), preview_alignment(gauge)
    with undo_step(joined.doc, tr("Align")):
        # Features that have moved may have carried others along.
        for _ in joined.parts:
            if edit is not None:
                write(edit[0], solve_edit(*edit))
                regenerate_after_edit(joined.gauge)
                edit = None
                with suppress(OrthoError):
                    edit = alignment(JoinedComponents(joined.gauge))
        if keep:
            assemble(joined.gauge).KeepAligned = True
    return outcome


@current
def preview_alignment(gauge: ComponentObject | AssemblyObject) -> Outcome:
    """What `align` would move, or its refusal. Nothing changes."""
    edit = alignment(_paired(gauge))
    return Outcome((), ()) if edit is None else outcome_of(edit[0], solve_edit(*edit))
