"""A drawing of a scheme by planes, and how it follows its model."""

import random

import FreeCAD
import pytest
from drawn_parts import kinds, notes, words
from pytest import approx

import freecad_ortho as ortho
from freecad_ortho.dimensioning import notation
from freecad_ortho.dimensioning.drafting.graphics import Pen
from freecad_ortho.dimensioning.layout_3d import Layout3D
from freecad_ortho.exchange.page_graphics import page_graphics
from freecad_ortho.operations.dimensions.anchors import anchors_of
from freecad_ortho.operations.drawings.create import current_draft

from dimensioned import drill
from helpers import example, refused, reopened, settle


def measured(drawing):
    """What TechDraw itself measures for each dimension, with its text."""
    return sorted((round(each.getRawValue(), 2), each.FormatSpec) for each in drawing.Dimensions)


def stated(scheme):
    linear = (each for axis in "XYZ" for each in ortho.dimensions(scheme, axis, references=True))
    return sorted((round(each.value, 2), each.text) for each in linear)


def in_title_block(drawing):
    return "|".join(each.words for each in page_graphics(drawing.Page, drawing.Page.Views).texts)


@pytest.mark.parametrize("name", ["bracket", "vice", "enclosure", "cabinet"])
def test_each_example_is_drawn_with_all_its_dimensions(doc, name):
    scheme = ortho.make_scheme(example(name))
    drawing = ortho.make_drawing(scheme)
    assert measured(drawing) == stated(scheme)
    for size in ortho.dimensions(scheme, "size"):
        assert any(size.text.split("x ")[-1] in each for each in words(drawing))
    assert ortho.title_fields(drawing)["general"] == "ISO 2768-m" and kinds(drawing) == []
    for axis, style in zip("XYZ", ("chain", "ordinate", "chain"), strict=True):
        ortho.set_layout(scheme, axis, style)
    assert kinds(drawing) == []
    drawing.Projection, drawing.Units = "third", "in"
    assert kinds(drawing) == []


@pytest.mark.parametrize("seed", range(4))
def test_nothing_overlaps_on_a_crowded_part(doc, part, base, seed):
    chance = random.Random(seed)
    for number in range(6):
        x, y = 6 + 12 * number + chance.random(), chance.uniform(6, 40)
        drill(part, base, "Hole", round(x, 1), round(y, 1), chance.choice([2, 3, 4]))
        ortho.add_block(part, "Pad", x=(x + 3, x + 5), y=(y, y + 3), z=(10, chance.uniform(11, 20)))
    doc.recompute()
    scheme = ortho.make_scheme(part)
    for axis in "XYZ":
        datum = chance.choice(ortho.planes(scheme, axis))[1][0]
        ortho.set_layout(scheme, axis, chance.choice(["datum", "chain", "ordinate"]), [datum])
    for each in chance.sample(ortho.dimensions(scheme), 10):
        ortho.specify(scheme, each, upper=0.048, lower=0.035)
    for side in ("XMin", "XMax", "YMin", "ZMin", "ZMax"):
        ortho.add_frame(scheme, "flatness", (base, side), 0.01)
        ortho.set_datum_letter(scheme, (base, side))
    assert set(kinds(ortho.make_drawing(scheme, chance.choice(["first", "third"])))) <= {
        "hidden_line"
    }


def test_views_lie_where_the_projection_puts_them_and_show_holes_end_on(doc, part, base, wall):
    drill(part, base, "Hole", 65, 20)
    part.Placement.Rotation = FreeCAD.Rotation(20, 30, 40)
    drawing = ortho.make_drawing(ortho.make_scheme(part))
    side = ortho.add_view(drawing, "left")
    front, top = map(ortho.drawing_views(drawing).get, ("Front", "Top"))
    assert top.Y < front.Y and side.X > front.X
    assert (tuple(top.Direction), tuple(side.Direction)) == ((0, 0, 1), (-1, 0, 0))
    homes = {each.FormatSpec: each.References2D[0][0] for each in drawing.Dimensions}
    assert homes["65"] == homes["20"] == top
    drawing.Projection, drawing.Units, drawing.Paper = "third", "in", "A2"
    settle(doc)
    assert top.Y > front.Y and side.X < front.X
    assert (65, "2.5591") in measured(drawing) and drawing.Page.Template.Width == 594


def test_a_drawing_in_inches_is_on_ansi_paper_with_its_tolerances_in_inches(doc, part, base):
    scheme = ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme, "third", units="in")
    sheet = drawing.Page.Template
    assert (sheet.Width.Value, sheet.Height.Value) == approx((11 * 25.4, 8.5 * 25.4))
    # ISO 2768-m gives 0.1 mm up to 6, 0.2 up to 30 and 0.3 up to 120: 0.00394, 0.00787, 0.01181 in.
    table = "SIZE UP TO|TOLERANCE|.2362|±.0039|1.1811|±.0078|4.7244|±.0118|15.748"
    assert table in in_title_block(drawing) and "ISO" not in in_title_block(drawing)
    drawing.Paper, scheme.GeneralTolerance = "ANSI D", "c"
    settle(doc)
    assert (sheet.Width.Value, sheet.Height.Value) == approx((34 * 25.4, 22 * 25.4))
    assert "TOLERANCE|.1181|±.0078|.2362|±.0118|" in in_title_block(drawing)


def test_general_tolerances_that_the_inch_table_lacks_are_written_out(doc, part, base):
    on = ortho.two_corner(base, "ZMax", "XMin")
    ortho.add_block(part, "Round", "rounded_edge", cut=True, on=on, radius=0.254)
    on, butt = ortho.two_corner(base, "ZMax", "XMax"), ("XMax", "ZMin")
    wedge = ortho.add_block(part, "Ramp", "wedge", on=on, axis="Y", butt=butt, x=20, z=20)
    scheme = ortho.make_scheme(part)
    ortho.dimension_by(scheme, wedge, "angle")
    ortho.add_block(
        part, "Wide", "rounded_edge", cut=True, x=(30, 40), y=(0, 5.08), z=(4.92, 10), radius=5.08
    )
    # An edge has 0.2 mm assumed below 0.5 mm, and 0.5 from 3 to 6. A leg of 10 to 50 has 0.5°.
    assert {"R.0100 ±.0078", "R.2000 ±.0196", "45° ±0.5°"} <= set(
        notes(ortho.make_drawing(scheme, units="in"))
    )
    assert {"R0.254 ±0.2", "R5.08", "45°"} <= set(notes(ortho.make_drawing(scheme)))


def test_a_drawing_follows_edits_undo_and_reopening(doc, part, base, wall, tmp_path):
    scheme = ortho.make_scheme(part)
    drawing, count = ortho.make_drawing(scheme), len(stated(scheme))
    ortho.specify(scheme, (base, "XMin"), (wall, "XMax"), upper=0.048, lower=0.035)
    base.XLen = 900
    hole = drill(part, base, "Hole", 65, 20)
    settle(doc)
    assert measured(drawing) == stated(scheme) and (10, "10 +0.048/+0.035") in measured(drawing)
    assert drawing.Page.Scale < 1 and "Ø8 THRU" in notes(drawing)
    steps = doc.UndoCount
    ortho.remove(hole)
    settle(doc)
    assert (doc.UndoCount, doc.HasPendingTransaction) == (steps + 1, False)
    shown = [each for each in drawing.Page.Views if each.TypeId.endswith("Dimension")]
    assert measured(drawing) == stated(scheme) and len(shown) == count
    doc.undo()
    settle(doc)
    assert measured(drawing) == stated(scheme) and len(stated(scheme)) == count + 2
    name = drawing.Name
    doc = reopened(doc, tmp_path)
    doc.Base.YLen = 70
    settle(doc)
    assert measured(doc.getObject(name)) == stated(doc.Dimensions)
    ortho.remove(doc.Part1)
    assert doc.Objects == []


def test_making_a_drawing_is_one_undo_step(doc, part, base):
    scheme = ortho.make_scheme(part)
    before = list(doc.Objects)
    ortho.make_drawing(scheme)
    doc.undo()
    assert doc.Objects == before


def test_a_drawing_can_be_held_and_a_copy_leaves_its_page_alone(doc, part, base, tmp_path):
    drawing = ortho.make_drawing(ortho.make_scheme(part))
    drawing.Follows, base.XLen = False, 90
    settle(doc)
    assert (80, "80") in measured(drawing)
    with refused(doc, "stale"):
        ortho.export_drawing(drawing, tmp_path / "a.dxf")
    drawing.Follows = True
    ortho.remove(doc.copyObject(drawing))
    settle(doc)
    assert (90, "90") in measured(drawing)


def test_slopes_zero_lengths_and_radii_are_notes(doc, part, base):
    pads = [ortho.add_block(part, "Pad", x=(20, 30), y=(y, y + 5), z=(10, 12)) for y in (5, 25)]
    hole, slopes = drill(part, base, "Hole", 55, 25), []
    for butt in (("XMax", "ZMax"), ("XMin", "ZMin")):
        on = ortho.two_corner(base, butt[1], butt[0])
        size = {"x": 4, "z": 4, "axis": "Y"}
        slopes.append(ortho.add_block(part, "Bevel", "wedge", butt=butt, cut=True, on=on, **size))
    scheme = ortho.make_scheme(part)
    ortho.separate(scheme, (pads[1], "ZMax"))
    ortho.specify(scheme, (pads[0], "ZMax"), (pads[1], "ZMax"), tolerance=0.01)
    ortho.specify(scheme, *((each, "Slope") for each in slopes), tolerance=0.1)
    ortho.dimension_by(scheme, hole, "radius")
    ortho.add_frame(scheme, "flatness", (slopes[0], "Slope"), 0.03)
    drawing = ortho.make_drawing(scheme, "third")
    assert {"0 ±0.01", "57.983 ±0.1", "45°", "R4 THRU", "0.03"} <= set(words(drawing))
    assert kinds(drawing) == []
    ortho.specify_angle(scheme, (pads[0], "ZMin"), (base, "YMin"), tolerance=0.1)
    anchors = anchors_of(scheme)
    tags = {each.words for each in Layout3D(anchors, notation.MM).all(anchors.resolved.measures)}
    assert {"0 ±0.01", "57.983 ±0.1", "45°", "R4", "Flatness | 0.03", "90° ±0.1°"} <= tags


def test_a_drawing_of_a_faulty_scheme_says_so(doc, part, base):
    scheme = ortho.make_scheme(part)
    ortho.unspecify(scheme, (base, "XMin"), (base, "XMax"))
    assert any("NOT FOR MANUFACTURE" in note for note in notes(ortho.make_drawing(scheme)))


def test_dxf_has_the_dimensions_with_their_tolerances(doc, part, base, tmp_path):
    hole, scheme = drill(part, base, "Hole", 65, 20), ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme)
    ortho.specify(scheme, (hole, "Diameter"), fit="H7")
    ortho.specify(scheme, (base, "XMin"), (base, "XMax"), upper=0.1, lower=-0.05)
    ortho.export_drawing(drawing, tmp_path / "a.dxf")
    lines = (tmp_path / "a.dxf").read_text(encoding="utf-8").splitlines()
    assert {"80 +0.10/-0.05", "CIRCLE"} <= set(lines) and any("8 H7 (+0.015/0)" in e for e in lines)
    for name, why in (("a.pdf", "only in the GUI"), ("a.png", ".dxf"), ("no/a.dxf", "written")):
        with refused(doc, why):
            ortho.export_drawing(drawing, tmp_path / name)


def test_bad_drawings_are_refused(doc, part):
    scheme = ortho.make_scheme(part)
    settle(doc)
    for args, why in (((), "no solid"), (("second",), "first or third"), (("first", "B"), "A4")):
        with refused(doc, why):
            ortho.make_drawing(scheme, *args)


def test_a_dimension_that_goes_and_comes_back_stays(doc, part, base, wall):
    scheme = ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme)
    for suppressed in (True, False, True, False):
        doc.openTransaction("Suppress")
        wall.Suppressed = suppressed
        settle(doc)
        doc.commitTransaction()
        assert len(drawing.Dimensions) == (3 if suppressed else 5)
        assert measured(drawing) == stated(scheme)


def test_a_drawing_outlives_undo_past_a_recompute_that_was_not_recorded(doc, part, base):
    scheme = ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme)
    doc.openTransaction("Add")
    boss = ortho.add_block(part, "Boss", on=ortho.center_face(base, "ZMax"), x=5, y=5, z=5)
    settle(doc)
    doc.commitTransaction()
    ortho.suppress(boss)
    settle(doc)
    doc.undo()
    doc.undo()
    settle(doc)
    assert measured(drawing) == stated(scheme)
    assert len(drawing.Dimensions) == 3


def test_a_frame_and_a_letter_on_a_patterns_copy_are_drawn(part):
    base = ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
    ortho.linear_pattern([drill(part, base, "Hole", 20, 25)], "X", 3, 20)
    scheme, copy = ortho.make_scheme(part), (ortho.blocks(part)[-1], "Diameter")
    ortho.add_frame(scheme, "perpendicularity", copy, 0.07, [(base, "ZMin")])
    ortho.set_datum_letter(scheme, copy, "K")
    drawing = ortho.make_drawing(scheme)
    assert {"Ø0.07", "K", "2× Ø8 THRU", "Ø8 THRU"} <= set(notes(drawing)) and kinds(drawing) == []


def test_no_hidden_line_is_drawn_over_an_edge_that_is_seen(doc, part, base):
    ortho.add_block(part, "Pocket", cut=True, on=ortho.center_face(base, "ZMax"), x=60, y=30, z=6)
    drawing = ortho.make_drawing(ortho.make_scheme(part), scale=1)
    ortho.add_view(drawing, "front")
    ortho.remove_view(drawing, "Section A-A")
    (front,) = (b for b in current_draft(drawing).layout.sheets[0].origins if b.name == "front")
    hidden = front.drawn.segments(Pen.HIDDEN)
    assert {f"x={a:g}" if a == c else f"z={b:g}" for (a, b), (c, _) in hidden} == {
        "x=10",
        "x=70",
        "z=4",
    }
    assert kinds(drawing) == ["hidden_line"]
