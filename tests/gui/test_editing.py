import FreeCADGui
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.gui import scene

import driver
from helpers import box, sheet, span, state, volume


@pytest.fixture
def wall(doc, part, base):
    made = ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMax"), x=10, z=20)
    doc.recompute()
    driver.look()
    return made


@pytest.fixture
def shelf(doc, part, base):
    """Two sides on the base, and a shelf between them: a cycle along X."""
    left = ortho.add_block(part, "Left", on=ortho.two_corner(base, "ZMax", "XMin"), x=10, z=40)
    right = ortho.add_block(part, "Right", on=ortho.two_corner(base, "ZMax", "XMax"), x=10, z=40)
    on = [ortho.two_corner(left, "XMax", "ZMax"), ortho.shared_plane(right, "XMin")]
    made = ortho.add_block(part, "Shelf", on=on, z=5)
    doc.recompute()
    driver.look()
    return made


def test_a_picked_face_moves_and_the_opposite_one_holds(doc, part, base, wall):
    driver.pick(part, (80, 25, 4))
    driver.run("Ortho_EditLength")
    assert driver.text_of("XHold") == "XMin"
    driver.write("100")
    assert "Stretches: Base" in driver.panel_text() and "Moves: Wall" in driver.panel_text()
    assert driver.on_view(scene.MOVES) and driver.on_view(scene.STRETCHES)
    assert span(base, "X") == (0, 80)
    steps = doc.UndoCount
    driver.keys("Return")
    assert (span(base, "X"), span(wall, "X"), doc.UndoCount) == ((0, 100), (90, 100), steps + 1)
    assert not driver.on_view(scene.MOVES)


def test_a_double_click_in_the_tree_edits_three_lengths_at_once(part, base, wall):
    driver.click_in_tree("Base", times=2)
    driver.enter("XLen", "100")
    driver.choose("XHold", "XMid")
    driver.enter("YLen", "60")
    driver.choose("YHold", "YMax")
    driver.enter("ZLen", "12")
    driver.click("ZLock")
    driver.ok()
    assert box(base) == ((-10, 90), (-10, 50), (0, 12))
    assert (base.ZLocked, base.XLocked) == (True, False)
    assert volume(part) == 100 * 60 * 12 + 10 * 60 * 20


def test_a_locked_length_can_be_typed_over_and_stays_locked(base):
    ortho.lock(base, "X")
    driver.select(base)
    driver.run("Ortho_EditLength")
    driver.write("90")
    driver.ok()
    assert (span(base, "X"), base.XLocked) == ((0, 90), True)


def test_a_cycle_lists_its_candidates_with_the_default_chosen(doc, base, shelf):
    driver.select(base)
    driver.run("Ortho_EditLength")
    driver.write("100")
    assert driver.text_of("stretch0") == "Shelf (X)"
    driver.picture("edit_cycle")
    driver.choose("stretch0", "Left (X)")
    assert driver.text_of("stretch0") == "Left (X)"
    driver.ok()
    assert (span(doc.Left, "X"), span(shelf, "X")) == ((0, 30), (30, 90))


def test_a_conflict_is_explained_and_lit(doc, base, shelf):
    for block in (doc.Left, doc.Right, shelf):
        ortho.lock(block, "X")
    doc.recompute()
    before = state(doc)
    driver.select(base)
    driver.run("Ortho_EditLength")
    assert not driver.on_view(scene.FAULT)
    driver.write("100")
    driver.keys("Return")
    assert all(word in driver.text_of("refusal") for word in ("Left", "Right", "Shelf", "lock"))
    assert driver.on_view(scene.FAULT)
    driver.picture("edit_conflict")
    driver.press("Cancel")
    assert state(doc) == before


def test_a_hole_is_moved_and_widened_in_one_panel(doc, part, base):
    on = [ortho.shared_plane(base, "ZMax"), ortho.offset(base, "XMax", "XMid", -15)]
    hole = ortho.add_block(
        part, "Hole", "cylinder", cut=True, diameter=8, y={"mid": 20}, z=10, on=on
    )
    doc.recompute()
    driver.select(hole)
    driver.run("Ortho_EditLength")
    assert "No link places it along Y" in driver.panel_text()
    driver.write("12")
    driver.enter("XOffset", "-20")
    driver.picture("edit_hole")
    driver.ok()
    assert (span(hole, "X"), hole.YLen.Value) == ((54, 66), 12)


def test_an_expression_is_given_and_taken_away(doc, base):
    cells = sheet(doc, width="120 mm")
    for text, after in (("Sheet.width", 130), ("", 120)):
        driver.select(base)
        driver.run("Ortho_EditLength")
        if text:
            driver.enter_expression("XLen", text)
        else:
            driver.discard_expression("XLen")
            driver.enter("XLen", "120")
        driver.ok()
        assert base.XLen.Value == 120
        cells.set("A1", "130 mm" if text else "140 mm")
        doc.recompute()
        assert base.XLen.Value == after


@pytest.mark.parametrize("placement", [Placement(), Placement(Vector(5, 6, 7), Rotation(25, 0, 0))])
@pytest.mark.smoke
def test_a_drag_snaps_to_a_step_and_is_one_undo_step(doc, part, base, wall, placement):
    part.Placement = placement
    doc.recompute()
    driver.look()
    driver.select(base)
    start, steps = driver.handle("XMax"), doc.UndoCount
    driver.drag(part, start, start + Vector(12.05, 0, 0), release=False)
    assert driver.on_view(scene.MOVES) and span(base, "X") == (0, 80)
    driver.picture("drag")
    driver.send("mouseup", 1)
    assert (span(base, "X"), span(wall, "X"), doc.UndoCount) == ((0, 92), (82, 92), steps + 1)
    doc.undo()
    assert (span(base, "X"), span(wall, "X")) == ((0, 80), (70, 80))


def test_a_drag_snaps_to_another_plane(doc, part, base, wall):
    post = ortho.add_block(
        part, "Post", on=ortho.one_corner(base, "ZMax", "XMin", "YMin"), x=9, y=9, z=33.37
    )
    doc.recompute()
    driver.look()
    driver.select(wall)
    start = driver.handle("ZMax")
    driver.drag(part, start, start + Vector(0, 0, 13))
    assert wall.ZMax == post.ZMax


def test_escape_gives_up_a_drag_and_a_locked_face_does_not_move(doc, part, base):
    driver.select(base)
    before, start = state(doc), driver.handle("XMax")
    driver.drag(part, start, start + Vector(12, 0, 0), release=False)
    driver.keys("Escape")
    driver.send("mouseup", 1)
    assert state(doc) == before
    ortho.lock(base, "X")
    driver.select(base)
    driver.drag(part, start, start + Vector(12, 0, 0))
    assert span(base, "X") == (0, 80)
    assert "lock on the X length" in driver.window().statusBar().currentMessage()


@pytest.mark.smoke
def test_the_delete_key_takes_a_block_with_its_links(doc, part, base, wall):
    before = state(doc)
    driver.click_in_tree("Wall")
    driver.shortcut("Std_Delete", "Delete")
    assert (ortho.blocks(part), ortho.links(part), volume(part)) == ([base], [], 40_000)
    driver.shortcut("Std_Undo", "ctrl+z")
    assert state(doc) == before


def test_the_delete_key_takes_a_copy_only_with_its_pattern(doc, part, base, wall):
    row = ortho.linear_pattern(wall, "X", 3, 20)
    doc.recompute()
    before = state(doc)
    driver.click_in_tree("Wall 2")
    driver.shortcut("Std_Delete", "Delete")
    assert state(doc) == before
    assert "Suppress it instead" in driver.window().statusBar().currentMessage()
    driver.select(ortho.pattern_blocks(row)[1], row)
    driver.shortcut("Std_Delete", "Delete")
    assert ortho.blocks(part) == [base, wall]


def test_commands_act_on_the_selected_block(part, base, wall):
    driver.select(wall)
    driver.run("Ortho_Suppress")
    assert volume(part) == 40_000
    driver.run("Ortho_Suppress")
    assert not driver.is_active("Ortho_MoveLater")
    driver.run("Ortho_MoveEarlier")
    assert ortho.blocks(part) == [wall, base]
    driver.run("Ortho_MoveLater")
    driver.run("Ortho_ToggleCut")
    assert volume(part) == 70 * 50 * 10


@pytest.mark.smoke
def test_a_refusal_in_the_property_editor_puts_the_value_back(doc, base, shelf, report):
    for block in (doc.Left, doc.Right, shelf):
        ortho.lock(block, "X")
    driver.select(base)
    driver.edit_property("XLen", "100")
    assert base.XLen.Value == 80
    assert "Shelf" in report()
    ortho.lock(shelf, "X", False)
    driver.edit_property("XLen", "120")
    assert (base.XLen.Value, shelf.XLen.Value) == (120, 100)
    report()
    assert not FreeCADGui.Control.activeDialog()


def test_the_overall_size_is_typed_locked_and_bound_in_its_panel(doc, part, base, shelf):
    sheet(doc, high="=70 mm")
    driver.select(part)
    driver.run("Ortho_OverallSize")
    driver.enter("XLen", "120")
    driver.choose("XHold", "XMax")
    driver.click("XLock")
    driver.enter_expression("ZLen", "Sheet.high")
    assert "Stretches: Base" in driver.panel_text()
    driver.picture("overall-size")
    steps = doc.UndoCount
    driver.ok()
    assert (span(base, "X"), span(shelf, "X"), span(shelf, "Z")) == ((-40, 80), (-30, 70), (65, 70))
    assert (part.XLocked, part.ExpressionEngine, doc.UndoCount) == (
        True,
        [("ZLen", "Sheet.high")],
        steps + 1,
    )


def test_a_selected_component_is_dragged_at_its_outer_face(doc, part, base, shelf):
    driver.select(part)
    start = driver.handle("XMax")
    driver.drag(part, start, start + Vector(12.05, 0, 0))
    assert (span(base, "X"), span(shelf, "X"), part.XLen.Value) == ((0, 92), (10, 82), 92)


def test_a_dragged_diameter_keeps_its_axis(doc, part):
    disc = ortho.add_block(part, "Disc", "cylinder", x=(0, 60), y=(0, 60), z=(0, 10))
    doc.recompute()
    driver.look()
    driver.select(disc)
    start = driver.handle("XMax")
    driver.drag(part, start, start + Vector(6.02, 0, 0))
    assert box(disc)[:2] == ((-6, 66), (-6, 66))
