"""STEP export of finished solids."""

from __future__ import annotations

import os
from typing import Any

from ...errors import OrthoError
from ...text import tr
from ..files import replacing
from .product_tree import products
from .read_back import mended, reads_back
from .writer import write


def export_step(objects: Any, path: str | os.PathLike[str]) -> None:
    """Write components, or any other solids, under their labels and where they are placed.

    The document is recomputed first. A block or link stands for its component, and an assembly for
    all of its components. A container keeps its parts apart, whether they are shown or not. With
    the GUI up, colours are written too. The file is read back before it replaces an earlier one.
    """
    with replacing(path, ".step") as draft:
        found = products(objects)
        write(found, draft)
        if not reads_back(draft, found):
            write(found := [mended(each, draft) for each in found], draft)
            if not reads_back(draft, found):
                raise OrthoError(
                    tr("The file would not read back as the same solids, so it was not written.")
                )
