"""A component's overall size can be typed, locked and bound to an expression."""

import pytest

import freecad_ortho as ortho

from helpers import boxes, refused, reopened, settle, sheet, span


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
