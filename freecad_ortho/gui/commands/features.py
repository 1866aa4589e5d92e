"""Features beyond plain blocks: templates, native geometry, extents, patterns and finishes."""

from __future__ import annotations

from functools import partial

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...document.protocols import BlockObject, ComponentObject, NativeObject
from ...document.roles import Role
from ...document.structure import component_of, expect_whole, holder, role
from ...errors import OrthoError
from ...model.finishes import CHAMFER, FILLET
from ...solids.shapes.definition import OWN_PREFIX
from ...solids.shapes.registry import all_shapes
from ...storage.pattern_instance import original_of, pattern_of
from ...text import tr, tr_noop
from ..actions import tell
from ..edge_picking import element_picks, selected_finishes
from ..panels.blocks.extent import ExtentPanel
from ..panels.blocks.finish import FinishPanel
from ..panels.blocks.native import AttachPanel, NativePanel, SourcePanel
from ..panels.blocks.pattern import PatternPanel
from ..panels.blocks.turn import TurnPanel
from ..picking import all_parts, needed, selected, selected_blocks, selected_parts
from ..qt import QtCore, QtGui
from ..resources import shape_icon
from . import Command, CommandGroup
from .blocks import add_shape, one_block


def _natives() -> list[NativeObject]:
    found = FreeCADGui.Selection.getSelection()
    return [obj for obj in found if not role(obj) and hasattr(obj, "Placement")]


def _add_native() -> None:
    if not (parts := selected_parts()):
        raise OrthoError(tr("Select the component as well, or make one first."))
    NativePanel(parts[0], _natives()).show()


def _native_block() -> BlockObject | None:
    block = one_block()
    shape = block and all_shapes().get(block.ShapeType)
    return original_of(block) if block and shape and shape.is_native else None


def _pattern() -> None:
    blocks, chosen = selected_blocks(), selected(Role.PATTERN)
    pattern = chosen[0] if chosen else pattern_of(blocks[0]) if len(blocks) == 1 else None
    PatternPanel(pattern.Originals if pattern else blocks, pattern).show()


def _part_to_finish() -> ComponentObject | None:
    """Where the selection leaves a choice, the first click in the panel decides."""
    parts = (*(pick.part for pick in element_picks()), *selected_parts(), *all_parts())
    return next((part for part in parts if part.Blocks), None)


def _finish(kind: str) -> None:
    for finish in (each for each in selected_finishes() if each.OrthoType == kind):
        FinishPanel(component_of(finish), kind, finish).show()
        return
    part, picks = expect_whole(needed(_part_to_finish())), element_picks()
    if any(pick.part != part for pick in picks):
        raise OrthoError(tr("Select edges of one component at a time."))
    FinishPanel(part, kind, picks=picks).show()


def _reload() -> None:
    problems = ortho.reload_templates()
    for doc in FreeCAD.listDocuments().values():
        doc.recompute()
    if problems:
        raise OrthoError("\n\n".join(problems))
    tell(tr("Read the templates in {folder}", folder=ortho.template_folder()))


def _open_folder() -> None:
    folder = ortho.template_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OrthoError(
            tr("{path} could not be made: {why}.", path=folder, why=error.strerror)
        ) from None
    tell(str(folder))
    QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(folder)))


_FEATURES = [
    Command(
        "Ortho_AddFeature",
        tr_noop("Add feature"),
        tr_noop("Click a face, then add a screw hole, a slot, a pocket or a template of your own"),
        "counterbored_hole_cut",
        partial(add_shape, "counterbored_hole"),
    ),
    Command(
        "Ortho_AddNative",
        tr_noop("Add native geometry"),
        tr_noop(
            "Make a block of the selected solid, or extrude, revolve or sweep the selected sketch"
        ),
        "solid",
        _add_native,
        all_parts,
    ),
    Command(
        "Ortho_Extent",
        tr_noop("Extent"),
        tr_noop(
            "Let the selected block reach through all or to the next face, or make it restrict"
        ),
        "extent",
        lambda: ExtentPanel(needed(one_block())).show(),
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Pattern",
        tr_noop("Pattern"),
        tr_noop("Repeat or mirror the selected blocks, or edit the selected pattern"),
        "pattern_grid",
        _pattern,
        lambda: selected(Role.PATTERN) or any(map(holder, selected_blocks()[:1])),
        in_context_menu=True,
    ),
    *(
        Command(
            f"Ortho_{kind}",
            title,
            tip,
            kind.lower(),
            partial(_finish, kind),
            lambda: any(part.Blocks for part in all_parts()),
            in_context_menu=True,
        )
        for kind, title, tip in (
            (FILLET, tr_noop("Fillet"), tr_noop("Round edges, or edit the selected fillet")),
            (CHAMFER, tr_noop("Chamfer"), tr_noop("Bevel edges, or edit the selected chamfer")),
        )
    ),
    Command(
        "Ortho_Turn",
        tr_noop("Turn"),
        tr_noop("Turn the selected block by an angle, about the centre of its box"),
        "turn",
        lambda: TurnPanel(needed(one_block())).show(),
        one_block,
        in_toolbar=False,
        in_context_menu=True,
    ),
    Command(
        "Ortho_ChangeSource",
        tr_noop("Change source"),
        tr_noop("Let the selected native block follow another object, or none"),
        "solid",
        lambda: SourcePanel(needed(_native_block())).show(),
        _native_block,
        in_toolbar=False,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Attach",
        tr_noop("Attach to planes"),
        tr_noop("Let the selected native object ride along with planes of blocks"),
        "attach",
        lambda: AttachPanel(_natives()[0], all_parts()).show(),
        lambda: len(_natives()) == 1 and all_parts(),
        in_toolbar=False,
        in_context_menu=True,
    ),
]
_LIBRARY = [
    *(
        Command(
            "Ortho_Add" + name.removeprefix(OWN_PREFIX).title().replace("_", ""),
            shape.title,
            tr_noop("Click a face first to put the feature on it"),
            shape_icon(name, shape.usually_cuts),
            partial(add_shape, name),
            in_toolbar=False,
        )
        for name, shape in all_shapes().items()
        if shape.is_shipped
    ),
    Command(
        "Ortho_TemplateFolder",
        tr_noop("Open template folder"),
        tr_noop("Show the folder that your own templates go in"),
        "shape",
        _open_folder,
        in_toolbar=False,
    ),
    Command(
        "Ortho_ReloadTemplates",
        tr_noop("Reload templates"),
        tr_noop("Read your templates again, and rebuild the blocks that use them"),
        "repair",
        _reload,
        in_toolbar=False,
    ),
]
GROUPS = [
    CommandGroup(tr_noop("Ortho features"), 14, _FEATURES),
    CommandGroup(tr_noop("Feature library"), 15, _LIBRARY, is_submenu=True),
]
