"""Turned blocks and polar patterns, against hand calculation and plain Booleans."""

import random
from math import cos, hypot, pi, radians, sin

import Part
import pytest
from FreeCAD import Vector
from test_holes import at, disc

import freecad_ortho as ortho

from helpers import refused, reopened, volume

X, Y, Z = Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)


@pytest.fixture
def flange(doc):
    part = ortho.make_component("Flange", doc)
    return part, ortho.add_block(part, "Disc", "cylinder", x=(-50, 50), y=(-50, 50), z=(0, 10))


def same(part, plain):
    """The kernel integrates over spline edges only roughly, so the solids are also subtracted."""
    volume(part)
    assert part.Shape.Volume == pytest.approx(plain.Volume, rel=1e-4)
    assert part.Shape.cut(plain, 1e-4).Volume + plain.cut(part.Shape, 1e-4).Volume < 1e-3


def centres(pattern):
    return [(b.XMid.Value, b.YMid.Value) for b in ortho.pattern_blocks(pattern)]


def on_circle(radius, *angles):
    return [pytest.approx((radius * cos(radians(a)), radius * sin(radians(a)))) for a in angles]


def test_a_turned_block_keeps_its_box_and_follows_an_expression(flange, tmp_path):
    part, base = flange
    slot = ortho.add_block(part, "Slot", x=30, y=8, z=4, on=at(base, 10, 5), cut=True)
    ortho.turn(slot, "Z", 30)

    def plain(angle):
        tool = Part.makeBox(30, 8, 4, Vector(-5, 1, 6)).rotated(Vector(10, 5, 0), Z, angle)
        return Part.makeCylinder(50, 10).cut(tool)

    assert volume(part) == pytest.approx(disc(100) * 10 - 960) and slot.XLen.Value == 30
    assert part.Shape.cut(plain(30)).Volume == pytest.approx(0, abs=1e-6)
    slot.setExpression("TurnAngle", f"{base.Name}.ZLen / 1 mm * 5 deg")
    volume(part)
    assert part.Shape.cut(plain(50)).Volume == pytest.approx(0, abs=1e-6)
    ortho.export_features(part, str(tmp_path / "part.ortho"))
    (read,) = ortho.import_features(str(tmp_path / "part.ortho"), part.Document)
    for each in (read, part.Document.copyObject(part, True)):
        volume(each)
        assert each.Shape.cut(plain(50)).Volume == pytest.approx(0, abs=1e-6)


def test_the_faces_of_a_turned_block_are_dimensioned(doc):
    part = ortho.make_component("Plate", doc)
    base = ortho.add_block(part, "Base", x=(0, 100), y=(0, 60), z=(0, 10))
    rib = ortho.add_block(part, "Rib", x=40, y=10, z=6, on=at(base))
    ortho.turn(rib, "Z", 30)
    scheme = ortho.make_scheme(part)
    corners = sorted(
        50 + a * 20 * cos(pi / 6) + b * 5 * sin(pi / 6) for a in (1, -1) for b in (1, -1)
    )
    assert [level for level, _ in ortho.planes(scheme, "X")] == pytest.approx([0, *corners, 100])
    ortho.dimension_by(scheme, rib, "angle")
    assert ortho.query(scheme, (rib, "YMin"), (rib, "YMax")).nominal == pytest.approx(10)
    assert not ortho.check_scheme(scheme)
    ortho.specify(scheme, (rib, "YMin"), (rib, "YMax"))
    with refused(doc, "is turned"):
        ortho.set_dimension(scheme, (rib, "YMin"), (rib, "YMax"), 12)
    ortho.specify(scheme, (base, "ZMax"), (rib, "ZMax"))
    ortho.set_dimension(scheme, (base, "ZMax"), (rib, "ZMax"), 8)
    assert volume(part) == pytest.approx(60000 + 3200)


def test_the_overall_size_is_that_of_the_turned_solid(doc):
    part = ortho.make_component("Bar", doc)
    bar = ortho.add_block(part, "Bar", x=(0, 40), y=(0, 10), z=(0, 5))
    ortho.turn(bar, "Z", 90)
    ortho.set_size(part, "Z", 7)
    volume(part)
    assert (part.XLen.Value, part.YLen.Value, part.ZLen.Value) == pytest.approx((10, 40, 7))
    with refused(doc, "Bar"):
        ortho.set_size(part, "X", 20)


def test_a_bolt_circle_works_both_ways(flange, tmp_path):
    part, base = flange
    hole = ortho.add_hole(part, "Bolt", at(base, 35), diameter=8, counterbore=(14, 3))
    circle, each = ortho.polar_pattern(hole, base, 6), disc(8) * 7 + disc(14) * 3
    assert volume(part) == pytest.approx(disc(100) * 10 - 6 * each) and circle.Diameter.Value == 70
    circle.Diameter = 60
    assert centres(circle) == on_circle(30, *range(0, 360, 60))
    ortho.links(part)[1].Distance = 38
    assert circle.Diameter.Value == 76
    ortho.set_pattern(circle, count=3, angle=-90, diameter=64)
    assert centres(circle) == on_circle(32, 0, -45, -90)
    part.Document.undo()
    assert volume(part) == pytest.approx(disc(100) * 10 - 6 * each) and circle.Diameter.Value == 76
    circle.setExpression("Diameter", f"{base.Name}.Diameter - 30 mm")
    base.Diameter, base.ZLen = 120, 14
    assert volume(part) == pytest.approx(disc(120) * 14 - 6 * (each + disc(8) * 4))
    assert centres(circle) == on_circle(45, *range(0, 360, 60))
    assert part.Document.recompute() == 0
    ortho.export_features(part, str(tmp_path / "part.ortho"))
    (read,) = ortho.import_features(str(tmp_path / "part.ortho"), part.Document)
    assert volume(read) == pytest.approx(part.Shape.Volume)
    names = circle.Name, part.Name
    circle, part = map(reopened(part.Document, tmp_path).getObject, names)
    circle.Count = 4
    assert len(ortho.holes(part)) == 4


def test_a_circle_keeps_the_angle_of_its_first_hole(flange):
    part, base = flange
    circle = ortho.polar_pattern(
        ortho.add_hole(part, "Bolt", at(base, 15.5, 15.5), diameter=3), base, 4
    )
    assert circle.Diameter.Value == pytest.approx(hypot(31, 31))
    circle.Diameter = 50
    assert centres(circle) == on_circle(25, 45, 135, 225, 315)


def test_slots_go_round_with_their_extent(flange):
    part, base = flange
    slot = ortho.add_block(part, "Slot", "slot", x=16, y=6, z=3, on=at(base, 30), cut=True)
    ortho.set_extent(slot, "-Z", (base, "ZMax"), "through_all")
    ortho.polar_pattern(slot, (base, "Z"), 5)
    base.ZLen = 12
    assert volume(part) == pytest.approx((disc(100) - 5 * (60 + disc(6))) * 12)
    assert not part.Shape.isInside(
        Vector(37 * cos(radians(72)), 37 * sin(radians(72)), 1), 1e-6, True
    )
    assert not ortho.check(part) and not ortho.check_scheme(ortho.make_scheme(part))
    with refused(part.Document, "only about"):
        ortho.turn(slot, "X", 10)


@pytest.mark.parametrize("count", [3, 4, 5])
def test_radial_holes_match_plain_booleans(flange, count):
    part, base = flange
    ortho.add_hole(part, "Bore", at(base), diameter=60)
    hole = ortho.add_hole(part, "Grub", at(base, face="XMax"), thread="M5", depth="wall")
    ortho.polar_pattern(hole, base, count)
    tool = Part.makeCylinder(2.1, 30, Vector(25, 0, 5), X)
    plain = Part.makeCylinder(50, 10).cut(Part.makeCylinder(30, 10))
    same(part, plain.cut([tool.rotated(Vector(), Z, 360 / count * k) for k in range(count)]))
    end = "THRU 1 WALL" if count % 2 else "THRU"  # With four, another hole lies opposite.
    assert [each.callout for each in ortho.holes(part)[1:]] == [f"Ø4.2 {end}, M5-6H {end}"] * count
    assert not ortho.check_scheme(ortho.make_scheme(part))


@pytest.mark.parametrize("seed", range(8))
def test_turned_wedges_mirrored_and_repeated_match_plain_booleans(flange, seed):
    (part, base), rng = flange, random.Random(seed)
    u, v, angle, axis = (
        rng.uniform(20, 35),
        rng.uniform(8, 15),
        rng.uniform(-170, 170),
        rng.choice("XYZ"),
    )
    cut, count, sweep = rng.random() < 0.5, rng.randint(2, 4), rng.choice((360, 150))
    block = ortho.add_block(
        part, "Lug", "wedge", x=(u - 5, u + 5), y=(v - 3, v + 3), z=(6, 14), cut=cut
    )
    ortho.turn(block, axis, angle)
    ortho.polar_pattern(ortho.mirror_pattern(block, (base, "YMid")), base, count, sweep)
    corners = [Vector(u - 5, v - 3, 6), Vector(u + 5, v - 3, 6), Vector(u - 5, v + 3, 6)]
    tool = Part.Face(Part.makePolygon([*corners, corners[0]])).extrude(Z * 8)
    tool.rotate(Vector(u, v, 10), {"X": X, "Y": Y, "Z": Z}[axis], angle)
    tool = Part.makeCompound([tool])  # FreeCAD 1.0 mirrors a shape wrongly that has a placement.
    step, plain = sweep / (count - (sweep < 360)), Part.makeCylinder(50, 10)
    for each in (
        t.rotated(Vector(), Z, k * step)
        for t in (tool, tool.mirror(Vector(), Y))
        for k in range(count)
    ):
        plain = plain.cut(each) if cut else plain.fuse(each)
    same(part, plain)
    # A slope that is turned about two axes has no dimension.
    findings = ortho.check_scheme(ortho.make_scheme(part))
    assert {each.kind for each in findings} <= {"undimensioned_feature"}


@pytest.mark.parametrize(
    ("count", "angle", "words"),
    [(0, 360, "at least 1"), (3, 0, "cannot be zero"), (3, 400, "at most 360")],
)
def test_a_circle_that_makes_no_sense_is_refused(flange, count, angle, words):
    part, base = flange
    block = ortho.add_block(part, "Lug", x=5, y=5, z=5, on=at(base, 30))
    with refused(part.Document, words):
        ortho.polar_pattern(block, base, count, angle)
    with refused(part.Document, "has no axis"):
        ortho.polar_pattern(base, block, 3)


def test_lists_give_a_turned_block_its_own_sizes(flange):
    part, base = flange
    arm = ortho.add_block(part, "Arm", x=35, y=10, z=8, on=at(base, 25))
    ortho.polar_pattern(arm, base, 3)
    assert [row.count for row in ortho.cut_list(part) if row.length == 35] == [3]
    slot = ortho.add_block(part, "Slot", x=30, y=10, z=4, on=at(base, face="ZMin"), cut=True)
    ortho.turn(slot, "Z", 45)
    (found,) = (each for each in ortho.machining_view(part).features if each.block == slot)
    assert [each.value for each in found.sizes] == [30, 10, 4]
