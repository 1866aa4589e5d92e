"""What a sheet says about features, which views it has, and a user's changes to it."""

import random
import re

import pytest
from drawn_parts import (
    BORE,
    DEPTH,
    SINK,
    drawn,
    kinds,
    notes,
    on,
    plate,
    seeded_part,
    titles,
    unread,
    words,
)
from pytest import approx

import freecad_ortho as ortho
from freecad_ortho.dimensioning.drafting.graphics import Pen
from freecad_ortho.operations.drawings.create import current_draft

from helpers import example, refused, reopened, settle
from paired_parts import doweled

BOTH = pytest.mark.parametrize("by", ["planes", "features"])
EXAMPLES = {
    "motor_mount": (("Foot", "YLen", 64), ["4× Ø3.4 THRU", "2× SLOT 5.5 × 22 THRU", "4× R6"]),
    "housing": (("Flange", "ZLen", 15), ["Ø90 PCD", f"{BORE}Ø11 {DEPTH}6.4", "Ø47", "1.85"]),
    "shaft": (("Body", "XLen", 70), [f"M6-6H {DEPTH}12", "2× 1 × 45°", "16.5", "Ø19", "Ø32"]),
    "manifold": (
        ("Body", "XLen", 125),
        [f"Ø8 {DEPTH}98", "2× 25 (=50)", "25°", f"3× G1/8 {DEPTH}8"],
    ),
    "enclosure": (("Shell", "XLen", 140), [f"4× Ø2.5 {DEPTH}5 FLAT", "4× Ø7", "27.5"]),
}


def blocks(drawing):
    return {b.title: b for sheet in current_draft(drawing).layout.sheets for b in sheet.origins}


def place(item):
    return approx((item.X.Value, item.Y.Value), abs=0.01)


def move(item, x, y):
    item.X, item.Y = item.X.Value + x, item.Y.Value + y
    return item.X.Value, item.Y.Value


def saying(drawing, text):
    found = (each for each in drawing.Texts if each.Text == [text])
    return next(found, None) or next(d for d in drawing.Dimensions if d.FormatSpec == text)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_check_finds_nothing_on_an_example_before_or_after_an_edit(doc, name):
    (label, prop, value), wanted = EXAMPLES[name]
    drawing = drawn(example(name))
    assert set(wanted) <= set(words(drawing)) and kinds(drawing) == []
    assert drawing.Page.Template.Width.Value <= 420 and drawing.Page.Scale >= 1
    setattr(doc.getObjectsByLabel(label)[0], prop, value)
    assert kinds(drawing) == []


@pytest.mark.parametrize("seed", range(10))
def test_every_size_and_place_can_be_read_off_the_sheet(doc, seed):
    chance = random.Random(seed)
    part, size, known = seeded_part(chance)
    drawing = drawn(part, projection=chance.choice(["first", "third"]))
    assert unread(drawing, size, known) == [] and kinds(drawing) == []


def test_the_reader_of_sheets_misses_a_dimension_that_is_gone(doc):
    part, size, known = seeded_part(random.Random(2))
    drawing = drawn(part)
    ortho.unspecify(drawing.Scheme, ortho.dimensions(drawing.Scheme, "Y")[0])
    settle(doc)
    assert unread(drawing, size, known) and kinds(drawing) == ["no_size"]


@BOTH
def test_only_holes_that_are_alike_in_everything_share_a_callout(doc, by):
    part, base = plate(120)
    for x, more in ((10, {}), (25, {}), (45, {"depth": 12}), (70, {"thread_class": "5H"})):
        ortho.add_hole(part, "Tapped", on(base, "ZMax", x=x, y=12), thread="M6", **more)
    ortho.add_hole(part, "Below", on(base, "ZMin", x=90, y=12), thread="M6", depth=12)
    hole = ortho.add_block(
        part, "Hole", "cylinder", cut=True, diameter=8, z=9, on=on(base, "ZMax", x=30, y=35)
    )
    tip = ortho.center_face(hole, "ZMin")
    ortho.add_block(part, "Point", "cone", cut=True, x=8, z=2.403, wide_end="top", on=tip)
    said = notes(drawn(part, by))
    threads = ["2× M6-6H THRU", "M6-5H THRU", f"M6-6H {DEPTH}12", f"M6-6H {DEPTH}12"]
    assert sorted(each for each in said if "M6" in each) == threads
    assert [each for each in said if "Ø8" in each] == [
        f"Ø8 {DEPTH}9" if by == "features" else f"Ø8 ({DEPTH}9)"
    ]


@BOTH
def test_an_inch_sheet_is_all_in_inches_as_asme_writes_them(doc, by):
    part, base = plate(76.2, 50.8, 12.7)
    for x in (12.7, 38.1):
        ortho.add_hole(
            part, "Screw", on(base, "ZMax", x=x, y=12.7), diameter=6.35, countersink=(12.7, 82)
        )
    ortho.chamfer(part, [((base, "ZMax"), (base, "XMax"))], 2.54, second=1.27)
    drawing = drawn(part, by, projection="third", units="in")
    ortho.specify(drawing.Scheme, (base, "XMin"), (base, "XMax"), upper=0.0508, lower=0)
    settle(doc)
    said = words(drawing)
    assert {"2X Ø.250 THRU", f"{SINK}Ø.500 X 82°", "3.000 +.002/-.000", ".500"} <= set(said)
    assert any(each.endswith("X .050") for each in said)
    assert not [each for each in said if re.search(r"mm|×|(?<!\d)0\.", each)]


def test_inch_limits_are_rounded_inwards(doc):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=30, y=25), diameter=20)
    scheme = ortho.make_scheme(part, by="features")
    ortho.specify(scheme, (hole, "Diameter"), fit="H7")
    # 20 to 20.021 mm is 0.787402 to 0.788228 in.
    assert "Ø.7874 H7 (+.0008/+.0001) THRU" in notes(ortho.make_drawing(scheme, units="in"))


def test_a_scheme_by_planes_gives_a_hexagon_across_its_flats_too(doc):
    part, base = plate()
    nut = ortho.add_block(
        part, "Nut", "prism", cut=True, on=on(base, "ZMax", x=15, y=20), y=5.5, z=2.4
    )
    ortho.linear_pattern(nut, "X", 3, 15)
    assert "(3× HEX 5.5 AF)" in words(drawn(part, "planes"))


def test_many_holes_go_in_a_table(doc):
    part, base = plate(160, 100, 8)
    places = [(10 + 12 * at + at**2 % 5, 12 + 37 * at % 76) for at in range(12)]
    for at, (x, y) in enumerate(places):
        ortho.add_hole(part, "Hole", on(base, "ZMax", x=x, y=y), diameter=4 + at % 2)
    drawing = drawn(part)
    cells = [each.words for each in blocks(drawing)["Hole table"].texts]
    rows = {
        cell: cells[at + 1 : at + 3]
        for at, cell in enumerate(cells)
        if re.fullmatch(r"[AB]\d", cell)
    }
    assert sorted(tuple(map(int, each)) for each in rows.values()) == places
    assert {"Ø4 THRU", "Ø5 THRU"} <= set(cells) and all(
        notes(drawing).count(tag) == 2 for tag in rows
    )
    assert sorted(each.FormatSpec for each in drawing.Dimensions) == ["100", "160", "8"]
    assert kinds(drawing) == []


def test_a_part_gets_the_views_that_it_needs_and_no_more(doc):
    part, base = plate()
    drawing = drawn(part)
    assert len(titles(drawing)) == 2
    ortho.add_block(part, "Pocket", cut=True, on=on(base, "ZMax", x=30, y=20), x=30, y=20, z=6)
    assert titles(drawing) == ["Section A-A", "Top"]
    section = blocks(drawing)["Section A-A"]
    ((loop,),) = (each.loops for each in section.drawn.hatches)
    area = (
        sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(loop, [*loop[1:], loop[0]], strict=True)) / 2
    )
    assert round(abs(area) / drawing.Page.Scale**2) in (80 * 20 - 30 * 6, 50 * 20 - 20 * 6)
    assert not list(section.drawn.segments(Pen.HIDDEN))


def test_a_turned_part_lies_flat_with_its_diameters_in_one_view(doc):
    part = ortho.make_component("Spindle")
    body = ortho.add_block(part, "Body", "cylinder", x=(-15, 15), y=(-15, 15), z=(0, 70))
    ortho.add_block(part, "End", "cylinder", on=ortho.center_face(body, "ZMax"), diameter=20, z=30)
    drawing = drawn(part)
    assert titles(drawing) == ["Front"]
    found = {each.FormatSpec: each.Type[-1] for each in drawing.Dimensions}
    assert found == {"Ø30": "Y", "Ø20": "Y", "70": "X", "100": "X"}


def test_what_is_too_small_gets_a_detail_and_a_thread_its_lines(doc):
    drawing = drawn(example("shaft"), scale=1)
    detail = ortho.drawing_views(drawing)["Detail B"]
    assert detail.Scale == 5 and saying(drawing, "1.3").References2D[0][0] == detail
    thin = blocks(drawing)["Section A-A"].drawn.segments(Pen.THIN)
    assert {(a[1], abs(a[0] - b[0])) for a, b in thin} >= {(3, 12), (-3, 12)}


def test_further_sheets_come_before_an_illegible_one(doc):
    part, base = plate(110, 80, 70)
    for face, mids in (
        ("ZMax", {"x": 20, "y": 15}),
        ("YMin", {"x": 30, "z": 20}),
        ("XMax", {"y": 30, "z": 40}),
    ):
        ortho.add_hole(part, "Hole", on(base, face, **mids), diameter=2.5, depth=6)
    drawing = drawn(part, paper="A4")
    count = 1 + len(drawing.Pages)
    assert count > 1 and drawing.Page.Scale == 1 and kinds(drawing) == []
    assert ortho.title_fields(drawing)["sheet"] == f"1/{count}"
    assert all(len(page.Views) > 2 for page in drawing.Pages)
    drawing.Paper = "A1"
    assert kinds(drawing) == [] and drawing.Pages == []
    ortho.remove(drawing)
    assert not [each for each in doc.Objects if each.TypeId.startswith("TechDraw")]


def test_what_the_user_moves_stays_through_edits_and_reopening(doc, tmp_path):
    part, base = plate()
    ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6)
    drawing = drawn(part, paper="A3", scale=1)
    drawing.Notes = ["Deburr."]
    top = ortho.drawing_views(drawing)["Top"]
    length, callout, note = (saying(drawing, each) for each in ("80", "Ø6 THRU", "1. Deburr."))
    wanted = [move(length, 4, -12), move(callout, -25, 30), move(note, 10, 40)]
    settle(doc)
    assert [place(each) for each in (length, callout, note)] == wanted
    there = move(top, 60, -5)
    settle(doc)
    assert place(top) == there and place(callout) == (wanted[1][0] + 60, wanted[1][1] - 5)
    name, names = drawing.Name, [each.Name for each in (top, length, callout, note)]
    doc = reopened(doc, tmp_path)
    doc.Base.XLen, drawing = 90, doc.getObject(name)
    settle(doc)
    top, length, callout, note = map(doc.getObject, names)
    assert (length.FormatSpec, place(length), place(top)) == ("90", wanted[0], there)
    # The hole is as far from the left side as it was, and that is 5 further from the middle.
    assert place(callout) == (wanted[1][0] + 55, wanted[1][1] - 5) and place(note) == wanted[2]
    ortho.reset_layout(drawing)
    assert place(top) != there and drawing.Edits == ""


def test_views_and_sections_that_the_user_adds_or_drops_follow_the_model(doc):
    part, base = plate()
    hole = ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6)
    drawing = drawn(part)
    ortho.add_view(drawing, "rear")
    ortho.add_section(drawing, (hole, "XMid"), "XMax")
    ortho.remove_view(drawing, "Picture")
    ortho.set_dimension(drawing.Scheme, (base, "XMin"), (hole, "XMid"), 33)
    assert set(ortho.drawing_views(drawing)) == {"Top", "Rear", "Section A-A"}
    assert blocks(drawing)["Section A-A"].image.spec.cut == approx(33) and kinds(drawing) == []
    doc.removeObject(ortho.drawing_views(drawing)["Rear"].Name)
    assert "Rear" not in titles(drawing)
    ortho.remove(hole)
    assert "Section A-A" not in titles(drawing) and kinds(drawing) == []


def test_a_change_of_views_is_one_undo_step_and_bad_ones_are_refused(doc):
    part, base = plate()
    drawing = drawn(part)
    before = titles(drawing)
    ortho.add_view(drawing, "bottom")
    doc.undo()
    assert titles(drawing) == before
    for call, argument, text in (
        (ortho.add_view, "side", "front"),
        (ortho.add_section, (base, "XMin"), "does not cut"),
        (ortho.remove_view, "Rear", "has the views"),
    ):
        with refused(doc, text):
            call(drawing, argument)
    for scale, text in ((-1, "1:10000"), (50, "does not suit"), ("big", "Scale")):
        with refused(doc, text):
            ortho.make_drawing(drawing.Scheme, scale=scale)


def test_a_scale_that_is_set_on_the_drawing_or_on_a_view_holds(doc):
    drawing = drawn(plate()[0])
    drawing.Scale = 0.5
    front = ortho.drawing_views(drawing)["Front"]
    assert front.Scale == 0.5 and ortho.title_fields(drawing)["scale"] == "1:2"
    front.Scale = 2
    assert ortho.drawing_views(drawing)["Top"].Scale == drawing.Scale == 2


def test_the_check_finds_overlapping_text_and_what_is_off_the_frame(doc):
    part, base = plate()
    ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6)
    drawing = drawn(part)
    callout, length = saying(drawing, "Ø6 THRU"), saying(drawing, "80")
    view = length.References2D[0][0]
    callout.X, callout.Y = view.X + length.X, view.Y + length.Y
    assert [f.message for f in ortho.check_drawing(drawing)] in (
        ['"Ø6 THRU" overlaps "80".'],
        ['"80" overlaps "Ø6 THRU".'],
    )
    callout.X = -20
    assert kinds(drawing) == ["off_frame"]
    ortho.reset_layout(drawing)
    front, top = map(ortho.drawing_views(drawing).get, ("Front", "Top"))
    front.X, front.Y = top.X, top.Y
    assert "overlapping_views" in kinds(drawing)


def test_the_sheet_says_so_where_a_body_on_top_makes_the_step_file_differ(doc):
    part, _ = plate()
    drawing = drawn(part)
    body = doc.addObject("PartDesign::Body", "Finished")
    body.BaseFeature = part
    assert kinds(drawing) == ["not_the_whole_part"]
    assert "NOT THE WHOLE PART" in " ".join(notes(drawing)) and "Finished" in " ".join(
        notes(drawing)
    )
    body.removeObjectsFromDocument()
    doc.removeObject(body.Name)
    assert kinds(drawing) == [] and "NOT THE" not in " ".join(notes(drawing))


def test_an_assembly_has_balloons_and_a_parts_list_that_follow(doc):
    lower, upper, _ = doweled([(15, 25), (65, 25)], [(15, 25), (65, 25)])
    drawing = ortho.make_drawing(ortho.assemble(lower))
    ortho.set_title(drawn(upper), number="D-2", material="Brass")
    upper.Label = "<b>=Lid"
    cells = [each.words for each in blocks(drawing)["Parts list"].texts]
    assert cells[5:] == ["1", "1", lower.Label, "2", "1", "<b>=Lid", "D-2", "Brass"]
    assert sorted(each.text.words for each in blocks(drawing)["Picture"].labels) == ["1", "2"]
    assert "(20)" in words(drawing) and kinds(drawing) == []
    ortho.blocks(upper)[0].ZLen = 14
    settle(doc)
    assert "(24)" in words(drawing)


def test_engraved_text_is_quoted_as_it_is(doc):
    part, base = plate()
    ortho.add_text(part, "Mark", "Lo", ortho.center_face(base, "ZMax"), height=8, depth=1)
    drawing = drawn(part, units="in")
    assert '"Lo"' in " ".join(notes(drawing)) and kinds(drawing) == []


def test_radial_holes_and_slots_share_a_callout_with_their_spacing(doc):
    part = ortho.make_component("Collar")
    ring = ortho.add_block(part, "Ring", "cylinder", x=(-30, 30), y=(-30, 30), z=(0, 24))
    screw = ortho.add_hole(part, "Screw", on(ring, "XMax", y=30, z=8), diameter=5, depth=10)
    ortho.polar_pattern(screw, ring, 3)
    slot = ortho.add_block(
        part, "Slot", "slot", cut=True, on=on(ring, "ZMax", x=9, y=30), x=10, y=5, z=4
    )
    ortho.polar_pattern(slot, ring, 3)
    drawing = drawn(part)
    wanted = [f"3× Ø5 {DEPTH}10", "3× 120°", f"3× SLOT 5 × 10 {DEPTH}4", "RADIAL", "Ø42 PCD"]
    assert set(wanted) <= set(notes(drawing)) and kinds(drawing) == []
    assert sorted(each.FormatSpec for each in drawing.Dimensions) == ["24", "8", "Ø60"]


def test_holes_with_heads_on_one_side_make_a_plate_unsymmetric(doc):
    part, base = plate()
    ortho.add_hole(part, "Screw", on(base, "ZMax", x=20, y=15), diameter=4, counterbore=(8, 3))
    assert [
        name for _, (plane, *_) in ortho.planes(drawn(part).Scheme, "Z") for name in plane[1:]
    ] == ["ZMin", "Shoulder", "ZMax"]


def test_no_edge_from_behind_shows_through_a_section(doc):
    """FreeCAD alone draws the shaft's far shoulder, and bits of two holes in the bleed drilling."""
    lines = blocks(drawn(example("shaft"), scale=1))["Section A-A"].image.outline.lines
    at_shoulder = sorted(
        round(abs(a[1] - b[1]), 1) for a, b, _ in lines if a[0] == approx(58) == b[0]
    )
    assert list(filter(None, at_shoulder)) == [5.2, 5.2]
    lines = blocks(drawn(example("manifold"), scale=1))["Section A-A"].image.outline.lines
    upright = (
        a[0] for a, b, _ in lines if a[0] == approx(b[0], abs=0.01) and abs(a[1] - b[1]) > 0.3
    )
    assert {round(abs(x)) for x in upright} == {0, 40}
