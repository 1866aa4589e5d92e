"""Grooves, keyways, flats and cross holes. Volumes are worked out by hand."""

from math import acos, asin, pi, sqrt

import pytest
from invariants import files_hold_the_solid

import freecad_ortho as ortho
from freecad_ortho.model.circlips import circlip_groove
from freecad_ortho.model.keys import key_for

from helpers import box, refused, reopened, settle, sheet, span, volume

SIDES = [(a, b + end) for a in "XYZ" for b in "XYZ" if a != b for end in ("Min", "Max")]


def shaft_along(part, axis, diameter=20, length=60):
    spans = dict.fromkeys("xyz", (-diameter / 2, diameter / 2)) | {axis.lower(): (0, length)}
    return ortho.add_block(part, "Shaft", "cylinder", axis=axis, **spans)


def bore_along(part, axis):
    """20 mm, through a hub of 50 mm that is 30 mm long."""
    hub = shaft_along(part, axis, 50, 30)
    on = [ortho.center_face(hub, axis + "Max"), ortho.shared_plane(hub, axis + "Min")]
    return hub, ortho.add_block(part, "Bore", "cylinder", axis=axis, on=on, diameter=20, cut=True)


def segment(radius, height):
    rest = radius - height
    return radius**2 * acos(rest / radius) - rest * sqrt(radius**2 - rest**2)


def strip(radius, width):
    """The area of half a disc between two lines, `width` apart about its middle."""
    half = width / 2
    return half * sqrt(radius**2 - half**2) + radius**2 * asin(half / radius)


def shaft_keyway(radius, width, depth):
    return strip(radius, width) - width * (radius - depth)


def hub_keyway(radius, width, depth):
    return width * (radius + depth) - strip(radius, width)


def round_end(radius, width, depth, steps=4000):
    """The volume of one round end of a keyway, by the midpoint rule."""
    half = width / 2
    across = (half * (2 * (at + 0.5) / steps - 1) for at in range(steps))
    areas = (sqrt(half**2 - y**2) * (sqrt(radius**2 - y**2) - radius + depth) for y in across)
    return sum(areas) * width / steps


def about(part):
    """For solids with intersection curves, which the kernel integrates less exactly."""
    return pytest.approx(volume(part).expected, rel=2e-5)


@pytest.mark.parametrize(
    ("diameter", "in_bore", "groove_diameter", "width"),
    [
        (8, False, 7.6, 0.9),
        (25, False, 23.9, 1.3),
        (40, False, 37.5, 1.85),
        (100, False, 96.5, 3.15),
        (22, True, 23, 1.1),
        (28, True, 29.4, 1.3),
        (47, True, 49.5, 1.85),
        (150, True, 155, 4.15),
    ],
)
def test_circlip_grooves_are_the_published_ones(diameter, in_bore, groove_diameter, width):
    groove = circlip_groove(diameter, in_bore)
    assert groove == pytest.approx((width, abs(groove_diameter - diameter) / 2))


def test_a_key_serves_up_to_and_including_its_largest_shaft():
    assert [key_for(each) for each in (22, 22.1)] == [(6, 6, 3.5, 2.8), (8, 7, 4, 3.3)]
    assert [key_for(each) for each in (5, 201)] == [None, None]


@pytest.mark.parametrize("axis", "XYZ")
def test_a_groove_on_a_shaft_keeps_its_depth_and_its_distance(part, axis):
    shaft = shaft_along(part, axis)
    groove = ortho.add_groove(shaft, "Circlip", axis + "Max", 4)
    assert volume(part) == pi * (100 * 60 - (100 - 9.5**2) * 1.3)
    shaft.Diameter = 30
    ortho.set_length(shaft, axis, 80)
    assert span(groove, axis) == pytest.approx((74.7, 76))
    assert volume(part) == pi * (225 * 80 - (225 - 14.5**2) * 1.3)
    assert (len(part.Shape.Faces), ortho.free_axes(groove), ortho.check(part)) == (7, (), [])


@pytest.mark.parametrize("axis", "XYZ")
def test_a_groove_in_a_bore_keeps_its_depth(part, axis):
    _, bore = bore_along(part, axis)
    groove = ortho.add_groove(bore, "Circlip", axis + "Min", 3)
    assert (groove.Diameter.Value, span(groove, axis)) == (21, (3, 4.1))
    bore.Diameter = 26
    assert volume(part) == pi * ((625 - 169) * 30 - (13.5**2 - 169) * 1.1)
    assert ortho.check(part) == []


@pytest.mark.parametrize(("axis", "side"), SIDES)
def test_a_keyway_and_a_flat_on_each_side_of_a_shaft(part, axis, side):
    shaft = shaft_along(part, axis)
    keyway = ortho.add_keyway(shaft, "Keyway", side, axis + "Max", 5, 25)
    ortho.add_flat(shaft, "Flat", side, axis + "Min", length=15, depth=2)
    for radius, length in ((10, 60), (12, 70)):
        shaft.Diameter = 2 * radius
        ortho.set_length(shaft, axis, length)
        cut = 19 * shaft_keyway(radius, 6, 3.5) + 2 * round_end(radius, 6, 3.5)
        assert about(part) == pi * radius**2 * length - cut - 15 * segment(radius, 2)
        assert span(keyway, axis) == (length - 30, length - 5)
    assert len(part.Shape.Faces) == 3 + 5 + 2


@pytest.mark.parametrize(("axis", "side"), SIDES)
def test_a_keyway_and_a_flat_on_each_side_of_a_bore(part, axis, side):
    hub, bore = bore_along(part, axis)
    ortho.add_keyway(bore, "Keyway", side, axis + "Max")
    opposite = side[0] + ("Min" if side[1:] == "Max" else "Max")
    ortho.add_flat(bore, "Flat", opposite, axis + "Min", 2, 10, depth=1.5)
    for radius, length in ((10, 30), (8, 40)):
        bore.Diameter = 2 * radius
        ortho.set_length(hub, axis, length)
        section = pi * (625 - radius**2) - hub_keyway(radius, 6, 2.8)
        assert volume(part) == section * length + 10 * segment(radius, 1.5)
    assert ortho.check(part) == []


@pytest.mark.parametrize(
    ("start", "distance", "length", "ends", "straight", "rounds"),
    [
        ("XMax", 0, 20, "open", 17, 1),
        ("XMin", 0, 20, "open", 17, 1),
        ("XMin", 40, None, "open", 17, 1),
        ("XMax", 0, None, "square", 60, 0),
    ],
)
def test_a_keyway_is_open_where_it_runs_out(part, start, distance, length, ends, straight, rounds):
    keyway = ortho.add_keyway(shaft_along(part, "X"), "Keyway", "ZMax", start, distance, length)
    assert keyway.Ends == ends
    cut = straight * shaft_keyway(10, 6, 3.5) + rounds * round_end(10, 6, 3.5)
    assert about(part) == pi * 6000 - cut


@pytest.fixture
def collared(part):
    """A shaft, and a collar from 20 to 30 along it."""
    shaft = shaft_along(part, "X")
    on = [ortho.offset(shaft, plane, plane, 0) for plane in ("YMid", "ZMid")]
    on.append(ortho.offset(shaft, "XMin", "XMin", 20))
    return shaft, ortho.add_block(part, "Collar", "cylinder", axis="X", on=on, x=10, diameter=30)


def test_distances_run_away_from_a_shoulder_and_follow_it(part, collared):
    shaft, collar = collared
    undercut = ortho.add_groove(shaft, "Undercut", (collar, "XMax"), 0, width=2, depth=0.3)
    keyway = ortho.add_keyway(shaft, "Keyway", "ZMax", (collar, "XMin"), 0, 12)
    ortho.set_length(collar, "X", 14)
    assert (span(undercut, "X"), span(keyway, "X"), keyway.Ends) == ((34, 36), (8, 20), "round")
    cut = pi * (100 - 9.7**2) * 2 + 6 * shaft_keyway(10, 6, 3.5) + 2 * round_end(10, 6, 3.5)
    assert about(part) == pi * (6000 + 125 * 14) - cut


def test_bad_input_is_refused_and_changes_nothing(doc, part, collared):
    shaft, collar = collared
    cube = ortho.add_block(part, "Cube", on=ortho.center_face(shaft, "XMin"), x=5, y=5, z=5)
    thin = ortho.add_block(
        part, "Pin", "cylinder", axis="X", on=ortho.center_face(shaft, "XMax"), x=9, diameter=4.5
    )
    settle(doc)
    for words, call in {
        "Cube is not a shaft or a bore": lambda: ortho.add_groove(cube, "G", "XMin", 1),
        "not an end or a shoulder": lambda: ortho.add_groove(shaft, "G", "ZMax", 1),
        "beyond the end of Shaft": lambda: ortho.add_groove(shaft, "G", "XMax", 59),
        "does not show there": lambda: ortho.add_groove(shaft, "G", "XMin", 24),
        "run under material": lambda: ortho.add_keyway(shaft, "K", "ZMax", "XMin", 5, 20),
        "DIN 471 has no circlip": lambda: ortho.add_groove(thin, "G", "XMax", 1),
        "DIN 6885-1 has no key": lambda: ortho.add_keyway(thin, "K", "ZMax", "XMax"),
        "less than its radius": lambda: ortho.add_groove(shaft, "G", "XMax", 5, depth=10),
        "above zero": lambda: ortho.add_groove(shaft, "G", "XMax", 5, width=0),
        "XMax is not a side": lambda: ortho.add_flat(collar, "F", "XMax", "XMax", depth=1),
        "less than the diameter": lambda: ortho.add_flat(collar, "F", "ZMax", "XMax", depth=30),
        "would begin beyond": lambda: ortho.add_flat(collar, "F", "ZMax", "XMax", 10, depth=1),
        "no sides": lambda: ortho.add_keyway(shaft, "K", "ZMax", "XMin", 2, 12, depth=0.4),
        "too short": lambda: ortho.add_keyway(shaft, "K", "ZMax", "XMin", 2, 5),
        "not round": lambda: ortho.add_keyway(shaft, "K", "ZMax", "XMin", 2, 12, ends="oval"),
        "not a length": lambda: ortho.add_groove(shaft, "G", "XMax", None),
    }.items():
        with refused(doc, words):
            call()
    ortho.add_groove(shaft, "Deep", "XMax", 5, width=2, depth=6)
    settle(doc)
    with refused(doc, "Deep", "less than its radius"):
        ortho.set_length(shaft, "Y", 12)


@pytest.fixture
def spindle(part):
    shaft = shaft_along(part, "X", length=90)
    ortho.add_groove(shaft, "Groove", "XMax", 4)
    ortho.add_keyway(shaft, "Keyway", "ZMax", "XMax", 20, 25)
    ortho.add_flat(shaft, "Flat", "YMin", "XMin", length=15, depth=2)
    settle(part.Document)
    return shaft


def spindle_volume(radius, grooves=1, depth=0.5):
    cut = 19 * shaft_keyway(radius, 6, 3.5) + 2 * round_end(radius, 6, 3.5)
    cut += 15 * segment(radius, 2) + grooves * pi * (radius**2 - (radius - depth) ** 2) * 1.3
    return pi * radius**2 * 90 - cut


def test_each_is_one_undo_step(doc, part):
    shaft = shaft_along(part, "X")
    count = len(doc.Objects)
    ortho.add_groove(shaft, "Groove", "XMax", 4)
    doc.undo()
    assert (len(doc.Objects), volume(part)) == (count, pi * 6000)


def test_they_follow_expressions_and_patterns(doc, part, spindle):
    cells = sheet(doc, shaft="24 mm", depth="0.8 mm")
    ortho.linear_pattern(doc.Groove, "X", 3, -4)
    spindle.setExpression("Diameter", "Sheet.shaft")
    doc.Groove.setExpression("Depth", "Sheet.depth")
    assert about(part) == spindle_volume(12, 3, 0.8)
    cells.set("A1", "18 mm")
    assert about(part) == spindle_volume(9, 3, 0.8)


def test_the_length_link_of_a_groove_in_a_bore_sets_its_depth(doc, part):
    plate = ortho.add_block(part, "Plate", x=(0, 60), y=(0, 60), z=(0, 20))
    bore = ortho.add_hole(part, "Bore", ortho.center_face(plate, "ZMax"), diameter=20)
    groove = ortho.add_groove(bore, "Circlip", "ZMin", 2)
    (link,) = (each for each in ortho.links(groove) if each.OrthoType == "LengthLink")
    link.Offset = 3
    assert (bore.Diameter.Value, groove.Diameter.Value) == (20, 23)
    sheet(doc, depth="1 mm")
    link.setExpression("Offset", "Sheet.depth + 2 mm")
    settle(doc)
    assert groove.Diameter.Value == 23


def test_a_new_depth_or_distance_leaves_the_host_as_it_is(doc, part):
    hub, bore = bore_along(part, "Z")
    keyway = ortho.add_keyway(bore, "Keyway", "XMax", "ZMin", 0, 10)
    offsets = {k.BasePlane: k for k in ortho.links(keyway) if k.OrthoType == "Link"}
    offsets["XMax"].Distance, offsets["ZMin"].Distance = 5, 4
    assert (bore.Diameter.Value, span(hub, "Z"), span(keyway, "Z")) == (20, (0, 30), (4, 14))
    assert volume(part) == pi * 525 * 30 - 10 * hub_keyway(10, 6, 5)
    with refused(doc, "too wide or too deep for Bore"):
        ortho.add_keyway(bore, "Keyway", "YMax", "ZMin", width=19.5, depth=1)


def test_they_survive_copies_and_files(doc, part, spindle, tmp_path):
    files_hold_the_solid(part, tmp_path)
    ortho.export_features(part, tmp_path / "spindle.ortho")
    (read,) = ortho.import_features(tmp_path / "spindle.ortho", doc)
    names = [each.Name for each in (part, read, doc.copyObject(part, True))]
    doc = reopened(doc, tmp_path)
    for each in map(doc.getObject, names):
        assert about(each) == spindle_volume(10)
        each.Blocks[0].Diameter = 26
        assert about(each) == spindle_volume(13)


def test_a_scheme_and_a_drawing_show_their_sizes(doc, part, spindle):
    scheme = ortho.make_scheme(part)
    assert sorted(each.text for each in ortho.dimensions(scheme, "size")) == ["Ø19", "Ø20"]
    along = [each.value for each in ortho.dimensions(scheme, "X")]
    assert sorted(along) == pytest.approx([15, 45, 70, 84.7, 86, 90])
    assert [each.value for each in ortho.dimensions(scheme, "Z")] == [6.5]
    assert ortho.check_scheme(scheme) == []
    ortho.make_drawing(scheme)
    settle(doc)


def drilled(radius, drill, steps=4000):
    """What a drill takes from a cylinder on one side of its axis, by the midpoint rule."""
    across = (drill * (2 * (at + 0.5) / steps - 1) for at in range(steps))
    areas = (2 * sqrt(drill**2 - y**2) * sqrt(radius**2 - y**2) for y in across)
    return sum(areas) * 2 * drill / steps


@pytest.mark.parametrize(("axis", "side"), SIDES[::3])
def test_a_cross_hole_stays_through_a_shaft(part, axis, side):
    shaft = shaft_along(part, axis)
    hole = ortho.add_cross_hole(shaft, "Pin", side, axis + "Max", 10, diameter=5)
    assert about(part) == pi * 6000 - 2 * drilled(10, 2.5)
    shaft.Diameter = 30
    ortho.set_length(shaft, axis, 80)
    assert about(part) == pi * 225 * 80 - 2 * drilled(15, 2.5)
    assert span(hole, axis) == (67.5, 72.5)


def test_a_blind_cross_hole_keeps_its_depth_from_the_surface(part):
    shaft = shaft_along(part, "X")
    hole = ortho.add_cross_hole(shaft, "Dimple", "ZMax", "XMin", 10, diameter=4, depth=3)
    shaft.Diameter = 30
    assert box(hole) == ((8, 12), (-2, 2), (12, 15))


@pytest.mark.parametrize(("axis", "side"), SIDES[1::3])
def test_a_cross_hole_in_a_bore_is_drilled_from_outside_through_one_wall(part, axis, side):
    hub, bore = bore_along(part, axis)
    ortho.add_cross_hole(bore, "Set screw", side, axis + "Min", 15, thread="M6")
    assert about(part) == pi * 525 * 30 - drilled(25, 2.5) + drilled(10, 2.5)
    hub.Diameter, bore.Diameter = 60, 12
    assert about(part) == pi * 864 * 30 - drilled(30, 2.5) + drilled(6, 2.5)


def test_a_cross_hole_enters_a_turned_block_from_outside(part):
    nut = ortho.add_block(part, "Nut", x=(-20, 20), y=(-20, 20), z=(0, 20))
    bore = ortho.add_hole(part, "Bore", ortho.center_face(nut, "ZMax"), diameter=20)
    ortho.turn(nut, "Z", 45)
    ortho.add_cross_hole(bore, "Pin", "XMax", "ZMin", 10, diameter=4)
    to_corner = pi * 4 * 20 * sqrt(2) - 4 * 2**3 / 3
    assert about(part) == 32_000 - pi * 2000 - to_corner + drilled(10, 2)


def test_a_bad_cross_hole_is_refused(doc, part):
    shaft = shaft_along(part, "X")
    for words, distance, values in (
        ("beyond the end of Shaft", 61, {"diameter": 4}),
        ("needs a diameter or a thread", 10, {}),
        ("a hole has no width", 10, {"width": 4}),
    ):
        with refused(doc, words):
            ortho.add_cross_hole(shaft, "Pin", "ZMax", "XMin", distance, **values)


@pytest.mark.parametrize("head", [{}, {"counterbore": (30, 4)}])
def test_a_hole_is_a_bore_like_any_other(part, head):
    plate = ortho.add_block(part, "Plate", x=(0, 60), y=(0, 60), z=(0, 20))
    bore = ortho.add_hole(part, "Bore", ortho.center_face(plate, "ZMax"), diameter=20, **head)
    ortho.add_groove(bore, "Circlip", "ZMin", 2)
    ortho.add_keyway(bore, "Keyway", "XMax", "ZMin", 5)
    ortho.add_cross_hole(bore, "Set screw", "XMin", "ZMin", 10, diameter=4)
    for radius, height in ((10, 20), (11, 26)):
        ortho.set_hole(bore, diameter=2 * radius)
        plate.ZLen = height
        bored = height - 4 * len(head)
        cut = pi * (radius**2 * bored + 225 * 4 * len(head) + (radius + 0.25) * 1.1)
        cut += hub_keyway(radius, 6, 2.8) * (bored - 5) + pi * 4 * 30 - drilled(radius, 2)
        assert about(part) == 3600 * height - cut


def test_a_tilted_hole_or_a_turned_shaft_takes_none(doc, part):
    plate = ortho.add_block(part, "Plate", x=(0, 60), y=(0, 60), z=(0, 20))
    on = ortho.center_face(plate, "ZMax")
    bore = ortho.add_hole(part, "Bore", on, diameter=20, tilt=("X", 10))
    shaft = ortho.add_block(part, "Shaft", "cylinder", on=on, diameter=10, z=10)
    ortho.turn(shaft, "X", 90)
    for host in (bore, shaft):
        with refused(doc, "not a shaft or a bore"):
            ortho.add_groove(host, "Circlip", "ZMin", 2)
