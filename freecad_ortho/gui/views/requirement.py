"""A requirement in the tree."""

from __future__ import annotations

from .view import View


class RequirementView(View):
    pass
