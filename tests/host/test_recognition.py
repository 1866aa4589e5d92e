import random
from math import pi

import FreeCAD
import milled
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from milled import box, drill, prism

import freecad_ortho as ortho

from helpers import box as box_of
from helpers import example, refused, reopened, settle, span, volume

PLATE = (0, 80), (0, 50), (0, 10)
TILT = Placement(Vector(12, -7, 30), Rotation(25, 40, -10))


def plate(*cuts, adds=()):
    solid = box(*PLATE)
    solid = solid.fuse(list(adds)) if adds else solid
    return (solid.cut(list(cuts)) if cuts else solid).removeSplitter()


def filleted(solid, radius, is_chosen):
    return solid.makeFillet(radius, [e for e in solid.Edges if is_chosen(e.BoundBox)])


def recognized(shape):
    """The component, which must be the same solid in the same place."""
    part = ortho.recognize(shape, "Found")
    settle(part.Document)
    assert part.Shape.isValid() and part.Shape.Volume == pytest.approx(shape.Volume, rel=1e-6)
    assert part.Shape.Area == pytest.approx(shape.Area, rel=1e-6)
    centres = [tuple(each.Solids[0].CenterOfMass) for each in (part.Shape, shape)]
    assert len(shape.Solids) > 1 or centres[0] == pytest.approx(centres[1], rel=1e-6, abs=1e-5)
    assert all(not ortho.free_axes(block) for block in part.Blocks)
    return part


def kinds(part):
    return [(name, block.ShapeType) for block, name in ortho.classes(part).items()]


def grow(part):
    stock = part.Blocks[0]
    for axis in "XYZ":
        ortho.set_length(stock, axis, getattr(stock, f"{axis}Len") * 1.1)
    settle(part.Document)
    assert part.Shape.isValid()


@pytest.mark.parametrize("name", milled.CLASSES)
def test_each_class_is_one_block_on_any_face(doc, name):
    rng = random.Random(name)
    for _ in range(3):
        tool = milled.turned(milled.feature(name, rng), rng)
        part = recognized(Part.makeBox(10, 10, 10).cut(tool))
        assert list(ortho.classes(part).values()) == ["stock", name]
        assert [ortho.feature_of(block) for block in part.Blocks] == ["stock", name]
        grow(part)
        assert ortho.check(part) == []


@pytest.mark.parametrize("seed", range(10))
def test_features_that_cross_are_still_one_block_each(doc, seed):
    solid, tools = milled.random_part(seed, 5)
    part = recognized(solid)
    assert len(part.Blocks) <= 1 + len(tools) and ortho.check(part) == []
    grow(part)


def test_a_length_edit_keeps_through_features_through_and_blind_ones_as_deep(doc):
    part = recognized(
        plate(
            box((10, 20), (0, 50), (6, 10)),
            box((55, 70), (20, 30), (7, 10)),
            drill(40, 25, 3, (0, 10)),
            drill(40, 25, 6, (8, 10)),
        )
    )
    stock, slot, pocket, hole, bore = part.Blocks
    assert [block.Label for block in part.Blocks] == [
        *("Stock", "Through slot", "Pocket", "Through hole", "Blind hole")
    ]
    for axis, length in zip("XYZ", (100, 60, 20), strict=True):
        ortho.set_length(stock, axis, length)
    assert box_of(slot) == ((10, 20), (0, 60), (16, 20))
    assert box_of(pocket) == ((75, 90), (25, 35), (17, 20))
    assert box_of(hole) == ((47, 53), (27, 33), (0, 20))
    assert box_of(bore) == ((44, 56), (24, 36), (18, 20))
    assert volume(part) == 120000 - 2400 - 450 - 9 * 18 * pi - 72 * pi
    assert [link.Base for link in ortho.links(bore)] == [stock, hole, hole]


def test_a_pocket_in_a_step_starts_at_its_floor_and_follows_it(doc):
    part = recognized(plate(box((0, 40), (0, 50), (7, 10)), box((10, 20), (10, 20), (3, 8))))
    _, step, pocket = part.Blocks
    assert span(pocket, "Z") == (3, 7) and ortho.links(step)[0].Kind == "two_corner"
    ortho.set_length(step, "Z", 4)
    assert span(pocket, "Z") == (2, 6)


def test_an_enclosure_keeps_its_walls(doc):
    part = recognized(plate(box((2, 78), (2, 48), (2, 10))))
    part.Blocks[0].XLen = 100
    assert span(part.Blocks[1], "X") == (2, 98)


def test_pockets_with_one_floor_are_two_blocks(doc):
    part = recognized(plate(box((10, 60), (10, 20), (5, 10)), box((30, 40), (5, 45), (5, 10))))
    assert sorted(box_of(block)[:2] for block in part.Blocks[1:]) == [
        ((10, 60), (10, 20)),
        ((30, 40), (5, 45)),
    ]


def _upright(bounds):
    return bounds.ZLength > 1


def _slot(x, y, z):
    radius, middle = (y[1] - y[0]) / 2, (y[0] + y[1]) / 2
    return [box(x, y, z), *(drill(at, middle, radius, z) for at in x)]


def _ellipse():
    return Part.Face(Part.Wire(Part.Ellipse(Vector(40, 25, 0), 9, 4).toShape()))


HEXAGON = [(30, 20), (36, 16), (42, 20), (42, 28), (36, 32), (30, 28)]
SHAPED = {
    "bosses": (
        lambda: plate(
            drill(20, 25, 3, (0, 30)),
            adds=[drill(20, 25, 8, (10, 25)), box((50, 60), (10, 40), (10, 14))],
        ),
        [("boss", "box"), ("boss", "cylinder"), ("through_hole", "cylinder")],
    ),
    "island": (
        lambda: plate(box((10, 70), (10, 40), (4, 10)).cut(prism(HEXAGON, (4, 8)))),
        [("pocket", "box"), ("boss", "polygon")],
    ),
    "ring": (
        lambda: plate(drill(40, 25, 10, (6, 10)).cut(drill(40, 25, 7, (6, 10)))),
        [("blind_hole", "cylinder"), ("boss", "cylinder")],
    ),
    "hexagon": (lambda: plate(prism(HEXAGON, (0, 10))), [("passage", "polygon")]),
    "ellipse": (
        lambda: plate(_ellipse().extrude(Vector(0, 0, 10))),
        [("through_hole", "cylinder")],
    ),
    "slot": (lambda: plate(*_slot((20, 50), (20, 30), (4, 10))), [("pocket", "slot")]),
    "open slot": (lambda: plate(*_slot((-9, 50), (20, 30), (0, 10))), [("through_slot", "slot")]),
    "milled pocket": (
        lambda: plate(filleted(box((10, 60), (10, 40), (4, 10)), 3, _upright)),
        [("pocket", "pocket")],
    ),
    "rounded corners": (lambda: filleted(plate(), 5, _upright), [("round", "rounded_edge")] * 4),
    "countersink": (
        lambda: plate(drill(40, 25, 3, (0, 10)), Part.makeCone(3, 6, 3, Vector(40, 25, 7))),
        [("countersink", "cone"), ("through_hole", "cylinder")],
    ),
    "drilled": (
        lambda: plate(drill(40, 25, 3, (4, 10)), Part.makeCone(0, 3, 2, Vector(40, 25, 2))),
        [("blind_hole", "cylinder"), ("drill_point", "cone")],
    ),
    "void": (lambda: plate(box((10, 20), (10, 20), (2, 8))), [("void", "box")]),
}


@pytest.mark.parametrize("name", SHAPED)
def test_shaped_features_need_no_remainder(doc, name):
    make, expected = SHAPED[name]
    part = recognized(make())
    assert sorted(kinds(part)[1:]) == sorted(expected) and box_of(part.Blocks[0]) == PLATE
    before = kinds(part)
    grow(part)
    assert kinds(part) == before


def test_a_shaft_has_a_round_stock(doc):
    shaft = drill(0, 0, 20, (0, 8)).fuse(
        [drill(0, 0, 6, (8, 40)), Part.makeCone(6, 5, 1, Vector(0, 0, 40))]
    )
    part = recognized(shaft.cut(drill(13, 0, 2, (0, 8))).removeSplitter())
    assert kinds(part) == [
        ("stock", "cylinder"),
        ("boss", "cylinder"),
        ("boss", "cone"),
        ("through_hole", "cylinder"),
    ]
    grow(part)


@pytest.mark.parametrize("name", ["bracket", "enclosure", "cabinet"])
def test_the_examples_come_back_whole(doc, name):
    assert ortho.remainders(recognized(example(name).Shape)) == []


@pytest.mark.parametrize("is_worked_in", [False, True])
def test_a_rotated_part_gets_its_own_axes(doc, is_worked_in):
    shape = plate(box((10, 20), (0, 50), (6, 10)), prism([(80, 0), (80, 9), (71, 0)], (0, 10)))
    shape.transformShape(TILT.Matrix, is_worked_in)
    part = recognized(shape)
    assert kinds(part) == [("stock", "box"), ("through_slot", "box"), ("chamfer", "wedge")]
    assert sorted(box_of(part.Blocks[0])) == [(0, 10), (0, 50), (0, 80)]


@pytest.mark.parametrize("scale", [0.002, 1000])
def test_size_does_not_matter(doc, scale):
    shape = plate(box((10, 20), (0, 50), (6, 10)), drill(40, 25, 3, (4, 10)))
    shape.scale(scale)
    assert [name for name, _ in kinds(recognized(shape))] == ["stock", "through_slot", "blind_hole"]


def test_flat_faces_stored_as_splines_are_flat(doc):
    part = recognized(plate(box((10, 20), (10, 20), (6, 10))).toNurbs())
    assert kinds(part) == [("stock", "box"), ("pocket", "box")]


def test_several_solids_each_get_a_stock(doc):
    part = recognized(Part.makeCompound([plate(), box((0, 10), (0, 10), (20, 30))]))
    assert kinds(part) == [("stock", "box")] * 2


def test_what_no_shape_expresses_is_kept_and_reported(doc, tmp_path):
    dimple, dome = Part.makeSphere(4, Vector(20, 25, 10)), Part.makeSphere(4, Vector(60, 25, 10))
    part = recognized(plate(dimple, drill(40, 25, 3, (0, 10))).fuse(dome))
    left = ortho.remainders(part)
    assert left and {block.ShapeType for block in left} == {"solid"}
    assert [each.blocks[0] for each in ortho.check(part) if each.kind == "remainder"] == left
    assert ("through_hole", "cylinder") in kinds(part)
    assert sum(each.region.Volume for each in ortho.check(part)) == pytest.approx(256 * pi / 3)
    before = part.Shape.Volume
    part = reopened(doc, tmp_path).Found
    part.Blocks[0].XLen = 90
    assert volume(part) == before + 5000


def test_a_solid_with_no_flat_face_is_kept(doc):
    assert ortho.remainders(recognized(Part.makeTorus(10, 3)))


def test_an_object_is_recognised_where_it_is_as_one_undo_step(doc):
    source, group = doc.addObject("Part::Feature", "Source"), doc.addObject("App::Part", "Group")
    source.Shape, group.Placement = plate(drill(10, 25, 3, (0, 10))), TILT
    group.addObject(source)
    count, other = len(doc.Objects), FreeCAD.newDocument()
    part = ortho.recognize(source, "Found")
    FreeCAD.closeDocument(other.Name)
    centre = TILT.multVec(source.Shape.Solids[0].CenterOfMass)
    assert part.Document == doc and (part.Shape.CenterOfMass - centre).Length < 1e-7
    doc.undo()
    assert len(doc.Objects) == count


def test_progress_rises_to_one_and_any_step_can_cancel(doc):
    shape, shares = plate(drill(40, 25, 3, (0, 10)), Part.makeSphere(4, Vector(20, 25, 10))), []
    ortho.recognize(shape, progress=shares.append)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    for last in sorted(set(shares)):
        with refused(doc, "cancelled") as caught:
            ortho.recognize(shape, progress=lambda share, last=last: share < last)
        assert caught.type is ortho.Cancelled


def test_what_is_no_solid_is_refused(doc):
    inside_out = plate().Solids[0].reversed()
    for source, words in (
        (Part.Shape(), "no solid"),
        (plate().Faces[0], "no solid"),
        (inside_out, "not valid"),
        ("part.step", "Part.Shape"),
    ):
        with refused(doc, "Found", words):
            ortho.recognize(source, "Found")
    with refused(doc, "not a name"):
        ortho.recognize(plate(), "")
    with refused(doc, "open FreeCAD document"):
        ortho.recognize(plate(), doc="Unnamed")


def test_a_polygon_fills_its_box_and_refuses_bad_corners(doc, part):
    place = {"x": (0, 10), "y": (0, 20), "z": (0, 3)}
    for points, words in (
        ([(0, 0), (1, 1)], "3 to"),
        ([(0, 0), (2, 0), (0, 1)], "fractions"),
        ([(0, 0), (1, 1), (1, 0), (0, 0.5)], "cross"),
        ([(0, 0), (0.5, 0.5), (1, 1)], "area"),
    ):
        with refused(doc, words):
            ortho.add_block(part, "Bad", "polygon", points=points, **place)
    ortho.add_block(
        part, "Good", "polygon", points=[(0, 0), (0, 1), (0.5, 0.5), (1, 1), (1, 0)], **place
    )
    assert volume(part) == 450


def test_a_pocket_whose_walls_just_pass_another_cuts_roof_is_one_block(doc):
    tools = (
        box((0, 10), (4, 10), (8.41, 10)),
        box((0, 8), (0, 7), (1, 8.37)),
        box((0, 6.5), (3, 7.5), (0, 10)),
        box((4, 6), (4.5, 8.5), (5.5, 10)),
    )
    assert len(recognized(Part.makeBox(10, 10, 10).cut(tools)).Blocks) == 5


def test_a_recognised_part_is_dimensioned_and_round_trips_as_a_feature_file(doc, tmp_path):
    part = recognized(plate(prism([(0, 0), (80, 0), (80, 12), (0, 19)], (6, 10))))
    scheme = ortho.make_scheme(part)
    assert ortho.check_scheme(scheme) == []
    assert sorted(each.value for each in ortho.dimensions(scheme, "Y")) == [12, 19, 50]
    ortho.export_features([part], tmp_path / "part.json")
    (copy,) = ortho.import_features(tmp_path / "part.json", FreeCAD.newDocument())
    assert volume(copy) == 40000 - 80 * 15.5 * 4
    assert [ortho.feature_of(block) for block in copy.Blocks] == ["stock", "slanted_step"]


def test_a_rod_that_touches_a_face_along_a_line_is_recognized(doc):
    recognized(box(*PLATE).fuse(Part.makeCylinder(3, 20, Vector(10, 25, 13), Vector(1, 0, 0))))


def test_a_link_within_a_moved_part_is_recognised_where_it_is_seen(doc):
    link, group = doc.addObject("App::Link", "Link"), doc.addObject("App::Part", "Group")
    link.LinkedObject = doc.addObject("Part::Box", "Cube")
    group.addObject(link)
    link.Placement.Base.x, group.Placement.Base.x = 5, 100
    doc.recompute()
    assert ortho.recognize(link).Shape.BoundBox.XMin == pytest.approx(105)


def test_a_wall_that_two_cuts_share_stays_one_face(doc):
    part = recognized(plate(box((0, 50), (10, 20), (4, 10)), box((40, 50), (10, 50), (6, 10))))
    count = len(part.Shape.Faces)
    ortho.set_length(part.Blocks[1], "X", 60)
    settle(doc)
    assert (part.Blocks[2].XMax.Value, len(part.Shape.Faces)) == (60, count)
