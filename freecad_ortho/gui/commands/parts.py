"""Showing, measuring, exporting and repairing whole components, and the examples."""

from __future__ import annotations

import runpy
from functools import partial
from pathlib import Path

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...document.downstream import finished, finishings, is_native, whole
from ...document.protocols import AnyObject
from ...document.structure import role
from ...exchange.step.product_tree import is_container, solids_of
from ...folders import EXAMPLES
from ...operations.up_to_date import recompute
from ...text import tr, tr_noop
from ..actions import tell
from ..files import ask_save_path
from ..panels.analysis.measure import MeasurePanel
from ..picking import all_parts, selected, selected_parts
from ..views.component import set_display
from . import Command, CommandGroup


def _display(display: str) -> None:
    for part in selected_parts() or all_parts():
        set_display(part, display)


def _export() -> None:
    wholes = selected("Assembly") or _selected_solids() or all_parts()
    doc = wholes[0].Document
    name = wholes[0].Label if len(wholes) == 1 else doc.Label
    recompute(doc)
    solids = [finished(each) if role(each) else each for each in solids_of(wholes)]
    if path := ask_save_path(doc, tr("Export STEP"), name, "STEP", "step", "stp"):
        ortho.export_step(solids, path)
        tell(tr("Wrote {path}", path=path))


def _selected_solids() -> list[AnyObject]:
    """Native solids and containers as they are, and the components that the rest belongs to."""
    natives = [whole(each) for each in FreeCADGui.Selection.getSelection() if not role(each)]
    natives = [
        each for each in natives if is_container(each) or (is_native(each) and each.Shape.Solids)
    ]
    return [
        *natives,
        *(part for part in selected_parts() if not set(finishings(part)) & set(natives)),
    ]


def _repair() -> None:
    tell(tr("Objects repaired: {count}", count=ortho.repair()))


def _open_example(path: Path) -> None:
    doc = FreeCAD.newDocument(path.stem.title().replace("_", ""))
    runpy.run_path(str(path))
    doc.clearUndos()
    view = FreeCADGui.getDocument(doc.Name).ActiveView
    view.viewIsometric()
    view.fitAll()


_DISPLAYS = {
    "solid": (tr_noop("Shaded solid"), tr_noop("Show the finished solid")),
    "blockwise": (tr_noop("Blockwise"), tr_noop("Show each block: cuts red, free blocks dashed")),
    "wireframe": (tr_noop("True wireframe"), tr_noop("Show the edges of the finished solid")),
}
_EXAMPLES = {
    "bracket": tr_noop("Angle bracket"),
    "motor_mount": tr_noop("Motor mount"),
    "housing": tr_noop("Bearing housing"),
    "shaft": tr_noop("Stepped shaft"),
    "manifold": tr_noop("Manifold"),
    "vice": tr_noop("Vice"),
    "enclosure": tr_noop("Enclosure and board"),
    "cabinet": tr_noop("Cabinet"),
    "fixture": tr_noop("Fixture of three components"),
}
_SHOWING = [
    Command(
        f"Ortho_Show{name.title()}",
        title,
        tip,
        f"show_{name}",
        partial(_display, name),
        all_parts,
        with_panel=True,
    )
    for name, (title, tip) in _DISPLAYS.items()
]
_WHOLE = [
    Command(
        "Ortho_Measure",
        tr_noop("Volume and mass"),
        tr_noop("Show the component's volume, mass and overall size"),
        "measure",
        lambda: MeasurePanel(selected_parts()[0]).show(),
        lambda: any(part.Blocks for part in selected_parts()[:1]),
    ),
    Command(
        "Ortho_ExportStep",
        tr_noop("Export STEP..."),
        tr_noop("Write the selected components, or all, as finished solids"),
        "export",
        _export,
        lambda: any(part.Blocks for part in all_parts()),
    ),
    Command(
        "Ortho_Repair",
        tr_noop("Repair document"),
        tr_noop("Revive the components of a file that was saved without Ortho"),
        "repair",
        _repair,
        all_parts,
        in_toolbar=False,
    ),
]
_OPENING = [
    Command(
        "Ortho_Example" + name.title().replace("_", ""),
        title,
        tr_noop("Build this example in a new document"),
        "example",
        partial(_open_example, EXAMPLES / f"{name}.py"),
        in_toolbar=False,
    )
    for name, title in _EXAMPLES.items()
]
GROUPS = [
    CommandGroup(tr_noop("Ortho display"), 70, _SHOWING),
    CommandGroup(tr_noop("Ortho part"), 80, _WHOLE),
    CommandGroup(tr_noop("Examples"), 90, _OPENING, is_submenu=True),
]
