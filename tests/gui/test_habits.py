"""What every panel owes the user: units, locale, keys, and no harm."""

import re

import FreeCAD
import FreeCADGui
import pytest

import freecad_ortho as ortho
from freecad_ortho.document.units import show
from freecad_ortho.gui import commands
from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import Qt, QtCore, QtWidgets
from freecad_ortho.gui.units import read
from freecad_ortho.model.planes import PLACES

import driver
from helpers import state
from sketches import circle

IMPERIAL_DECIMAL, BUILDING_US = 3, 5


@pytest.fixture
def wall(doc, part, base):
    made = ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMin"), x=10, z=20)
    doc.recompute()
    return made


def type_length(block, text):
    driver.select(block)
    FreeCADGui.runCommand("Ortho_EditLength")
    driver.pump()
    driver.write(text)
    driver.keys("Tab", "Return")
    assert panels.current is None, driver.panel_text()
    return pytest.approx(block.XLen.Value, abs=1e-9)


def test_lengths_are_read_as_people_type_them(base):
    typed = {
        "12,5": 12.5,
        "1/2 in": 12.7,
        '1 1/2"': 38.1,
        "80/3 - 2": 80 / 3 - 2,
        "0.123456": 0.123456,
    }
    for text, length in typed.items():
        assert type_length(base, text) == length
    # A field that is only passed through keeps its digits.
    assert type_length(base, "") == 0.123456


def test_a_german_user_may_type_either_mark(german, base):
    for text, length in (("12,5", 12.5), ("13.5", 13.5), ("12.0", 12), ("1/2 in", 12.7)):
        assert type_length(base, text) == length


def test_a_german_user_may_edit_the_three_decimals_that_a_field_shows(german, base):
    ortho.set_length(base, "X", 4.125)
    driver.select(base)
    driver.run("Ortho_EditLength")
    assert driver.text_of("XLen") == "4,125 mm"
    driver.keys("Home", "Delete", "5", "Return")
    assert base.XLen.Value == 5.125


def test_a_comma_before_three_digits_is_refused_where_it_may_group_thousands():
    with pytest.raises(ortho.OrthoError, match="could mean"):
        read("1,250")


def test_an_inch_user_may_add_up_fractions(units):
    units(IMPERIAL_DECIMAL)
    sums = {
        '1/2" + 1/4"': 0.75,
        '4"-1/8"': 3.875,
        '1 1/2" - 1/8"': 1.375,
        "1 1/2 + 1/4": 1.75,
        "1-1/2 + 1/4": 1.75,
        "2*3/8 in": 0.75,
        "30 - 2*23/32": 28.5625,
        "100-36/2": 82,
        "4-.5": 3.5,
    }
    assert {text: read(text) / 25.4 for text in sums} == pytest.approx(sums)
    with pytest.raises(ortho.OrthoError, match=r"^'1/0' is not"):
        read("1/0")


@pytest.mark.parametrize("inches", [0.375, 1.375, 12.375, 27.375, -1.375, -27.375])
def test_the_fractions_that_a_field_shows_can_be_read_again(in_fractions, inches):
    assert read(show(inches * 25.4)) == pytest.approx(inches * 25.4)


@pytest.mark.parametrize(
    ("schema", "start", "end"),
    [(0, 4.125, 6.125), (IMPERIAL_DECIMAL, 9.525, 60.325), (BUILDING_US, 9.525, 60.325)],
)
def test_a_step_keeps_every_digit(units, base, schema, start, end):
    units(schema)
    ortho.set_length(base, "X", start)
    driver.select(base)
    driver.run("Ortho_EditLength")
    for key in ("Up", "Up", "Up", "Down", "Return"):
        driver.keys(key)
    assert base.XLen.Value == pytest.approx(end, abs=1e-9)


def test_the_distances_from_edges_can_be_read(part, base):
    driver.pick(part, (20, 15, 10))
    driver.run("Ortho_AddCylinder")
    assert driver.shows("XInset") and driver.cramped() == []


def test_the_arrow_keys_step_a_length(base):
    driver.select(base)
    driver.run("Ortho_EditLength")
    for key in ("Up", "Up", "Return"):
        driver.keys(key)
    assert base.XLen.Value == 82


NO_PANEL = re.compile(
    "Ortho_(NewComponent|ToggleCut|Suppress|Move.*|TemplateFolder|ReloadTemplates|Export.*|Align"
    "|Recognize|Show(Solid|Blockwise|Wireframe)|Repair|Example.*|EditSketch|EditDrawing)"
)
"""The panel of a drawing lies over its page, and has tests of its own."""
PANELS = [
    command.name
    for group in commands.install()
    for command in group.commands
    if not NO_PANEL.fullmatch(command.name)
]
LIBRARY = [each.name for group in commands.install() if group.is_submenu for each in group.commands]
"""These open the panel of Ortho_AddFeature, on another shape."""


@pytest.fixture
def shop(doc, part, base, wall):
    """A document in which every command applies. Gives a function that opens one's panel."""
    lid = ortho.add_block(ortho.make_component("Lid"), "Top", x=(100, 180), y=(0, 50), z=(0, 10))
    pair = ortho.make_pair((base, "ZMax"), (lid, "ZMin"), "pin_in_hole", 6, function="printed")
    source, loose = (doc.addObject("Part::Box", name) for name in ("Source", "Loose"))
    doc.recompute()
    boss = ortho.add_solid(part, "Boss", source, on=ortho.center_face(base, "ZMin"))
    drawn = ortho.sketch_on_face((base, "ZMax"))
    drawn.addGeometry(circle(60, 10, 3))
    doc.recompute()
    chosen = {"AddNative": [loose, part], "Attach": [loose], "ChangeSource": [boss], "Pair": [pair]}
    # With a face it would open the Sketcher first.
    chosen["SketchOnFace"] = [drawn]

    def open_panel(name):
        driver.select(*chosen.get(name[6:], ()))
        if name[6:] not in chosen:
            faces = enumerate(part.Shape.Faces, 1)
            top, _ = max(faces, key=lambda each: each[1].CenterOfMass.z)
            if name[6:] in ("Groove", "Keyway", "Flat", "CrossHole"):
                numbers = range(1, len(part.Shape.Faces) + 1)
                top = next(n for n in numbers if ortho.face_owner(part, f"Face{n}")[1] == "Side")
            FreeCADGui.Selection.addSelection(part, f"Face{top}")
        FreeCADGui.runCommand(name)
        driver.pump()
        assert panels.current is not None, name

    return open_panel


def shown_texts():
    """Of the panel's labels, fields, lists and tables."""
    form = driver.panel().form
    texts = [driver.panel_text(), *(each.text() for each in form.findChildren(QtWidgets.QLineEdit))]
    for box in form.findChildren(QtWidgets.QComboBox):
        texts += map(box.itemText, range(box.count()))
    for table in form.findChildren(QtWidgets.QTableWidget):
        texts += (item.text() for item in table.findItems("", Qt.MatchFlag.MatchContains) if item)
    return "\n".join(texts)


class Marking(QtCore.QTranslator):
    def isEmpty(self):
        return False

    def translate(self, context, text, *_):
        return f"§{text}" if context == "Ortho" else None


@pytest.fixture
def marked():
    marking = Marking()
    driver.APP.installTranslator(marking)
    yield
    driver.APP.removeTranslator(marking)


@pytest.fixture
def in_fractions(units):
    units(BUILDING_US)


def untranslated(doc):
    form, kinds = driver.panel().form, (QtWidgets.QLabel, QtWidgets.QAbstractButton)
    shown = [each for kind in kinds for each in form.findChildren(kind) if each.isVisible()]
    texts = {form.windowTitle(), *(each.text() for each in shown)}
    texts -= {*PLACES, *(obj.Label for obj in doc.Objects)}
    return [text for text in texts if "§" not in text and re.search("[A-Za-z]{4}", text)]


def too_wide():
    """The tables that would scroll sideways."""
    tables = driver.panel().form.findChildren(QtWidgets.QTableWidget)
    shown = (each for each in tables if each.isVisible())
    return [t.objectName() for t in shown if t.horizontalHeader().length() > t.viewport().width()]


def test_every_panel_is_in_inches_and_translated_and_escape_leaves_no_trace(
    doc, part, in_fractions, marked, shop
):
    def traces():
        driver.select()
        return state(doc), doc.UndoCount, part.ViewObject.RootNode.getNumChildren()

    before, faults = traces(), []
    for name in PANELS:
        shop(name)
        assert not driver.is_active("Ortho_AddBox")
        metric = re.findall(r".*(?:\b[mc]m|kg).*", shown_texts())
        faults += [(name, text) for text in (*metric, *untranslated(doc), *too_wide())]
        driver.keys("Escape")
        assert not FreeCADGui.Control.activeDialog(), name
        assert traces() == before, name
    assert faults == []


@pytest.mark.parametrize("schema", [IMPERIAL_DECIMAL, BUILDING_US])
def test_a_bare_number_is_inches_for_an_inch_user(units, base, schema):
    units(schema)
    assert type_length(base, "3 1/4") == 82.55


@pytest.mark.parametrize("name", [name for name in PANELS if name not in LIBRARY])
@pytest.mark.smoke
def test_a_panel_fits_and_undo_or_closing_its_document_close_it_with_no_harm(doc, wall, shop, name):
    before = state(doc)
    ortho.set_length(wall, "Z", 25)
    steps = doc.UndoCount
    shop(name)
    assert driver.fits() and driver.cramped() == []
    doc.undo()
    driver.pump()
    assert not FreeCADGui.Control.activeDialog()
    # A panel that has begun a step of its own loses that first.
    if doc.UndoCount == steps:
        doc.undo()
    doc.recompute()
    assert state(doc) == before
    shop(name)
    FreeCAD.closeDocument(doc.Name)
    driver.pump()
    assert not FreeCADGui.Control.activeDialog()


def test_commands_that_cannot_apply_are_greyed():
    def active():
        names = (command.name for group in commands.install() for command in group.commands)
        return {name[6:] for name in names if driver.is_active(name)}

    with_nothing = active()
    assert {"NewComponent", "AddBox", "ExampleBracket"} <= with_nothing
    assert not {"EditLength", "Link", "ExportStep", "Measure", "ShowSolid"} & with_nothing
    driver.run("Ortho_ExampleBracket")
    assert {"Link", "ExportStep", "Measure"} <= active() and "EditLength" not in active()
    driver.select(FreeCAD.ActiveDocument.Base)
    assert "EditLength" in active()
