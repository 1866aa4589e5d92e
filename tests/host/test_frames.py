"""The fourteen geometric tolerances, their basic dimensions, and what they add to a stack."""

import pytest
from drawn_parts import drawn, notes, on, plate
from drawn_parts import kinds as sheet_faults
from pytest import approx

import freecad_ortho as ortho

from dimensioned import kinds
from helpers import refused, reopened, settle

BOTH = pytest.mark.parametrize("by", ["planes", "features"])


def width(scheme, a, b):
    stack = ortho.query(scheme, a, b)
    return approx(stack.maximum - stack.minimum)


def basics(scheme):
    return sorted(round(d.value, 3) for d in ortho.dimensions(scheme) if d.origin == "basic")


def corner(base):
    return [(base, "ZMin"), (base, "XMin"), (base, "YMin")]


@BOTH
def test_all_fourteen_are_taken_drawn_and_kept(doc, tmp_path, by):
    part, base = plate(100, 60)
    boss = ortho.add_block(
        part, "Boss", "cylinder", on=on(base, "ZMax", x=30, y=30), diameter=30, z=15
    )
    bore = ortho.add_hole(part, "Bore", ortho.center_face(boss, "ZMax"), diameter=16)
    slot = ortho.add_block(part, "Slot", cut=True, x=(60, 100), y=(24, 36), z=(0, 20))
    edge, butt = ortho.two_corner(base, "ZMax", "XMin"), ("XMin", "ZMax")
    ramp = ortho.add_block(part, "Ramp", "wedge", cut=True, on=edge, axis="Y", butt=butt, x=10, z=6)
    scheme, bottom, axis = ortho.make_scheme(part, by=by), (base, "ZMin"), (bore, "Diameter")
    frames = {
        "flatness": (bottom, []),
        "straightness": ((base, "YMax"), []),
        "circularity": (axis, []),
        "cylindricity": (axis, []),
        "parallelism": ((base, "ZMax"), [bottom]),
        "perpendicularity": ((base, "XMin"), [bottom]),
        "angularity": ((ramp, "Slope"), [bottom]),
        "position": (axis, corner(base)),
        "line_profile": ((slot, "XMin"), []),
        "surface_profile": ((base, "XMax"), corner(base)),
        "concentricity": ((boss, "Diameter"), [axis]),
        "symmetry": ((slot, "YMid"), [(base, "YMid")]),
        "circular_runout": ((boss, "ZMax"), [axis]),
        "total_runout": ((boss, "Diameter"), [axis]),
    }
    zones = {kind: (11 + at) / 1000 for at, kind in enumerate(frames)}
    for kind, (plane, datums) in frames.items():
        ortho.add_frame(scheme, kind, plane, zones[kind], datums)
    assert len({each.text[0] for each in ortho.frames(scheme)}) == 14 and kinds(scheme) == []
    drawing = ortho.make_drawing(scheme)
    written = [each.lstrip("Ø") for each in notes(drawing)]
    assert [written.count(f"{zone:g}") for zone in zones.values()] == [1] * 14
    assert sheet_faults(drawing) == []
    assert {f.kind: f.tolerance for f in ortho.frames(reopened(doc, tmp_path).Dimensions)} == zones


@BOTH
def test_position_is_measured_from_its_datums_in_their_order(doc, by):
    part, base = plate(60, 60)
    bore = ortho.add_hole(part, "Bore", on(base, "ZMax", x=30, y=30), diameter=22)
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=45.5, y=45.5), diameter=3.4)
    scheme, datums = (
        ortho.make_scheme(part, by=by),
        [(base, "ZMax"), (bore, "Diameter"), (base, "YMin")],
    )
    ortho.add_frame(scheme, "position", (hole, "Diameter"), 0.2, datums)
    assert basics(scheme) == [15.5, 15.5]
    assert [width(scheme, (bore, name), (hole, name)) for name in ("XMid", "YMid")] == [0.2, 0.2]


@BOTH
def test_position_has_basic_dimensions_beside_coaxial_and_unframed_holes(doc, by):
    part, base = plate(60, 60)
    port = ortho.add_hole(part, "Port", on(base, "ZMax", x=25, y=35), thread="M14", depth=16)
    ortho.add_hole(part, "Face", on(base, "ZMax", x=25, y=35), diameter=22, depth=1, point=None)
    other = ortho.add_hole(part, "Other", on(base, "ZMax", x=25, y=10), diameter=4)
    scheme = ortho.make_scheme(part, by=by)
    ortho.add_frame(scheme, "position", (port, "Side"), 0.2, corner(base))
    assert basics(scheme) == [25, 35]
    assert [width(scheme, (base, "XMin"), (each, "XMid")) for each in (port, other)] == [0.2, 0.4]


@pytest.mark.parametrize(
    ("modifier", "centre", "wall"),
    # A hole of 10 to 10.2 at 20, in a zone of 0.2. The bonus is up to 0.2 more.
    # The wall is thinnest with the large hole: 20 - 5.1 - 0.1, and 0.1 less if that has the bonus.
    [(None, 0.2, (14.8, 15.1)), ("M", 0.4, (14.7, 15.1)), ("L", 0.4, (14.8, 15.2))],
)
def test_the_material_bonus_enters_a_stack(doc, modifier, centre, wall):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=10)
    scheme = ortho.make_scheme(part, by="features")
    ortho.specify(scheme, (hole, "Diameter"), upper=0.2, lower=0)
    frame = ortho.add_frame(scheme, "position", (hole, "Diameter"), 0.2, corner(base), modifier)
    assert frame.modifier == modifier and width(scheme, (base, "XMin"), (hole, "XMid")) == centre
    stack = ortho.query(scheme, (base, "XMin"), (hole, "XMin"))
    assert (stack.minimum, stack.maximum) == approx(wall)


def test_a_profile_gives_a_face_its_zone(doc):
    part, base = plate()
    scheme = ortho.make_scheme(part)
    ortho.add_frame(scheme, "surface_profile", (base, "XMax"), 0.08, corner(base))
    assert basics(scheme) == [80] and width(scheme, (base, "XMin"), (base, "XMax")) == 0.08


def test_a_framed_bolt_circle_is_basic(doc):
    part = ortho.make_component("Flange")
    disc = ortho.add_block(part, "Disc", "cylinder", x=(-50, 50), y=(-50, 50), z=(0, 10))
    bolt = ortho.add_hole(part, "Bolt", on(disc, "ZMax", x=85, y=50), diameter=6)
    ortho.polar_pattern(bolt, disc, 6)
    drawing = drawn(part)
    datums = [(disc, "ZMin"), (disc, "Diameter")]
    ortho.add_frame(drawing.Scheme, "position", (bolt, "Diameter"), 0.3, datums, "M")
    settle(doc)
    assert {"Ø70", "PCD", "60°", "Ø0.3", "M"} <= set(notes(drawing))
    assert sorted(each.FormatSpec for each in drawing.Dimensions) == ["10", "Ø100"]
    assert width(drawing.Scheme, (disc, "XMid"), (bolt, "XMid")) == 0.5


def test_senseless_frames_are_refused(doc):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=10)
    scheme, top, axis = ortho.make_scheme(part), (base, "ZMax"), (hole, "Diameter")
    settle(doc)
    for arguments, words in (
        (("circularity", top, 0.1), "round face"),
        (("flatness", top, 0.1, [], "M"), "diameter or a width"),
        (("cylindricity", axis, 0.1, [], "M"), "no modifier"),
        (("position", axis, 0.1, corner(base), "S"), "modifier"),
        (("angularity", top, 0.1, [(base, "ZMin")]), "not inclined"),
        (("total_runout", axis, 0.1, [top]), "datum axis"),
        (("roundness", axis, 0.1), "circularity"),
    ):
        with refused(doc, words):
            ortho.add_frame(scheme, *arguments)


def test_a_surface_finish_is_kept_drawn_and_taken_away(doc):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=10)
    scheme = ortho.make_scheme(part, by="features")
    ortho.set_surface_finish(scheme, (base, "ZMin"), 1.6)
    ortho.set_surface_finish(scheme, (hole, "Side"), 0.8)
    assert ortho.surface_finishes(scheme) == {(base, "ZMin"): 1.6, (hole, "Diameter"): 0.8}
    assert {"Ra 1.6", "Ra 0.8"} <= set(notes(ortho.make_drawing(scheme)))
    assert {"Ra 63 µin", "Ra 32 µin"} <= set(notes(ortho.make_drawing(scheme, units="in")))
    with refused(doc, "above zero"):
        ortho.set_surface_finish(scheme, (base, "ZMax"), 0)
    ortho.set_surface_finish(scheme, (base, "ZMin"), None)
    ortho.remove(hole)
    assert kinds(scheme) == ["lost_plane"]
