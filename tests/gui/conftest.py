import re

import FreeCAD
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui.qt import QtCore

import driver

FAULT = re.compile(r"Traceback|Error|Exception|<class |Ortho:|Coin (error|warning)")


@pytest.fixture(scope="session", autouse=True)
def workbench():
    driver.start()


@pytest.fixture(autouse=True)
def report():
    """Reads the Report view. A traceback or error there that no test reads fails that test."""
    driver.report()
    yield driver.report
    driver.clean_up()
    text = driver.report()
    assert not FAULT.search(text), text


@pytest.fixture
def doc(doc):
    driver.pump()
    yield doc
    driver.clean_up()


@pytest.fixture
def part(doc):
    return ortho.make_component("Part1")


@pytest.fixture
def base(part):
    """An 80 x 50 x 10 plate, seen from above, the front and the right."""
    block = ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
    part.Document.recompute()
    driver.look()
    return block


@pytest.fixture
def units(doc):
    def choose(schema):
        # From FreeCAD 1.0 a document has its own, which comes back whenever it is activated.
        if hasattr(doc, "UnitSystem"):
            doc.UnitSystem = schema
        FreeCAD.Units.setSchema(schema)

    yield choose
    FreeCAD.Units.setSchema(0)


@pytest.fixture
def german():
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    yield
    QtCore.QLocale.setDefault(QtCore.QLocale.c())


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_call(item):
    """Keep a picture of the screen at each failure."""
    if (yield).excinfo is not None:
        driver.picture("failed_" + re.sub(r"\W", "_", item.name))
