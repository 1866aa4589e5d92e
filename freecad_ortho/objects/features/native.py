"""Native solids, and solids swept from sketches, as blocks."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import Part
from FreeCAD import Placement

from ...errors import OrthoError, about
from ...model.new_box import LENGTH
from ...model.planes import AXES, Axis
from ...solids.shapes.definition import Values
from ...solids.shapes.piece import Piece
from ...solids.shapes.registry import shape_type
from ...text import tr
from ..blocks import parameters
from ..blocks.making import check_name, create_block, plan_box
from ..blocks.matches import Match, matches_in
from ..document import lengths
from ..document.host import Object, exists, is_touched, undo_step
from ..document.structure import BLOCK, COMPONENT, component_of, expect, expect_whole, role
from ..solving.applying import apply
from ..solving.following import follow_at_once
from ..solving.groups import group_of
from ..solving.refitting import refit
from . import kept, sources
from .patterned import original_of
from .sources import Reading


class Recipe(NamedTuple):
    kind: str
    sources: list[Any]
    values: Values
    length: float = 0.0
    """Of an extrusion along an axis."""
    axes: tuple[Any, ...] = (None, None, None)


def add_solid(
    part: Object,
    name: str,
    source: Any,
    cut: bool = False,
    on: Any = None,
    *,
    scaled: bool = False,
    x: Any = None,
    y: Any = None,
    z: Any = None,
) -> Object:
    """Add a native object's solid as a block that follows it, sized by its bounding box.

    `source` may also be a bare Part.Shape in the component's coordinates, which the block keeps.
    What `on` and the axes leave open is as the source has it. With `scaled`, the solid is scaled
    to the box, whose lengths are then free.
    """
    recipe = Recipe("solid", [source], {"scaled": scaled}, axes=(x, y, z))
    return add_native(part, name, recipe, cut, on)


def add_extrusion(
    part: Object,
    name: str,
    profile: Any,
    length: Any,
    cut: bool = False,
    on: Any = None,
    *,
    symmetric: bool = False,
) -> Object:
    """Add a block that follows a sketch, extruded along its normal.

    A negative length goes the other way, and with `symmetric` half goes each way.
    """
    with about(str(name)):
        recipe = extruding(part, profile, length, symmetric)
    return add_native(part, name, recipe, cut, on)


def add_revolution(
    part: Object,
    name: str,
    profile: Any,
    angle: Any = 360,
    cut: bool = False,
    on: Any = None,
    *,
    about: str = "V",
    symmetric: bool = False,
) -> Object:
    """Add a block that follows a sketch, revolved through an angle in degrees.

    It turns about the sketch's "H" or "V" axis, or its first construction "line".
    """
    values = {"angle": angle, "about": about, "symmetric": symmetric}
    return add_native(part, name, Recipe("revolution", [profile], values), cut, on)


def add_sweep(
    part: Object, name: str, profile: Any, path: Any, cut: bool = False, on: Any = None
) -> Object:
    """Add a block that follows a sketch, swept along the curves of the object `path`."""
    return add_native(part, name, Recipe("sweep", [profile, path], {}), cut, on)


def set_source(block: Object, source: Any, path: Any = None) -> None:
    """Make a native block follow another object. With None it keeps its shape and follows none."""
    block = original_of(expect(block, BLOCK))
    part = component_of(block)
    with about(block.Label):
        if not hasattr(block, "Scaled") or not shape_type(block.ShapeType).is_native:
            raise OrthoError(tr("it is not made from a native object."))
        found = [source, path or block.Path][: 2 if block.ShapeType == "sweep" else 1]
        if source is not None:
            for each in found:
                _check_source(part, each)
            frame, values = _frame(part, source), parameters.values_of(block)
            reading = sources.read(block.ShapeType, values, found, frame)
    with undo_step(block.Document, tr("Change source")):
        if source is None:
            return sources.unbind(block)
        wanted = kept.form_lengths(reading.form.size, values)
        shift = None if block.Scaled else reading.corner - block.SourceCorner
        if edit := refit(group_of(part), block, wanted, shift):
            apply(*edit, tr("Change source"))
        sources.bind(block, found, frame, reading)
        return follow_at_once(part)


def extruding(part: Object, profile: Any, length: Any, symmetric: bool) -> Recipe:
    length = lengths.millimetres(length)
    _check_source(expect_whole(part), profile)
    normal = sources.profile_normal(profile, _frame(part, profile))
    axis = max(AXES, key=lambda each: abs(normal[each]))
    if abs(normal[axis]) < 1 - 1e-12 or not length:
        return Recipe("slanted_extrusion", [profile], {"length": length, "symmetric": symmetric})
    side = "mid" if symmetric else "min" if length * normal[axis] > 0 else "max"
    return Recipe("extrusion", [profile], {"axis": axis.name, "profile_at": side}, abs(length))


def plan_native(
    part: Object, recipe: Recipe, cut: bool, matches: list[Match]
) -> tuple[Piece, Values, Reading]:
    """The block that a recipe would make, with its shape's values and what its sources give."""
    kind, found, given, length, axes = recipe
    for source in found:
        _check_source(part, source)
    values = parameters.checked(shape_type(kind), given)
    reading = sources.read(kind, values, found, _frame(part, found[0]))
    natural = [{"min": reading.corner[axis], LENGTH: reading.form.size[axis]} for axis in AXES]
    if kind == "extrusion":
        axis = Axis[values["axis"]]
        natural[axis] = {values["profile_at"]: reading.corner[axis], LENGTH: length}
    box = plan_box(axes, matches, cut, kept.form_lengths(reading.form.size, values), natural)
    piece = Piece(0, box, cut, reading.form.shape)
    piece.face_names()
    return piece, values, reading


def add_native(part: Object, name: str, recipe: Recipe, cut: bool, on: Any) -> Object:
    expect_whole(part)
    check_name(name)
    with about(name):
        matches = matches_in(on, part)
        piece, values, reading = plan_native(part, recipe, bool(cut), matches)
    with undo_step(part.Document, tr("Add block")):
        declared = replace(piece, shape=shape_type(recipe.kind), values=tuple(values.items()))
        block = create_block(part, name, declared, matches)
        sources.bind(block, recipe.sources, _frame(part, recipe.sources[0]), reading)
        for source in sources.sources_of(block):
            source.Visibility = False
    return block


def _frame(part: Object, source: Any) -> Placement:
    return Placement() if isinstance(source, Part.Shape) else part.getGlobalPlacement()


def _check_source(part: Object, source: Any) -> None:
    if isinstance(source, Part.Shape):
        return
    if not (exists(source) and hasattr(source, "OutListRecursive")):
        raise OrthoError(tr("its source must be an object of the document, or a Part.Shape."))
    words = {"label": source.Label, "part": part.Label}
    if source.Document != part.Document:
        raise OrthoError(tr("{label} is in another document. Make a link to it here.", **words))
    if role(source) not in ("", COMPONENT):
        raise OrthoError(tr("{label} is one of Ortho's own objects, with no solid.", **words))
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
