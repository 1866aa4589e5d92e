"""Builds the blocks of a feature file, with the solids that it carries for them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace

from FreeCAD import Vector

from ... import storage
from ...document import roles
from ...document.host import warn
from ...document.protocols import AnyObject, BlockObject, ComponentObject
from ...document.roles import Role
from ...errors import OrthoError
from ...model.planes import AXES, FARTHEST, SHORTEST, Axis, Box, Span
from ...operations import extents
from ...operations.templates import check_parameters
from ...solids.shapes.box import BOX
from ...solids.shapes.definition import PLAIN, Parameter, ShapeType, Values
from ...solids.shapes.native import NativeKind
from ...solids.shapes.piece import NEAR
from ...solids.shapes.references import bounds
from ...solids.shapes.registry import all_shapes
from ...solids.shapes.spline import SPLINE
from ...solids.shapes.stored_shape import FACE_NAME, StoredShape, form_from
from ...solids.shapes.templates import ALONG, FACING
from ...storage.block import show_box, write_box, write_lock, write_restriction
from ...storage.pattern_instance import Instance
from ...storage.pieces import form_of_piece, unmirrored_piece
from ...text import snake_case, tr
from .sections import OPTIONAL
from .validation import JsonNode, shown
from .writer import checksum

_KEYS = (
    "id label number cut box shape values kinds solid spindle round locked suppressed restricts "
    "extent copy host expressions"
)


class BlockReader:
    def __init__(self, solids: JsonNode, named: Callable[..., AnyObject]) -> None:
        self._named = named
        self._forms = {name: _form(node) for name, node in solids.members()}
        self._differing: set[str] = set()

    def make(self, part: ComponentObject, node: JsonNode, label: str) -> BlockObject:
        node.only([*_KEYS.split(), *(snake_case(each.name) for each in OPTIONAL[Role.BLOCK])])
        number, box = node.get("number", int), _box(node.child("box"))
        if not 0 < number < 10**9:
            raise node.child("number").fault(tr("it must be above zero, and below a billion."))
        shape, values = _shape(node)
        block = roles.create(Role.BLOCK, part.Document, label, Number=number, Solver=part.Solver)
        block.Cut, block.Suppressed = node.get("cut", bool), node.get("suppressed", bool, False)
        for axis in node.child("locked", []).items():
            write_lock(block, Axis[axis.one_of(("X", "Y", "Z"))], True)
        write_restriction(block, node.get("restricts", bool, False))
        storage.parameters.offer_shapes(block)
        write_box(block, box)
        storage.parameters.store(block, shape, values)
        if shape.is_round:
            block.Round = node.get("round", bool, False)
            show_box(block)
        if shape.is_native:
            spindle = _spindle(node.child("spindle")) if shape.name == NativeKind.REVOLUTION else ()
            reading = storage.source_solid.SourceSolid(self._carried(node), block.Corner, spindle)
            storage.native.bind(block, [], part.Placement, reading)
        elif shape.name not in all_shapes():
            storage.stored_shape.write(block, self._carried(node))
        return block

    def connect(self, block: BlockObject, node: JsonNode) -> None:
        """Give a block what refers to other entries."""
        if node.has("copy"):
            copy = node.child("copy").only(("pattern", "original", "instance", "mirrored", "spare"))
            original = self._named(copy.child("original"))
            mirrored = copy.child("mirrored", "").one_of(
                ("", "X", "Y", "Z", "XY", "XZ", "YZ", "XYZ")
            )
            instance = [each.of(int) for each in copy.child("instance").items()]
            if original.Solver != block.Solver:
                raise copy.child("original").fault(tr("it is in another component."))
            pattern = self._named(copy.child("pattern"), Role.PATTERN)
            is_spare = copy.get("spare", bool, False)
            storage.pattern_instance.write(
                block, Instance(pattern, original, tuple(instance), mirrored, is_spare)
            )
        if node.has("host"):
            host = self._named(node.child("host"))
            if host.Solver != block.Solver or host.ShapeType == block.ShapeType:
                raise node.child("host").fault(tr("it is no block that this one can hollow."))
            storage.shell.write(block, host)
        if node.has("extent"):
            extent = node.child("extent").only(storage.extent.Extent._fields)
            start, end = (self._limit(extent.child(key)) for key in ("start", "end"))
            given = (
                extent.get("direction", str),
                start,
                end,
                None,
                extent.get("by_face", bool, False),
            )
            with extent.placing():
                storage.extent.write(block, extents.checked_extent(block, *given))

    def check(self, block: BlockObject, node: JsonNode) -> None:
        """That the shape can be built, and is the one that the file was written with."""
        if block.ShapeType in PLAIN - {SPLINE.name}:
            return
        with node.placing():
            built = form_of_piece(unmirrored_piece(block))
        name = block.ShapeType
        if (
            node.has("solid")
            and name not in self._differing
            and _differ(self._carried(node), built)
        ):
            self._differing.add(name)
            message = tr(
                "{label} has another shape here than in the file: the template {name} differs.",
                label=block.Label,
                name=repr(name),
            )
            warn(message)

    def _limit(self, node: JsonNode) -> tuple[BlockObject, str] | str:
        if isinstance(node.value, str):
            return str(node.of(str))
        owner, name = node.items(2)
        return self._named(owner), name.of(str)

    def _carried(self, node: JsonNode) -> StoredShape:
        if not node.has("solid"):
            why = tr(
                "this Ortho lacks the shape {name}, and no solid is given.",
                name=shown(node.value["shape"]),
            )
            raise node.fault(why)
        if (name := node.get("solid", str)) not in self._forms:
            raise node.child("solid").fault(tr("{name} is not among the solids.", name=shown(name)))
        return self._forms[name]


def _differ(one: StoredShape, other: StoredShape) -> bool:
    """Whether two stored shapes for one size are different solids."""
    ratios = (one.solid.Volume / other.solid.Volume, one.solid.Area / other.solid.Area)
    return one.size == other.size and max(abs(ratio - 1) for ratio in ratios) > NEAR


def _box(node: JsonNode) -> Box:
    spans = []
    for axis in AXES:
        each = node.only("xyz").child(axis.name.lower()).only(("min", "len"))
        spans.append(span := Span(each.get("min", float), each.get("len", float)))
        if span.length < SHORTEST or max(-span.min, span.max) > FARTHEST:
            raise each.fault(tr("its length must be above zero, and it must lie within 10 km."))
    return tuple(spans)


def _shape(node: JsonNode) -> tuple[ShapeType, Values]:
    name, given = node.get("shape", str), node.child("values", {})
    if not re.fullmatch(r"[a-z][a-z0-9_]{0,79}", name):
        raise node.child("shape").fault(tr("{name} is not a shape's name.", name=shown(name)))
    given.of(dict)
    values = given.plain(has_lines=True)
    shape = all_shapes().get(name) or _stand_in(name, values, node.child("kinds", {}))
    # A template that is missing elsewhere has its values written under their properties' names.
    names = {each.property_name: each.name for each in shape.parameters}
    values = {names.get(key.title().replace("_", ""), key): value for key, value in values.items()}
    with given.placing():
        return shape, storage.parameters.checked(shape, values)


def _stand_in(name: str, values: Values, kinds: JsonNode) -> ShapeType:
    """Declares just enough to keep the values of a template that is missing."""
    declared = []
    for key, value in values.items():
        kind = kinds.child(key).one_of(storage.parameters.KINDS)
        choices = (str(value),) if kind == "choice" else ()
        usual = {each.name: each for each in (FACING, ALONG)}
        declared.append(usual.get(key) or Parameter(key, kind, value, "", choices))
    with kinds.placing():
        check_parameters([each for each in declared if each not in (FACING, ALONG)])
    return replace(BOX, name=name, parameters=tuple(declared))


def _spindle(node: JsonNode) -> tuple[Vector, ...]:
    point, direction = (Vector(*(at.of(float) for at in each.items(3))) for each in node.items(2))
    if abs(direction.Length - 1) > NEAR or point.Length > FARTHEST:
        raise node.fault(tr("it must be a point and a unit direction."))
    return point, direction


def _form(node: JsonNode) -> StoredShape:
    node.only(("size", "faces", "sha256", "brep"))
    size = tuple(each.of(float) for each in node.child("size").items(3))
    names = tuple(each.of(str) for each in node.child("faces").items())
    lines = [each.of(str) for each in node.child("brep").items()]
    if not all(map(FACE_NAME.fullmatch, names)):
        raise node.child("faces").fault(tr("a name is a capital, then letters and digits."))
    # The kernel's reader can crash on damaged text, so it is given none.
    if checksum(lines) != node.get("sha256", str):
        raise node.child("brep").fault(tr("it does not match its checksum, so it is damaged."))
    with node.placing():
        form = form_from("\n".join(lines), size, names)
        ends = (
            (span.min, span.max - end) for span, end in zip(bounds(form.solid), size, strict=True)
        )
        if not form.solid.isValid() or max(max(-low, over) for low, over in ends) > 1e-4 * max(
            size
        ):
            raise OrthoError(tr("it is not a valid solid within its size."))
    return form
