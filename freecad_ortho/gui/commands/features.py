"""Features beyond plain blocks: templates, native geometry, extents and patterns."""

from __future__ import annotations

from functools import partial

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

from ...errors import OrthoError
from ...objects.document.host import Object
from ...objects.document.structure import holder, role
from ...objects.features.patterned import PATTERN, original_of, pattern_of
from ...solids.shapes.registry import all_shapes
from ...text import later, tr
from ..actions import tell
from ..panels.extents import ExtentPanel
from ..panels.native import AttachPanel, NativePanel, SourcePanel
from ..panels.patterns import PatternPanel
from ..picking import all_parts, selected, selected_blocks, selected_parts
from ..qt import QtCore, QtGui
from ..resources import shape_icon
from . import Command, Group
from .blocks import add_shape, one_block


def _natives() -> list[Object]:
    found = FreeCADGui.Selection.getSelection()
    return [obj for obj in found if not role(obj) and hasattr(obj, "Placement")]


def _add_native() -> None:
    if not (parts := selected_parts()):
        raise OrthoError(tr("Select the component as well, or make one first."))
    NativePanel(parts[0], _natives()).show()


def _native_block() -> Object | None:
    block = one_block()
    shape = block and all_shapes().get(block.ShapeType)
    return original_of(block) if shape and shape.is_native else None


def _pattern() -> None:
    blocks, chosen = selected_blocks(), selected(PATTERN)
    pattern = chosen[0] if chosen else pattern_of(blocks[0]) if len(blocks) == 1 else None
    PatternPanel(pattern.Originals if pattern else blocks, pattern).show()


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
        later("Add feature"),
        later("Click a face, then add a screw hole, a slot, a pocket or a template of your own"),
        "counterbored_hole_cut",
        partial(add_shape, "counterbored_hole"),
    ),
    Command(
        "Ortho_AddNative",
        later("Add native geometry"),
        later(
            "Make a block of the selected solid, or extrude, revolve or sweep the selected sketch"
        ),
        "solid",
        _add_native,
        all_parts,
    ),
    Command(
        "Ortho_Extent",
        later("Extent"),
        later("Let the selected block reach through all or to the next face, or make it restrict"),
        "extent",
        lambda: ExtentPanel(one_block()).show(),
        one_block,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Pattern",
        later("Pattern"),
        later("Repeat or mirror the selected blocks, or edit the selected pattern"),
        "pattern_grid",
        _pattern,
        lambda: selected(PATTERN) or any(map(holder, selected_blocks()[:1])),
        in_context_menu=True,
    ),
    Command(
        "Ortho_ChangeSource",
        later("Change source"),
        later("Let the selected native block follow another object, or none"),
        "solid",
        lambda: SourcePanel(_native_block()).show(),
        _native_block,
        in_toolbar=False,
        in_context_menu=True,
    ),
    Command(
        "Ortho_Attach",
        later("Attach to planes"),
        later("Let the selected native object ride along with planes of blocks"),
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
            "Ortho_Add" + name.title().replace("_", ""),
            shape.title,
            later("Click a face first to put the feature on it"),
            shape_icon(name, shape.usually_cuts),
            partial(add_shape, name),
            in_toolbar=False,
        )
        for name, shape in all_shapes().items()
        if shape.is_shipped
    ),
    Command(
        "Ortho_TemplateFolder",
        later("Open template folder"),
        later("Show the folder that your own templates go in"),
        "shape",
        _open_folder,
        in_toolbar=False,
    ),
    Command(
        "Ortho_ReloadTemplates",
        later("Reload templates"),
        later("Read your templates again, and rebuild the blocks that use them"),
        "repair",
        _reload,
        in_toolbar=False,
    ),
]
GROUPS = [
    Group(later("Ortho features"), 14, _FEATURES),
    Group(later("Feature library"), 15, _LIBRARY, is_submenu=True),
]
