from math import pi

import pytest

import freecad_ortho as ortho

import driver
from helpers import boxes, state, volume


@pytest.fixture
def roof(doc, part, base):
    """A flat-topped spline of straight lines: 80 x 20 x 10."""
    points = [(0, 0.4), (0.5, 0.4), (1, 0.4)]
    on = ortho.four_corner(base, "ZMax")
    made = ortho.add_block(part, "Roof", "spline", on=on, z=10, points=points, order=2)
    doc.recompute()
    driver.look()
    driver.select(made)
    driver.run("Ortho_EditShape")
    return made


def test_a_control_point_is_dragged(doc, part, roof):
    before = boxes(doc)
    driver.drag(part, (40, 20, 20), (40, 40, 20))
    driver.picture("spline")
    driver.ok()
    assert volume(part) == 40_000 + 80 * 20 * 10 + 80 * 20 / 2 * 10
    assert boxes(doc) == before


def test_control_points_are_typed_as_fractions_or_coordinates(part, roof):
    driver.enter_cell("points", 0, 1, "0,8")
    driver.click("absolute")
    assert driver.widget("points").item(0, 1).text() == "40.00 mm"
    driver.enter_cell("points", 2, 1, "40")
    driver.click_row("points", 1)
    driver.click("insert_point")
    driver.ok()
    assert [(p.x, p.y) for p in roof.Points] == [(0, 0.8), (0.5, 0.4), (0.75, 0.6), (1, 0.8)]
    assert volume(part) == 40_000 + 80 * 30 * 10


def test_a_point_outside_the_box_is_refused(doc, roof):
    before = state(doc)
    driver.enter_cell("points", 1, 1, "1.5")
    driver.press("Ok")
    assert "leaves its box" in driver.text_of("refusal")
    assert state(doc) == before


def test_a_block_takes_another_shape(part, base):
    driver.select(base)
    driver.run("Ortho_EditShape")
    driver.choose("shape", "Wedge")
    driver.choose("axis", "Y")
    driver.choose("butt", "XMax and ZMin")
    driver.ok()
    assert volume(part) == 20_000
    assert part.Shape.Solids[0].CenterOfMass.x == pytest.approx(80 * 2 / 3)
    driver.select(base)
    driver.run("Ortho_EditShape")
    driver.choose("shape", "Cylinder")
    driver.choose("axis", "Z")
    driver.ok()
    assert part.Shape.Volume == pytest.approx(pi * 40 * 25 * 10, rel=1e-3)
