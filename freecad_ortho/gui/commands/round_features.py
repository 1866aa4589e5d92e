"""Holes, and the features of shafts and bores."""

from __future__ import annotations

from functools import partial

import FreeCAD

from ...document.protocols import BlockObject
from ...operations.blocks.defaults import axis_of_revolution
from ...solids.shapes.hole import HOLE
from ...text import tr_noop
from ..panels.blocks.hole import ChangeHolePanel, HolePanel
from ..panels.blocks.round_feature import KINDS, RoundFeaturePanel
from ..picking import Pick, all_parts, needed, picks, selected_parts
from . import Command, CommandGroup
from .blocks import one_block


def _selected_hole() -> BlockObject | None:
    """A flat face is one to drill into, even the floor of a hole."""
    block = one_block()
    is_hole = block is not None and block.ShapeType == HOLE.name
    return block if is_hole and not any(pick.place for pick in picks()) else None


def _hole() -> None:
    if hole := _selected_hole():
        ChangeHolePanel(hole).show()
    else:
        part = next(iter(selected_parts()), None)
        HolePanel(part.Document if part else needed(FreeCAD.ActiveDocument), part, picks()).show()


def _round_pick() -> Pick | None:
    sides = [pick for pick in picks() if pick.face == "Side"]
    return next((p for p in reversed(sides) if axis_of_revolution(p.block) is not None), None)


def _on_round_face(kind: str) -> None:
    RoundFeaturePanel(kind, needed(_round_pick())).show()


_COMMANDS = [
    Command(
        "Ortho_Hole",
        tr_noop("Hole"),
        tr_noop("Drill a plain, clearance or tapped hole in a face, or change the selected hole"),
        "hole",
        _hole,
        lambda: any(part.Blocks for part in all_parts()),
        in_context_menu=True,
    ),
    *(
        Command(
            "Ortho_" + kind.title().replace("_", ""),
            title,
            tip,
            kind,
            partial(_on_round_face, kind),
            _round_pick,
            in_context_menu=True,
        )
        for kind, (title, tip) in KINDS.items()
    ),
]
GROUPS = [CommandGroup(tr_noop("Ortho round features"), 12, _COMMANDS)]
