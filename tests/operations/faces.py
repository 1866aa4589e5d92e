"""Text, shells, and sketches on faces."""

import freecad_ortho as ortho

from .picker import FACES, operation
from sketches import circle

WORDS = ("I", "7", "o.", "-\n-", " ", "中")


def _shaped(pick, shape):
    return pick.one(block for block in pick.having("Block") if block.ShapeType == shape)


@operation(1)
def add_text(pick):
    pick.need_room()
    base = pick.block()
    on, sizes = ortho.center_face(base, pick.one(FACES)), {"height": pick.size(6), "depth": 0.7}
    part = ortho.component_of(base)
    pick.ortho.add_text(part, "Mark", pick.one(WORDS), on, cut=pick.chance(), **sizes)


@operation(1)
def change_text(pick):
    direction = pick.one(("right", "up"))
    pick.ortho.set_shape(_shaped(pick, "ortho_text"), text=pick.one(WORDS), direction=direction)


@operation(2)
def shell(pick):
    pick.need_room()
    host = pick.block()
    if host.ShapeType == "box" and pick.chance(0.3):
        pick.ortho.set_shape(host, "rounded_box", corner_radius=pick.size(4))
    else:
        pick.ortho.shell(host, pick.size(4) / 2, pick.rng.sample(FACES, pick.one((0, 1, 1, 2))))


@operation(1)
def change_shell(pick):
    block = _shaped(pick, "ortho_shell")
    if pick.doc.getObject("Sheet") and pick.chance(0.4):
        pick.call(block.setExpression, "Thickness", "Sheet.A1 / 10")
    else:
        pick.ortho.set_shape(block, thickness=pick.size(4) / 2, openings=[pick.one(FACES)])


@operation(1)
def sketch_on_face(pick):
    pick.need_room()
    base, face, cut = pick.block(), pick.one(FACES), pick.chance()
    sketch = pick.ortho.sketch_on_face((base, face), centered=pick.chance())
    sketch.addGeometry(circle(2, 1, 2.3))
    on = ortho.shared_plane(base, face)
    pick.ortho.add_extrusion(ortho.component_of(base), "Pad", sketch, pick.size(6), cut, on)
