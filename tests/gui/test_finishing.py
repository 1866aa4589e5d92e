"""Fillets and chamfers through their commands and panel."""

from math import pi, radians, tan

import FreeCADGui
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import picking, scene, selection

import driver
from helpers import volume

BASE = 80 * 50 * 10
CORNER = 1 - pi / 4
"""The area that a radius of 1 takes from a square corner."""


def click(part, point):
    """The panel clears the selection after each click."""
    driver.click_at(driver.reach(part, point))
    driver.let_view_follow()


def settle():
    driver.wait_for(lambda: not driver.panel().is_trying)


def listed():
    return [row[0] for row in driver.cells("edges")]


def on_top(block, x, y):
    return [
        ortho.shared_plane(block, "ZMax"),
        ortho.offset(block, "XMin", "XMid", x),
        ortho.offset(block, "YMin", "YMid", y),
    ]


@pytest.fixture
def rounded(doc, part, base):
    """The two front corners, with a radius of 12."""
    edges = [((base, "YMin"), (base, side)) for side in ("XMin", "XMax")]
    fillet = ortho.fillet(part, edges, 12)
    doc.recompute()
    return fillet


ON_FILLET = (68 + 12 * 0.5**0.5, 12 - 12 * 0.5**0.5, 5)


@pytest.mark.smoke
def test_one_click_on_a_corner_and_one_on_a_button_round_all_four(doc, part, base):
    driver.pick(part, (80, 0, 5))
    driver.run("Ortho_Fillet")
    assert listed() == ["Base YMin / Base XMax"]
    assert driver.fits() and not driver.shows("copies") and not driver.shows("form")
    driver.click("parallel")
    driver.enter("radius", "1/4 in")
    settle()
    assert len(listed()) == 4 and driver.on_view(scene.MOVES)
    driver.picture("fillet")
    driver.keys("Return")
    assert volume(part) == BASE - 4 * CORNER * 6.35**2 * 10
    doc.undo()
    assert ortho.finishes(part) == []


def test_a_second_click_takes_an_edge_away_also_from_a_whole_face(doc, part, base):
    driver.run("Ortho_Chamfer")
    driver.press("Ok")
    assert "at least one edge" in driver.text_of("refusal")
    click(part, (80, 0, 5))
    click(part, (40, 25, 10))
    assert listed() == ["Base YMin / Base XMax", "All edges of Base ZMax"]
    click(part, (80, 0, 5))
    click(part, (40, 0, 10))
    assert sorted(listed()) == [f"Base ZMax / Base {side}" for side in ("XMax", "XMin", "YMax")]
    driver.click_row("edges", listed().index("Base ZMax / Base YMax"))
    driver.click("remove")
    driver.enter("size", "2")
    driver.ok()
    assert volume(part) == BASE - 2 * 2 * 50


def test_a_chamfer_by_two_sizes_or_an_angle_can_swap_its_faces(doc, part, base):
    def top():
        return max(f.Area for f in part.Shape.Faces if abs(f.CenterOfMass.z - 10) < 1e-6)

    driver.pick(part, (40, 0, 10))
    driver.run("Ortho_Chamfer")
    driver.choose("form", "Two sizes")
    driver.enter("size", "2")
    driver.enter("second", "6")
    driver.click("swap")
    settle()
    driver.picture("chamfer")
    assert driver.fits() and not driver.cramped()
    driver.ok()
    assert top() == pytest.approx(80 * 44)
    driver.click_in_tree("Chamfer", times=2)
    assert driver.text_of("form") == "Two sizes"
    driver.click("swap")
    driver.choose("form", "Size and angle")
    driver.enter("angle", "steep")
    assert "not an angle" in driver.text_of("refusal")
    driver.enter_expression("angle", "20 deg + 10 deg")
    driver.ok()
    assert top() == pytest.approx(80 * 48)
    assert volume(part) == BASE - 80 * 2 * tan(radians(30))
    assert [name for name, _ in ortho.finishes(part)[0].ExpressionEngine] == ["Angle"]


def test_a_radius_that_is_too_large_is_explained_once_the_typing_stops(doc, part, base):
    driver.pick(part, (40, 0, 10))
    driver.run("Ortho_Fillet")
    driver.enter("radius", "25")
    assert "largest" not in driver.panel_text()
    settle()
    assert "The largest that does is 9.99 mm" in driver.text_of("refusal")
    driver.picture("too_large")
    driver.press("Ok")
    assert ortho.finishes(part) == []
    driver.enter_expression("radius", "Base.ZLen / 2")
    driver.ok()
    ortho.set_length(base, "Z", 12)
    doc.recompute()
    assert volume(part) == 80 * 50 * 12 - CORNER * 36 * 80


@pytest.mark.parametrize("on_copies", [True, False])
def test_a_click_on_any_hole_of_a_pattern_chamfers_all_or_just_that(doc, part, base, on_copies):
    hole = ortho.add_hole(part, "Hole", on_top(base, 16, 25), diameter=12)
    ortho.linear_pattern(hole, "X", 3, 24)
    doc.recompute()
    driver.run("Ortho_Chamfer")
    click(part, (64, 19, 10))
    assert driver.widget("copies").isChecked()
    if not on_copies:
        driver.click("copies")
    driver.enter("size", "1")
    driver.ok()
    cones = [f.Surface.Center.x for f in part.Shape.Faces if f.Surface.TypeId == "Part::GeomCone"]
    assert sorted(cones) == pytest.approx([16, 40, 64] if on_copies else [64])


def test_one_hole_of_a_pattern_can_be_taken_out_of_a_whole_face(doc, part, base):
    ortho.linear_pattern(
        ortho.add_hole(part, "Hole", on_top(base, 16, 25), diameter=12), "X", 3, 24
    )
    doc.recompute()
    driver.pick(part, (28, 10, 10))
    driver.run("Ortho_Chamfer")
    click(part, (40, 19, 10))
    assert len(listed()) == 6 and not driver.widget("copies").isChecked()
    assert driver.panel().accept()
    cones = [f.Surface.Center.x for f in part.Shape.Faces if f.Surface.TypeId == "Part::GeomCone"]
    assert sorted(cones) == pytest.approx([16, 64])


def test_the_command_on_a_fillets_face_edits_it_and_a_click_there_drops_that_edge(part, rounded):
    driver.pick(part, ON_FILLET)
    assert driver.on_view(scene.LIT) and selection.follower().handles is None
    driver.run("Ortho_Fillet")
    assert len(listed()) == 2 and driver.text_of("radius").startswith("12")
    click(part, ON_FILLET)
    assert listed() == ["Base YMin / Base XMin"]
    click(part, (80, 50, 5))
    click(part, ON_FILLET)
    assert len(listed()) == 3
    driver.ok()
    assert ortho.finishes(part) == [rounded]
    assert volume(part) == BASE - 3 * CORNER * 144 * 10


def test_a_fillet_is_lit_suppressed_and_deleted_from_the_tree(doc, part, rounded):
    driver.click_in_tree("Fillet")
    assert driver.on_view(scene.LIT)
    driver.run("Ortho_Suppress")
    assert volume(part) == BASE
    driver.run("Ortho_Suppress")
    assert volume(part) == BASE - 2 * CORNER * 144 * 10
    driver.shortcut("Std_Delete", "Delete")
    doc.recompute()
    assert ortho.finishes(part) == [] and volume(part) == BASE


def test_a_fillet_that_has_lost_its_edge_is_mended_from_the_findings(doc, part, base, report):
    boss = ortho.add_block(part, "Boss", x=(10, 30), y=(10, 30), z=(10, 20))
    fillet = ortho.fillet(part, [((boss, "ZMax"), (boss, "XMax"))], 2)
    doc.removeObject(boss.Name)
    doc.recompute()
    assert "it has lost" in fillet.getStatusString()
    driver.run("Ortho_Check")
    assert driver.cells("items") == [["Fillet or chamfer missing", "Fillet"]]
    assert not driver.shows("accept") and not driver.widget("accept_all").isEnabled()
    driver.click("edit")
    driver.wait_for(lambda: driver.panels.current and driver.shows("edges"))
    assert listed()[0].startswith("Lost: ")
    click(part, (80, 0, 5))
    driver.picture("lost_edge")
    driver.ok()
    assert fillet.isValid() and volume(part) == BASE - CORNER * 4 * 10
    assert "it has lost" in report()


def test_a_fillets_face_is_no_block_to_any_command(doc, part, base, rounded):
    ortho.add_block(part, "Boss", x=(10, 30), y=(20, 30), z=(10, 20))
    doc.recompute()
    driver.pick(part, (80, 30, 5))
    assert picking.selected_blocks() == [base]
    driver.pick(part, ON_FILLET)
    assert picking.selected_blocks() == [] and picking.selected_parts() == [part]
    face = FreeCADGui.Selection.getSelectionEx()[0].SubElementNames[0]
    names = ("AddBox", "Link", "LengthLinks", "Dimensions", "Measure", "Check", "Chamfer")
    for name in names:
        FreeCADGui.Selection.addSelection(doc.Name, part.Name, face, *ON_FILLET)
        FreeCADGui.runCommand(f"Ortho_{name}")
        driver.pump()
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(doc.Name, part.Name, face, *ON_FILLET)
        driver.pump()
        assert "Fillet3" not in driver.panel_text(), name
        if name == "Link":
            assert "Click a face of the base" in driver.panel_text()
        if name == "Dimensions":
            assert "Fillet" in driver.text_of("source")
        driver.panel().close()
        driver.pump()


def test_the_machining_view_lists_a_fillet_and_a_click_chooses_it(doc, part, rounded):
    driver.run("Ortho_Machining")
    assert driver.cells("items")[-1] == ["", "Fillet", "R12 mm"]
    driver.pick(part, ON_FILLET)
    assert driver.panel().chosen.label == "Fillet"
    assert "No tool" not in driver.panel_text()
    driver.picture("machining_fillet")
