"""Reads a drawing's options and its part or assembly, and lays its sheets out."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import Part

from ...dimensioning.drafting.assembly_views import AssemblyViews, Item
from ...dimensioning.drafting.layout import Layout, Options, lay_out
from ...dimensioning.drafting.layout_edits import LayoutEdits, parse_edits
from ...dimensioning.drafting.part_views import PartViews
from ...dimensioning.drafting.sights import Sights
from ...document.downstream import finished, finishings
from ...document.host import global_placement
from ...document.protocols import AnyObject, ComponentObject, DrawingObject
from ...document.roles import Role
from ...document.structure import role, serving
from ...errors import OrthoError, about
from ...garbage import no_collecting
from ...recompute.assembly import JoinedComponents
from ...storage.assembly import gauge_of
from ...storage.finish import finishes_of
from ...storage.pieces import pieces_of
from ...storage.scheme import part_of
from ...text import listed, tr
from ..dimensions.anchors import anchors_of
from .projector import Projector, projector_of, solid_faces
from .template import users_format
from .title import material_of

_SCALES = 1e-4, 1e3


class Drafted(NamedTuple):
    layout: Layout
    projector: Projector


def components_of(subject: AnyObject) -> list[ComponentObject]:
    """Those that a scheme or an assembly shows."""
    if role(subject) == Role.ASSEMBLY:
        return list(JoinedComponents(gauge_of(subject)).parts.values())
    return [part_of(subject)]


def _finished_by(part: ComponentObject) -> list[str]:
    return [each.Label for each in finishings(part) if each != part]


def options_of(drawing: DrawingObject, edits: LayoutEdits | None = None) -> Options:
    with about(drawing.Label):
        edits = edits or parse_edits(drawing.Edits)
    chosen = drawing.Projection, drawing.Paper, drawing.Units, drawing.Scale
    material = drawing.Title.get("material", "")
    return Options(*chosen, users_format(drawing.Page), edits, drawing.Notes, "", material)


@no_collecting()
def draft(subject: AnyObject, options: Options) -> Drafted:
    if not (options.scale == 0 or _SCALES[0] <= options.scale <= _SCALES[1]):
        raise OrthoError(tr("A scale is from 1:10000 to 1000:1, or zero for the one that suits."))
    if role(subject) == Role.ASSEMBLY:
        with about(subject.Label):
            return _of_assembly(subject, options._replace(title=subject.Label))
    part, anchors = part_of(subject), anchors_of(subject)
    options = options._replace(title=part.Label, material=options.material or material_of(part))
    projector = projector_of(part)
    with about(subject.Label):
        sights = Sights(anchors, solid_faces(part, projector.shape))
        views = PartViews(sights, projector.outline, projector.picture, options, _finished_by(part))
        return Drafted(lay_out(views, options), projector)


def _of_assembly(assembly: AnyObject, options: Options) -> Drafted:
    """Components that are made alike share a row."""
    back, shapes = global_placement(gauge_of(assembly)).inverse(), []
    kinds: dict[Hashable, list[tuple[ComponentObject, np.ndarray]]] = {}
    for part in components_of(assembly):
        if not (solid := finished(part)).Shape.Solids:
            raise OrthoError(tr("{label} has no solid.", label=solid.Label))
        shapes.append(shape := Part.Shape(solid.Shape).copy())
        shape.Placement = back * global_placement(solid)
        points, corners = shape.copy().tessellate(shape.BoundBox.DiagonalLength / 200)
        made = tuple(pieces_of(part)), repr(finishes_of(part)), *_listed(part)
        mesh = np.array(points)[np.array(corners)]
        kinds.setdefault(made if solid == part else part.Name, []).append((part, mesh))
    items = []
    for some in kinds.values():
        first, labels = some[0][0], listed((part.Label for part, _ in some), 3)
        meshes = np.vstack([mesh for _, mesh in some])
        items.append(Item(first.Name, labels, len(some), *_listed(first), meshes))
    projector = Projector(Part.makeCompound(shapes))
    views = AssemblyViews(items, projector.picture, options, assembly.Problems)
    return Drafted(lay_out(views, options), projector)


def _listed(part: ComponentObject) -> tuple[str, str]:
    """Its material and its drawing's number, as its own title block has them."""
    titles = [d.Title for each in serving(part, Role.SCHEME) for d in serving(each, Role.DRAWING)]
    material, number = (
        next(filter(None, (title.get(name) for title in titles)), "")
        for name in ("material", "number")
    )
    return material or material_of(part), number


def outside_facts(drawing: DrawingObject) -> list[object]:
    """What its sheets show that FreeCAD does not know it to depend on."""
    parts = components_of(drawing.Scheme)
    facts: list[object] = [[p.Label, _finished_by(p), material_of(p)] for p in parts]
    if role(drawing.Scheme) == Role.ASSEMBLY:
        facts += [drawing.Scheme.Label, *(list(_listed(part)) for part in parts)]
    return [*facts, drawing.Edits, repr(drawing.Scale)]
