"""Native solids, and solids swept from sketches, as blocks."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import Part
from FreeCAD import Placement

from .. import storage
from ..document import units
from ..document.host import exists, global_placement, is_touched, undo_step
from ..document.names import check_name
from ..document.protocols import BlockObject, ComponentObject
from ..document.roles import Role
from ..document.structure import component_of, expect, expect_whole, role
from ..errors import OrthoError, about
from ..model.new_box import LENGTH
from ..model.planes import AXES, Axis
from ..recompute.edit import apply
from ..recompute.groups import group_of
from ..recompute.regenerate import regenerate_after_edit
from ..recompute.shape_sizes import refit
from ..solids.shapes.definition import Values
from ..solids.shapes.native import NativeKind
from ..solids.shapes.piece import Piece
from ..solids.shapes.registry import shape_type
from ..storage.pattern_instance import original_of
from ..storage.source_solid import SourceSolid
from ..text import tr
from .blocks.create import create_block, plan_box
from .links.matches import Match, matches_in


class NativeSpec(NamedTuple):
    kind: str
    sources: list[Any]
    values: Values
    length: float = 0.0
    """Of an extrusion along an axis."""
    axes: tuple[Any, ...] = (None, None, None)


def add_solid(
    part: ComponentObject,
    name: str,
    source: Any,
    cut: bool = False,
    on: Any = None,
    *,
    scaled: bool = False,
    x: Any = None,
    y: Any = None,
    z: Any = None,
) -> BlockObject:
    """Add a native object's solid as a block that follows it, sized by its bounding box.

    `source` may also be a bare Part.Shape in the component's coordinates, which the block keeps.
    What `on` and the axes leave open is as the source has it. With `scaled`, the solid is scaled
    to the box, whose lengths are then free.
    """
    recipe = NativeSpec(NativeKind.SOLID, [source], {"scaled": scaled}, axes=(x, y, z))
    return add_native(part, name, recipe, cut, on)


def add_extrusion(
    part: ComponentObject,
    name: str,
    profile: Any,
    length: Any,
    cut: bool = False,
    on: Any = None,
    *,
    symmetric: bool = False,
) -> BlockObject:
    """Add a block that follows a sketch, extruded along its normal.

    A negative length goes the other way, and with `symmetric` half goes each way.
    """
    with about(str(name)):
        recipe = extruding(part, profile, length, symmetric)
    return add_native(part, name, recipe, cut, on)


def add_revolution(
    part: ComponentObject,
    name: str,
    profile: Any,
    angle: Any = 360,
    cut: bool = False,
    on: Any = None,
    *,
    about: str = "V",
    symmetric: bool = False,
) -> BlockObject:
    """Add a block that follows a sketch, revolved through an angle in degrees.

    It turns about the sketch's "H" or "V" axis, or its first construction "line".
    """
    values = {"angle": angle, "about": about, "symmetric": symmetric}
    return add_native(part, name, NativeSpec(NativeKind.REVOLUTION, [profile], values), cut, on)


def add_sweep(
    part: ComponentObject, name: str, profile: Any, path: Any, cut: bool = False, on: Any = None
) -> BlockObject:
    """Add a block that follows a sketch, swept along the curves of the object `path`."""
    return add_native(part, name, NativeSpec(NativeKind.SWEEP, [profile, path], {}), cut, on)


def set_source(block: BlockObject, source: Any, path: Any = None) -> None:
    """Make a native block follow another object. With None it keeps its shape and follows none."""
    block = original_of(expect(block, Role.BLOCK))
    part = component_of(block)
    with about(block.Label):
        if block.ShapeType not in set(NativeKind):
            raise OrthoError(tr("it is not made from a native object."))
        found = [source]
        if block.ShapeType == NativeKind.SWEEP:
            found.append(path or getattr(block, "Path", None))
        if source is not None:
            for each in found:
                _check_source(part, each)
            frame, values = _frame(part, source), storage.parameters.values_of(block)
            reading = storage.source_solid.solid_of(block.ShapeType, values, found, frame)
    with undo_step(block.Document, tr("Change source")):
        if source is None:
            return storage.native.unbind(block)
        wanted = storage.stored_shape.lengths_of(reading.form.size, values)
        shift = storage.native.shift_of(block, reading)
        if edit := refit(group_of(part), block, wanted, shift):
            apply(*edit, tr("Change source"))
        storage.native.bind(block, found, frame, reading)
        return regenerate_after_edit(part)


def extruding(part: ComponentObject, profile: Any, length: Any, symmetric: bool) -> NativeSpec:
    length = units.millimetres(length)
    _check_source(expect_whole(part), profile)
    normal = storage.source_solid.profile_normal(profile, _frame(part, profile))
    axis = max(AXES, key=lambda each: abs(normal[each]))
    if abs(normal[axis]) < 1 - 1e-12 or not length:
        return NativeSpec(
            NativeKind.SLANTED_EXTRUSION, [profile], {"length": length, "symmetric": symmetric}
        )
    side = "mid" if symmetric else "min" if length * normal[axis] > 0 else "max"
    return NativeSpec(
        NativeKind.EXTRUSION, [profile], {"axis": axis.name, "profile_at": side}, abs(length)
    )


def plan_native(
    part: ComponentObject, recipe: NativeSpec, cut: bool, matches: list[Match]
) -> tuple[Piece, Values, SourceSolid]:
    """The block that a recipe would make, with its shape's values and what its sources give."""
    kind, found, given, length, axes = recipe
    for source in found:
        _check_source(part, source)
    values = storage.parameters.checked(shape_type(kind), given)
    reading = storage.source_solid.solid_of(kind, values, found, _frame(part, found[0]))
    natural = [{"min": reading.corner[axis], LENGTH: reading.form.size[axis]} for axis in AXES]
    if kind == NativeKind.EXTRUSION:
        axis = Axis[values["axis"]]
        natural[axis] = {values["profile_at"]: reading.corner[axis], LENGTH: length}
    box = plan_box(
        axes, matches, cut, storage.stored_shape.lengths_of(reading.form.size, values), natural
    )
    piece = Piece(0, box, cut, reading.form.shape)
    piece.face_names()
    return piece, values, reading


def add_native(
    part: ComponentObject, name: str, recipe: NativeSpec, cut: bool, on: Any
) -> BlockObject:
    expect_whole(part)
    check_name(name)
    with about(name):
        matches = matches_in(on, part)
        piece, values, reading = plan_native(part, recipe, bool(cut), matches)
    with undo_step(part.Document, tr("Add block")):
        declared = replace(piece, shape=shape_type(recipe.kind), values=tuple(values.items()))
        block = create_block(part, name, declared, matches)
        storage.native.bind(block, recipe.sources, _frame(part, recipe.sources[0]), reading)
        for source in storage.native.sources_of(block):
            source.Visibility = False
    return block


def _frame(part: ComponentObject, source: Any) -> Placement:
    return Placement() if isinstance(source, Part.Shape) else global_placement(part)


def _check_source(part: ComponentObject, source: Any) -> None:
    if isinstance(source, Part.Shape):
        return
    if not (exists(source) and hasattr(source, "OutListRecursive")):
        raise OrthoError(tr("its source must be an object of the document, or a Part.Shape."))
    words = {"label": source.Label, "part": part.Label}
    if source.Document != part.Document:
        raise OrthoError(tr("{label} is in another document. Make a link to it here.", **words))
    if role(source) not in ("", Role.COMPONENT):
        raise OrthoError(tr("{label} is one of Ortho's own objects, with no solid.", **words))
    if any(obj == part for obj, _ in getattr(source, "ExternalGeometry", ())):
        raise OrthoError(
            tr(
                "{label} has external geometry from {part}, so it cannot also be part of it. "
                "Delete that geometry, and dimension from the sketch's own axes.",
                **words,
            )
        )
    if part in (source, *source.OutListRecursive):
        raise OrthoError(
            tr(
                "{label} is made from {part}, so it cannot also be part of it. "
                "Attach it to a block's planes instead of to a face.",
                **words,
            )
        )
    if any(map(is_touched, (source, *source.OutListRecursive))):
        source.Document.recompute([source])
    if not source.isValid():
        raise OrthoError(tr("{label} is in error: {why}", why=source.getStatusString(), **words))
