"""Schemes that dimension features, and mid-planes in either kind of scheme."""

import math
import random

import pytest
from drawn_parts import on, plate, seeded_part
from FreeCAD import Placement, Rotation, Vector
from pytest import approx

import freecad_ortho as ortho

from dimensioned import kinds
from helpers import example, refused, reopened, settle


def scheme_of(part):
    return ortho.make_scheme(part, by="features")


def values(scheme, direction):
    return sorted(round(each.value, 3) for each in ortho.dimensions(scheme, direction))


def limits(scheme, a, b):
    stack = ortho.query(scheme, a, b)
    return approx((stack.minimum, stack.maximum), abs=1e-5)


def flange(count=6, radius=35):
    part = ortho.make_component("Flange")
    disc = ortho.add_block(part, "Disc", "cylinder", x=(-50, 50), y=(-50, 50), z=(0, 10))
    links = [ortho.offset(disc, "XMid", "XMid", radius), ortho.offset(disc, "YMid", "YMid", 0)]
    bolt = ortho.add_hole(part, "Bolt", [ortho.shared_plane(disc, "ZMax"), *links], diameter=6)
    ortho.polar_pattern(bolt, disc, count)
    return part, disc, bolt


def test_a_hole_is_deep_from_its_entry_and_its_floor_stacks_through_that(doc):
    part, base = plate(z=55)
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6, depth=9)
    assert values(ortho.make_scheme(part), "Z") == [46, 55]
    scheme = scheme_of(part)
    assert values(scheme, "Z") == [9, 55]
    # ISO 2768-m: 0.3 for 55, and 0.2 for 9.
    assert limits(scheme, (base, "ZMin"), (hole, "ZMin")) == (45.5, 46.5)
    ortho.set_dimension(scheme, (base, "ZMax"), (hole, "ZMin"), 12)
    assert values(scheme, "Z") == [12, 55]


def test_a_floor_that_is_level_with_another_face_keeps_its_own_depth(doc):
    part, base = plate()
    ortho.add_block(part, "Step", cut=True, x=(70, 80), y=(0, 50), z=(11, 20))
    ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6, depth=9)
    assert values(scheme_of(part), "Z") == [9, 11, 20]


def test_a_drill_point_block_has_no_dimensions_of_its_own(doc):
    part, base = plate()
    hole = ortho.add_block(
        part, "Hole", "cylinder", cut=True, diameter=8, z=15, on=on(base, "ZMax", x=30, y=20)
    )
    tip = ortho.center_face(hole, "ZMin")
    ortho.add_block(part, "Point", "cone", cut=True, x=8, z=2.4, wide_end="top", on=tip)
    scheme = scheme_of(part)
    assert (values(scheme, "Z"), values(scheme, "size")) == ([15, 20], [8])


def test_a_bolt_circle_is_one_diameter_that_stacks_and_drives(doc):
    part, disc, bolt = flange()
    scheme, second = scheme_of(part), ortho.blocks(part)[2]
    assert (values(scheme, "X"), values(scheme, "size")) == ([], [6, 70, 100])
    # Half of 0.3 on the diameter. Across that, half a degree at the radius.
    turn = 35 * math.radians(0.5)
    assert limits(scheme, (disc, "XMid"), (bolt, "XMid")) == (34.85, 35.15)
    assert limits(scheme, (disc, "YMid"), (bolt, "YMid")) == (-turn, turn)
    half = 0.15 * math.cos(math.pi / 3) + turn * math.sin(math.pi / 3)
    assert limits(scheme, (disc, "XMid"), (second, "XMid")) == (17.5 - half, 17.5 + half)
    ortho.specify(scheme, (bolt, "BoltCircle"), tolerance=0.1)
    assert limits(scheme, (disc, "XMid"), (bolt, "XMid")) == (34.95, 35.05)
    ortho.set_dimension(scheme, (bolt, "BoltCircle"), None, 80)
    settle(doc)
    assert (bolt.XMid.Value, second.XMid.Value, disc.XLen.Value) == approx((40, 20, 100))
    assert values(scheme, "size") == [6, 80, 100] and kinds(scheme) == []


def test_a_bolt_circle_goes_by_coordinates_once_one_is_specified(doc):
    part, disc, bolt = flange(3)
    scheme = scheme_of(part)
    ortho.specify(scheme, (disc, "XMid"), (bolt, "XMid"), tolerance=0.02)
    assert (values(scheme, "X"), values(scheme, "size")) == ([17.5, 35], [6, 100])


def test_four_on_a_square_are_no_bolt_circle_and_stay_about_their_hub(doc):
    scheme = scheme_of(example("motor_mount"))
    assert (values(scheme, "Y"), values(scheme, "Z")) == ([30, 31, 50], [5, 30, 31, 55])
    assert values(scheme, "size") == [3.4, 4, 5.5, 6, 22, 22.5]


def test_a_symmetric_part_is_dimensioned_across_its_centre_line(doc):
    part, base = plate()
    left, right = (
        ortho.add_hole(part, "Hole", on(base, "ZMax", x=x, y=12), diameter=6) for x in (10, 70)
    )
    scheme = scheme_of(part)
    assert (values(scheme, "X"), values(scheme, "Y")) == ([60, 80], [12, 50])
    assert limits(scheme, (left, "XMid"), (right, "XMid")) == (59.7, 60.3)
    # Half of each of the two dimensions, and half the general tolerance off the centre line.
    assert limits(scheme, (base, "XMin"), (left, "XMid")) == (9.55, 10.45)
    ortho.specify(scheme, (base, "XMin"), (left, "XMid"), tolerance=0.05)
    assert values(scheme, "X") == [10, 60, 80]
    assert limits(scheme, (base, "XMin"), (right, "XMid")) == (69.65, 70.35)


@pytest.mark.parametrize("by", ["planes", "features"])
def test_a_mid_plane_is_a_datum_and_a_dimensions_end(doc, tmp_path, by):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=55, y=12), diameter=6)
    scheme, middle = ortho.make_scheme(part, by=by), (base, "XMid")
    ortho.set_datum(scheme, middle)
    assert values(scheme, "X") == [15, 80]
    assert limits(scheme, (base, "XMin"), (hole, "XMid")) == (54.65, 55.35)
    ortho.specify(scheme, (base, "YMid"), (hole, "YMid"), tolerance=0.05)
    assert values(scheme, "Y") == [13, 50]
    assert limits(scheme, (hole, "YMid"), (base, "YMax")) == (37.8, 38.2)
    with refused(doc, "two sides"):
        ortho.specify(scheme, middle, (base, "XMax"))
    ortho.set_dimension(scheme, middle, (hole, "XMid"), 20)
    assert (hole.XMid.Value, base.XLen.Value) == approx((60, 80))
    assert values(reopened(doc, tmp_path).Dimensions, "X")[0] == 20


def test_a_mid_plane_is_solved_for_where_the_width_is_no_dimension(doc):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=55, y=12), diameter=6)
    scheme = ortho.make_scheme(part)
    ortho.specify(scheme, (base, "XMid"), (hole, "XMid"), tolerance=0.1)
    ortho.specify(scheme, (hole, "XMid"), (base, "XMax"), tolerance=0.2)
    assert values(scheme, "X") == [15, 25]
    assert limits(scheme, (base, "XMin"), (base, "XMax")) == (79.4, 80.6)


@pytest.mark.parametrize("way", ["offsets", "mirror", "pitch", "margin"])
def test_a_value_typed_across_a_centre_line_moves_both_ends(doc, way):
    part, base = plate()
    first = ortho.add_hole(part, "Hole", on(base, "ZMax", x=10, y=12), diameter=6)
    if way == "offsets":
        ortho.add_hole(part, "Other", on(base, "ZMax", x=70, y=12), diameter=6)
    elif way == "mirror":
        ortho.mirror_pattern(first, (base, "XMid"))
    elif way == "pitch":
        ortho.linear_pattern(first, "X", 2, 60)
    else:
        ortho.linear_pattern(first, "X", 2, between=((base, "XMin"), (base, "XMax")), margin=10)
    scheme, second = scheme_of(part), ortho.blocks(part)[-1]
    ortho.set_dimension(scheme, (first, "XMid"), (second, "XMid"), 50)
    settle(doc)
    assert (first.XMid.Value, second.XMid.Value, base.XLen.Value) == approx((15, 65, 80))


def test_a_row_is_a_chain_of_pitches(doc):
    part, base = plate()
    first = ortho.add_hole(part, "Hole", on(base, "ZMax", x=10, y=12), diameter=4)
    row = ortho.linear_pattern(first, "X", 4, 15)
    scheme = scheme_of(part)
    assert values(scheme, "X") == [10, 15, 15, 15, 80]
    ortho.set_dimension(
        scheme, next(d for d in ortho.dimensions(scheme) if d.value == 15), None, 12
    )
    assert row.Pitch.Value == approx(12)


def test_slots_hexagons_and_chamfers_have_sizes(doc):
    part, base = plate()
    ortho.add_block(
        part, "Slot", "slot", cut=True, on=on(base, "ZMax", x=20, y=12), x=20, y=6, z=20
    )
    nut = ortho.add_block(
        part, "Nut", "prism", cut=True, on=on(base, "ZMax", x=50, y=30), y=10, z=4
    )
    edge, butt = ortho.two_corner(base, "ZMax", "XMax"), ("XMax", "ZMax")
    bevel = ortho.add_block(
        part, "Bevel", "wedge", cut=True, on=edge, axis="Y", butt=butt, x=2, z=2
    )
    scheme = scheme_of(part)
    texts = {each.text: each.upper for each in ortho.dimensions(scheme, "size")}
    assert texts == {"6": 0.1, "20": 0.2, "10 AF": 0.2, "2 × 45°": 0.2}
    assert values(scheme, "X") == [20, 50, 80] and values(scheme, "angle") == []
    ortho.set_dimension(scheme, (nut, "YLen"), None, 13)
    ortho.set_dimension(scheme, (bevel, "Chamfer"), None, 3)
    assert (nut.YLen.Value, bevel.XLen.Value, bevel.ZLen.Value) == approx((13, 3, 3))
    ortho.dimension_by(scheme, nut, "bounds")
    assert 13 not in values(scheme, "size")
    ortho.dimension_by(scheme, nut, "centre")
    assert 13 in values(scheme, "size")


def test_a_cone_on_a_shafts_end_is_a_chamfer(doc):
    part = ortho.make_component("Pin")
    pin = ortho.add_block(part, "Pin", "cylinder", x=(-10, 10), y=(-10, 10), z=(0, 79))
    ortho.add_block(
        part, "End", "cone", on=ortho.center_face(pin, "ZMax"), x=20, z=1, tip_diameter=18
    )
    assert sorted(each.text for each in ortho.dimensions(scheme_of(part))) == [
        "1 × 45°",
        "80",
        "Ø20",
    ]


def test_a_keyway_is_measured_across_its_shaft_and_placed_by_its_link(doc):
    scheme = scheme_of(example("shaft"))
    assert values(scheme, "Z") == [16.5] and values(scheme, "X") == [1.3, 4, 6, 15, 18, 28, 58, 104]
    seat, keyway = (doc.getObjectsByLabel(label)[0] for label in ("Seat", "Keyway"))
    # From the axis: 16.5 ± 0.2, less half of Ø20 ± 0.2.
    assert limits(scheme, (seat, "ZMid"), (keyway, "ZMin")) == (6.2, 6.8)


@pytest.mark.parametrize("by", ["planes", "features"])
def test_a_face_that_nothing_describes_is_a_finding(doc, capfd, by):
    part, _ = plate()
    drill = doc.addObject("Part::Cylinder", "Drill")
    drill.Radius, drill.Height = 2.5, 30
    drill.Placement = Placement(Vector(20, 30, 5), Rotation(Vector(0, 1, 0), 30))
    ortho.add_solid(part, "Slanted", drill, cut=True)
    scheme = ortho.make_scheme(part, by=by)
    assert kinds(scheme) == ["undimensioned_feature"]
    assert "Side1 of Slanted" in ortho.check_scheme(scheme)[0].message
    capfd.readouterr()


def test_an_unknown_way_is_refused(doc):
    part, _ = plate()
    with refused(doc, "planes", "features"):
        ortho.make_scheme(part, by="holes")


@pytest.mark.parametrize("seed", range(12))
def test_any_two_planes_have_a_stack_whatever_is_specified(doc, seed):
    chance = random.Random(seed)
    scheme = scheme_of(seeded_part(chance)[0])
    for turn in range(6):
        axis = chance.choice("XYZ")
        (low, (a, *_)), (high, (b, *_)) = chance.sample(ortho.planes(scheme, axis), 2)
        assert ortho.query(scheme, a, b).nominal == approx(high - low, abs=1e-4)
        if turn == 2:
            ortho.set_datum(scheme, a, "keep")
        elif turn % 2 and abs(high - low) > 0.5 and a[0] != b[0]:
            ortho.specify(scheme, a, b, tolerance=0.01)
            stack = ortho.query(scheme, a, b)
            assert stack.maximum - stack.minimum == approx(0.02)
        assert kinds(scheme) == []
