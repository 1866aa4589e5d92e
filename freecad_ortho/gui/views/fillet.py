"""A fillet in the tree."""

from __future__ import annotations

from .finish import FinishView


class FilletView(FinishView):
    ICON = "fillet"
