import math

import FreeCAD
import pytest

import freecad_ortho as ortho
from freecad_ortho.operations.blocks import create

from helpers import box, example, refused, span, volume

FACES = ["XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"]


def test_figure_2_1_of_the_thesis(part):
    first = ortho.add_block(part, "First", x=(0, 30), y=(0, 30), z=(0, 30))
    second = ortho.add_block(part, "Second", on=ortho.center_face(first, "YMax"), x=10, y=10, z=10)
    assert box(second) == ((10, 20), (30, 40), (10, 20))
    assert volume(part) == 28_000
    assert part.Shape.ShapeType == "Solid"
    assert ortho.blocks(part) == [first, second]


@pytest.mark.parametrize(
    "x",
    [
        (10, 40),
        ["1 cm", FreeCAD.Units.Quantity("40 mm")],
        {"min": 10, "mid": 25},
        {"min": 10, "max": 40},
        {"min": 10, "len": 30},
        {"mid": 25, "max": 40},
        {"mid": 25, "len": "3 cm"},
        {"max": 40, "len": 30},
    ],
)
def test_any_two_values_define_an_axis(part, x):
    block = ortho.add_block(part, "Block", x=x, y=(0, 1), z=(0, 1))
    assert [getattr(block, f"X{key}").Value for key in ("Min", "Mid", "Max", "Len")] == [
        10,
        25,
        40,
        30,
    ]
    assert block.XLen.Unit == FreeCAD.Units.Length


# On a base from 0 to 60 a block of 10 lies, on the two axes across the face, at:
CENTRED, LOW, HIGH, WHOLE, FREE = (25, 35), (0, 10), (50, 60), (0, 60), (7, 17)
LINKS = {
    "shared_plane": ([], FREE, FREE),
    "center_face": ([], CENTRED, CENTRED),
    "center_edge": (["Max"], HIGH, CENTRED),
    "one_corner": (["Max", "Min"], HIGH, LOW),
    "two_corner": (["Min"], LOW, WHOLE),
    "four_corner": ([], WHOLE, WHOLE),
}


@pytest.mark.parametrize("kind", LINKS)
@pytest.mark.parametrize("face", FACES)
@pytest.mark.parametrize("base_cuts", [False, True])
@pytest.mark.parametrize("cuts", [False, True])
def test_every_link_on_every_face_for_every_pairing_of_natures(part, kind, face, base_cuts, cuts):
    if base_cuts:
        ortho.add_block(part, "Stock", x=(-50, 150), y=(-50, 150), z=(-50, 150))
    base = ortho.add_block(part, "Base", x=WHOLE, y=WHOLE, z=WHOLE, cut=base_cuts)
    sides, *spans = LINKS[kind]
    across = dict(zip([axis for axis in "XYZ" if axis != face[0]], spans, strict=True))
    match = getattr(ortho, kind)(base, face, *(a + s for a, s in zip(across, sides, strict=False)))
    given = {a.lower(): {FREE: FREE, WHOLE: None}.get(s, 10) for a, s in across.items()}
    block = ortho.add_block(part, "Block", on=match, cut=cuts, **given, **{face[0].lower(): 10})

    outside = cuts == base_cuts
    resting = {"Min": (-10, 0) if outside else LOW, "Max": (60, 70) if outside else HIGH}[face[1:]]
    assert {axis: span(block, axis) for axis in "XYZ"} == {face[0]: resting, **across}
    own = 10 * math.prod(high - low for low, high in spans)
    assert volume(part) == (200**3 - 60**3 if base_cuts else 60**3) + (-own if cuts else own)

    ortho.set_length(base, face[0], 80, hold="min" if face.endswith("Max") else "max")
    shift = 20 if face.endswith("Max") else -20
    assert span(block, face[0]) == (resting[0] + shift, resting[1] + shift)


def test_an_offset_keeps_a_hole_at_its_distance_from_an_edge(part, base):
    on = [
        ortho.shared_plane(base, "ZMax"),
        ortho.offset(base, "XMax", "XMid", -15),
        ortho.offset(base, "YMid", "YMid", 0),
    ]
    hole = ortho.add_block(
        part, "Hole", shape="cylinder", axis="Z", cut=True, x=8, y=8, z=10, on=on
    )
    base.XLen = 120
    assert box(hole) == ((101, 109), (21, 29), (0, 10))
    assert volume(part) == 120 * 50 * 10 - math.pi * 16 * 10


def test_links_are_in_the_dependency_graph_between_blocks_and_component(part, base, wall):
    (link,) = ortho.links(part)
    assert set(link.OutList) == {base, wall}
    assert link.InList == [part]
    assert base.OutList == wall.OutList == [part.Solver]


def test_the_last_block_at_a_point_decides(part, base):
    pocket = ortho.add_block(
        part, "Pocket", on=ortho.center_face(base, "ZMax"), cut=True, x=40, y=30, z=6
    )
    ortho.add_block(part, "Island", on=ortho.center_face(pocket, "ZMin"), x=10, y=10, z=4)
    assert volume(part) == 40_000 - 7200 + 400


def test_coplanar_faces_are_merged(part, wall):
    assert volume(part) == 60_000
    assert (len(part.Shape.Faces), len(part.Shape.Edges)) == (8, 18)


def test_blocks_apart_give_several_solids_and_no_blocks_give_none(part):
    part.Document.recompute()
    assert part.Shape.isNull()
    for start in (0, 20):
        ortho.add_block(part, "Cube", x=(start, start + 10), y=(0, 10), z=(0, 10))
    assert volume(part) == 2000
    assert len(part.Shape.Solids) == 2


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"x": (5, 5)}, "above zero"),
        ({"x": (9, 1)}, "above zero"),
        ({"x": {"min": 0, "len": 0}}, "above zero"),
        ({"x": {"min": 0, "len": -3}}, "above zero"),
        ({"x": (0, math.nan)}, "finite"),
        ({"x": (0, math.inf)}, "finite"),
        ({"x": (0, 10**400)}, "finite"),
        ({"x": (0, 1e9)}, "limit"),
        ({"x": (0, "3 kg")}, "unit of length"),
        ({"x": (0, True)}, "not a length"),
        ({"x": 10}, "too little"),
        ({"x": None}, "too little"),
        ({"x": {"min": 0, "max": 4, "len": 4}}, "too much"),
        ({"x": (1, 2, 3)}, "(min, max)"),
        ({"x": {"min": 0, "width": 4}}, "width"),
        ({"shape": "sphere"}, "no shape"),
        ({"axis": "Z"}, "no axis"),
        ({"shape": "cylinder", "axis": "W"}, "X, Y or Z"),
        ({"shape": "cylinder", "x": (0, 3), "round": True}, "cannot be round"),
        ({"shape": "wedge", "axis": "Y", "butt": ("XMin", "YMin")}, "butts"),
        ({"shape": "wedge", "butt": ("XMin", "Top")}, "no plane"),
        ({"on": "Base"}, "match"),
    ],
)
def test_a_bad_block_is_refused_by_name_and_leaves_nothing(doc, part, wrong, cause):
    with refused(doc, "Bad", cause):
        ortho.add_block(part, "Bad", **{"x": (0, 10), "y": (0, 10), "z": (0, 10), **wrong})


def test_a_value_that_a_link_sets_cannot_be_given_too(doc, part, base):
    with refused(doc, "Wall", "Y is given too much", "Leave Y out"):
        ortho.add_block(part, "Wall", on=ortho.two_corner(base, "ZMax", "XMin"), x=10, y=50, z=40)


def test_links_that_disagree_are_refused(doc, part, base):
    on = [ortho.four_corner(base, "ZMax"), ortho.offset(base, "XMin", "XMin", 3)]
    with refused(doc, "Lid", "disagree"):
        ortho.add_block(part, "Lid", on=on, z=2)


@pytest.mark.parametrize(
    ("kind", "planes", "cause"),
    [
        ("center_face", ["Top"], "no plane"),
        ("center_face", ["ZMid"], "not a face"),
        ("two_corner", ["ZMax", "ZMin"], "flush"),
        ("one_corner", ["ZMax", "XMin", "XMax"], "flush"),
        ("offset", ["XMax", "YMin", 3], "parallel"),
    ],
)
def test_a_bad_match_is_refused(doc, base, kind, planes, cause):
    with refused(doc, "Base", cause):
        getattr(ortho, kind)(base, *planes)


def test_calls_refuse_the_wrong_kind_of_object(doc, part, base, wall):
    with refused(doc, "a component", "Base"):
        ortho.add_block(base, "Bad", x=(0, 1), y=(0, 1), z=(0, 1))
    with refused(doc, "a block", "None"):
        ortho.set_length(None, "X", 3)
    with refused(doc, "not a name"):
        ortho.make_component("a\x01b")
    ortho.remove(wall)
    with refused(doc, "deleted"):
        ortho.set_length(wall, "X", 3)


def test_the_bracket_example(doc):
    holes = 4 * math.pi * 16 * 10
    assert volume(example("bracket")) == 40_000 + 20_000 + 30 * 30 * 6 / 2 - holes


def test_the_cabinet_example(doc):
    panels = [600 * 300 * 18, 2 * 764 * 300 * 18, 564 * 300 * 18, 564 * 746 * 6, 564 * 294 * 18]
    assert volume(example("cabinet")) == sum(panels)


def test_the_enclosure_example(doc):
    posts = 4 * math.pi * (3.5**2 - 1.25**2) * 5
    assert volume(example("enclosure")) == 100 * 65 * 30 - 95 * 60 * 27.5 + posts - 12 * 7 * 2.5


def test_the_vice_example_keeps_its_jaw_at_the_end_of_the_bed(doc):
    part = example("vice")
    before = part.Shape.Volume
    doc.Bed.XLen = 200
    assert span(doc.Jaw, "X") == (150, 200)
    doc.recompute()
    # The kernel integrates a spline face to about 1e-6.
    assert part.Shape.Volume == pytest.approx(before + 40 * 60 * 20, rel=1e-6)
    assert len(part.Shape.Solids) == 1


def test_a_component_has_a_limit_on_its_blocks(doc, part, base, wall, monkeypatch):
    monkeypatch.setattr(create, "MOST_BLOCKS", 2)
    cube = {"x": (0, 1), "y": (0, 1), "z": (0, 1)}
    with refused(doc, "Part1", "more than 2 blocks"):
        ortho.add_block(part, "Third", **cube)
    ortho.remove(wall)
    assert ortho.add_block(part, "Second", **cube) in ortho.blocks(part)
