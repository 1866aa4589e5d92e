"""Checks a STEP file by reading it, and mends the solids that do not survive.

Where a cylinder just touches another face, the reader's own repairs can spoil a right solid.
The same solid with its faces divided in another way then reads back well.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import Part
from FreeCAD import Base, Placement

from ...document.roles import Role
from ...document.structure import role
from ...errors import OrthoError
from ...recompute.finishes import finishes_made
from ...solids.brep import kernel_solids
from ...solids.occt import FAILURES, bare
from ...storage.pieces import pieces_of
from ...text import tr
from .product_tree import Product
from .writer import write

_SAME = 1e-4
"""The share by which two volumes of one solid may differ. The kernel's integration is no better."""
_MOST_TRIED = 12
"""Of the kernel's results, for each of its ways to lay seams."""


def reads_back(path: Path, products: Sequence[Product]) -> bool:
    """Whether the file gives solids of the same volumes, which are valid if these are."""
    shapes = [
        solid.shape for each in products for solid, _ in each.solids(Placement()) if solid.shape
    ]
    try:
        read = Part.read(str(path))
        if read.isNull() or not (read.isValid() or not all(each.isValid() for each in shapes)):
            return False
        found = sorted(each.Volume for each in read.Solids)
    except (*FAILURES, Base.FreeCADError):
        return False
    wanted = sorted(each.Volume for shape in shapes for each in shape.Solids)
    if len(found) != len(wanted):
        # Solids that only touch may come apart. So may a void, but then it counts as material.
        return math.isclose(sum(found), sum(wanted), rel_tol=_SAME / 100)
    return all(math.isclose(*pair, rel_tol=_SAME) for pair in zip(found, wanted, strict=True))


def mended(product: Product, trial: Path) -> Product:
    """The product with solids that read back. Refused if there are none. `trial` is overwritten."""
    if product.shape is None:
        return replace(product, children=tuple(mended(each, trial) for each in product.children))
    for shape in _variants(product):
        if math.isclose(shape.Volume, product.shape.Volume, rel_tol=_SAME):
            write([candidate := replace(product, shape=shape)], trial)
            if reads_back(trial, [candidate]):
                return candidate
    raise OrthoError(
        tr(
            "{label} would not read back from STEP as the same solid, so nothing was written. "
            "This happens where a curved face just touches another. Move or resize one a little.",
            label=product.label,
        )
    )


def _variants(product: Product) -> Iterator[Part.Shape]:
    assert product.shape is not None
    yield product.shape
    source = product.source.getLinkedObject(True)
    if role(source) == Role.COMPONENT:
        yield from kernel_solids(pieces_of(source), _MOST_TRIED, finishes_made(source))
    for repair in (_divided, Part.Shape.removeSplitter):
        with suppress(*FAILURES):
            if (shape := repair(product.shape.copy())).isValid():
                yield shape


def _divided(shape: Part.Shape) -> Part.Shape:
    """With each cylinder's face cut along its axis, so that none goes right round."""
    lines = []
    for face in shape.Faces:
        if isinstance(face.Surface, Part.Cylinder):
            first, last, low, high = face.ParameterRange
            for turn in (first + (last - first) * share for share in (0.3, 0.8)):
                lines.append(Part.makeLine(face.valueAt(turn, low), face.valueAt(turn, high)))
    return bare(shape.generalFuse(lines)[0].Solids) if lines else shape
