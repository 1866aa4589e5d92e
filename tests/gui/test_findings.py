"""Findings, showing features, the machining view and recognition, in the real GUI."""

import FreeCAD
import FreeCADGui
import Part
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import background_check, progress_dialog, scene
from freecad_ortho.gui.actions import action
from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import Qt, QtCore, QtWidgets

import driver
from helpers import example, reopened


def rows():
    return driver.cells("items")


def marked(part):
    driver.wait_for(lambda: not background_check.is_due())
    return [block.Label for block in part.Blocks if block.ViewObject.Proxy.warned]


@pytest.fixture
def bore(part, base):
    on = ortho.center_face(base, "ZMax")
    values = {"cut": True, "diameter": 16, "z": 6, "feature": "blind_hole"}
    block = ortho.add_block(part, "Bore", "cylinder", on=on, **values)
    part.Document.recompute()
    return block


def thin_out(base):
    with action(base.Document, "Thin out"):
        ortho.set_length(base, "Z", 5)


def test_a_block_made_in_the_panel_takes_its_class(part, base):
    driver.pick(part, (40, 25, 10))
    driver.run("Ortho_AddBox")
    driver.ok()
    assert ortho.feature_of(part.Blocks[-1]) == "boss" and marked(part) == []
    part.Document.undo()
    assert part.Blocks == [base]


@pytest.mark.smoke
def test_a_hole_that_breaks_through_is_marked_explained_undone_and_accepted(part, base, bore):
    def icon():
        return (
            driver.tree_item("Bore")[1]
            .data(Qt.ItemDataRole.DecorationRole)
            .pixmap(32, 32)
            .toImage()
        )

    plain = icon()
    thin_out(base)
    assert marked(part) == ["Bore"] and icon() != plain
    assert "Bore is meant to be a blind hole" in driver.window().statusBar().currentMessage()
    driver.picture("validity_tree")
    driver.run("Ortho_Check")
    assert rows() == [["Changed class", "Bore"]] and driver.on_view(scene.FAULT)
    assert "is now a through hole" in driver.text_of("message")
    driver.picture("validity_findings")
    driver.click("undo")
    assert (rows(), base.ZLen.Value, marked(part)) == ([], 10, [])
    thin_out(base)
    driver.wait_for(rows)
    assert driver.widget("accept").text() == "Accept it as a through hole"
    driver.click("accept")
    assert (rows(), ortho.feature_of(bore), marked(part)) == ([], "through_hole", [])


def test_a_minimum_wall_is_set_and_its_findings_are_accepted(part, bore):
    driver.run("Ortho_Check")
    driver.enter("minimum_wall", "5")
    driver.click("set_wall")
    assert rows() == [["Thin wall", "Bore"]] and marked(part) == ["Bore"]
    driver.click("accept_all")
    assert rows() == [] and marked(part) == []
    driver.click("forget")
    assert len(rows()) == 1
    driver.enter("minimum_wall", "-1")
    driver.click("set_wall")
    assert "below zero" in driver.text_of("refusal") and part.MinimumWall.Value == 5


def test_marks_come_back_with_the_file(doc, part, base, bore, tmp_path):
    thin_out(base)
    assert marked(reopened(doc, tmp_path).Part1) == ["Bore"]


def test_features_are_lit_in_each_way(part, bore):
    slot = ortho.add_block(part, "Slot", cut=True, x=(40, 60), y=(0, 50), z=(7, 10))
    ortho.add_block(part, "Pin", "cylinder", cut=True, x=(8, 16), y=(8, 16), z=(5, 10))
    part.Document.recompute()
    driver.select(bore, slot)
    driver.run("Ortho_ShowFeatures")
    assert rows()[1:3] == [["Bore", "Blind hole", "Blind hole"], ["Slot", "Through slot", ""]]
    # Half of a disc of radius 8, three deep.
    assert "Overlap: 301.593 mm³" in driver.panel_text() and driver.on_view(scene.STRETCHES)
    driver.picture("validity_overlap")
    driver.choose("mode", "All of its class")
    assert "Blind hole: 2" in driver.panel_text() and driver.on_view(scene.LIT)
    driver.click_row("items", 2)
    driver.choose("mode", "The volume that it removes")
    assert "Removed: 2698.41 mm³" in driver.panel_text() and driver.on_view(scene.CUTS)
    driver.choose("meant", "Through hole")
    assert ortho.feature_of(slot) == "through_hole"
    driver.click_row("items", 0)
    assert "Base adds material" in driver.text_of("refusal")


def test_the_machining_view_follows_edits_and_exports(doc, tmp_path):
    part = example("bracket")
    driver.look()
    driver.run("Ortho_Machining")
    assert rows()[0] == ["", "Stock", "80 × 50 × 50 mm"]
    driver.click_row("items", [row[1] for row in rows()].index("Base hole front"))
    assert "Through hole\nDiameter: 8" in driver.panel_text()
    driver.click_row("items", 1)
    assert "A tool comes from" in driver.panel_text() and driver.on_view(scene.MOVES)
    driver.click("verify")
    assert "agree in all" in driver.panel_text()
    driver.picture("validity_machining")
    ortho.set_length(doc.Base, "X", 123)
    doc.recompute()
    driver.wait_for(lambda: rows()[0][2].startswith("123"))
    with driver.answering_file_dialog(tmp_path / "plan"):
        driver.widget("export").click()
    lines = (tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()
    assert len(lines) == 2 + len(ortho.machining_view(part).features)


def test_the_cut_list_lights_its_panels_and_exports(doc, tmp_path):
    example("cabinet")
    driver.look()
    driver.run("Ortho_CutList")
    assert rows()[0] == ["2", "764 × 300 × 18 mm", "Left and Right"]
    assert driver.on_view(scene.LIT)
    driver.picture("validity_cut_list")
    with driver.answering_file_dialog(tmp_path / "cuts"):
        driver.widget("export").click()
    assert "2,764,300,18" in (tmp_path / "cuts.csv").read_text(encoding="utf-8-sig")


@pytest.fixture
def imported(doc):
    source = doc.addObject("Part::Feature", "Imported")
    tools = [
        Part.makeBox(10, 50, 4, FreeCAD.Vector(10, 0, 6)),
        Part.makeSphere(5, FreeCAD.Vector(50, 25, 10)),
    ]
    source.Shape = Part.makeBox(80, 50, 10).cut(tools)
    doc.recompute()
    driver.look()
    driver.select(source)
    return source


def test_recognition_makes_a_component_and_reports_its_remainder(doc, imported):
    driver.run("Ortho_Recognize")
    driver.wait_for(lambda: panels.current)
    (part,) = doc.getObjectsByLabel("Imported features")
    assert [block.Label for block in part.Blocks] == ["Stock", "Through slot", "Remainder"]
    assert rows() == [["Not recognised", "Remainder"]] and not imported.Visibility
    driver.picture("validity_recognized")
    doc.undo()
    assert doc.Objects == [imported] and imported.Visibility


def test_recognition_shows_progress_and_can_be_cancelled(doc, imported, monkeypatch):
    def cancel():
        if isinstance(shown := driver.APP.activeModalWidget(), QtWidgets.QProgressDialog):
            seen.append(shown.labelText())
            shown.findChild(QtWidgets.QPushButton).click()

    monkeypatch.setattr(progress_dialog, "_PATIENCE", 0)
    seen, timer = [], QtCore.QTimer()
    timer.timeout.connect(cancel)
    timer.start(0)
    FreeCADGui.runCommand("Ortho_Recognize")
    timer.stop()
    assert seen == ["Recognising Imported"]
    assert doc.Objects == [imported] and imported.Visibility
    assert "cancelled" in driver.window().statusBar().currentMessage()


def test_a_polygon_can_be_reshaped_in_its_panel(part, base):
    step = ortho.add_block(part, "Step", "polygon", cut=True, x=(0, 80), y=(0, 20), z=(6, 10))
    part.Document.recompute()
    driver.select(step)
    driver.run("Ortho_EditShape")
    driver.enter_cell("points", 2, 1, "0.25")
    driver.ok()
    assert part.Shape.Volume == pytest.approx(40000 - 80 * 12.5 * 4)
    assert ortho.classify(step) == "slanted_step"


def test_a_panel_rests_while_another_object_is_in_error(doc, part, bore, report):
    doc.addObject("Part::Box", "Flat").Length = 0
    doc.recompute()
    driver.run("Ortho_Check")
    driver.pump()
    report()
    driver.pump()
    assert (report(), rows()) == ("", [])


def test_a_table_wraps_what_is_too_wide_for_the_panel(doc, part, base):
    base.Label = "The long side panel that faces the wall of the room"
    driver.run("Ortho_CutList")
    table = driver.widget("items")
    assert table.horizontalHeader().length() == table.viewport().width()
    assert table.rowHeight(0) > 2 * table.fontMetrics().height()
    assert rows()[0][2] == base.Label
