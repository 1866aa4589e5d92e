import FreeCAD
import pytest

import freecad_ortho as ortho

from helpers import boxes, example, refused, reopened, settle, sheet, span, volume


def test_a_spreadsheet_drives_lengths_positions_and_offsets(doc, part, base, wall):
    cells = sheet(doc, width="=60 mm", start=5, gap=3, ratio=0.5)
    lid = ortho.add_block(
        part, "Lid", on=ortho.offset(wall, "ZMax", "ZMin", 1), x=(0, 9), y=(0, 9), z=2
    )
    base.setExpression("YLen", "Sheet.width")
    base.setExpression("XMin", "Sheet.start")
    ortho.links(lid)[0].setExpression("Distance", "Sheet.gap")
    ortho.link_lengths((base, "Y"), (wall, "Z")).setExpression("Ratio", "Sheet.ratio")
    settle(doc)
    cells.set("width", "=7 cm")
    cells.set("gap", "4")
    assert volume(part) == 80 * 70 * 10 + 10 * 70 * 35 + 162
    assert (span(base, "X"), span(wall, "X"), span(lid, "Z")) == ((5, 85), (5, 15), (49, 51))


def test_a_varset_drives_a_length(doc, part, base, wall):
    # 0.20.2 has no VarSet; a plain object with a property is what its users have.
    kind = "App::VarSet" if "App::VarSet" in doc.supportedTypes() else "App::FeaturePython"
    values = doc.addObject(kind, "Values")
    values.addProperty("App::PropertyLength", "Width")
    values.Width = 30
    wall.setExpression("YLen", "Values.Width")
    settle(doc)
    values.Width = 20
    assert volume(part) == 24_000


def test_an_expression_reads_another_block_or_its_own(doc, part, base, wall):
    wall.setExpression("ZLen", "Base.XLen / 2")
    wall.setExpression("XLen", "ZLen / 5")
    settle(doc)
    base.XLen = 120
    assert (wall.ZLen.Value, wall.XLen.Value) == (60, 12)
    assert volume(part) == 60_000 + 36_000


def test_an_expression_may_repeat_what_a_link_says(doc, part, base, wall):
    wall.setExpression("YLen", "Base.YLen")
    base.YLen = 20
    assert volume(part) == 24_000


def test_a_bound_length_does_not_give_way(doc, base, wall):
    sheet(doc, width=50)
    wall.setExpression("YLen", "Sheet.width")
    settle(doc)
    with refused(doc, "expression for YLen of Wall"):
        ortho.set_length(base, "Y", 70)
    wall.YLen = 70
    settle(doc)
    assert wall.YLen.Value == 50


def test_a_refusal_through_an_inner_expression_leaves_no_trace(doc, base, wall):
    wall.setExpression("ZLen", "Base.XLen - 40 mm")
    settle(doc)
    with refused(doc, "Wall", "above zero"):
        ortho.set_length(base, "X", 30)
    assert ortho.preview_length(base, "X", 100).stretched == (base, wall)
    assert (wall.ZLen.Value, doc.recompute()) == (40, 0)


def test_three_components_in_series_through_native_boxes_settle_at_once(doc):
    cells, source = sheet(doc, size=10), "Sheet.size * 1 mm"
    for step in range(3):
        part = ortho.make_component(f"Part{step}")
        first = ortho.add_block(part, f"First{step}", x=(0, 1), y=(0, 1), z=(0, 1))
        ortho.add_block(part, f"Second{step}", on=ortho.four_corner(first, "ZMax"), z=1)
        first.setExpression("XLen", source)
        doc.addObject("Part::Box", f"Box{step}").setExpression("Length", f"Second{step}.XMax * 2")
        source = f"Box{step}.Length"
    settle(doc)
    cells.set("size", "20")
    assert volume(part) == 80 * 2
    assert doc.Box2.Length.Value == 160


@pytest.mark.parametrize("order", [1, -1])
def test_an_enclosure_and_a_native_board_each_drive_the_other(doc, part, base, wall, order):
    board = doc.addObject("Part::Box", "Board")
    bindings = [(wall, "ZLen", "Board.Height + 5 mm"), (board, "Length", "Base.XLen - 4 mm")]
    for obj, prop, expression in bindings[::order]:
        obj.setExpression(prop, expression)
        settle(doc)
    board.Height = 25
    base.XLen = 100
    assert volume(part) == 50_000 + 10 * 50 * 30
    assert board.Shape.Volume == pytest.approx(96 * 10 * 25)


def test_an_enclosure_and_its_board_each_drive_the_other_through_length_links(doc):
    example("enclosure")
    doc.Laminate.XLen = 113
    doc.Shell.YLen = 85
    assert (doc.Shell.XLen.Value, volume(doc.Board)) == (120, 113 * 78 * 1.6)


def test_two_components_read_each_other(doc, part, base, wall):
    board = ortho.make_component("Board")
    plate = ortho.add_block(board, "Plate", x=(0, 1), y=(0, 10), z=(0, 2))
    chip = ortho.add_block(board, "Chip", on=ortho.four_corner(plate, "ZMax"), z=3)
    plate.setExpression("XLen", "Base.XLen - 4 mm")
    wall.setExpression("ZLen", "Chip.ZMax + 5 mm")
    settle(doc)
    base.XLen, chip.ZLen = 54, 8
    assert (volume(board), volume(part)) == (50 * 10 * 10, 27_000 + 10 * 50 * 15)


def test_a_value_goes_out_through_a_spreadsheet_and_back(doc, part, base, wall):
    sheet(doc, half="=Base.XLen / 2")
    wall.setExpression("ZLen", "Sheet.half")
    settle(doc)
    base.XLen = 100
    assert volume(part) == 50_000 + 25_000


def test_a_hidden_reference_lets_one_block_both_drive_and_follow(doc, part, base, wall):
    board = doc.addObject("Part::Box", "Board")
    board.setExpression("Length", "Base.XLen - 4 mm")
    base.setExpression("ZLen", "hiddenref(Board.Height)")
    settle(doc)
    board.Height = 20
    settle(doc)
    assert span(wall, "Z") == (20, 60)


def test_an_expression_reads_another_document(doc, part, base, wall, tmp_path):
    other = FreeCAD.newDocument("Other")
    cells = sheet(other, width=30)
    other.saveAs(str(tmp_path / "Other.FCStd"))
    doc.saveAs(str(tmp_path / "Test.FCStd"))
    base.setExpression("YLen", "Other#Sheet.width")
    settle(doc)
    cells.set("width", "20")
    assert volume(part) == 24_000


def test_a_loop_that_cannot_settle_is_named(doc, part, base, wall, console):
    settle(doc)
    doc.addObject("Part::Box", "Board").setExpression("Width", "Base.YLen + 1 mm")
    wall.setExpression("YLen", "Board.Width")
    doc.recompute()
    assert not part.isValid()
    assert all(word in part.getStatusString() for word in ("does not settle", "Board", "Wall.YLen"))
    assert (base.YLen.Value, doc.Board.Width.Value) == (50, 51)
    assert "does not settle" in console()


@pytest.mark.parametrize("impossible", ["20", "0", "-5", "=3 kg", "abc"])
def test_an_impossible_value_keeps_the_last_good_solid_and_recovers(doc, console, impossible):
    part = example("cabinet")
    cells = sheet(doc, width=600)
    doc.Bottom.setExpression("XLen", "Sheet.width")
    good, before = volume(part), boxes(doc)
    cells.set("width", impossible)
    doc.recompute()
    assert not part.isValid()
    assert "Bottom" in part.getStatusString()
    assert (part.Shape.Volume, boxes(doc), doc.Bottom.XLen.Value) == (good, before, 600)
    assert "Bottom" in console()
    cells.set("width", "700")
    settle(doc)
    assert doc.Shelf.XLen.Value == 664


def test_a_component_in_error_can_be_edited_out_of_it(doc, part, base, wall, console):
    sheet(doc, width=70)
    ortho.lock(wall, "Y")
    base.setExpression("YLen", "Sheet.width")
    doc.recompute()
    assert "lock on the Y length of Wall" in console()
    wall.ZLen = 20
    ortho.lock(wall, "Y", False)
    assert volume(part) == 56_000 + 14_000


def test_removing_an_impossible_expression_recovers(doc, part, base, wall, console):
    on = [ortho.four_corner(wall, "ZMax"), ortho.offset(base, "ZMin", "ZMax", 60)]
    cap = ortho.add_block(part, "Cap", on=on)
    link = ortho.links(cap)[1]
    settle(doc)
    link.setExpression("Distance", "-5 mm")
    doc.recompute()
    assert "above zero" in console()
    link.setExpression("Distance", None)
    assert volume(part) == 65_000
    assert link.Distance.Value == 60


def test_expressions_work_after_reopening(doc, part, base, wall, tmp_path):
    sheet(doc, width=30)
    base.setExpression("YLen", "Sheet.width")
    settle(doc)
    doc = reopened(doc, tmp_path)
    doc.Sheet.set("width", "20")
    assert volume(doc.Part1) == 24_000


def test_an_expression_follows_a_renamed_alias_and_label(doc, part, base, wall):
    cells = sheet(doc, width=30)
    base.setExpression("YLen", "<<Sheet>>.width")
    settle(doc)
    cells.Label = "Sizes"
    cells.setAlias("A1", "depth")
    settle(doc)
    cells.set("A1", "20")
    assert volume(part) == 24_000


def test_expressions_suppress_a_block_and_make_it_cut(doc, part, base, wall):
    cells = sheet(doc, gone=0, cuts=0)
    wall.ZLen = 5
    wall.setExpression("Suppressed", "Sheet.gone")
    wall.setExpression("Cut", "Sheet.cuts")
    assert volume(part) == 42_500
    cells.set("cuts", "1")
    assert volume(part) == 37_500
    cells.set("gone", "1")
    assert volume(part) == 40_000


def test_an_expression_cannot_change_what_a_link_or_cylinder_is(doc, part, base, wall, console):
    pin = ortho.add_block(part, "Pin", "cylinder", x=(0, 4), y=(0, 6), z=(0, 2))
    pin.setExpression("Round", "1")
    doc.Link.setExpression("Kind", "5")
    settle(doc)
    assert (pin.Round, doc.Link.Kind) == (False, "two_corner")
    assert console().count("cannot follow an expression") == 2
