"""A drawing: the object that keeps a TechDraw page true to a scheme.

The page's views do not depend on the component. They show copies, which this object renews, so
that their vertices and the dimensions that hang on them always change together.
"""

from __future__ import annotations

from contextlib import suppress

from ..dimensioning.drafting.projections import PROJECTIONS
from ..dimensioning.drafting.sheet import PAPERS, Sheet, lay_out
from ..dimensioning.notation import UNITS
from ..errors import OrthoError, about
from ..text import either, later, tr
from .blocks.asking import current_shape
from .blocks.making import check_name
from .document.feature import INTERNAL, INTERNAL_RESULT, Feature, Property
from .document.host import Object, is_touched, undo_step
from .document.structure import DRAWING, all_in
from .scheme import part_of
from .schemes import techdraw
from .schemes.painting import POOLS, dress, paint
from .schemes.spotting import spots_of

_PAPERS = ("auto", *PAPERS)


class Drawing(Feature):
    ROLE = DRAWING
    PROPERTIES = (
        Property("Scheme", "LinkGlobal", "Ortho", later("What is drawn"), INTERNAL),
        Property("Page", "LinkHidden", "Ortho", later("The TechDraw page"), INTERNAL_RESULT),
        *(
            Property(
                name, "LinkListHidden", "Ortho", later("What the page is made of"), INTERNAL_RESULT
            )
            for name in (*POOLS, "Spares")
        ),
        Property(
            "Projection", "Enumeration", "Drawing", later("First or third angle"), (), PROJECTIONS
        ),
        Property("Follows", "Bool", "Drawing", later("Whether each recompute draws it anew")),
        Property("Paper", "Enumeration", "Drawing", later("The size of the sheet"), (), _PAPERS),
        Property("Units", "Enumeration", "Drawing", later("Of the dimensions"), (), tuple(UNITS)),
    )

    is_foreign = False
    """Whether the page is as another version of TechDraw needs it."""

    def onDocumentRestored(self, obj: Object) -> None:
        super().onDocumentRestored(obj)
        self.is_foreign = self._live and any(map(techdraw.take_over, obj.Views[-1:]))

    def update(self, obj: Object) -> None:
        if not _has_page(obj) or obj.Page.Template is None:
            raise OrthoError(
                tr("{label} has no page of its own. Delete it, and make another.", label=obj.Label)
            )
        if not obj.Follows:
            return
        if not obj.Page.KeepUpdated:
            raise OrthoError(tr("Turn on KeepUpdated for its page, or turn off Follows."))
        paint(obj, _sheet(obj.Scheme, obj.Projection, obj.Paper, obj.Units))
        self.is_foreign = False

    def owned(self, obj: Object) -> list[Object]:
        """What is deleted with it."""
        if obj.Page and not _has_page(obj):
            return []
        page = [obj.Page, obj.Page.Template] if obj.Page else []
        pools = (*obj.Spares, *obj.Dimensions, *obj.Texts, *obj.Views, *obj.Sources)
        return [each for each in (*pools, *page) if each]


def _has_page(drawing: Object) -> bool:
    """A copy of a drawing points at the page of its original."""
    older = (each for each in all_in(drawing.Document, DRAWING) if each.ID < drawing.ID)
    return bool(drawing.Page) and all(each.Page != drawing.Page for each in older)


def make_drawing(
    scheme: Object,
    projection: str = "first",
    paper: str = "auto",
    units: str = "mm",
    name: str | None = None,
) -> Object:
    """A drawing that follows the model. Its `Page` is a TechDraw page.

    `projection` is "first" or "third" angle, and `units` "mm" or "in". `paper` is "A4" to "A0" or
    "ANSI A" to "ANSI E". "auto" takes the smallest that is legible, of the ANSI sizes for inches.
    """
    part, doc = part_of(scheme), scheme.Document
    name = tr("{label} drawing", label=part.Label) if name is None else name
    check_name(name)
    for value, allowed in ((projection, PROJECTIONS), (paper, _PAPERS), (units, UNITS)):
        if not (isinstance(value, str) and value in allowed):
            raise OrthoError(
                tr("{value} is not {choices}.", value=repr(value)[:40], choices=either(allowed))
            )
    current_shape(part)
    sheet = _sheet(scheme, projection, paper, units)
    techdraw.start_qt()
    with undo_step(doc, tr("Make drawing")):
        chosen = {"Projection": projection, "Paper": paper, "Units": units, "Follows": True}
        # Made before its page, it is also restored before it, in time for `take_over`.
        made = Drawing.create(doc, name, Scheme=scheme, **chosen)
        made.Page = page = doc.addObject("TechDraw::DrawPage", "Page")
        page.Template = doc.addObject("TechDraw::DrawSVGTemplate", "Template")
        page.Label, page.KeepUpdated = tr("{label} page", label=part.Label), True
        paint(made, sheet)
        made.purgeTouched()
    return made


def _sheet(scheme: Object, projection: str, paper: str, units: str) -> Sheet:
    spots, titles = spots_of(scheme), (part_of(scheme).Label, scheme.Label)
    with about(scheme.Label):
        return lay_out(spots, projection, None if paper == "auto" else paper, UNITS[units], titles)


@techdraw.unsnapped()
def repaint(drawing: Object) -> None:
    """Show the page as it is stored: after undo or loading, views are stale or out of place.

    One that another version of TechDraw drew is drawn anew.
    """
    if not _has_page(drawing):
        return
    clean = [each for each in (drawing, *drawing.Proxy.owned(drawing)) if not is_touched(each)]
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
