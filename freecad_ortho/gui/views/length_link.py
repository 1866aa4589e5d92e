"""A length link in the tree."""

from __future__ import annotations

from ...objects.document.host import Object
from .view import View


class LengthLinkView(View):
    ICON = "length_link"

    def edit(self, obj: Object) -> None:
        from ..panels.length_links import LengthLinksPanel

        LengthLinksPanel(obj.Document, link=obj).show()
