"""Graphics as a TechDraw template."""

from __future__ import annotations

from collections.abc import Mapping
from xml.sax.saxutils import escape

from ...model.planes import Point2D
from .graphics import CAPITAL, Graphics, Pen, Text

MARK = "ortho-sheet"
"""The id of the root of such a template."""
PENS: dict[Pen, tuple[float, tuple[float, ...]]] = {
    Pen.OUTLINE: (0.5, ()),
    Pen.THIN: (0.25, ()),
    Pen.HIDDEN: (0.25, (3.0, 0.75)),
    Pen.CENTRE: (0.25, (6.0, 0.75, 0.25, 0.75)),
}
"""The width of each, and the lengths of its dashes and gaps."""
_NAMESPACE = "http://www.freecadweb.org/wiki/index.php?title=Svg_Namespace"
"""The only one that 0.20.2 knows. Later versions go by the prefix."""


def template_svg(size: Point2D, drawn: Graphics, fields: Mapping[str, Text]) -> str:
    """Of lines, circles and level text."""
    across, up = size
    rows = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" xmlns:freecad="{_NAMESPACE}" version="1.1"'
        f' id="{MARK}" width="{across:g}mm" height="{up:g}mm" viewBox="0 0 {across:g} {up:g}">',
    ]
    for pen, (thickness, dashes) in PENS.items():
        ends = f'dasharray="{",".join(map(str, dashes))}"' if dashes else 'linecap="round"'
        rows.append(f'<g fill="none" stroke="#000" stroke-width="{thickness}" stroke-{ends}>')
        rows += (
            f'<path d="M{a[0]:.3f},{up - a[1]:.3f} L{b[0]:.3f},{up - b[1]:.3f}"/>'
            for a, b, own in drawn.lines
            if own == pen
        )
        rows += (
            f'<circle cx="{arc.centre[0]:.3f}" cy="{up - arc.centre[1]:.3f}" r="{arc.radius:g}"/>'
            for arc in drawn.arcs
            if arc.pen == pen
        )
        rows.append("</g>")
    for name, text in (*(("", each) for each in drawn.texts), *fields.items()):
        editable = f' freecad:editable="{name}"' if name else ""
        x, y = text.rect[0], up - text.at[1] + CAPITAL * text.size / 2
        rows.append(
            f'<text x="{x:.3f}" y="{y:.3f}" style="font-family:osifont;font-size:{text.size:.3f}px"'
            f"{editable}><tspan>{escape(text.words)}</tspan></text>"
        )
    return "\n".join([*rows, "</svg>", ""])
