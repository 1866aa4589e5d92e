from math import pi

import FreeCAD
import FreeCADGui
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.gui import scene
from freecad_ortho.gui.panels import panel as panels

import driver
from helpers import box, span, volume
from sketches import circle

BASE = 80 * 50 * 10


def test_text_is_typed_onto_a_face_and_edited_by_a_double_click(doc, part, base):
    driver.run("Ortho_Text")
    assert "Click the flat face" in driver.panel_text()
    driver.pick(part, (20, 25, 10))
    driver.write("H1")
    driver.keys("Return")
    driver.write("<b>")
    driver.enter("height", "8")
    driver.enter("XOffset", "-15")
    assert driver.fits() and driver.on_view(scene.CUTS)
    driver.picture("text_panel")
    driver.ok()
    text = part.Blocks[1]
    assert (text.Text, text.Height.Value, text.Cut) == ("H1\n<b>", 8, True)
    assert (text.XMid.Value, text.YMid.Value, span(text, "Z")) == (25, 25, (9.5, 10))
    driver.click_in_tree("Text", times=2)
    driver.wait_for(lambda: panels.current)
    driver.widget("text").setPlainText("中")
    assert "has no '中'" in driver.panel_text()
    driver.widget("text").setPlainText("H")
    driver.ok()
    assert (text.Text, text.XMid.Value, text.YLen.Value) == ("H", 25, 8)
    doc.undo()
    assert text.Text == "H1\n<b>"


@pytest.mark.smoke
def test_a_clicked_face_is_the_open_side_of_a_shell(doc, part, base):
    ortho.set_shape(base, "rounded_box", corner_radius=8)
    doc.recompute()
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_Shell")
    driver.enter("thickness", "30")
    assert "leave no room in Base" in driver.panel_text()
    driver.enter("thickness", "2")
    assert driver.fits() and driver.on_view(scene.CUTS)
    driver.picture("shell_panel")
    driver.ok()
    assert volume(part) == (4000 - (4 - pi) * 64) * 10 - (76 * 46 - (4 - pi) * 36) * 8
    driver.select(base)
    driver.run("Ortho_Shell")
    driver.click_at(driver.reach(part, (40, 0, 5)))
    driver.let_view_follow()
    driver.enter_expression("thickness", "Base.ZLen / 10")
    driver.ok()
    shell = part.Blocks[1]
    assert (shell.Openings, box(shell)) == (["YMin", "ZMax"], ((1, 79), (0, 49), (1, 10)))
    driver.picture("shell")


def in_sketcher():
    edited = FreeCADGui.ActiveDocument.getInEdit()
    return edited and edited.Object


def close_sketcher():
    """By its own command, as its Close button does."""
    FreeCADGui.runCommand("Sketcher_LeaveSketch")
    driver.pump()


@pytest.mark.smoke
def test_a_sketch_on_a_clicked_face_becomes_a_block_when_it_is_closed(doc, part, base):
    part.Placement = Placement(Vector(5, 6, 7), Rotation(Vector(0, 0, 1), 20))
    doc.recompute()
    driver.look()
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_SketchOnFace")
    sketch = driver.wait_for(in_sketcher)
    assert part.Visibility
    close_sketcher()
    driver.wait_for(lambda: panels.current)
    assert "profile is empty" in driver.panel_text()
    driver.click("sketch")
    assert driver.wait_for(in_sketcher) == sketch
    sketch.addGeometry(circle(20, 15, 6))
    doc.recompute()
    driver.picture("face_sketcher")
    close_sketcher()
    driver.wait_for(lambda: panels.current)
    driver.choose("cut", "Cuts")
    driver.enter("depth", "3")
    driver.picture("face_sketch_panel")
    driver.ok()
    pocket = part.Blocks[1]
    assert box(pocket) == ((14, 26), (9, 21), (7, 10))
    assert FreeCADGui.activeWorkbench().name() == "OrthoWorkbench"

    driver.select(pocket)
    driver.run("Ortho_EditSketch")
    assert driver.wait_for(in_sketcher) == sketch and part.Visibility
    sketch.addGeometry(circle(60, 15, 6))
    close_sketcher()
    assert panels.current is None and span(pocket, "X") == (14, 66)
    assert volume(part) == BASE - 2 * pi * 36 * 3


def test_an_open_sketch_is_kept_and_can_be_finished_later(doc, part, base):
    sketch = ortho.sketch_on_face((base, "ZMax"))
    corners = Vector(5, 5), Vector(25, 5), Vector(5, 15)
    sketch.addGeometry([Part.LineSegment(*corners[:2]), Part.LineSegment(*corners[1:])])
    doc.recompute()
    driver.select(sketch)
    driver.run("Ortho_SketchOnFace")
    driver.press("Ok")
    assert "profile is open" in driver.panel_text()
    driver.press("Cancel")
    assert len(sketch.Geometry) == 2 and sketch.Visibility
    sketch.addGeometry(Part.LineSegment(corners[2], corners[0]))
    driver.select(sketch)
    driver.run("Ortho_SketchOnFace")
    driver.choose("cut", "Cuts")
    driver.click("through")
    driver.ok()
    base.ZLen = 20
    assert volume(part) == (4000 - 100) * 20


def test_closing_the_document_in_the_sketcher_opens_nothing(doc, part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_SketchOnFace")
    driver.wait_for(in_sketcher)
    FreeCAD.closeDocument(doc.Name)
    driver.pump()
    assert panels.current is None
    FreeCADGui.activateWorkbench("OrthoWorkbench")


def test_the_general_panels_serve_text_too(doc, part, base):
    driver.pick(part, (40, 0, 5))
    driver.run("Ortho_AddBox")
    driver.choose("shape", "Text")
    assert not driver.shows("glyphs")
    driver.ok()
    text = part.Blocks[1]
    assert (text.Text, text.Facing) == ("Text", "YMin")
    text.Text = "1\n7"
    driver.select(text)
    driver.run("Ortho_EditShape")
    driver.enter("height", "2")
    driver.ok()
    assert (text.Text, text.Height.Value) == ("1\n7", 2)
