"""A length link in the tree."""

from __future__ import annotations

from ...document.protocols import AnyObject
from .view import View


class LengthLinkView(View):
    ICON = "length_link"

    def edit(self, obj: AnyObject) -> None:
        from ..panels.blocks.length_links import LengthLinksPanel

        LengthLinksPanel(obj.Document, link=obj).show()
