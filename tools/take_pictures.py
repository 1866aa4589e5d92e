"""Follows the tutorial with mouse and keys, and saves a picture at each step.

It needs pdftoppm, from Poppler.
"""

import os
import sys
import tempfile
from pathlib import Path

import FreeCAD
import FreeCADGui
from FreeCAD import Vector

import freecad_ortho as ortho
from freecad_ortho.gui import picking, toolbars
from freecad_ortho.gui.qt import Qt, QtGui, QtWidgets

sys.path.append("tests/gui")
import subprocess

import driver

look = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View")
look.SetBool("Gradient", False)
look.SetBool("Simple", True)
look.SetUnsigned("BackgroundColor", 0xF4F5F7FF)
look.SetInt("AntiAliasing", 3)
driver.start()
window = driver.window()
window.setGeometry(0, 0, 1200, 800)
driver.pump()
toolbars.give_room_back()
toolbars.make_room()
tree, tasks = (window.findChild(QtWidgets.QDockWidget, name) for name in ("Model", "Tasks"))


def picture(name: str) -> None:
    driver.send("mousemove", 1400, 900)
    window.statusBar().clearMessage()
    (tasks if FreeCADGui.Control.activeDialog() else tree).raise_()
    driver.picture(name, window)


def add(command: str, point: tuple[float, ...], typed: str, shown: str = "") -> None:
    driver.pick(part, point)
    driver.run(command)
    driver.write(typed)
    if shown:
        picture(shown)
    driver.ok()


driver.run("Ortho_AddBox")
# FreeCAD 1.1 starts with its task panel laid over the view, where it would hide the part.
overlay = window.findChild(QtWidgets.QTabWidget, "OverlayRight")
next(each for each in overlay.actions() if each.data() == "OBTN Overlay").trigger()
driver.pump()
window.tabifyDockWidget(tree, tasks)
tasks.raise_()
window.resizeDocks([tree], [370], Qt.Orientation.Horizontal)
driver.pump()
driver.enter("name", "Base")
driver.ok()
doc = FreeCAD.ActiveDocument
part = doc.Component
part.Label = "Bracket"
part.ViewObject.ShapeColor = (0.85, 0.87, 0.9)
driver.view().getCameraNode().scaleHeight(1.2)
add("Ortho_AddBox", (6, 25, 10), "10\t40", "wall")
doc.Box.Label = "Wall"
driver.look()
add("Ortho_AddWedge", (10, 25, 15), "30\t6\t30")
doc.Wedge.Label = "Gusset"
for point, typed in (
    ((10, 10, 38), "10\t\t12"),
    ((10, 41, 39), "10\t\t12"),
    ((66, 41, 10), "15\t\t10"),
):
    add("Ortho_Hole", point, f"8\t\t{typed}")
add("Ortho_Hole", (65, 10, 10), "8\t\t15\t\t10", "hole")

driver.view().getCameraNode().scaleHeight(1.1)
driver.pick(part, (80, 25, 5))
driver.run("Ortho_EditLength")
driver.write("110")
driver.select()
picture("edit")
driver.ok()
driver.look()

driver.tree_item("Wall")
driver.select(doc.Box)
start = driver.handle("YMin")
driver.drag(part, start, start - Vector(0, 20, 0), release=False)
driver.picture("drag", window)
driver.keys("Escape")
driver.send("mouseup", 1)

BORE = 92.2, 12.8, 8
driver.pick(part, (110, 25, 5))
driver.run("Ortho_Dimensions")
driver.look()
driver.view().getCameraNode().scaleHeight(0.75)
driver.pick(part, BORE)
driver.choose("form", "Symmetric")
driver.enter("upper", "0.1")
driver.click("fixed")
driver.click("specify")
driver.select()
picture("dimension")
driver.ok()

window.resize(1200, 940)
driver.pump()
driver.pick(part, (10, 25, 47))
driver.run("Ortho_StackUp")
driver.pick(part, BORE)
driver.enter("minimum", "84.5")
driver.enter("maximum", "85.5")
driver.select()
picture("stack")
assert "Fails: 84.4 to 85.6 mm" in driver.panel_text()
driver.click("share")
assert "Passes" in driver.panel_text()
driver.ok()

window.resize(1200, 800)
driver.run("Ortho_Drawing")
driver.ok()
FreeCADGui.SendMsgToActiveView("ViewFit")
picture("page")

driver.run("Ortho_ExampleHousing")
(housing,) = FreeCAD.ActiveDocument.getObjectsByLabel("Housing")
blocks, scheme = {b.Label: b for b in housing.Blocks}, ortho.make_scheme(housing, by="features")
face, seat = (blocks["Flange"], "ZMin"), (blocks["Seat"], "Diameter")
ortho.specify(scheme, seat, fit="H7")
ortho.add_frame(scheme, "flatness", face, 0.05)
ortho.add_frame(scheme, "perpendicularity", seat, 0.02, [face])
ortho.add_frame(scheme, "position", (blocks["Bolt"], "Diameter"), 0.3, [face, seat], "M")
ortho.set_surface_finish(scheme, face, 1.6)
drawing, sheet = ortho.make_drawing(scheme), Path(tempfile.gettempdir()) / "drawing.pdf"
ortho.set_title(drawing, number="H-6204", revision="A", material="EN AW-6082 T6")
drawing.Notes = ["Break sharp edges."]
ortho.export_drawing(drawing, sheet)
target = Path(os.environ["ORTHO_OUT"]) / "drawing"
subprocess.run(
    ["pdftoppm", "-png", "-gray", "-scale-to", "1800", "-singlefile", sheet, target], check=True
)

driver.run("Ortho_ExampleFixture")
doc = FreeCAD.ActiveDocument
for each, colour in ((doc.Fence, (0.6, 0.75, 0.9)), (doc.Jaw, (0.95, 0.8, 0.5))):
    each.ViewObject.ShapeColor = colour
doc.Base.ViewObject.ShapeColor = (0.85, 0.87, 0.9)
driver.run("Ortho_Assemble")
driver.widget("explode").setValue(100)
driver.look()
picture("assembly")
driver.press("Close")

doc.removeObject(doc.Assembly.Name)
doc.Jaw.Placement = FreeCAD.Placement()
doc.recompute()
driver.look()
driver.pick(doc.Jaw, (200, 160, 20))
driver.pick(doc.Base, (60, 20, 20), add=True)
driver.run("Ortho_Pair")
driver.choose("kind", "Slider in slot")
driver.select()
picture("pair")
driver.press("Cancel")

WIDTH, HEIGHT = 600, 420
image = QtGui.QImage(2 * WIDTH, 2 * HEIGHT, QtGui.QImage.Format.Format_RGB32)
painter = QtGui.QPainter(image)
for at, name in enumerate(("MotorMount", "Housing", "Shaft", "Manifold")):
    driver.run(f"Ortho_Example{name}")
    shown = picking.all_parts()[0].ViewObject
    shown.ShapeColor, shown.Deviation = (0.85, 0.87, 0.9), 0.05
    shown.Transparency = 60 if name == "Manifold" else 0
    driver.look()
    driver.view().getCameraNode().scaleHeight(0.8 if name == "MotorMount" else 0.67)
    tile = str(Path(tempfile.gettempdir()) / "example.png")
    driver.view().saveImage(tile, WIDTH, HEIGHT, "Current")
    painter.drawImage(at % 2 * WIDTH, at // 2 * HEIGHT, QtGui.QImage(tile))
painter.end()
image.save(str(Path(os.environ["ORTHO_OUT"]) / "examples.png"))
