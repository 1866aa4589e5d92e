"""Random things that a user might do. Each takes a Picker, and may be refused with OrthoError."""

from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

from linked_parts import random_match
from sketches import circle, rectangle, sketch

OPERATIONS = []
FACES = [axis + side for axis in "XYZ" for side in ("Min", "Max")]
FEATURES = ("clearance_hole", "counterbored_hole", "countersunk_hole", "tapped_hole")
SHAPES = ("box", "cylinder", "wedge", "spline", "cone", "prism", "slot", "pocket", "dovetail")


class NothingToPickError(Exception):
    pass


class Picker:
    def __init__(self, rng, doc, folder):
        self.rng, self.doc, self.folder = rng, doc, folder

    def one(self, items):
        if not (items := list(items)):
            raise NothingToPickError
        return self.rng.choice(items)

    def having(self, *roles):
        return [obj for obj in self.doc.Objects if getattr(obj, "OrthoType", "") in roles]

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


def operation(weight):
    def add(function):
        OPERATIONS.extend([function] * weight)
        return function

    return add


@operation(1)
def make_component(pick):
    if len(pick.having("Component")) < 3:
        part, start = ortho.make_component("Part", pick.doc), pick.size(200)
        ortho.add_block(part, "Stock", x=(start, start + 60), y=(0, 40), z=(0, pick.size() + 10))


@operation(10)
def add_block(pick):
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
    ortho.add_block(ortho.component_of(base), "Block", shape, on=on, cut=cut, **values)


@operation(8)
def set_length(pick):
    ortho.set_length(pick.block(), pick.axis(), pick.size(), pick.one((None, "min", "mid", "max")))


@operation(2)
def move_plane(pick):
    block, name = pick.plane()
    ortho.move_plane((block, name), getattr(block, name).Value + pick.size(10) - 5)


@operation(2)
def link(pick):
    block = pick.block()
    match = random_match(pick.rng, pick.other(block))
    if pick.chance():
        ortho.move_block(block, match)
    else:
        ortho.add_link(block, match, move=True)


@operation(2)
def close_a_loop(pick):
    block, end = pick.plane()
    base, start = pick.other(block), end[0] + pick.one(("Min", "Max"))
    distance = getattr(block, end).Value - getattr(base, start).Value
    ortho.add_link(block, ortho.offset(base, start, end, distance))


@operation(1)
def change_link(pick):
    chosen = pick.any("Link")
    ortho.set_link(chosen, random_match(pick.rng, chosen.Base))


@operation(2)
def link_lengths(pick):
    ends = [(pick.block(), pick.axis()) for _ in range(2)]
    ortho.link_lengths(*ends, pick.one((1, 2, 0.5)), pick.one((0, 3)))


@operation(4)
def change_block(pick):
    block = pick.block()
    pick.one(
        (
            lambda: ortho.lock(block, pick.axis(), pick.chance()),
            lambda: ortho.set_cut(block, not block.Cut),
            lambda: ortho.suppress(block, not block.Suppressed),
            lambda: ortho.reorder(block, pick.one((1, -1, -2))),
            lambda: ortho.set_shape(block, pick.one(SHAPES + FEATURES)),
            lambda: ortho.set_feature(block, "current"),
        )
    )()


@operation(2)
def use_spreadsheet(pick):
    cells = pick.doc.getObject("Sheet")
    if cells is None:
        pick.doc.addObject("Spreadsheet::Sheet", "Sheet").set("A1", "9 mm")
    elif pick.chance():
        cells.set("A1", f"{pick.size()} mm")
    else:
        pick.block().setExpression(pick.axis() + "Len", pick.one(("Sheet.A1", None, None)))


@operation(1)
def place(pick):
    turn = Rotation(Vector(0, 0, 1), pick.one((0, 90, 30)))
    pick.any("Component").Placement = Placement(Vector(pick.size(), 0, 0), turn)


@operation(7)
def delete(pick):
    roles = ("Block", "Link", "LengthLink", "Pattern", "Requirement", "Pair", "Drawing", "Assembly")
    rare = ("Component", "Scheme") if pick.chance(0.3) else ()
    pick.doc.removeObject(pick.one(pick.having(*roles, *rare)).Name)


@operation(1)
def copy(pick):
    part = pick.any("Component")
    if len(pick.having("Component")) < 3 and len(part.Blocks) < 8:
        pick.doc.copyObject(part, True)


@operation(2)
def set_extent(pick):
    block, axis = pick.block(), pick.axis()
    if pick.chance(0.2):
        ortho.clear_extent(block)
    else:
        start = pick.one(("from_all", "previous", (pick.other(block), axis + "Max")))
        ortho.set_extent(block, "-" + axis, start, pick.one(("through_all", "next")))


@operation(2)
def pattern(pick):
    block = pick.block()
    pick.one(
        (
            lambda: ortho.linear_pattern(block, pick.axis(), pick.one((2, 3)), pick.size()),
            lambda: ortho.mirror_pattern(block, (pick.other(block), pick.axis() + "Mid")),
            lambda: ortho.set_pattern(pick.any("Pattern"), count=pick.one((2, 3, 4))),
        )
    )()


@operation(1)
def add_native(pick):
    base = pick.block()
    part, on = ortho.component_of(base), ortho.center_face(base, pick.one(FACES))
    if pick.chance():
        source = pick.doc.addObject("Part::Cone", "Source")
        pick.doc.recompute()
        ortho.add_solid(part, "Native", source, pick.chance(), on)
    else:
        source = sketch(pick.doc, pick.one((rectangle(0, 0, 7, 5), circle(0, 0, 3))))
        pick.doc.recompute()
        ortho.add_extrusion(part, "Swept", source, pick.size(9), pick.chance(), on)


@operation(1)
def change_native(pick):
    source = pick.one(pick.doc.findObjects("Part::Cone"))
    source.Height = pick.size(15)


@operation(2)
def make_scheme(pick):
    if not ortho.schemes(part := pick.any("Component")):
        ortho.make_scheme(part)


@operation(5)
def change_scheme(pick):
    scheme = pick.any("Scheme")
    a, b = pick.scheme_planes(scheme)
    pick.one(
        (
            lambda: ortho.specify(scheme, a, b, tolerance=0.05),
            lambda: ortho.specify(scheme, a, b, fit="h7"),
            lambda: ortho.set_datum(scheme, a, pick.one(("convert", "keep", "drop"))),
            lambda: ortho.set_layout(scheme, pick.axis(), "chain", tolerances="drop"),
            lambda: ortho.unspecify(scheme, a, b),
            lambda: ortho.complete_scheme(scheme),
            lambda: ortho.separate(scheme, a),
            lambda: ortho.set_dimension(scheme, a, b, pick.size()),
            lambda: ortho.add_requirement(scheme, "Gap", a, b, minimum=-100),
            lambda: ortho.add_frame(scheme, "flatness", a, 0.1),
        )
    )()


@operation(2)
def pair(pick):
    inner, outer = (ortho.blocks(pick.any("Component"))[:1] for _ in range(2))
    faces = [(pick.one(blocks), pick.one(FACES)) for blocks in (inner, outer)]
    pick.one(
        (
            lambda: ortho.make_pair(*faces, "pin_in_hole", pick.size(8), height=4, depth=5),
            lambda: ortho.make_pair(*faces, "tenon_in_mortise", 4, height=4, depth=5, length=9),
            lambda: ortho.set_pair(pick.any("Pair"), clearance=0.2),
            lambda: ortho.assemble(pick.any("Component")),
        )
    )()


@operation(1)
def pass_through_a_feature_file(pick):
    part, path = pick.any("Component"), pick.folder / "part.json"
    ortho.export_features(part, str(path))
    if len(pick.having("Component")) < 3:
        ortho.import_features(str(path), pick.doc)


@operation(3)
def ask(pick):
    part = pick.any("Component")
    pick.one(
        (
            lambda: ortho.check(part),
            lambda: ortho.classes(part),
            lambda: ortho.cut_list(part),
            lambda: ortho.check_assembly(part),
            lambda: ortho.check_scheme(pick.any("Scheme")),
            lambda: ortho.verify(pick.any("Requirement")),
            lambda: ortho.export_step(part, str(pick.folder / "part.step")),
            lambda: ortho.export_inspection(pick.any("Scheme"), str(pick.folder / "sizes.csv")),
        )
    )()
