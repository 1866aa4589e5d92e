"""The Hole command."""

from math import pi, radians, sqrt, tan

import pytest

import freecad_ortho as ortho

import driver
from helpers import box, sheet, state, volume

BASE = 40_000


@pytest.mark.smoke
def test_motor_holes_are_placed_from_their_pilot_bore(doc, part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_Hole")
    driver.write("22")
    driver.keys("Return")
    driver.pick(part, (57, 9, 10))
    driver.pick(part, (29, 25, 6), add=True)
    driver.run("Ortho_Hole")
    driver.choose("purpose", "Clearance")
    driver.enter("thread", "M3")
    driver.choose("recess", "Counterbore")
    assert driver.text_of("XEdge") == "XMid, Hole"
    driver.enter("XInset", "15.5")
    driver.enter("YInset", "-15.5")
    driver.picture("hole_clearance")
    assert driver.fits()
    driver.ok()
    assert box(part.Blocks[2]) == ((53.8, 57.2), (7.8, 11.2), (0, 10))
    assert volume(part) == BASE - pi * (121 * 10 + 9 * 3.4 + 1.7**2 * 6.6)
    driver.pick(part, (12, 12, 10))
    driver.run("Ortho_Hole")
    assert (driver.text_of("thread"), driver.text_of("recess")) == ("M3", "Counterbore")


def test_a_blind_tapped_hole_is_made_and_changed(doc, part, base):
    driver.pick(part, (80, 25, 5))
    driver.run("Ortho_Hole")
    driver.choose("purpose", "Tapped")
    driver.enter("thread", "M8x1")
    assert driver.text_of("series") == "Metric fine"
    driver.choose("thread_class", "7H")
    driver.choose("reach", "Blind")
    driver.enter("thread_depth", "12")
    driver.picture("hole_tapped")
    driver.enter("tilt", "85")
    driver.enter("name", "Bolt")
    driver.keys("Return")
    driver.pump()
    assert not driver.widget("refusal").visibleRegion().isEmpty()
    driver.enter("tilt", "0")
    driver.ok()
    hole = part.Blocks[1]
    assert (hole.Thread, hole.ThreadClass, hole.ThreadDepth.Value) == ("M8x1", "7H", 12)
    assert volume(part) == BASE - pi * 3.5**2 * (15 + 3.5 / tan(radians(59)) / 3)

    before = state(doc)
    driver.select(hole)
    driver.run("Ortho_Hole")
    driver.ok()
    assert state(doc) == before
    driver.select(hole)
    driver.run("Ortho_Hole")
    driver.write("M7x9")
    assert "no thread" in driver.text_of("refusal")
    driver.enter("thread", "1/4-20")
    driver.choose("reach", "Through all")
    driver.ok()
    assert volume(part) == BASE - pi * (0.201 * 12.7) ** 2 * 80
    assert ortho.check(part) == []
    doc.undo()
    doc.recompute()
    assert state(doc) == before


def test_inserts_nut_traps_countersinks_and_tilts(doc, part, base):
    def drill(cut, fill):
        driver.pick(part, (40, 25, 10))
        driver.run("Ortho_Hole")
        fill()
        assert driver.panel().accept(), driver.panel_text()
        assert volume(part) == BASE - cut
        doc.undo()
        doc.recompute()

    def insert():
        driver.choose("purpose", "Heat-set insert")
        driver.enter("thread", "M3")

    def nut_trap():
        driver.choose("purpose", "Clearance")
        driver.choose("recess", "Nut trap")

    def countersink():
        driver.write("6")
        driver.click("countersink")
        driver.enter("countersink_diameter", "10")

    def tilt():
        driver.write("6")
        driver.enter("tilt", "30")
        driver.choose("tilt_axis", "Y")
        driver.picture("hole_tilted")

    drill(pi * 4 * 6.7, insert)
    drill(sqrt(3) / 2 * 10.2**2 * 5.4 + pi * 3.3**2 * 4.6, nut_trap)
    drill(pi * (9 * 8 + 2 * (25 + 15 + 9) / 3), countersink)
    drill(pi * 9 * 10 / (sqrt(3) / 2), tilt)


def test_a_hole_keeps_its_expressions_until_they_are_discarded(doc, part, base):
    cells = sheet(doc, bore="6 mm")
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_Hole")
    driver.enter_expression("diameter", "Sheet.bore")
    driver.ok()
    driver.select(hole := part.Blocks[1])
    driver.run("Ortho_Hole")
    driver.choose("reach", "Blind")
    driver.enter("point", "0")
    driver.ok()
    cells.set("A1", "8 mm")
    assert volume(part) == BASE - pi * 16 * 5
    driver.select(hole)
    driver.run("Ortho_Hole")
    driver.discard_expression("diameter")
    driver.enter("diameter", "4")
    driver.ok()
    assert volume(part) == BASE - pi * 4 * 5


def test_a_hole_in_the_floor_of_another_does_not_start_as_its_like(doc, part, base):
    on = ortho.center_face(base, "ZMax")
    ortho.add_hole(part, "Seat", on, diameter=30, depth=3, point=None)
    doc.recompute()
    driver.pick(part, (40, 25, 7))
    driver.run("Ortho_Hole")
    assert driver.text_of("reach") == "Through this wall"
    assert driver.text_of("diameter").startswith("5")
