from math import pi

import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import (
    box,
    face_names,
    needs_names,
    refused,
    reopened,
    settle,
    sheet,
    span,
    state,
    volume,
)

BASE = 80 * 50 * 10


@pytest.fixture
def hole(part, base):
    on = [
        ortho.shared_plane(base, "ZMax"),
        ortho.offset(base, "XMin", "XMid", 10),
        ortho.offset(base, "YMin", "YMid", 10),
    ]
    return ortho.add_block(part, "Hole", "cylinder", cut=True, on=on, diameter=4, z=5)


def centres(pattern, axes="X"):
    found = [[getattr(b, f"{a}Mid").Value for a in axes] for b in ortho.pattern_blocks(pattern)]
    return [tuple(each) if len(axes) > 1 else each[0] for each in found]


def test_a_row_follows_its_original_and_any_copy_edits_all(doc, part, base, hole):
    row = ortho.linear_pattern(hole, "X", 4, 15)
    assert centres(row) == [10, 25, 40, 55]
    assert volume(part) == BASE - 4 * 20 * pi
    last = ortho.pattern_blocks(row)[-1]
    last.Diameter = 6
    base.ZLen = 20
    assert volume(part) == 2 * BASE - 4 * 45 * pi
    assert (last.Label, box(last)) == ("Hole 4", ((52, 58), (7, 13), (15, 20)))
    ortho.set_shape(last, "box")
    assert volume(part) == 2 * BASE - 4 * 180
    ortho.suppress(last)
    assert volume(part) == 2 * BASE - 3 * 180


def test_count_and_pitch_change_in_one_undo_step_and_keep_names(doc, part, hole, tmp_path):
    row = ortho.linear_pattern(hole, "X", 3, 15)
    settle(doc)
    before, numbers = state(doc), [block.Number for block in ortho.pattern_blocks(row)]
    ortho.set_pattern(row, count=5, pitch="1 cm")
    assert centres(row) == [10, 20, 30, 40, 50]
    assert [block.Number for block in ortho.pattern_blocks(row)][:3] == numbers
    doc.undo()
    settle(doc)
    assert state(doc) == before
    row.Count = 1
    assert volume(part) == BASE - 20 * pi
    name, doc = row.Name, reopened(doc, tmp_path)
    doc.getObject(name).Count = 2
    assert volume(doc.Part1) == BASE - 40 * pi


def test_expressions_drive_count_and_pitch_in_one_recompute(doc, part, base, hole):
    row, cells = ortho.linear_pattern(hole, "X", 2, 15), sheet(doc, holes=4)
    row.setExpression("Count", "Sheet.holes")
    row.setExpression("Pitch", "Base.XLen / 8")
    assert volume(part) == BASE - 4 * 20 * pi
    assert centres(row) == [10, 20, 30, 40]
    cells.set("A1", "3")
    base.XLen = 160
    assert volume(part) == 2 * BASE - 3 * 20 * pi
    assert centres(row) == [10, 30, 50]
    hole.ZLen = 6
    assert len(ortho.blocks(part)) == 4


def test_undo_holds_where_a_recompute_outside_any_step_changed_the_copies(doc, part, hole):
    row, cells = ortho.linear_pattern(hole, "X", 3, 10), sheet(doc, holes=3)
    row.setExpression("Count", "Sheet.holes")
    doc.openTransaction("Delete a copy")
    doc.removeObject(ortho.pattern_blocks(row)[1].Name)
    doc.commitTransaction()
    assert volume(part) == BASE - 3 * 20 * pi
    for count in "526":
        doc.openTransaction("Set the count")
        cells.set("A1", count)
        doc.commitTransaction()
        assert volume(part) == BASE - int(count) * 20 * pi
    for count in (2, 5, 3, 3):
        doc.undo()
        assert volume(part) == BASE - count * 20 * pi
    numbers = [block.Number for block in ortho.blocks(part)]
    assert len(set(numbers)) == len(numbers)


def test_a_spread_row_follows_its_planes(doc, part, base, hole):
    row = ortho.linear_pattern(hole, "X", 3, between=((base, "XMin"), (base, "XMax")), margin=8)
    assert centres(row) == [8, 40, 72]
    base.XLen = 100
    assert (centres(row), span(base, "X")) == ([8, 50, 92], (0, 100))
    ortho.set_pattern(row, margin=None)
    assert centres(row) == [24, 50, 76]
    hole.Diameter = 8
    assert centres(row) == [23, 50, 77]
    assert volume(part) == 50_000 - 3 * 80 * pi
    ortho.move_plane((ortho.pattern_blocks(row)[1], "XMid"), 30)
    assert (centres(row), span(base, "X")) == ([3, 30, 57], (-20, 80))
    with refused(doc, "Hole pattern places Hole"):
        ortho.add_link(hole, ortho.offset(base, "XMax", "XMid", -9), move=True)
    with refused(doc, "no room for 13"):
        ortho.set_pattern(row, count=13)


def test_a_grid_of_through_holes_each_finds_its_own_depth(part, base):
    ortho.add_block(part, "Pad", on=ortho.two_corner(base, "ZMin", "XMax"), x=20, z=5)
    hole = ortho.add_block(
        part, "Hole", "tapped_hole", cut=True, on=ortho.center_face(base, "ZMax"), z=3
    )
    ortho.set_extent(hole, "-Z", (base, "ZMax"), "through_all")
    sides = [[(base, f"{axis}Min"), (base, f"{axis}Max")] for axis in "XY"]
    grid = ortho.grid_pattern(hole, "XY", (2, 2), between=sides, margin=10)
    assert centres(grid, "XY") == [(10, 10), (10, 40), (70, 10), (70, 40)]
    assert volume(part) == BASE + 5000 - 6.25 * pi * 50
    hole.Thread = "M5"
    base.ZLen = 20
    assert volume(part) == 2 * BASE + 5000 - 2.1**2 * pi * 90


def test_what_rests_on_a_copy_comes_along(part, base, hole):
    row = ortho.linear_pattern(hole, "X", 2, 15)
    copy = ortho.pattern_blocks(row)[1]
    pin = ortho.add_block(part, "Pin", on=ortho.center_face(copy, "ZMin"), x=1, y=1, z=1)
    row.Pitch = 30
    assert (span(pin, "X"), span(base, "X")) == ((39.5, 40.5), (0, 80))


@pytest.mark.parametrize("shape", ["wedge", "spline", "solid"])
def test_a_mirror_image_is_exact_and_follows(doc, part, base, shape):
    on = ortho.one_corner(base, "ZMax", "XMin", "YMin")
    if shape == "solid":
        ell = Part.makeBox(10, 8, 6).cut(Part.makeBox(4, 4, 4, Vector(6, 0, 2)))
        lug = ortho.add_solid(part, "Lug", ell, on=on)
    else:
        points = {"points": [(0, 1), (0.2, 0.2), (1, 0.4)]} if shape == "spline" else {}
        lug = ortho.add_block(part, "Lug", shape, on=on, x=10, y=8, z=6, **points)
    settle(doc)
    single = part.Shape.Volume - BASE
    image = ortho.pattern_blocks(ortho.mirror_pattern(lug, (base, "XMid")))[1]
    base.XLen = 100
    assert volume(part) == 50_000 + 2 * single
    assert span(image, "X") == (90, 100)
    assert part.Shape.CenterOfMass.x == pytest.approx(50)
    assert "ZMax" in face_names(part, image)


def test_a_pattern_of_a_pattern(part, base, hole):
    row = ortho.linear_pattern(hole, "X", 2, 15)
    mirror = ortho.mirror_pattern(ortho.pattern_blocks(row), (base, "YMid"))
    row.Pitch, hole.Diameter = 20, 2
    assert sorted(centres(mirror, "XY")) == [(10, 10), (10, 40), (30, 10), (30, 40)]
    assert volume(part) == BASE - 20 * pi


def test_copies_go_with_their_pattern_or_their_original(doc, part, base, hole):
    row = ortho.linear_pattern(hole, "X", 3, 15)
    with refused(doc, "Suppress it instead"):
        ortho.remove(ortho.pattern_blocks(row)[1])
    ortho.remove(row)
    assert ortho.blocks(part) == [base, hole]
    doc.undo()
    assert volume(part) == BASE - 60 * pi
    ortho.remove(hole)
    assert volume(part) == BASE
    assert len(doc.Objects) == 3


def test_a_bad_pattern_is_refused(doc, base, hole):
    planes = ((base, "XMin"), (base, "YMax"))
    for call, words in [
        (lambda: ortho.linear_pattern(hole, "X", 0, 5), "at least 1"),
        (lambda: ortho.linear_pattern(hole, "X", 2.5, 5), "whole number"),
        (lambda: ortho.linear_pattern(hole, "X", 3, 0), "pitch cannot be zero"),
        (lambda: ortho.linear_pattern(hole, "X", 3), "give a pitch"),
        (lambda: ortho.linear_pattern(hole, "X", 3, between=planes), "must lie across X"),
        (lambda: ortho.linear_pattern(hole, "X", 3, 9e6), "too far"),
        (lambda: ortho.grid_pattern(hole, "XX", 2, 5), "two different axes"),
        (lambda: ortho.grid_pattern(hole, "XY", 10**6, 5), "2000 is the most"),
        (lambda: ortho.mirror_pattern([], (base, "XMid")), "at least one block"),
    ]:
        with refused(doc, words):
            call()


def test_a_pattern_has_one_size_and_one_tolerance(part, base, hole):
    grid = ortho.grid_pattern(hole, "XY", 2, (60, 30))
    scheme = ortho.make_scheme(part)

    def sizes():
        return [each.text for each in ortho.dimensions(scheme, "size")]

    assert sizes() == ["4x Ø4"]
    assert [each.value for each in ortho.dimensions(scheme, "X")] == [10, 70, 80]
    last = ortho.pattern_blocks(grid)[-1]
    ortho.specify(scheme, (last, "Diameter"), tolerance=0.05)
    ortho.set_dimension(scheme, (last, "Diameter"), None, 5)
    ortho.set_pattern(grid, count=(3, 2), pitch=(30, 30))
    assert sizes() == ["6x Ø5 ±0.05"]
    across = ortho.query(scheme, (last, "XMin"), (last, "XMax"))
    assert (across.minimum, across.maximum) == pytest.approx((4.95, 5.05))
    assert ortho.check_scheme(scheme) == []


@needs_names
def test_a_fillet_stays_on_a_copy_of_a_feature_while_the_pattern_changes(doc, part, base):
    on = [ortho.shared_plane(base, "ZMax"), ortho.offset(base, "YMid", "YMid", 0)]
    bore = ortho.add_block(part, "Bore", "counterbored_hole", cut=True, on=on, x={"mid": 10}, z=10)
    row = ortho.linear_pattern(bore, "X", 3, 15)
    settle(doc)
    edges = enumerate(part.Shape.Edges, 1)
    rim = next(at for at, edge in edges if (edge.CenterOfMass - Vector(25, 25, 10)).Length < 1e-6)
    fillet = doc.addObject("Part::Fillet", "Fillet")
    fillet.Base, fillet.Edges = part, [(rim, 1, 1)]
    settle(doc)
    ortho.set_pattern(row, count=4, pitch=20)
    ortho.add_solid(part, "Notch", Part.makeBox(3, 3, 3), cut=True)
    bore.Thread = "M5"
    settle(doc)
    (torus,) = (face for face in fillet.Shape.Faces if isinstance(face.Surface, Part.Toroid))
    assert tuple(torus.Surface.Center) == pytest.approx((30, 25, 9))


def test_a_pattern_of_pockets_has_one_width_unless_its_sides_were_specified(part, base):
    values = {"cut": True, "x": (5, 15), "y": (10, 30), "z": (6, 10)}
    pocket = ortho.add_block(part, "Pocket", "pocket", **values)
    fresh, used = ortho.make_scheme(part), ortho.make_scheme(part)
    ortho.specify(used, (base, "XMin"), (pocket, "XMin"), tolerance=0.01)
    last = ortho.pattern_blocks(ortho.linear_pattern(pocket, "X", 3, 20))[-1]
    assert [each.text for each in ortho.dimensions(fresh, "size")] == ["12x R3", "3x 10", "3x 20"]
    assert [each.value for each in ortho.dimensions(fresh, "X")] == [10, 30, 50, 80]
    assert [each.value for each in ortho.dimensions(used, "X")] == [5, 15, 25, 35, 45, 55, 80]
    ortho.specify(fresh, (last, "XMin"), (last, "XMax"), upper=0.2, lower=0)
    # ISO 2768-m gives the centre at 50 mm 0.3, and half of the width's 0.2 adds to that.
    wall = ortho.query(fresh, (base, "XMin"), (last, "XMax"))
    assert (wall.minimum, wall.maximum) == pytest.approx((54.7, 55.4))
    assert ortho.check_scheme(fresh) == ortho.check_scheme(used) == []


def test_an_edit_that_an_extent_takes_back_is_warned_of(part, base, console):
    roof = ortho.add_block(part, "Roof", x=(0, 80), y=(0, 50), z=(40, 45))
    post = ortho.add_block(part, "Post", on=ortho.center_face(base, "ZMax"), x=5, y=5, z=5)
    ortho.set_extent(post, "+Z", (base, "ZMax"), (roof, "ZMin"))
    on = [ortho.shared_plane(post, "XMax"), ortho.offset(post, "ZMax", "ZMax", 0)]
    tab = ortho.add_block(part, "Tab", on=on, x=5, y=(0, 5), z=5)
    # The tab lifts the post and the base by 2. The roof stays, and shortens the post again.
    ortho.move_plane((tab, "ZMid"), 39.5)
    assert (span(base, "Z"), span(tab, "Z")) == ((2, 12), (35, 40))
    assert "followed the edit, and left Tab 2.00 mm off" in console()


def test_an_extent_cannot_start_on_a_copy_that_follows_its_block(doc, part, base):
    post = ortho.add_block(part, "Post", x=(0, 10), y=(0, 10), z=(10, 30))
    rail = ortho.add_block(part, "Rail", x=(35, 45), y=(0, 10), z=(10, 15))
    image = ortho.pattern_blocks(ortho.mirror_pattern(post, (rail, "XMid")))[-1]
    with refused(doc, "Rail: its extent cannot refer to Post mirrored, which depends on it"):
        ortho.set_extent(rail, "+Z", (image, "ZMax"), "blind", length=5)
    ortho.set_extent(rail, "+Z", (post, "ZMax"), "blind", length=5)
    assert span(rail, "Z") == (30, 35)


@pytest.fixture
def drilled(doc, part, base):
    """The plate, with two square holes of 40 cubic millimetres each."""
    hole = ortho.add_block(part, "Hole", cut=True, x=(2, 4), y=(2, 4), z=(0, 10))
    ortho.linear_pattern(hole, "X", 2, 10)
    settle(doc)
    return part


@pytest.mark.parametrize("is_other", [False, True])
@pytest.mark.parametrize("waits", [False, True])
def test_a_pasted_copy_is_a_block_of_its_own(doc, drilled, console, is_other, waits):
    other = ortho.make_component("Other")
    ortho.add_block(other, "Stock", x=(0, 50), y=(0, 10), z=(0, 10))
    pasted = doc.copyObject(drilled.Blocks[-1], False)
    if waits:
        for obj in doc.Objects:
            obj.touch()
        doc.recompute()
        assert "in no component" in console()
    ortho.adopt(other if is_other else drilled, pasted)
    pasted.XMid = 30
    ortho.set_pattern(doc.Pattern, count=3)
    assert (volume(drilled), volume(other)) == ((39_880, 4960) if is_other else (39_840, 5000))


def test_a_pasted_component_keeps_its_pattern(doc, drilled):
    pasted = doc.copyObject([drilled, doc.Pattern], True)[0]
    pasted.Blocks[1].YLen = 4
    assert (volume(drilled), volume(pasted)) == (39_920, 39_840)


def test_a_component_pasted_without_its_patterns_keeps_its_solid(doc, drilled, base, tmp_path):
    ortho.mirror_pattern(doc.Hole, (base, "YMid"))
    settle(doc)
    pasted = doc.copyObject([drilled, drilled.Solver, *drilled.Blocks], False)[0]
    doc.Hole.YLen, pasted.Blocks[0].XLen = 4, 100
    assert (volume(drilled), volume(pasted)) == (40_000 - 3 * 80, 50_000 - 3 * 40)
    with refused(doc, "mirror image without its pattern"):
        ortho.export_features(pasted, tmp_path / "part.ortho")
    ortho.suppress(next(block for block in pasted.Blocks if getattr(block, "Mirrored", "")))
    settle(doc)
    with refused(doc, "mirror image without its pattern"):
        ortho.export_features(pasted, tmp_path / "part.ortho")


def test_a_pasted_mirror_image_is_not_adopted(doc, drilled, base):
    ortho.mirror_pattern(doc.Hole, (base, "YMid"))
    settle(doc)
    image = next(block for block in drilled.Blocks if getattr(block, "Mirrored", ""))
    pasted = doc.copyObject(image, False)
    with refused(doc, "is a mirror image"):
        ortho.adopt(drilled, pasted)
