import json
import shutil
from pathlib import Path

import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.solids.shapes.truetype import USUAL_FONT, font_folder

from helpers import box, face_names, refused, reopened, settle, sheet, span, volume

BASE = 80 * 50 * 10
VIEWS = {
    "ZMax": ((1, 0, 0), (0, 1, 0)),
    "ZMin": ((1, 0, 0), (0, -1, 0)),
    "YMin": ((1, 0, 0), (0, 0, 1)),
    "YMax": ((-1, 0, 0), (0, 0, 1)),
    "XMax": ((0, 1, 0), (0, 0, 1)),
    "XMin": ((0, -1, 0), (0, 0, 1)),
}
"""Right and up in FreeCAD's standard views."""


def write(base, text, face="ZMax", **options):
    part = ortho.component_of(base)
    return ortho.add_text(part, "Mark", text, ortho.center_face(base, face), **options)


def lean(block, right, up):
    """To which side of its box a letter's material lies: left and down for an L."""
    floor = max(ortho.feature_faces(block).Faces, key=lambda face: len(face.Edges))
    off = floor.CenterOfMass - (block.Corner + block.Size / 2)
    return tuple(round(off.dot(Vector(*way)) / abs(off.dot(Vector(*way)))) for way in (right, up))


def area_of(wire):
    """By the shoelace formula. The kernel's own figure for a spline is good to 0.5% only."""
    points = wire.discretize(Deflection=1e-4)
    pairs = zip(points, points[1:] + points[:1], strict=True)
    return abs(sum(a.x * b.y - a.y * b.x for a, b in pairs)) / 2


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("face", VIEWS)
def test_it_reads_the_right_way_round_on_every_face(doc, part, base, face, cut):
    mark = write(base, "L", face, height=6, depth=1, cut=cut)
    assert (volume(part).expected < BASE) == cut
    assert lean(mark, *VIEWS[face]) == (-1, -1)
    assert abs(mark.Size.dot(Vector(*VIEWS[face][1]))) == pytest.approx(6)
    level, inwards = getattr(base, face).Value, cut == face.endswith("Max")
    assert span(mark, face[0]) == ((level - 1, level) if inwards else (level, level + 1))


@pytest.mark.parametrize(
    ("direction", "side"), [("up", (1, -1)), ("left", (1, 1)), ("down", (-1, 1))]
)
def test_it_can_read_in_other_directions(base, direction, side):
    assert lean(write(base, "L", direction=direction), *VIEWS["ZMax"]) == side


def test_on_the_floor_of_a_pocket_it_reads_from_above(part, base):
    on = ortho.center_face(base, "ZMax")
    pocket = ortho.add_block(part, "Pocket", on=on, x=30, y=20, z=4, cut=True)
    mark = write(pocket, "L", "ZMin", depth=1)
    assert (span(mark, "Z"), lean(mark, *VIEWS["ZMax"])) == ((6, 7), (-1, -1))


@pytest.mark.parametrize("letter", "BSgé8Øß")
def test_a_letter_is_the_one_that_freetype_draws(base, letter):
    faces = ortho.feature_faces(write(base, letter, height=20)).Faces
    tops = [wire for face in faces if face.BoundBox.ZMin > 10.4 for wire in face.Wires]
    (theirs,), (capital,) = (
        Part.makeWireString(each, str(font_folder() / USUAL_FONT), 30, 0) for each in (letter, "H")
    )
    scale = 20 / capital[0].BoundBox.YLength
    expected = sorted(area_of(wire) * scale**2 for wire in theirs)
    # FreeType's hinting moves each stroke a little.
    assert sorted(map(area_of, tops)) == pytest.approx(expected, rel=0.05)


def test_a_rectangular_letter_removes_its_rectangle(part, base):
    if not (font := next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)):
        pytest.skip("DejaVu Sans is not installed")
    write(base, "I", height=14.93, depth=2, cut=True, font=str(font))
    assert volume(part) == BASE - 2.02 * 14.93 * 2  # Its I is 202 by 1493 units.


def test_the_text_is_edited_as_text_and_stays_centred(doc, part, base):
    mark = write(base, "H", height=5)
    one = volume(part).expected - BASE
    width = mark.XLen.Value
    mark.Text = "HH"
    pitch = mark.XLen.Value - width
    mark.Text = "H H\n\nH"
    assert mark.XLen.Value > width + pitch and mark.YLen.Value == pytest.approx(5 + 2 * 8)
    assert (mark.XMid.Value, mark.YMid.Value) == pytest.approx((40, 25))
    assert volume(part).expected - BASE == pytest.approx(3 * one, rel=5e-3)
    mark.Height = 10
    assert volume(part).expected - BASE == pytest.approx(12 * one, rel=5e-3)
    doc.undo()
    with refused(doc, "Mark", "shape's values"):
        ortho.set_length(mark, "X", 30)


@pytest.mark.parametrize(("align", "side"), [("left", "XMin"), ("right", "XMax")])
def test_lines_line_up(base, align, side):
    faces = ortho.feature_faces(write(base, "H\nHH", align=align)).Faces
    tops = sorted((f.BoundBox for f in faces if f.BoundBox.ZMin > 10.4), key=lambda b: -b.YMin)
    outermost = (min if align == "left" else max)(getattr(each, side) for each in tops[1:])
    assert getattr(tops[0], side) == pytest.approx(outermost)


def test_accents_and_letters_that_overlap_give_a_valid_solid(part, base):
    mark = write(base, "ç__Ж", cut=True)
    assert volume(part).expected < BASE and len(part.Shape.Solids) == 1
    mark.Text = "é"
    composed = volume(part)
    mark.Text = "e\N{COMBINING ACUTE ACCENT}"
    assert composed == volume(part).expected


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (" \n", {}, "empty"),
        (None, {}, "not text"),
        ("A中", {}, "U+4E2D"),
        ("A\tB", {}, "control character"),
        ("A" * 401, {}, "at most 400"),
        ("A", {"height": 0}, "height"),
        ("A", {"depth": -1}, "depth"),
        ("A", {"font": "Nowhere.ttf"}, "not found"),
        ("A", {"font": __file__}, ".ttf"),
        ("A", {"direction": "north"}, "direction"),
    ],
)
def test_bad_text_is_refused(doc, base, text, options, words):
    with refused(doc, "Mark", words):
        write(base, text, **options)


def test_a_damaged_font_and_a_missing_face_are_refused(doc, part, base, tmp_path):
    (font := tmp_path / "cut.ttf").write_bytes((font_folder() / USUAL_FONT).read_bytes()[:3000])
    with refused(doc, "cut.ttf", "TrueType"):
        write(base, "A", font=str(font))
    with refused(doc, "a face"):
        ortho.add_text(part, "Mark", "A", None)


def test_without_its_font_it_keeps_its_letters(doc, part, base, tmp_path):
    font = Path(shutil.copy(font_folder() / USUAL_FONT, tmp_path / "own.ttf"))
    sheet(doc, serial="17")
    write(base, "X", font=str(font), cut=True).setExpression("Text", "Sheet.serial")
    before = volume(part)
    font.unlink()
    doc = reopened(doc, tmp_path)
    doc.Mark.touch()
    assert doc.Mark.Text == "17" and before == volume(doc.Part1).expected
    doc.Sheet.set("A1", "711")
    assert volume(doc.Part1).expected < before.expected
    doc.Mark.setExpression("Text", None)
    with refused(doc, "own.ttf", "not found"):
        ortho.set_shape(doc.Mark, text="12")


def test_an_expression_feeds_the_text_and_its_copies(doc, part, base, console):
    cells = sheet(doc, mark="T")
    mark = write(base, "L")
    ortho.linear_pattern(mark, "Y", 2, 10)
    mark.setExpression("Text", "Sheet.mark")
    one = volume(part).expected - BASE
    cells.set("A1", "TT")
    assert volume(part).expected - BASE == pytest.approx(2 * one, rel=5e-3)
    assert [block.Text for block in part.Blocks[1:]] == ["TT", "TT"]
    assert "Hidden" in part.Blocks[2].getEditorMode("Glyphs")
    cells.set("A1", "中")
    doc.recompute()
    assert "U+4E2D" in part.getStatusString() and console()
    cells.set("A1", "T")
    assert volume(part) == BASE + one


@pytest.mark.parametrize(("face", "seen_at"), [("YMin", "YMax"), ("ZMax", "ZMax")])
def test_a_mirror_image_still_reads_the_right_way_round(part, base, face, seen_at):
    on = [ortho.shared_plane(base, face), ortho.offset(base, "XMin", "XMin", 10)]
    on += [ortho.offset(base, "YMin", "YMin", 5)] * (face == "ZMax")
    ortho.mirror_pattern(ortho.add_text(part, "Mark", "L", on), (base, "YMid"))
    assert lean(part.Blocks[2], *VIEWS[seen_at]) == (-1, -1)


@pytest.mark.parametrize("cut", [False, True])
def test_it_is_one_feature_to_a_scheme_the_checks_and_machining(part, base, cut):
    mark = write(base, "AB 8", cut=cut)
    ortho.set_feature(mark)
    ortho.set_minimum_wall(part, 2)
    scheme = ortho.make_scheme(part)
    values = [sorted(each.value for each in ortho.dimensions(scheme, axis)) for axis in "XYZ"]
    assert values == [[40, 80], [25, 50], [9.5, 10] if cut else [10, 10.5]]
    assert ortho.check(part) == []
    assert set(face_names(part, mark)) == {"Side", "ZMin" if cut else "ZMax"}
    view = ortho.machining_view(part)
    assert [each.block for each in view.features] == ([mark] if cut else [None, mark])
    assert [each.direction for each in view.setups] == ["+Z"]
    left = view.stock.shape.Volume - sum(each.shape.Volume for each in view.features)
    assert left == pytest.approx(part.Shape.Volume, rel=1e-5)


def test_a_stencil_is_warned_of_its_loose_middles(part, base):
    write(base, "O", depth=10, cut=True)
    assert [each.kind for each in ortho.check(part)] == ["disconnection"]


def test_files_keep_any_text_as_it_is(doc, part, base, tmp_path):
    text = '="<&\n\\é'
    mark = write(base, text, cut=True)
    before, where = volume(part), box(mark)
    ortho.export_step(part, tmp_path / "plate.step")
    solid = Part.read(str(tmp_path / "plate.step"))
    assert solid.isValid() and solid.Volume == pytest.approx(before.expected, rel=1e-5)
    ortho.export_features(part, path := tmp_path / "plate.ortho")
    (again,) = ortho.import_features(path, doc)
    assert (again.Blocks[1].Text, box(again.Blocks[1])) == (text, where)
    assert before == volume(again).expected
    data = json.loads(path.read_text("utf-8"))
    data["components"][0]["blocks"][1]["values"]["glyphs"] = "[1, 2]"
    path.write_text(json.dumps(data))
    with pytest.raises(ortho.OrthoError, match="damaged"):
        ortho.import_features(path, doc)
    doc = reopened(doc, tmp_path)
    assert doc.Mark.Text == text
    settle(doc)


def test_turned_text_is_still_one_feature(doc, part, base):
    mark = write(base, "LT")
    before = volume(part).expected
    ortho.turn(mark, "Z", 30)
    ortho.set_minimum_wall(part, 2)
    assert volume(part).expected == pytest.approx(before, rel=1e-6) and ortho.check(part) == []
    assert [each.block for each in ortho.machining_view(part).features] == [None, mark]
    assert sorted(each.value for each in ortho.dimensions(ortho.make_scheme(part), "X")) == [40, 80]
    ortho.turn(base, "Z", 30)
    with refused(doc, "XMax of Base is turned"):
        write(base, "A", "XMax")


def test_it_does_not_split_the_floor_that_it_stands_on(part, base):
    write(ortho.shell(base, 2, "ZMax"), "OO", "ZMin")
    assert ortho.check(part) == []
