"""Creating a drawing, and laying its sheet out again."""

from __future__ import annotations

from contextlib import suppress

from ...dimensioning.drafting.projections import PROJECTIONS
from ...dimensioning.drafting.sheet import Sheet, lay_out
from ...dimensioning.notation import UNITS
from ...document import roles
from ...document.compat import techdraw
from ...document.host import is_touched, put, undo_step
from ...document.names import check_name
from ...document.protocols import DrawingObject, SchemeObject
from ...document.roles import Role
from ...errors import OrthoError, about
from ...storage.drawing import PAPER_CHOICES, POOLS, has_page, page_objects
from ...storage.scheme import part_of
from ...text import either, tr
from ..dimensions.anchors import anchors_of
from ..up_to_date import check_sound, current_shape
from .page import dress, paint


def make_drawing(
    scheme: SchemeObject,
    projection: str = "first",
    paper: str = "auto",
    units: str = "mm",
    name: str | None = None,
) -> DrawingObject:
    """A drawing that follows the model. Its `Page` is a TechDraw page.

    `projection` is "first" or "third" angle, and `units` "mm" or "in". `paper` is "A4" to "A0" or
    "ANSI A" to "ANSI E". "auto" takes the smallest that is legible, of the ANSI sizes for inches.
    """
    part, doc = part_of(scheme), scheme.Document
    name = tr("{label} drawing", label=part.Label) if name is None else name
    check_name(name)
    for value, allowed in ((projection, PROJECTIONS), (paper, PAPER_CHOICES), (units, UNITS)):
        if not (isinstance(value, str) and value in allowed):
            raise OrthoError(
                tr("{value} is not {choices}.", value=repr(value)[:40], choices=either(allowed))
            )
    current_shape(part)
    check_sound(part)
    sheet = sheet_of(scheme, projection, paper, units)
    with undo_step(doc, tr("Make drawing")):
        chosen = {"Projection": projection, "Paper": paper, "Units": units, "Follows": True}
        # Made before its page, it is also restored before it, in time for `take_over`.
        made = roles.create(Role.DRAWING, doc, name, Scheme=scheme, **chosen)
        add_page(made)
        paint(made, sheet)
        made.purgeTouched()
    return made


def add_page(drawing: DrawingObject) -> None:
    """Give it an empty page of its own. Call this within `internal_write`."""
    techdraw.start_qt()
    for prop in (*POOLS, "Spares"):
        put(drawing, prop, [])
    drawing.Page = page = drawing.Document.addObject("TechDraw::DrawPage", "Page")
    page.Template = drawing.Document.addObject("TechDraw::DrawSVGTemplate", "Template")
    page.Label, page.KeepUpdated = tr("{label} page", label=part_of(drawing.Scheme).Label), True


def sheet_of(scheme: SchemeObject, projection: str, paper: str, units: str) -> Sheet:
    anchors, titles = anchors_of(scheme), (part_of(scheme).Label, scheme.Label)
    with about(scheme.Label):
        return lay_out(
            anchors, projection, None if paper == "auto" else paper, UNITS[units], titles
        )


@techdraw.unsnapped()
def repaint(drawing: DrawingObject) -> None:
    """Show the page as it is stored: after undo or loading, views are stale or out of place.

    One that another version of TechDraw drew is drawn anew.
    """
    if not has_page(drawing):
        return
    clean = [each for each in (drawing, *page_objects(drawing)) if not is_touched(each)]
    techdraw.finish(drawing.Views)
    if drawing.Proxy.is_foreign:
        # The next recompute says what is wrong.
        with suppress(OrthoError):
            drawing.Proxy.update(drawing)
    dress(drawing)
    techdraw.awaken(drawing.Views, [*drawing.Dimensions, *drawing.Texts])
    drawing.Page.requestPaint()
    for each in clean:
        each.purgeTouched()
