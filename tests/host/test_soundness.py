"""Ways of changing a document behind Ortho's back. None may leave a link broken in silence."""

import FreeCAD
import pytest

import freecad_ortho as ortho

from helpers import box, boxes, example, refused, settle, sheet, span, volume


def test_blocks_that_are_adopted_one_by_one_are_brought_onto_their_link(doc, part, base, wall):
    other = ortho.make_component("Other")
    foot, upright, _ = doc.copyObject([base, wall, doc.Link], False)
    ortho.adopt(other, foot)
    foot.YLen = 20
    ortho.adopt(other, upright)
    settle(doc)
    assert span(foot, "Y") == span(upright, "Y")
    assert volume(part) == 60_000


def test_undo_past_a_change_that_was_not_recorded_leaves_links_holding(doc, part, base, wall):
    base.XLen = 90
    base.setExpression("YLen", "20 mm")
    settle(doc)
    base.setExpression("YLen", None)
    settle(doc)
    doc.undo()
    settle(doc)
    assert span(base, "Y") == span(wall, "Y")


def test_an_aborted_step_is_forgotten(doc, part, base, wall):
    doc.openTransaction("Try")
    cap = ortho.add_block(part, "Cap", on=ortho.four_corner(wall, "ZMax"), z=5)
    ortho.remove(doc.Link)
    ortho.lock(cap, "Y")
    base.YLen = 70
    doc.recompute()
    doc.abortTransaction()
    base.YLen = 20
    assert volume(part) == 24_000


def test_a_document_that_is_reverted_is_read_again(doc, part, base, wall, tmp_path):
    settle(doc)
    doc.saveAs(str(tmp_path / "part.FCStd"))
    ortho.remove(doc.Link)
    base.YLen = 70
    doc.restore()
    doc.Base.YLen = 20
    assert volume(doc.Part1) == 24_000


def test_a_deleted_length_link_between_components_is_forgotten(doc):
    example("enclosure")
    doc.Laminate.XLen = 100
    doc.removeObject("LengthLink")
    doc.Laminate.XLen = 50
    assert doc.Shell.XLen.Value == 107
    doc.undo()
    doc.undo()
    doc.Laminate.XLen = 60
    assert doc.Shell.XLen.Value == 67


def test_an_observer_that_asks_halfway_through_a_change_does_no_harm(doc, part, base, wall):
    class Nosy:
        def slotChangedObject(self, *args):
            if doc.getObject("Base") and doc.getObject("Part1"):
                ortho.links(part)

        slotDeletedObject = slotChangedObject

    other = ortho.add_block(ortho.make_component("Other"), "Cube", x=(0, 1), y=(0, 1), z=(0, 1))
    link = ortho.link_lengths((base, "Y"), (other, "X"))
    FreeCAD.addDocumentObserver(nosy := Nosy())
    try:
        ortho.remove(link)
        ortho.remove(wall)
        doc.undo()
        base.YLen = 20
    finally:
        FreeCAD.removeDocumentObserver(nosy)
    assert (volume(part), other.XLen.Value) == (24_000, 50)


def test_edits_undone_in_reverse_order_restore_the_numbers(doc, part):
    bar = ortho.add_block(part, "Bar", x=(0, 100), y=(0, 10), z=(0, 10))
    long = ortho.add_block(part, "Long", on=ortho.two_corner(bar, "ZMax", "XMin"), x=60, z=5)
    on = [ortho.four_corner(long, "XMax"), ortho.offset(bar, "XMax", "XMax", 0)]
    ortho.add_block(part, "Short", on=on)
    cells, before = sheet(doc, width=100), boxes(doc)
    bar.setExpression("XLen", "Sheet.width")
    for width in (70, 55, 70, 100):
        cells.set("width", str(width))
        settle(doc)
    assert boxes(doc) == before


def test_a_block_follows_the_solid_of_a_component_that_follows_it(doc, part, base, wall):
    board = ortho.make_component("Board")
    plate = ortho.add_block(board, "Plate", x=(0, 1), y=(0, 10), z=(0, 2))
    settle(doc)
    plate.setExpression("XLen", "Base.XLen - 4 mm")
    wall.setExpression("ZLen", "Board.Shape.BoundBox.XLength / 2")
    settle(doc)
    base.XLen = 104
    settle(doc)
    assert (plate.XLen.Value, wall.ZLen.Value) == pytest.approx((100, 50))


def test_a_block_whose_expression_reads_a_deleted_block_is_an_error(doc, part, base, wall, console):
    settle(doc)
    base.setExpression("XLen", "Wall.ZLen * 2")
    settle(doc)
    ortho.remove(wall)
    doc.recompute()
    assert not part.isValid()
    assert "Base, expression for XLen" in part.getStatusString()
    console()
    doc.undo()
    assert volume(part) == 60_000


def test_a_link_that_is_dropped_does_not_lend_its_expression_to_the_next(doc, part, base):
    cube = ortho.add_block(
        part, "Cube", on=ortho.offset(base, "ZMax", "ZMin", 1), x=(0, 1), y=(0, 1), z=1
    )
    doc.Link.setExpression("Distance", "3 mm")
    settle(doc)
    ortho.set_link(doc.Link, ortho.offset(base, "ZMax", "ZMin", 8))
    assert box(cube)[2] == (18, 19)
    settle(doc)
    assert box(cube)[2] == (18, 19)


def test_a_cut_that_an_expression_sets_cannot_be_set_otherwise(doc, part, base, wall):
    wall.setExpression("Cut", "0")
    settle(doc)
    with refused(doc, "Wall", "expression"):
        ortho.set_cut(wall, True)


def test_a_round_cylinder_that_is_turned_keeps_a_true_diameter(doc, part):
    pin = ortho.add_block(part, "Pin", "cylinder", x=(0, 4), y=(0, 4), z=(0, 9))
    pin.Axis = "X"
    assert not pin.Round
    ortho.set_length(pin, "Y", 9)
    ortho.set_round(pin)
    pin.Diameter = 6
    assert [pin.XLen.Value, pin.YLen.Value, pin.ZLen.Value] == [4, 6, 6]


def test_a_diameter_is_not_given_to_an_ellipse(doc, part, console):
    pin = ortho.add_block(part, "Pin", "cylinder", x=(0, 4), y=(0, 6), z=(0, 9))
    pin.Diameter = 8
    assert "not round" in console()
    assert box(pin)[:2] == ((0, 4), (0, 6))


def test_two_documents_with_the_same_names_are_kept_apart(doc, part, base, wall):
    other = FreeCAD.newDocument("Other")
    other.copyObject(part, True)
    ortho.remove(other.Link)
    base.YLen = other.Base.YLen = 20
    assert (volume(part), volume(other.Part1)) == (24_000, 16_000 + 20_000)


def test_an_edit_is_an_undo_step_of_its_own_document(doc, part, base, wall):
    other = FreeCAD.newDocument("Other")
    other.UndoMode = 1
    steps = doc.UndoCount
    base.YLen = 20
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert volume(part) == 60_000


def test_a_copy_keeps_the_value_that_it_read_in_another_component(doc, part, base):
    other = ortho.make_component("Other")
    gauge = ortho.add_block(other, "Gauge", x=(0, 30), y=(0, 5), z=(0, 5))
    base.setExpression("XLen", "Gauge.XLen")
    doc.recompute()
    copy = doc.copyObject(part, True)
    gauge.XLen = 40
    for obj in doc.Objects:
        obj.touch()
    assert (volume(part), volume(copy)) == (40 * 50 * 10, 30 * 50 * 10)
