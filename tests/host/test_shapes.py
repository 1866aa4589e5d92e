import math
from itertools import product

import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import box, boxes, refused, reopened, span, volume

BOX = {"x": (1, 21), "y": (2, 32), "z": (3, 43)}
FULL = 20 * 30 * 40
ARCH = [(0, 0), (0.5, 1), (1, 0)]
# A parabola fills two thirds of its triangle of control points.
SHARES = [
    ("box", {}, 1),
    *(("cylinder", {"axis": axis}, math.pi / 4) for axis in "XYZ"),
    *(("wedge", {"axis": axis}, 1 / 2) for axis in "XYZ"),
    *(("spline", {"axis": axis, "points": ARCH}, 1 / 3) for axis in "XYZ"),
    ("spline", {"points": ARCH, "order": 2}, 1 / 2),
    ("spline", {"points": [(0, 1), (0.5, 0), (1, 1)]}, 2 / 3),
    ("spline", {"points": [(0, 0.5), (0.5, 0.5), (1, 0.5)]}, 1 / 2),
    ("spline", {"points": [(0, 0), (1 / 3, 1), (2 / 3, 1), (1, 0)], "order": 4}, 1 / 2),
    # Two parabolas that meet in a corner, each over a strip of height 1/4.
    (
        "spline",
        {
            "points": [(0, 0.25), (0.25, 1), (0.5, 0.25), (0.75, 1), (1, 0.25)],
            "knots": [0, 0, 0, 1, 1, 2, 2, 2],
        },
        1 / 4 + 1 / 4,
    ),
]


@pytest.mark.parametrize(("shape", "values", "share"), SHARES)
@pytest.mark.parametrize("cut", [False, True])
def test_each_shape_has_the_volume_of_its_formula(part, shape, values, share, cut):
    if cut:
        ortho.add_block(part, "Stock", x=(0, 50), y=(0, 50), z=(0, 50))
    ortho.add_block(part, "Block", shape, cut=cut, **BOX, **values)
    part.Document.recompute()
    assert part.Shape.isValid()
    own = 50**3 - part.Shape.Volume if cut else part.Shape.Volume
    # The kernel's own integration of an elliptical face is good to about 1e-4.
    assert own == pytest.approx(share * FULL, rel=2e-4 if shape == "cylinder" else 1e-9)


@pytest.mark.parametrize("axis", "XYZ")
def test_a_round_cylinder_is_analytic(part, axis):
    given = {name: (0, 30 if name == axis.lower() else 8) for name in "xyz"}
    ortho.add_block(part, "Pin", "cylinder", axis=axis, **given)
    assert volume(part) == math.pi * 16 * 30
    (side,) = [face.Surface for face in part.Shape.Faces if isinstance(face.Surface, Part.Cylinder)]
    assert (side.Radius, abs(side.Axis["XYZ".index(axis)])) == (4, 1)


@pytest.mark.parametrize(
    ("axis", "first", "second"), list(product("XYZ", ["Min", "Max"], ["Min", "Max"]))
)
def test_a_wedge_is_heavy_towards_its_butting_planes(part, axis, first, second):
    sides = dict(zip([each for each in "XYZ" if each != axis], (first, second), strict=True))
    butt = [each + side for each, side in sides.items()]
    ortho.add_block(part, "Wedge", "wedge", axis=axis, butt=butt, x=(0, 6), y=(0, 6), z=(0, 6))
    part.Document.recompute()
    centroid = [{"Min": 2, "Max": 4, None: 3}[sides.get(each)] for each in "XYZ"]
    assert tuple(part.Shape.CenterOfMass) == pytest.approx(centroid)


@pytest.mark.parametrize(("axis", "u", "v"), [("X", 1, 2), ("Y", 2, 0), ("Z", 0, 1)])
def test_a_spline_runs_along_the_next_axis_and_rises_along_the_one_after(part, axis, u, v):
    ramp = {"points": [(0, 0), (1, 0.5)], "order": 2}
    ortho.add_block(part, "Ramp", "spline", axis=axis, x=(0, 6), y=(0, 6), z=(0, 6), **ramp)
    part.Document.recompute()
    assert (part.Shape.CenterOfMass[u], part.Shape.CenterOfMass[v]) == pytest.approx((4, 1))


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"points": [(0, 0.5), (0.5, 1.4), (1, 0.5)]}, "leaves its box"),
        ({"points": [(0, 0.2), (1, 1), (0, 1), (1, 0.2)], "order": 2}, "crosses"),
        ({"points": [(0, 0.2), (1, 0.9), (0.5, 1), (0, 0.9), (1, 0.2)]}, "crosses"),
        ({"points": [(0, 1), (0.5, 0), (1, 1)], "order": 2}, "touches"),
        ({"points": [(0, 0), (0.5, 0), (1, 0)]}, "base line"),
        ({"points": [(0.5, 0.5)] * 3}, "touches"),
        ({"points": [(0, 1), (1, 1)]}, "control points"),
        ({"points": [(0, 1), (math.nan, 1), (1, 1)]}, "finite"),
        ({"points": [(0, 1, 2)] * 3}, "pair"),
        ({"order": 1}, "order"),
        ({"order": 2.5}, "whole number"),
        ({"points": ARCH, "knots": [0, 0, 1, 1]}, "6 knots"),
        ({"points": ARCH, "knots": [0, 0, 2, 1, 1, 1]}, "exceed"),
        ({"points": ARCH, "knots": [0, 0, 0, 0, 1, 1]}, "repeats"),
    ],
)
def test_a_bad_spline_is_refused(doc, part, values, cause):
    with refused(doc, "Jaw", cause):
        ortho.add_block(part, "Jaw", "spline", **BOX, **values)


def test_a_round_cylinder_stays_round_until_released(part):
    pin = ortho.add_block(part, "Pin", "cylinder", x=(0, 8), y=(0, 8), z=(0, 20))
    pin.XLen = 10
    assert (pin.YLen.Value, pin.Diameter.Value) == (10, 10)
    pin.Diameter = 6
    assert box(pin) == ((1, 7), (1, 7), (0, 20))
    pin.Round = False
    pin.YLen = 9
    assert pin.XLen.Value == 6
    assert "Hidden" in pin.getEditorMode("Diameter")
    pin.Round = True
    assert pin.YLen.Value == 6


def test_changing_a_shape_or_its_values_moves_nothing(doc, part, base, wall):
    before = boxes(doc)
    ortho.set_shape(wall, "spline", axis="X", points=ARCH)
    wall.Points = [Vector(0, 0, 0), Vector(0.5, 0.5, 0), Vector(1, 0, 0)]
    assert volume(part) == 40_000 + 20_000 / 6
    wall.ShapeType = "wedge"
    wall.Axis = "Y"
    assert (wall.Butt, hasattr(wall, "Points")) == (["XMin", "ZMin"], False)
    assert volume(part) == 50_000
    assert boxes(doc) == before
    for _ in range(3):
        doc.undo()
    assert volume(part) == 40_000 + 20_000 / 3


def test_a_bad_value_in_the_property_editor_goes_back(part, console):
    jaw = ortho.add_block(part, "Jaw", "spline", points=ARCH, **BOX)
    jaw.Order = 7
    assert jaw.Order == 3
    assert "Jaw: a spline of order 7" in console()


def tube(size, wall):
    inner = Part.makeBox(size[0] - 2 * wall, size[1] - 2 * wall, size[2], Vector(wall, wall, 0))
    return Part.makeBox(*size).cut(inner)


def test_a_macro_can_register_a_shape(doc, part, base, tmp_path):
    ortho.register_shape("tube", tube, [ortho.Parameter("wall", "length", 2)])
    post = ortho.add_block(
        part, "Post", "tube", on=ortho.center_face(base, "ZMax"), x=20, y=20, z=30
    )
    assert volume(part) == 40_000 + (400 - 256) * 30
    post.Wall = 5
    doc = reopened(doc, tmp_path)
    doc.Post.ZLen = 10
    assert volume(doc.Part1) == 40_000 + (400 - 100) * 10
    assert span(doc.Post, "Z") == (10, 20)
    assert "tube" in ortho.shapes()


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda size: Part.makeBox(100, 1, 1), "leaves its box"),
        (lambda size: Part.makePlane(1, 1), "valid solid"),
        (lambda size: None, "valid solid"),
        (lambda size: 1 / 0, "division by zero"),
    ],
)
def test_a_faulty_registered_shape_is_refused(doc, part, build, cause):
    ortho.register_shape("faulty", build)
    with refused(doc, "Odd", cause):
        ortho.add_block(part, "Odd", "faulty", **BOX)


def test_orthos_own_shapes_and_properties_cannot_be_replaced(doc):
    with refused(doc, "own shapes"):
        ortho.register_shape("box", tube)
    with refused(doc, "cannot be called"):
        ortho.register_shape("odd", tube, [ortho.Parameter("cut", "flag", False)])
