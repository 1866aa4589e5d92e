"""Holes as one block, and the records of all holes. Volumes are calculated by hand."""

import random
from math import cos, pi, radians, sqrt, tan

import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.model.threads import THREADS, thread_named

from helpers import refused, reopened, volume
from sketches import circle, sketch

PLATE = 100 * 60 * 20


def disc(diameter):
    return pi * diameter**2 / 4


def frustum(wide, narrow, height):
    return pi * height * (wide**2 + wide * narrow + narrow**2) / 12


def point(diameter, angle=118):
    return frustum(diameter, 0, diameter / 2 / tan(radians(angle / 2)))


def at(base, u=0, v=0, face="ZMax"):
    first, second = "XYZ".replace(face[0], "")
    offsets = (ortho.offset(base, f"{a}Mid", f"{a}Mid", by) for a, by in ((first, u), (second, v)))
    return [ortho.shared_plane(base, face), *offsets]


@pytest.fixture
def plate(doc):
    part = ortho.make_component("Plate", doc)
    return part, ortho.add_block(part, "Base", x=(0, 100), y=(0, 60), z=(0, 20))


KINDS = [
    ({"diameter": 8}, disc(8) * 20, "Ø8 THRU"),
    ({"diameter": 8, "depth": 12}, disc(8) * 12 + point(8), "Ø8 ↧12"),
    ({"diameter": 8, "depth": 12, "point": None}, disc(8) * 12, "Ø8 ↧12"),
    (
        {"diameter": 8, "depth": 12, "counterbore": (14, 4)},
        disc(8) * 8 + disc(14) * 4 + point(8),
        "Ø8 ↧12, ⌴Ø14 ↧4",
    ),
    (
        {"diameter": 6, "countersink": (12, 90)},
        disc(6) * 17 + frustum(12, 6, 3),
        "Ø6 THRU, ⌵Ø12 \xd7 90°",
    ),
    (
        {"diameter": 6, "counterbore": (12, 5), "countersink": (14, 90)},
        disc(6) * 15 + disc(12) * 4 + frustum(14, 12, 1),
        "Ø6 THRU, ⌴Ø12 ↧5, ⌵Ø14 \xd7 90°",
    ),
    ({"thread": "M10x1.25"}, disc(8.8) * 20, "Ø8.8 THRU, M10x1.25-6H THRU"),
    (
        {"thread": "M6", "thread_depth": 9, "depth": None},
        disc(5) * 12 + point(5),
        "Ø5 ↧12, M6-6H ↧9",
    ),
    ({"thread": "1/4-20 UNC-3B"}, disc(0.201 * 25.4) * 20, "Ø5.105 THRU, 1/4-20 UNC-3B THRU"),
    ({"thread": "G1/4"}, disc(11.8) * 20, "Ø11.8 THRU, G1/4 THRU"),
    (
        {"thread": "M6", "clearance": "normal", "counterbore": True},
        disc(6.6) * 13.6 + disc(11) * 6.4,
        "Ø6.6 THRU, ⌴Ø11 ↧6.4",
    ),
    ({"diameter": 9, "spotface": (18, 1)}, disc(9) * 19 + disc(18), "Ø9 THRU, ⌴SF Ø18 ↧1"),
    (
        {"thread": "M3", "clearance": "normal", "nut_trap": True},
        disc(3.4) * 17.4 + sqrt(3) / 2 * 5.7**2 * 2.6,
        "Ø3.4 THRU, HEX 5.7 AF ↧2.6",
    ),
    (
        {"thread": "M3", "insert": True, "depth": None, "point": None},
        disc(4) * 6.7,
        "Ø4 ↧6.7, for M3 insert",
    ),
    ({"diameter": 6, "tilt": ("Y", 30)}, disc(6) * 20 / cos(pi / 6), "Ø6 THRU, 30° about Y"),
    (
        {"diameter": 6, "depth": 10, "tilt": ("X", -40)},
        disc(6) * 10 + point(6),
        "Ø6 ↧10, -40° about X",
    ),
]


@pytest.mark.parametrize(
    ("values", "taken", "callout"), KINDS, ids=[str(at) for at in range(len(KINDS))]
)
def test_each_kind_takes_its_volume_and_is_one_record(plate, tmp_path, values, taken, callout):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base), **values)
    assert volume(part) == pytest.approx(PLATE - taken, abs=1e-3)
    assert [(each.block, each.callout) for each in ortho.holes(part)] == [(hole, callout)]
    assert ortho.classify(hole) in ("through_hole" if "THRU" in callout else "blind_hole",)
    assert not ortho.check(part) and not ortho.check_scheme(ortho.make_scheme(part))
    assert [each.note for each in ortho.machining_view(part).features] == [callout]
    ortho.export_features(part, str(tmp_path / "part.ortho"))
    (read,) = ortho.import_features(str(tmp_path / "part.ortho"), part.Document)
    assert (
        volume(read) == pytest.approx(part.Shape.Volume) and ortho.holes(read)[0].callout == callout
    )


@pytest.mark.parametrize("face", ["XMin", "XMax", "YMin", "YMax", "ZMin"])
def test_a_hole_enters_any_face(plate, face):
    part, base = plate
    ortho.add_hole(part, "Hole", at(base, face=face), diameter=6, depth=9, counterbore=(10, 3))
    assert volume(part) == pytest.approx(PLATE - disc(6) * 6 - disc(10) * 3 - point(6))
    inside = Vector(50, 30, 10)
    inside["XYZ".index(face[0])] = getattr(base, face).Value + (-1 if "Max" in face else 1)
    assert not part.Shape.isInside(
        inside + Vector(*(2.8 * (a != face[0]) for a in "XYZ")), 1e-6, True
    )


def test_a_tilt_is_right_handed_about_the_entry(plate):
    part, base = plate
    ortho.add_hole(part, "Hole", at(base), diameter=4, tilt=("Y", 30))
    volume(part)
    assert not part.Shape.isInside(Vector(50 - 19 * tan(pi / 6), 30, 1), 1e-6, True)


def test_through_goes_past_the_next_block_and_wall_stops_after_the_first(plate):
    part, base = plate
    ortho.add_block(part, "Foot", x=100, y=60, z=5, on=ortho.center_face(base, "ZMin"))
    cavity = ortho.add_block(part, "Cavity", x=(4, 96), y=(4, 56), z=(3, 16), cut=True)
    whole = 100 * 60 * 25 - 92 * 52 * 13
    through = ortho.add_hole(part, "Through", at(base, -20), diameter=5)
    wall = ortho.add_hole(part, "Wall", at(base, 20), diameter=5, depth="wall")
    assert volume(part) == pytest.approx(whole - disc(5) * (12 + 4))
    assert (through.ZLen.Value, wall.ZLen.Value) == (25, 4)
    ortho.move_plane((cavity, "ZMax"), 14)
    assert volume(part) == pytest.approx(whole + 92 * 52 * 2 - disc(5) * (14 + 6))
    assert [each.callout for each in ortho.holes(part)] == ["Ø5 THRU", "Ø5 THRU 1 WALL"]


@pytest.mark.parametrize(("depth", "walls"), [("wall", 1), ("through", 2)])
def test_a_cross_hole_in_a_tube_matches_a_plain_boolean(doc, depth, walls):
    part = ortho.make_component("Tube", doc)
    tube = ortho.add_block(part, "Tube", "cylinder", x=(-15, 15), y=(-15, 15), z=(0, 40))
    ortho.add_hole(part, "Bore", at(tube), diameter=20)
    ortho.add_hole(part, "Cross", at(tube, face="XMax"), diameter=6, depth=depth)
    plain = Part.makeCylinder(15, 40).cut(Part.makeCylinder(10, 40))
    tool = Part.makeCylinder(3, 16 * walls, Vector(16, 0, 20), Vector(-1, 0, 0))
    assert volume(part) == pytest.approx(plain.cut(tool).Volume, rel=1e-5)


def test_through_holes_and_their_copies_follow_the_thickness(plate):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base, -30), diameter=6, counterbore=(10, 3))
    row = ortho.linear_pattern(hole, "X", 3, 20)
    ortho.set_length(base, "Z", 35)
    assert volume(part) == pytest.approx(6000 * 35 - 3 * (disc(6) * 32 + disc(10) * 3))
    assert [each.ZLen.Value for each in ortho.pattern_blocks(row)] == [35] * 3


def test_a_mirrored_tilt_leans_the_other_way(plate):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base, -25), diameter=5, depth=12, tilt=("Y", 25))
    ortho.mirror_pattern(hole, (base, "XMid"))
    volume(part)
    assert part.Shape.Solids[0].CenterOfMass.x == pytest.approx(50)
    assert [each.tilt for each in ortho.holes(part)] == [("Y", 25), ("Y", -25)]


def test_a_hole_is_edited_like_a_cylinder_and_by_its_arguments(plate, tmp_path):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base), diameter=6, depth=10, point=None)
    hole.Diameter, hole.ZLen = 7, 12
    assert volume(part) == pytest.approx(PLATE - disc(7) * 12)
    ortho.set_hole(hole, thread="M5", clearance="normal", counterbore=True, depth="through")
    assert volume(part) == pytest.approx(PLATE - disc(5.5) * 14.6 - disc(10) * 5.4)
    ortho.set_hole(hole, thread="M8")
    assert volume(part) == pytest.approx(PLATE - disc(9) * 11.4 - disc(15) * 8.6)
    part.Document.undo()
    assert ortho.holes(part)[0].callout == "Ø5.5 THRU, ⌴Ø10 ↧5.4"
    ortho.set_hole(hole, depth=15, point=90)
    hole.setExpression("RecessDepth", f"{base.Name}.ZLen / 10")
    expected = PLATE - disc(5.5) * 13 - disc(10) * 2 - point(5.5, 90)
    assert volume(part) == pytest.approx(expected) and hole.ZMax.Value == 20
    name = part.Name
    again = reopened(part.Document, tmp_path).getObject(name)
    again.touch()
    assert volume(again) == pytest.approx(expected)


def test_a_scheme_sizes_a_hole_and_its_typed_values_drive_it(plate):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base), diameter=8, depth=12, counterbore=(14, 4))
    scheme = ortho.make_scheme(part)
    ortho.set_dimension(scheme, (hole, "Counterbore"), None, 16)
    ortho.set_dimension(scheme, (hole, "Diameter"), None, 9)
    for plane, depth in (("Shoulder", 5), ("ZMin", 14)):
        ortho.specify(scheme, (base, "ZMax"), (hole, plane))
        ortho.set_dimension(scheme, (base, "ZMax"), (hole, plane), depth)
    ortho.set_dimension(scheme, (base, "XMin"), (hole, "XMid"), 30)
    assert ortho.holes(part)[0].callout == "Ø9 ↧14, ⌴Ø16 ↧5" and hole.XMid.Value == 30


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "a diameter or a thread"),
        ({"thread": "M7.3"}, "no thread"),
        ({"thread": "M6", "thread_class": "2B"}, "no class"),
        ({"thread": "M6", "diameter": 6}, "leaves nothing"),
        ({"thread": "M6", "depth": 5, "thread_depth": 8}, "as deep as its thread"),
        ({"diameter": 8, "counterbore": (8, 3)}, "wider than its bore"),
        ({"diameter": 8, "counterbore": (12, 20)}, "deeper than"),
        ({"diameter": 8, "counterbore": 12}, "diameter, depth"),
        ({"diameter": 8, "countersink": True}, "without a thread"),
        ({"diameter": 8, "tilt": ("Z", 10)}, "cannot tilt"),
        ({"diameter": 8, "tilt": ("X", 90)}, "above 80"),
        ({"diameter": 8, "depth": "all"}, "through"),
        ({"thread": "G1/4", "clearance": "normal"}, "no such hole"),
    ],
)
def test_a_hole_that_makes_no_sense_is_refused(plate, values, words):
    part, base = plate
    with refused(part.Document, words):
        ortho.add_hole(part, "Hole", at(base), **values)


def test_a_hole_needs_a_face_a_centre_and_material(plate):
    part, base = plate
    for on, words in (
        (at(base)[1:], "a face"),
        (at(base)[:2], "along Y"),
        (at(base, 200), "no material"),
    ):
        with refused(part.Document, words):
            ortho.add_hole(part, "Hole", on, diameter=5)


def test_older_shapes_and_plain_cylinders_give_the_same_records(plate):
    part, base = plate

    def cut(shape, x, z, size, **values):
        across = {"x": {"mid": x, "len": size}, "y": {"mid": 30, "len": size}}
        return ortho.add_block(part, "Cut", shape, z=z, cut=True, **across, **values)

    ortho.add_block(part, "Old", "counterbored_hole", z=20, on=at(base, -40), cut=True)
    ortho.add_block(part, "Tapped", "tapped_hole", z=12, on=at(base, -25), cut=True, thread_depth=9)
    bore = cut("cylinder", 40, (8, 20), 8)
    cut("cone", 40, (4, 8), 8, wide_end="top")
    cut("cylinder", 40, (16, 25), 14)
    cut("cylinder", 60, (-5, 25), 6)
    cut("cone", 60, (0, 3), 12, tip_diameter=6)
    cut("cylinder", 100, (0, 20), 10)  # Half of it is outside: a channel.
    cut("cylinder", 80, (5, 10), 5)  # A void.
    found = ortho.holes(part)
    assert [each.callout for each in found] == [
        "Ø6.6 THRU, ⌴Ø11 ↧6.4",
        "Ø5 ↧12, M6-6H ↧9",
        "Ø8 ↧12, ⌴Ø14 ↧4",
        "Ø6 THRU, ⌵Ø12 \xd7 90°",
    ]
    assert (found[2].block, found[2].point, len(found[2].blocks)) == (bore, 90, 3)


def test_holes_take_part_in_pairs(plate, doc):
    part, base = plate
    lid = ortho.make_component("Lid", doc)
    top = ortho.add_block(lid, "Top", x=(0, 100), y=(0, 60), z=(30, 38))
    clear = ortho.add_hole(lid, "Clear", at(top), thread="M6", clearance="normal")
    tapped = ortho.add_hole(part, "Tapped", at(base), thread="M6", depth=12)
    pair = ortho.add_pair(clear, tapped, "screw_in_hole")
    assert ortho.clearance(pair)[0] == pytest.approx(0.6)
    ortho.set_hole(tapped, thread="M8")
    assert clear.Diameter.Value == 9
    pin = ortho.add_block(lid, "Pin", "cylinder", diameter=5, z=6, on=at(top, 20, face="ZMin"))
    seat = ortho.add_hole(part, "Seat", at(base, 20), diameter=5, depth=8)
    ortho.add_pair(pin, seat, fit="H7/g6")
    pin.Diameter = 6
    ortho.assemble(part)
    assert seat.Diameter.Value == 6 and lid.Placement.Base.z == pytest.approx(-10)


@pytest.mark.parametrize("seed", range(6))
def test_random_holes_match_plain_booleans(plate, seed):
    (part, base), rng = plate, random.Random(seed)
    plain = Part.makeBox(100, 60, 20)
    for _ in range(4):
        u, v, size = rng.uniform(-45, 45), rng.uniform(-26, 26), rng.uniform(3, 9)
        depth, tilt = (
            rng.choice(("through", rng.uniform(8, 14))),
            rng.choice((0, rng.uniform(-40, 40))),
        )
        ortho.add_hole(
            part,
            "Hole",
            at(base, u, v),
            diameter=size,
            depth=depth,
            point=None,
            counterbore=(size + 4, 5),
            tilt=("Y", tilt),
        )
        down = Vector(0, 0, -1)
        for radius, length in ((size / 2, 99 if depth == "through" else depth), (size / 2 + 2, 5)):
            tool = Part.makeCylinder(radius, length + 20, Vector(0, 0, 20), down)
            plain = plain.cut(
                tool.rotated(Vector(), Vector(0, 1, 0), tilt).translated(Vector(50 + u, 30 + v, 20))
            )
    assert volume(part) == pytest.approx(plain.Volume, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("m6", "M6"),
        ("M6 x 1", "M6"),
        ("M10\xd71,25", "M10x1.25"),
        ("10-32", "#10-32 UNF"),
        ('1/4"-20', "1/4-20 UNC"),
        ("3/8 UNF", "3/8-24 UNF"),
        ("G 1 1/4", "G1-1/4"),
        ("NPT 1/8", "1/8-27 NPT"),
        ("M11x0.75", "M11x0.75"),
        ("1-8", "1-8 UNC"),
    ],
)
def test_threads_are_read_as_people_write_them(text, name):
    assert thread_named(text).name == name


def test_tap_drills_agree_with_those_of_partdesign(doc, console):
    """In pitches. PartDesign has metric drills for numbered sizes, and for NPT it has no drills
    but the major diameter less 1.2 pitches, which is the taper's wide end.
    """
    hole, compared = doc.addObject("PartDesign::Hole", "Hole"), {}
    hole.Threaded = True
    for series in hole.getEnumerationsOfProperty("ThreadType"):
        if series not in ("ISOMetricProfile", "ISOMetricFineProfile", "UNC", "UNF", "NPT", "BSP"):
            continue
        hole.ThreadType = series
        for size in hole.getEnumerationsOfProperty("ThreadSize"):
            hole.ThreadSize, hole.Threaded = size, True
            try:
                ours = thread_named(size if series.startswith("ISO") else f"{size} {series}")
            except ortho.OrthoError:
                continue
            if ours.name in THREADS:
                compared[ours.name] = abs(ours.tap_drill - hole.Diameter.Value) / ours.pitch
    console()
    assert len(compared) > 100
    assert not {name: off for name, off in compared.items() if off > (1 if "NPT" in name else 0.25)}


def test_a_link_to_its_far_end_gives_way_to_a_through_hole(plate):
    part, base = plate
    hole = ortho.add_hole(part, "Hole", at(base), diameter=6)
    ortho.set_link(ortho.links(part)[0], ortho.offset(base, "ZMin", "ZMin", 5))
    base.XLen = 110
    assert volume(part) == 132000 - disc(6) * 20
    assert (hole.ZMin.Value, hole.ZMax.Value) == (0, 25)


def test_a_record_tells_what_the_solid_has(plate, doc):
    part, base = plate
    ortho.add_hole(part, "Gallery", at(base, 20, face="XMin"), diameter=10)
    ortho.add_hole(part, "Port", at(base, 30, 20), thread="M6", depth=10)
    ortho.add_block(part, "Plain", "cylinder", diameter=4, z=9, on=at(base, 10, 20), cut=True)
    ortho.add_hole(part, "Vent", at(base, -10, 20), diameter=3, depth="wall")
    ortho.add_hole(part, "Faced", at(base, -40, -20), diameter=8, depth=12, counterbore=(14, 4))
    ortho.add_block(part, "Facing", x=(0, 25), y=(0, 25), z=(15, 20), cut=True)
    ortho.add_hole(part, "Tilted", at(base, 20, -15), thread="M8", tilt=("Y", 30))
    profile = sketch(doc, circle(0, 0, 3))
    doc.recompute()
    ortho.add_extrusion(part, "Sketched", profile, 5, True, at(base, 40, -20))
    tilted = "Ø6.8 THRU, M8-6H THRU, 30° about Y"
    assert [each.callout for each in ortho.holes(part)] == [
        "Ø10 THRU",
        "Ø5 ↧10, M6-6H ↧10",
        "Ø4 ↧9",
        "Ø3 THRU 1 WALL",
        "Ø8 ↧7",
        tilted,
        "Ø6 ↧5",
    ]
    assert tilted in [each.text for each in ortho.dimensions(ortho.make_scheme(part), "size")]


def test_a_through_hole_that_a_later_block_closes_is_a_finding(plate):
    part, base = plate
    ortho.add_hole(part, "Hole", at(base), diameter=6)
    ortho.add_block(part, "Foot", x=20, y=20, z=5, on=ortho.center_face(base, "ZMin"))
    assert "transmutation" in [each.kind for each in ortho.check(part)]
    assert ortho.holes(part)[0].depth == 20
