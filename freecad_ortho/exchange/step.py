"""STEP export of finished solids."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCAD
import Import

from ..document.host import exists, placement_around
from ..document.protocols import AnyObject, NativeObject
from ..document.roles import Role
from ..document.structure import component_of, role
from ..errors import OrthoError
from ..operations.blocks.queries import current_shape
from ..recompute.assembly import JoinedComponents
from ..storage.assembly import gauge_of
from ..text import tr
from .files import replacing, scratch_document

_LOOKS = ("ShapeColor", "Transparency", "DiffuseColor")


def export_step(objects: Any, path: str | os.PathLike[str]) -> None:
    """Write components, or any other solids, under their labels and where they are placed.

    The document is recomputed first. A block or link stands for its component, and an assembly for
    all of its components. With the GUI up, colours are written too.
    """
    with replacing(path) as target:
        solids = [(obj, _placed(obj)) for obj in _wholes(objects)]
        # The host picks the format from the extension.
        draft = target.with_suffix(".step")
        with _scratch_objects(solids) as features:
            try:
                _writer().export(features, str(draft))
            except (OSError, RuntimeError, FreeCAD.Base.FreeCADError) as error:
                _raise_if_no_room(draft)
                raise OSError(str(error)) from error
        _check_complete(draft)
        draft.replace(target)


def _wholes(objects: Any) -> list[AnyObject]:
    """What they stand for, each once. Ortho's objects that have no solid are passed over."""
    found: dict[str, NativeObject] = {}
    for obj in objects if isinstance(objects, list | tuple | set) else [objects]:
        if not (isinstance(obj, FreeCAD.DocumentObject) and exists(obj)):
            raise OrthoError(tr("Only objects of an open document can be exported."))
        if role(obj) == Role.ASSEMBLY:
            found.update(
                (part.FullName, part) for part in JoinedComponents(gauge_of(obj)).parts.values()
            )
        elif role(obj) in (Role.BLOCK, Role.LINK, Role.LENGTH_LINK):
            found[component_of(obj).FullName] = component_of(obj)
        elif role(obj) in (Role.COMPONENT, ""):
            found[obj.FullName] = obj
    if not found:
        raise OrthoError(tr("There is nothing to export."))
    return list(found.values())


def _placed(obj: NativeObject) -> Any:
    shape = current_shape(obj).copy()
    shape.Placement = placement_around(obj) * shape.Placement
    return shape


def _writer() -> Any:
    if not FreeCAD.GuiUp:
        return Import
    import ImportGui

    return ImportGui


@contextmanager
def _scratch_objects(solids: Sequence[tuple[NativeObject, Any]]) -> Iterator[list[NativeObject]]:
    with scratch_document("Assembly") as doc:
        features = [doc.addObject("Part::Feature", "Solid") for _ in solids]
        for feature, (obj, shape) in zip(features, solids, strict=True):
            if len(solids) == 1:
                # The host's writer drops the placement of a lone object, so put it in the geometry.
                matrix, shape.Placement = shape.Placement.toMatrix(), FreeCAD.Placement()
                shape.transformShape(matrix, True)
            feature.Label, feature.Shape = obj.Label, shape
            view = obj.getLinkedObject(True).ViewObject
            for prop in _LOOKS if feature.ViewObject else ():
                if hasattr(view, prop):
                    setattr(feature.ViewObject, prop, getattr(view, prop))
        yield features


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
