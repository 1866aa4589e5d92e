"""DXF files, as ezdxf reads them, and joined PDF files."""

import math
import re

import ezdxf
import ezdxf.recover
import Part
import pytest
from drawn_parts import drawn as make_sheet
from drawn_parts import on, plate
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.dimensioning.drafting.graphics import (
    Arc,
    Graphics,
    Hatch,
    LinearDimension,
    Pen,
    Text,
)
from freecad_ortho.document.compat import techdraw
from freecad_ortho.exchange.dxf.sheets import write_dxf
from freecad_ortho.exchange.page_graphics import page_graphics
from freecad_ortho.exchange.pdf import join_pdfs
from freecad_ortho.operations.drawings.template import use_template

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:(ezdxf|pyparsing)")
A4 = 297, 210


def read_back(folder, sheets, units="mm", scale=None):
    write_dxf(path := folder / "a.dxf", sheets, units, scale)
    _, mended = ezdxf.recover.readfile(str(path))
    found = ezdxf.readfile(str(path))
    for auditor in (mended, found.audit()):
        assert [each.message for each in (*auditor.errors, *auditor.fixes)] == []
    return found


def dimension(words, start, end, angle, scale):
    drawn = Graphics()
    drawn.line(start, end)
    drawn.arrow(start, end)
    return LinearDimension(start, end, (5, 5), angle, scale, Text(words, (50, 8)), drawn)


@pytest.mark.parametrize(("units", "size", "codes"), [("mm", 1, (4, 1)), ("in", 25.4, (1, 0))])
def test_entities_are_true_and_in_the_drawings_units(tmp_path, units, size, codes):
    drawn = Graphics(
        arcs=[Arc((50, 60), 10, pen=Pen.OUTLINE), Arc((0, 0), 5, -math.pi / 2, math.pi)]
    )
    drawn.line((0, 0), (254, 0), pen=Pen.HIDDEN)
    drawn.arrow((0, 0), (9, 0))
    drawn.hatches.append(Hatch([[(0, 0), (9, 0), (9, 9), (0, 0)], [(5, 1), (8, 1), (8, 4)]]))
    found = read_back(tmp_path, [(A4, drawn, [])] * 2, units)
    assert (found.header["$INSUNITS"], found.header["$MEASUREMENT"]) == codes
    line, circle, arc, solid, hatch, *second = found.modelspace()
    assert line.dxf.end.x == pytest.approx(254 / size) and second[0].dxf.start.x > 297 / size
    assert (circle.dxftype(), circle.dxf.radius) == ("CIRCLE", pytest.approx(10 / size))
    assert (arc.dxf.start_angle, arc.dxf.end_angle, solid.dxftype()) == (270, 90, "SOLID")
    assert [len(each.vertices) for each in hatch.paths] == [3, 3]
    assert hatch.pattern.lines[0].offset.magnitude == pytest.approx(2.5 / size)
    hidden, outline = (found.layers.get(each.dxf.layer).dxf for each in (line, circle))
    assert (hidden.linetype, hidden.lineweight, outline.lineweight) == ("HIDDEN", 25, 50)


@pytest.mark.parametrize(("units", "size"), [("mm", 1), ("in", 25.4)])
def test_a_dimension_measures_what_it_reads(tmp_path, units, size):
    given = [
        dimension("400 ±0.1", (10, 20), (90, 33), 0, 0.2),
        dimension("Ø3", (10, 20), (17, 35), 90, 5),
        dimension("25", (0, 0), (30, 40), math.degrees(math.atan2(4, 3)), 2),
    ]
    found = read_back(tmp_path, [(A4, Graphics(), []), (A4, Graphics(), given)], units)
    for each, source, length in zip(found.modelspace(), given, (400, 3, 25), strict=True):
        measured = each.get_measurement() * each.override().get("dimlfac")
        assert measured == pytest.approx(length / size) == each.dxf.actual_measurement
        line, arrow, text = each.get_geometry_block()
        assert (line.dxftype(), arrow.dxftype()) == ("LINE", "SOLID")
        assert text.dxf.text == each.dxf.text == source.text.words


def test_the_main_views_are_at_true_size(tmp_path):
    main = dimension("400", (10, 20), (90, 20), 0, 0.2)
    detail = dimension("3", (10, 20), (16, 20), 0, 2)
    hole = Graphics(arcs=[Arc((50, 60), 2, pen=Pen.HIDDEN)])
    for dimensions, scale in (([detail, main, main], None), ([detail, detail, main], 0.2)):
        found = read_back(tmp_path, [(A4, hole, dimensions)], scale=scale)
        circle, *_, last = found.modelspace()
        assert (circle.dxf.radius, last.get_measurement()) == pytest.approx((10, 400))
        assert last.override().get("dimlfac") == 1
        assert found.linetypes.get("HIDDEN").simplified_line_pattern() == (15, 3.75)


@pytest.mark.parametrize(
    "words", ["Ø8 ±0.1 90° ↧ ⌴ ⌵ Ⓜ 孔", "5%%c 100%%%", "a^J b^", r"C:\Parts\U+0041 {x}"]
)
def test_text_stays_text(tmp_path, words):
    found = read_back(tmp_path, [(A4, Graphics(texts=[Text(words, (50, 50), True)]), [])])
    assert "".join(each.plain_text() for each in found.modelspace()).rstrip() == words
    assert {round(each.dxf.rotation) for each in found.modelspace()} == {90}


def test_a_page_gives_its_template_and_what_the_user_added(doc, tmp_path, console):
    techdraw.start_qt()
    page = doc.addObject("TechDraw::DrawPage", "Page")
    (tmp_path / "t.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="297mm" height="210mm" viewBox="0 0 297 210"'
        ' xmlns:freecad="http://www.freecadweb.org/wiki/index.php?title=Svg_Namespace">'
        '<path stroke="red" d="M10 10h20a5 5 0 01 0 10"/>'
        '<text x="9" y="9" freecad:editable="a"><tspan>old</tspan></text></svg>'
    )
    use_template(page, tmp_path / "t.svg")
    page.Template.EditableTexts = {"a": "new <&"}
    solid = doc.addObject("Part::Feature", "Solid")
    solid.Shape = Part.makeBox(40, 20, 5).cut(Part.makeCylinder(4, 5, Vector(40, 20, 0)))

    def add(kind, name, **values):
        page.addView(item := doc.addObject(f"TechDraw::DrawView{kind}", name))
        for prop, value in values.items():
            setattr(item, prop, value)
        doc.recompute()
        return item

    with techdraw.unsnapped():
        view = add("Part", "View", Source=[solid], Direction=(0, 0, 1), ScaleType="Custom", Scale=2)
        view.X, view.Y = 100, 100
        techdraw.project([view])
        ends = [(view, each) for each in techdraw.vertex_names(view, [(-40, -20), (40, -20)])]
        page.addView(length := doc.addObject("TechDraw::DrawViewDimension", "Length"))
        length.Type, length.References2D, length.Y = "DistanceX", ends, -30
        add("Annotation", "Note", Text=["Deburr"], X=200, Y=50)
        own = add("Annotation", "Own", Text=["Ortho's"])
        add("Symbol", "Logo")
    drawn = page_graphics(page, [own])
    assert "lacks Logo." in console()
    places = {each.words.removesuffix(" mm").removesuffix(".00"): each.at for each in drawn.texts}
    assert sorted(places) == ["40", "Deburr", "new <&"]
    assert (places["40"], places["Deburr"]) == ((100, 70), (200, 50))
    (arc,) = drawn.arcs
    assert (*arc.centre, arc.radius) == pytest.approx((140, 120, 8))
    assert (math.cos(arc.start), arc.sweep) == pytest.approx((-1, math.pi / 2))
    assert drawn.lines[0][:2] == ((10, 200), (30, 200))
    assert max(
        x for line in drawn.lines if line.end[1] > 180 for x, _ in line[:2]
    ) == pytest.approx(35, abs=0.05)


def test_joined_pdf_files_keep_their_pages(tmp_path):
    def one_page(name, width):
        stream = b"(3 0 R) Tj endobj " + name.encode()
        bodies = [
            b"<< /Type /Catalog /Pages 2 0 R >>",
            b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 %d 99] /Contents 4 0 R >>" % width,
            b"<< /Length %d >>\nstream\n%s\nendstream" % (len(stream), stream),
        ]
        data, table = b"%PDF-1.4\n", b"xref\n0 5\n0000000000 65535 f \n"
        for number, body in enumerate(bodies, 1):
            table += b"%010d 00000 n \n" % len(data)
            data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
        ending = b"trailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % len(data)
        (tmp_path / name).write_bytes(data + table + ending)
        return tmp_path / name

    join_pdfs([one_page("first", 100), one_page("second", 200)], tmp_path / "all.pdf")
    data = (tmp_path / "all.pdf").read_bytes()
    offsets = [int(each) for each in re.findall(rb"(\d{10}) \d{5} [nf]", data)]

    def follow(body, key):
        numbers = re.findall(rb"\d+(?= 0 R)", re.search(rb"/%s (\[.*?\]|\d+ 0 R)" % key, body)[1])
        assert all(data.startswith(n + b" 0 obj", offsets[int(n)]) for n in numbers)
        return [data[offsets[int(n)] :].split(b"\nendobj\n")[0] for n in numbers]

    (root,) = follow(follow(data[data.rindex(b"trailer") :], b"Root")[0], b"Pages")
    pages = [page for branch in follow(root, b"Kids") for page in follow(branch, b"Kids")]
    assert b"/Count 2" in root and b"200 99" in pages[1]
    for page, name in zip(pages, (b"first", b"second"), strict=True):
        assert b"(3 0 R) Tj endobj " + name in follow(page, b"Contents")[0]
    (tmp_path / "bad.pdf").write_text("no PDF")
    with pytest.raises(ortho.OrthoError, match="is not a PDF"):
        join_pdfs([tmp_path / "bad.pdf"], tmp_path / "all.pdf")


@pytest.mark.parametrize(("units", "size"), [("mm", 1), ("in", 25.4)])
def test_a_drawings_dimensions_measure_what_they_read(doc, tmp_path, units, size):
    part, base = plate(406.4, 254, 25.4)
    ortho.add_hole(
        part, "Hole", on(base, "ZMax", x=50.8, y=76.2), diameter=12.7, counterbore=(25.4, 6.35)
    )
    drawing = make_sheet(part, units=units)
    ortho.export_drawing(drawing, tmp_path / "a.dxf")
    found = ezdxf.readfile(tmp_path / "a.dxf")
    pairs = [
        (float(d.dxf.text), d.get_measurement()) for d in found.modelspace().query("DIMENSION")
    ]
    wanted = [length / size for length in (25.4, 50.8, 76.2, 254, 406.4)]
    assert drawing.Page.Scale < 1 and not found.audit().errors
    assert sorted(pairs) == [pytest.approx((each, each)) for each in wanted]
    texts = {each.dxf.text: each.dxf.invisible for each in found.modelspace().query("TEXT")}
    assert texts["\u2334"] == 1 and texts["Ø12.7 THRU" if units == "mm" else "Ø.500 THRU"] == 0
