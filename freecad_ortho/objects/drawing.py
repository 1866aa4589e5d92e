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
from ..operations.drawings import following as following  # It subscribes as it loads.
from ..operations.drawings.create import add_page, show
from ..operations.drawings.layout import draft, options_of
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
        taken = [techdraw.take_over(view) for view in obj.Views if self._live and view.CoarseView]
        self.is_foreign = any(taken)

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
        with internal_write():
            show(obj, draft(obj.Scheme, options_of(obj)))
        self.is_foreign = False
