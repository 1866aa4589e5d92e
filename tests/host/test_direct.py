"""The direct path, against formulas, against the kernel, and against the rule for material."""

import math
import random
import re
from dataclasses import replace

import Part
import pytest

import freecad_ortho as ortho
from freecad_ortho.model.planes import Span
from freecad_ortho.solids import progress
from freecad_ortho.solids.brep import reader
from freecad_ortho.solids.brep.builder import build, build_by_booleans

from helpers import face_names, volume
from random_blocks import (
    assert_same,
    assert_survives_step,
    drilled_bar,
    fused_and_cut,
    jumble,
    misjudged,
    piece,
    pieces,
    plate,
)

PI = math.pi
CUT = {"cut": True}
HOLE = {"shape": "cylinder", "cut": True}
ROUND = {"shape": "cylinder"}
PLATE = (0, 40), (0, 30), (0, 10)
LENS = 2 * 16 * math.acos(0.5) - 2 * math.sqrt(48)
"""The area that two circles of radius 4 share, with centres 4 apart."""

# Each with its blocks, and by hand its volume and its numbers of faces, shells and solids.
CASES = {
    "overlapping holes": (
        [PLATE, ((6, 14), (6, 14), (0, 10), HOLE), ((10, 18), (6, 14), (0, 10), HOLE)],
        (12000 - 10 * (32 * PI - LENS), 8, 1, 1),
    ),
    "counterbore": (
        [PLATE, ((8, 12), (8, 12), (0, 10), HOLE), ((6, 14), (6, 14), (7, 10), HOLE)],
        (12000 - PI * (4 * 7 + 16 * 3), 9, 1, 1),
    ),
    "hole that breaks an edge": (
        [PLATE, ((-4, 4), (6, 14), (0, 10), HOLE)],
        (12000 - 80 * PI, 8, 1, 1),
    ),
    "hole that breaks a corner": (
        [PLATE, ((-4, 4), (-4, 4), (5, 10), HOLE)],
        (12000 - 20 * PI, 8, 1, 1),
    ),
    "slot with round ends": (
        [
            PLATE,
            ((10, 30), (6, 14), (0, 10), CUT),
            *(((x, x + 8), (6, 14), (0, 10), HOLE) for x in (6, 26)),
        ],
        (12000 - 10 * (160 + 16 * PI), 10, 1, 1),
    ),
    "lug": ([PLATE, ((25, 55), (0, 30), (0, 10), ROUND)], (12000 + 1125 * PI, 6, 1, 1)),
    "window across the seam of a tube": (
        [
            ((-10, 10), (-10, 10), (0, 30), ROUND),
            ((-8, 8), (-8, 8), (0, 30), HOLE),
            ((0, 12), (-12, 12), (10, 20), CUT),
        ],
        (36 * PI * 25, 8, 1, 1),
    ),
    "flange": (
        [
            ((-20, 20), (-20, 20), (0, 5), ROUND),
            *(((x - 2, x + 2), (x - 2, x + 2), (0, 5), HOLE) for x in (-12.5, 0, 12.5)),
        ],
        (5 * PI * (400 - 12), 6, 1, 1),
    ),
    "chamfer and gusset": (
        [
            PLATE,
            (
                (36, 40),
                (0, 30),
                (6, 10),
                {"shape": "wedge", "axis": "Y", "butt": ("XMax", "ZMax"), **CUT},
            ),
            ((5, 15), (5, 7), (10, 20), {"shape": "wedge", "axis": "Y", "butt": ("XMin", "ZMin")}),
        ],
        (12000 - 240 + 100, 11, 1, 1),
    ),
    "touching faces": ([PLATE, ((40, 50), (0, 30), (0, 10))], (15000, 6, 1, 1)),
    "coincident blocks": ([PLATE, PLATE, ((5, 9), (5, 9), (6, 10))], (12000, 6, 1, 1)),
    "cut that only touches": ([PLATE, ((5, 9), (5, 9), (10, 14), CUT)], (12000, 6, 1, 1)),
    "edge contact": ([PLATE, ((40, 50), (30, 40), (0, 10))], (13000, 12, 2, 2)),
    "corner contact": ([PLATE, ((40, 50), (30, 40), (10, 20))], (13000, 12, 2, 2)),
    "island in a pocket": (
        [PLATE, ((5, 25), (5, 25), (5, 10), CUT), ((10, 20), (10, 20), (5, 10))],
        (12000 - 2000 + 500, 16, 1, 1),
    ),
    "solid in a void": (
        [PLATE, ((5, 25), (5, 25), (2, 8), CUT), ((10, 20), (10, 20), (4, 6))],
        (12000 - 2400 + 200, 18, 3, 2),
    ),
    "hole into a void": (
        [PLATE, ((5, 25), (5, 25), (2, 8), CUT), ((8, 12), (8, 12), (8, 10), HOLE)],
        (12000 - 2400 - 8 * PI, 13, 1, 1),
    ),
    "pin that joins two solids": (
        [PLATE, ((0, 40), (0, 30), (20, 30)), ((8, 12), (8, 12), (10, 20), ROUND)],
        (24000 + 40 * PI, 13, 1, 1),
    ),
    "holes on both sides of a cut": (
        [
            PLATE,
            ((18, 22), (0, 30), (0, 10), CUT),
            *(((x, x + 4), (8, 12), (0, 10), HOLE) for x in (5, 30)),
        ],
        (10800 - 80 * PI, 14, 2, 2),
    ),
}


def scaled(blocks, factor, shift=0.0):
    return [
        replace(b, box=tuple(Span(s.min * factor + shift, s.length * factor) for s in b.box))
        for b in blocks
    ]


# The smallest length is then 0.01 mm, and the largest 11 m.
@pytest.mark.parametrize("factor", [0.005, 1, 200])
@pytest.mark.parametrize("case", CASES)
def test_ordinary_positions_need_no_boolean(case, factor, tmp_path):
    rows, (volume, *counts) = CASES[case]
    blocks = scaled(pieces(*rows), factor, 0.7 * factor)
    built = build(blocks)
    shape = built.shape
    assert not built.cache.work["kernel"]
    assert shape.isValid()
    shape.check()
    assert shape.Volume == pytest.approx(volume * factor**3, rel=1e-9)
    assert [len(shape.Faces), len(shape.Shells), len(shape.Solids)] == counts
    assert_same(built, build_by_booleans(blocks))
    assert_survives_step(shape, tmp_path)


ALL = ("box", "cylinder", "wedge")
FAMILIES = {
    "boxes": lambda rng: jumble(rng, rng.randint(2, 8), unit=rng.choice((0.01, 0.1, 1500))),
    "cylinders": lambda rng: jumble(rng, rng.randint(2, 5), ALL[:2], rng.choice("XYZ"), 8),
    "wedges": lambda rng: jumble(rng, rng.randint(2, 5), ALL[::2], rng.choice("XYZ")),
    "crossing": lambda rng: jumble(rng, rng.randint(2, 4), ALL, "XYZ", 30, 333.3),
    "plates": lambda rng: plate(rng, rng.randint(2, 8), unit=rng.choice((0.01, 1, 250))),
    "drilled": lambda rng: plate(rng, rng.randint(2, 5), ALL, "XYZ", 0.7),
}


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("family", FAMILIES)
def test_random_blocks_give_the_solid_of_the_booleans(family, seed, tmp_path):
    rng = random.Random(seed)
    blocks = FAMILIES[family](rng)
    built, oracle = build(blocks), build_by_booleans(blocks)
    assert misjudged(built.shape, blocks, rng, 3) == []
    assert built.shape.isNull() == oracle.shape.isNull()
    if built.shape.isNull():
        return
    assert built.shape.isValid()
    assert built.shape.Volume == pytest.approx(oracle.shape.Volume, rel=1e-6)
    assert_same(built, oracle)
    if (plain := fused_and_cut(blocks, rng)) is None:
        assert family != "boxes"
    else:
        wanted = pytest.approx((plain.Volume, plain.Area), rel=1e-5)
        assert (built.shape.Volume, built.shape.Area) == wanted
    # STEP has no place for a solid that touches itself along an edge.
    uses = sum(len(wire.OrderedEdges) for face in built.shape.Faces for wire in face.Wires)
    if uses == 2 * len(built.shape.Edges):
        assert_survives_step(built.shape, tmp_path)


@pytest.mark.parametrize("seed", range(6))
def test_a_rebuild_after_an_edit_equals_a_fresh_build(seed):
    rng = random.Random(seed)
    blocks = plate(rng, 8) if seed % 2 else jumble(rng, 6, grid=20)
    built = build(blocks)
    for _ in range(12):
        at, axis, by = rng.randrange(len(blocks)), rng.randrange(3), rng.choice((0.1, -0.3, 1, 4))
        box = list(blocks[at].box)
        if blocks[at].shape.name == "box" and rng.random() < 0.5:
            box[axis] = Span(box[axis].min, box[axis].length + abs(by))
        else:
            box[axis] = Span(box[axis].min + by, box[axis].length)
        blocks[at] = replace(blocks[at], box=tuple(box))
        built = build(blocks, built)
        assert_same(built, build(blocks))
        assert misjudged(built.shape, blocks, rng, 1) == []


def drilled(length, depth=4):
    blocks = [piece(1, (0, length), (0, 100), (0, 10))]
    for at in range(60):
        x, y, size = 10 * (at % 8) + 2, 10 * (at // 8) + 2, 3 + at / 20
        spans = (x, x + size), (y, y + size), (10 - depth if at % 2 else 0, 10)
        blocks.append(piece(at + 2, *spans, "box" if at % 2 else "cylinder", True))
    return blocks


def test_like_features_are_worked_out_once_and_an_edit_that_keeps_the_order_not_at_all():
    built = build(drilled(100))
    assert built.cache.work == {"direct": 3}
    edited = build(drilled(130, depth=7), built)
    assert edited.cache.work == {}
    assert_same(edited, build_by_booleans(drilled(130, depth=7)))


def test_the_kernel_sees_only_what_needs_it_and_like_places_once():
    def bores(length):
        blocks = drilled(length)
        for number, y in ((100, 10), (102, 30), (104, 50)):
            blocks.append(piece(number, (88, 92), (y, y + 4), (2, 10), "cylinder", True))
            blocks.append(piece(number + 1, (85, 100), (y + 1, y + 3), (4, 6), **HOLE, axis="X"))
        return blocks

    built = build(bores(100))
    assert built.cache.work == {"direct": 3, "kernel": 1}
    assert built.shape.isValid()
    assert_same(built, build_by_booleans(bores(100)))
    moved = [*bores(100)[:-1]]
    assert build(moved, built).cache.work["kernel"] == 0


@pytest.mark.parametrize("axis", "XYZ")
@pytest.mark.parametrize("shape", ["spline", "cylinder"])
def test_a_curved_insert_can_sit_in_a_core_that_the_kernel_built(shape, axis, tmp_path):
    blocks = pieces(
        PLATE,
        ((-5, 5), (10, 16), (0, 10), HOLE),
        *(((x, x + 6), (8, 12), (7, 12), {"shape": shape, "axis": axis, **CUT}) for x in (10, 20)),
    )
    built, oracle = build(blocks), build_by_booleans(blocks)
    assert built.shape.isValid()
    assert (built.owners, built.names) == (oracle.owners, oracle.names)
    assert built.shape.Volume == pytest.approx(oracle.shape.Volume, rel=1e-6)
    assert_survives_step(built.shape, tmp_path)


@pytest.mark.parametrize("builder", [build, build_by_booleans])
def test_a_part_that_is_a_kilometre_out_is_right(builder):
    rows, (volume, *_) = CASES["hole that breaks an edge"]
    shape = builder(scaled(pieces(*rows, ((20, 24), (6, 10), (0, 10), HOLE)), 1, 1e6 + 0.5)).shape
    assert shape.isValid() and shape.Placement.isIdentity()
    assert shape.Volume == pytest.approx(volume - 40 * PI)
    assert pytest.approx(1e6 + 40.5, abs=1e-6) == shape.BoundBox.XMax


def test_a_cylinder_can_lie_on_a_face():
    blocks = pieces(PLATE, ((5, 25), (4, 10), (10, 16), {**ROUND, "axis": "X"}))
    shape = build(blocks).shape
    assert shape.isValid()
    assert shape.Volume == pytest.approx(12000 + 180 * PI)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("is_bar", [False, True])
def test_ports_into_a_cylinder_are_built_apart_from_it(axis, is_bar, tmp_path):
    def block(number, *spans, along=None, **more):
        if along is not None:
            more |= {"shape": "cylinder", "axis": "XYZ"[(axis + along) % 3]}
        return piece(number, *(spans[(at - axis) % 3] for at in range(3)), **more)

    def gallery(length):
        stock = [] if is_bar else [block(1, (0, length), (-12, 12), (-12, 12))]
        # Away from the seam, which for a cylinder along Y is on the other cross axis.
        ports = [
            block(at + 3, (x, x + 4), *[(-1, 3), (0, 12)][::way], along=(0, 2, 1)[way], cut=True)
            for at, x in enumerate(range(5, 95, 10))
            for way in [-1 if axis == 1 else 1]
        ]
        return [*stock, block(2, (0, length), (-6, 6), (-6, 6), along=0, cut=not is_bar), *ports]

    first = build(gallery(100))
    built, oracle = build(gallery(120), first), build_by_booleans(gallery(120))
    assert (first.cache.work, built.cache.work) == ({"direct": 1, "kernel": 1}, {})
    assert built.shape.isValid()
    assert (built.owners, built.names) == (oracle.owners, oracle.names)
    assert built.shape.Volume == pytest.approx(oracle.shape.Volume, rel=1e-5)
    assert_survives_step(built.shape, tmp_path, 1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_random_ports_give_the_solid_of_the_booleans(seed):
    blocks = drilled_bar(rng := random.Random(seed), 10)
    built, oracle = build(blocks), build_by_booleans(blocks)
    assert built.shape.isValid()
    assert (built.owners, built.names) == (oracle.owners, oracle.names)
    assert built.shape.Volume == pytest.approx(oracle.shape.Volume, rel=1e-4)
    assert misjudged(built.shape, blocks, rng, 2) == []


def test_a_block_owns_only_its_side_of_a_point_of_touch():
    blocks = pieces(
        ((0, 6), (1, 7), (4, 6), ROUND), ((2, 3), (1, 2), (5, 7), ROUND), ((2, 5), (1, 5), (5, 7))
    )
    assert_same(build(blocks), build_by_booleans(blocks))


def test_planes_that_differ_by_rounding_are_one():
    built = build(pieces(((0, 0.1 + 0.2), (0, 1), (0, 1)), ((0.3, 1), (0, 1), (0, 1))))
    assert (len(built.shape.Faces), built.cache.work["kernel"]) == (6, 0)


def test_nothing_is_left_of_a_part_that_is_cut_away():
    for blocks in ([], pieces((*PLATE, CUT)), pieces(PLATE, (*PLATE, CUT))):
        built = build(blocks)
        assert built.shape.isNull()
        assert built.owners == []


def test_a_long_build_reports_its_progress_and_its_end(monkeypatch):
    heard = []
    monkeypatch.setattr(progress, "listeners", [heard.append])
    monkeypatch.setattr(progress, "PATIENCE", 0)
    build(drilled(100))
    *shares, end = heard
    assert (shares, end) == (sorted(shares), None)
    assert shares[0] == 0 and 0.9 < shares[-1] <= 1


def test_a_component_that_the_host_has_meshed_and_cut_rebuilds_right(doc, part, base):
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, x=(8, 12), y=(8, 12), z=(0, 10))
    doc.recompute()
    assert part.Shape.tessellate(0.1)[1]
    half = part.Shape.common(Part.makeBox(10, 50, 10))
    assert half.Volume == pytest.approx(5000 - 20 * PI)
    hole.Diameter = 6
    doc.recompute()
    assert part.Shape.Volume == pytest.approx(40_000 - 90 * PI)


def test_a_split_edge_is_found_in_all_its_pieces():
    solid = build(
        pieces(PLATE, ((10, 14), (0, 30), (6, 10), CUT), ((24, 30), (0, 30), (6, 10), CUT))
    )
    lengths = [solid.shape.Edges[at].Length for at in solid.edges("E_B1YMin_B1ZMax")]
    assert sorted(lengths) == pytest.approx([10, 10, 10])
    assert solid.edges("E_B1YMin_B9ZMax") == []


def test_a_solid_that_cannot_be_read_back_is_still_given(doc, monkeypatch, console):
    monkeypatch.setattr(reader, "_RECORD", re.compile("another syntax"))
    part = ortho.make_component("Part")
    ortho.add_block(part, "Base", x=(0, 40), y=(0, 30), z=(0, 10))
    oval = ortho.add_block(part, "Oval", "cylinder", cut=True, x=(5, 15), y=(5, 11), z=(0, 10))
    assert volume(part) == 12000 - PI * 5 * 3 * 10
    assert face_names(part, oval) == ["Side"]
    assert "no lasting names" in console()
