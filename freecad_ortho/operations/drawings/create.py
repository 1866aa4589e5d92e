"""Creating a drawing, and laying its sheet out again."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ...dimensioning.drafting.layout import Options
from ...dimensioning.drafting.layout_edits import LayoutEdits
from ...dimensioning.drafting.projections import PROJECTIONS
from ...dimensioning.notation import UNITS
from ...document import roles
from ...document.compat import techdraw
from ...document.downstream import finished
from ...document.host import internal_write, is_touched, put, undo_step
from ...document.names import check_name
from ...document.protocols import AnyObject, DrawingObject
from ...document.roles import Role
from ...document.structure import expect, role
from ...document.units import number
from ...errors import OrthoError, about
from ...storage.drawing import PAPER_CHOICES, POOLS, has_page, page_objects, placed
from ...storage.scheme import part_of
from ...text import either, tr
from ..up_to_date import check_sound, current_shape, recompute
from .layout import Drafted, components_of, draft, options_of, outside_facts
from .page import dress, paint
from .template import check_template, pages_of, use_template


def make_drawing(
    scheme: AnyObject,
    projection: str = "first",
    paper: str = "auto",
    units: str = "mm",
    name: str | None = None,
    scale: Any = None,
    template: Any = None,
) -> DrawingObject:
    """A drawing of a scheme, or of an assembly, that follows the model.

    Its `Page` is a TechDraw page, and `Pages` has any further ones. `projection` is "first" or
    "third" angle, and `units` "mm" or "in". `paper` is "A4" to "A0" or "ANSI A" to "ANSI E". "auto"
    takes the smallest that is legible, of the ANSI sizes for inches. `scale` is like 0.5 for 1:2.
    `template` is the path of a TechDraw template of your own.
    """
    parts, doc = components_of(scheme), scheme.Document
    name = tr("{label} drawing", label=_title(scheme)) if name is None else name
    check_name(name)
    for value, allowed in ((projection, PROJECTIONS), (paper, PAPER_CHOICES), (units, UNITS)):
        if not (isinstance(value, str) and value in allowed):
            raise OrthoError(
                tr("{value} is not {choices}.", value=repr(value)[:40], choices=either(allowed))
            )
    with about(tr("Scale")):
        scale = 0.0 if scale is None else number(scale)
    own = None if template is None else check_template(template)
    for part in parts:
        current_shape(part)
        check_sound(part)
    drafted = draft(scheme, Options(projection, paper, units, scale, own, LayoutEdits()))
    with undo_step(doc, tr("Make drawing")):
        chosen = {"Projection": projection, "Paper": paper, "Units": units, "Scale": scale}
        # Made before its page, it is also restored before it, in time for `take_over`.
        made = roles.create(Role.DRAWING, doc, name, Scheme=scheme, Follows=True, **chosen)
        add_page(made)
        if own:
            use_template(made.Page, template)
            drafted = draft(scheme, options_of(made))
        show(made, drafted)
        made.purgeTouched()
    return made


def _title(subject: AnyObject) -> str:
    return str((subject if role(subject) == Role.ASSEMBLY else part_of(subject)).Label)


def show(drawing: DrawingObject, drafted: Drafted) -> None:
    """Call this within `internal_write`."""
    parts = components_of(drawing.Scheme) if role(drawing.Scheme) == Role.ASSEMBLY else []
    put(drawing, "Solids", list(map(finished, parts)))
    paint(drawing, drafted)


def is_stale(drawing: DrawingObject) -> bool:
    """Whether something has changed that FreeCAD does not know it to depend on."""
    with suppress(OrthoError):
        return drawing.Follows and placed(drawing).basis != outside_facts(drawing)
    return False


def check_drawn(drawing: DrawingObject) -> None:
    """Bring it up to date, or refuse."""
    if is_stale(expect(drawing, Role.DRAWING)):
        drawing.touch()
    recompute(drawing.Document)
    for each in (drawing, *drawing.OutListRecursive):
        if not each.isValid():
            raise OrthoError(f"{each.Label}: {each.getStatusString()}")
    if not drawing.Follows:
        message = tr(
            "{label} may be stale. Turn on Follows, or use TechDraw's own export.",
            label=drawing.Label,
        )
        raise OrthoError(message)


def current_draft(drawing: DrawingObject) -> Drafted:
    """The layout that its pages show."""
    check_drawn(drawing)
    drafted = draft(drawing.Scheme, options_of(drawing))
    if len(drafted.layout.sheets) != len(pages_of(drawing)):  # One was deleted.
        with internal_write():
            show(drawing, drafted)
    return drafted


def add_page(drawing: DrawingObject) -> None:
    """Give it an empty page of its own. Call this within `internal_write`."""
    techdraw.start_qt()
    for prop in (*POOLS, "Spares"):
        put(drawing, prop, [])
    put(drawing, "Placed", "")
    drawing.Page = page = drawing.Document.addObject("TechDraw::DrawPage", "Page")
    page.Template = drawing.Document.addObject("TechDraw::DrawSVGTemplate", "Template")
    page.Label, page.KeepUpdated = tr("{label} page", label=_title(drawing.Scheme)), True


@techdraw.unsnapped()
@internal_write()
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
    techdraw.unsnap_labels(drawing.Dimensions)
    for page in pages_of(drawing):
        page.requestPaint()
    for each in clean:
        each.purgeTouched()
