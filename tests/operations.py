"""Random things that a user might do. Each takes a Picker, and may be refused with OrthoError."""

from contextlib import contextmanager, nullcontext
from functools import partial
from types import SimpleNamespace
from unittest.mock import patch

import FreeCAD
import pytest
from FreeCAD import Placement, Rotation, Vector
from invariants import close, having

import freecad_ortho as ortho
from freecad_ortho.operations.links.matches import Match

from helpers import boxes
from linked_parts import Equations, can_be_met, random_match, spread_axes
from sketches import circle, rectangle, sketch

OPERATIONS = []
MOST_BLOCKS = 12
FACES = [axis + side for axis in "XYZ" for side in ("Min", "Max")]
FEATURES = ("clearance_hole", "counterbored_hole", "countersunk_hole", "tapped_hole")
SHAPES = ("box", "cylinder", "wedge", "spline", "cone", "prism", "slot", "pocket", "dovetail")


class NothingToPickError(Exception):
    pass


class Picker:
    def __init__(self, rng, doc, folder, say):
        self.spent = []
        self.rng, self.doc, self.folder, self.say, self.last = rng, doc, folder, say, ""
        self.ortho = SimpleNamespace(
            **{name: partial(self.call, getattr(ortho, name)) for name in ortho.__all__}
        )

    def call(self, function, *arguments, **named):
        """Call it, and say so."""
        shown = [*map(_shown, arguments), *(f"{k}={_shown(v)}" for k, v in named.items())]
        self.last = function.__name__
        self.say(f"   {self.last}({', '.join(shown)})")
        return function(*arguments, **named)

    def has_room(self):
        """Small documents keep a run quick, and make operations meet."""
        parts = self.having("Component")
        count = len(self.having("Block"))
        return count == 0 or (len(parts) < 3 and count < MOST_BLOCKS)

    def need_room(self):
        if len(self.having("Block")) >= MOST_BLOCKS:
            raise NothingToPickError

    def earlier(self, block):
        order = ortho.blocks(ortho.component_of(block))
        return self.one(order[: order.index(block)])

    def one(self, items):
        if not (items := list(items)):
            raise NothingToPickError
        return self.rng.choice(items)

    def having(self, *roles):
        return having(self.doc, *roles)

    def any(self, *roles):
        return self.one(self.having(*roles))

    def block(self, part=None):
        return self.one(ortho.blocks(part or self.any("Component")))

    def other(self, block):
        return self.one(each for each in ortho.blocks(ortho.component_of(block)) if each != block)

    def axis(self):
        return self.one("XYZ")

    def plane(self, part=None, axis=None):
        return self.block(part), (axis or self.axis()) + self.one(("Min", "Mid", "Max"))

    def size(self, most=30):
        """Mostly whole numbers, so that faces often coincide."""
        return self.rng.randint(2, most) + self.one((0, 0, 0, 0.5, 0.37))

    def chance(self, share=0.5):
        return self.rng.random() < share

    def scheme_planes(self, scheme):
        found = ortho.planes(scheme, self.axis())
        return [self.one(self.one(found)[1]) for _ in range(2)]


def _shown(value):
    if isinstance(value, list | tuple):
        return f"({', '.join(map(_shown, value))})"
    if isinstance(value, Match):
        spec = value.spec
        parts = value.base.Name, spec.plane, *spec.flush, spec.own, spec.distance
        return f"{spec.kind}({', '.join(map(str, parts))})"
    return getattr(value, "Name", repr(value))


def operation(weight):
    def add(function):
        OPERATIONS.extend([function] * weight)
        return function

    return add


@operation(2)
def make_component(pick):
    if not pick.has_room():
        raise NothingToPickError
    part, start = pick.ortho.make_component("Part", pick.doc), pick.size(200)
    pick.ortho.add_block(part, "Stock", x=(start, start + 60), y=(0, 40), z=(0, pick.size() + 10))


@operation(10)
def add_block(pick):
    pick.need_room()
    base, face, shape = pick.block(), pick.one(FACES), pick.one(SHAPES[:3] * 4 + SHAPES + FEATURES)
    on, values = [ortho.shared_plane(base, face)], {face[0].lower(): pick.size(12)}
    width = pick.size(12)
    for axis in "XYZ".replace(face[0], ""):
        on.append(ortho.offset(base, axis + "Mid", axis + "Mid", pick.size(20) - 11))
        if shape not in FEATURES:
            values[axis.lower()] = width if pick.chance(0.8) else pick.size(12)
    if shape in SHAPES[1:4]:
        values["axis"] = face[0]
    cut = shape in FEATURES or pick.chance(0.6)
    pick.ortho.add_block(ortho.component_of(base), "Block", shape, on=on, cut=cut, **values)


@operation(8)
def set_length(pick):
    block, axis, value = pick.block(), pick.axis(), pick.size()
    hold, old = pick.one((None, "min", "mid", "max")), getattr(block, f"{axis}Len").Value
    is_linear, before = _is_linear(pick.doc), boxes(pick.doc)
    try:
        with _taking_effect(lambda: getattr(block, f"{axis}Len").Value, value):
            pick.ortho.set_length(block, axis, value, hold)
    except ortho.ConflictError:
        if is_linear:
            equations = Equations(pick.doc, spread_axes(pick.doc), with_patterns=True)
            asked = [(equations.length(block, axis), value, block)]
            for plane in [axis + hold.title()] if hold else []:
                asked.append((equations.plane(block, plane), getattr(block, plane).Value, block))
            assert not can_be_met(equations, asked), "an edit was refused that can be met"
        raise
    if is_linear and pick.chance(0.3):
        pick.ortho.set_length(block, axis, old, hold)
        for name, box in boxes(pick.doc).items():
            assert sum(box, ()) == close(sum(before[name], ())), f"the reverse edit moved {name}"


def _is_linear(doc):
    """Whether links, locks and patterns are all that holds the blocks, and all is well."""
    ours = [obj for obj in doc.Objects if hasattr(obj, "OrthoType")]
    return not any(
        obj.ExpressionEngine
        or not obj.isValid()
        or obj.OrthoType == "Pair"
        or (obj.OrthoType == "Component" and (obj.XLocked or obj.YLocked or obj.ZLocked))
        or (obj.OrthoType == "Solver" and "Touched" in obj.State)
        or getattr(obj, "ShapeType", "box") not in SHAPES[:4]
        or getattr(obj, "ExtentDirection", "")
        or getattr(obj, "Spare", False)
        for obj in ours
    )


@operation(3)
def change_overall_size(pick):
    part, axis = pick.any("Component"), pick.axis()
    pick.one(
        (
            lambda: pick.ortho.set_size(
                part, axis, 20 + pick.size(), pick.one((None, "mid", "max"))
            ),
            lambda: pick.call(setattr, part, f"{axis}Len", 20 + pick.size()),
            lambda: pick.ortho.lock(part, axis, pick.chance(0.4)),
        )
    )()


@operation(2)
def move_plane(pick):
    block, name = pick.plane()
    value = getattr(block, name).Value + pick.size(10) - 5
    with _taking_effect(lambda: getattr(block, name).Value, value):
        pick.ortho.move_plane((block, name), value)


@contextmanager
def _taking_effect(measure, value):
    """An edit gives its value, or is refused, or warns that it fell short."""
    with patch.object(FreeCAD.Console, "PrintWarning", wraps=FreeCAD.Console.PrintWarning) as spy:
        yield
    is_met = measure() == pytest.approx(value, abs=1e-5)
    assert is_met != ("followed the edit" in str(spy.call_args_list)), f"{measure()} for {value}"


@operation(2)
def link(pick):
    block = pick.block()
    match = random_match(pick.rng, pick.other(block))
    if pick.chance():
        pick.ortho.move_block(block, match)
    else:
        pick.ortho.add_link(block, match, move=True)


@operation(2)
def close_a_loop(pick):
    block, end = pick.plane()
    base, start = pick.other(block), end[0] + pick.one(("Min", "Max"))
    distance = getattr(block, end).Value - getattr(base, start).Value
    pick.ortho.add_link(block, ortho.offset(base, start, end, distance))


@operation(1)
def change_link(pick):
    chosen = pick.any("Link")
    pick.ortho.set_link(chosen, random_match(pick.rng, chosen.Base))


@operation(2)
def link_lengths(pick):
    if pick.chance(0.25):
        pick.ortho.set_length_link(pick.any("LengthLink"), pick.one((1, 1.5)), pick.size(4))
        return
    ends = [(pick.block(), pick.axis()) for _ in range(2)]
    pick.ortho.link_lengths(*ends, pick.one((1, 2, 0.5)), pick.one((0, 3)))


@operation(4)
def change_block(pick):
    block = pick.block()
    pick.one(
        (
            lambda: pick.ortho.lock(block, pick.axis(), pick.chance()),
            lambda: pick.ortho.set_cut(block, not block.Cut),
            lambda: pick.ortho.suppress(block, not block.Suppressed),
            lambda: pick.ortho.reorder(block, pick.one((1, -1, -2))),
            lambda: pick.ortho.set_shape(block, pick.one(SHAPES + FEATURES)),
            lambda: pick.ortho.set_feature(block, "current"),
            lambda: pick.ortho.restrict(block, pick.chance(0.7)),
            lambda: pick.ortho.set_round(block, pick.chance()),
            lambda: pick.ortho.set_shape(block, axis=pick.axis()),
        )
    )()


@operation(2)
def type_a_value(pick):
    """As in the property editor, where a refusal is only reported."""
    block = pick.block()
    prop = pick.axis() + pick.one(("Len", "Len", "Min", "Mid", "Max"))
    pick.call(setattr, block, prop, getattr(block, prop).Value + pick.size(10) - 5)


@operation(2)
def use_spreadsheet(pick):
    cells = pick.doc.getObject("Sheet")
    if cells is None:
        pick.doc.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "9 mm")
    elif pick.chance():
        pick.call(cells.set, "A1", f"{pick.size()} mm")
    else:
        block, text = pick.block(), pick.one(("Sheet.A1", "Sheet.A1", None))
        pick.say(f"   on {block.Name}")
        pick.call(block.setExpression, pick.axis() + "Len", text)


@operation(1)
def read_another_block(pick):
    block, other = pick.block(), pick.block()
    if block != other and block not in other.OutListRecursive:
        pick.say(f"   on {block.Name}")
        pick.call(block.setExpression, pick.axis() + "Len", f"{other.Name}.{pick.axis()}Len / 2")
    else:
        raise NothingToPickError


@operation(1)
def rename(pick):
    obj = pick.any("Block", "Component", "Pair", "Pattern", "Scheme", "Link")
    pick.call(setattr, obj, "Label", pick.one(("Stock", "Größe <1> & {x}", "a.b 'c'", "Part")))


@operation(1)
def paste_a_block(pick):
    pick.need_room()
    block, part = pick.block(), pick.any("Component")
    if getattr(block, "Mirrored", ""):
        raise NothingToPickError  # Its adoption is refused, after the paste has changed things.
    pasted = pick.call(pick.doc.copyObject, block, False)
    pick.ortho.adopt(part, pasted)


@operation(1)
def place(pick):
    turn = Rotation(Vector(0, 0, 1), pick.one((0, 90, 30)))
    pick.any("Component").Placement = Placement(Vector(pick.size(), 0, 0), turn)


@operation(6)
def delete(pick):
    roles = ("Block", "Link", "LengthLink", "Pattern", "Requirement", "Pair", "Drawing", "Assembly")
    rare = ("Component", "Scheme") if pick.chance(0.3) else ()
    doomed = pick.one(pick.having(*roles, *rare))
    if doomed.Name.startswith("Stock") and pick.chance(0.8):
        raise NothingToPickError
    if pick.chance():
        pick.ortho.remove(doomed)
    else:
        pick.call(pick.doc.removeObject, doomed.Name)


@operation(1)
def copy(pick):
    part = pick.any("Component")
    if not (pick.has_room() and len(part.Blocks) < 8):
        raise NothingToPickError
    pick.call(pick.doc.copyObject, part, True)


@operation(4)
def set_extent(pick):
    block, sign = pick.block(), pick.one("+-")
    axis, base = getattr(block, "Axis", pick.axis()), pick.earlier(block)
    near, far = ((base, axis + side) for side in ("Min", "Max")[:: 1 if sign == "+" else -1])
    if pick.chance(0.15):
        pick.ortho.clear_extent(block)
    elif pick.chance(0.25):
        pick.ortho.set_extent(block, sign + axis, near, "blind", length=pick.size(12))
    else:
        ends = [(near, "through_all"), (near, "next"), (near, far), ("from_all", far)]
        pick.ortho.set_extent(block, sign + axis, *pick.one((*ends, ("previous", far))))


@operation(5)
def pattern(pick):
    block, axis = pick.block(), pick.axis()
    pick.need_room()
    ends = [(pick.earlier(block), axis + side) for side in ("Min", "Max")]
    if pick.having("Pattern") and pick.chance(0.4):
        block = ortho.pattern_blocks(pick.any("Pattern"))
        plane = pick.block(ortho.component_of(block[0])), axis + "Mid"
        pick.ortho.mirror_pattern(block, plane)
        return
    pick.one(
        (
            lambda: pick.ortho.linear_pattern(block, axis, pick.one((2, 3)), pick.size()),
            lambda: pick.ortho.linear_pattern(block, axis, 2, between=ends),
            lambda: pick.ortho.grid_pattern(block, "XY", (2, 2), (pick.size(), pick.size())),
            lambda: pick.ortho.mirror_pattern(block, (pick.other(block), pick.axis() + "Mid")),
        )
    )()


@operation(2)
def change_pattern(pick):
    chosen = pick.any("Pattern")
    if chosen.Kind == "linear" and pick.doc.getObject("Sheet") and pick.chance(0.4):
        pick.call(chosen.setExpression, "Count", "1 + ceil(Sheet.A1 / 12 mm)")
    else:
        pick.ortho.set_pattern(chosen, count=pick.one((1, 2, 3)))


@operation(1)
def add_native(pick):
    pick.need_room()
    base = pick.block()
    part, on = ortho.component_of(base), ortho.center_face(base, pick.one(FACES))
    if pick.chance():
        source = pick.doc.addObject("Part::Cone", "Source")
        pick.doc.recompute()
        pick.ortho.add_solid(part, "Native", source, pick.chance(), on)
    else:
        source = sketch(pick.doc, pick.one((rectangle(0, 0, 7, 5), circle(0, 0, 3))))
        pick.doc.recompute()
        pick.ortho.add_extrusion(part, "Swept", source, pick.size(9), pick.chance(), on)


@operation(1)
def change_native(pick):
    source = pick.one(pick.doc.findObjects("Part::Cone"))
    if pick.chance(0.2):
        pick.call(pick.doc.removeObject, source.Name)
    else:
        pick.call(setattr, source, "Height", pick.size(15))


@operation(1)
def ride(pick):
    rider = pick.doc.getObject("Rider") or pick.doc.addObject("Part::Box", "Rider")
    if pick.chance(0.2):
        pick.ortho.detach(rider)
    else:
        part = pick.any("Component")
        pick.ortho.attach(rider, *(pick.plane(part, axis) for axis in "XYZ"[: pick.one((1, 2, 3))]))


@operation(2)
def make_scheme(pick):
    bare = (part for part in pick.having("Component") if not ortho.schemes(part))
    pick.ortho.make_scheme(pick.one(bare))


@operation(5)
def change_scheme(pick):
    scheme = pick.any("Scheme")
    a, b = pick.scheme_planes(scheme)
    pick.one(
        (
            lambda: pick.ortho.specify(scheme, a, b, tolerance=0.05),
            lambda: pick.ortho.specify(scheme, a, b, fit="h7"),
            lambda: pick.ortho.set_datum(scheme, a, pick.one(("convert", "keep", "drop"))),
            lambda: pick.ortho.set_layout(scheme, pick.axis(), "chain", tolerances="drop"),
            lambda: pick.ortho.unspecify(scheme, a, b),
            lambda: pick.ortho.complete_scheme(scheme),
            lambda: pick.ortho.separate(scheme, a),
            lambda: pick.ortho.add_requirement(scheme, "Gap", a, b, -100, 100),
            lambda: pick.ortho.add_frame(scheme, "flatness", a, 0.1),
            lambda: pick.ortho.add_frame(scheme, "parallelism", a, 0.1, [b]),
            lambda: pick.ortho.combine(scheme, a, b),
            lambda: pick.ortho.dimension_by(scheme, a[0], pick.one(("bounds", "radius", "angle"))),
            lambda: pick.ortho.allocate(pick.any("Requirement")),
        )
    )()


@operation(2)
def set_dimension(pick):
    scheme = pick.any("Scheme")
    (a, b), value = pick.scheme_planes(scheme), pick.size()
    check = _taking_effect(lambda: abs(getattr(*b).Value - getattr(*a).Value), value)
    with check if a[1] in FACES and b[1] in FACES else nullcontext():
        pick.ortho.set_dimension(scheme, a, b, value)


@operation(8)
def draw(pick):
    """A drawing slows every edit, so it is rare and soon gone."""
    scheme = pick.any("Scheme")
    if pick.having("Drawing"):
        pick.ortho.remove(pick.any("Drawing"))
    elif len(scheme.Component.Blocks) < 6 and pick.chance(0.15):
        pick.ortho.make_drawing(scheme, pick.one(("first", "third")))
    else:
        raise NothingToPickError


@operation(3)
def pair(pick):
    inner = pick.any("Component")
    outer = pick.one(part for part in pick.having("Component") if part != inner)
    faces = [(pick.one(part.Blocks[:1]), pick.one(FACES)) for part in (inner, outer)]
    at = [Vector(*(block.Corner + block.Size * pick.one((0.2, 0.7)))) for block, _ in faces]
    pick.one(
        (
            lambda: pick.ortho.make_pair(*faces, "pin_in_hole", pick.size(8), height=4, depth=5),
            lambda: pick.ortho.make_pair(
                *faces, "tenon_in_mortise", 4, height=4, depth=5, length=9
            ),
            lambda: pick.ortho.make_pair(*faces, "pin_in_hole", 4, height=4, depth=5, at=at),
            lambda: pick.ortho.make_pair(*faces, "screw_in_hole", "M4", depth=8, at=at),
        )
    )()


@operation(3)
def change_pair(pick):
    chosen = pick.any("Pair")
    part = ortho.component_of(pick.one(filter(None, (chosen.Inner, chosen.Outer))))
    pick.one(
        (
            lambda: pick.ortho.set_pair(chosen, clearance=0.2),
            lambda: pick.ortho.set_pair(chosen, fit="H7/g6"),
            lambda: pick.ortho.assemble(part),
            lambda: pick.ortho.assemble(part),
            lambda: pick.ortho.align(part, keep=pick.chance()),
        )
    )()


@operation(1)
def pass_through_a_feature_file(pick):
    part, path = pick.any("Component"), pick.folder / "part.json"
    pick.ortho.export_features(part, str(path))
    doc = pick.doc if pick.has_room() else FreeCAD.newDocument("Other")
    if doc != pick.doc:
        pick.spent.append(doc)
    try:
        (read,) = pick.ortho.import_features(str(path), doc)
        doc.recompute()
        if all(obj.isValid() for obj in part.Document.Objects):
            assert _solid(read) == pytest.approx(_solid(part)), "the file gave another solid"
    except ortho.OrthoError as error:
        assert not all(obj.isValid() for obj in part.Document.Objects), f"unreadable: {error}"
        raise


def _solid(part):
    return (0, 0) if part.Shape.isNull() else (part.Shape.Volume, part.Shape.Area)


@operation(1)
def recognize(pick):
    part = pick.any("Component")
    pick.doc.recompute()
    if not (pick.has_room() and part.isValid() and len(part.Blocks) < 6):
        raise NothingToPickError
    found = pick.ortho.recognize(part, "Found", pick.doc)
    pick.doc.recompute()
    assert _solid(found) == pytest.approx(_solid(part)), "recognition gave another solid"


@operation(3)
def ask(pick):
    part = pick.any("Component")
    pick.one(
        (
            lambda: pick.ortho.check(part),
            lambda: pick.ortho.classes(part),
            lambda: pick.ortho.cut_list(part),
            lambda: pick.ortho.machining_view(part),
            lambda: pick.ortho.measure(part),
            lambda: pick.ortho.freedom(part),
            lambda: pick.ortho.check_assembly(part),
            lambda: pick.ortho.check_scheme(pick.any("Scheme")),
            lambda: pick.ortho.verify(pick.any("Requirement")),
            lambda: pick.ortho.export_step(part, str(pick.folder / "part.step")),
            lambda: pick.ortho.export_inspection(
                pick.any("Scheme"), str(pick.folder / "sizes.csv")
            ),
        )
    )()
