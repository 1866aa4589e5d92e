"""Dimensioning, stack-up, frames, drawings and reports."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import freecad_ortho as ortho

from ...objects.document.host import Object
from ...objects.document.lengths import display_unit
from ...objects.document.structure import role
from ...text import later, tr
from ..actions import tell
from ..files import ask_save_path
from ..panels.datums import DatumPanel
from ..panels.dimensioning import DimensionsPanel
from ..panels.drawing import DrawingPanel
from ..panels.framing import FramePanel
from ..panels.stacking import StackPanel
from ..picking import selected, selected_parts
from . import Command, Group


def _chosen() -> tuple[Object, Object | None] | None:
    """A component with blocks, and the scheme of it that the selection names."""
    for obj in selected("Scheme", "Requirement", "Drawing"):
        scheme = obj if role(obj) == "Scheme" else obj.Scheme
        if scheme and scheme.Component:
            return scheme.Component, scheme
    return next(((part, None) for part in selected_parts() if part.Blocks), None)


def _open(panel: Callable[..., Any]) -> None:
    if chosen := _chosen():
        panel(*chosen).show()


def _scheme() -> Object | None:
    part, scheme = _chosen() or (None, None)
    found = [obj for obj in part.InList if role(obj) == "Scheme"] if part else []
    return scheme or min(found, key=lambda each: (not each.Visibility, each.ID), default=None)


def _drawing() -> Object | None:
    scheme = _scheme()
    found = [obj for obj in scheme.InList if role(obj) == "Drawing"] if scheme else []
    return next(iter(selected("Drawing") or found), None)


def _export(
    subject: Object, write: Callable[..., None], title: str, kind: str, *endings: str
) -> None:
    if path := ask_save_path(subject.Document, title, subject.Label, kind, *endings):
        write(subject, path)
        tell(tr("Wrote {path}", path=path))


_PANELS = [
    (
        "Dimensions",
        later("Dimensions"),
        later("List and specify dimensions and tolerances"),
        "scheme",
        DimensionsPanel,
    ),
    (
        "ChangeDatum",
        later("Change datum"),
        later("Measure from another plane, in a chain or by ordinates"),
        "datum",
        DatumPanel,
    ),
    (
        "StackUp",
        later("Stack-up"),
        later("Add up the tolerances between two planes"),
        "stack_up",
        StackPanel,
    ),
    (
        "Frames",
        later("Geometric tolerances"),
        later("Add frames and datum letters"),
        "frame",
        FramePanel,
    ),
    (
        "Drawing",
        later("Make drawing"),
        later("Make a dimensioned page that follows the model"),
        "drawing",
        DrawingPanel,
    ),
]
_COMMANDS = [
    *(
        Command(f"Ortho_{name}", title, tip, icon, partial(_open, panel), _chosen)
        for name, title, tip, icon, panel in _PANELS
    ),
    Command(
        "Ortho_ExportDrawing",
        later("Export drawing..."),
        later("Write the drawing as PDF, SVG or DXF"),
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
        later("Export inspection table..."),
        later("Write each dimension with its limits as CSV or HTML"),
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
GROUPS = [Group(later("Ortho dimensions"), 40, _COMMANDS)]
