"""Fillets and chamfers, against hand calculation and FreeCAD's own."""

import ctypes
import random
import re
from math import pi, radians, tan

import FreeCAD
import Part
import pytest
from FreeCAD import Vector
from test_holes import PLATE, at, disc, frustum

import freecad_ortho as ortho
from freecad_ortho.solids.brep import sharp_edge_name
from freecad_ortho.solids.brep.builder import build_by_booleans
from freecad_ortho.solids.crash_guard import survives
from freecad_ortho.storage.component import face_owners
from freecad_ortho.storage.finish import finishes_of
from freecad_ortho.storage.pieces import pieces_of

from helpers import refused, reopened, settle, volume

SPANDREL = 1 - pi / 4
CENTROID = (10 - 3 * pi) / (12 - 3 * pi)
"""How far the centre of a spandrel of radius 1 is from either of its straight sides."""


@pytest.fixture
def plate(part):
    return ortho.add_block(part, "Base", x=(0, 100), y=(0, 60), z=(0, 20))


def corners(block):
    return [((block, x), (block, y)) for x in ("XMin", "XMax") for y in ("YMin", "YMax")]


def rim(diameter, size):
    return frustum(diameter + 2 * size, diameter, size) - disc(diameter) * size


def test_an_inside_fillet_follows_edits_expressions_and_undo(part, plate):
    wall = ortho.add_block(part, "Wall", x=10, z=30, on=ortho.two_corner(plate, "ZMax", "XMin"))
    inside = ortho.fillet(part, [((plate, "ZMax"), (wall, "XMax"))], 4)
    assert volume(part) == PLATE + 60 * (300 + 16 * SPANDREL)
    inside.Radius = 5
    plate.YLen = 70
    assert volume(part) == 70 * (2000 + 300 + 25 * SPANDREL)
    part.Document.undo()
    part.Document.undo()
    assert volume(part) == PLATE + 60 * (300 + 16 * SPANDREL)
    inside.setExpression("Radius", f"{wall.Name}.XLen / 2")
    wall.XLen = 12
    assert volume(part) == PLATE + 60 * (360 + 36 * SPANDREL)
    assert ortho.measure(part).volume == volume(part)
    inside.Suppressed = True
    assert volume(part) == PLATE + 60 * 360
    ortho.remove(inside)
    assert ortho.finishes(part) == []


def test_round_edges_follow_pappus(part, plate):
    boss = ortho.add_block(part, "Boss", "cylinder", diameter=20, z=15, on=at(plate))
    ortho.fillet(part, [((boss, "ZMax"), (boss, "Side"))], 2)
    ortho.fillet(part, ((boss, "Side"), (plate, "ZMax")), 3)
    ring = [2 * pi * (10 + r * CENTROID) * r * abs(r) * SPANDREL for r in (-2, 3)]
    assert volume(part) == PLATE + disc(20) * 15 + sum(ring)


def test_a_rounded_chamfered_plate_with_holes_needs_no_new_finish_for_a_new_length(part, plate):
    hole = ortho.add_hole(part, "Hole", at(plate, -40, -20), diameter=5)
    ortho.grid_pattern(hole, "XY", (5, 3), (20, 20))
    ortho.fillet(part, corners(plate), 10)
    ortho.chamfer(part, [(plate, "ZMax")], 1)

    def expected(length):
        outline = 2 * (length - 20 + 40) + 2 * pi * (10 - 1 / 3)
        return (length * 60 - 400 * SPANDREL - 15 * disc(5)) * 20 - outline / 2 - 15 * rim(5, 1)

    assert volume(part) == expected(100)
    ortho.set_length(plate, "X", 130)
    assert volume(part) == expected(130)
    assert dict(part.Proxy.last_build[1].cache.work) == {"stretched": 1}
    whole = build_by_booleans(pieces_of(part), finishes_of(part))
    assert sorted(map(min, whole.names["Face"])) == sorted(
        map(min, part.Proxy.last_build[1].names["Face"])
    )
    assert [each.callout for each in ortho.holes(part)] == ["Ø5 THRU"] * 15 and not ortho.check(
        part
    )


@pytest.mark.parametrize(
    ("first", "second"), [("ZMax", "XMax"), ("XMax", "ZMax"), ("YMin", "ZMin")]
)
@pytest.mark.parametrize("more", [{"second": 3}, {"angle": 30}])
def test_an_uneven_chamfer_has_its_size_on_the_first_face(part, plate, first, second, more):
    ortho.chamfer(part, [((plate, first), (plate, second))], 6, **more)
    other, run = more.get("second", 6 * tan(radians(30))), 100 if first == "YMin" else 60
    assert volume(part) == PLATE - run * 6 * other / 2
    areas = {
        ortho.face_owner(part, f"Face{n}")[1]: f.Area for n, f in enumerate(part.Shape.Faces, 1)
    }
    assert areas[first] == pytest.approx({"Z": 6000, "X": 1200, "Y": 2000}[first[0]] - 6 * run)


def test_an_uneven_chamfer_goes_round_a_face(part, plate):
    bevel = ortho.chamfer(part, (plate, "ZMax"), 4, second=2)
    assert volume(part) == 6000 * 18 + (6000 + 4 * 96 * 56 + 92 * 52) / 3
    bevel.Angle = 45
    assert bevel.SecondSize.Value == 0
    assert volume(part) == 6000 * 16 + (6000 + 4 * 96 * 56 + 92 * 52) * 4 / 6


def test_it_takes_all_pieces_of_an_edge_that_is_split(part, plate):
    ortho.fillet(part, [((plate, "ZMax"), (plate, "YMin"))], 5)
    ortho.add_block(part, "Slot", x=(40, 50), y=(0, 60), z=(10, 20), cut=True)
    assert volume(part) == PLATE - 6000 - 90 * 25 * SPANDREL


def test_an_edge_of_the_present_solid_is_kept_by_its_faces(part, plate):
    settle(part.Document)
    number = next(
        n for n, e in enumerate(part.Shape.Edges, 1) if e.CenterOfMass == Vector(100, 30, 20)
    )
    ortho.chamfer(part, [f"Edge{number}"], 2)
    pocket = ortho.add_block(part, "Pocket", x=10, y=10, z=5, on=at(plate), cut=True)
    ortho.reorder(pocket, -1)
    plate.YLen = 80
    assert volume(part) == 160000 - 500 - 160
    assert not part.Shape.isInside(Vector(99.5, 40, 19.5), 1e-6, True)


def test_patterns_repeat_a_finish_unless_they_came_first(part, plate):
    hole = ortho.add_hole(part, "Hole", at(plate, -30), diameter=6)
    ortho.chamfer(part, [((hole, "Side"), (plate, "ZMax"))], 1)
    row = ortho.linear_pattern(hole, "X", 3, 20)
    below = ortho.chamfer(part, [((hole, "Side"), (plate, "ZMin"))], 2)
    assert volume(part) == PLATE - 3 * (disc(6) * 20 + rim(6, 1)) - rim(6, 2)
    row.Count, below.OnCopies = 4, True
    assert volume(part) == PLATE - 4 * (disc(6) * 20 + rim(6, 1) + rim(6, 2))


def test_a_mirror_image_has_the_finish_on_the_other_side(part, plate):
    lug = ortho.add_block(part, "Lug", x=10, y=20, z=10, on=at(plate, -30))
    ortho.fillet(part, [((lug, "ZMax"), (lug, "XMin"))], 4)
    ortho.mirror_pattern(lug, (plate, "XMid"))
    assert volume(part) == PLATE + 2 * (2000 - 20 * 16 * SPANDREL)
    assert part.Shape.Solids[0].CenterOfMass.x == pytest.approx(50)


def test_a_radius_that_does_not_fit_is_refused_with_the_largest_that_does(part, plate, console):
    edge = [((plate, "ZMax"), (plate, "XMax"))]
    with refused(part.Document, "Base ZMax and Base XMax", "largest that does is 19.9"):
        ortho.fillet(part, edge, 25)
    rounded = ortho.fillet(part, edge, 19.9)
    rounded.Radius = 30
    assert "19.9" in console() and rounded.Radius.Value == 19.9


def test_a_chamfer_that_would_cut_into_a_cavity_is_refused(part, plate):
    ortho.add_block(part, "Cavity", x=(2, 98), y=(2, 58), z=(2, 18), cut=True)
    with refused(part.Document, "largest that does is 3.99"):
        ortho.chamfer(part, [((plate, "ZMax"), (plate, "XMax"))], 6)
    ortho.set_minimum_wall(part, 1.5)
    ortho.accept(*ortho.check(part))  # That it is closed.
    ortho.chamfer(part, [((plate, "ZMax"), (plate, "XMax"))], 3)
    assert [each.kind for each in ortho.check(part)] == ["thin_wall"]


def test_a_finish_that_fails_later_says_so_and_the_rest_builds(part, plate, console, tmp_path):
    doc = part.Document
    hole = ortho.add_hole(part, "Hole", at(plate), diameter=6)
    rounded = ortho.fillet(part, [((plate, "ZMax"), (plate, "XMax"))], 10)
    bevel = ortho.chamfer(part, [((hole, "Side"), (plate, "ZMax"))], 1)
    plate.ZLen = 8
    doc.recompute()
    assert part.isValid() and bevel.isValid() and "does not fit" in rounded.getStatusString()
    assert not rounded.isValid() and doc.recompute() == 0
    assert ortho.measure(part).volume == pytest.approx((6000 - disc(6)) * 8 - rim(6, 1))
    assert [each.kind for each in ortho.check(part)] == ["failed_finish"]
    with refused(doc, "Fillet"):
        ortho.export_step(part, str(tmp_path / "part.step"))
    plate.ZLen = 20
    ortho.suppress(hole)
    doc.recompute()
    assert rounded.isValid() and "Hole Side" in bevel.getStatusString() and not bevel.isValid()
    assert part.Shape.Volume == pytest.approx(PLATE - 6000 * SPANDREL)
    ortho.suppress(hole, False)
    assert volume(part) == PLATE - 6000 * SPANDREL - disc(6) * 20 - rim(6, 1)
    console()


@pytest.mark.parametrize(
    ("edges", "size", "words"),
    [
        ([], 2, "at least one edge"),
        (["Edge99"], 2, "no Edge99"),
        ([("Top",)], 2, "no face"),
        ([("ZMax", "ZMin")], 2, "does not have the edge"),
        ([("ZMax",)], 0, "zero"),
        ([7], 2, "two faces"),
    ],
)
def test_a_finish_that_makes_no_sense_is_refused(part, plate, edges, size, words):
    edges = [
        tuple((plate, face) for face in each) if isinstance(each, tuple) else each for each in edges
    ]
    settle(part.Document)
    with refused(part.Document, words):
        ortho.fillet(part, edges, size)


def test_files_and_copies_keep_finishes(part, plate, tmp_path):
    doc = part.Document
    ortho.fillet(part, corners(plate), 8)
    ortho.chamfer(part, (plate, "ZMax"), 2, angle=30).setExpression(
        "Size", f"{plate.Name}.ZLen / 10"
    )
    settle(doc)
    expected, names = part.Shape.Volume, (part.Name, plate.Name)
    ortho.export_features(part, str(tmp_path / "part.ortho"))
    ortho.export_step(part, str(tmp_path / "part.step"))
    assert Part.read(str(tmp_path / "part.step")).Volume == pytest.approx(expected)
    for other in (
        *ortho.import_features(str(tmp_path / "part.ortho"), doc),
        doc.copyObject(part, True),
    ):
        assert volume(other) == expected and len(ortho.finishes(other)) == 2
        ortho.remove(other)
    assert len([each for each in doc.Objects if hasattr(each, "OnCopies")]) == 2
    part, plate = map(reopened(doc, tmp_path).getObject, names)
    plate.XLen = 110
    assert volume(part) == expected + 10 * (1200 - 4 * tan(radians(30)))


def test_schemes_and_the_machining_view_have_each_finish_once(part, plate):
    rounded = ortho.fillet(part, corners(plate), 8)
    ortho.chamfer(part, (plate, "ZMax"), 1)
    scheme = ortho.make_scheme(part)
    sizes = [each for each in ortho.dimensions(scheme) if each.kind != "linear"]
    assert sorted(each.text for each in sizes) == ["1 \xd7 45°", "4x R8"]
    assert not ortho.check_scheme(scheme)
    ortho.set_dimension(scheme, next(each for each in sizes if each.kind == "radius"), None, 6)
    assert rounded.Radius.Value == 6
    listed = ortho.machining_view(part).finishes
    assert [(each.feature_class, each.sizes[0].value) for each in listed] == [
        ("round", 6),
        ("chamfer", 1),
    ]
    owners = [ortho.face_owner(part, f"Face{n + 1}") for n in range(len(part.Shape.Faces))]
    assert {block for block, _ in owners} == {plate}
    assert len([name for _, name in owners if re.fullmatch("[XYZ]M..", name)]) == 6


@pytest.mark.parametrize("seed", range(25))
def test_random_finishes_match_freecads_own(part, plate, seed):
    rng = random.Random(seed)
    for _ in range(rng.randint(1, 4)):
        on, size = at(plate, rng.randint(-50, 50), rng.randint(-25, 25)), rng.randint(6, 24)
        across = (
            {"diameter": size}
            if (is_round := rng.random() < 0.5)
            else {"x": size, "y": rng.randint(6, 24)}
        )
        shape, depth = "cylinder" if is_round else "box", rng.randint(4, 22)
        ortho.add_block(part, "Block", shape, z=depth, on=on, cut=rng.random() < 0.6, **across)
    for make, own in rng.sample([(ortho.fillet, "makeFillet"), (ortho.chamfer, "makeChamfer")], 2):
        settle(part.Document)
        sharp, size, number = (
            part.Shape.copy(),
            rng.choice((0.5, 1.3, 2.1)),
            rng.randrange(len(part.Shape.Edges)),
        )
        name = sharp_edge_name(sharp, face_owners(part), pieces_of(part), number)
        if name is None:
            continue
        owners = [set(each) for each in face_owners(part)]
        one, other = (
            [e for f, o in zip(sharp.Faces, owners, strict=True) if face in o for e in f.Edges]
            for face in name
        )
        try:
            plain = getattr(sharp, own)(
                size, [edge for edge in one if any(map(edge.isSame, other))]
            )
            plain.check(True)
        except (Part.OCCError, FreeCAD.Base.FreeCADError, ValueError):
            plain = None
        try:
            make(part, f"Edge{number + 1}", size)
        except ortho.OrthoError:
            assert plain is None
        else:
            volume(part)
            assert plain is None or part.Shape.Volume == pytest.approx(plain.Volume, rel=1e-6)


def test_a_shell_keeps_its_thickness_behind_fillets_and_chamfers(part, plate):
    hollow, rounded = ortho.shell(plate, 2, "ZMax"), ortho.fillet(part, corners(plate), 12)

    def expected(radius, wall):
        inner = (100 - 2 * wall) * (60 - 2 * wall) - 4 * max(radius - wall, 0) ** 2 * SPANDREL
        return (6000 - 4 * radius**2 * SPANDREL) * 20 - inner * (20 - wall)

    assert volume(part) == expected(12, 2)
    hollow.Thickness = 3
    assert volume(part) == expected(12, 3)
    assert sorted(each.text for each in ortho.dimensions(ortho.make_scheme(part), "size")) == [
        "4x R12",
        "4x R9",
    ]
    rounded.Radius = 2
    assert volume(part) == expected(2, 3)
    ortho.remove(rounded)
    ortho.chamfer(part, corners(plate), 10)
    assert volume(part) == 5800 * 20 - (94 * 54 - 2 * (10 - 3 * (2 - 2**0.5)) ** 2) * 17


def test_a_call_that_would_crash_is_found_out_in_a_copy():
    assert not survives(lambda: ctypes.string_at(0))
    assert survives(lambda: 1 / 0) and survives(lambda: Part.makeBox(1, 1, 1))


@pytest.mark.parametrize("make", ["fillet", "chamfer"])
@pytest.mark.parametrize(("x", "y", "size"), [(6, 6, 20), (6, 6, 16), (4, 12, 14)])
def test_a_hole_in_a_finished_corner_is_cut_through_it(part, plate, make, x, y, size):
    x, y = (x + 4, y + 3) if make == "chamfer" else (x, y)
    ortho.add_hole(part, "Hole", at(plate, x - 50, y - 30), diameter=5)
    getattr(ortho, make)(part, corners(plate)[0], size)
    plain = Part.makeBox(100, 60, 20)
    edge = next(each for each in plain.Edges if each.CenterOfMass == Vector(0, 0, 10))
    plain = getattr(plain, f"make{make.title()}")(size, [edge])
    assert volume(part) == plain.cut(Part.makeCylinder(2.5, 20, Vector(x, y, 0))).Volume


def test_a_finish_never_swallows_a_boss_or_a_hole(part, plate):
    ortho.add_block(part, "Pin", "cylinder", diameter=3, z=10, on=at(plate, 47.5))
    ortho.add_hole(part, "Hole", at(plate, -47, -27), diameter=2)
    with refused(part.Document, "largest that does is"):
        ortho.chamfer(part, ((plate, "ZMax"), (plate, "XMax")), 6)
    with refused(part.Document, "largest that does is 7.4"):
        ortho.chamfer(part, corners(plate)[0], 15)


def test_a_fillet_runs_past_a_shallow_groove_and_a_hole_in_its_toe(part, plate):
    wall = ortho.add_block(part, "Wall", x=10, z=30, on=ortho.two_corner(plate, "ZMax", "XMin"))
    ortho.fillet(part, ((plate, "ZMax"), (wall, "XMax")), 6)
    ortho.fillet(part, ((plate, "ZMax"), (plate, "XMax")), 4)
    settle(part.Document)
    tools = [
        Part.makeBox(30, 8, 5, Vector(80, 10, 18)),
        Part.makeCylinder(2.5, 20, Vector(17, 30, 0)),
    ]
    before = part.Shape.copy()
    ortho.add_block(part, "Groove", x=(80, 110), y=(10, 18), z=(18, 23), cut=True)
    ortho.add_hole(part, "Hole", at(plate, -33), diameter=5)
    volume(part)
    tools[1] = Part.makeCylinder(2.5, 30, Vector(17, 30, 0))
    assert part.Shape.Volume == pytest.approx(before.cut(tools).Volume, rel=1e-6)
