"""A scheme in the tree."""

from __future__ import annotations

from .view import View


class SchemeView(View):
    pass
