"""Builds the objects that a feature file describes. Nothing in the file is run as code."""

from __future__ import annotations

import json
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from typing import Any

from FreeCAD import Base, Placement, Rotation, Vector

from ... import storage
from ...document import roles, units
from ...document.host import put
from ...document.names import check_name
from ...document.properties import Property
from ...document.protocols import AnyObject, ComponentObject, Document
from ...document.references import in_expression
from ...document.roles import FINISHES, ROLES, Role
from ...document.structure import role
from ...errors import OrthoError
from ...model.planes import MOST_BLOCKS, Axis
from ...recompute.groups import group_of, groups
from ...recompute.regenerate import regenerate
from ...recompute.solve import Request, solve_edit
from ...recompute.system import System
from ...text import snake_case, tr
from . import expressions
from .block_reader import BlockReader
from .sections import FORMAT, OPTIONAL, SECTIONS, UNIT, VERSION, Section
from .validation import JsonNode, canonical, shown

_TOP = ("format", "version", "unit", "components", "solids", *(each.key for each in SECTIONS))
_COMPONENT = (
    "id",
    "label",
    "position",
    "rotation",
    "last_number",
    "blocks",
    "finishes",
    "locked",
    "expressions",
)
_MOST_OBJECTS = 5 * MOST_BLOCKS


class Reader:
    def __init__(self, data: Any) -> None:
        self._top = top = JsonNode(data)
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise OrthoError(
                tr('it is not a feature file, which has "format": "{name}".', name=FORMAT)
            )
        self._version = version = top.get("version", int)
        if not 1 <= version <= VERSION:
            raise top.child("version").fault(
                tr(
                    "this Ortho reads up to version {own}, not {other}. Update Ortho.",
                    own=VERSION,
                    other=version,
                )
            )
        top.only(_TOP).child("unit").one_of([UNIT])
        self._parts = list(top.child("components").items())
        sizes = [len(part.get("blocks", list)) for part in self._parts]
        others = sum(len(top.get(section.key, list, [])) for section in SECTIONS)
        if (
            not sizes
            or max(sizes) > MOST_BLOCKS
            or sum(sizes) + len(sizes) + others > _MOST_OBJECTS
        ):
            raise top.child("components").fault(
                tr(
                    "there must be one or more, of at most {blocks} blocks each, "
                    "and at most {objects} entries in all.",
                    blocks=MOST_BLOCKS,
                    objects=_MOST_OBJECTS,
                )
            )
        self._made: dict[str, tuple[AnyObject, JsonNode]] = {}
        self._blocks = BlockReader(top.child("solids", {}), self.named)

    def build(self, doc: Document) -> list[ComponentObject]:
        """Make the objects, and give the components. Call this within `internal_write`."""
        parts = [self._component(doc, node) for node in self._parts]
        entries = [
            (section, self._entry(doc, section, node), node)
            for section in SECTIONS
            for node in self._top.child(section.key, []).items()
        ]
        for block, node in self._of_role(Role.BLOCK):
            self._blocks.connect(block, node)
        for part, node in self._of_role(Role.COMPONENT):
            for each in node.child("finishes", []).items():
                kind = role(self._made.get(each.of(str), (None,))[0])
                finish = self.named(each, kind if kind in FINISHES else Role.FILLET)
                if finish.InList:
                    raise each.fault(tr("it is listed twice."))
                part.Finishes = [*part.Finishes, finish]
        for pattern, _ in self._of_role(Role.PATTERN) if self._version < 2 else ():
            storage.pattern.infer_repeats(pattern)
        self._check_order()
        for section, obj, node in entries:
            with node.placing():
                section.finish(obj)
        for obj, node in self._made.values():
            self._bind(obj, node.child("expressions", {}))
        return parts

    def check(self) -> None:
        """What only the whole can show. This may change the objects."""
        for block, node in self._of_role(Role.BLOCK):
            self._blocks.check(block, node)
        places = {obj.Name: node for obj, node in self._made.values()}
        for group in groups(self._made[self._parts[0].value["id"]][0].Document):
            system = System(group)
            request = Request(tr("Its links and expressions cannot be met."), recomputing=True)
            with places[group.components[0].Name].placing():
                changed = solve_edit(system, request).solution.changed
                before = dict(system.boxes)
            for name in changed:
                raise (
                    places[name]
                    .child("box")
                    .fault(tr("it is not where its links or expressions put it."))
                )
            with places[group.components[0].Name].placing():
                regenerate(group, request)
            # Following deletes a pattern's spare copies.
            for name, box in System(group_of(group.components[0])).boxes.items():
                if box != before[name]:
                    raise (
                        places[name]
                        .child("box")
                        .fault(tr("it is not what its shape, extent or pattern makes it."))
                    )

    def named(self, node: JsonNode, wanted: str = Role.BLOCK) -> AnyObject:
        obj = self._made.get(node.of(str), (None,))[0]
        if role(obj) != wanted:
            words = {"name": shown(node.value), "kind": tr(ROLES[wanted].words)}
            raise node.fault(tr("{name} is not the id of {kind}.", **words))
        return obj

    def _of_role(self, wanted: str) -> Iterator[tuple[AnyObject, JsonNode]]:
        return (each for each in self._made.values() if each[0].OrthoType == wanted)

    def _keep(self, obj: AnyObject, node: JsonNode) -> None:
        if (name := node.get("id", str)) in self._made:
            raise node.child("id").fault(tr("another entry has the id {name}.", name=shown(name)))
        self._made[name] = obj, node
        for each in OPTIONAL.get(obj.OrthoType, ()):
            if node.has(snake_case(each.name)):
                storage.feature_class.store(
                    obj, each, self._value(node.child(snake_case(each.name)), each)
                )

    def _component(self, doc: Document, node: JsonNode) -> ComponentObject:
        node.only([*_COMPONENT, *(snake_case(each.name) for each in OPTIONAL[Role.COMPONENT])])
        position = [_length(each) for each in node.child("position", [0, 0, 0]).items(3)]
        turn = [each.of(float) for each in node.child("rotation", [0, 0, 0, 1]).items(4)]
        if abs(sum(each * each for each in turn) - 1) > 1e-6:
            raise node.child("rotation").fault(tr("it must be a unit quaternion: x, y, z, w."))
        part = roles.create(Role.COMPONENT, doc, _label(node), Solver=storage.solver.create(doc))
        part.Placement = Placement(Vector(*position), Rotation(*turn))
        self._keep(part, node)
        for name, size in node.child("locked", {}).only(list("XYZ")).members():
            storage.overall_size.write_size(part, Axis[name], _length(size))
            storage.overall_size.write_lock(part, Axis[name], True)
        blocks: dict[int, AnyObject] = {}
        for each in node.child("blocks").items():
            block = self._blocks.make(part, each, _label(each))
            if blocks.setdefault(block.Number, block) != block:
                raise each.child("number").fault(tr("another block has this number."))
            self._keep(block, each)
        part.Blocks = list(blocks.values())
        part.LastNumber = max([min(node.get("last_number", int, 0), 10**9), *blocks, 0])
        return part

    def _entry(self, doc: Document, section: Section, node: JsonNode) -> AnyObject:
        properties = {snake_case(each.name): each for each in section.properties}
        node.only(["id", "label", "expressions", *properties])
        obj = roles.create(section.role, doc, section.role)
        if node.has("label"):
            put(obj, "Label", _label(node))
        elif hasattr(obj, "AutomaticLabel"):
            obj.AutomaticLabel = obj.Label
        for key, each in properties.items():
            if node.has(key) and each.name in section.embedded:
                data = canonical(node.child(key).plain())
                setattr(
                    obj, each.name, "" if data is None else json.dumps(data, separators=(",", ":"))
                )
            elif node.has(key):
                wanted = section.refers_to.get(each.name, Role.BLOCK)
                setattr(obj, each.name, self._value(node.child(key), each, wanted))
        needed = section.applies(obj) if section.applies else [p.name for p in section.properties]
        for key, each in properties.items():
            if each.name in needed:
                node.child(key)
        self._keep(obj, node)
        return obj

    def _value(self, node: JsonNode, prop: Property, wanted: str = Role.BLOCK) -> Any:
        readers = {
            "LinkGlobal": lambda: self.named(node, wanted),
            "LinkListGlobal": lambda: [self.named(each, wanted) for each in node.items()],
            "Enumeration": lambda: node.one_of(prop.choices),
            "StringList": lambda: [each.of(str) for each in node.items()],
            "FloatList": lambda: [each.of(float) for each in node.items()],
            "Angle": lambda: _angle(node),
            "Distance": lambda: _length(node),
            "Length": lambda: _length(node),
        }
        plain = {"String": str, "Float": float, "Integer": int, "Bool": bool}
        return readers[prop.type]() if prop.type in readers else node.of(plain[prop.type])

    def _check_order(self) -> None:
        places = {obj.Name: node for obj, node in self._made.values()}
        needs = {obj.Name: [each.Name for each in obj.OutList] for obj, _ in self._made.values()}
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            raise places[error.args[1][0]].fault(tr("it depends on itself.")) from None

    def _bind(self, obj: AnyObject, node: JsonNode) -> None:
        def rename(owner: str, prop: str) -> str | None:
            other = self._made.get(owner, (None,))[0] if owner else obj
            if not (other and expressions.is_number(other, prop)):
                return None
            # The space keeps a label's brackets apart from a "<" before them.
            return f" {in_expression(other)}" if owner else ""

        for prop, formula in node.members():
            if not expressions.is_settable(obj, prop):
                raise formula.fault(tr("no expression can set this."))
            text = formula.of(str)
            with formula.placing():
                try:
                    obj.setExpression(prop, expressions.for_document(text, rename))
                except (RuntimeError, ValueError, Base.FreeCADError, Base.ParserError):
                    raise OrthoError(
                        tr("it is not an expression, or it depends on itself.")
                    ) from None


def _label(node: JsonNode) -> str:
    label = node.get("label", str)
    with node.child("label").placing():
        check_name(label)
    return str(label)


def _length(node: JsonNode) -> float:
    value = node.of(float)
    with node.placing():
        units.millimetres(value)
    return float(value)


def _angle(node: JsonNode) -> float:
    value = node.of(float)
    with node.placing():
        return float(storage.parameters.KINDS["angle"].read(value))
