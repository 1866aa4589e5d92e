import re
import zipfile

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.solids.shapes import registry

from helpers import TOP, box, face_names, refused, reopened, settle, sheet, volume

BASE = 80 * 50 * 10
STEP = """
import Part
import freecad_ortho as ortho

def build(size, riser):
    x, y, z = size
    return Part.makeBox(x, y, riser).fuse(Part.makeBox(x / 2, y, z)).removeSplitter()

ortho.register_shape(
    "stair", build, [ortho.Parameter("riser", "length", 2, minimum=1, maximum=5)], turns="along",
    faces=lambda size, riser: {"Tread": (size[0] * 0.75, size[1] / 2, riser)},
)
"""


@pytest.fixture
def folder():
    folder = ortho.template_folder()
    folder.mkdir(parents=True, exist_ok=True)
    assert not list(folder.iterdir())
    yield folder
    for path in folder.iterdir():
        path.unlink()
    ortho.reload_templates()


@pytest.fixture
def stair(folder, part, base):
    (folder / "stair.py").write_text(STEP, encoding="utf-8-sig", newline="\r\n")
    assert ortho.reload_templates() == []
    return ortho.add_block(
        part, "Stair", "stair", on=ortho.center_face(base, "ZMax"), x=20, y=10, z=6
    )


def test_a_file_in_the_folder_gives_a_shape_with_properties_and_named_faces(doc, part, stair):
    assert volume(part) == BASE + 600 + 200
    stair.Riser = 3
    assert volume(part) == BASE + 600 + 300
    assert "Tread" in face_names(part, stair)
    for riser, words in ((0.5, "below 1"), (6, "above 5"), ("deep", "not a length")):
        with refused(doc, "Stair: riser", words):
            ortho.set_shape(stair, riser=riser)


def test_a_template_turns_all_24_ways(doc, part, base, stair):
    ortho.suppress(base)
    centres = set()
    for facing in stair.getEnumerationsOfProperty("Facing"):
        for along in stair.getEnumerationsOfProperty("Along"):
            if along[-1] != facing[0]:
                ortho.set_shape(stair, facing=facing, along=along)
                settle(doc)
                lean = part.Shape.CenterOfMass - Vector(40, 25, 13)
                # The tall half is at the start, and the material is away from the top.
                assert (lean["XYZ".index(along[-1])] > 0) == along.startswith("-")
                assert (lean["XYZ".index(facing[0])] > 0) == facing.endswith("Min")
                centres.add(tuple(round(each, 6) for each in lean))
    assert len(centres) == 24
    with refused(doc, "cannot run along"):
        ortho.set_shape(stair, facing="XMax", along="X")


def test_a_missing_template_keeps_its_last_shape(doc, folder, stair, tmp_path, console):
    settle(doc)
    (folder / "stair.py").unlink()
    ortho.reload_templates()
    doc = reopened(doc, tmp_path)
    doc.Base.XLen = 100
    assert volume(doc.Part1) == 50_000 + 800
    assert box(doc.Stair)[0] == (40, 60)
    assert "Tread" in face_names(doc.Part1, doc.Stair)
    assert console().count("the template 'stair' is missing") == 1
    with refused(doc, "template is missing"):
        ortho.set_length(doc.Stair, "X", 30)
    (folder / "stair.py").write_text(STEP)
    ortho.reload_templates()
    ortho.set_length(doc.Stair, "X", 30)
    assert volume(doc.Part1) == 50_000 + 1200


def test_a_template_that_breaks_keeps_its_last_shape(doc, part, base, folder, stair, console):
    settle(doc)
    (folder / "stair.py").write_text(STEP.replace("x, y, z = size", "x, y = size"))
    ortho.reload_templates()
    base.XLen = 100
    assert volume(part) == 50_000 + 800
    assert "Stair: the shape stair could not be built: ValueError" in console()
    with refused(doc, "could not be built"):
        ortho.set_length(stair, "X", 30)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("def build(:\n", "line 1 is broken, and was left out. SyntaxError"),
        ("\nimport no_such_module\n", "line 2"),
        ("raise SystemExit(3)", "SystemExit"),
        ("\0", "broken"),
        (STEP.replace('"stair"', '"half"') + "1 / 0", "ZeroDivisionError"),
        (STEP.replace('"stair"', '"slot"'), "own shapes"),
        (STEP.replace('"stair"', '"half"').replace("minimum=1", "minimum=3"), "below 3"),
        (STEP, "another file has a shape called stair"),
    ],
    ids=range(8),
)
def test_a_broken_file_is_reported_and_harms_nothing(part, folder, stair, console, text, words):
    before = ortho.shapes()
    (folder / "unsound.py").write_text(text)
    (problem,) = ortho.reload_templates()
    assert "unsound.py" in problem
    assert words in problem
    assert words in console()
    assert ortho.shapes() == before
    assert volume(part) == BASE + 800


@pytest.mark.parametrize(
    ("declared", "words"),
    [
        ({"faces": lambda size: {"Lid": (0.5, 0.5, 0.5)}}, "not within one face"),
        ({"faces": lambda size: {"my face": (0, 0.5, 0.5)}}, "cannot be called"),
        ({"faces": lambda size: {"Lid": 3}}, "not a point"),
        ({"lengths": lambda: (1, -1, None)}, "three lengths"),
        ({"aspect": "wide"}, "aspect"),
    ],
)
def test_a_faulty_declaration_is_refused(doc, part, declared, words):
    ortho.register_shape("faulty", lambda size: Part.makeBox(*size), **declared)
    with refused(doc, "Odd", words):
        ortho.add_block(part, "Odd", "faulty", x=(0, 1), y=(0, 1), z=(0, 1))


def test_an_expression_drives_a_value_that_decides_lengths(doc, part, base):
    ortho.register_shape(
        "peg",
        lambda size, diameter: Part.makeBox(*size),
        [ortho.Parameter("diameter", "length", 4)],
        lengths=lambda diameter: (diameter, diameter, None),
    )
    peg = ortho.add_block(part, "Peg", "peg", on=ortho.center_face(base, "ZMax"), z=5)
    cells = sheet(doc, side=6)
    peg.setExpression("Diameter", "Sheet.side")
    assert volume(part) == BASE + 180
    cells.set("A1", "8")
    assert volume(part) == BASE + 320
    assert box(peg)[0] == (36, 44)


def test_a_document_holds_no_code_and_names_none_that_is_run(doc, folder, stair, tmp_path, console):
    settle(doc)
    doc = reopened(doc, tmp_path)
    with zipfile.ZipFile(doc.FileName) as saved:
        assert not any(b"def build" in saved.read(name) for name in saved.namelist())
    FreeCAD.closeDocument(doc.Name)
    (folder / "stair.py").unlink()
    ortho.reload_templates()
    (tmp_path / "stair.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\n{STEP}")
    doc = FreeCAD.openDocument(str(tmp_path / "saved.FCStd"))
    doc.Stair.touch()
    assert volume(doc.Part1) == BASE + 800
    assert "is missing" in console()
    assert not (tmp_path / "ran").exists()


def test_the_manuals_template_works_from_the_folder_in_under_40_lines(part, folder):
    page = (TOP / "docs" / "templates.md").read_text("utf-8")
    before, code = re.search(r"(.*?)```python\n(.*?)```", page, re.DOTALL).groups()
    assert len((before + code).splitlines()) < 40
    (folder / "tray.py").write_text(code)
    assert ortho.reload_templates() == []
    tray = ortho.add_block(part, "Tray", "tray", x=(0, 26), y=(0, 16), z=(0, 10))
    assert volume(part) == 4160 - 200 * 8
    ortho.set_dimension(ortho.make_scheme(part), (tray, "ZMin"), (tray, "Floor"), 5)
    assert volume(part) == 4160 - 200 * 5


def test_a_users_template_keeps_a_name_that_ortho_took_later(part):
    ortho.register_shape("rounded_box", lambda size: Part.makeBox(*size))
    try:
        ortho.add_block(part, "Own", "rounded_box", x=(0, 30), y=(0, 20), z=(0, 10))
        assert volume(part) == 6000
    finally:
        registry.unregister("rounded_box")
    assert registry.shape_type("rounded_box").is_shipped
