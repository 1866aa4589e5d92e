"""Pairs and assemblies."""

from __future__ import annotations

import FreeCAD

import freecad_ortho as ortho

from ...document.protocols import ComponentObject
from ...document.roles import Role
from ...document.structure import holder
from ...storage.pair import pairs_in
from ...text import tr, tr_noop
from ..actions import action, tell
from ..panels.pairs.assembly import AssemblyPanel
from ..panels.pairs.pair import PairPanel
from ..picking import all_parts, selected, selected_parts
from . import Command, CommandGroup


def _has_pairs() -> bool:
    return bool(FreeCAD.ActiveDocument and pairs_in(FreeCAD.ActiveDocument) and all_parts())


def _gauge() -> ComponentObject:
    """That of the selection's assembly, else the selected component, else the first paired one."""
    parts = [each.Gauge for each in selected(Role.ASSEMBLY)] + selected_parts()
    parts += [holder(pair.Inner) for pair in selected(Role.PAIR) if pair.Inner]
    parts += [part for part in all_parts() if ortho.pairs(part)] + all_parts()
    part = next(filter(None, parts))
    assembly = ortho.assembly_of(part)
    return assembly.Gauge if assembly else part


def _align() -> None:
    gauge = _gauge()
    with action(gauge.Document, tr("Align")):
        count = len({change.block.Name for change in ortho.align(gauge).changes})
    tell(tr("Blocks moved into line with {label}: {count}", label=gauge.Label, count=count))


_COMMANDS = [
    Command(
        "Ortho_Pair",
        tr_noop("Pair..."),
        tr_noop("Make two features that fit, from the catalogue, or pair two that exist"),
        "pair",
        lambda: PairPanel(FreeCAD.ActiveDocument, next(iter(selected(Role.PAIR)), None)).show(),
        lambda: sum(bool(part.Blocks) for part in all_parts()) > 1,
    ),
    Command(
        "Ortho_Assemble",
        tr_noop("Assembly..."),
        tr_noop("Place paired components, check them, and explode the view"),
        "assembly",
        lambda: AssemblyPanel(_gauge()).show(),
        _has_pairs,
    ),
    Command(
        "Ortho_Align",
        tr_noop("Align features"),
        tr_noop("Move paired features into line with those of the gauge component"),
        "align",
        _align,
        _has_pairs,
    ),
]
GROUPS = [CommandGroup(tr_noop("Ortho pairs"), 60, _COMMANDS)]
