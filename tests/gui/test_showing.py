import subprocess
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
import Part
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import commands, picking, qt, scene

import driver
from helpers import TOP, example, reopened, settle


@pytest.fixture
def bracket(doc):
    made = example("bracket")
    driver.look()
    return made


@pytest.mark.smoke
def test_the_workbench_has_its_toolbars_menu_and_icons():
    assert FreeCADGui.activeWorkbench().name() == "OrthoWorkbench"
    assert "Ortho blocks" in FreeCADGui.activeWorkbench().listToolbars()
    assert "&Ortho" in [action.text() for action in driver.window().menuBar().actions()]
    for group in commands.install():
        for command in group.commands:
            assert not qt.icon(command.icon).pixmap(16, 16).isNull(), command.name


@pytest.mark.parametrize("name", ["Bracket", "Vice", "Enclosure", "Cabinet", "MotorMount"])
def test_each_example_opens_from_the_menu(name):
    driver.run(f"Ortho_Example{name}")
    doc = FreeCAD.ActiveDocument
    settle(doc)
    assert all(part.Shape.isValid() for part in picking.all_parts()) and picking.all_parts()
    driver.look()
    driver.tree_item(picking.all_parts()[0].Blocks[0].Label)
    driver.picture(f"example_{name.lower()}")


def test_three_displays_each_let_a_face_be_picked(bracket):
    driver.run("Ortho_ShowBlockwise")
    assert driver.on_view(scene.CUTS) and driver.on_view(scene.ADDS)
    driver.picture("blockwise")
    driver.pick(bracket, (60, 25, 10))
    assert picking.picks()[0][1:3] == (bracket.Document.Base, "ZMax")
    driver.select()
    driver.run("Ortho_ShowWireframe")
    assert bracket.ViewObject.DisplayMode == "Wireframe" and not driver.on_view(scene.CUTS)
    driver.run("Ortho_ShowSolid")
    assert bracket.ViewObject.DisplayMode == "Flat Lines"


def test_a_pick_on_a_merged_face_finds_the_block_under_the_mouse(bracket):
    found = []
    for point in ((40, 0, 5), (5, 0, 30), (25, 25, 25)):
        driver.pick(bracket, point)
        found += [(pick.block.Label, pick.face) for pick in picking.picks()]
    assert found == [("Base", "YMin"), ("Wall", "YMin"), ("Gusset", "Slope")]


def test_the_tree_shows_the_component_alone_at_the_top(doc, bracket):
    tree, gusset = driver.tree_item("Gusset")

    def children(index):
        rows = (
            row for row in range(tree.model().rowCount(index)) if not tree.isRowHidden(row, index)
        )
        return [tree.model().index(row, 0, index).data() for row in rows]

    assert children(gusset.parent().parent()) == ["Bracket"]
    assert children(gusset.parent())[:3] == ["Base", "Wall", "Gusset"]


def test_volume_mass_and_size(base):
    driver.run("Ortho_Measure")
    assert driver.text_of("volume") == "40 cm³"
    assert driver.text_of("size") == "80 × 50 × 10 mm"
    driver.choose("material", "Aluminium")
    assert driver.text_of("mass") == "0.108 kg"
    driver.enter("density", "1000")
    assert driver.text_of("mass") == "0.04 kg"
    driver.picture("measure")
    driver.press("Close")


def test_the_export_command_writes_the_solid(bracket, tmp_path):
    with driver.answering_file_dialog(tmp_path / "out"):
        FreeCADGui.runCommand("Ortho_ExportStep")
    assert Part.read(str(tmp_path / "out.step")).Volume == pytest.approx(bracket.Shape.Volume)


def test_the_hosts_own_export_writes_the_solid_alone(bracket, tmp_path):
    import ImportGui

    ImportGui.export([bracket], str(tmp_path / "out.step"))
    shape = Part.read(str(tmp_path / "out.step"))
    assert (len(shape.Solids), shape.Volume) == (1, pytest.approx(bracket.Shape.Volume))


def test_a_saved_file_reopens_with_its_display_and_can_be_edited(doc, bracket, tmp_path):
    driver.run("Ortho_ShowBlockwise")
    doc = reopened(doc, tmp_path)
    driver.look()
    assert driver.on_view(scene.CUTS)
    driver.click_in_tree("Base", times=2)
    driver.write("100")
    driver.ok()
    assert doc.Bracket.Shape.BoundBox.XLength == pytest.approx(100)


def test_a_file_saved_without_the_gui_shows_and_can_be_picked(tmp_path):
    script = tmp_path / "make.py"
    script.write_text(
        (TOP / "examples" / "bracket.py").read_text()
        + f"part.Document.saveAs({str(tmp_path / 'made.FCStd')!r})\n"
    )
    program = Path(sys.executable).with_name("freecadcmd")
    subprocess.run(
        [program if program.exists() else "freecadcmd", script], check=True, capture_output=True
    )
    doc = FreeCAD.openDocument(str(tmp_path / "made.FCStd"))
    driver.pump()
    driver.look()
    driver.pick(doc.Bracket, (60, 25, 10))
    assert ortho.blocks(doc.Bracket)[0] == picking.picks()[0].block
    driver.click_in_tree("Wall", times=2)
    assert "Wall" in driver.panel_text()
