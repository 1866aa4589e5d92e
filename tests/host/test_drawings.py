import csv
import random
from html.parser import HTMLParser
from itertools import combinations

import FreeCAD
import pytest
from pytest import approx

import freecad_ortho as ortho
from freecad_ortho.dimensioning import notation
from freecad_ortho.dimensioning.drafting.primitives import Primitives, moved, overlap
from freecad_ortho.dimensioning.drafting.sheet import PAPERS, lay_out
from freecad_ortho.dimensioning.layout_3d import Layout3D
from freecad_ortho.document.compat.techdraw import hidden_and_seen
from freecad_ortho.operations.dimensions.anchors import anchors_of

from dimensioned import drill
from helpers import example, refused, reopened, settle


def measured(drawing):
    """What TechDraw itself measures for each dimension, with its text."""
    return sorted((round(each.getRawValue(), 3), each.FormatSpec) for each in drawing.Dimensions)


def stated(scheme):
    linear = (each for axis in "XYZ" for each in ortho.dimensions(scheme, axis, references=True))
    return sorted((round(each.value, 3), each.text) for each in linear)


def notes(drawing):
    return [each.Text[0] for each in drawing.Texts]


def check_nothing_overlaps(scheme, projection, unit=notation.MM):
    sheet = lay_out(anchors_of(scheme), projection, None, unit, ("Part", "Scheme"))
    texts, outlines = list(sheet.primitives.texts), []
    for view, origin in zip(sheet.views, sheet.origins, strict=True):
        texts += [each.text._replace(at=moved(each.text.at, origin)) for each in view.linears]
        outlines.append((*moved(view.outline[:2], origin), *moved(view.outline[2:], origin)))
    rects = [*((text.rect, text.words) for text in texts), *((rect, "view") for rect in outlines)]
    assert [(a[1], b[1]) for a, b in combinations(rects, 2) if overlap(a[0], b[0])] == []
    across, up = PAPERS[sheet.paper]
    assert all(
        r[0] >= 10 and r[1] >= 10 and r[2] <= across - 10 and r[3] <= up - 10 for r, _ in rects
    )


@pytest.mark.parametrize("name", ["bracket", "vice", "enclosure", "cabinet"])
def test_each_example_is_drawn_with_all_its_dimensions(doc, name):
    scheme = ortho.make_scheme(example(name))
    drawing = ortho.make_drawing(scheme)
    assert measured(drawing) == stated(scheme)
    for size in ortho.dimensions(scheme, "size"):
        assert any(note.endswith(size.text) for note in notes(drawing))
    assert "General tolerances ISO 2768-m" in notes(drawing)
    settle(doc)
    for style in ("datum", "chain", "ordinate"):
        for axis in "XYZ":
            ortho.set_layout(scheme, axis, style)
        check_nothing_overlaps(scheme, "first")
    check_nothing_overlaps(scheme, "third", notation.INCH)


@pytest.mark.parametrize("seed", range(8))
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
    check_nothing_overlaps(scheme, chance.choice(["first", "third"]))


def test_views_lie_where_the_projection_puts_them_and_show_holes_end_on(doc, part, base, wall):
    drill(part, base, "Hole", 65, 20)
    part.Placement.Rotation = FreeCAD.Rotation(20, 30, 40)
    scheme = ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme)
    front, top, side, *_ = drawing.Views
    assert top.Y < front.Y and side.X > front.X
    assert (tuple(top.Direction), tuple(side.Direction)) == ((0, 0, 1), (-1, 0, 0))
    homes = {each.FormatSpec: each.References2D[0][0] for each in drawing.Dimensions}
    assert homes["65"] == homes["20"] == top
    drawing.Projection, drawing.Units, drawing.Paper = "third", "in", "A2"
    settle(doc)
    assert top.Y > front.Y and side.X > front.X and tuple(side.Direction) == (1, 0, 0)
    assert (65, "2.5591") in measured(drawing) and drawing.Page.Template.Width == 594


def test_a_drawing_in_inches_is_on_ansi_paper_with_its_tolerances_in_inches(doc, part, base):
    scheme = ortho.make_scheme(part)
    drawing = ortho.make_drawing(scheme, "third", units="in")
    sheet = drawing.Page.Template
    assert (sheet.Width.Value, sheet.Height.Value) == approx((11 * 25.4, 8.5 * 25.4))
    # ISO 2768-m gives 0.1 mm up to 6, 0.2 up to 30 and 0.3 up to 120: 0.00394, 0.00787, 0.01181 in.
    table = "Size up to|Tolerance|0.2362|±0.0039|1.1811|±0.0078|4.7244|±0.0118|15.748"
    assert table in "|".join(notes(drawing)) and "ISO" not in "".join(notes(drawing))
    drawing.Paper, scheme.GeneralTolerance = "ANSI D", "c"
    settle(doc)
    assert (sheet.Width.Value, sheet.Height.Value) == approx((34 * 25.4, 22 * 25.4))
    assert "Tolerance|0.1181|±0.0078|0.2362|±0.0118|" in "|".join(notes(drawing))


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
    assert {"R0.01 ±0.0078", "R0.2 ±0.0196", "45° ±0.5°"} <= set(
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
    assert drawing.Page.Scale < 1 and "Ø8" in notes(drawing)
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
    assert {"0 ±0.01", "57.983 ±0.1", "45°", "R4", "0.03"} <= set(notes(ortho.make_drawing(scheme)))
    check_nothing_overlaps(scheme, "third")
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
    assert {"80 +0.10/-0.05", "Ø8 H7 (+0.015/0)", "CIRCLE"} <= set(lines)
    assert lines.count("DIMENSION") == 5
    for name, words in (("a.pdf", "only in the GUI"), ("a.png", ".dxf"), ("no/a.dxf", "written")):
        with refused(doc, words):
            ortho.export_drawing(drawing, tmp_path / name)


def test_bad_drawings_are_refused(doc, part):
    scheme = ortho.make_scheme(part)
    settle(doc)
    for args, words in (((), "no solid"), (("second",), "first or third"), (("first", "B"), "A4")):
        with refused(doc, words):
            ortho.make_drawing(scheme, *args)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("label", ["=1+1", "@SUM(A1)", '-2,"x"', "+<script>&amp;"])
def test_labels_stay_text_in_reports(part, base, tmp_path, label):
    base.Label = label
    scheme = ortho.make_scheme(part)
    ortho.add_requirement(scheme, label + "!", (base, "XMin"), (base, "XMax"), 79)
    for export in (ortho.export_inspection, ortho.export_stack_report):
        export(scheme, tmp_path / "a.csv")
        cells = [cell for row in rows(tmp_path / "a.csv") for cell in row if label in cell]
        assert cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
        export(scheme, tmp_path / "a.html")
        page = Page(tmp_path / "a.html")
        assert "script" not in page.tags and any(f"{label} XMin" in text for text in page.texts)


def test_the_inspection_table_has_each_limit(part, base, tmp_path):
    hole, scheme = drill(part, base, "Hole", 65, 20), ortho.make_scheme(part)
    ortho.specify(scheme, (hole, "Diameter"), fit="H7")
    ortho.add_frame(scheme, "flatness", (base, "ZMin"), 0.02)
    ortho.export_inspection(scheme, tmp_path / "a.csv")
    header, *body = rows(tmp_path / "a.csv")
    columns = [
        header.index(name) for name in ("Nominal", "Lower", "Minimum", "Maximum", "Tolerance")
    ]
    assert [[row[at] for at in columns] for row in (body[0], *body[5:])] == [
        ["65", "-0.3", "64.7", "65.3", "ISO 2768-m"],
        ["8", "0", "8", "8.015", "H7"],
        ["0", "0", "0", "0.02", "given"],
    ]


def test_the_stack_report_has_results_shares_and_a_histogram(doc, part, base, wall, tmp_path):
    scheme = ortho.make_scheme(part)
    with refused(doc, "no requirements"):
        ortho.export_stack_report(scheme, tmp_path / "a.csv")
    gap = ortho.add_requirement(scheme, "Gap", (wall, "XMax"), (base, "XMax"), 69.6)
    ortho.export_stack_report(gap, tmp_path / "a.csv")
    found = {row[0]: row[1:] for row in rows(tmp_path / "a.csv") if row}
    assert found["Worst-case minimum"] == ["69.5"] and found["Verdict"][0].startswith("Fails")
    assert float(found["RSS half width"][0]) == approx(0.13**0.5)
    assert found["Base XMin to Wall XMax"] == ["-1", "10", "0.2", "-0.2", "40", "30.8"]
    ortho.export_stack_report(ortho.verify(gap).stack, tmp_path / "a.html")
    assert Page(tmp_path / "a.html").tags.count("rect") == 40
    with refused(doc, ".csv or .html"):
        ortho.export_stack_report(gap, tmp_path / "a.txt")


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
    assert {"Ø0.07", "K", "3x Ø8"} <= set(notes(ortho.make_drawing(scheme)))
    check_nothing_overlaps(scheme, "first")


def test_no_hidden_line_is_drawn_over_an_edge_that_is_seen(doc, part, base):
    ortho.add_block(part, "Pocket", cut=True, on=ortho.center_face(base, "ZMax"), x=60, y=30, z=6)
    doc.recompute()
    primitives = Primitives()
    primitives.dashes(
        *hidden_and_seen(part.Shape, FreeCAD.Vector(1, 0, 0), FreeCAD.Vector(0, 0, 1), 1)
    )
    on = {(f"x={a:g}" if a == c else f"z={b:g}") for (a, b), (c, _) in primitives.lines}
    assert on == {"x=10", "x=70", "z=4"}
