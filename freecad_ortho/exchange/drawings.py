"""A drawing as PDF, SVG or DXF, written by TechDraw."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..document.compat import techdraw
from ..document.protocols import DrawingObject
from ..document.roles import Role
from ..document.structure import expect
from ..errors import OrthoError
from ..operations.drawings.create import repaint
from ..operations.up_to_date import recompute
from ..text import tr
from .files import replacing


def export_drawing(drawing: DrawingObject, path: Any) -> None:
    """Write a drawing as .pdf, .svg or .dxf, by the path's ending. PDF and SVG need the GUI."""
    recompute(expect(drawing, Role.DRAWING).Document)
    for each in (drawing, *drawing.OutListRecursive):
        if not each.isValid():
            raise OrthoError(f"{each.Label}: {each.getStatusString()}")
    if not drawing.Follows:
        raise OrthoError(
            tr(
                "{label} may be stale. Turn on Follows, or use TechDraw's own export.",
                label=drawing.Label,
            )
        )
    with replacing(path) as draft, techdraw.unsnapped():
        suffix = draft.suffix.lower()
        if suffix not in (".pdf", ".svg", ".dxf"):
            raise OrthoError(tr("A drawing's file name ends in .pdf, .svg or .dxf."))
        if suffix != ".dxf" and not FreeCAD.GuiUp:
            raise OrthoError(tr("TechDraw writes PDF and SVG only in the GUI. DXF works here."))
        repaint(drawing)
        if suffix == ".dxf":
            import TechDraw

            TechDraw.writeDXFPage(drawing.Page, str(draft))
        else:
            import TechDrawGui

            # 0.20.2 exports only a page that has a window.
            drawing.Page.ViewObject.show()
            write = TechDrawGui.exportPageAsPdf if suffix == ".pdf" else TechDrawGui.exportPageAsSvg
            write(drawing.Page, str(draft))
