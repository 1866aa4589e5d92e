"""Making components and blocks, and editing them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...document.protocols import BlockObject, ComponentObject, FinishObject
from ...document.roles import Role
from ...document.structure import holder
from ...text import tr, tr_noop
from ..actions import action
from ..edge_picking import selected_finishes
from ..panels.blocks.add_block import AddPanel
from ..panels.blocks.change_shape import ShapePanel
from ..panels.blocks.edit_lengths import ResizePanel
from ..panels.blocks.length_links import LengthLinksPanel
from ..panels.blocks.link import LinkPanel
from ..panels.blocks.overall_size import OverallSizePanel
from ..picking import all_parts, needed, picks, selected, selected_blocks, selected_parts
from . import Command, CommandGroup


def _new_component() -> None:
    doc = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with action(doc, tr("New component")):
        part = ortho.make_component(tr("Component"), doc)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(part)


def add_shape(shape: str) -> None:
    parts, faces = selected_parts(), picks()
    doc = parts[0].Document if parts else FreeCAD.ActiveDocument or FreeCAD.newDocument()
    AddPanel(doc, shape, parts[0] if parts else None, faces).show()


def one_block() -> BlockObject | None:
    blocks = selected_blocks()
    return blocks[0] if len(blocks) == 1 and holder(blocks[0]) else None


def _one_part() -> ComponentObject | None:
    parts = selected_parts()
    return parts[0] if len(parts) == 1 and parts[0].Blocks else None


def _edit_length() -> None:
    ResizePanel(needed(one_block()), next(iter(picks()), None)).show()


def _link() -> None:
    LinkPanel(FreeCAD.ActiveDocument, link=next(iter(selected(Role.LINK)), None)).show()


def _length_links() -> None:
    LengthLinksPanel(
        FreeCAD.ActiveDocument, link=next(iter(selected(Role.LENGTH_LINK)), None)
    ).show()


def _for_each_block(name: str, change: Callable[[BlockObject], object]) -> None:
    blocks = selected_blocks()
    with action(blocks[0].Document, tr(name)):
        for block in blocks:
            change(block)


def _suppress() -> None:
    chosen: list[BlockObject | FinishObject] = [*selected_blocks(), *selected_finishes()]
    with action(chosen[0].Document, tr("Suppress")):
        for each in chosen:
            ortho.suppress(each, not each.Suppressed)


def _place_after(step: int) -> int | None:
    """The selected block's place after a step in the order, if there is such a place."""
    if (block := one_block()) is None:
        return None
    order = ortho.component_of(block).Blocks
    return place if 0 <= (place := order.index(block) + step) < len(order) else None


def _reorder(step: int) -> None:
    place = needed(_place_after(step))
    _for_each_block(tr_noop("Reorder blocks"), lambda block: ortho.reorder(block, place))


_ADD_TIP = tr_noop("Click a face first to put the block on it. It can add or cut")
_SHAPES = {
    "box": tr_noop("Add box"),
    "cylinder": tr_noop("Add cylinder or hole"),
    "wedge": tr_noop("Add wedge"),
    "spline": tr_noop("Add spline"),
}
_MAKING = [
    Command(
        "Ortho_NewComponent",
        tr_noop("New component"),
        tr_noop("Start another part"),
        "new_component",
        _new_component,
    ),
    *(
        Command(f"Ortho_Add{shape.title()}", title, _ADD_TIP, shape, partial(add_shape, shape))
        for shape, title in _SHAPES.items()
    ),
]
_EDITING = [
    Command(
        "Ortho_EditLength",
        tr_noop("Edit lengths"),
        tr_noop("Change or lock the lengths of the selected block. Linked blocks follow"),
        "edit_length",
        _edit_length,
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_OverallSize",
        tr_noop("Overall size"),
        tr_noop("Change or lock the size of the whole component. Walls keep their thickness"),
        "overall_size",
        lambda: OverallSizePanel(needed(_one_part())).show(),
        _one_part,
        in_context_menu=True,
    ),
    Command(
        "Ortho_EditShape",
        tr_noop("Edit shape"),
        tr_noop("Change what fills the selected block's box, such as a spline's points"),
        "edit_shape",
        lambda: ShapePanel(needed(one_block())).show(),
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Link",
        tr_noop("Link blocks"),
        tr_noop("Tie two blocks together by their faces, or edit the selected link"),
        "link",
        _link,
        lambda: any(len(part.Blocks) > 1 for part in all_parts()),
    ),
    Command(
        "Ortho_LengthLinks",
        tr_noop("Length links"),
        tr_noop("Make one length follow another, and list those that do"),
        "length_link",
        _length_links,
        lambda: any(part.Blocks for part in all_parts()),
    ),
    Command(
        "Ortho_ToggleCut",
        tr_noop("Add or cut"),
        tr_noop("Turn the selected blocks from adding to cutting, or back"),
        "toggle_cut",
        partial(_for_each_block, tr_noop("Add or cut"), lambda b: ortho.set_cut(b, not b.Cut)),
        selected_blocks,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Suppress",
        tr_noop("Suppress or restore"),
        tr_noop(
            "Leave the selected blocks, fillets or chamfers out of the solid, or put them back"
        ),
        "suppress",
        _suppress,
        lambda: selected_blocks() or selected_finishes(),
        in_toolbar=False,
        in_context_menu=True,
    ),
    *(
        Command(
            f"Ortho_Move{icon.title()}",
            title,
            tr_noop("Where blocks overlap, the later one decides whether there is material"),
            icon,
            partial(_reorder, step),
            partial(lambda step: _place_after(step) is not None, step),
            in_toolbar=False,
            in_context_menu=True,
        )
        for icon, title, step in (
            ("earlier", tr_noop("Apply earlier"), -1),
            ("later", tr_noop("Apply later"), 1),
        )
    ),
]
GROUPS = [
    CommandGroup(tr_noop("Ortho blocks"), 10, _MAKING),
    CommandGroup(tr_noop("Ortho editing"), 20, _EDITING),
]
