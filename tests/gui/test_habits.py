"""What every panel owes the user: units, locale, keys, and no harm."""

import re

import FreeCAD
import FreeCADGui
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import commands
from freecad_ortho.gui.panels import panel as panels
from freecad_ortho.gui.qt import QtCore, QtWidgets

import driver
from helpers import state

IMPERIAL_DECIMAL, BUILDING_US = 3, 5


@pytest.fixture
def units():
    yield FreeCAD.Units.setSchema
    FreeCAD.Units.setSchema(0)


@pytest.fixture
def german():
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    yield
    QtCore.QLocale.setDefault(QtCore.QLocale.c())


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


def test_the_arrow_keys_step_a_length(base):
    driver.select(base)
    driver.run("Ortho_EditLength")
    for key in ("Up", "Up", "Return"):
        driver.keys(key)
    assert base.XLen.Value == 82


def panel_commands(part):
    """Opens each command that has a panel in turn, on a picked face."""
    for group in commands.install():
        for command in group.commands:
            if command.name in PANELS:
                FreeCADGui.Selection.clearSelection()
                top = max(
                    range(len(part.Shape.Faces)), key=lambda at: part.Shape.Faces[at].CenterOfMass.z
                )
                FreeCADGui.Selection.addSelection(part, f"Face{top + 1}")
                FreeCADGui.runCommand(command.name)
                driver.pump()
                assert panels.current is not None, command.name
                yield command.name


PANELS = [
    f"Ortho_{name}"
    for name in [
        "AddBox",
        "AddCylinder",
        "AddWedge",
        "AddSpline",
        "EditLength",
        "EditShape",
        "Link",
        "LengthLinks",
        "Measure",
        "Check",
        "ShowFeatures",
        "Machining",
        "CutList",
    ]
]


@pytest.mark.parametrize("schema", [IMPERIAL_DECIMAL, BUILDING_US])
def test_an_inch_user_sees_no_millimetres(units, part, base, wall, schema):
    units(schema)
    for name in panel_commands(part):
        lines = [e.text() for e in driver.panel().form.findChildren(QtWidgets.QLineEdit)]
        assert not re.search(r"\b[mc]m|kg", "\n".join([*lines, driver.panel_text()])), name
        driver.keys("Escape")
    assert type_length(base, "3 1/4") == 82.55


def test_escape_leaves_no_trace(doc, part, wall):
    before = state(doc), doc.UndoCount, part.ViewObject.RootNode.getNumChildren()
    for name in panel_commands(part):
        assert not driver.is_active("Ortho_AddBox")
        driver.keys("Escape")
        assert not FreeCADGui.Control.activeDialog(), name
        driver.select()
        assert (state(doc), doc.UndoCount, part.ViewObject.RootNode.getNumChildren()) == before


def test_undo_closes_a_panel_and_does_no_harm(doc, part, wall):
    before = state(doc)
    for name in panel_commands(part):
        doc.undo()
        driver.pump()
        assert not FreeCADGui.Control.activeDialog(), name
        doc.redo()
        doc.recompute()
        assert state(doc) == before


@pytest.mark.parametrize("name", PANELS)
def test_closing_the_document_closes_its_panel(doc, part, wall, name):
    driver.select(wall)
    FreeCADGui.runCommand(name)
    driver.pump()
    assert FreeCADGui.Control.activeDialog()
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


class Marking(QtCore.QTranslator):
    def isEmpty(self):
        return False

    def translate(self, context, text, *_):
        return f"§{text}" if context == "Ortho" else None


def test_all_words_in_panels_go_through_translation(part, wall):
    marking = Marking()
    driver.APP.installTranslator(marking)
    try:
        for name in panel_commands(part):
            form = driver.panel().form
            kinds = (QtWidgets.QLabel, QtWidgets.QAbstractButton)
            shown = [each for kind in kinds for each in form.findChildren(kind) if each.isVisible()]
            texts = [form.windowTitle(), *(each.text() for each in shown)]
            plain = [t for t in texts if "§" not in t and re.search("[A-Za-z]{4}", t)]
            assert [t for t in plain if not re.fullmatch("Base|Wall|Part1|[XYZ]M..", t)] == [], name
            driver.keys("Escape")
    finally:
        driver.APP.removeTranslator(marking)
