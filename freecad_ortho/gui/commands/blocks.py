"""Making components and blocks, and editing them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...objects.document.host import Object
from ...objects.document.structure import LENGTH_LINK, LINK, holder
from ...text import later, tr
from ..actions import action
from ..panels.adding import AddPanel
from ..panels.length_links import LengthLinksPanel
from ..panels.linking import LinkPanel
from ..panels.reshaping import ShapePanel
from ..panels.resizing import ResizePanel
from ..picking import all_parts, picks, selected, selected_blocks, selected_parts
from . import Command, Group


def _new_component() -> None:
    doc = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    with action(doc, tr("New component")):
        part = ortho.make_component(tr("Component"), doc)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(part)


def add_shape(shape: str) -> None:
    parts, faces = selected_parts(), picks()
    doc = parts[0].Document if parts else FreeCAD.ActiveDocument or FreeCAD.newDocument()
    AddPanel(doc, shape, parts[0] if parts else None, faces[-1] if faces else None).show()


def one_block() -> Object | None:
    blocks = selected_blocks()
    return blocks[0] if len(blocks) == 1 and holder(blocks[0]) else None


def _edit_length() -> None:
    ResizePanel(one_block(), next(iter(picks()), None)).show()


def _link() -> None:
    LinkPanel(FreeCAD.ActiveDocument, link=next(iter(selected(LINK)), None)).show()


def _length_links() -> None:
    LengthLinksPanel(FreeCAD.ActiveDocument, link=next(iter(selected(LENGTH_LINK)), None)).show()


def _for_each_block(name: str, change: Callable[[Object], object]) -> None:
    blocks = selected_blocks()
    with action(blocks[0].Document, tr(name)):
        for block in blocks:
            change(block)


def _place_after(step: int) -> int | None:
    """The selected block's place after a step in the order, if there is such a place."""
    if (block := one_block()) is None:
        return None
    order = ortho.component_of(block).Blocks
    return place if 0 <= (place := order.index(block) + step) < len(order) else None


def _reorder(step: int) -> None:
    place = _place_after(step)
    _for_each_block(later("Reorder blocks"), lambda block: ortho.reorder(block, place))


_ADD_TIP = later("Click a face first to put the block on it. It can add or cut")
_SHAPES = {
    "box": later("Add box"),
    "cylinder": later("Add cylinder or hole"),
    "wedge": later("Add wedge"),
    "spline": later("Add spline"),
}
_MAKING = [
    Command(
        "Ortho_NewComponent",
        later("New component"),
        later("Start another part"),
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
        later("Edit lengths"),
        later("Change or lock the lengths of the selected block. Linked blocks follow"),
        "edit_length",
        _edit_length,
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_EditShape",
        later("Edit shape"),
        later("Change what fills the selected block's box, such as a spline's points"),
        "edit_shape",
        lambda: ShapePanel(one_block()).show(),
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Link",
        later("Link blocks"),
        later("Tie two blocks together by their faces, or edit the selected link"),
        "link",
        _link,
        lambda: any(len(part.Blocks) > 1 for part in all_parts()),
    ),
    Command(
        "Ortho_LengthLinks",
        later("Length links"),
        later("Make one length follow another, and list those that do"),
        "length_link",
        _length_links,
        lambda: any(part.Blocks for part in all_parts()),
    ),
    Command(
        "Ortho_ToggleCut",
        later("Add or cut"),
        later("Turn the selected blocks from adding to cutting, or back"),
        "toggle_cut",
        partial(_for_each_block, later("Add or cut"), lambda b: ortho.set_cut(b, not b.Cut)),
        selected_blocks,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Suppress",
        later("Suppress or restore"),
        later("Leave the selected blocks out of the solid, or put them back"),
        "suppress",
        partial(_for_each_block, later("Suppress"), lambda b: ortho.suppress(b, not b.Suppressed)),
        selected_blocks,
        in_toolbar=False,
        in_context_menu=True,
    ),
    *(
        Command(
            f"Ortho_Move{icon.title()}",
            title,
            later("Where blocks overlap, the later one decides whether there is material"),
            icon,
            partial(_reorder, step),
            partial(lambda step: _place_after(step) is not None, step),
            in_toolbar=False,
            in_context_menu=True,
        )
        for icon, title, step in (
            ("earlier", later("Apply earlier"), -1),
            ("later", later("Apply later"), 1),
        )
    ),
]
GROUPS = [Group(later("Ortho blocks"), 10, _MAKING), Group(later("Ortho editing"), 20, _EDITING)]
