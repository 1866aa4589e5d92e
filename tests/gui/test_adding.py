from math import pi

import FreeCAD
import FreeCADGui

import freecad_ortho as ortho

import driver
from helpers import box, example, volume


def test_the_bracket_is_built_with_mouse_and_keys():
    driver.run("Ortho_AddBox")
    driver.picture("add_first")
    driver.write("80\t50\t10\n")
    doc = FreeCAD.ActiveDocument
    part = doc.Component

    driver.pick(part, (6, 25, 10))
    driver.run("Ortho_AddBox")
    assert driver.widget("two_corner").isChecked()
    assert not driver.shows("YLen")
    driver.write("10\t40")
    driver.picture("add_wall")
    driver.keys("Return")
    driver.look()

    driver.pick(part, (10, 25, 15))
    driver.run("Ortho_AddWedge")
    driver.write("30\t6\t30")
    driver.picture("add_gusset")
    driver.ok()

    for point, insets in (
        ((65, 10, 10), "15\t\t10"),
        ((66, 41, 10), "15\t\t10"),
        ((10, 10, 38), "10\t\t12"),
        ((10, 41, 39), "10\t\t12"),
    ):
        driver.pick(part, point)
        driver.run("Ortho_AddCylinder")
        driver.write(f"8\t\t\t{insets}")
        driver.picture("add_hole")
        driver.keys("Return")

    # Two plates and a gusset, less four holes.
    assert volume(part) == 80 * 50 * 10 + 10 * 50 * 40 + 30 * 30 * 3 - 4 * pi * 16 * 10
    assert doc.UndoCount == 7
    scripted = example("bracket")
    assert sorted(map(box, ortho.blocks(part))) == sorted(map(box, ortho.blocks(scripted)))
    for each in (part, scripted):
        ortho.set_length(ortho.blocks(each)[0], "X", 120)
        ortho.set_length(ortho.blocks(each)[0], "Y", 70)
    assert sorted(map(box, ortho.blocks(part))) == sorted(map(box, ortho.blocks(scripted)))
    assert not FreeCADGui.Control.activeDialog()
