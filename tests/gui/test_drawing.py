"""A drawing by mouse: its panel, dragging on its page, and the files that need the GUI."""

import re

import FreeCADGui
import pytest
from drawn_parts import drawn, notes, on, plate, titles

import freecad_ortho as ortho
from freecad_ortho.gui.qt import QtCore, QtWidgets

import driver
from paired_parts import doweled


@pytest.fixture
def drawing(doc):
    part, base = plate()
    ortho.add_hole(part, "Hole", on(base, "ZMax", x=20, y=15), diameter=6)
    return drawn(part)


def on_page(x, y):
    """Where a point of the paper is on the screen."""
    area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
    view = area.activeSubWindow().findChild(QtWidgets.QGraphicsView)
    return view.viewport().mapToGlobal(view.mapFromScene(QtCore.QPointF(10 * x, -10 * y)))


def show_tab(number):
    bar = driver.widget("tabs").tabBar()
    driver.click_at(bar.mapToGlobal(bar.tabRect(number).center()))


def test_the_panel_changes_views_scale_title_and_notes(doc, drawing):
    driver.select(drawing)
    driver.run("Ortho_EditDrawing")
    assert (
        "The check finds nothing" in driver.panel_text() and driver.fits() and not driver.cramped()
    )
    driver.choose("section_plane", "Hole YMid")
    driver.click("add_section")
    driver.choose("views", "Picture")
    driver.click("remove_view")
    driver.choose("scale", "1:2")
    driver.click("write")
    assert set(ortho.drawing_views(drawing)) == {"Section A-A", "Top"} and drawing.Page.Scale == 0.5
    driver.picture("edit_drawing")
    show_tab(1)
    driver.enter("title_number", "P-17")
    show_tab(2)
    driver.click_widget(driver.widget("drawing_notes"))
    driver.write("Deburr")
    driver.press("Close")
    assert ortho.title_fields(drawing)["number"] == "P-17" and "1. Deburr" in notes(drawing)
    for _ in range(4):
        doc.undo()
    driver.pump()
    assert titles(drawing) == ["Front", "Top"] and "1. Deburr" not in notes(drawing)


def test_a_dragged_callout_takes_its_leader_along_and_stays(doc, drawing):
    drawing.ViewObject.Proxy.edit(drawing)
    driver.pump()
    (callout,) = (each for each in drawing.Texts if each.Text == ["Ø6 THRU"])
    x, y, lines = callout.X.Value, callout.Y.Value, drawing.Sources[-1].Shape.Length
    first, last = on_page(x, y), on_page(x + 30, y + 25)
    driver.send("mousemove", first.x(), first.y(), "mousedown", 1)
    for at in ((first * 3 + last) / 4, (first + last) / 2, last):
        driver.send("mousemove", at.x(), at.y())
    driver.send("mouseup", 1)
    driver.wait_for(lambda: drawing.Sources[-1].Shape.Length != lines)
    driver.picture("dragged_callout")
    there = callout.X.Value, callout.Y.Value
    assert there == pytest.approx((x + 30, y + 25), abs=3)
    ortho.specify(drawing.Scheme, (doc.Base, "ZMin"), (doc.Base, "ZMax"), fit="h7")
    doc.recompute()
    assert "Ø6 THRU" in notes(drawing) and "Diameter" in drawing.Edits


def test_an_assembly_is_drawn_by_the_same_command(doc):
    lower, _, _ = doweled([(15, 25), (65, 25)], [(15, 25), (65, 25)])
    driver.select(ortho.assemble(lower))
    driver.run("Ortho_Drawing")
    driver.ok()
    (drawing,) = (obj for obj in doc.Objects if getattr(obj, "OrthoType", "") == "Drawing")
    assert {"QTY", "Lid"} <= set(notes(drawing))


@pytest.mark.smoke
def test_several_sheets_go_into_one_pdf(doc, tmp_path):
    part, _ = plate(110, 80, 70)
    drawing = drawn(part, paper="A4", scale=1)
    for side in ("rear", "left", "bottom"):
        ortho.add_view(drawing, side)
    ortho.export_drawing(drawing, tmp_path / "a.pdf")
    count = len(re.findall(rb"/Type\s*/Page\b", (tmp_path / "a.pdf").read_bytes()))
    assert count == 1 + len(drawing.Pages) > 1
    ortho.export_drawing(drawing, tmp_path / "a.svg")
    assert (tmp_path / "a-2.svg").is_file()
