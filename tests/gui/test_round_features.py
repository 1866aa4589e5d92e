"""The panel for grooves, keyways, flats and cross holes."""

from math import pi

import pytest

import freecad_ortho as ortho

import driver
from helpers import box, sheet, span, state, volume


@pytest.mark.smoke
def test_a_stepped_shaft_gets_its_features_at_their_standard_sizes(doc, part):
    ortho.add_block(part, "Body", "cylinder", axis="X", x=(0, 30), y=(-15, 15), z=(-15, 15))
    ortho.add_block(part, "Seat", "cylinder", axis="X", x=(0, 90), y=(-10, 10), z=(-10, 10))
    doc.recompute()
    driver.look()
    driver.pick(part, (90, 0, 0))
    assert not driver.is_active("Ortho_Keyway")

    driver.pick(part, (52, -3, 9.54))
    driver.run("Ortho_Keyway")
    assert (driver.text_of("side"), driver.text_of("start")) == ("ZMax", "XMax, Body")
    assert "DIN 6885-1 key 6 \N{MULTIPLICATION SIGN} 6 mm" in driver.panel_text()
    driver.write("5\t28")
    driver.picture("round_keyway")
    assert driver.fits()
    driver.keys("Return")
    assert box(doc.Keyway) == ((35, 63), (-3, 3), (6.5, 10))

    driver.pick(part, (84, -6, 8))
    driver.run("Ortho_Groove")
    driver.write("4")
    driver.keys("Return")
    assert (span(doc.Groove, "X"), doc.Groove.Depth.Value) == ((84.7, 86), 0.5)

    driver.pick(part, (74, -9.54, 3))
    driver.run("Ortho_Flat")
    driver.click("cross_hole")
    driver.enter("distance", "16")
    driver.enter("diameter", "4")
    driver.picture("round_cross_hole")
    driver.ok()
    assert box(part.Blocks[-1])[::2] == ((72, 76), (-2, 2))

    before = state(doc)
    driver.pick(part, (8, -14.31, 4.5))
    driver.run("Ortho_Flat")
    driver.enter("length", "40")
    assert "beyond the end of Body" in driver.text_of("refusal")
    assert state(doc) == before
    driver.enter("length", "12")
    driver.enter("radial_depth", "2")
    driver.ok()
    assert box(doc.Flat) == ((0, 12), (-15, -13), (-15, 15))
    assert ortho.check(part) == []


def test_the_depths_in_a_bore_take_expressions(doc, part, base):
    bore = ortho.add_hole(part, "Bore", ortho.center_face(base, "ZMax"), diameter=22)
    cells = sheet(doc, depth="1 mm")
    wall = 40 - 10.44, 25 + 3.46, 7
    driver.pick(part, wall)
    driver.run("Ortho_Groove")
    assert "DIN 472 circlip" in driver.panel_text()
    driver.enter_expression("radial_depth", "Sheet.depth")
    driver.enter_expression("distance", "Sheet.depth / 2")
    driver.ok()
    cells.set("A1", "2 mm")
    assert volume(part) == 40_000 - pi * (121 * 10 + (169 - 121) * 1.1)
    assert span(doc.Groove, "Z") == pytest.approx((7.9, 9))

    driver.pick(part, (*wall[:2], 4))
    driver.run("Ortho_Keyway")
    driver.enter_expression("radial_depth", "Sheet.depth")
    driver.picture("round_hub")
    driver.ok()
    cells.set("A1", "3 mm")
    bore.Diameter = 24
    doc.recompute()
    assert box(doc.Keyway) == ((25, 43), (22, 28), (0, 10))
    assert doc.Groove.Diameter.Value == 30
