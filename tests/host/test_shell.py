from math import pi, sqrt

import Part
import pytest

import freecad_ortho as ortho
from freecad_ortho import storage
from freecad_ortho.storage.pieces import piece_of

from helpers import box, face_names, refused, reopened, settle, sheet, span, volume


def rounded(x, y, radius):
    return x * y - (4 - pi) * radius**2


@pytest.fixture
def case(part):
    return ortho.add_block(
        part, "Case", "rounded_box", x=(0, 80), y=(0, 50), z=(0, 30), corner_radius=8
    )


@pytest.mark.parametrize(
    ("openings", "cavity"),
    [
        ((), (76, 46, 6)),
        ("ZMax", (76, 46, 8)),
        (["xmin", "XMax"], (80, 46, 6)),
        (["ZMax", "YMin", "XMax"], (78, 48, 8)),
    ],
)
def test_a_box_is_hollowed(part, base, openings, cavity):
    shell = ortho.shell(base, 2, openings)
    assert tuple(shell.Size) == cavity and shell.Cut and ortho.free_axes(shell) == ()
    assert volume(part) == 40_000 - cavity[0] * cavity[1] * cavity[2]


def test_the_cavity_follows_size_radius_and_thickness(doc, part, case):
    shell = ortho.shell(case, 2, "ZMax")
    assert volume(part) == rounded(80, 50, 8) * 30 - rounded(76, 46, 6) * 28
    case.XLen, case.CornerRadius = 100, 12
    assert volume(part) == rounded(100, 50, 12) * 30 - rounded(96, 46, 10) * 28
    shell.Thickness = 5
    assert box(case) == ((0, 100), (0, 50), (0, 30))
    assert volume(part) == rounded(100, 50, 12) * 30 - rounded(90, 40, 7) * 25
    shell.Thickness = 12
    assert volume(part) == rounded(100, 50, 12) * 30 - 76 * 26 * 18
    ortho.set_shape(case, "box")
    ortho.set_shape(shell, thickness=1, openings=["ZMin"])
    assert volume(part) == 100 * 50 * 30 - 98 * 48 * 29
    for _ in range(2):
        doc.undo()
    assert volume(part) == rounded(100, 50, 12) * 30 - 76 * 26 * 18


def test_the_inside_can_set_the_size(part, base):
    shell = ortho.shell(base, 2, "ZMax")
    shell.XLen = 100
    assert base.XLen.Value == 104
    ortho.lock(shell, "X")
    shell.Thickness = 3
    assert (tuple(base.Size), tuple(shell.Size)) == ((106, 50, 10), (100, 44, 7))
    ortho.set_size(part, "Y", 70)
    assert span(shell, "Y") == (3, 67)


@pytest.mark.parametrize("facing", ["XMin", "YMax", "ZMin"])
def test_its_faces_are_named_as_those_that_they_lie_behind(part, case, facing):
    ortho.set_shape(case, facing=facing)
    shell = ortho.shell(case, 2, [facing, "XMax" if facing[0] != "X" else "YMin"])
    settle(part.Document)
    outer, inner = (
        dict(zip(piece.face_names(), piece.solid().Faces, strict=True))
        for piece in map(piece_of, (case, shell))
    )
    shown = {name for name in face_names(part, shell) if not name.startswith("Side")}
    assert shown == outer.keys() - set(shell.Openings)
    for name in shown:
        assert Part.Vertex(inner[name].CenterOfMass).distToShape(outer[name])[0] < 3
        assert inner[name].distToShape(outer[name])[0] == pytest.approx(2)


def test_an_open_side_between_round_corners_leaves_the_corners(part, case):
    ortho.shell(case, 2, ["XMin", "YMin"])
    windows = 2 * (50 - 16) + 2 * (80 - 16)
    assert volume(part) == rounded(80, 50, 8) * 30 - (rounded(76, 46, 6) + windows) * 26


@pytest.mark.parametrize(
    ("shape", "given", "section"),
    [
        ("cylinder", {"y": (0, 40)}, lambda t: pi * (20 - t) ** 2),
        ("slot", {"y": (0, 20)}, lambda t: pi * (10 - t) ** 2 + 20 * (20 - 2 * t)),
        ("prism", {"y": {"min": 0}}, lambda t: 2 * sqrt(3) * (10 * sqrt(3) - t) ** 2),
        ("prism", {"y": {"min": 0}, "sides": 8}, lambda t: 8 * (sqrt(2) - 1) * (20 - t) ** 2),
    ],
)
def test_other_shapes_get_one_wall_thickness(doc, part, shape, given, section):
    host = ortho.add_block(part, "Host", shape, x=(0, 40), z=(0, 30), **given)
    with refused(doc, "ZMin or ZMax", "XMin"):
        ortho.shell(host, 3, "XMin")
    shell = ortho.shell(host, 3, "ZMax")
    assert volume(part) == section(0) * 30 - section(3) * 27
    shell.Thickness, host.ZLen = 1, 20
    assert volume(part) == section(0) * 20 - section(1) * 19


def test_a_tube_follows_its_diameter(part):
    rod = ortho.add_block(part, "Rod", "cylinder", axis="X", x=(0, 50), y=(0, 20), z=(0, 20))
    bore = ortho.shell(rod, 2, ["XMin", "XMax"])
    rod.Diameter = 30
    assert volume(part) == pi * (15**2 - 13**2) * 50
    assert ortho.classify(bore) == "through_hole"


def test_one_value_can_scale_both_host_and_wall(doc, part, base):
    cells = sheet(doc, size="=100 mm")
    shell = ortho.shell(base, 2, "ZMax")
    for axis in "XYZ":
        base.setExpression(f"{axis}Len", "Sheet.size")
    shell.setExpression("Thickness", "Sheet.size / 10")
    for size in (100, 10, 300):
        cells.set("A1", f"={size} mm")
        assert volume(part) == size**3 * (1 - 0.8 * 0.8 * 0.9)
    shell.setExpression("Thickness", "Base.XLen / 4")
    assert volume(part) == 300**3 * (1 - 0.5 * 0.5 * 0.75)


def test_what_stands_inside_follows_the_walls(part, base):
    shell = ortho.shell(base, 2, "ZMax")
    rib = ortho.add_block(part, "Rib", on=ortho.two_corner(shell, "ZMin", "XMin"), x=3, z=4)
    shell.Thickness = 1
    assert box(rib) == ((1, 4), (1, 49), (1, 5)) and tuple(base.Size) == (80, 50, 10)


def test_what_cannot_be_hollowed_is_refused(doc, part, base):
    for arguments, words in [
        ((5,), "no room in Base"),
        ((0,), "thickness"),
        ((None,), "thickness"),
        ((1, "ZMid"), "not at ZMid"),
        ((1, "top"), "no plane"),
        ((1, [axis + side for axis in "XYZ" for side in ("Min", "Max")]), "no wall"),
    ]:
        with refused(doc, words):
            ortho.shell(base, *arguments)
    on = ortho.center_face(base, "ZMax")
    for shape, given, words in [
        ("wedge", {"y": 8}, "Only a box"),
        ("cylinder", {"y": 8}, "elliptical"),
        ("box", {"y": 8, "cut": True}, "no material"),
        ("prism", {"sides": 5}, "even number"),
    ]:
        host = ortho.add_block(part, "Host", shape, on=on, x=10, z=8, **given)
        with refused(doc, words):
            ortho.shell(host, 1)
    with refused(doc, "needs a block to hollow"):
        ortho.set_shape(base, "ortho_shell")
    assert "ortho_shell" not in ortho.shapes()


def test_edits_that_leave_no_cavity_are_refused(doc, part, base, console):
    shell = ortho.shell(base, 2)
    settle(doc)
    with refused(doc, "no room in Base"):
        ortho.set_shape(shell, thickness=5)
    with refused(doc, "the walls of Shell"):
        ortho.set_length(base, "Z", 4)
    with refused(doc, "hollows Base already"):
        ortho.shell(base, 1)
    ortho.set_shape(base, "wedge")
    doc.recompute()
    assert "Only a box" in part.getStatusString() and console()
    doc.undo()
    assert volume(part) == 40_000 - 76 * 46 * 6


def test_copies_of_a_hollow_block_are_hollow(part, case):
    shell = ortho.shell(case, 2, "XMin")
    ortho.mirror_pattern([case, shell], (case, "XMax"))
    shell.Thickness = 3
    assert volume(part) == 2 * (rounded(80, 50, 8) * 30 - (rounded(74, 44, 5) + 3 * 34) * 24)
    records = [storage.shell.read(block) for block in part.Blocks]
    assert records == [None, (case, 3, ("XMin",)), None, (part.Blocks[2], 3, ("XMax",))]


def test_it_still_follows_in_a_copy_a_saved_file_and_a_feature_file(doc, part, case, tmp_path):
    ortho.shell(case, 2, "ZMax").setExpression("Thickness", "Case.ZLen / 10")
    ortho.export_features(part, tmp_path / "case.ortho")
    ortho.import_features(tmp_path / "case.ortho", doc)
    doc.copyObject(part, True)
    doc = reopened(doc, tmp_path)
    parts = [obj for obj in doc.Objects if getattr(obj, "OrthoType", "") == "Component"]
    assert len(parts) == 3
    for each in parts:
        each.Blocks[0].ZLen, each.Blocks[0].CornerRadius = 40, 10
        assert volume(each) == rounded(80, 50, 10) * 40 - rounded(72, 42, 6) * 36


def test_a_scheme_has_the_inner_radius_and_the_walls(doc, part, case):
    shell = ortho.shell(case, 2, "ZMax")
    scheme = ortho.make_scheme(part)
    assert sorted(each.text for each in ortho.dimensions(scheme, "size")) == ["4x R6", "4x R8"]
    assert sorted(each.value for each in ortho.dimensions(scheme, "Z")) == [2, 30]
    assert ortho.check(part) == [] and ortho.classify(shell) == "pocket"


def test_without_its_host_it_stays_as_it_is(part, base):
    ortho.add_block(part, "Other", x=(0, 80), y=(0, 50), z=(0, 5))
    shell = ortho.shell(base, 2, "ZMax")
    ortho.remove(base)
    assert volume(part) == 20_000 - 76 * 46 * 3 and storage.shell.read(shell) is None


def test_it_turns_with_its_host(doc, part, base, console):
    ortho.turn(base, "Z", 30)
    with refused(doc, "Base is turned"):
        ortho.shell(base, 2, "XMin")
    shell = ortho.shell(base, 2, "ZMax")
    assert volume(part) == 40_000 - 76 * 46 * 8
    base.setExpression("TurnAngle", "70 deg")
    assert volume(part) == 40_000 - 76 * 46 * 8
    with refused(doc, "Base is turned"):
        ortho.set_shape(shell, openings=["XMin"])
    ortho.turn(shell, "Z", 10)
    assert "Turn that instead" in console()


def test_the_shell_of_a_copy_follows_in_one_recompute(doc, part, case):
    cells = sheet(doc, radius="=8 mm")
    case.setExpression("CornerRadius", "Sheet.radius")
    ortho.linear_pattern(case, "X", 2, 100)
    ortho.shell(part.Blocks[1], 2, "ZMax")
    settle(doc)
    cells.set("A1", "=12 mm")
    assert volume(part) == rounded(80, 50, 12) * 60 - rounded(76, 46, 10) * 28
