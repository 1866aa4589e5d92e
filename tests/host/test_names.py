import math
import random

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho
from benchmarks import references

from helpers import needs_names, reopened, settle


def element(part, kind, centre):
    """The name, such as Edge7, of the element with this centre."""
    part.Document.recompute()
    shapes = getattr(part.Shape, f"{kind}s")
    (name,) = (
        f"{kind}{number}"
        for number, each in enumerate(shapes, 1)
        if each.CenterOfMass.isEqual(Vector(*centre), 1e-6)
    )
    return name


def fillet_on(part, centre):
    body = part.Document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = part
    edge = element(part, "Edge", centre)
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (body.Group[0], [edge]), 2
    return fillet


def part_fillet_on(part, centre):
    number = int(element(part, "Edge", centre).removeprefix("Edge"))
    fillet = part.Document.addObject("Part::Fillet", "PartFillet")
    fillet.Base, fillet.Edges = part, [(number, 2, 2)]
    return fillet


def sketch_on(part, centre):
    face = element(part, "Face", centre)
    sketch = part.Document.addObject("Sketcher::SketchObject", "Sketch")
    support = "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support"
    setattr(sketch, support, [(part, face)])
    sketch.MapMode = "FlatFace"
    return sketch


def binder_on(part, kind, centre):
    name = element(part, kind, centre)
    binder = part.Document.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(part, [name])]
    return binder


def centre_of(obj, kind="Faces"):
    (only,) = getattr(obj.Shape, kind)
    return pytest.approx(tuple(only.CenterOfMass))


def is_broken(obj):
    obj.Document.recompute()
    return "Invalid" in obj.State


@pytest.fixture
def dressed(doc, part, base, wall):
    """Fillets on the base's far top edge, a sketch on the wall's top, a binder on its inside."""
    ortho.add_block(part, "Hole", "cylinder", cut=True, x=(30, 38), y=(20, 28), z=(0, 10))
    fillet_on(part, (80, 25, 10))
    part_fillet_on(part, (80, 25, 10))
    sketch_on(part, (5, 25, 50))
    binder_on(part, "Face", (10, 25, 30))
    assert_in_place(doc)
    return doc


def assert_in_place(doc):
    settle(doc)
    base, wall = doc.Base, doc.Wall
    for fillet in (doc.Fillet, doc.PartFillet):
        surfaces = [face.Surface for face in fillet.Shape.Faces]
        (round_,) = (s for s in surfaces if isinstance(s, Part.Cylinder) and abs(s.Axis.y) > 0.9)
        corner = base.XMax.Value - 2, base.ZMax.Value - 2
        assert (round_.Center.x, round_.Center.z) == pytest.approx(corner)
        removed = doc.Part1.Shape.Volume - fillet.Shape.Volume
        assert removed == pytest.approx((4 - math.pi) * base.YLen.Value)
    assert doc.Sketch.Placement.Base.z == pytest.approx(wall.ZMax.Value)
    assert doc.Sketch.Placement.Rotation.multVec(Vector(0, 0, 1)).z == pytest.approx(1)
    assert centre_of(doc.Binder) == (wall.XMax.Value, wall.YMid.Value, wall.ZMid.Value)


def resize(doc):
    doc.Base.XLen, doc.Base.YLen, doc.Wall.ZLen = 45, 120, 7


def add(doc):
    notch = ortho.add_block(doc.Part1, "Notch", cut=True, x=(20, 25), y=(0, 5), z=(0, 10))
    ortho.reorder(notch, 1)


def add_for_the_kernel(doc):
    ortho.add_block(doc.Part1, "Oval", "cylinder", cut=True, x=(20, 26), y=(-5, 5), z=(0, 10))


def delete(doc):
    ortho.remove(doc.Hole)


def reorder(doc):
    ortho.reorder(doc.Wall, 0)


def bury(doc):
    ortho.reorder(doc.Hole, 0)


@pytest.mark.parametrize("saved", [False, True])
@pytest.mark.parametrize(
    "edit",
    [
        resize,
        reorder,
        *(pytest.param(f, marks=needs_names) for f in (add, add_for_the_kernel, delete, bury)),
    ],
)
def test_fillets_a_sketch_and_a_binder_stay_in_place(dressed, tmp_path, edit, saved):
    doc = reopened(dressed, tmp_path) if saved else dressed
    edit(doc)
    assert_in_place(doc)
    doc = reopened(doc, tmp_path)
    doc.Base.ZLen = 9
    assert_in_place(doc)


@needs_names
def test_they_stay_through_all_edits_in_turn_and_their_undoing(dressed):
    steps = dressed.UndoCount
    for edit in (add, resize, reorder, add_for_the_kernel, bury, delete):
        edit(dressed)
        assert_in_place(dressed)
    while dressed.UndoCount > steps:
        dressed.undo()
        assert_in_place(dressed)


def slot(part):
    return ortho.add_block(part, "Slot", cut=True, x=(30, 40), y=(0, 50), z=(6, 10))


@needs_names
def test_a_face_that_is_split_goes_to_one_piece_and_back(doc, part, base):
    binder, sketch = binder_on(part, "Face", (40, 25, 10)), sketch_on(part, (40, 25, 10))
    cut = slot(part)
    settle(doc)
    assert centre_of(binder) == (60, 25, 10)
    cut.XMid = 65
    settle(doc)
    assert centre_of(binder) == (75, 25, 10)
    ortho.remove(cut)
    settle(doc)
    assert centre_of(binder) == (40, 25, 10)
    assert sketch.Placement.Base.z == 10


@needs_names
def test_each_piece_keeps_its_reference_when_a_hole_changes_sides(doc, part, base):
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, x=(5, 9), y=(23, 27), z=(0, 10))
    cut = slot(part)
    far = binder_on(part, "Face", (60, 25, 10))
    hole.XMid, cut.XMid = 75, 65
    settle(doc)
    assert centre_of(far) == (75, 25, 10)
    assert len(far.Shape.Wires) == 2


@needs_names
def test_a_piece_that_is_merged_breaks_visibly(doc, part, base, console):
    cut = slot(part)
    sketch = sketch_on(part, (15, 25, 10))
    settle(doc)
    ortho.remove(cut)
    assert is_broken(sketch)
    assert "missing element" in console()


@needs_names
def test_the_faces_of_two_blocks_merge_and_part_again(doc, part, base, tmp_path):
    side = ortho.add_block(part, "Side", x=(80, 100), y=(0, 50), z=(0, 6))
    binders = [binder_on(part, "Face", centre) for centre in ((40, 25, 10), (90, 25, 6))]
    side.ZMax = 10
    settle(doc)
    assert [centre_of(each) for each in binders] == [(50, 25, 10)] * 2
    doc = reopened(doc, tmp_path)
    doc.Side.ZMax = 14
    settle(doc)
    assert [centre_of(each) for each in (doc.Binder, doc.Binder001)] == [(40, 25, 10), (90, 25, 14)]


@needs_names
@pytest.mark.parametrize("make", [fillet_on, part_fillet_on])
def test_a_fillet_on_an_edge_that_is_split_stays_on_one_piece(doc, part, base, make):
    fillet = make(part, (40, 0, 10))
    settle(doc)
    slot(part)
    settle(doc)
    (round_,) = (face for face in fillet.Shape.Faces if isinstance(face.Surface, Part.Cylinder))
    bounds = round_.BoundBox
    assert (bounds.XMin, bounds.XMax, bounds.YMin, bounds.ZMax) == pytest.approx((40, 80, 0, 10))


@needs_names
def test_a_fillet_on_an_edge_that_is_cut_away_breaks_visibly(doc, part, base, console):
    fillet = fillet_on(part, (40, 0, 10))
    settle(doc)
    ortho.add_block(part, "Step", cut=True, x=(0, 80), y=(0, 5), z=(5, 10))
    assert is_broken(fillet)
    assert "missing element" in console()


@needs_names
def test_a_new_block_does_not_inherit_a_deleted_ones_references(doc, part, base, console):
    boss = ortho.add_block(part, "Boss", x=(10, 20), y=(10, 20), z=(10, 15))
    sketch = sketch_on(part, (15, 15, 15))
    settle(doc)
    ortho.remove(boss)
    ortho.add_block(part, "Boss", x=(50, 60), y=(10, 20), z=(10, 25))
    assert is_broken(sketch)
    assert console()


@needs_names
def test_every_element_is_named_for_the_block_faces_that_make_it(doc, part, base, wall):
    def names(kind, centre):
        found = part.Shape.ElementReverseMap[element(part, kind, centre)]
        return {name.partition(";")[0] for name in ([found] if isinstance(found, str) else found)}

    doc.recompute()
    assert "B1XMax" in names("Face", (80, 25, 5))
    assert names("Face", (0, 25, 25)) == {"B1XMin"}
    assert names("Edge", (10, 25, 10)) == {"E_B1ZMax_B2XMax"}
    shape = part.Shape
    assert len(shape.ElementReverseMap) == len(shape.Faces + shape.Edges + shape.Vertexes)


@needs_names
@pytest.mark.parametrize("seed", range(8))
def test_no_reference_on_a_random_part_is_silently_wrong(console, seed):
    verdicts = references.trial(references.InOrtho, seed)
    console()
    assert [name for name, verdict in verdicts if verdict == references.WRONG] == []
    assert sum(verdict == references.KEPT for _, verdict in verdicts) > len(verdicts) / 2


def numbering(part):
    """Each element by the numbers of those that bound it, and each face by its owner."""
    part.Document.recompute()
    shape = part.Shape

    def numbers(parents, plural):
        every = getattr(shape, plural)
        return [
            [
                next(at for at, each in enumerate(every) if each.isSame(own))
                for own in getattr(p, plural)
            ]
            for p in parents
        ]

    return part.FaceOwners, numbers(shape.Faces, "Edges"), numbers(shape.Edges, "Vertexes")


@pytest.mark.parametrize("shape", ["box", "cylinder", "wedge", "spline"])
def test_element_numbers_outlast_every_edit_that_keeps_the_topology(doc, part, base, wall, shape):
    rng = random.Random(1)
    values = {} if shape == "box" else {"axis": "Z"}
    features = [
        ortho.add_block(part, "Cut", shape, cut=True, x=(x, x + 6), y=(9, 15), z=(4, 10), **values)
        for x in (20, 35, 50)
    ]
    ortho.add_block(part, "Bite", "cylinder", cut=True, x=(64, 72), y=(-3, 5), z=(0, 10))
    ortho.add_block(part, "Cross", "cylinder", axis="X", cut=True, x=(0, 10), y=(9, 13), z=(14, 18))
    before = numbering(part)
    for _ in range(4):
        for feature, x in zip(features, rng.sample((20, 35, 50, 65), 3), strict=True):
            feature.XMid, feature.YMid = x, rng.uniform(12, 40)
        ortho.reorder(rng.choice(features), rng.randrange(2, 7))
        base.XLen, base.YLen, wall.ZLen = (rng.uniform(75, 200) for _ in range(3))
        assert numbering(part) == before
    assert FreeCAD.ActiveDocument.recompute() == 0
