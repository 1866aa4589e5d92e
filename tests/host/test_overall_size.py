"""A component's overall size can be typed, locked and bound to an expression."""

import pytest

import freecad_ortho as ortho

from helpers import box, boxes, refused, reopened, settle, sheet, span, volume


def size(part):
    settle(part.Document)
    bounds = part.Shape.BoundBox
    assert (part.XLen.Value, part.YLen.Value, part.ZLen.Value) == pytest.approx(
        (bounds.XLength, bounds.YLength, bounds.ZLength)
    )
    return part.XLen.Value, part.YLen.Value, part.ZLen.Value


@pytest.fixture
def sides(part):
    """A cabinet of 600 by 300 by 718, whose right side is a mirror image."""
    left = ortho.add_block(part, "Left", x=(0, 18), y=(0, 300), z=(0, 700))
    bottom = ortho.add_block(part, "Bottom", on=ortho.two_corner(left, "XMax", "ZMin"), x=564, z=18)
    right = ortho.pattern_blocks(ortho.mirror_pattern(left, (bottom, "XMid")))[1]
    on = [ortho.two_corner(left, "ZMax", "XMin"), ortho.offset(right, "XMax", "XMax", 0)]
    return left, bottom, right, ortho.add_block(part, "Top", on=on, z=18)


@pytest.mark.parametrize(("hold", "start"), [(None, 0), ("min", 0), ("mid", -100), ("max", -200)])
def test_sheets_keep_their_thickness(doc, part, sides, hold, start):
    left, bottom, _, _ = sides
    before, steps = boxes(doc), doc.UndoCount
    assert ortho.preview_size(part, "X", "80 cm", hold) == ortho.set_size(part, "X", 800, hold)
    assert (span(left, "X"), bottom.XLen.Value) == ((start, start + 18), 764)
    assert (size(part), doc.UndoCount) == ((800, 300, 718), steps + 1)
    ortho.set_size(part, "X", 600, hold)
    assert boxes(doc) == before


def test_the_properties_are_edits(doc, part, sides):
    part.YLen, part.ZLen = 350, 900
    assert (size(part), sides[3].ZLen.Value) == ((600, 350, 900), 18)
    sides[1].XLen = 664
    part.XLen = 600  # What it still shows.
    assert size(part) == (600, 350, 900)
    doc.undo()
    assert size(part) == (700, 350, 900)


def test_a_thick_plate_stays_as_thick_under_a_lower_rib(part):
    plate = ortho.add_block(part, "Plate", x=(0, 100), y=(0, 60), z=(0, 20))
    rib = ortho.add_block(part, "Rib", on=ortho.two_corner(plate, "ZMax", "XMin"), x=5, z=15)
    ortho.set_size(part, "Z", 50)
    assert (plate.ZLen.Value, rib.ZLen.Value) == (20, 30)


def test_what_is_flush_with_an_end_stays_so_and_nothing_is_left_outside(part, base):
    wall = ortho.add_block(part, "Wall", x=(70, 80), y=(0, 50), z=(10, 30))
    boss = ortho.add_block(part, "Boss", x=(50, 65), y=(0, 9), z=(10, 15))
    ortho.set_size(part, "X", 100)
    assert (span(base, "X"), span(wall, "X"), span(boss, "X")) == ((0, 100), (90, 100), (50, 65))
    ortho.set_size(part, "X", 60)
    assert (span(wall, "X"), span(boss, "X"), size(part)[0]) == ((50, 60), (45, 60), 60)


def test_the_size_is_that_of_what_the_cuts_leave(doc, part, base):
    on = ortho.four_corner(base, "ZMax")
    ortho.lock(ortho.add_block(part, "Facing", cut=True, on=on, z=2), "Z")
    assert size(part) == (80, 50, 8)
    ortho.set_size(part, "Z", 15)
    assert (size(part), base.ZLen.Value) == ((80, 50, 15), 17)


def test_a_size_that_a_curve_decides_is_refused(doc, part):
    ortho.add_block(part, "Disc", "cylinder", x=(0, 20), y=(0, 20), z=(0, 5))
    ortho.add_block(part, "Bite", "cylinder", cut=True, x=(10, 30), y=(0, 20), z=(0, 5))
    for call in (lambda: ortho.set_size(part, "X", 20), lambda: ortho.lock(part, "X")):
        with refused(doc, "A slope or a curve decides its X size"):
            call()
    settle(doc)
    assert part.XLen.Value == pytest.approx(15)


def test_bad_sizes_are_refused(doc, part, sides):
    empty = ortho.make_component("Empty")
    for arguments, words in [
        ((part, "X", 30), "The X length of Bottom would be -6"),
        ((part, "X", 0), "above zero"),
        ((part, "W", 5), "no axis"),
        ((part, "X", 500, "left"), "no side"),
        ((sides[0], "X", 5), "needs a component"),
        ((empty, "X", 5), "has no solid"),
    ]:
        with refused(doc, words):
            ortho.set_size(*arguments)


def test_a_locked_size_makes_the_inside_give_way(doc, part, sides, tmp_path):
    left, bottom, _, top = sides
    ortho.lock(part, "X")
    part.ZLocked = True
    left.XLen = top.ZLen = 20
    assert (size(part), bottom.XLen.Value, left.ZLen.Value) == ((600, 300, 718), 560, 698)
    for call in (lambda: ortho.set_size(part, "X", 700), lambda: ortho.set_length(top, "X", 700)):
        with refused(doc, "the lock on the overall X size of Part1") as caught:
            call()
        assert part in caught.value.culprits
    ortho.export_features(part, tmp_path / "part.ortho")
    doc.copyObject(part, True)
    doc = reopened(doc, tmp_path)
    ortho.import_features(tmp_path / "part.ortho", doc)
    parts = [each for each in doc.Objects if each.OrthoType == "Component"]
    for each in parts:
        each.Blocks[0].XLen = 25
    assert [(size(each)[0], each.Blocks[-1].XLen.Value) for each in parts] == [(600, 600)] * 3
    ortho.lock(parts[0], "X", False)
    parts[0].Blocks[0].XLen = 30
    assert size(parts[0])[0] == 610


def test_an_expression_sets_the_size_in_one_recompute(doc, part, sides, console, tmp_path):
    left, bottom, _, _ = sides
    cells = sheet(doc, wide="=800 mm", thick="=18 mm")
    part.setExpression("XLen", "Sheet.wide")
    part.setExpression("YLen", "Top.XLen / 2")
    left.setExpression("XLen", "Sheet.thick")
    assert (size(part), bottom.XLen.Value) == ((800, 400, 718), 764)
    cells.set("A1", "=900 mm")
    cells.set("A2", "=19 mm")
    assert (size(part), bottom.XLen.Value) == ((900, 450, 718), 862)
    with refused(doc, "the expression for XLen of Part1"):
        ortho.set_size(part, "X", 700)
    ortho.export_features(part, tmp_path / "part.ortho")
    (imported,) = ortho.import_features(tmp_path / "part.ortho", doc)
    imported.XLen = 700
    assert size(imported) == (700, 350, 718)
    for text in ("=30 mm", "=0 mm"):
        cells.set("A1", text)
        doc.recompute()
        assert not part.isValid()
    assert "above zero" in console()


@pytest.mark.parametrize("ends", [(0, 10), (-1, 11)])
@pytest.mark.parametrize("is_linked", [False, True])
def test_a_through_hole_stays_through(part, base, ends, is_linked):
    hole = ortho.add_block(part, "Hole", cut=True, x=(5, 7), y=(5, 7), z=ends)
    if is_linked:
        ortho.add_link(hole, ortho.offset(base, "ZMax", "ZMax", ends[1] - 10))
    ortho.set_size(part, "Z", 25)
    assert volume(part) == 25 * (4000 - 4)


def test_blocks_that_only_touch_stay_together(part):
    ortho.add_block(part, "Bottom", x=(0, 600), y=(0, 300), z=(0, 18))
    sides = [
        ortho.add_block(part, "Side", x=(x, x + 18), y=(0, 300), z=(18, 700)) for x in (0, 582)
    ]
    shelf = ortho.add_block(part, "Shelf", x=(18, 582), y=(0, 300), z=(300, 318))
    part.XLen, part.ZLen = 800, 900
    assert [box(each)[::2] for each in (sides[1], shelf)] == [
        ((782, 800), (18, 900)),
        ((18, 782), (300, 318)),
    ]


@pytest.mark.parametrize("value", [50, 90])
def test_an_unlinked_trim_moves_with_the_end_that_it_makes(part, base, value):
    ortho.add_block(part, "Trim", cut=True, x=(60, 80), y=(0, 50), z=(0, 10))
    ortho.set_size(part, "X", value)
    assert volume(part) == 500 * value


def test_a_size_that_the_cuts_would_miss_is_refused(doc, part, base):
    ortho.add_block(part, "Gap", cut=True, x=(40, 60), y=(0, 50), z=(0, 10))
    settle(doc)
    before = boxes(doc), doc.UndoCount
    with pytest.raises(ortho.OrthoError, match="Its cuts or extents would make it 40"):
        ortho.set_size(part, "X", 50)
    assert ((boxes(doc), doc.UndoCount), size(part)[0]) == (before, 80)


def test_the_reverse_lets_go_of_what_was_pulled_in(doc, part, base):
    ortho.add_block(part, "Rib", x=(0, 70), y=(0, 5), z=(10, 20))
    ortho.add_block(part, "Boss", x=(55, 65), y=(20, 30), z=(10, 20))
    before = boxes(doc)
    for value in (60, 50, 60, 80):
        ortho.set_size(part, "X", value)
    assert boxes(doc) == before


@pytest.mark.parametrize("count", ["floor(Sheet.wide / 30 mm)", "floor(Base.XLen / 30 mm)"])
def test_copies_that_a_count_takes_away_get_no_room(doc, part, base, count):
    peg = ortho.add_block(
        part, "Peg", on=ortho.one_corner(base, "ZMax", "XMin", "YMin"), x=20, y=5, z=5
    )
    row, cells = ortho.linear_pattern(peg, "X", 2, 30), sheet(doc, wide="=80 mm")
    part.setExpression("XLen", "Sheet.wide")
    row.setExpression("Count", count)
    for wide in (300, 285, 300, 240):
        cells.set("A1", f"={wide} mm")
        assert (size(part)[0], row.Count, peg.XLen.Value) == (wide, wide // 30, 20)


def test_a_size_and_a_count_change_together(doc, part, base, console):
    side = ortho.add_block(part, "Side", on=ortho.two_corner(base, "ZMax", "XMin"), x=18, z=900)
    shelf = ortho.add_block(
        part, "Shelf", on=ortho.center_edge(side, "XMax", "YMin"), x=50, y=50, z=18
    )
    ortho.add_block(part, "Lip", on=ortho.four_corner(shelf, "XMax"), x=2)
    row = ortho.linear_pattern(shelf, "Z", 5, between=((base, "ZMax"), (side, "ZMax")))
    ortho.lock(shelf, "Z")
    cells = sheet(doc, high="=1000 mm", shelves=5)
    part.setExpression("ZLen", "Sheet.high")
    row.setExpression("Count", "Sheet.shelves")
    for high, count in ((80, 1), (1000, 5), (80, 5), (900, 2)):
        cells.set("A1", f"={high} mm")
        cells.set("A2", str(count))
        doc.recompute()
        if 18 * count > high:
            assert not part.isValid() and console()
        else:
            gap = (high - 10 - 18 * count) / (count + 1)
            assert (size(part)[2], shelf.ZMin.Value) == pytest.approx((high, 10 + gap))


@pytest.mark.parametrize("prop", ["XLen", "Pitch"])
def test_a_loop_through_the_size_leaves_the_last_good_solid(doc, part, base, console, prop):
    row = ortho.linear_pattern(
        ortho.add_block(part, "Peg", x=(0, 5), y=(0, 5), z=(10, 15)), "X", 2, 9
    )
    settle(doc)
    (base if prop == "XLen" else row).setExpression(prop, "hiddenref(Part1.XLen) + 1 mm")
    for _ in range(2):
        doc.recompute()
        assert (part.isValid(), part.Shape.BoundBox.XLength) == (False, pytest.approx(80))
    assert "settle" in console()
