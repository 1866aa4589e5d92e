"""The figures are those of Chen and Hoffmann, "Towards Feature Attachment" (1995)."""

import random
from math import asin, pi, sqrt

import pytest
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import box, face_names, refused, reopened, settle, sheet, span, volume
from sketches import rectangle, sketch

BASE = 80 * 50 * 10


def block(part, name, x, y, z, shape="box", **values):
    return ortho.add_block(part, name, shape, x=x, y=y, z=z, **values)


def strip(radius, half):
    """The area of a circle within `half` of a diameter."""
    return 2 * (half * sqrt(radius**2 - half**2) + radius**2 * asin(half / radius))


def near(part):
    """The kernel integrates trimmed curved faces to about this."""
    settle(part.Document)
    assert part.Shape.isValid()
    return pytest.approx(part.Shape.Volume, rel=1e-7)


@pytest.fixture
def hole(part, base):
    on = ortho.center_face(base, "ZMax")
    return ortho.add_block(part, "Hole", "cylinder", cut=True, on=on, diameter=8, z=3)


@pytest.fixture
def walls(part, base, wall):
    return wall, ortho.add_block(part, "Far", on=ortho.two_corner(base, "ZMax", "XMax"), x=10, z=40)


@pytest.fixture
def rib(part, walls):
    on = [ortho.shared_plane(walls[0], "XMax")]
    return ortho.add_block(part, "Rib", on=on, x=5, y=(20, 24), z=(10, 30))


def test_a_through_hole_stays_through(doc, part, base, hole, tmp_path):
    ortho.set_extent(hole, "-Z", start=(base, "ZMax"), end="through_all")
    assert span(hole, "Z") == (0, 10)
    assert volume(part) == BASE - 160 * pi
    base.ZLen = 25
    assert span(hole, "Z") == (0, 25)
    doc.undo()
    assert volume(part) == BASE - 160 * pi
    doc = reopened(doc, tmp_path)
    sheet(doc, thick=12)
    doc.Base.setExpression("ZLen", "Sheet.thick")
    assert volume(doc.Part1) == 12 * (4000 - 16 * pi)
    with refused(doc, "the extent of Hole"):
        ortho.set_length(doc.Hole, "Z", 4)
    ortho.clear_extent(doc.Hole)
    doc.Hole.ZLen = 4
    assert volume(doc.Part1) == 48_000 - 64 * pi


@pytest.mark.parametrize(
    ("start", "end", "reach", "depth"),
    [
        ("ZMax", "next", (0, 10), 10),
        ("ZMax", "through_all", (-9, 10), 14),
        ("previous", "ZMin", (0, 10), 10),
        ("from_all", "ZMin", (0, 22), 12),
        ("ZMid", "ZMin", (0, 5), 5),
    ],
)
def test_each_rule_among_three_plates(part, base, start, end, reach, depth):
    block(part, "Over", (0, 80), (0, 50), (20, 22))
    block(part, "Under", (0, 80), (0, 50), (-9, -5))
    bore = ortho.add_block(
        part, "Bore", cut=True, on=ortho.center_face(base, "ZMax"), x=2, y=3, z=1
    )
    ends = [(base, name) if name.startswith("Z") else name for name in (start, end)]
    ortho.set_extent(bore, "-Z", *ends)
    assert span(bore, "Z") == reach
    assert volume(part) == 4000 * 16 - 6 * depth
    base.ZLen = 12
    assert volume(part) == 4000 * 18 - 6 * (depth + (1 if start == "ZMid" else 2))


def test_blind_and_symmetric_keep_their_own_length(part, base, hole):
    ortho.set_extent(hole, "+Z", (base, "ZMin"), length=4)
    assert span(hole, "Z") == (0, 4)
    ortho.set_extent(hole, "Z", (base, "ZMid"), "symmetric")
    base.ZLen = 20
    hole.ZLen = 6
    assert (span(hole, "Z"), span(base, "Z")) == ((7, 13), (0, 20))
    assert volume(part) == 2 * BASE - 96 * pi


def test_a_rib_keeps_reaching_the_next_wall_and_carries_what_rests_on_it(part, base, walls, rib):
    ortho.set_extent(rib, "+X", (walls[0], "XMax"), "next")
    knob = ortho.add_block(part, "Knob", on=ortho.center_face(rib, "ZMax"), x=2, y=2, z=2)
    assert volume(part) == 2 * BASE + 60 * 80 + 8
    base.XLen, walls[1].XLen = 100, 20
    assert volume(part) == 50_000 + 60_000 + 70 * 80 + 8
    assert (span(base, "X"), span(knob, "X")) == ((0, 100), (44, 46))


def test_a_rib_ends_on_a_thin_slanted_wall(part, base, wall):
    ramp = {"shape": "wedge", "axis": "Y", "butt": ("XMax", "ZMin")}
    block(part, "Ramp", (30, 70), (0, 50), (10, 50), **ramp)
    block(part, "Hollow", (34, 70), (0, 50), (10, 46), cut=True, **ramp)
    rib = block(part, "Rib", (10, 11), (20, 24), (10, 30))
    ortho.set_extent(rib, "+X", (wall, "XMax"), "next")
    shell = 50 * (800 - 648)
    assert volume(part) == 60_000 + shell + 4 * (400 + 200)
    assert span(rib, "X") == (10, 50)
    ortho.set_length(rib, "Z", 30, hold="min")
    assert volume(part) == 60_000 + shell + 4 * (600 + 450)
    assert face_names(part, rib) == ["YMax", "YMin", "ZMax"]


def test_a_rib_ends_on_a_round_post_by_next_or_by_its_face(part, base, wall, console):
    post = block(part, "Post", (40, 60), (15, 35), (10, 40), "cylinder")
    rib = block(part, "Rib", (10, 11), (22, 28), (10, 30))
    for end in ("next", (post, "Side")):
        ortho.set_extent(rib, "+X", (wall, "XMax"), end)
        for diameter in (20, 12):
            ortho.set_length(post, "X", diameter, hold="mid")
            gap = 6 * 40 - strip(diameter / 2, 3) / 2
            assert near(part) == 60_000 + 30 * pi * diameter**2 / 4 + 20 * gap
    ortho.move_plane((post, "YMid"), 40)
    assert "Rib" in console()


def test_figure_1_a_cut_between_partial_faces_goes_through_the_half_cylinder(part):
    block(part, "Floor", (0, 60), (0, 20), (-10, 0))
    left = block(part, "Left", (0, 10), (0, 20), (0, 4))
    right = block(part, "Right", (50, 60), (0, 20), (0, 4))
    hump = block(part, "Hump", (22, 38), (0, 20), (-8, 8), "cylinder", axis="Y")
    cut = block(part, "Cut", (0, 1), (5, 15), (2, 6), cut=True)
    ortho.set_extent(cut, "+X", (left, "XMin"), (right, "XMax"), by_face=True)
    whole, taken = 12_000 + 1600 + 20 * 32 * pi, 10 * (strip(8, 6) - strip(8, 2)) / 2
    assert near(part) == whole - 400 - taken
    ortho.move_plane((hump, "XMid"), 70)
    assert near(part) == whole + 20 * 32 * pi - 400


def test_figure_5_a_cut_from_a_curved_face_leaves_what_lies_before_it(part):
    block(part, "First", (0, 10), (0, 20), (0, 20))
    drum = block(part, "Drum", (20, 40), (0, 20), (0, 20), "cylinder", axis="Y")
    block(part, "Middle", (45, 50), (0, 20), (0, 20))
    last = block(part, "Last", (55, 65), (0, 20), (0, 20))
    cut = block(part, "Cut", (0, 1), (5, 15), (7, 13), cut=True)
    ortho.set_extent(cut, "+X", (drum, "Side"), (last, "XMax"))
    drum_left = 2000 * pi - 10 * strip(10, 3)
    assert near(part) == 4000 + drum_left + 15 * 340
    last.XLen = 20
    assert near(part) == 4000 + drum_left + 25 * 340
    assert span(cut, "X") == (20, 75)


def test_figure_10_a_protrusion_ends_on_several_faces(part):
    block(part, "Back", (0, 4), (0, 20), (0, 30))
    step = block(part, "Step", (4, 14), (0, 20), (0, 10))
    block(part, "Bulge", (0, 8), (0, 20), (16, 24), "cylinder", axis="Y")
    start = block(part, "Start", (40, 45), (0, 20), (0, 30))
    bar = block(part, "Bar", (39, 40), (5, 15), (5, 25))
    ortho.set_extent(bar, "-X", (start, "XMin"), "next")
    assert near(part) == 2400 + 2000 + 160 * pi + 3000 + 10 * (720 - 50 - 8 * pi)
    step.XLen = 20
    assert near(part) == 2400 + 4000 + 160 * pi + 3000 + 10 * (720 - 100 - 8 * pi)


def test_a_protrusion_through_all_fills_every_gap(part, base, walls):
    block(part, "Between", (40, 42), (0, 50), (10, 50))
    bar = block(part, "Bar", (10, 11), (20, 22), (20, 23))
    ortho.set_extent(bar, "+X", (walls[0], "XMax"), "through_all")
    assert volume(part) == 2 * BASE + 4000 + 6 * 58
    assert span(bar, "X") == (10, 70)


def test_crossing_planes_bound_one_wedge(doc, part, base):
    ramp = block(part, "Ramp", (0, 20), (0, 50), (0, 20), "wedge", axis="Y", butt=("XMin", "ZMin"))
    ortho.suppress(ramp)
    peg = block(part, "Peg", (0, 20), (60, 61), (0, 1))
    ortho.set_extent(peg, "+Z", (base, "ZMax"), (ramp, "Slope"))
    assert volume(part) == BASE + 50
    assert span(peg, "Z") == (10, 20)
    ortho.set_extent(peg, "-Z", (base, "ZMax"), (ramp, "Slope"))
    base.ZLen = 8
    assert volume(part) == 32_000 + 32


def test_a_counterbored_hole_goes_to_the_next_face(part, base):
    on = ortho.center_face(base, "ZMax")
    bore = ortho.add_block(part, "Bore", "counterbored_hole", cut=True, on=on, z=8)
    ortho.set_extent(bore, "-Z", (base, "ZMax"), "next")
    base.ZLen = 20
    assert volume(part) == 2 * BASE - pi * (5.5**2 * 6.4 + 3.3**2 * 13.6)


def test_a_restriction_keeps_only_what_lies_within_it(doc, part, base, wall):
    disc = block(part, "Disc", (-10, 30), (5, 45), (0, 5), "cylinder")
    ortho.restrict(disc)
    inside = 200 * pi + strip(20, 10) / 2
    assert near(part) == 5 * inside
    ortho.set_extent(disc, "+Z", (base, "ZMin"), "through_all")
    assert near(part) == 10 * inside + 40 * strip(20, 10) / 2
    assert face_names(part, disc) == ["Side"]
    block(part, "Later", (100, 101), (0, 1), (0, 1))
    wall.ZLen = 50
    assert near(part) == 10 * inside + 50 * strip(20, 10) / 2 + 1
    disc.Restricts = False
    assert near(part) == 65_001 - 10 * inside - 50 * strip(20, 10) / 2


def test_what_is_void_or_ambiguous_is_refused_with_the_reason(doc, part, base, walls):
    near_wall, far = walls
    bore = block(part, "Bore", (72, 78), (0, 50), (22, 28), "cylinder", axis="Y", cut=True)
    tall = block(part, "Tall", (10, 11), (20, 24), (40, 60))
    cut = block(part, "Cut", (0, 1), (20, 24), (24, 26), cut=True)
    wide = block(part, "Wide", (0, 1), (30, 34), (20, 26), cut=True)
    for which, arguments, words in [
        (tall, ("+X", (near_wall, "XMax"), "next"), "never meets a face"),
        (tall, ("+X", (near_wall, "XMax"), "through_all"), "never meets a face"),
        (cut, ("+X", (near_wall, "XMax"), "next"), "no material at XMax of Wall"),
        (cut, ("+X", (far, "XMax"), "through_all"), "nothing on that side"),
        (cut, ("+X", (far, "XMax"), (far, "XMin")), "does not come after"),
        (cut, ("+X", (base, "ZMax"), "next"), "never meets it"),
        (cut, ("+X", (base, "XMin"), (bore, "Side")), "ambiguous: Side of Bore bounds 2"),
        (wide, ("+X", (bore, "Side"), "next"), "covers only part of its profile"),
        (cut, ("+X", "previous", "next"), "one must be a plane"),
        (cut, ("+X", (wide, "XMin"), "next"), "must come before it"),
        (cut, ("+X", (base, "Lid"), "next"), "Base has no face Lid"),
        (cut, ("+W", (base, "XMin"), "next"), "no direction"),
        (cut, ("+X", "next", "previous"), "start must be"),
        (bore, ("+X", (base, "XMin"), "next"), "no flat XMax face"),
    ]:
        with refused(doc, which.Label, words):
            ortho.set_extent(which, *arguments)


def test_an_edit_that_voids_an_extent_keeps_the_last_solid(doc, part, walls, rib, console):
    ortho.set_extent(rib, "+X", (walls[0], "XMax"), "next")
    settle(doc)
    walls[1].ZLen = 5
    assert "Rib: its extent is void" in console()
    doc.recompute()
    assert "Rib: its extent is void" in part.getStatusString()
    assert part.Shape.Volume == pytest.approx(2 * BASE + 4800)
    walls[1].ZLen = 20
    assert volume(part) == 70_000 + 4800
    console()
    ortho.remove(walls[0])
    assert "was deleted" in console()
    doc.recompute()
    assert "was deleted" in part.getStatusString()
    console()
    ortho.clear_extent(rib)
    assert volume(part) == 50_000 + 4800


def test_a_revolution_between_planes_takes_the_two_wedges_of_figure_7(doc, part):
    """The ring lies about the Y axis."""
    datum = block(part, "Datum", (0, 1), (20, 21), (0, 1))
    ring = ortho.add_revolution(part, "Ring", sketch(doc, rectangle(10, 0, 2, 3)))
    ortho.set_extent(ring, "ccw", (datum, "XMin"), (datum, "ZMin"))
    assert near(part) == 1 + 66 * pi
    assert part.Shape.isInside(Vector(7.8, 1, 7.8), 1e-6, True)
    ortho.set_extent(ring, "cw", (datum, "XMin"), (datum, "ZMin"))
    assert near(part) == 1 + 66 * pi
    assert part.Shape.isInside(Vector(-7.8, 1, 7.8), 1e-6, True)
    ortho.set_extent(ring, "ccw", (datum, "XMin"), (datum, "XMax"))
    datum.XLen = 4
    assert near(part) == 4 + 3 * (strip(12, 4) - strip(10, 4)) / 4
    with refused(doc, "never meets it"):
        ortho.set_extent(ring, "ccw", (datum, "YMin"), (datum, "XMax"))
    with refused(doc, "comes round again"):
        ortho.set_extent(ring, "ccw", (datum, "XMin"), "through_all")


def test_a_revolution_turns_from_face_to_face(doc, part):
    floor = block(part, "Floor", (-20, 20), (0, 3), (-20, 0))
    post = block(part, "Post", (-20, 0), (0, 3), (0, 20))
    handle = ortho.add_revolution(part, "Handle", sketch(doc, rectangle(10, 0, 2, 3)))
    for end in ((floor, "ZMax"), "next"):
        ortho.set_extent(handle, "ccw", (post, "XMax"), end, by_face=True)
        assert near(part) == 3600 + 33 * pi
    ortho.move_plane((post, "XMax"), 4)
    assert near(part) == 3840 + 33 * pi - 3 * (strip(12, 4) - strip(10, 4)) / 4
    with refused(doc, "nothing on that side"):
        ortho.set_extent(handle, "cw", (post, "XMax"), "next")


@pytest.mark.parametrize("seed", range(6))
def test_next_agrees_with_counting_unit_cubes(part, seed):
    """Columns of random heights under a lid: the filler takes each one's own gap."""
    rng = random.Random(seed)
    heights = {(x, y): rng.randint(1, 5) for x in range(3) for y in range(2)}
    for (x, y), height in heights.items():
        block(part, "Column", (x, x + 1), (y, y + 1), (0, height))
    roof = block(part, "Roof", (0, 3), (0, 2), (8, 9))
    block(part, "Beyond", (0, 3), (0, 2), (-4, -2))
    filler = block(part, "Filler", (0.5, 2.5), (0.5, 1.5), (7, 8))
    ortho.set_extent(filler, "-Z", (roof, "ZMin"), "next")
    gaps = sum((8 - height) * (0.5 if x == 1 else 0.25) for (x, _), height in heights.items())
    assert volume(part) == 18 + sum(heights.values()) + gaps
    assert box(filler)[2] == (min(heights.values()), 8)


def test_an_extent_follows_at_once_when_a_block_in_its_way_goes(part, walls, rib):
    middle = block(part, "Middle", (40, 45), (0, 50), (10, 50))
    ortho.set_extent(rib, "+X", (walls[0], "XMax"), "next")
    ortho.reorder(middle, 1)
    assert span(rib, "X") == (10, 40)
    ortho.suppress(middle)
    assert span(rib, "X") == (10, 70)
    ortho.suppress(middle, False)
    assert span(rib, "X") == (10, 40)
    ortho.remove(middle)
    assert span(rib, "X") == (10, 70)


def test_a_pattern_says_at_once_that_a_copy_misses_the_material(part, base, hole, console):
    ortho.set_extent(hole, "-Z", (base, "ZMax"), "through_all")
    pattern = ortho.linear_pattern(hole, "X", 3, 30)
    assert "Hole 3: its extent is void" in console()
    ortho.set_pattern(pattern, count=2)
    assert near(part) == BASE - 2 * pi * 16 * 10


def test_copies_along_an_extent_keep_the_slanted_end_of_their_original(part, base):
    ramp = block(part, "Ramp", (0, 10), (0, 50), (10, 20), "wedge", axis="Y", butt=("XMin", "ZMin"))
    rib = block(part, "Rib", (20, 30), (0, 4), (10, 20))
    ortho.set_extent(rib, "+X", (ramp, "Slope"), (base, "XMid"))
    pair = ortho.mirror_pattern(rib, (base, "XMid"))
    assert near(part) == BASE + 2500 + 2 * (400 - 50) * 4
    assert not part.Shape.isInside(Vector(78, 2, 11), 1e-6, True)
    ortho.linear_pattern(ortho.pattern_blocks(pair)[1], "Y", 2, 20)
    assert near(part) == BASE + 2500 + 3 * (400 - 50) * 4
    assert not part.Shape.isInside(Vector(78, 22, 11), 1e-6, True)
    ortho.suppress(rib)
    base.XLen = 100
    assert near(part) == 50_000 + 2500 + 2 * (500 - 50) * 4


def test_an_extent_cannot_take_the_axis_of_a_spread_pattern(doc, part, base):
    notch = block(part, "Notch", (0, 4), (0, 4), (5, 10), cut=True)
    ortho.linear_pattern(notch, "X", 3, between=((base, "XMin"), (base, "XMax")))
    with pytest.raises(ortho.OrthoError, match="Notch pattern places it along that axis"):
        ortho.set_extent(notch, "+X", (base, "XMin"), "blind", length=4)
    assert volume(part) == BASE - 3 * 80


def test_a_block_that_an_expression_makes_add_cannot_restrict(part, base, wall):
    wall.setExpression("Cut", "0")
    with pytest.raises(ortho.OrthoError, match="An expression decides that"):
        ortho.restrict(wall)


def test_a_counterbored_hole_recovers_from_a_plate_that_was_too_thin(doc, part, base, console):
    on = ortho.center_face(base, "ZMax")
    screw = ortho.add_block(part, "Screw", "counterbored_hole", cut=True, on=on, thread="M3", z=5)
    ortho.set_extent(screw, "-Z", (base, "ZMax"), "through_all")
    base.ZLen = 3
    assert "solid. Screw: it must be deeper than" in console()
    doc.recompute()
    console()
    base.ZLen = 12
    assert near(part) == 48_000 - pi * (3**2 * 3.4 + 1.7**2 * 8.6)
