"""Dimensioning, stack-up, frames, drawings and reports."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...document.protocols import AnyObject, DrawingObject, SchemeObject
from ...document.roles import Role
from ...document.structure import all_in, role
from ...document.units import display_unit
from ...text import tr, tr_noop
from ..actions import tell
from ..files import ask_save_path
from ..panels.dimensions.datums import DatumPanel
from ..panels.dimensions.dimensions import DimensionsPanel
from ..panels.dimensions.drawing import AssemblyDrawingPanel, DrawingPanel
from ..panels.dimensions.edit_drawing import EditDrawingPanel
from ..panels.dimensions.geometric_tolerances import FramePanel
from ..panels.dimensions.stackup import StackPanel
from ..picking import selected, selected_parts
from . import Command, CommandGroup


def _chosen() -> tuple[AnyObject, AnyObject | None] | None:
    """A component with blocks, and the scheme of it that the selection names."""
    for obj in selected("Scheme", "Requirement", "Drawing"):
        scheme = obj if role(obj) == Role.SCHEME else obj.Scheme
        if role(scheme) == Role.SCHEME and scheme.Component:
            return scheme.Component, scheme
    return next(((part, None) for part in selected_parts() if part.Blocks), None)


def _open(panel: Callable[..., Any]) -> None:
    if chosen := _chosen():
        panel(*chosen).show()


def _scheme() -> SchemeObject | None:
    part, scheme = _chosen() or (None, None)
    found = [obj for obj in part.InList if role(obj) == Role.SCHEME] if part else []
    return scheme or min(found, key=lambda each: (not each.Visibility, each.ID), default=None)


def _drawing() -> DrawingObject | None:
    """The one that is selected, or one of whose pages or items is. Else that of the scheme."""
    doc, chosen = FreeCAD.ActiveDocument, set(FreeCADGui.Selection.getSelection())
    drawings = all_in(doc, Role.DRAWING) if doc else []
    for each in drawings if chosen else ():
        if chosen & {each, each.Scheme, each.Page, *each.Pages, *each.Views, *each.Dimensions}:
            return each
    scheme = _scheme() if len(drawings) > 1 else None
    return next((each for each in drawings if len(drawings) == 1 or each.Scheme == scheme), None)


def _make_drawing() -> None:
    if assemblies := selected(Role.ASSEMBLY):
        AssemblyDrawingPanel(assemblies[0]).show()
    else:
        _open(DrawingPanel)


def _edit_drawing() -> None:
    if drawing := _drawing():
        drawing.ViewObject.Proxy.edit(drawing)
        EditDrawingPanel(drawing).show()


def _export(
    subject: AnyObject, write: Callable[..., None], title: str, kind: str, *endings: str
) -> None:
    if path := ask_save_path(subject.Document, title, subject.Label, kind, *endings):
        write(subject, path)
        tell(tr("Wrote {path}", path=path))


_PANELS = [
    (
        "Dimensions",
        tr_noop("Dimensions"),
        tr_noop("List and specify dimensions and tolerances"),
        "scheme",
        DimensionsPanel,
    ),
    (
        "ChangeDatum",
        tr_noop("Change datum"),
        tr_noop("Measure from another plane, in a chain or by ordinates"),
        "datum",
        DatumPanel,
    ),
    (
        "StackUp",
        tr_noop("Stack-up"),
        tr_noop("Add up the tolerances between two planes"),
        "stack_up",
        StackPanel,
    ),
    (
        "Frames",
        tr_noop("Geometric tolerances"),
        tr_noop("Add frames and datum letters"),
        "frame",
        FramePanel,
    ),
]
_COMMANDS = [
    *(
        Command(f"Ortho_{name}", title, tip, icon, partial(_open, panel), _chosen)
        for name, title, tip, icon, panel in _PANELS
    ),
    Command(
        "Ortho_Drawing",
        tr_noop("Make drawing"),
        tr_noop("Make a dimensioned page that follows the model, or a sheet for an assembly"),
        "drawing",
        _make_drawing,
        lambda: selected(Role.ASSEMBLY) or _chosen(),
    ),
    Command(
        "Ortho_EditDrawing",
        tr_noop("Edit drawing"),
        tr_noop("Change its views, scale, title block and notes, and check it"),
        "drawing",
        _edit_drawing,
        _drawing,
        in_toolbar=False,
    ),
    Command(
        "Ortho_ExportDrawing",
        tr_noop("Export drawing..."),
        tr_noop("Write the drawing as PDF, SVG or DXF"),
        "drawing",
        lambda: _export(
            _drawing(),
            ortho.export_drawing,
            tr("Export drawing"),
            tr("Drawings"),
            "pdf",
            "svg",
            "dxf",
        ),
        _drawing,
        in_toolbar=False,
    ),
    Command(
        "Ortho_ExportInspection",
        tr_noop("Export inspection table..."),
        tr_noop("Write each dimension with its limits as CSV or HTML"),
        "inspection",
        lambda: _export(
            _scheme(),
            partial(ortho.export_inspection, units=display_unit().name),
            tr("Export inspection table"),
            tr("Tables"),
            "csv",
            "html",
        ),
        _scheme,
        in_toolbar=False,
    ),
]
GROUPS = [CommandGroup(tr_noop("Ortho dimensions"), 40, _COMMANDS)]
