"""Making, linking, editing and deleting blocks."""

from FreeCAD import Placement, Rotation, Vector
from invariants import close

import freecad_ortho as ortho

from .picker import FACES, FEATURES, SHAPES, NothingToPickError, operation, taking_effect
from helpers import boxes
from linked_parts import Equations, can_be_met, random_match, spread_axes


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
        with taking_effect(lambda: getattr(block, f"{axis}Len").Value, value):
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
        or getattr(obj, "Kind", "") == "polar"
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
    with taking_effect(lambda: getattr(block, name).Value, value):
        pick.ortho.move_plane((block, name), value)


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
