from math import pi

import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

from helpers import box, refused, reopened, settle, span, volume
from sketches import circle

BASE = 80 * 50 * 10


def drawn(block, face, **options):
    sketch = ortho.sketch_on_face((block, face), **options)
    sketch.addGeometry(circle(7, 4, 2))
    return sketch


@pytest.mark.parametrize(
    ("face", "centre"),
    [
        ("ZMax", (7, 4, 11.5)),
        ("ZMin", (7, 46, -1.5)),
        ("YMin", (7, -1.5, 4)),
        ("YMax", (73, 51.5, 4)),
        ("XMax", (81.5, 7, 4)),
        ("XMin", (-1.5, 43, 4)),
    ],
)
def test_it_is_upright_from_the_lower_left_corner_of_any_face(part, base, face, centre):
    part.Placement = Placement(Vector(5, -7, 9), Rotation(Vector(1, 2, 3), 40))
    boss = ortho.add_extrusion(part, "Boss", drawn(base, face), 3)
    assert volume(part) == BASE + pi * 4 * 3
    assert tuple(boss.Corner + boss.Size / 2) == pytest.approx(centre)


@pytest.mark.parametrize("is_linked", [False, True])
def test_sketch_and_block_ride_on_the_face(doc, part, base, is_linked):
    sketch, on = drawn(base, "YMax"), [ortho.shared_plane(base, "YMax")] * is_linked
    hole = ortho.add_extrusion(part, "Hole", sketch, -3, True, on)
    base.XLen, base.YLen = 100, 60
    assert volume(part) == 60_000 - pi * 4 * 3 and box(hole) == ((91, 95), (57, 60), (2, 6))
    part.Placement = Placement(Vector(1, 2, 3), Rotation(Vector(0, 1, 0), 30))
    settle(doc)
    assert box(hole) == ((91, 95), (57, 60), (2, 6))
    assert (sketch.Placement.Base - part.Placement.multVec(Vector(100, 60, 0))).Length < 1e-9
    sketch.addGeometry(circle(20, 4, 1))
    assert volume(part) == 60_000 - pi * 5 * 3 and span(hole, "X") == (79, 95)


def test_on_a_pocket_floor_and_on_a_boss_that_was_sketched(part, base):
    on = ortho.center_face(base, "ZMax")
    pocket = ortho.add_block(part, "Pocket", on=on, x=40, y=30, z=4, cut=True)
    post = ortho.add_extrusion(part, "Post", drawn(pocket, "ZMin"), 3)
    top = ortho.sketch_on_face((post, "ZMax"), centered=True)
    top.addGeometry(circle(0, 0, 1))
    pin = ortho.add_extrusion(part, "Pin", top, 2)
    base.XLen, pocket.ZLen = 100, 6
    assert volume(part) == 50_000 - 7200 + pi * (4 * 3 + 2)
    assert box(pin) == ((36, 38), (13, 15), (7, 9))


def test_a_component_in_a_container(doc, part, base):
    holder = doc.addObject("App::Part", "Holder")
    holder.addObject(part)
    holder.Placement = Placement(Vector(0, 0, 50), Rotation(Vector(1, 0, 0), 90))
    boss = ortho.add_extrusion(part, "Boss", drawn(base, "ZMax"), 3)
    base.ZLen = 20
    settle(doc)
    assert box(boss) == ((5, 9), (2, 6), (20, 23))


def test_it_rides_in_a_copy_and_in_a_saved_file(doc, part, base, tmp_path):
    ortho.add_extrusion(part, "Boss", drawn(base, "ZMax"), 3)
    settle(doc)
    name = doc.copyObject(part, True).Name
    doc = reopened(doc, tmp_path)
    copy = doc.getObject(name)
    copy.Placement.Base, copy.Blocks[0].ZLen = Vector(200, 0, 0), 20
    settle(doc)
    assert box(copy.Blocks[1]) == ((5, 9), (2, 6), (20, 23))
    assert box(doc.Boss) == ((5, 9), (2, 6), (10, 13))


def test_what_cannot_be_sketched_on_or_extruded_is_refused(doc, part, base):
    with refused(doc, "ZMid is not a face"):
        ortho.sketch_on_face((base, "ZMid"))
    with refused(doc, "pair"):
        ortho.sketch_on_face(base)
    sketch = ortho.sketch_on_face((base, "ZMax"))
    settle(doc)
    with refused(doc, "profile is empty"):
        ortho.add_extrusion(part, "Boss", sketch, 3)
    sketch.addGeometry(circle(7, 4, 2))
    edges = enumerate(part.Shape.Edges, 1)
    sketch.addExternal(part.Name, next(f"Edge{n}" for n, e in edges if e.Length == 80))
    settle(doc)
    with refused(doc, "external geometry"):
        ortho.add_extrusion(part, "Boss", sketch, 3)


def test_a_copy_that_left_its_pattern_keeps_its_shape_and_can_get_a_source(doc, part, base):
    ortho.linear_pattern(ortho.add_extrusion(part, "Boss", drawn(base, "ZMax"), 3), "X", 2, 20)
    loose = doc.copyObject(part.Blocks[2], False)
    ortho.adopt(part, loose)
    ortho.suppress(part.Blocks[2])
    assert volume(part) == BASE + 2 * pi * 4 * 3
    other = ortho.sketch_on_face((base, "ZMax"))
    other.addGeometry(circle(50, 30, 5))
    ortho.set_source(loose, other)
    assert volume(part) == BASE + pi * 29 * 3 and span(loose, "X") == (45, 55)


def test_a_block_that_links_also_carry_moves_only_once(part, base):
    boss = ortho.add_extrusion(part, "Boss", drawn(base, "ZMax"), 3)
    ortho.add_link(base, ortho.offset(boss, "XMid", "XMin", -7))
    ortho.set_length(base, "X", 100, "max")
    assert volume(part) == 50_000 + pi * 4 * 3
    assert (span(base, "X"), boss.XMid.Value) == ((-20, 80), -13)


def test_undo_of_an_edit_that_was_recomputed_later_puts_it_back(doc, part, base):
    on = ortho.shared_plane(base, "YMax")
    boss = ortho.add_extrusion(part, "Boss", drawn(base, "YMax"), 3, on=on)
    settle(doc)
    before = box(boss)
    doc.openTransaction("Resize")
    base.XLen, base.YLen = 100, 60
    doc.commitTransaction()
    settle(doc)
    doc.undo()
    settle(doc)
    assert box(boss) == before
    doc.redo()
    settle(doc)
    assert box(boss) == ((91, 95), (60, 63), (2, 6))
