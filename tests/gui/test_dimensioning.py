import re
from itertools import combinations

import FreeCAD
import FreeCADGui
import pytest
from pytest import approx

import freecad_ortho as ortho
from freecad_ortho.gui import scene, tag_pictures
from freecad_ortho.gui.qt import QtCore

import driver
from dimensioned import drill, kinds, spans
from helpers import example, reopened, span

WALL, END, BORE = (10, 25, 35), (80, 10, 5), (62.2, 27.8, 8)


@pytest.fixture
def wall(part, base):
    return ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMin"), x=10, z=40)


@pytest.fixture
def hole(doc, part, base, wall):
    made = drill(part, base, "Hole", 65, 25)
    doc.recompute()
    driver.look()
    return made


@pytest.fixture
def scheme(doc, part, hole):
    made = ortho.make_scheme(part)
    doc.recompute()
    driver.pump()
    driver.look()
    return made


def tags(scheme):
    driver.pump()
    return scheme.ViewObject.Proxy.tags


def tag(scheme, words):
    return next(figure for figure in tags(scheme).figures if figure.words == words)


def lit(scheme):
    return {each.words for each in tags(scheme).figures if tags(scheme).colour(each) == scene.LIT}


def column(name, at):
    return [row[at] for row in driver.cells(name)]


def overlapping(part, scheme, points):
    """How many pairs of tags would overlap at these points."""
    rects = [QtCore.QRect(0, 0, *tag_pictures.size(each.tag)) for each in tags(scheme).figures]
    for rect, point in zip(rects, points, strict=True):
        rect.moveCenter(driver.on_screen(part, point))
    return sum(a.intersects(b) for a, b in combinations(rects, 2))


@pytest.mark.smoke
def test_the_dimensions_panel_specifies_picked_planes_in_one_undo_step(doc, part, hole):
    steps = doc.UndoCount
    driver.pick(part, END)
    driver.run("Ortho_Dimensions")
    assert column("dimensions", 1) == ["10", "65", "80", "50", "10", "50", "Ø8"]
    assert "Fully dimensioned: X, Y and Z" in driver.panel_text()
    driver.look()
    driver.pick(part, BORE)
    assert (driver.text_of("source"), driver.text_of("target")) == ("Base XMax", "Hole XMid")
    driver.choose("form", "Deviations")
    driver.enter("upper", "+0,048")
    driver.enter("lower", "0.035")
    driver.click("specify")
    driver.click_row("dimensions", 0, 1)
    driver.click("remove")
    assert "Nothing ties Wall XMax to Base XMin" in driver.panel_text()
    (loose,) = driver.panel().painted["under_dimensioned"]
    assert ortho.face_owner(part, f"Face{loose}")[1] == "XMax"
    driver.picture("dimensions_panel")
    driver.click("complete")
    driver.ok()
    (scheme,) = ortho.schemes(part)
    assert (spans(scheme), kinds(scheme)) == ([(0, 10), (0, 80), (80, 65)], [])
    assert tag(scheme, "15 +0.048/+0.035") and doc.UndoCount == steps + 1
    doc.undo()
    assert ortho.schemes(part) == []


def test_enter_keeps_a_typed_tolerance_and_each_form_starts_from_the_present_one(part, hole):
    driver.pick(part, BORE)
    driver.run("Ortho_Dimensions")
    # ISO 2768-m gives 0.2 for sizes over 6 and up to 30.
    driver.choose("form", "Limits")
    assert (driver.text_of("upper"), driver.text_of("lower")) == ("8.2", "7.8")
    driver.choose("form", "ISO fit")
    assert driver.text_of("upper") == ""
    driver.enter("upper", "H7")
    driver.keys("Return")
    (size,) = ortho.dimensions(ortho.schemes(part)[0], "size")
    assert size.text == "Ø8 H7 (+0.015/0)"


def test_a_new_scheme_and_requirement_go_under_their_owners_in_the_tree(doc, part, base):
    def wait_until_under(label, parent):
        driver.wait_for(lambda: driver.tree_item(label)[1].parent().data() == parent)

    wait_until_under("Base", "Part1")
    scheme = ortho.make_scheme(part)
    wait_until_under(scheme.Label, "Part1")
    ortho.add_requirement(scheme, "Gap", (base, "XMin"), (base, "XMax"), 79, 81)
    wait_until_under("Gap", scheme.Label)


def test_cancel_drops_all_that_the_panel_did(doc, part, hole):
    before = list(doc.Objects), doc.UndoCount
    driver.pick(part, BORE)
    driver.run("Ortho_Dimensions")
    driver.choose("form", "ISO fit")
    driver.enter("upper", "Q7")
    driver.click("specify")
    assert "not an ISO 286 class" in driver.text_of("refusal")
    driver.choose("style", "Centre and radius")
    assert column("dimensions", 1)[-1] == "R4"
    driver.press("Cancel")
    assert (doc.Objects, doc.UndoCount) == before


def test_undo_closes_the_panel_and_takes_its_step_back(doc, part, hole):
    driver.pick(part, END)
    driver.run("Ortho_StackUp")
    doc.undo()
    driver.pump()
    assert not FreeCADGui.Control.activeDialog()
    assert ortho.schemes(part) == [] and hole in part.Blocks


def test_a_loop_is_refused_with_a_choice_and_over_dimensioned_faces_are_red(
    doc, part, scheme, base, wall, report
):
    ortho.specify(scheme, (base, "XMin"), (wall, "XMax"))
    ortho.specify(scheme, (base, "XMin"), (base, "XMax"))
    ortho.separate(scheme, (wall, "XMin"))
    ortho.specify(scheme, (wall, "XMin"), (wall, "XMax"))
    driver.select(scheme)
    driver.run("Ortho_Dimensions")
    driver.pick(part, WALL)
    driver.pick(part, END)
    driver.click("specify")
    assert "over-dimension" in driver.text_of("refusal")
    driver.choose("replace", "Base XMin to Base XMax")
    driver.click("specify")
    assert (10, 80) in spans(scheme) and (0, 80) not in spans(scheme)
    driver.choose("source", "Base XMin")
    driver.choose("target", "Wall XMin")
    driver.click("combine")
    assert "Over-dimensioned: X" in driver.panel_text()
    assert len(driver.panel().painted["over_dimensioned"]) == 2


def test_the_datum_panel_says_what_would_be_lost_and_converts_it(doc, part, scheme, base, wall):
    ortho.specify(scheme, (base, "XMin"), (wall, "XMax"), tolerance=0.1)
    driver.pick(part, END)
    driver.run("Ortho_ChangeDatum")
    assert "lacks your 10 ±0.1" in driver.panel_text()
    assert column("dimensions", 0) == ["80 ±0.05", "70 ±0.05", "15"]
    driver.picture("datum_panel")
    driver.click("apply")
    assert ortho.query(scheme, (base, "XMin"), (wall, "XMax")).maximum == approx(10.1)
    driver.choose("direction", "Z")
    driver.choose("layout", "Mixed: several datums")
    driver.pick(part, (5, 25, 50))
    assert "Datums: Base ZMin and Wall ZMax" in driver.panel_text()
    driver.choose("layout", "Chain")
    driver.ok()
    assert spans(scheme) == [(80, 0), (80, 10), (80, 65)]
    assert spans(scheme, "Z") == [(0, 10), (10, 50)]


def test_a_mid_plane_is_chosen_as_a_datum(part, scheme):
    driver.select(scheme)
    driver.run("Ortho_ChangeDatum")
    driver.choose("datum", "Base XMid")
    driver.ok()
    assert spans(scheme) == [(0, 80), (40, 10), (40, 65)]


def test_the_frame_panel_takes_a_modifier_and_a_surface_finish(part, scheme, hole):
    driver.select(scheme)
    driver.run("Ortho_Frames")
    driver.choose("kind", "Straightness")
    driver.choose("plane0", "Hole Diameter")
    driver.enter("zone", "0.02")
    driver.choose("modifier", "Maximum material")
    driver.click("add")
    driver.choose("kind", "Surface finish")
    driver.choose("plane0", "Hole Diameter")
    driver.enter("roughness", "0.8")
    driver.click("add")
    driver.ok()
    assert [(each.kind, each.modifier) for each in ortho.frames(scheme)] == [("straightness", "M")]
    assert ortho.surface_finishes(scheme) == {(hole, "Diameter"): 0.8}


def test_the_stack_panel_lights_the_chain_and_keeps_a_requirement(doc, part, scheme, base, report):
    driver.pick(part, BORE)
    driver.run("Ortho_StackUp")
    driver.pick(part, WALL)
    assert "Worst case: 54.5 to 55.5" in driver.text_of("result")
    assert column("chain", 2) == ["31%", "69%"] and lit(scheme) == {"10", "65"}
    driver.enter("play", "0.1")
    driver.click("add_extra")
    driver.enter("minimum", "54.7")
    driver.enter("maximum", "55.3")
    assert "Fails: 54.4 to 55.6" in driver.panel_text()
    assert not driver.widget("histogram").pixmap().isNull()
    driver.picture("stack_panel")
    driver.click("share")
    assert "Passes: 54.7 to 55.3" in driver.panel_text()
    driver.click("propose")
    assert column("chain", 3) == ["Wall XMax to Hole XMid", "Assembly shift"]
    driver.ok()
    (gap,) = ortho.requirements(scheme)
    assert gap.ViewObject.Proxy.getIcon().endswith("passes.svg")
    assert tags(scheme) is None and lit(ortho.schemes(part)[1]) == set()
    assert driver.tree_item("Gap")[1].parent().data() == "Dimensions"
    driver.click_in_tree("Gap", 2)
    assert driver.text_of("minimum") == "54.7" and len(column("chain", 0)) == 3
    driver.press("Cancel")
    gap.Maximum = 55.1
    doc.recompute()
    assert gap.ViewObject.Proxy.getIcon().endswith("fails.svg") and "Fails" in report()


def test_the_frame_panel_adds_a_frame_and_letters_its_datum(part, scheme):
    driver.select(scheme)
    driver.run("Ortho_Frames")
    driver.choose("kind", "Perpendicularity")
    driver.pick(part, WALL)
    driver.pick(part, END)
    driver.enter("zone", "0.05")
    driver.click("add")
    assert "not square" in driver.text_of("refusal")
    driver.choose("kind", "Parallelism")
    driver.click("add")
    assert column("frames", 0) == ["Datum A", "Parallelism | 0.05 | A"]
    driver.picture("frame_panel")
    driver.ok()
    assert tag(scheme, "Datum A")


@pytest.mark.smoke
def test_a_double_click_on_a_dimension_changes_the_model(doc, part, scheme, base, wall):
    (height,) = (
        f for f in tags(scheme).figures if (f.words, f.measures[0].direction) == ("50", "Z")
    )
    driver.click_at(driver.on_screen(part, height.label), 2)
    driver.write("75")
    assert "Stretches: Wall" in driver.panel_text()
    driver.picture("value_panel")
    driver.keys("Return")
    assert (span(base, "Z"), span(wall, "Z")) == ((0, 10), (10, 75)) and tag(scheme, "75")
    doc.undo()
    assert "75" not in [figure.words for figure in tags(scheme).figures]


def test_a_dimension_is_dragged_and_stays_there(doc, part, scheme, base):
    start = FreeCAD.Vector(*tag(scheme, "80").label)
    end = start + FreeCAD.Vector(-8, -8, 0)
    driver.drag(part, start, end)
    base.YLen = 50.01
    doc.recompute()
    assert tag(scheme, "80").label == approx(tuple(end), abs=1)
    scheme.Visibility = False
    assert tags(scheme) is None


def test_tags_do_not_overlap_and_tolerances_ignore_the_display_decimals(doc):
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units")
    part = example("bracket")
    scheme = ortho.make_scheme(part)
    settings.SetInt("Decimals", 1)
    try:
        ortho.specify(scheme, (part.Blocks[0], "XMin"), (part.Blocks[0], "XMax"), 0.048, 0.035)
        doc.recompute()
        assert tag(scheme, "80 +0.048/+0.035")
    finally:
        settings.RemInt("Decimals")
    driver.look()
    driver.picture("dimensions_3d")
    labels = [figure.label for figure in tags(scheme).figures]
    assert (len(labels), overlapping(part, scheme, labels)) == (16, 0)


def test_tags_make_room_for_each_other_from_any_side_and_can_each_be_clicked(doc):
    part = example("enclosure")
    scheme = ortho.make_scheme(part)
    doc.recompute()
    for direction, zoom in (("Top", 1), ("Isometric", 3), ("Front", 1)):
        driver.look(direction)
        driver.view().getCameraNode().scaleHeight(zoom)
        assert overlapping(part, scheme, [figure.label for figure in tags(scheme).figures])
        driver.wait_for(lambda: not overlapping(part, scheme, tags(scheme).places))
        driver.picture(f"tags_{direction}")
    placed = zip(tags(scheme).figures, tags(scheme).places, strict=True)
    figure, place = next((figure, place) for figure, place in placed if place != figure.label)
    driver.click_at(driver.on_screen(part, place), 2)
    assert driver.text_of("value").startswith(figure.words)


def placed_texts(page, path):
    """Each text with its place, as TechDraw's own export has it."""
    import TechDrawGui

    page.ViewObject.show()
    driver.pump()
    TechDrawGui.exportPageAsSvg(page, str(path))
    groups = re.findall(
        r'<g [^>]*transform="matrix\(([^"]*)\)"[^>]*>\s*<text[^>]*>([^<]*)', path.read_text()
    )
    return sorted(
        (words, *(round(float(x)) for x in matrix.split(",")[4:])) for matrix, words in groups
    )


@pytest.mark.smoke
def test_a_drawing_is_made_exported_and_the_same_after_undo_and_reopening(
    doc, part, scheme, base, tmp_path
):
    ortho.add_frame(scheme, "parallelism", (base, "ZMax"), 0.05, [(base, "ZMin")])
    driver.select(part)
    driver.run("Ortho_Drawing")
    driver.choose("projection", "Third angle (ASME)")
    driver.ok()
    (drawing,) = (obj for obj in doc.Objects if getattr(obj, "OrthoType", "") == "Drawing")
    driver.picture("drawing")
    FreeCADGui.activateWorkbench("OrthoWorkbench")
    assert [obj.Label for obj in doc.Objects if "Touched" in obj.State] == []
    for name, start in (("a.pdf", b"%PDF"), ("a.svg", b"<?xml")):
        ortho.export_drawing(drawing, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(start)
    first = placed_texts(drawing.Page, tmp_path / "a.svg")
    assert {"80", "Ø8 THRU", "0.05"} <= {words for words, *_ in first}
    places = [tuple(place) for words, *place in first if words.strip()]
    assert len(set(places)) == len(places) > 10, "texts lie on top of each other"
    doc.openTransaction("Edit")
    base.XLen = 130
    drill(part, base, "Other", 100, 10, 5)
    doc.recompute()
    doc.commitTransaction()
    assert {"130", "Ø5 THRU"} <= {
        words for words, *_ in placed_texts(drawing.Page, tmp_path / "a.svg")
    }
    doc.undo()
    driver.pump()
    assert placed_texts(drawing.Page, tmp_path / "a.svg") == first
    name = drawing.Page.Name
    doc = reopened(doc, tmp_path)
    driver.pump()
    assert placed_texts(doc.getObject(name), tmp_path / "a.svg") == first


def test_a_body_can_be_made_beside_a_scheme_whose_tags_hide_with_the_component(doc, part, scheme):
    doc.addObject("PartDesign::Body", "Body")
    part.Visibility = False
    assert tags(scheme) is None
    part.Visibility = True
    assert tag(scheme, "80")
