"""Patterns drive what they follow, as links do, and a pattern of a pattern follows its count."""

from math import pi

import pytest

import freecad_ortho as ortho

from helpers import boxes, refused, reopened, settle, span, volume


@pytest.fixture
def bookcase(part):
    """Its right side is a mirror image, and its top lies between the sides."""
    left = ortho.add_block(part, "Left", x=(0, 18), y=(0, 300), z=(0, 1800))
    bottom, top = (
        ortho.add_block(part, name, on=ortho.two_corner(left, "XMax", flush), x=764, z=18)
        for name, flush in (("Bottom", "ZMin"), ("Top", "ZMax"))
    )
    right = ortho.pattern_blocks(ortho.mirror_pattern(left, (bottom, "XMid")))[-1]
    ortho.add_link(top, ortho.shared_plane(right, "XMin"))
    return left, bottom, top, right


def test_a_shelf_drives_the_side_whose_image_it_meets(doc, bookcase):
    left, bottom, top, right = bookcase
    preview = ortho.preview_length(top, "X", 774)
    assert (preview.stretched, preview.moved) == ((bottom, top), (right,))
    assert ortho.set_length(top, "X", 774) == preview
    assert (span(bottom, "X"), span(right, "X")) == ((18, 792), (792, 810))
    ortho.set_length(right, "X", 20, hold="max")
    assert (span(left, "X"), span(top, "X"), span(right, "X")) == ((-4, 16), (16, 790), (790, 810))


def test_a_conflict_names_the_pattern(doc, bookcase):
    _, bottom, top, _ = bookcase
    ortho.lock(bottom, "X")
    with refused(doc, 'the pattern "Left pattern"', "the lock on the X length of Bottom") as caught:
        ortho.set_length(top, "X", 774)
    assert doc.getObjectsByLabel("Left pattern")[0] in caught.value.culprits


def test_a_plane_of_a_copy_of_a_copy_moves(bookcase):
    left, _, _, right = bookcase
    twin = ortho.pattern_blocks(ortho.linear_pattern(right, "Y", 2, 400))[-1]
    ortho.move_plane((twin, "XMax"), 802)
    assert (span(left, "X"), span(twin, "X")) == ((-2, 18), (782, 802))


@pytest.fixture
def shelves(part, bookcase):
    """Two shelves at equal gaps of 576, and a divider between them."""
    left, bottom, top, _ = bookcase
    shelf = ortho.add_block(part, "Shelf", on=ortho.center_face(left, "XMax"), x=764, y=280, z=18)
    row = ortho.linear_pattern(shelf, "Z", 2, between=((bottom, "ZMax"), (top, "ZMin")))
    upper = ortho.pattern_blocks(row)[-1]
    on = [ortho.center_face(shelf, "ZMax"), ortho.shared_plane(upper, "ZMin")]
    return row, ortho.add_block(part, "Divider", on=on, x=18, y=280)


def test_one_of_equal_gaps_drives_the_height(bookcase, shelves):
    ortho.set_length(shelves[1], "Z", 580)
    assert (bookcase[0].ZLen.Value, span(shelves[1], "Z")) == (3 * 580 + 4 * 18, (616, 1196))


def test_a_new_count_leaves_the_planes_unless_a_lock_says_otherwise(doc, bookcase, shelves):
    (row, divider), left = shelves, bookcase[0]
    ortho.set_pattern(row, count=5)
    assert (left.ZLen.Value, divider.ZLen.Value) == (1800, (1800 - 7 * 18) / 6)
    ortho.lock(divider, "Z")
    row.Count = 3
    assert left.ZLen.Value == 4 * 279 + 5 * 18
    ortho.lock(left, "Z")
    with refused(doc, "Shelf pattern cannot be laid out like that", "Z length of Divider"):
        ortho.set_pattern(row, count=4)


def test_margins_and_grids_drive_their_plate(part, base):
    hole = ortho.add_block(part, "Hole", cut=True, x=(0, 4), y=(0, 4), z=(0, 10))
    sides = [[(base, f"{axis}Min"), (base, f"{axis}Max")] for axis in "XY"]
    last = ortho.pattern_blocks(ortho.grid_pattern(hole, "XY", (3, 2), between=sides, margin=10))[
        -1
    ]
    on = [
        ortho.offset(end, a + "Mid", a + s, 0)
        for a in "XY"
        for end, s in ((hole, "Min"), (last, "Max"))
    ]
    board = ortho.add_block(part, "Board", on=on, z=(10, 12))
    board.XLen, board.YLen = 100, 45
    assert (span(base, "X"), span(base, "Y")) == ((0, 120), (0, 65))


def test_a_free_original_stays_when_its_mirror_plane_moves(part, base):
    lug = ortho.add_block(part, "Lug", x=(5, 10), y=(0, 5), z=(10, 15))
    image = ortho.pattern_blocks(ortho.mirror_pattern(lug, (base, "XMid")))[1]
    assert ortho.preview_length(base, "X", 100).moved == (image,)
    ortho.move_plane((image, "XMid"), 60)
    assert (span(lug, "X"), span(base, "X")) == ((17.5, 22.5), (0, 80))


def test_a_dimension_sets_a_pitch_or_a_margin(part, base):
    values = {"cut": True, "diameter": 4, "x": {"mid": 10}, "z": (0, 10)}
    one, other = (
        ortho.add_block(part, "Hole", "cylinder", y={"mid": y}, **values) for y in (10, 40)
    )
    row = ortho.linear_pattern(one, "X", 3, 15)
    ends = (base, "XMin"), (base, "XMax")
    spread, scheme = (
        ortho.linear_pattern(other, "X", 2, between=ends, margin=7),
        ortho.make_scheme(part),
    )
    for a, b, value in (
        ((one, "XMid"), (ortho.pattern_blocks(row)[2], "XMid"), 36),
        ((ortho.pattern_blocks(spread)[1], "XMid"), ends[1], 5),
    ):
        ortho.specify(scheme, a, b, tolerance=0.1)
        ortho.set_dimension(scheme, a, b, value)
    assert (row.Pitch.Value, spread.Margin.Value) == (18, 5)
    assert (one.XMid.Value, other.XMid.Value, span(base, "X")) == (10, 5, (0, 80))


@pytest.fixture
def row(part, base):
    """One square hole of 40 cubic millimetres for each 20 of the plate's length."""
    hole = ortho.add_block(part, "Hole", cut=True, x=(2, 4), y=(10, 12), z=(0, 10))
    made = ortho.linear_pattern(hole, "X", 4, 10)
    made.setExpression("Count", "floor(Base.XLen / 20 mm)")
    return made


def holes(part, length):
    base = ortho.blocks(part)[0]
    base.XLen = length
    settle(part.Document)
    return round((500 * length - part.Shape.Volume) / 40, 6)


def test_a_pattern_of_a_pattern_follows_its_count_at_any_depth(doc, part, base, row, tmp_path):
    mirror = ortho.mirror_pattern(ortho.pattern_blocks(row), (base, "YMid"))
    ortho.linear_pattern(mirror, "Y", 2, 5)
    assert [holes(part, length) for length in (40, 20, 80, 120)] == [8, 4, 16, 24]
    ortho.export_features(part, tmp_path / "part.ortho")
    pasted = doc.copyObject(part, True)
    assert [holes(pasted, length) for length in (40, 140)] == [8, 28]
    doc = reopened(doc, tmp_path)
    (imported,) = ortho.import_features(tmp_path / "part.ortho", doc)
    for each in (doc.Part1, imported):
        assert [holes(each, length) for length in (60, 160)] == [12, 32]


def test_a_pattern_of_part_of_a_pattern_stays_as_it_is(part, base, row):
    ortho.mirror_pattern(ortho.pattern_blocks(row)[:2], (base, "YMid"))
    assert holes(part, 120) == 6 + 2


def test_undo_takes_back_a_count_with_all_that_repeats_it(doc, part, base, row):
    row.setExpression("Count", None)
    ortho.mirror_pattern(row, (base, "YMid"))
    before = boxes(doc)
    for count in (2, 6):
        ortho.set_pattern(row, count=count)
        assert volume(part) == 40_000 - 80 * count
    doc.undo()
    doc.undo()
    assert (volume(part), boxes(doc)) == (40_000 - 320, before)


def test_one_copy_needs_no_pitch(part, base):
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, x=(2, 4), y=(2, 4), z=(0, 10))
    ortho.linear_pattern(hole, "X", 1, 0)
    assert volume(part) == 40_000 - 10 * pi
