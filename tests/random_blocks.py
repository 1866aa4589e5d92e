"""Seeded random blocks, and measures of their solid that owe nothing to Ortho's own building."""

import math
from dataclasses import replace

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

from freecad_ortho.model.planes import Span
from freecad_ortho.solids.shapes.piece import Piece
from freecad_ortho.solids.shapes.registry import shape_type


def piece(number, x, y, z, shape="box", cut=False, **values):
    """Each of x, y and z is (min, max)."""
    box = tuple(Span(float(low), float(high - low)) for low, high in (x, y, z))
    kind = shape_type(shape)
    values = {each.name: each.default for each in kind.parameters} | values
    return Piece(number, box, cut, kind, tuple(kind.settle(values, {}).items()))


def pieces(*rows):
    """Each row is x, y, z and perhaps a dict of the other arguments of `piece`."""
    return [piece(n, *row[:3], **(row[3] if row[3:] else {})) for n, row in enumerate(rows, 1)]


def _shaped(rng, number, spans, shapes, axes, cut):
    shape, axis = rng.choice(shapes), rng.choice(axes)
    if shape == "box":
        return piece(number, *spans, cut=cut)
    u, v = (at for at in range(3) if "XYZ"[at] != axis)
    values = {"axis": axis}
    if shape == "cylinder":
        spans[v] = spans[v][0], spans[v][0] + spans[u][1] - spans[u][0]
    elif shape == "wedge":
        values["butt"] = tuple("XYZ"[at] + rng.choice(("Min", "Max")) for at in (u, v))
    return piece(number, *spans, shape, cut, **values)


def jumble(rng, count, shapes=("box",), axes="XYZ", grid=6, unit=1.0):
    """Blocks on a coarse grid, so that many faces, edges and corners coincide."""
    made = []
    for number in rng.sample(range(1, 3 * count), count):
        spans = [tuple(unit * at for at in sorted(rng.sample(range(grid + 1), 2))) for _ in "XYZ"]
        made.append(_shaped(rng, number, spans, shapes, axes, bool(made) and rng.random() < 0.45))
    return made


def plate(rng, count, shapes=("box", "cylinder"), axes="Z", unit=1.0):
    """Small features in and on a plate, which may have a slot, a wall, a void or a second layer."""
    rows = [((0, 40), (0, 40), (0, 8), {})]
    rows += rng.sample(
        [
            ((18, 22), (0, 40), (4, 8), {"cut": True}),
            ((0, 40), (0, 6), (8, 20), {}),
            ((0, 40), (0, 40), (10, 12), {}),
            ((30, 60), (0, 40), (0, 8), {}),
            ((3, 17), (8, 37), (2, 6), {"cut": True}),
        ],
        rng.randrange(3),
    )
    numbers = rng.sample(range(1, 3 * (count + 3)), count + len(rows))
    made = [
        piece(numbers.pop(), *([unit * at for at in span] for span in row[:3]), **row[3])
        for row in rows
    ]
    for number in numbers:
        lows = rng.randrange(1, 36), rng.randrange(1, 36), rng.choice((-1, 0, 2, 4, 6, 8))
        sizes = rng.randrange(2, 7), rng.randrange(2, 7), rng.choice((2, 4, 8, 12))
        spans = [(unit * at, unit * (at + size)) for at, size in zip(lows, sizes, strict=True)]
        made.append(_shaped(rng, number, spans, shapes, axes, rng.random() < 0.7))
    return made


def drilled_bar(rng, count, unit=1.0):
    """Small features that enter a round bar, or a gallery in a block."""
    axis, is_bar = rng.randrange(3), rng.random() < 0.4

    def turned(*spans):
        return [tuple(unit * at for at in spans[(each - axis) % 3]) for each in range(3)]

    made = [] if is_bar else [piece(1, *turned((0, 100), (-14, 14), (-14, 14)))]
    along = {"shape": "cylinder", "axis": "XYZ"[axis]}
    made.append(piece(2, *turned((0, 100), (-8, 8), (-8, 8)), cut=not is_bar, **along))
    if rng.random() < 0.3:
        made.append(
            piece(3, *turned((40, 52), (-6, 6), (-20, 20)), "cylinder", True, axis="XYZ"[axis - 1])
        )
    for number in range(4, count + 4):
        x, off, size = rng.uniform(2, 92), rng.uniform(-6, 1), rng.choice((2, 3, 5))
        depth = rng.choice(((0, 14), (3, 20), (-14, -2), (-20, 20), (6, 11)))
        across = rng.choice((1, 2))
        spans = turned((x, x + size), *((off, off + size), depth)[:: 3 - 2 * across])
        values = {"shape": "cylinder", "axis": "XYZ"[axis - across]} if rng.random() < 0.7 else {}
        made.append(piece(number, *spans, cut=rng.random() < 0.85, **values))
    return made


def covers(block, point):
    """By formula, for boxes, cylinders and wedges."""
    shares = [(at - span.min) / span.length for at, span in zip(point, block.box, strict=True)]
    if not all(0 < share < 1 for share in shares) or block.shape.name == "box":
        return all(0 < share < 1 for share in shares)
    values = dict(block.values)
    if block.shape.name == "cylinder":
        across = (
            share - 0.5 for axis, share in zip("XYZ", shares, strict=True) if axis != values["axis"]
        )
        return math.hypot(*across) < 0.5
    away = (abs(shares["XYZ".index(leg[0])] - leg.endswith("Max")) for leg in values["butt"])
    return sum(away) < 1


def is_material(blocks, point):
    """The last block that covers a point decides."""
    return next((not block.cut for block in reversed(blocks) if covers(block, point)), False)


def misjudged(shape, blocks, rng, tries=6):
    """Random points, some in each block, on which the solid and the rule disagree."""
    points = [
        [span.at(rng.random()) for span in block.box] for block in blocks for _ in range(tries)
    ]
    solids = [] if shape.isNull() else shape.Solids
    return [
        point
        for point in points
        if any(solid.isInside(Vector(*point), 1e-7, True) for solid in solids)
        != is_material(blocks, point)
    ]


def equal_bores(rng, count):
    """Bores on a coarse grid, most of one diameter, so that many just touch each other."""
    made = [piece(1, (0, 12), (0, 12), (0, 12))]
    for number in range(2, count + 2):
        axis, size = rng.randrange(3), rng.choice((4, 4, 4, 2))
        spans = [(at, at + size) for at in (rng.choice((2, 4, 6)) for _ in "XYZ")]
        spans[axis] = rng.choice(((0, 12), (0, 6), (4, 12), (0, 8)))
        made.append(piece(number, *spans, "cylinder", True, axis="XYZ"[axis]))
    return made


def parted(blocks, axis, level, by):
    """With all planes beyond a level moved along an axis."""

    def moved(span):
        low, high = (at + by * (at > level) for at in (span.min, span.max))
        return Span(low, high - low)

    return [
        replace(each, box=tuple(moved(s) if at == axis else s for at, s in enumerate(each.box)))
        for each in blocks
    ]


def assert_same(one, other):
    """The same solid, with the same owners and names in the same order."""
    assert (one.owners, one.names) == (other.owners, other.names)
    for mine, theirs in zip(one.shape.Faces, other.shape.Faces, strict=True):
        assert mine.Area == pytest.approx(theirs.Area, rel=1e-6)
    for mine, theirs in zip(one.shape.Vertexes, other.shape.Vertexes, strict=True):
        assert mine.Point.isEqual(theirs.Point, 1e-5)


def assert_survives_step(shape, folder, rel=1e-6):
    shape.exportStep(path := str(folder / "part.step"))
    back = Part.read(path)
    assert back.isValid()
    assert (len(back.Faces), len(back.Solids)) == (len(shape.Faces), len(shape.Solids))
    assert back.Volume == pytest.approx(shape.Volume, rel=rel)


def fused_and_cut(blocks, rng):
    """One fuse or cut for each block. It shares no code with the builder.

    None where the kernel fails, or breaks the rule for material, as it can at tangent faces.
    """
    body = None
    try:
        for block in blocks:
            if body is not None and body.Solids:
                body = body.cut(block.solid()) if block.cut else body.fuse(block.solid())
            elif not block.cut:
                body = block.solid()
    except FreeCAD.Base.FreeCADError:
        return None
    return body if body.isValid() and body.Volume > 0 and not misjudged(body, blocks, rng) else None
