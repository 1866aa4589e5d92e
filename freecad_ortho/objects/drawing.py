"""A drawing: the object that keeps a TechDraw page true to a scheme.

The page's views do not depend on the component. They show copies, which this object renews, so
that their vertices and the dimensions that hang on them always change together.
"""

from __future__ import annotations

from contextlib import suppress

from .. import storage
from ..document.compat import techdraw
from ..document.host import internal_write
from ..document.protocols import DrawingObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..errors import OrthoError
from ..operations.drawings.create import add_page, sheet_of
from ..operations.drawings.page import paint
from ..storage.drawing import has_page
from ..text import tr


class Drawing(Proxy[DrawingObject]):
    ROLE = Role.DRAWING
    PROPERTIES = storage.drawing.PROPERTIES

    is_foreign = False
    """Whether the page is as another version of TechDraw needs it."""

    def onDocumentRestored(self, obj: DrawingObject) -> None:
        super().onDocumentRestored(obj)
        if self._live and obj.Document.Importing and not has_page(obj):
            # The links to the page are hidden, so FreeCAD does not copy it.
            with suppress(OrthoError), internal_write():
                add_page(obj)
        self.is_foreign = self._live and any(map(techdraw.take_over, obj.Views[-1:]))

    def update(self, obj: DrawingObject) -> None:
        if obj.Page and not has_page(obj):
            add_page(obj)  # A copy that an earlier Ortho left on the page of its original.
        if not obj.Page or obj.Page.Template is None:
            raise OrthoError(
                tr("{label} has no page of its own. Delete it, and make another.", label=obj.Label)
            )
        if obj.Views and not obj.Follows:
            return
        if not obj.Page.KeepUpdated:
            raise OrthoError(tr("Turn on KeepUpdated for its page, or turn off Follows."))
        paint(obj, sheet_of(obj.Scheme, obj.Projection, obj.Paper, obj.Units))
        self.is_foreign = False
