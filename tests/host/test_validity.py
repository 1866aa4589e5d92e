from math import pi

import FreeCAD
import Part
import pytest

import freecad_ortho as ortho

from helpers import example, refused, reopened, settle

MIDDLE = {"x": (30, 50), "y": (15, 35)}


def cut(part, name="Cut", shape="box", **values):
    return ortho.add_block(part, name, shape, cut=True, **values)


def found(part):
    return [(each.kind, *(block.Label for block in each.blocks)) for each in ortho.check(part)]


CORNER = {"axis": "Z", "butt": ("XMin", "YMin")}
MITRED = [(0, 0), (1, 0), (1, 0.5), (0.5, 1), (0, 1)]
CUTS = [
    ("through_hole", "cylinder", (30, 50), (15, 35), (0, 10), {}),
    ("through_hole", "cylinder", (30, 50), (15, 35), (-5, 15), {}),
    ("through_hole", "cylinder", (-3, 17), (15, 35), (0, 10), {}),
    ("blind_hole", "cylinder", (30, 50), (15, 35), (4, 10), {}),
    ("blind_hole", "cylinder", (0, 30), (20, 26), (2, 8), {"axis": "X"}),
    ("groove", "cylinder", (0, 80), (20, 26), (7, 13), {"axis": "X"}),
    ("round_step", "cylinder", (-10, 10), (-10, 10), (5, 10), {}),
    ("pocket", "box", (30, 50), (15, 35), (0, 4), {}),
    ("pocket", "wedge", (30, 50), (15, 35), (4, 10), CORNER),
    ("passage", "box", (30, 50), (15, 35), (0, 10), {}),
    ("through_slot", "box", (30, 50), (0, 50), (4, 10), {}),
    ("through_slot", "box", (30, 50), (-1, 20), (-1, 11), {}),
    ("blind_slot", "box", (30, 50), (0, 20), (4, 10), {}),
    ("through_step", "box", (0, 20), (0, 50), (4, 10), {}),
    ("blind_step", "box", (60, 80), (0, 20), (4, 10), {}),
    ("facing", "box", (0, 80), (0, 50), (8, 10), {}),
    ("gap", "box", (30, 50), (0, 50), (0, 10), {}),
    ("void", "box", (30, 50), (15, 35), (2, 8), {}),
    ("void", "cylinder", (30, 50), (15, 35), (2, 8), {}),
    ("chamfer", "wedge", (0, 5), (0, 5), (0, 10), CORNER),
    ("chamfer", "wedge", (0, 5), (0, 5), (2, 8), CORNER),
    ("slanted_step", "wedge", (0, 15), (0, 50), (4, 10), CORNER),
    ("through_step", "polygon", (0, 20), (0, 20), (0, 10), {"points": MITRED}),
    ("absorbed", "box", (100, 110), (0, 50), (0, 10), {}),
]


@pytest.mark.parametrize(("name", "shape", "x", "y", "z", "values"), CUTS)
def test_a_cut_is_classified_and_meets_its_own_class(part, base, name, shape, x, y, z, values):
    block = cut(part, shape=shape, x=x, y=y, z=z, feature=name, **values)
    assert ortho.classes(part) == {base: "stock", block: name}
    expected = {"gap": ["disconnection"], "void": ["closure"], "absorbed": ["absorption"]}
    assert [each.kind for each in ortho.check(part)] == expected.get(name, [])


def test_added_material_is_classified(part, base, wall):
    boss = ortho.add_block(part, "Boss", "cylinder", x=(50, 60), y=(20, 30), z=(10, 20))
    rib = ortho.add_block(
        part, "Rib", "wedge", axis="Y", butt=("XMin", "ZMin"), x=(10, 30), y=(22, 28), z=(10, 30)
    )
    ledge = ortho.add_block(part, "Ledge", x=(70, 90), y=(0, 10), z=(10, 12))
    names = [ortho.classify(block) for block in (base, wall, boss, rib, ledge)]
    assert names == ["stock", "boss", "boss", "rib", "protrusion"]
    assert ortho.blocks_of_class(part, "boss") == [wall, boss]
    assert found(part) == []


@pytest.mark.parametrize("name", ["bracket", "cabinet", "enclosure"])
def test_the_examples_have_no_findings(doc, name):
    assert found(example(name)) == []


def test_a_blind_hole_that_breaks_through_warns_until_it_is_accepted(doc, part, base):
    on = ortho.center_face(base, "ZMax")
    hole = cut(part, "Bore", "cylinder", on=on, diameter=8, z=6, feature="blind_hole")
    assert found(part) == []
    base.ZLen = 5
    (finding,) = ortho.check(part)
    assert (finding.kind, finding.blocks, finding.new_class) == (
        "transmutation",
        (hole,),
        "through_hole",
    )
    assert finding.message == (
        "Bore is meant to be a blind hole, and is now a through hole: "
        "its face ZMin is no longer all on the part's surface."
    )
    assert finding.region.Area == pytest.approx(16 * pi)
    ortho.accept(finding)
    assert (found(part), ortho.feature_of(hole), doc.recompute()) == ([], "through_hole", 0)
    doc.undo()
    assert found(part) == [("transmutation", "Bore")]


def test_a_floor_that_is_partly_lost_names_the_cut_that_took_it(part, base):
    hole = cut(part, "Bore", "cylinder", **MIDDLE, z=(4, 10), feature="blind_hole")
    cut(part, "Slot", x=(45, 60), y=(0, 50), z=(0, 5))
    assert found(part) == [("transmutation", "Bore", "Slot")]
    assert ortho.classify(hole) == "blind_hole"
    ortho.accept(ortho.check(part)[0])
    assert (found(part), ortho.feature_of(hole)) == ([], "stepped_hole")


def test_a_through_hole_in_a_plate_that_thickens_is_not_blocked_but_blind(part, base):
    on = ortho.center_face(base, "ZMax")
    cut(part, "Bore", "cylinder", on=on, diameter=8, z=10, feature="through_hole")
    base.ZLen = 12
    assert found(part) == [("transmutation", "Bore")]


def test_a_pocket_becomes_a_slot_and_a_cut_that_adds_loses_its_class(part, base):
    pocket = cut(part, **MIDDLE, z=(4, 10), feature="pocket")
    ortho.move_plane((pocket, "YMin"), 0)
    assert [each.new_class for each in ortho.check(part)] == ["blind_slot"]
    pocket.ZMax = 20
    ortho.set_cut(pocket, False)
    assert [each.new_class for each in ortho.check(part)] == ["boss"]


def test_absorption_in_either_order_and_of_twins(part, base):
    cut(part, "Big", **MIDDLE, z=(4, 10))
    cut(part, "Small", x=(35, 40), y=(20, 25), z=(4, 10))
    ortho.add_block(part, "Buried", x=(0, 5), y=(0, 5), z=(2, 10), feature="boss")
    cut(part, "Twin", **MIDDLE, z=(4, 10))
    kinds = {label: kind for kind, label, *_ in found(part)}
    assert kinds == dict.fromkeys(["Big", "Small", "Buried"], "absorption")


def test_a_block_with_no_face_that_fills_a_void_is_not_absorbed(part, base):
    cut(part, "Void", **MIDDLE, z=(2, 8))
    ortho.add_block(part, "Filler", **MIDDLE, z=(2, 8))
    assert found(part) == [("absorption", "Void", "Filler")]


def test_a_cut_that_takes_everything_absorbs_the_stock(part, base):
    cut(part, x=(0, 80), y=(0, 50), z=(0, 10))
    assert found(part) == [("absorption", "Base", "Cut")]


def test_a_floating_block_is_a_disconnection(part, base):
    ortho.add_block(part, "Loose", x=(0, 10), y=(0, 10), z=(20, 30))
    assert found(part) == [("disconnection", "Loose")]


def test_splitting_of_a_slot_and_of_a_rib(part, base):
    cut(part, "Shallow", x=(0, 80), y=(20, 30), z=(7, 10))
    ortho.add_block(part, "Rib", x=(0, 80), y=(0, 5), z=(10, 20))
    deep = cut(part, "Deep", x=(30, 40), y=(0, 50), z=(4, 20))
    assert found(part) == [("splitting", "Shallow", "Deep"), ("splitting", "Rib", "Deep")]
    ortho.move_plane((deep, "ZMin"), 8)
    assert found(part) == [("splitting", "Rib", "Deep"), ("splitting", "Deep", "Shallow")]


def test_a_hole_through_both_lugs_of_a_clevis_is_whole(part, base, wall):
    ortho.add_block(part, "Other", x=(70, 80), y=(0, 50), z=(10, 50))
    pin = cut(part, "Pin", "cylinder", axis="X", x=(0, 80), y=(20, 30), z=(30, 40))
    assert (found(part), ortho.classify(pin)) == ([], "through_hole")


def test_a_lid_blocks_an_opening_and_then_closes_it(part, base):
    pocket = cut(part, "Pocket", **MIDDLE, z=(4, 10), feature="pocket")
    lid = ortho.add_block(part, "Lid", x=(20, 40), y=(10, 40), z=(10, 12))
    assert found(part) == [("blocked_opening", "Pocket", "Lid")]
    assert ortho.classify(pocket) == "pocket"
    lid.XMax = 60
    assert [each[0] for each in found(part)] == ["blocked_opening", "transmutation", "closure"]
    assert ortho.check(part)[-1].region.Area == pytest.approx(2 * 400 + 4 * 120)


def test_a_plug_blocks_a_hole_with_no_class_and_an_island_does_not(part, base):
    hole = cut(part, "Hole", "cylinder", **MIDDLE, z=(0, 10))
    cut(part, "Pocket", x=(5, 25), y=(15, 35), z=(4, 10))
    ortho.add_block(part, "Island", x=(10, 20), y=(20, 30), z=(4, 10))
    assert found(part) == []
    ortho.add_block(part, "Plug", "cylinder", **MIDDLE, z=(8, 10))
    assert found(part) == [("blocked_opening", "Hole", "Plug")]
    assert ortho.classify(hole) == "blind_hole"


def test_edge_only_contact_of_blocks_and_of_pockets(part, base):
    first = ortho.add_block(part, "A", x=(0, 10), y=(0, 10), z=(10, 20))
    ortho.add_block(part, "B", x=(10, 20), y=(10, 20), z=(10, 20))
    cut(part, "C", x=(40, 50), y=(10, 20), z=(4, 10))
    cut(part, "D", x=(50, 60), y=(20, 30), z=(4, 10))
    assert found(part) == [("edge_contact", "B", "A"), ("edge_contact", "D", "C")]
    assert [each.region.Length for each in ortho.check(part)] == pytest.approx([10, 6])
    ortho.move_plane((first, "YMax"), 11)
    assert found(part) == [("edge_contact", "D", "C")]


def test_a_hole_tangent_to_a_side_is_an_edge_contact(part, base):
    cut(part, "Hole", "cylinder", x=(0, 10), y=(20, 30), z=(0, 10))
    assert found(part) == [("edge_contact", "Hole", "Base")]


def test_a_wedge_that_stands_on_its_edge_is_loose(part, base):
    values = {"axis": "Y", "butt": ("XMin", "ZMax")}
    ortho.add_block(part, "Knife", "wedge", x=(20, 30), y=(10, 20), z=(10, 20), **values)
    assert found(part) == [("disconnection", "Knife"), ("edge_contact", "Knife")]


def test_thin_walls_are_measured(part, base):
    cut(part, "Floor", x=(5, 15), y=(5, 15), z=(0.5, 10))
    cut(part, "Edge", "cylinder", x=(69, 79), y=(20, 30), z=(0, 10))
    cut(part, "One", "cylinder", x=(30, 36), y=(10, 16), z=(0, 10))
    cut(part, "Two", "cylinder", x=(34.5, 40.5), y=(16, 22), z=(0, 10))
    ortho.add_block(part, "Fin", x=(50, 51.2), y=(10, 40), z=(10, 20))
    cut(part, "Chamfer", "wedge", x=(0, 0.5), y=(0, 0.5), z=(0, 10), **CORNER)
    assert found(part) == []
    ortho.set_minimum_wall(part, "2 mm")
    findings = ortho.check(part)
    assert {each.kind for each in findings} == {"thin_wall"}
    walls = {each.blocks[0].Label: each.region.Edges[-1].Length for each in findings}
    assert walls == pytest.approx({"Floor": 0.5, "Edge": 1, "Two": 1.5, "Fin": 1.2})
    assert "between Floor and Base is 0.50 mm" in findings[0].message
    ortho.set_minimum_wall(part, 1)
    assert found(part) == [("thin_wall", "Floor", "Base")]


def test_classes_and_accepted_findings_are_saved(doc, part, base, tmp_path):
    cut(part, "Void", **MIDDLE, z=(2, 8), feature="void")
    ortho.set_feature(base)
    ortho.accept(*ortho.check(part))
    part = reopened(doc, tmp_path).Part1
    assert [ortho.feature_of(block) for block in part.Blocks] == ["stock", "void"]
    assert (found(part), len(ortho.check(part, accepted=True))) == ([], 1)
    ortho.forget_accepted(part)
    assert found(part) == [("closure", "Void")]


def test_findings_are_in_the_components_coordinates(part, base):
    part.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))
    cut(part, "Void", **MIDDLE, z=(2, 8))
    (finding,) = ortho.check(part)
    assert tuple(finding.region.BoundBox.Center) == pytest.approx((40, 25, 5))
    settle(part.Document)


def test_bad_classes_and_walls_are_refused(doc, part, base):
    place = {**MIDDLE, "z": (4, 10)}
    with refused(doc, "no class 'hole'", "blind_hole"):
        cut(part, feature="hole", **place)
    with refused(doc, "a pocket removes material"):
        ortho.add_block(part, "Pocket", feature="pocket", **place)
    with refused(doc, "Base", "no class"):
        ortho.set_feature(base, ["stock"])
    with refused(doc, "below zero"):
        ortho.set_minimum_wall(part, -1)
    with refused(doc, "a finding"):
        ortho.accept(base)
    ortho.suppress(base)
    doc.recompute()
    with refused(doc, "suppressed"):
        ortho.classify(base)
    assert found(part) == []


def test_showing_faces_removed_volumes_and_overlaps(doc, part, base):
    slot = cut(part, "Slot", x=(30, 50), y=(-10, 60), z=(6, 15))
    hole = cut(part, "Hole", "cylinder", x=(25, 35), y=(20, 30), z=(0, 10))
    assert ortho.feature_faces(slot).Area == pytest.approx(1000 - 12.5 * pi + 400 - 40)
    assert ortho.removed_volume(slot).Volume == pytest.approx(4000)
    assert ortho.removed_volume(hole).Volume == pytest.approx(200 * pi)
    assert ortho.overlap(slot, hole).Volume == pytest.approx(50 * pi)
    with refused(doc, "Base adds material"):
        ortho.removed_volume(base)


@pytest.mark.parametrize(
    ("name", "shape", "values"),
    [
        ("through_hole", "counterbored_hole", {"x": {"mid": 40}, "y": {"mid": 25}, "z": (0, 10)}),
        ("blind_hole", "tapped_hole", {"x": {"mid": 40}, "y": {"mid": 25}, "z": (2, 10)}),
        ("through_slot", "t_slot", {"x": (0, 80), "y": (15, 35), "z": (2, 10)}),
        ("through_slot", "dovetail", {"x": (0, 80), "y": (15, 35), "z": (6, 10)}),
        ("passage", "slot", {"x": (20, 60), "y": (20, 30), "z": (0, 10)}),
        ("pocket", "pocket", {**MIDDLE, "z": (4, 10)}),
        ("round", "rounded_edge", {"x": (0, 80), "y": {"min": 0}, "z": {"max": 10}}),
    ],
)
def test_shipped_features_are_classified(part, base, name, shape, values):
    assert ortho.classify(cut(part, shape=shape, feature=name, **values)) == name
    assert found(part) == []


def test_a_template_declares_its_own_constraints_in_its_own_frame(doc, part, base):
    def build(size):
        return Part.makeBox(*size)

    with refused(doc, "wholly"):
        ortho.register_shape("well", build, constraints={"ZMin": "all"})
    rules = {"ZMin": "wholly", "ZMax": "not"}
    ortho.register_shape("well", build, cut=True, turns="facing", constraints=rules)
    well = cut(part, "Well", "well", facing="XMin", x=(0, 30), y=(20, 30), z=(2, 8))
    assert found(part) == []
    cut(part, "Drain", x=(25, 35), y=(24, 26), z=(0, 4))
    (finding,) = ortho.check(part)
    assert (finding.kind, finding.blocks) == ("constraint", (well,))
    assert "XMax is no longer all" in finding.message


def test_a_patterns_copies_share_a_class_and_are_checked_each_for_itself(part, base):
    hole = cut(part, "Hole", "cylinder", x=(5, 11), y=(20, 26), z=(4, 10))
    ortho.linear_pattern([hole], "X", count=3, pitch=20)
    ortho.set_feature(hole)
    assert [ortho.feature_of(block) for block in part.Blocks[1:]] == ["blind_hole"] * 3
    step = cut(part, "Step", x=(40, 80), y=(0, 50), z=(0, 5))
    (finding,) = ortho.check(part)
    ortho.accept(finding)
    assert (found(part), ortho.feature_of(hole)) == ([], "blind_hole")
    step.XMin = 0
    ortho.accept(ortho.check(part)[0])
    assert (found(part), ortho.feature_of(hole)) == ([], "through_hole")


def test_a_cut_with_an_extent_keeps_its_class_through_edits(part, base):
    hole = cut(part, "Hole", "cylinder", **MIDDLE, z=(4, 10))
    ortho.set_extent(hole, "-Z", start=(base, "ZMax"), end="through_all")
    ortho.set_feature(hole)
    base.ZLen = 30
    assert (found(part), ortho.classify(hole)) == ([], "through_hole")


def test_thin_walls_of_a_tube_of_a_slope_and_between_corners(part, base):
    ortho.add_block(part, "Tube", "cylinder", x=(5, 25), y=(5, 25), z=(10, 20))
    cut(part, "Bore", "cylinder", x=(6, 24), y=(6, 24), z=(10, 20))
    cut(part, "One", x=(40, 50), y=(10, 20), z=(4, 10))
    cut(part, "Two", x=(50.9, 60), y=(21.2, 30), z=(4, 10))
    cut(part, "Slope", "wedge", x=(70, 80), y=(40, 50), z=(0, 10), butt=("XMax", "YMax"))
    cut(part, "Near", "cylinder", x=(69, 75), y=(39, 45), z=(0, 10))
    ortho.set_minimum_wall(part, 2)
    walls = {each.blocks[0].Label: each.region.Edges[-1].Length for each in ortho.check(part)}
    assert walls == pytest.approx({"Bore": 1, "Two": 1.5, "Near": 6 / 2**0.5 - 3})


def test_a_thin_wall_under_a_cone_is_found_by_sampling(part, base):
    cut(part, "Seat", "cone", wide_end="top", tip_diameter=4, x=(30, 50), y=(15, 35), z=(8, 10))
    cut(part, "Under", x=(44, 60), y=(20, 30), z=(0, 7.5))
    ortho.set_minimum_wall(part, 1.5)
    (finding,) = ortho.check(part)
    # From the pocket's edge at radius 4, one below the cone, whose slope is 1 in 4.
    assert finding.region.Edges[-1].Length == pytest.approx(4 / 17**0.5, rel=0.1)
