import FreeCAD
import ImportGui
import pytest
from FreeCAD import Placement

import freecad_ortho as ortho
from freecad_ortho.gui.pair_lines import PAIR_COLOUR, line_of

import driver
from helpers import box, example, reopened, state
from paired_parts import doweled, hole, kinds, named, pin, plate, pose


@pytest.fixture
def two(doc):
    blocks = plate("Base"), plate("Lid", x=(100, 180))
    doc.recompute()
    driver.look()
    return blocks


@pytest.mark.smoke
def test_a_pair_from_the_catalogue_on_two_picked_faces(doc, two):
    base, lid = map(ortho.component_of, two)
    driver.look("Top")  # At a slant, a pixel covers more than the millimetre that picks snap to.
    driver.pick(base, (40, 25, 10))
    driver.pick(lid, (120, 15, 10), add=True)
    driver.look()
    driver.run("Ortho_Pair")
    driver.choose("function", "Sliding (H7/g6)")
    driver.enter("size", "20")
    driver.enter("height", "6")
    assert "Clearance fit: 0.007 to 0.041 mm" in driver.panel_text()
    driver.picture("pair_catalogue")
    driver.choose("function", "Another ISO fit")
    driver.enter("fit", "H7/t6")
    assert "does not define t6" in driver.text_of("refusal")
    driver.enter("fit", "H7/k6")
    assert "Transition fit" in driver.panel_text()
    before = state(doc)
    driver.ok()
    (pair,) = ortho.pairs(base)
    assert box(pair.Inner) == ((30, 50), (15, 35), (10, 16))
    assert (box(pair.Outer), pair.Fit) == (((110, 130), (5, 25), (2, 10)), "H7/k6")
    assert driver.on_view(PAIR_COLOUR)
    doc.undo()
    assert state(doc) == before


def test_every_kind_previews_and_a_screw_is_made(doc, two):
    driver.run("Ortho_Pair")
    assert "click the face" in driver.panel_text()
    for block in two:
        driver.pick(ortho.component_of(block), (block.XMid.Value, 25, 10))
    for kind in ortho.pair_kinds().values():
        driver.choose("kind", kind.title)
        assert ("No clearance" if kind.form == "face" else " fit: ") in driver.panel_text()
        assert not driver.shows("refusal") and driver.fits() and driver.cramped() == []
        if kind.name == "slider_in_slot":
            driver.picture("pair_slider")
    driver.choose("kind", "Screw through hole")
    driver.choose("head", "Counterbored")
    driver.click("through")
    driver.ok()
    (pair,) = ortho.pairs(ortho.component_of(two[0]))
    assert (pair.Inner.Facing, box(pair.Outer)) == ("ZMin", ((137.5, 142.5), (22.5, 27.5), (0, 10)))


def test_a_lip_and_a_cavity_are_paired_from_clicks_on_any_of_their_faces(doc, two):
    base, lid = map(ortho.component_of, two)
    on = [ortho.center_face(each, "ZMax") for each in two]
    ortho.add_block(base, "Cavity", cut=True, on=on[0], x=70, y=40, z=8)
    lip = ortho.add_block(lid, "Lip", on=on[1], x=60, y=30, z=4)
    doc.recompute()
    driver.pick(lid, (140, 25, 14))
    driver.pick(base, (40, 45, 6), add=True)
    driver.run("Ortho_Pair")
    driver.choose("features", "Pair two that exist")
    driver.choose("kind", "Tenon in mortise")
    driver.choose("function", "3D printed (0.2 mm)")
    driver.ok()
    assert (lip.XLen.Value, lip.YLen.Value) == pytest.approx((69.8, 39.8))


def test_existing_features_are_paired_edited_and_mended(doc, two, report):
    peg, bore = pin(two[0], length=12), hole(two[1], diameter=16, face="ZMax")
    doc.recompute()
    driver.run("Ortho_Pair")
    driver.pick(ortho.component_of(peg), (23.5, 21.5, 16))
    driver.choose("outer", "Lid plate")
    assert "Lid plate must be a round cylinder" in driver.text_of("refusal")
    driver.choose("outer", "Hole")
    assert "Stretches: Hole" in driver.panel_text()
    driver.ok()
    (pair,) = ortho.pairs(peg)
    driver.click_in_tree(pair.Label, 2)
    driver.choose("function", "Another clearance")
    driver.enter("gap", "0.25")
    driver.ok()
    assert bore.Diameter.Value == 10.25
    other = hole(two[1], "Other", face="ZMax", x=60, y=25)
    ortho.remove(bore)
    doc.recompute()
    assert "one of its blocks was deleted" in report()
    driver.select(pair)
    driver.run("Ortho_Pair")
    driver.choose("outer", "Other")
    driver.ok()
    assert (pair.isValid(), other.Diameter.Value) == (True, 10.25)


def test_a_lip_is_resized_to_its_box_unless_the_user_chooses_the_cavity(doc, two):
    (case, lid), on = map(ortho.component_of, two), [ortho.center_face(b, "ZMax") for b in two]
    cavity = ortho.add_block(case, "Cavity", cut=True, on=on[0], x=74, y=44, z=8)
    lip = ortho.add_block(lid, "Lip", on=on[1], x=70, y=40, z=3)
    doc.recompute()
    driver.select(cavity, lip)
    driver.run("Ortho_Pair")
    driver.choose("kind", "Tenon in mortise")
    driver.choose("function", "3D printed (0.2 mm)")
    said = "Lip goes from 70 × 40 mm to 73.8 × 43.8 mm. Cavity keeps its size."
    assert said in driver.panel_text()
    assert (driver.text_of("inner"), driver.text_of("outer")) == ("Lip", "Cavity")
    driver.picture("pair_lid")
    driver.ok()
    assert (lip.XLen.Value, lip.YLen.Value, cavity.XLen.Value) == (73.8, 43.8, 74)
    driver.select(*ortho.pairs(lip))
    driver.run("Ortho_Pair")
    driver.choose("resize", "Cavity of Base")
    driver.choose("function", "Glued (0.1 mm)")
    driver.ok()
    assert (lip.XLen.Value, cavity.XLen.Value) == (73.8, 73.9)
    ortho.lock(lip, "X")
    driver.select(*ortho.pairs(lip))
    driver.run("Ortho_Pair")
    driver.choose("function", "3D printed (0.2 mm)")
    assert driver.text_of("resize") == "Cavity of Base"
    driver.choose("resize", "Lip of Lid")
    assert "the lock on the X length of Lip" in driver.text_of("refusal")


def test_the_assembly_panel_assembles_aligns_and_keeps_aligned(doc, report):
    base, lid, pairs = doweled([(20, 25), (60, 25)], [(20, 25), (63, 25)])
    doc.recompute()
    driver.select(base)
    driver.run("Ortho_Assemble")
    assert "by 3 mm" in driver.panel_text()
    driver.click("assemble")
    assert (lid.Placement.Base.z, "misaligned" in report()) == (10, True)
    driver.look()
    driver.picture("assembly_misaligned")
    driver.click("align")
    assert "All pairs engage" in driver.panel_text()
    assert driver.widget("freedom").item(0, 1).text() == "fixed"
    driver.click("keep")
    assert driver.widget("keep").isChecked()
    driver.press("Close")
    ortho.links(pairs[1].Inner)[1].Distance = 50
    assert (pairs[1].Outer.XMid.Value, kinds(base)) == (50, [])


def test_the_align_command(doc):
    base, _, pairs = doweled([(20, 25), (60, 25)], [(20, 25), (63, 25)])
    doc.recompute()
    driver.select(base)
    driver.run("Ortho_Align")
    assert pairs[1].Outer.XMid.Value == 60


def test_the_exploded_view_moves_only_the_picture():
    driver.run("Ortho_ExampleFixture")
    doc = FreeCAD.ActiveDocument
    slide, before = named(doc, "Slide"), state(doc)
    driver.look()
    driver.picture("fixture")
    driver.click_in_tree("Base assembly", 2)
    driver.widget("explode").setFocus()
    driver.keys("End")
    driver.look()
    driver.picture("fixture_exploded")
    assert [point[2] for point in line_of(slide)] == [16.5 + 59, 16]
    assert (driver.on_view(PAIR_COLOUR), state(doc)) == (True, before)
    driver.press("Close")
    assert [point[2] for point in line_of(slide)] == [16.5, 16]


def test_lines_show_after_reopening_and_go_with_their_pair(doc, two, tmp_path):
    ortho.make_pair((two[0], "ZMax"), (two[1], "ZMax"), size=10, name="Dowel")
    doc.recompute()
    doc = reopened(doc, tmp_path)
    driver.look()
    assert driver.on_view(PAIR_COLOUR)
    named(doc, "Dowel").Visibility = False
    assert not driver.on_view(PAIR_COLOUR)
    driver.click_in_tree("Dowel")
    driver.shortcut("Std_Delete", "Delete")
    assert (doc.getObject("Dowel"), named(doc, "Dowel pin").isValid()) == (None, True)


@pytest.mark.smoke
def test_step_keeps_names_placements_and_colours(doc, tmp_path):
    example("fixture")
    colours = {"Base": (1.0, 0.0, 0.0), "Fence": (0.0, 1.0, 0.0), "Jaw": (0.0, 0.0, 1.0)}
    for label, colour in colours.items():
        named(doc, label).ViewObject.ShapeColor = colour
    driver.select(named(doc, "Base assembly"))
    with driver.answering_file_dialog(tmp_path / "fixture.step"):
        driver.run("Ortho_ExportStep")
    read = FreeCAD.newDocument("Read")
    # 0.20.2 would merge the components.
    options = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import/hSTEP")
    options.SetBool("ReadShapeCompoundMode", False)
    ImportGui.insert(str(tmp_path / "fixture.step"), read.Name)
    for label, colour in colours.items():
        new = named(read, label)
        assert pose(new.getGlobalPlacement()) == pytest.approx(
            pose(named(doc, label).Placement), abs=1e-7
        )
        assert new.ViewObject.ShapeColor[:3] == pytest.approx(colour)
    assert named(read, "Fence").Placement != Placement()


def test_a_stack_up_is_picked_across_components_and_kept(doc):
    base, jaw = example("fixture"), named(doc, "Jaw")
    driver.look()
    driver.pick(base, (20, 20, 20))
    driver.run("Ortho_StackUp")
    driver.pick(jaw, (200, 160, 20))
    # The body's top and foot are 27 and 7 above the slider's tip, each within 0.2.
    assert "Worst case: 19.6 to 20.4" in driver.text_of("result")
    driver.enter("maximum", "20.5")
    driver.picture("stack_across")
    driver.ok()
    driver.click_in_tree("Gap", 2)
    assert driver.text_of("target") == "Jaw: Body ZMax"
    assert named(doc, "Gap").Status == "passes"
