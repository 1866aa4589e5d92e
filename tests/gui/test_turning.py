"""Polar patterns, turned blocks, and how holes and turned blocks are drawn."""

from math import cos, pi, radians, sin

import numpy as np
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import scene
from freecad_ortho.gui.views.component import set_display

import driver
from helpers import span, volume

BASE = 80 * 50 * 10


def drawn(monkeypatch, colour):
    """Gives the points of the lines last drawn in a colour."""
    seen, lines = [], scene.lines

    def record(strips, own, *more, **options):
        strips = list(strips)
        if own == colour and strips:
            seen[:] = [point for strip in strips for point in strip]
        return lines(strips, own, *more, **options)

    monkeypatch.setattr(scene, "lines", record)
    return lambda: np.array(seen)


def centres(pattern):
    blocks = ortho.pattern_blocks(pattern)
    return np.array([[sum(span(block, axis)) / 2 for axis in "XY"] for block in blocks])


@pytest.fixture
def bore(doc, part, base):
    return ortho.add_hole(part, "Bore", ortho.center_face(base, "ZMax"), diameter=12)


@pytest.fixture
def bolt(doc, part, base, bore):
    """Counterbored, 15 from the bore along X."""
    on = [
        ortho.shared_plane(base, "ZMax"),
        ortho.offset(bore, "XMid", "XMid", 15),
        ortho.offset(bore, "YMid", "YMid", 0),
    ]
    hole = ortho.add_hole(part, "Bolt", on, diameter=4, counterbore=(8, 3))
    doc.recompute()
    return hole


@pytest.fixture
def rib(doc, part, base):
    """30 x 4 x 10, on the middle of the plate."""
    block = ortho.add_block(part, "Rib", on=ortho.center_face(base, "ZMax"), x=30, y=4, z=10)
    doc.recompute()
    return block


@pytest.mark.smoke
def test_a_hole_placed_from_a_bore_is_offered_a_bolt_circle(doc, part, bolt, monkeypatch):
    points = drawn(monkeypatch, scene.CUTS)
    driver.select(bolt)
    driver.run("Ortho_Pattern")
    assert [driver.text_of(name) for name in ("kind", "centre")] == ["Polar", "Bore"]
    assert driver.text_of("diameter").startswith("30") and driver.fits()
    driver.enter("polar_count", "6")
    driver.enter("diameter", "36")
    driver.picture("polar")
    # The counterbores reach to 18 + 4 from the centre, and no drill's point shows below.
    assert np.hypot(*(points()[:, :2] - (40, 25)).T).max() == pytest.approx(22, abs=0.05)
    assert points()[:, 2].min() == pytest.approx(0)
    driver.ok()
    pattern = bolt.Document.getObjectsByLabel("Bolt pattern")[0]
    wanted = [(40 + 18 * cos(at * pi / 3), 25 + 18 * sin(at * pi / 3)) for at in range(6)]
    assert centres(pattern) == pytest.approx(np.array(wanted))
    doc.undo()
    assert len(part.Blocks) == 3 and span(bolt, "X") == (53, 57)


def test_a_polar_pattern_is_edited_with_expressions_and_a_clicked_centre(doc, part, base, bolt):
    pattern = ortho.polar_pattern(bolt, (base, "Z"), 3)
    doc.recompute()
    driver.click_in_tree("Bolt pattern", times=2)
    assert driver.text_of("centre") == "Base"
    driver.pick(part, (40 - 6 * 0.5**0.5, 25 + 6 * 0.5**0.5, 7))
    assert driver.text_of("centre") == "Bore"
    driver.enter("angle", "0")
    assert "cannot be zero" in driver.text_of("refusal")
    driver.enter("angle", "360/2")
    driver.enter_expression("diameter", "Base.YLen - 14 mm")
    driver.ok()
    assert centres(pattern) == pytest.approx(np.array([(58, 25), (40, 43), (22, 25)]))
    driver.click_in_tree("Bolt pattern", times=2)
    driver.enter("polar_count", "2")
    driver.ok()
    ortho.set_length(base, "Y", 54)
    doc.recompute()
    assert centres(pattern)[:, 0] == pytest.approx([60, 20])


def test_a_mirror_of_a_turned_block_is_previewed_as_it_is_made(doc, part, base, monkeypatch):
    fin = ortho.add_block(part, "Fin", x=(10, 30), y=(20, 24), z=(10, 20))
    ortho.turn(fin, "Z", 30)
    doc.recompute()
    points = drawn(monkeypatch, scene.ADDS)
    driver.select(fin)
    driver.run("Ortho_Pattern")
    driver.choose("kind", "Mirror")
    driver.choose("plane_of", "XMid")
    shown = {tuple(point) for point in points().round(6) if point[2] > 15}
    driver.ok()
    made = {tuple(np.round(v.Point, 6)) for v in part.Shape.Vertexes if v.Z > 15}
    assert shown == made and len(made) == 8


@pytest.mark.smoke
def test_a_block_is_turned_by_a_typed_angle_or_an_expression(doc, part, base, rib):
    driver.pick(part, (40, 25, 20))
    driver.run("Ortho_Turn")
    assert driver.text_of("axis") == "Z"
    driver.write("29")
    driver.keys("Up")
    driver.picture("turn")
    driver.keys("Return")
    assert (rib.TurnAxis, rib.TurnAngle.Value) == ("Z", 30)
    reach = max(each.X for each in part.Shape.Vertexes if each.Z > 15)
    assert reach == pytest.approx(40 + 15 * cos(pi / 6) + 2 * sin(pi / 6))
    driver.select(rib)
    driver.run("Ortho_Turn")
    driver.enter_expression("angle", "Base.ZLen / 1 mm * 2 deg")
    driver.ok()
    ortho.set_length(base, "Z", 12)
    doc.recompute()
    assert rib.TurnAngle.Value == pytest.approx(24)


def test_a_turn_that_an_extent_forbids_is_refused(doc, part, bore):
    doc.recompute()
    driver.select(bore)
    driver.run("Ortho_Turn")
    driver.choose("axis", "X")
    driver.enter("angle", "20")
    assert "can be tilted instead" in driver.text_of("refusal")
    driver.press("Ok")
    assert volume(part) == BASE - pi * 360


def test_a_turned_blocks_handles_and_outline_turn_with_it(doc, part, rib, monkeypatch):
    ortho.turn(rib, "Z", -30)
    doc.recompute()
    way = np.array([cos(radians(30)), -sin(radians(30)), 0])
    lit = drawn(monkeypatch, scene.LIT)
    driver.select(rib)
    assert np.ptp(lit() @ way) == pytest.approx(30)
    tip = np.array(driver.handle("XMax"))
    assert np.cross(tip - (40, 25, 15), way) == pytest.approx(0)
    stretched = drawn(monkeypatch, scene.STRETCHES)
    driver.drag(part, tuple(tip), tuple(tip + 10 * way), release=False)
    assert np.ptp(stretched() @ way) == pytest.approx(40)
    driver.picture("turned_drag")
    driver.send("mouseup", 1)
    assert rib.XLen.Value == pytest.approx(40)


def test_a_turned_face_is_not_taken_for_the_plane_that_it_has_left(doc, part, rib):
    ortho.turn(rib, "Z", 30)
    doc.recompute()
    driver.pick(part, (40 + 2 * sin(pi / 6), 25 - 2 * cos(pi / 6), 15))
    (side,) = driver.panels.picking.picks()
    driver.pick(part, (40, 25, 20))
    (top,) = driver.panels.picking.picks()
    assert (side.face, side.place, str(top.place)) == ("YMin", None, "ZMax")


def test_a_holes_extent_starts_at_its_entry(doc, part, base):
    hole = ortho.add_hole(part, "Hole", ortho.center_face(base, "ZMax"), diameter=6, depth=4)
    doc.recompute()
    for _ in range(2):
        driver.select(hole)
        driver.run("Ortho_Extent")
        assert [*map(driver.text_of, ("start", "end"))] == ["Its entry", "Through all"]
        assert not driver.shows("refusal") and driver.widget("end").findText("Blind") < 0
        driver.ok()
        assert volume(part) == BASE - pi * 90


def test_a_through_hole_is_outlined_with_its_counterbore_and_no_point(part, bolt, monkeypatch):
    points = drawn(monkeypatch, scene.CUTS)
    set_display(part, "blockwise")
    driver.pump()
    assert (points()[:, 0].max(), points()[:, 2].min()) == pytest.approx((59, 0), abs=0.05)


def test_a_through_hole_shows_only_the_values_that_count_and_can_become_a_box(part, bolt):
    driver.select(bolt)
    driver.run("Ortho_EditShape")
    assert driver.shows("recess_depth")
    assert not any(map(driver.shows, ("axis", "point", "thread_class", "round")))
    driver.picture("hole_shape")
    driver.choose("shape", "Box")
    driver.ok()
    assert volume(part) == BASE - pi * 360 - 4 * 4 * 10
    assert ortho.extent_of(bolt).start == (part.Blocks[0], "ZMax")
