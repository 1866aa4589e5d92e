"""A saved part in a second FreeCAD, with a window, that lacks Ortho or networkx."""

import json

import FreeCAD
import pytest

import freecad_ortho as ortho
from freecad_ortho.gui import units

import driver
from helpers import run_freecad, settle, sheet, volume

LOOK = """
import json, os, FreeCAD, FreeCADGui
from pivy import coin
from PySide import QtCore, QtGui

def look():
    try:
        {first}
        doc = FreeCAD.openDocument({path!r})
        doc.recompute()
        FreeCADGui.Selection.addSelection(doc.Base)
        done = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(500, done.quit)
        done.exec_()
        count = coin.SoGetPrimitiveCountAction()
        count.apply(doc.Part1.ViewObject.RootNode)
        report = FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view")
        doc.save()
        with open("seen.json", "w") as file:
            json.dump([count.getTriangleCount(), report.toPlainText()], file)
    finally:
        os._exit(0)

QtCore.QTimer.singleShot(200, look)
"""


@pytest.fixture
def saved(doc, base, tmp_path):
    sheet(doc, width=50)
    base.setExpression("YLen", "Sheet.width")
    settle(doc)
    doc.saveAs(str(tmp_path / "part.FCStd"))
    driver.clean_up()
    return tmp_path / "part.FCStd"


def seen(saved, first="pass", **how):
    """The number of triangles that show the part, and the Report view's text."""
    printed = run_freecad(LOOK.format(path=str(saved), first=first), saved.parent, **how)
    triangles, report = json.loads((saved.parent / "seen.json").read_text())
    return triangles, printed, report


@pytest.mark.smoke
def test_without_the_addon_the_solid_shows_and_with_it_the_file_is_whole_again(saved):
    assert seen(saved, with_ortho=False)[0] == 12
    doc = FreeCAD.openDocument(str(saved))
    driver.pump()
    assert type(doc.Base.ViewObject.Proxy).__name__ == "BlockView"
    doc.Base.XLen = 10
    assert volume(doc.Part1) == 5000
    assert doc.Part1.ViewObject.claimChildren()[0] == doc.Base


def test_without_networkx_the_solid_shows_and_one_message_says_what_to_do(saved):
    triangles, printed, report = seen(
        saved,
        first="FreeCADGui.activateWorkbench('OrthoWorkbench')",
        with_ortho=True,
        before_start="import sys\nsys.modules['networkx'] = None\n",
    )
    assert triangles >= 12
    assert report.count("pip install networkx") == 1
    assert "Traceback" not in printed + report


@pytest.mark.parametrize("text", ["(1) mm 2 kg", "2*1 met", "1 (2) mm", "1/0 + 2"])
def test_a_sum_that_makes_no_sense_is_refused(text):
    with pytest.raises(ortho.OrthoError):
        units.read(text)
