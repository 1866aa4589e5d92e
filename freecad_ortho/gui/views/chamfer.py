"""A chamfer in the tree."""

from __future__ import annotations

from .finish import FinishView


class ChamferView(FinishView):
    ICON = "chamfer"
