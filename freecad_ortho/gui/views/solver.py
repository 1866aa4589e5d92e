"""A solver stays out of the tree."""

from __future__ import annotations

from .view import View, ViewObject


class SolverView(View):
    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        view.ShowInTree = False
