"""Checks one install from inside FreeCAD's GUI. The arguments name the ways it was installed."""

import math
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
from PySide import QtGui

assert "freecad_ortho.startup" in sys.modules, "FreeCAD did not start Ortho"
assert [name for name in FreeCADGui.listWorkbenches() if "Ortho" in name] == ["OrthoWorkbench"]
ortho = sys.modules["freecad_ortho"]
home = Path(ortho.__file__).resolve().parent.parent
assert home.name == ("Ortho-main" if "zip" in sys.argv else "site-packages"), home
if "zip" in sys.argv:
    manifest = FreeCAD.Metadata(str(home / "package.xml"))
    assert (manifest.Name, manifest.Version[:5]) == ("Ortho", ortho.__version__)
    assert (home / manifest.Icon).is_file()

FreeCADGui.activateWorkbench("OrthoWorkbench")
names = [name for name in FreeCADGui.listCommands() if name.startswith("Ortho_")]
pictures = [FreeCADGui.Command.get(name).getInfo()["pixmap"] for name in names]
for picture in [*pictures, FreeCADGui.activeWorkbench().Icon]:
    assert Path(picture).is_file() and FreeCADGui.getIcon(picture), picture

FreeCADGui.runCommand("Ortho_ExampleBracket")
doc = FreeCAD.ActiveDocument
ortho.set_length(doc.Base, "X", 100)
doc.recompute()
# Two plates and a gusset, less four holes.
expected = 100 * 50 * 10 + 10 * 50 * 40 + 30 * 30 * 3 - 4 * math.pi * 16 * 10
assert math.isclose(doc.Bracket.Shape.Volume, expected), doc.Bracket.Shape.Volume

drawing = ortho.make_drawing(ortho.make_scheme(doc.Bracket))
doc.recompute()
assert drawing.isValid() and drawing.Page.Template.Width.Value > 200
assert "tapped_hole" in ortho.shapes()

report = FreeCADGui.getMainWindow().findChild(QtGui.QTextEdit, "Report view").toPlainText()
assert "Traceback" not in report and "Ortho" not in report, report
print(f"{len(names)} commands with icons; the bracket has {expected:.0f} mm³")
