from math import pi

import FreeCAD
import FreeCADGui
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.solids.shapes.registry import shape_type

import driver
from helpers import box, span, volume
from sketches import circle, rectangle, sketch

BASE = 80 * 50 * 10


def test_a_screw_hole_asks_for_its_screw_and_not_for_its_diameter(doc, part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_AddFeature")
    assert not any(map(driver.shows, ("XLen", "YLen", "ZLen")))
    driver.choose("thread", "M10")
    assert "deeper than" in driver.panel_text()
    driver.choose("thread", "M8")
    driver.picture("add_feature")
    driver.ok()
    assert volume(part) == BASE - pi * (7.5**2 * 8.6 + 4.5**2 * 1.4)
    driver.select(part.Blocks[1])
    driver.run("Ortho_EditShape")
    driver.choose("shape", "Tapped hole")
    driver.ok()
    assert volume(part) == BASE - pi * 62.5


def test_every_shipped_feature_can_be_added_as_its_panel_suggests(doc, part):
    ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 20))
    doc.recompute()
    shipped = [
        name
        for name in ortho.shapes()
        if f"Ortho_Add{name.title().replace('_', '')}" in FreeCADGui.listCommands()
        and shape_type(name).is_shipped
    ]
    assert len(shipped) == 14
    top = next(n for n, face in enumerate(part.Shape.Faces, 1) if face.CenterOfMass.z == 20)
    for name in shipped:
        FreeCADGui.Selection.addSelection(doc.Name, part.Name, f"Face{top}", 20, 15, 20)
        driver.run(f"Ortho_Add{name.title().replace('_', '')}")
        assert driver.panel().accept(), driver.panel_text()
        assert part.Blocks[1].ShapeType == name
        assert (part.Shape.Volume < 80_000) == (name not in ("cone", "prism", "ortho_segment"))
        if name in ("t_slot", "dovetail"):
            assert span(part.Blocks[1], "X") == (0, 80)
        doc.undo()
        doc.recompute()


def test_a_templates_panel_comes_from_its_declaration(doc, part, base):
    def build(size, rim, lidded):
        hollow = Vector(rim, rim, -1 if lidded else 0)
        return Part.makeBox(*size).cut(
            Part.makeBox(size[0] - 2 * rim, size[1] - 2 * rim, size[2], hollow)
        )

    declared = [
        ortho.Parameter("rim", "length", 2, maximum=4),
        ortho.Parameter("lidded", "flag", False),
    ]
    ortho.register_shape("sleeve", build, declared)
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_AddBox")
    driver.write("20\t20\t5")
    driver.choose("shape", "Sleeve")
    driver.enter("rim", "5")
    assert "is above" in driver.panel_text()
    driver.enter("rim", "3")
    driver.click("lidded")
    driver.ok()
    assert volume(part) == BASE + 2000 - 196 * 4


@pytest.mark.smoke
def test_the_extent_panel_offers_through_all_and_takes_clicked_faces(doc, part, base):
    on = ortho.center_face(base, "ZMax")
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, on=on, diameter=8, z=3)
    ramp = ortho.add_block(
        part, "Ramp", "wedge", x=(0, 20), y=(0, 20), z=(10, 30), axis="Y", butt=("XMin", "ZMin")
    )
    rib = ortho.add_block(part, "Rib", x=(70, 80), y=(5, 9), z=(10, 20))
    doc.recompute()
    driver.look()
    driver.select(hole)
    driver.run("Ortho_Extent")
    assert (driver.text_of("direction"), driver.text_of("end")) == ("-Z", "Through all")
    driver.ok()
    assert span(hole, "Z") == (0, 10)
    driver.select(rib)
    driver.run("Ortho_Extent")
    driver.choose("start", "A face or plane")
    driver.pick(part, (80, 30, 5))
    driver.pick(part, (5, 12, 25))
    assert "does not come after" in driver.panel_text()
    driver.choose("direction", "-X")
    driver.picture("extent")
    driver.ok()
    assert ortho.extent_of(rib) == ("-X", (base, "XMax"), (ramp, "Slope"), False)
    assert volume(part) == BASE - 160 * pi + 4000 + 4 * 650


@pytest.mark.smoke
def test_the_pattern_panel_makes_a_grid_and_edits_it(doc, part, base):
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, x=(8, 12), y=(8, 12), z=(0, 10))
    doc.recompute()
    driver.select(hole)
    driver.run("Ortho_Pattern")
    driver.write("3")
    driver.choose("kind", "Grid")
    driver.enter("pitch", "30")
    driver.choose("spacing2", "Between planes, with margins")
    driver.enter("margin2", "10")
    driver.picture("pattern")
    driver.ok()
    assert volume(part) == BASE - 6 * 40 * pi
    assert box(part.Blocks[-1])[:2] == ((68, 72), (38, 42))
    driver.click_in_tree("Hole pattern", times=2)
    driver.wait_for(FreeCADGui.Control.activeDialog)
    driver.enter("count", "2")
    driver.ok()
    assert volume(part) == BASE - 4 * 40 * pi
    _, item = driver.tree_item("Hole 2.2")
    assert item.parent().data() == "Hole pattern"
    driver.picture("pattern_tree")
    doc.undo()
    assert volume(part) == BASE - 6 * 40 * pi


def test_a_sketch_is_attached_and_extruded_and_given_another_source(doc, part, base):
    top = Placement(Vector(0, 0, 10), Rotation())
    profile, other = (
        sketch(doc, circle(60, 25, 5), placement=top),
        sketch(doc, rectangle(5, 5, 4, 4), placement=top),
    )
    doc.recompute()
    driver.select(profile)
    driver.run("Ortho_Attach")
    driver.pick(part, (30, 40, 10))
    driver.ok()
    driver.select(profile)
    driver.run("Ortho_AddNative")
    driver.choose("cut", "Cuts")
    driver.enter("length", "-4")
    driver.picture("add_native")
    driver.ok()
    base.ZLen = 20
    assert volume(part) == 2 * BASE - 100 * pi
    assert span(part.Blocks[1], "Z") == (16, 20)
    driver.select(part.Blocks[1])
    driver.run("Ortho_ChangeSource")
    driver.choose("source", other.Label)
    driver.ok()
    assert volume(part) == 2 * BASE - 64


def test_a_solid_goes_on_a_clicked_face(doc, part, base):
    cone = doc.addObject("Part::Cone", "Cone")
    cone.Radius1, cone.Radius2, cone.Height, cone.Placement.Base.x = 6, 3, 9, -20
    doc.recompute()
    driver.select(cone)
    driver.run("Ortho_AddNative")
    driver.pick(part, (30, 40, 10))
    driver.ok()
    assert box(part.Blocks[1]) == ((34, 46), (19, 31), (10, 19))
    assert not cone.Visibility


def test_the_file_menu_exports_and_imports_a_feature_file(doc, part, base, tmp_path, report):
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Dialog")
    preferences.SetBool("DontUseNativeDialog", True)
    path = tmp_path / "plate.ortho"
    driver.select(part)
    with driver.answering_file_dialog(path, "Ortho features (*.ortho)"):
        FreeCADGui.runCommand("Std_Export")
    with driver.answering_file_dialog(path):
        FreeCADGui.runCommand("Std_Import")
    assert [volume(each) for each in doc.findObjects("Part::FeaturePython")] == [BASE, BASE]
    count = len(doc.Objects)
    path.write_text(path.read_text().replace("80.0", "-80"))
    with driver.answering_file_dialog(path):
        FreeCADGui.runCommand("Std_Import")
    assert "plate.ortho: components[0].blocks[0].box.x: its length" in report()
    assert len(doc.Objects) == count
    doc.undo()
    assert len(doc.Objects) == count / 2
