"""A drawing as PDF or SVG, written by TechDraw, or as DXF."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import FreeCAD

from ..dimensioning.drafting.graphics import Graphics, LinearDimension, moved
from ..document.compat import techdraw
from ..document.protocols import DrawingObject, NativeObject
from ..errors import OrthoError
from ..operations.drawings.create import check_drawn, current_draft, repaint
from ..operations.drawings.template import pages_of
from ..storage.drawing import page_objects
from ..text import tr
from .dxf.sheets import write_dxf
from .files import replacing
from .page_graphics import page_graphics
from .pdf import join_pdfs


def export_drawing(drawing: DrawingObject, path: Any) -> None:
    """Write a drawing as .pdf, .svg or .dxf, by the path's ending. PDF and SVG need the GUI.

    A PDF or DXF file has all the sheets. As SVG, the second goes to "name-2.svg", and so on.
    """
    check_drawn(drawing)
    with replacing(path) as draft, techdraw.unsnapped(), techdraw.white_paper():
        suffix = draft.suffix.lower()
        if suffix not in (".pdf", ".svg", ".dxf"):
            raise OrthoError(tr("A drawing's file name ends in .pdf, .svg or .dxf."))
        if suffix == ".dxf":
            _write_dxf(drawing, draft)
            return
        if not FreeCAD.GuiUp:
            raise OrthoError(tr("TechDraw writes PDF and SVG only in the GUI. DXF works here."))
        repaint(drawing)
        first, *others = pages = pages_of(drawing)
        if suffix == ".pdf" and others:
            with tempfile.TemporaryDirectory() as folder:
                files = [Path(folder, f"{number}.pdf") for number in range(len(pages))]
                for page, file in zip(pages, files, strict=True):
                    _write_page(page, file)
                join_pdfs(files, draft)
            return
        _write_page(first, draft)
        for number, page in enumerate(others, 2):
            named = Path(path).expanduser()
            with replacing(named.with_stem(f"{named.stem}-{number}")) as further:
                _write_page(page, further)


def _write_page(page: NativeObject, path: Path) -> None:
    import TechDrawGui

    # 0.20.2 exports only a page that has a window.
    page.ViewObject.show()
    is_pdf = path.suffix.lower() == ".pdf"
    (TechDrawGui.exportPageAsPdf if is_pdf else TechDrawGui.exportPageAsSvg)(page, str(path))


def _write_dxf(drawing: DrawingObject, path: Path) -> None:
    layout, own, sheets = current_draft(drawing).layout, set(page_objects(drawing)), []
    for page, sheet in zip(pages_of(drawing), layout.sheets, strict=True):
        drawn, dimensions = page_graphics(page, own), []
        for block, origin in sheet.origins.items():
            drawn.add(block.drawn, origin)
            drawn.add(Graphics(texts=[each.text for each in block.labels]), origin)
            drawn.add(block.image.outline if block.image else Graphics(), origin)
            for each in (placed.dimension for placed in block.dimensions):
                lines = Graphics()
                lines.add(each.drawn, origin)
                start, end, through = (moved(dot, origin) for dot in each[:3])
                text = each.text._replace(at=moved(each.text.at, origin))
                dimensions.append(LinearDimension(start, end, through, *each[3:5], text, lines))
        sheets.append((sheet.format.size, drawn, dimensions))
    write_dxf(path, sheets, drawing.Units, layout.facts.scale)
