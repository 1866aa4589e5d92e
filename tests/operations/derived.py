"""Extents, patterns and native geometry."""

import freecad_ortho as ortho

from .picker import FACES, operation
from sketches import circle, rectangle, sketch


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
