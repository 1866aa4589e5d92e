"""What a STEP file is to hold: named solids, and the containers that they are in."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD
import Part
from FreeCAD import Matrix, Placement

from ...document.downstream import used_up_by
from ...document.host import exists, placement_around
from ...document.protocols import AnyObject, NativeObject
from ...document.roles import Role
from ...document.structure import component_of, role
from ...errors import OrthoError
from ...operations.up_to_date import check_sound, recompute
from ...recompute.assembly import JoinedComponents
from ...storage.assembly import gauge_of
from ...text import tr


@dataclass(frozen=True)
class Product:
    """A solid, or a container of products."""

    label: str
    placement: Placement
    """In its container."""
    source: NativeObject
    shape: Part.Shape | None = None
    """Without that placement."""
    children: tuple[Product, ...] = ()

    def solids(self, around: Placement) -> Iterator[tuple[Product, Placement]]:
        """Each with its place in the file."""
        if self.shape is not None:
            yield self, around * self.placement
        for child in self.children:
            yield from child.solids(around * self.placement)


def products(objects: Any) -> list[Product]:
    """After a recompute. Refused if one of them is in error, or has no solid."""
    wholes, found = solids_of(objects), []
    for doc in dict.fromkeys(obj.Document for obj in wholes):
        recompute(doc)
    for obj in wholes:
        if (product := _product(obj)) is None:
            raise OrthoError(tr("{label} has no solid.", label=obj.Label))
        found.append(replace(product, placement=placement_around(obj) * product.placement))
    return found


def solids_of(objects: Any) -> list[AnyObject]:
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


def is_container(obj: NativeObject) -> bool:
    """A Part, an assembly, a group, or a link to one or to several of anything."""
    return _members(obj) is not None


def _members(obj: NativeObject) -> list[NativeObject] | None:
    if obj.isDerivedFrom("App::LinkGroup") or getattr(obj, "ElementList", None):
        return list(obj.ElementList)
    linked = obj.getLinkedObject(True)
    if linked.isDerivedFrom("App::Part") or linked.isDerivedFrom("App::DocumentObjectGroup"):
        # A Part lists the content of its groups as well.
        groups = (each for each in linked.Group if each.isDerivedFrom("App::DocumentObjectGroup"))
        nested = {member for group in groups for member in group.Group}
        return [each for each in dict.fromkeys(linked.Group) if each not in nested]
    return None


def _product(obj: NativeObject, beside: Collection[NativeObject] = ()) -> Product | None:
    """None if it has no solid, or has become part of another solid `beside` it."""
    if role(obj) not in ("", Role.COMPONENT) or any(each in beside for each in used_up_by(obj)):
        return None
    members = _members(obj)
    if members is not None and not _is_scaled(obj):
        inside = {*beside, *_contents(members)}
        children = tuple(filter(None, (_product(each, inside) for each in members)))
        return Product(obj.Label, _placement_of(obj), obj, None, children) if children else None
    is_array = getattr(obj, "ElementCount", 0) > 0
    if not (members or is_array or obj.getLinkedObject(True).isDerivedFrom("Part::Feature")):
        return None
    check_sound(obj)
    shape = Part.getShape(obj)
    if shape.isNull() or not shape.Solids:
        return None
    shape = shape.copy()
    placement, shape.Placement = shape.Placement, Placement()
    return Product(obj.Label, placement, obj, shape)


def _contents(members: Iterable[NativeObject]) -> Iterator[NativeObject]:
    for each in members:
        yield each
        if each.isDerivedFrom("App::DocumentObjectGroup") or each.isDerivedFrom("App::Part"):
            yield from _contents(each.Group)


def _matrix_of(obj: NativeObject) -> Matrix:
    """From the coordinates of its content to those of its container."""
    own = obj.Placement.toMatrix() if hasattr(obj, "Placement") else Matrix()
    if getattr(obj, "ElementList", None) or obj.getLinkedObject(True) == obj:
        return own
    return obj.getLinkedObject(True, Matrix(), True)[1]


def _is_scaled(obj: NativeObject) -> bool:
    return bool(abs(_matrix_of(obj).determinant() - 1) > 1e-9)


def _placement_of(obj: NativeObject) -> Placement:
    return Placement(_matrix_of(obj))
