"""Whole jobs as a machinist or woodworker meets them: inches, commas, fillets and toolbars."""

import csv
from math import pi

import FreeCADGui
import Part
import pytest

import freecad_ortho as ortho
from freecad_ortho.document.units import show
from freecad_ortho.gui import picking, toolbars

import driver
from dimensioned import drill
from helpers import span

IMPERIAL_DECIMAL, BUILDING_US = 3, 5


@pytest.mark.smoke
def test_every_toolbar_button_is_in_reach_also_after_another_workbench():
    for _ in range(2):
        bars = toolbars.own()
        assert len(bars) == 10
        assert [bar.windowTitle() for bar in bars if bar.width() < bar.sizeHint().width()] == []
        for name in ("PartWorkbench", "OrthoWorkbench"):
            FreeCADGui.activateWorkbench(name)
            driver.pump()


def test_lengths_show_the_digits_that_they_need(units):
    assert [show(each) for each in (80, 0.125, 80 / 3)] == ["80.00 mm", "0.125 mm", "26.67 mm"]
    units(IMPERIAL_DECIMAL)
    shown = [show(25.4 * each) for each in (4, 0.572, 23 / 32, 1 / 3)]
    assert shown == ["4.00 in", "0.572 in", "0.71875 in", "0.3333 in"]
    units(BUILDING_US)
    assert [show(25.4 * each) for each in (23 / 32, 0.572)] == ['23/32"', "0.572 in"]


def test_a_field_keeps_showing_what_was_typed(units, base):
    units(IMPERIAL_DECIMAL)
    driver.select(base)
    driver.run("Ortho_EditLength")
    driver.write("1.856\t")
    assert driver.text_of("XLen") == "1.856 in"
    driver.ok()
    driver.select(base)
    driver.run("Ortho_EditLength")
    assert driver.text_of("XLen") == "1.856 in"


@pytest.mark.parametrize(("schema", "thread"), [(0, "M4"), (IMPERIAL_DECIMAL, "#10-24")])
def test_a_screw_hole_starts_with_a_screw_that_the_plate_can_take(
    doc, units, part, base, schema, thread
):
    units(schema)
    base.ZLen = 6.35
    doc.recompute()
    driver.pick(part, (40, 25, 6.35))
    driver.run("Ortho_AddFeature")
    assert driver.text_of("thread") == thread and not driver.shows("refusal")
    driver.choose("shape", "Tapped hole")
    assert driver.text_of("cut") == "Cuts" and not driver.widget("through").isChecked()


def test_an_inch_user_gets_verdicts_and_tables_in_inches(doc, units, part, base, tmp_path):
    units(IMPERIAL_DECIMAL)
    base.XLen, base.YLen, base.ZLen = 101.6, 50.8, 12.7
    scheme, ends = ortho.make_scheme(part), ((base, "XMin"), (base, "XMax"))
    ortho.specify(scheme, *ends, tolerance="0.005 in")
    gap = ortho.add_requirement(scheme, "Gap", *ends, "3.99 in", "4.01 in")
    assert ortho.verify(gap).message == "Passes: 3.995 to 4.005 in."

    def rows(write):
        with driver.answering_file_dialog(tmp_path / "table.csv"):
            write()
        found = list(csv.reader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))
        (tmp_path / "table.csv").unlink()
        return found

    driver.select(part)
    inspection = rows(lambda: driver.run("Ortho_ExportInspection"))
    assert inspection[1][5:12] == ["4 ±0.005", "4", "0.005", "-0.005", "3.995", "4.005", "in"]
    driver.run("Ortho_CutList")
    assert rows(lambda: driver.click("export"))[1][:4] == ["1", "4", "2", "0.5"]
    driver.press("Close")
    driver.run("Ortho_Machining")
    assert rows(lambda: driver.click("export"))[1][8:11] == ["4", "0.005", "-0.005"]
    driver.press("Close")
    driver.run("Ortho_StackUp")
    driver.choose("requirement", "Gap")
    assert ["Worst-case maximum", "4.005"] in rows(lambda: driver.click("report"))
    with pytest.raises(ortho.OrthoError, match="'ft' is not mm or in"):
        ortho.export_cut_list(part, tmp_path / "table.csv", "ft")


def test_a_german_user_reads_decimal_commas(german, part, base):
    base.XLen = 60.5
    scheme = ortho.make_scheme(part)
    ortho.specify(scheme, (base, "XMin"), (base, "XMax"), tolerance=0.25)
    driver.run("Ortho_StackUp")
    driver.choose("source", "Base XMin")
    driver.choose("target", "Base XMax")
    driver.enter("maximum", "61,5")
    assert "Worst case: 60,25 to 60,75" in driver.panel_text()
    assert "Passes: 60,25 to 60,75 mm." in driver.panel_text()
    assert "60,5 ±0,25" in [each.words for each in scheme.ViewObject.Proxy.tags.figures]


def test_the_mass_is_that_of_steel_at_first(base):
    driver.run("Ortho_Measure")
    assert driver.text_of("mass") == "0.314 kg"


def test_a_second_component_starts_beside_the_first(doc, base):
    driver.run("Ortho_NewComponent")
    driver.run("Ortho_AddBox")
    driver.ok()
    assert span(doc.Component.Blocks[0], "X") == (120, 200)


def test_a_pattern_starts_towards_the_middle_of_the_part(doc, part, base):
    driver.select(drill(part, base, "Hole", 72, 25))
    driver.run("Ortho_Pattern")
    driver.ok()
    assert span(part.Blocks[-1], "X") == (52, 60)


def test_a_shelf_is_repeated_across_its_thickness(base):
    driver.select(base)
    driver.run("Ortho_Pattern")
    assert driver.text_of("axis") == "Z"


def test_a_click_on_a_holes_rim_means_the_hole(doc, part, base):
    hole = drill(part, base, "Hole", 65, 25)
    doc.recompute()
    driver.pick(part, (65, 29, 10))
    assert FreeCADGui.Selection.getSelectionEx()[0].SubElementNames[0].startswith("Edge")
    assert [(pick.block, pick.face) for pick in picking.picks()] == [(hole, "Side")]


def test_a_filleted_body_is_clicked_dimensioned_and_exported_for_its_component(
    doc, part, base, tmp_path
):
    hole, scheme = drill(part, base, "Hole", 65, 25), ortho.make_scheme(part)
    body = doc.addObject("PartDesign::Body", "Body")
    body.BaseFeature = part
    doc.recompute()
    under, fillet = body.Group[0], body.newObject("PartDesign::Fillet", "Fillet")
    edges = enumerate(under.Shape.Edges, 1)
    corner = next(at for at, edge in edges if tuple(edge.CenterOfMass) == (0, 0, 5))
    fillet.Base, fillet.Radius = (under, [f"Edge{corner}"]), 4
    part.Visibility = under.Visibility = False
    doc.recompute()
    driver.look()
    assert scheme.ViewObject.Proxy.tags
    driver.pick(part, (62.2, 27.8, 8))
    driver.run("Ortho_EditLength")
    driver.write("10")
    driver.ok()
    assert hole.Diameter.Value == 10
    driver.pick(part, (80, 10, 5))
    driver.run("Ortho_EditLength")
    driver.write("100")
    driver.ok()
    by_hand = 10 * (100 * 50 - 25 * pi - 16 * (1 - pi / 4))
    for is_shown in (False, True):
        doc.Body.Visibility = is_shown
        with driver.answering_file_dialog(path := tmp_path / f"{is_shown}.step"):
            driver.run("Ortho_ExportStep")
        assert Part.read(str(path)).Volume == pytest.approx(by_hand)
    doc.Body.Tip.Visibility = True
    driver.run("Ortho_Drawing")
    assert "leaves out what Body adds or cuts" in driver.panel_text()
    driver.ok()
    assert FreeCADGui.activeWorkbench().name() == "OrthoWorkbench"


def test_a_container_is_exported_with_the_colours_of_its_parts(doc, part, base, tmp_path):
    other, holder = ortho.make_component("Other"), doc.addObject("App::Part", "Holder")
    ortho.add_block(other, "Plate", x=(100, 110), y=(0, 10), z=(0, 10))
    holder.addObjects([part, other])
    doc.recompute()
    part.ViewObject.ShapeColor, other.ViewObject.ShapeColor = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
    other.Visibility = False
    driver.select(holder)
    with driver.answering_file_dialog(path := tmp_path / "out.step"):
        driver.run("Ortho_ExportStep")
    assert Part.read(str(path)).Volume == pytest.approx(41_000)
    assert all(words in path.read_text() for words in ("'red'", "'blue'", "'Other'", "'Part1'"))
