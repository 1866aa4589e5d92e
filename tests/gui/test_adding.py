from math import pi

import FreeCAD
import FreeCADGui
import pytest

import freecad_ortho as ortho
from freecad_ortho.model.links import KINDS

import driver
from helpers import box, example, sheet, state, volume


@pytest.mark.smoke
def test_the_bracket_is_built_with_mouse_and_keys():
    driver.run("Ortho_AddBox")
    driver.picture("add_first")
    driver.write("80\t50\t10")
    driver.keys("Return")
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


@pytest.mark.parametrize(
    ("point", "kind", "asked", "place"),
    [
        ((40, 25, 10), "center_face", "20\t10\t5", ((30, 50), (20, 30), (10, 15))),
        ((72, 43, 10), "one_corner", "20\t10\t5", ((60, 80), (40, 50), (10, 15))),
        ((40, 4, 10), "two_corner", "10\t5", ((0, 80), (0, 10), (10, 15))),
        ((55, 16, 10), "free", "20\t10\t5\t\t7\t\t9", ((53, 73), (9, 19), (10, 15))),
    ],
)
def test_the_click_proposes_the_link(part, base, point, kind, asked, place):
    driver.pick(part, point)
    driver.run("Ortho_AddBox")
    assert driver.widget(kind).isChecked()
    driver.write(asked)
    driver.ok()
    assert box(ortho.blocks(part)[1]) == place
    assert ortho.free_axes(ortho.blocks(part)[1]) == ()


def test_a_freely_placed_pocket_follows_its_nearest_edges(part, base):
    driver.pick(part, (55, 16, 10))
    driver.run("Ortho_AddBox")
    driver.choose("cut", "Cuts")
    for name, text in {
        "XLen": "20",
        "YLen": "10",
        "ZLen": "4",
        "XInset": "7",
        "YInset": "9",
    }.items():
        driver.enter(name, text)
    driver.ok()
    base.XLen = 100
    assert box(part.Document.Pocket) == ((73, 93), (9, 19), (6, 10))
    assert volume(part) == 100 * 50 * 10 - 20 * 10 * 4


def test_another_picture_asks_for_other_values_and_another_click_moves_the_block(part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_AddBox")
    driver.click("four_corner")
    assert [driver.shows(f"{axis}Len") for axis in "XYZ"] == [False, False, True]
    driver.pick(part, (80, 25, 5))
    assert "On XMax of Base" in driver.panel_text()
    driver.click("four_corner")
    driver.enter("XLen", "20")
    driver.enter("name", '<b>Ende</b> "A"')
    driver.ok()
    block = ortho.blocks(part)[1]
    assert (block.Label, box(block)) == ('<b>Ende</b> "A"', ((80, 100), (0, 50), (0, 10)))


@pytest.mark.parametrize("shape", ["Box", "Cylinder", "Wedge", "Spline"])
def test_every_link_and_nature_can_be_accepted_as_proposed(doc, part, base, shape):
    for kind in ("free", *[name for name in KINDS if name != "offset"]):
        for nature in ("Adds", "Cuts"):
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addSelection(part, "Face" + top_face(part), 55, 16, 10)
            FreeCADGui.runCommand(f"Ortho_Add{shape}")
            driver.pump()
            driver.widget(kind).click()
            driver.choose("cut", nature)
            assert not driver.shows("refusal"), driver.panel_text()
            if (kind, nature, shape) == ("free", "Adds", "Spline"):
                driver.picture("add_spline")
            assert driver.panel().accept(), driver.panel_text()
            assert (part.Shape.Volume > 40_000) == (nature == "Adds")
            doc.undo()
            assert volume(part) == 40_000


def top_face(part):
    return str(1 + max(range(6), key=lambda at: part.Shape.Faces[at].CenterOfMass.z))


def test_a_bad_length_is_explained_and_keeps_the_panel_open(doc, part, base):
    before = state(doc), doc.UndoCount
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_AddBox")
    for text, words in (("0", "above zero"), ("abc", "not a length"), ("3 kg", "not a unit")):
        driver.enter("ZLen", text)
        driver.keys("Return")
        assert words in driver.text_of("refusal")
    driver.keys("Escape")
    assert not FreeCADGui.Control.activeDialog()
    assert (state(doc), doc.UndoCount) == before


@pytest.mark.smoke
def test_expressions_reach_the_new_block_and_its_offsets(doc, part, base):
    cells = sheet(doc, bore="6 mm", margin="11 mm")
    driver.pick(part, (65, 10, 10))
    driver.run("Ortho_AddCylinder")
    steps = doc.UndoCount
    driver.enter_expression("diameter", "Sheet.bore")
    driver.enter_expression("XInset", "Sheet.margin")
    driver.enter("YInset", "10")
    driver.ok()
    assert doc.UndoCount == steps + 1
    assert box(doc.Hole) == ((66, 72), (7, 13), (0, 10))
    cells.set("A1", "10 mm")
    cells.set("A2", "20 mm")
    doc.recompute()
    assert box(doc.Hole) == ((55, 65), (5, 15), (0, 10))


@pytest.fixture
def pilot(part, base):
    """A 16 mm bore through the base, with its axis at (30, 25)."""
    on = [ortho.shared_plane(base, "ZMax"), ortho.offset(base, "XMin", "XMid", 30)]
    on.append(ortho.offset(base, "YMid", "YMid", 0))
    bore = ortho.add_block(part, "Pilot", "cylinder", on=on, z=10, diameter=16, cut=True)
    part.Document.recompute()
    return bore


def test_a_clicked_bore_is_measured_from_and_followed(doc, part, pilot):
    driver.pick(part, (55, 12, 10))
    driver.run("Ortho_AddCylinder")
    driver.pick(part, (30 - 5.657, 25 + 5.657, 7))
    assert (driver.text_of("XEdge"), driver.text_of("YEdge")) == ("XMid, Pilot", "YMid, Pilot")
    driver.write("4\t\t\t15.5\t\t-15.5")
    driver.picture("add_from_bore")
    assert driver.fits()
    driver.ok()
    assert box(doc.Hole) == ((43.5, 47.5), (7.5, 11.5), (0, 10))
    ortho.set_link(ortho.links(pilot)[1], ortho.offset(doc.Base, "XMin", "XMid", 40))
    pilot.Diameter = 20
    assert box(doc.Hole) == ((53.5, 57.5), (7.5, 11.5), (0, 10))


def test_each_axis_can_be_measured_from_another_block(doc, part, base, pilot):
    wall = ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMin"), x=6, z=20)
    doc.recompute()
    driver.pick(part, (55, 16, 10))
    driver.run("Ortho_AddBox")
    driver.choose("measure_from", "Pilot")
    driver.pick(part, (6, 25, 22), add=True)
    assert (driver.text_of("XEdge"), driver.text_of("YEdge")) == ("XMax, Wall", "YMid, Pilot")
    driver.write("10\t8\t5\t\t44\t\t-9")
    driver.ok()
    wall.XLen = 10
    assert box(part.Blocks[-1]) == ((54, 64), (12, 20), (10, 15))


def test_a_ring_face_measures_from_the_axis(doc, part):
    flange = ortho.add_block(part, "Flange", "cylinder", x=(-40, 40), y=(-40, 40), z=(0, 10))
    ortho.add_block(part, "Hub", "cylinder", on=ortho.center_face(flange, "ZMax"), diameter=30, z=8)
    doc.recompute()
    driver.look()
    driver.pick(part, (30, -2, 10))
    driver.run("Ortho_AddCylinder")
    assert (driver.text_of("XEdge"), driver.text_of("YEdge")) == ("XMid", "YMid")
    driver.write("6")
    driver.ok()
    flange.Diameter = 100
    assert box(doc.Hole) == ((27, 33), (-3, 3), (0, 10))
    doc.recompute()
    driver.look()
    driver.pick(part, (0, -44, 10))
    driver.run("Ortho_AddBox")
    assert driver.widget("free").isChecked()
