"""What starts from a clicked face: a sketch, text, and a shell."""

from __future__ import annotations

import FreeCAD

from ...document.protocols import NativeObject
from ...errors import OrthoError
from ...operations.face_sketch import face_of
from ...solids.shapes.text import TEXT
from ...storage.native import sources_of
from ...storage.pattern_instance import original_of
from ...text import tr, tr_noop
from ..panels.blocks.face_sketch import ProfilePanel, open_sketcher, start_sketch
from ..panels.blocks.shell import ShellPanel
from ..panels.blocks.text import EditTextPanel, TextPanel
from ..picking import all_parts, needed, picks, selected
from . import Command, CommandGroup
from .blocks import one_block


def _has_blocks() -> bool:
    return any(part.Blocks for part in all_parts())


def _sketch() -> None:
    if faces := picks():
        start_sketch(faces[-1])
    elif drawn := [each for each in selected("") if face_of(each)]:
        ProfilePanel(drawn[0]).show()
    else:
        raise OrthoError(tr("Click the flat face to sketch on first."))


def _profile() -> NativeObject | None:
    sources = sources_of(original_of(block)) if (block := one_block()) else []
    return next((each for each in sources if each.isDerivedFrom("Sketcher::SketchObject")), None)


def _text() -> None:
    if (block := one_block()) and block.ShapeType == TEXT.name:
        EditTextPanel(block).show()
    else:
        TextPanel(needed(FreeCAD.ActiveDocument), next(reversed(picks()), None)).show()


_COMMANDS = [
    Command(
        "Ortho_SketchOnFace",
        tr_noop("Sketch on face"),
        tr_noop("Click a face, then draw the profile of a block that adds or cuts there"),
        "face_sketch",
        _sketch,
        _has_blocks,
        in_context_menu=True,
    ),
    Command(
        "Ortho_EditSketch",
        tr_noop("Edit sketch"),
        tr_noop("Open the selected block's profile in the Sketcher"),
        "face_sketch",
        lambda: open_sketcher(needed(_profile())),
        _profile,
        in_toolbar=False,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Text",
        tr_noop("Text"),
        tr_noop("Put raised or sunk text on a face, or edit the selected text"),
        "text",
        _text,
        _has_blocks,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Shell",
        tr_noop("Shell"),
        tr_noop(
            "Hollow a block to one wall thickness, open at the clicked faces, or edit its shell"
        ),
        "shell_cut",
        lambda: ShellPanel(needed(FreeCAD.ActiveDocument), one_block(), picks()).show(),
        _has_blocks,
        in_context_menu=True,
    ),
]
GROUPS = [CommandGroup(tr_noop("Ortho faces"), 13, _COMMANDS)]
