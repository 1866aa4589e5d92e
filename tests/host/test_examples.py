"""The machined examples: their volumes before and after edits, their findings and STEP files."""

from math import acos, cos, pi, radians, sin, sqrt, tan

import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import example, span, volume

CORNER = 1 - pi / 4
"""The area that a radius of 1 takes from a square corner."""
CORNER_CENTRE = (10 - 3 * pi) / (12 - 3 * pi)
"""How far that area's centroid is from either side."""
POINT = 1 / tan(radians(59))
"""The height of a drill's point, over its radius."""


def named(part, label):
    (found,) = part.Document.getObjectsByLabel(label)
    return found


def disc(diameter):
    return pi * diameter**2 / 4


def fillet_ring(diameter, radius):
    """Round the foot of a boss."""
    return CORNER * radius**2 * pi * (diameter + 2 * CORNER_CENTRE * radius)


def chamfer_ring(diameter, in_bore=False):
    """Of 1 x 45°."""
    return pi * (diameter + (2 if in_bore else -2) / 3) / 2


def expect_sound(part):
    assert ortho.check(part) == []
    assert ortho.check_scheme(ortho.make_scheme(part)) == []


def mount_volume(width=50, height=50, wall=5):
    foot = 55 * width - 2 * (16.5 * 5.5 + disc(5.5)) - 2 * CORNER * 6**2
    upright = width * height - disc(22.5) - 4 * disc(3.4) - 2 * CORNER * 6**2
    return foot * 5 + upright * wall + CORNER * 4**2 * width


def test_the_motor_screws_stay_on_their_square_around_the_pilot(doc):
    part = example("motor_mount")
    assert volume(part) == mount_volume()
    wall, pilot = named(part, "Wall"), named(part, "Pilot")
    named(part, "Foot").YLen, wall.ZLen, wall.XLen = 60, 64, 8
    assert volume(part) == mount_volume(60, 64, 8)
    middle = Vector(0, pilot.YMid.Value, pilot.ZMid.Value)
    bores = [f for f in part.Shape.Faces if getattr(f.Surface, "Radius", 0) == pytest.approx(1.7)]
    places = sorted(tuple(round(at, 6) for at in f.CenterOfMass - middle)[1:] for f in bores)
    assert places == [(y, z) for y in (-15.5, 15.5) for z in (-15.5, 15.5)]
    expect_sound(part)


def housing_volume(flange=12, boss=64, seat=47, bolts=6):
    blank = disc(110) * flange + disc(boss) * 16 + fillet_ring(boss, 3)
    bore = disc(seat) * 20 + disc(40) * (flange - 4) + (disc(seat + 2.5) - disc(seat)) * 1.85
    bolt = disc(11) * 6.4 + disc(6.6) * (flange - 6.4)
    chamfers = chamfer_ring(110) + chamfer_ring(boss) + chamfer_ring(seat, in_bore=True)
    return blank - bore - bolts * bolt - chamfers


def test_the_housing_takes_a_larger_bearing_and_more_bolts(doc):
    part = example("housing")
    assert volume(part) == housing_volume()
    seat = named(part, "Seat")
    named(part, "Flange").ZLen, named(part, "Boss").Diameter, seat.Diameter = 15, 68, 52
    ortho.set_pattern(named(part, "Bolt circle"), count=8, diameter=92)
    assert volume(part) == housing_volume(15, 68, 52, 8)
    assert named(part, "Circlip groove").ZMin.Value - seat.ZMin.Value == pytest.approx(14)
    expect_sound(part)


def shaft_volume(body=40, seat=20, length=46):
    radius = seat / 2

    def strip(half):
        """The section of the keyway where it is twice this wide."""
        under_arc = half * sqrt(radius**2 - half**2) + radius**2 * (pi / 2 - acos(half / radius))
        return under_arc - 2 * half * (radius - 3.5)

    # Its two round ends, in slices.
    angles = [(step + 0.5) * pi / 2000 for step in range(1000)]
    round_ends = sum(strip(3 * sin(a)) * 3 * sin(a) * pi / 2000 for a in angles) * 2
    blank = disc(25) * 18 + disc(32) * body + disc(seat) * length
    cuts = strip(3) * 22 + round_ends + (disc(seat) - disc(seat - 1)) * 1.3
    cuts += disc(5) * (15 + 2.5 * POINT / 3) + chamfer_ring(25) + chamfer_ring(seat)
    return blank - cuts + fillet_ring(25, 0.8) + fillet_ring(seat, 0.8)


def test_the_keyway_keeps_to_its_shoulder_and_the_groove_to_its_end(doc):
    part = example("shaft")
    assert part.Shape.Volume == pytest.approx(shaft_volume(), rel=1e-6)
    body, seat = named(part, "Body"), named(part, "Seat")
    body.XLen, seat.Diameter, seat.XLen = 55, 22, 52
    assert volume(part).expected == pytest.approx(shaft_volume(55, 22, 52), rel=1e-6)
    assert span(named(part, "Keyway"), "X")[0] == pytest.approx(body.XMax.Value + 6)
    assert span(named(part, "Circlip groove"), "X")[1] == pytest.approx(seat.XMax.Value - 4)
    expect_sound(part)


def drill(entry, way, diameter, depth, has_point=True):
    """It starts outside, so that a slanted one leaves no lip."""
    entry, way, radius = Vector(entry), Vector(way), diameter / 2
    tools = [Part.makeCylinder(radius, depth + 5, entry - way * 5, way)]
    point = Part.makeCone(radius, 0, radius * POINT, entry + way * depth, way)
    return [*tools, point] if has_point else tools


def manifold_volume(length=110, height=32, outlets=3, pitch=25):
    end, along, down = (length, 20, height / 2), (-1, 0, 0), (0, 0, -1)
    tools = [*drill(end, along, 8, 98), *drill(end, along, 11.8, 15)]
    tools += drill(end, along, 21, 1, False)
    for number in range(outlets):
        top = length - 30 - number * pitch, 20, height
        tools += [*drill(top, down, 8.8, 16), *drill(top, down, 16, 1, False)]
    slant = 0, cos(radians(25)), -sin(radians(25))
    tools += drill((length - 92, 0, height / 2 + 9.3), slant, 3, 21)
    solid = Part.makeBox(length, 40, height)
    for tool in tools:
        solid = solid.cut(tool)
    # The outside, and one passage: every drilling reaches the gallery.
    assert len(Part.makeBox(length, 40, height).cut(solid).Solids) == 1
    return pytest.approx(solid.Volume - 4 * disc(5.5) * height, rel=1e-5)


def test_the_manifolds_drillings_keep_meeting_its_gallery(doc):
    part = example("manifold")
    assert volume(part).expected == manifold_volume()
    body = named(part, "Body")
    body.XLen, body.ZLen = 120, 34
    ortho.set_pattern(named(part, "Outlets"), count=4, pitch=-18)
    assert volume(part).expected == manifold_volume(120, 34, 4, 18)
    expect_sound(part)


@pytest.mark.parametrize("name", ["motor_mount", "housing", "shaft", "manifold"])
def test_each_has_no_findings_and_comes_back_from_step(doc, tmp_path, name):
    part = example(name)
    expect_sound(part)
    ortho.export_step([part], str(tmp_path / "part.step"))
    read = Part.read(str(tmp_path / "part.step"))
    assert read.isValid() and len(read.Solids) == 1
    assert len(read.Faces) == len(part.Shape.Faces)
    assert read.Volume == pytest.approx(part.Shape.Volume, rel=1e-5)
