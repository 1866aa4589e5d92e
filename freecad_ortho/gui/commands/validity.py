"""Checking and showing features, the machining view, the cut list, and recognition."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...document.protocols import ComponentObject, NativeObject
from ...document.roles import Role
from ...document.structure import role
from ...text import tr, tr_noop
from ..actions import action, tell
from ..panels.analysis.features import FeaturesPanel
from ..panels.analysis.findings import FindingsPanel
from ..panels.analysis.machining import CutListPanel, MachiningPanel
from ..picking import all_parts, needed, selected_blocks, selected_parts
from ..progress_dialog import waiting
from . import Command, CommandGroup


def _part() -> ComponentObject | None:
    return next((part for part in selected_parts() if part.Blocks), None)


def _sources() -> list[NativeObject]:
    found = FreeCADGui.Selection.getSelection()
    return [obj for obj in found if role(obj) in ("", Role.COMPONENT) and hasattr(obj, "Placement")]


def _recognize() -> None:
    doc, parts = FreeCAD.ActiveDocument, []
    try:
        with action(doc, tr("Recognise features")):
            for source in _sources():
                with waiting(tr("Recognising {label}", label=source.Label)) as progress:
                    name = tr("{label} features", label=source.Label)
                    parts.append(ortho.recognize(source, name, doc, progress))
                source.Visibility = False
    except ortho.Cancelled:
        tell(tr("Recognition was cancelled."))
        return
    FreeCADGui.Selection.clearSelection()
    tell(tr("Blocks recognised: {count}", count=sum(len(part.Blocks) for part in parts)))
    for part in [each for each in parts if ortho.remainders(each)][:1]:
        FindingsPanel(part, ortho.remainders(part)[0]).show()


_COMMANDS = [
    Command(
        "Ortho_Check",
        tr_noop("Check features"),
        tr_noop("List the features that have lost their meaning, thin walls and loose parts"),
        "check",
        lambda: FindingsPanel(needed(_part()), *selected_blocks()[:1]).show(),
        _part,
        in_context_menu=True,
    ),
    Command(
        "Ortho_ShowFeatures",
        tr_noop("Show features"),
        tr_noop("Light a feature, all of its class, the volume that it removes, or an overlap"),
        "features",
        lambda: FeaturesPanel(needed(_part()), selected_blocks()).show(),
        _part,
    ),
    Command(
        "Ortho_Machining",
        tr_noop("Machining view"),
        tr_noop("List the stock and the features to remove, by set-up"),
        "machining",
        lambda: MachiningPanel(needed(_part())).show(),
        _part,
    ),
    Command(
        "Ortho_CutList",
        tr_noop("Cut list"),
        tr_noop("List the panels of the selected components, or of all, by size"),
        "cut_list",
        lambda: CutListPanel(selected_parts() or all_parts()).show(),
        lambda: any(part.Blocks for part in all_parts()),
    ),
    Command(
        "Ortho_Recognize",
        tr_noop("Recognise features"),
        tr_noop("Turn the selected solid, such as an imported STEP file, into a component"),
        "recognize",
        _recognize,
        _sources,
    ),
]
GROUPS = [CommandGroup(tr_noop("Ortho validity"), 60, _COMMANDS)]
