"""Which length gives way, and which plane stays, where the edit rule has to choose."""

from unittest.mock import patch

import FreeCAD
import pytest

import freecad_ortho as ortho

from helpers import refused, settle, sheet, span


@pytest.fixture
def rows(part):
    """A and Long side by side are as long as B and C."""
    a = ortho.add_block(part, "A", x=(0, 10), y=(0, 10), z=(0, 10))
    long = ortho.add_block(part, "Long", on=ortho.four_corner(a, "XMax"), x=50)
    b = ortho.add_block(part, "B", on=ortho.one_corner(a, "ZMax", "XMin", "YMin"), x=35, y=10, z=10)
    c = ortho.add_block(part, "C", on=ortho.four_corner(b, "XMax"), x=25)
    ortho.add_link(c, ortho.offset(long, "XMax", "XMax", 0))
    return a, long, b, c


def lengths(blocks):
    return [block.XLen.Value for block in blocks]


def test_the_longest_that_can_gives_way_and_the_reverse_restores_it(rows):
    (choice,) = ortho.set_length(rows[0], "X", 70).choices
    assert (lengths(rows), choice.taken) == ([70, 50, 95, 25], (rows[2], "X"))
    ortho.set_length(rows[0], "X", 10)
    assert lengths(rows) == [10, 50, 35, 25]


def test_a_length_that_was_named_is_not_passed_over(doc, rows):
    with refused(doc, "The X length of Long would be -10"):
        ortho.set_length(rows[0], "X", 70, stretch=[rows[1]])


def test_keystrokes_end_as_the_one_edit_would(doc, rows):
    doc.openTransaction("Type")
    for typed in (7, 70, 7, 30):
        rows[0].XLen = typed
    doc.commitTransaction()
    assert lengths(rows) == [30, 30, 35, 25]


@pytest.fixture
def carcass(part):
    """600 wide and 720 high, with a top between its sides and a door up to the shelf."""
    left = ortho.add_block(part, "Left", x=(0, 18), y=(0, 300), z=(0, 720))
    bottom = ortho.add_block(part, "Bottom", on=ortho.two_corner(left, "XMax", "ZMin"), x=564, z=18)
    right = ortho.add_block(part, "Right", on=ortho.two_corner(bottom, "XMax", "ZMin"), x=18, z=720)
    on = [ortho.shared_plane(left, "XMax"), ortho.shared_plane(right, "XMin")]
    at = ortho.offset(bottom, "ZMin", "ZMin", 650)
    shelf = ortho.add_block(part, "Shelf", on=[*on, at], y=(0, 300), z=18)
    on = [ortho.offset(bottom, "ZMin", "ZMin", 0), ortho.offset(shelf, "ZMid", "ZMax", 0)]
    ortho.add_block(part, "Door", on=on, x=(0, 300), y=(-18, 0))
    return left, bottom, right, shelf


def test_a_sheet_does_not_give_way_for_a_long_door_that_it_drags_along(part, carcass):
    left, _, right, shelf = carcass
    ortho.link_lengths((left, "X"), (right, "X"))
    ortho.link_lengths((left, "X"), (shelf, "Z"))
    ortho.set_dimension(ortho.make_scheme(part), (left, "XMin"), (right, "XMax"), 800)
    assert lengths(carcass) == [18, 764, 18, 764]


def test_a_shelf_still_gives_way_though_a_small_share_of_it_follows(part, carcass):
    left, bottom, right, _ = carcass
    rib = ortho.add_block(part, "Rib", x=(30, 35), y=(0, 5), z=(18, 30))
    ortho.link_lengths((bottom, "X"), (rib, "X"), ratio=1 / 47)
    ortho.set_dimension(ortho.make_scheme(part), (left, "XMin"), (right, "XMax"), 788)
    assert lengths([left, bottom, right, rib]) == pytest.approx([18, 752, 18, 16])


def test_a_diameter_keeps_its_axis_also_through_a_pair(part):
    centred = {"x": {"mid": 0}, "y": {"mid": 0}}
    shaft = ortho.add_block(part, "Shaft", "cylinder", diameter=10, z=(0, 40), **centred)
    hub = ortho.make_component("Hub")
    disc = ortho.add_block(hub, "Disc", "cylinder", diameter=90, z=(0, 12), **centred)
    on = ortho.center_face(disc, "ZMax")
    bore = ortho.add_block(hub, "Bore", "cylinder", cut=True, on=on, diameter=10, z=12)
    ortho.add_pair(shaft, bore)
    bore.Diameter, disc.Diameter = 16, 100
    assert [span(block, axis) for block in (shaft, disc) for axis in "XY"] == [(-8, 8)] * 2 + [
        (-50, 50)
    ] * 2


def test_an_expression_says_which_length_gave_way(doc, part, carcass, capfd):
    left, bottom, _, _ = carcass
    on = [ortho.shared_plane(bottom, "ZMax"), ortho.offset(left, "ZMax", "ZMax", 0)]
    ortho.add_block(part, "Post", on=on, x=(100, 118), y=(0, 300))
    cells = sheet(doc, thick="=18 mm")
    bottom.setExpression("ZLen", "Sheet.thick")
    cells.set("A1", "=19 mm")
    settle(doc)
    assert "the Z length of Left from 720.00 mm to 721.00 mm" in capfd.readouterr().err
    ortho.lock(part, "Z")
    cells.set("A1", "=20 mm")
    settle(doc)
    assert (left.ZLen.Value, doc.Post.ZLen.Value) == (721, 701)


def test_an_expression_that_leaves_no_choice_says_nothing(doc, base, wall):
    sheet(doc, wide="=70 mm")
    base.setExpression("YLen", "Sheet.wide")
    with patch.object(FreeCAD.Console, "PrintMessage") as told:
        settle(doc)
    assert (wall.YLen.Value, told.call_args_list) == (70, [])


@pytest.mark.parametrize("way", ["in the block", "in the native", "in a cell", "through the solid"])
def test_a_loop_through_hiddenref_is_an_error_and_nothing_creeps(doc, part, base, console, way):
    board, cells = doc.addObject("Part::Box", "Board"), sheet(doc, high="=10 mm")
    settle(doc)
    own, other = {
        "in the block": ("hiddenref(Board.Height)", "Base.ZLen + 1 mm"),
        "in the native": ("Board.Height", "hiddenref(Base.ZLen) + 1 mm"),
        "in a cell": ("Sheet.high", None),
        "through the solid": ("hiddenref(Board.Height)", "Part1.Shape.Volume / 3000 * 1 mm"),
    }[way]
    base.setExpression("ZLen", own)
    board.setExpression("Height", other)
    if other is None:
        cells.set("A1", "=hiddenref(Base.ZLen) + 1 mm")
    for _ in range(3):
        doc.recompute()
        assert (part.isValid(), base.Size.z) == (False, 10)
    assert "does not settle" in console()
    base.setExpression("ZLen", None)
    settle(doc)
    console()


def test_hiddenref_settles_in_one_recompute_where_no_value_goes_round(doc, part, base):
    board = doc.addObject("Part::Box", "Board")
    board.setExpression("Length", "Part1.Shape.Volume / 1000 * 1 mm")
    base.setExpression("ZLen", "hiddenref(<<Board>>.Height)")
    board.Height = 20
    settle(doc)
    assert (base.ZLen.Value, board.Length.Value) == pytest.approx((20, 80))


def test_a_door_does_not_give_way_where_the_shelf_would_thicken(doc, part, carcass):
    left, _, _, shelf = carcass
    on = [ortho.offset(shelf, "ZMid", "ZMin", 0), ortho.offset(left, "ZMax", "ZMax", 0)]
    drawer = ortho.add_block(part, "Drawer", on=on, x=(0, 300), y=(-18, 0))
    left.ZLen = 900
    assert (shelf.ZLen.Value, doc.Door.ZLen.Value, drawer.ZLen.Value) == (18, 659, 241)
