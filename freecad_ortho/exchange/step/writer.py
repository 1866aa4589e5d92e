"""Writes products with the host's STEP writer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD
import Import

from ...document.protocols import Document, NativeObject
from ...text import tr
from ..files import scratch_document
from .product_tree import Product

_LOOKS = ("ShapeColor", "Transparency", "DiffuseColor")


def write(products: Sequence[Product], draft: Path) -> None:
    """The host picks the format from the extension of `draft`."""
    if len(products) == 1:
        # The host's writer drops the placement of a lone object.
        products = [_without_placement(products[0])]
    with scratch_document("Assembly") as doc:
        objects = [_object(doc, each) for each in products]
        try:
            _writer().export(objects, str(draft))
        except (OSError, RuntimeError, FreeCAD.Base.FreeCADError) as error:
            _raise_if_no_room(draft)
            raise OSError(str(error)) from error
    _check_complete(draft)


def _without_placement(product: Product) -> Product:
    if product.shape is None:
        children = (replace(c, placement=product.placement * c.placement) for c in product.children)
        return replace(product, placement=FreeCAD.Placement(), children=tuple(children))
    shape = product.shape.copy()
    shape.transformShape(product.placement.toMatrix(), True)
    return replace(product, placement=FreeCAD.Placement(), shape=shape)


def _object(doc: Document, product: Product) -> NativeObject:
    if product.shape is None:
        made = doc.addObject("App::Part", "Container")
        made.addObjects([_object(doc, each) for each in product.children])
    else:
        made = doc.addObject("Part::Feature", "Solid")
        made.Shape = product.shape
        _take_looks(made, product.source)
    made.Label, made.Placement = product.label, product.placement
    return made


def _take_looks(made: NativeObject, source: NativeObject) -> None:
    if made.ViewObject is None:
        return
    view = source.getLinkedObject(True).ViewObject
    for prop in _LOOKS:
        # A solid that was mended may have other faces.
        is_misfit = prop == "DiffuseColor" and len(getattr(view, prop, ())) not in (
            1,
            len(made.Shape.Faces),
        )
        if hasattr(view, prop) and not is_misfit:
            setattr(made.ViewObject, prop, getattr(view, prop))
    if getattr(source.ViewObject, "OverrideMaterial", False):
        made.ViewObject.ShapeColor = source.ViewObject.ShapeMaterial.DiffuseColor
        made.ViewObject.DiffuseColor = [made.ViewObject.ShapeColor]


def _writer() -> Any:
    if not FreeCAD.GuiUp:
        return Import
    import ImportGui

    return ImportGui


def _check_complete(draft: Path) -> None:
    """The host's writer says nothing when the disk fills up."""
    with draft.open("rb") as file:
        file.seek(max(0, draft.stat().st_size - 64))
        is_complete = b"END-ISO-10303-21" in file.read()
    if not is_complete:
        _raise_if_no_room(draft)
        raise OSError(tr("the file came out incomplete, so the disk may be full"))


def _raise_if_no_room(draft: Path) -> None:
    """The host's writer hides the system's reason, so write some more to hear it."""
    with draft.open("ab") as file:
        file.write(bytes(1 << 16))
