import FreeCAD
import pytest


@pytest.fixture
def doc():
    """A document that records undo steps. Every document is closed afterwards."""
    made = FreeCAD.newDocument("Test")
    made.UndoMode = 1
    yield made
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    assert FreeCAD.getActiveTransaction() is None


def pytest_report_header():
    return "FreeCAD " + ".".join(FreeCAD.Version()[:3])
