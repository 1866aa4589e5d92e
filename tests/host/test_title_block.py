"""The border, the title block and its fields, and templates of the user's."""

import datetime
import itertools
import re
from pathlib import Path

import FreeCAD
import pytest

import freecad_ortho as ortho
from freecad_ortho.dimensioning.drafting.formats import PAPERS, TitleFacts, sheet_format
from freecad_ortho.dimensioning.drafting.graphics import overlap
from freecad_ortho.dimensioning.drafting.svg_reader import read_template
from freecad_ortho.dimensioning.drafting.svg_writer import template_svg
from freecad_ortho.dimensioning.drafting.template_room import projection_shown
from freecad_ortho.dimensioning.drafting.title_block import border_and_block
from freecad_ortho.dimensioning.drafting.title_fields import TYPED, from_model
from freecad_ortho.document.host import internal_write, undo_step
from freecad_ortho.operations.drawings.template import (
    check_template,
    show_format,
    template_file,
    use_template,
    users_format,
)
from freecad_ortho.operations.drawings.title import material_of

FACTS = TitleFacts("Bracket", "S235JR", 0.5, "first", "mm", "m", 1, 2)
SHIPPED = Path(FreeCAD.getResourceDir(), "Mod/TechDraw/Templates")
FIRMS = """<svg xmlns="http://www.w3.org/2000/svg" width="210mm" height="297mm"
 viewBox="0 0 420 594"
 xmlns:freecad="http://www.freecadweb.org/wiki/index.php?title=Svg_Namespace">
<g fill="none" stroke="black"><rect x="40" y="20" width="360" height="554"/>
<path d="M40 494h360M40 534H400"/><path transform="translate(300 20)" d="m0,0 v30 h100"/></g>
<g style="font-size:8px">
<text x="50" y="520" freecad:editable="DRAWING_TITLE"><tspan>Sample</tspan></text>
<text x="150" y="520" freecad:editable="Project"><tspan>None yet</tspan></text>
<text x="50" y="560" freecad:editable="CompanyName"><tspan>Acme</tspan></text>
<text x="150" y="560" freecad:editable="DrawingNumber"><tspan>000</tspan></text>
<text x="250" y="560" freecad:editable="Scale"><tspan>1:1</tspan></text>
</g></svg>"""


def block(paper, facts=FACTS, **typed):
    sheet = sheet_format(paper, facts.units)
    drawn, fields = border_and_block(sheet, facts, {**from_model(facts, paper, {}), **typed})
    return sheet, drawn, fields


@pytest.fixture
def drawing(base, part):
    """One whose template only the test changes."""
    made = ortho.make_drawing(ortho.make_scheme(part))
    made.Follows = False
    show(made)
    made.Document.recompute()
    return made


@pytest.fixture
def firms(tmp_path):
    (path := tmp_path / "firm.svg").write_text(FIRMS)
    return path


def show(drawing, paper="A4", facts=FACTS):
    with internal_write():
        sheet = users_format(drawing.Page) or sheet_format(paper, facts.units)
        show_format(drawing, drawing.Page, sheet, facts)
    return drawing.Page.Template.EditableTexts


def type_in(drawing, **texts):
    template = drawing.Page.Template
    drawing.Document.openTransaction("Type")
    template.EditableTexts = {**template.EditableTexts, **texts}
    drawing.Document.commitTransaction()


def test_iso_margins_and_zones():
    sheet, drawn, _ = block("A3")
    assert (sheet.area, sheet.reserved) == ((20, 10, 410, 287), [(230, 10, 410, 42)])
    assert [t.words for t in drawn.texts if t.at[1] > 287] == list("12345678")
    down = sorted((t for t in drawn.texts if t.at[0] > 410), key=lambda t: -t.at[1])
    assert [t.words for t in down] == list("ABCDEF")


@pytest.mark.parametrize("units", ["mm", "in"])
@pytest.mark.parametrize("paper", PAPERS)
def test_long_text_stays_in_its_cell(paper, units):
    long = dict.fromkeys(TYPED, "Wide Words " * 6)
    sheet, drawn, fields = block(paper, FACTS._replace(units=units, sheets=12), **long)
    rects = [each.rect for each in (*drawn.texts, *fields.values())]
    assert not any(overlap(*pair) for pair in itertools.combinations(rects, 2))
    left, bottom, right, top = sheet.reserved[0]
    for rect in (each for each in rects if overlap(each, sheet.area)):
        assert left < rect[0] < rect[2] < right and bottom < rect[1] < rect[3] < top
        for (x0, y0), (x1, y1) in map(sorted, drawn.segments()):
            assert not overlap(rect, (x0 - 0.01, y0 - 0.01, x1 + 0.01, y1 + 0.01))


def test_an_inch_sheet_is_in_capitals_and_inches():
    _, drawn, fields = block("ANSI B", FACTS._replace(units="in"))
    words = [each.words for each in (*drawn.texts, *fields.values())]
    assert all(each == each.upper() and not re.search(r"\b0\.|MM|ISO", each) for each in words)
    # 0.1 mm up to 6 mm, and 0.2 mm up to 30 mm.
    assert {".2362", "±.0039", "1.1811", "±.0078", "1 OF 2", "INTERPRET PER ASME Y14.5"} < {*words}
    _, drawn, fields = block("ANSI B", FACTS._replace(units="in", general=""))
    assert fields["document_type"].words == "ASSEMBLY DRAWING"
    assert not any("±" in each.words for each in drawn.texts)


@pytest.mark.parametrize("projection", ["first", "third"])
def test_the_circles_are_at_the_large_end_of_the_cone_in_first_angle(projection):
    sheet, drawn, _ = block("A4", FACTS._replace(projection=projection))
    x, y = drawn.arcs[0].centre
    side = next(
        line[:2] for line in drawn.lines if all(a != b for a, b in zip(*line[:2], strict=True))
    )
    near, far = (abs(dot[1] - y) for dot in sorted(side, key=lambda dot: abs(dot[0] - x)))
    assert (near > far) == (projection == "first")
    assert (
        projection_shown(read_template(template_svg(sheet.size, drawn, {}).encode())) == projection
    )


def test_typed_fields_survive_and_the_others_follow(doc, drawing, tmp_path):
    hostile = "<b>R&D</b> \"5\" &amp; 'µ'"
    ortho.set_title(drawing, number=hostile, revision=3, date=datetime.date(2020, 2, 1))
    type_in(drawing, approver="Kim")
    typed = {"number": hostile, "revision": "3", "date": "2020-02-01", "approver": "Kim"}
    assert drawing.Title == typed
    fields = show(drawing, "A2", FACTS._replace(title="Lever"))
    assert fields.items() >= {**typed, "title": "Lever", "material": "S235JR"}.items()
    assert "Touched" not in (*drawing.Page.State, *drawing.Page.Template.State)
    assert drawing.Page.Template.Width.Value == 594
    assert doc.copyObject(drawing).Title == typed
    name = drawing.Name
    doc.saveAs(str(tmp_path / "a.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    drawing = FreeCAD.openDocument(str(tmp_path / "a.FCStd")).getObject(name)
    assert drawing.Page.Template.EditableTexts == fields and users_format(drawing.Page) is None
    ortho.set_title(drawing, title="Arm", number=None, revision="")
    assert drawing.Page.Template.EditableTexts == {**fields, "title": "Arm", "revision": ""}
    ortho.set_title(drawing, title="")
    assert ortho.title_fields(drawing).items() >= {"title": "Lever", "scale": "1:2"}.items()


def test_each_change_is_one_undo_step(doc, drawing):
    template, steps = drawing.Page.Template, doc.UndoCount
    ortho.set_title(drawing, number="A-1", title="Arm")
    type_in(drawing, number="A-2")
    assert doc.UndoCount == steps + 2
    for move, number in ((doc.undo, "A-1"), (doc.undo, ""), (doc.redo, "A-1"), (doc.redo, "A-2")):
        move()
        assert template.EditableTexts["number"] == drawing.Title.get("number", "") == number


def test_nothing_is_written_when_nothing_changed(doc, drawing):
    steps = doc.UndoCount
    with undo_step(doc, "Again"):
        show(drawing)
    assert doc.UndoCount == steps


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"nmber": "1"}, "number, revision"),
        ({"number": 1.5}, "must be text"),
        ({"status": "x" * 300}, "room for"),
    ],
)
def test_a_bad_field_changes_nothing(drawing, fields, why):
    with pytest.raises(ortho.OrthoError, match=why):
        ortho.set_title(drawing, revision="B", **fields)
    assert drawing.Title == {}


def test_a_users_template_is_measured_and_filled(doc, drawing, firms, console):
    type_in(drawing, number="A-1")
    doc.recompute()
    drawing.Page.Template.Template = str(firms)
    assert drawing.Title == {"number": "A-1"} and "Touched" in drawing.State
    found = users_format(drawing.Page)
    assert (found.size, found.area, found.stated) == ((210, 297), (20, 10, 200, 287), {"scale"})
    assert found.reserved == [(20, 10, 200, 50), (150, 272, 200, 287)]
    wanted = {"DRAWING_TITLE": "Bracket", "DrawingNumber": "A-1", "Scale": "1:2"}
    assert show(drawing) == {**wanted, "Project": "None yet", "CompanyName": "Acme"}
    ortho.set_title(drawing, owner="Other")
    assert show(drawing)["CompanyName"] == "Other"
    ortho.set_title(drawing, owner="")
    type_in(drawing, Project="Moon", Scale="5:1")
    assert "cannot be typed" in console()
    wanted.update(Project="Moon", CompanyName="Acme")
    assert show(drawing) == wanted
    with undo_step(doc, "Own"):
        use_template(drawing.Page, None)
        assert show(drawing)["number"] == "A-1" and users_format(drawing.Page) is None
    doc.undo()
    assert drawing.Page.Template.EditableTexts == wanted
    doc.redo()
    with undo_step(doc, "Firm"):
        use_template(drawing.Page, firms)
    assert show(drawing) == wanted


def test_a_users_template_needs_its_file_no_longer(doc, drawing, firms, tmp_path):
    drawing.Page.Template.Template, name = str(firms), drawing.Name
    show(drawing)
    doc.saveAs(str(tmp_path / "a.FCStd"))
    FreeCAD.closeDocument(doc.Name)
    firms.unlink()
    doc = FreeCAD.openDocument(str(tmp_path / "a.FCStd"))
    doc.saveAs(str(tmp_path / "b.FCStd"))
    ortho.set_title(drawing := doc.getObject(name), number="7")
    assert show(drawing)["DrawingNumber"] == "7" and drawing.Page.Template.isValid()
    assert check_template(template_file(drawing.Page)).size == (210, 297)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (None, "could not be read"),
        ("%PDF", "not an SVG"),
        ("<html/>", "not an SVG"),
        ('<svg width="100%" height="100%"/>', "a width and a height"),
        ('<svg width="20mm" height="20mm"/>', "too small"),
    ],
)
def test_a_bad_template_is_refused(tmp_path, content, why):
    if content:
        (tmp_path / "bad.svg").write_text(content)
    with pytest.raises(ortho.OrthoError, match=f"bad.svg.*{why}"):
        check_template(tmp_path / "bad.svg")


def test_the_small_templates_of_freecad_leave_room():
    paths = [p for p in SHIPPED.rglob("*.svg") if re.search("A4|A3|ANSI[AB]|Letter", p.name)]
    assert len(paths) > 20
    for path in paths:
        found, fields = check_template(path), read_template(path.read_bytes()).fields
        left, bottom, right, top = found.area
        free = (right - left) * (top - bottom)
        free -= sum((c - a) * (d - b) for a, b, c, d in found.reserved)
        assert free > 0.5 * found.size[0] * found.size[1], path.name
        inside = [
            (x, y) for x, y in (f.text.at for f in fields) if left < x < right and bottom < y < top
        ]
        assert len(inside) >= len(fields) - 2, path.name
        for x, y in inside:
            assert any(a <= x <= c and b <= y <= d for a, b, c, d in found.reserved), path.name


def test_the_material_is_the_components(part, base):
    assert material_of(part) == ""
    if hasattr(part, "ShapeMaterial"):
        import Materials

        cards = Materials.MaterialManager().Materials.values()
        part.ShapeMaterial = next(each for each in cards if each.Name == "Aluminum-6061-T6")
        assert material_of(part) == "Aluminum-6061-T6"
