"""Components as the plain data of a feature file."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Sequence
from typing import Any

from FreeCAD import DocumentObject, Vector

from ... import storage
from ...document.host import exists, expressions, global_placement, value_of, warn
from ...document.properties import Property
from ...document.protocols import AnyObject, BlockObject, ComponentObject
from ...document.references import object_named
from ...document.roles import FINISHES, Role
from ...document.structure import as_list, component_of, expect_whole, holder, role
from ...errors import OrthoError
from ...model.planes import AXES
from ...operations.up_to_date import up_to_date
from ...solids.shapes.definition import PLAIN
from ...solids.shapes.hole import HOLE
from ...solids.shapes.native import NativeKind
from ...solids.shapes.registry import all_shapes
from ...storage.block import RESTRICTS, box_of
from ...storage.overall_size import locked_axes, read_size
from ...storage.pattern_instance import instance_of, is_spare, pattern_of
from ...storage.pieces import form_of_piece, unmirrored_piece
from ...text import listed, snake_case, tr
from .expressions import for_file, is_number, is_settable
from .sections import FORMAT, OPTIONAL, SECTIONS, UNIT, VERSION, Section
from .validation import canonical

Data = dict[str, Any]


def described(objects: Any) -> Data:
    return _Writer(_components(objects)).data()


def checksum(lines: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def _components(objects: Any) -> list[ComponentObject]:
    found = {}
    for obj in as_list(objects):
        is_part = isinstance(obj, DocumentObject) and exists(obj) and role(obj) == Role.COMPONENT
        part = expect_whole(obj) if is_part else component_of(obj)
        found[part.FullName] = part
    parts = list(found.values())
    if len({part.Document.Name for part in parts}) != 1:
        raise OrthoError(tr("Give one or more components of one document."))
    return [up_to_date(part) for part in parts]


def _is_carried(obj: AnyObject, prop: str) -> bool:
    """A property that the user has added is not."""
    declared = (*obj.Proxy.PROPERTIES, *OPTIONAL.get(obj.OrthoType, ()), RESTRICTS)
    is_value = is_number(obj, prop) and obj.getGroupOfProperty(prop) == storage.parameters.GROUP
    return is_value or (is_number(obj, prop) and any(each.name == prop for each in declared))


class _Writer:
    def __init__(self, parts: Sequence[ComponentObject]) -> None:
        self._parts, self._doc = parts, parts[0].Document
        self._ids: dict[str, str] = {}
        self._solids: Data = {}
        self._dropped: list[str] = []
        for at, part in enumerate(parts, 1):
            self._ids[part.Name] = f"c{at}"
            self._ids.update((block.Name, f"c{at}.b{block.Number}") for block in part.Blocks)
        self._members = [(section, self._enlist(section)) for section in SECTIONS]

    def data(self) -> Data:
        data: Data = {"format": FORMAT, "version": VERSION, "unit": UNIT}
        data["components"] = [self._component(part) for part in self._parts]
        for section, members in self._members:
            data[section.key] = [self._entry(section, obj) for obj in members]
        if self._dropped:
            names = listed(self._dropped, most=8)
            warn(
                tr(
                    "The file cannot keep these, only the values that they give now: {names}.",
                    names=names,
                )
            )
        return {**data, "solids": self._solids}

    def _enlist(self, section: Section) -> list[AnyObject]:
        """The section's objects that refer to nothing but what the file holds."""
        found = []
        for obj in sorted(self._doc.Objects, key=lambda obj: obj.ID):
            if role(obj) == section.role:
                links = (getattr(obj, p.name) for p in self._used(section, obj) if "Link" in p.type)
                targets = [
                    t for each in links for t in (each if isinstance(each, list) else [each])
                ]
                targets += [holder(obj)] * (section.role in FINISHES)
                held = [target is not None and target.Name in self._ids for target in targets]
                if held and all(held):
                    found.append(obj)
                    self._ids[obj.Name] = f"{snake_case(section.role)}{len(found)}"
                elif any(held):
                    self._dropped.append(obj.Label)
        return found

    def _used(self, section: Section, obj: AnyObject) -> list[Property]:
        applying = section.applies and section.applies(obj)
        return [each for each in section.properties if not applying or each.name in applying]

    def _entry(self, section: Section, obj: AnyObject) -> Data:
        entry: Data = {"id": self._ids[obj.Name]}
        if obj.Label != getattr(obj, "AutomaticLabel", None):
            entry["label"] = obj.Label
        for each in self._used(section, obj):
            value = value_of(obj, each.name)
            is_json = each.name in section.embedded
            entry[snake_case(each.name)] = (
                canonical(json.loads(value or "null")) if is_json else self._plain(value)
            )
        return entry | self._expressions(obj)

    def _plain(self, value: Any) -> Any:
        if isinstance(value, list | tuple | Vector):
            return [self._plain(each) for each in value]
        return self._ids[value.Name] if isinstance(value, DocumentObject) else value

    def _optional(self, obj: AnyObject) -> Data:
        present = (
            each.name
            for each in OPTIONAL[obj.OrthoType]
            if hasattr(obj, each.name) and obj.getGroupOfProperty(each.name) == each.group
        )
        return {snake_case(name): value_of(obj, name) for name in present}

    def _expressions(self, obj: AnyObject) -> Data:
        def rename(owner: str, prop: str) -> str | None:
            found = object_named(self._doc, owner) if owner else obj
            if found is None or found.Name not in self._ids or not _is_carried(found, prop):
                return None
            return f"{{{self._ids[found.Name]}}}" if owner else ""

        carried = {}
        for prop, text in sorted(expressions(obj).items()):
            is_carried = is_settable(obj, prop) and _is_carried(obj, prop)
            formula = for_file(text, rename) if is_carried else None
            if formula is None:
                self._dropped.append(f"{obj.Label}.{prop}")
            else:
                carried[prop] = formula
        return {"expressions": carried} if carried else {}

    def _component(self, part: ComponentObject) -> Data:
        placement = global_placement(part)
        locked = {axis.name: read_size(part, axis) for axis in locked_axes(part)}
        return {
            "id": self._ids[part.Name],
            "label": part.Label,
            "position": list(placement.Base),
            # The host normalises a quaternion anew, which disturbs its last digit.
            "rotation": [round(each, 14) + 0.0 for each in placement.Rotation.Q],
            "last_number": part.LastNumber,
            **({"locked": locked} if locked else {}),
            **self._optional(part),
            **self._expressions(part),
            "blocks": [self._block(block) for block in part.Blocks],
            **({"finishes": self._plain(part.Finishes)} if part.Finishes else {}),
        }

    def _block(self, block: BlockObject) -> Data:
        spans = zip(AXES, box_of(block), strict=True)
        always = {
            "id": self._ids[block.Name],
            "label": block.Label,
            "number": block.Number,
            "cut": block.Cut,
            "box": {a.name.lower(): {"min": span.min, "len": span.length} for a, span in spans},
            "shape": block.ShapeType,
        }
        values = storage.parameters.as_stored(block)
        others = {
            "values": {each.name: self._plain(value) for each, value in values},
            "round": storage.block.read(block).is_round,
            "locked": [axis.name for axis in AXES if axis in storage.block.read(block).locked],
            "suppressed": block.Suppressed,
            "restricts": storage.block.read(block).restricts,
            "extent": (extent := storage.extent.read(block)) and self._extent(extent),
            "copy": self._copy(block),
        }
        if block.ShapeType not in (*PLAIN, HOLE.name):
            others["kinds"] = {each.name: each.kind for each, _ in values}
            others["spindle"] = block.ShapeType == NativeKind.REVOLUTION and self._plain(
                block.Spindle
            )
            others["solid"] = self._solid(block)
        given = {key: value for key, value in others.items() if value}
        return always | given | self._optional(block) | self._expressions(block)

    def _extent(self, extent: storage.extent.Extent) -> Data | None:
        if any(owner is None for owner, _ in storage.extent.limits_of(extent)):
            return None
        return {key: self._plain(value) for key, value in extent._asdict().items()}

    def _copy(self, block: BlockObject) -> Data | None:
        if pattern_of(block) is None:
            if storage.block.read(block).mirrored and not is_spare(block):
                message = tr(
                    "{label} is a mirror image without its pattern. Delete it, and mirror anew.",
                    label=block.Label,
                )
                raise OrthoError(message)
            return None
        keys = ("pattern", "original", "instance", "mirrored", "spare")
        return dict(zip(keys, map(self._plain, instance_of(block)), strict=True))

    def _solid(self, block: BlockObject) -> str:
        shape = all_shapes().get(block.ShapeType)
        if shape is None or shape.is_native or storage.stored_shape.is_current(block):
            text, size, names = block.Form, block.FormSize, tuple(block.FormFaces)
        else:
            form = form_of_piece(unmirrored_piece(block))
            text, size, names = form.text, form.size, form.names
        lines = text.split("\n")
        digest = checksum(lines)
        name = checksum([digest, *names])[:12]
        self._solids[name] = {
            "size": list(size),
            "faces": list(names),
            "sha256": digest,
            "brep": lines,
        }
        return name
