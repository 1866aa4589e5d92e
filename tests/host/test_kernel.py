"""Blocks that need the kernel: those that just touch, and the reuse of its result after an edit."""

import math
import random

import pytest

from freecad_ortho.solids.brep.builder import build, build_by_booleans
from freecad_ortho.solids.brep.stretch import RigidZones

from random_blocks import (
    assert_same,
    assert_survives_step,
    drilled_bar,
    equal_bores,
    jumble,
    misjudged,
    parted,
    piece,
    plate,
)

ALL = ("box", "cylinder", "wedge")
# What two and three cylinders of radius 2 share where their axes meet: Steinmetz's solids.
BICYLINDER, TRICYLINDER = 16 / 3 * 8, 8 * (2 - math.sqrt(2)) * 8


def cross(axes, length=12):
    """A block with bores of diameter 4 through one point."""
    whole = (0, length), (0, 12), (0, 12)
    blocks = [piece(1, *whole)]
    for number, axis in enumerate(axes, 2):
        spans = (span if each == axis else (4, 8) for each, span in zip("XYZ", whole, strict=True))
        blocks.append(piece(number, *spans, "cylinder", True, axis=axis))
    return blocks


@pytest.mark.parametrize("axes", ["XY", "YZ", "ZX", "XYZ", "ZYX"])
def test_bores_of_one_diameter_cross(axes):
    shared = BICYLINDER if len(axes) == 2 else 3 * BICYLINDER - TRICYLINDER
    shape = build(cross(axes)).shape
    assert shape.isValid()
    assert shape.Volume == pytest.approx(12**3 - len(axes) * 48 * math.pi + shared, rel=1e-5)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", ["bores", "jumble"])
def test_cylinders_that_just_touch_give_the_right_solid_by_either_path(family, seed):
    rng = random.Random(seed)
    blocks = equal_bores(rng, 3) if family == "bores" else jumble(rng, 4, ALL[:2], "XYZ", 8)
    built = build(blocks)
    assert misjudged(built.shape, blocks, rng) == []
    assert built.shape.isValid()
    names = build_by_booleans(blocks).names
    assert built.names["Face"] == names["Face"]
    if (family, seed) == ("bores", 3) and built.names != names:
        pytest.xfail("The two get round a failed Boolean differently, and so divide edges apart.")
    assert built.names == names


@pytest.mark.parametrize("length", [8.5, 30, 10_000])
def test_a_longer_block_needs_no_new_boolean(length, tmp_path):
    built = build(cross("XZ", length), build(cross("XZ")))
    assert (built.cache.work["stretched"], built.cache.work["kernel"]) == (1, 0)
    assert built.shape.isValid()
    volume = 144 * length - 4 * math.pi * (length + 12) + BICYLINDER
    assert built.shape.Volume == pytest.approx(volume, rel=1e-5)
    assert_same(built, build(cross("XZ", length)))
    assert_survives_step(built.shape, tmp_path, 1e-4)


@pytest.mark.parametrize("length", [8, 7])
def test_a_face_that_reaches_a_bore_needs_one(length):
    built = build(blocks := cross("XZ", length), build(cross("XZ")))
    assert built.cache.work["kernel"] >= 1
    assert misjudged(built.shape, blocks, random.Random(0), 30) == []


FAMILIES = {
    "touching": lambda rng: equal_bores(rng, 3),
    "crossing": lambda rng: jumble(rng, 3, ALL, "XYZ", 30, 3.3),
    "drilled": lambda rng: plate(rng, 4, ALL, "XYZ", 0.7),
    "ported": lambda rng: drilled_bar(rng, 3),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_stretched_solid_equals_a_fresh_one(family):
    stretches = 0
    for rng in map(random.Random, range(5)):
        built = build(blocks := FAMILIES[family](rng))
        for axis in range(3) if built.cache.work["kernel"] else ():
            zones = RigidZones(blocks).spans[axis]
            if len(zones) > 1:
                at = rng.randrange(len(zones) - 1)
                gap = zones[at + 1][0] - zones[at][1]
                blocks = parted(blocks, axis, zones[at][1] + gap / 2, gap * rng.choice((-0.7, 5)))
                built, fresh = build(blocks, built), build(blocks)
                stretches += built.cache.work["stretched"]
                assert (built.owners, built.names) == (fresh.owners, fresh.names)
                assert built.shape.Volume == pytest.approx(fresh.shape.Volume, rel=1e-4)
                assert misjudged(built.shape, blocks, rng, 2) == []
    assert stretches


def test_a_line_of_touch_has_no_direction_in_its_name():
    """The cylinder's face runs along it both ways, and which comes first is the kernel's whim."""
    bars = [
        piece(1, (1, 2), (5, 7), (4, 6), "cylinder", axis="X"),
        piece(2, (1, 3), (5, 7), (6, 8), "cylinder", axis="X"),
    ]
    names = [name for each in build_by_booleans(bars).names["Edge"] for name in each]
    assert [name for name in names if name.startswith("E_B1Side_B2Side")] == ["E_B1Side_B2Side"]


def test_a_gap_is_not_hidden_in_a_wide_tolerance():
    """The kernel's first answer counts as valid, with an edge that is 0.5 mm off its face."""
    blocks = [
        piece(1, (0, 12), (0, 12), (0, 12)),
        piece(2, (4, 8), (6, 10), (0, 12), "cylinder", True, axis="Z"),
        piece(3, (4, 6), (0, 12), (4, 6), "cylinder", True, axis="Y"),
        piece(4, (0, 6), (4, 8), (4, 8), "cylinder", True, axis="X"),
        piece(5, (0, 8), (4, 8), (4, 8), "cylinder", True, axis="X"),
    ]
    shape = build(blocks).shape
    # From 20 million random points, whose standard error is 0.14.
    assert shape.Volume == pytest.approx(1473.9, abs=0.4)
    assert misjudged(shape, blocks, random.Random(0), 150) == []


def test_a_floor_that_nearly_touches_a_gallery():
    """With its seams as they are, each of the kernel's answers is wrong or invalid."""
    blocks = [
        piece(1, (0, 100), (-14, 14), (-14, 14)),
        piece(2, (0, 100), (-8, 8), (-8, 8), "cylinder", True, axis="X"),
        piece(3, (89.45, 94.45), (-5.2999, -0.2999), (6, 11), "cylinder", True, axis="Z"),
    ]
    shape = build(blocks).shape
    assert shape.isValid()
    assert misjudged(shape, blocks, random.Random(0), 100) == []
