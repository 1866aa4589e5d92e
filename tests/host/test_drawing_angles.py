"""How dimensions show tilted holes, turned blocks and finishes."""

from math import atan2, degrees, dist

import pytest

import freecad_ortho as ortho
from freecad_ortho.dimensioning import notation
from freecad_ortho.dimensioning.drafting.graphics import Pen
from freecad_ortho.dimensioning.layout_3d import Layout3D
from freecad_ortho.operations.dimensions.anchors import anchors_of
from freecad_ortho.operations.drawings.create import current_draft


@pytest.fixture
def plate(doc):
    part = ortho.make_component("Plate")
    return part, ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 20))


def slopes(part):
    """Of the sheet's centre lines, in degrees from upright."""
    drawing = ortho.make_drawing(ortho.make_scheme(part))
    blocks = current_draft(drawing).layout.sheets[0].origins
    lines = [line for block in blocks for line in block.drawn.segments(Pen.CENTRE)]
    return [round(degrees(atan2(abs(a[0] - b[0]), abs(a[1] - b[1]))), 3) for a, b in lines]


def test_a_tilted_holes_centre_line_runs_along_it(plate):
    part, base = plate
    ortho.add_hole(
        part, "Oil", ortho.center_face(base, "ZMax"), diameter=6, depth=9, tilt=("Y", 25)
    )
    assert 25 in slopes(part)


def test_a_turned_cylinders_centre_line_runs_along_it(plate):
    part, _ = plate
    pin = ortho.add_block(part, "Pin", shape="cylinder", x=(36, 44), y=(21, 29), z=(12, 42))
    ortho.turn(pin, "Y", 35)
    assert 35 in slopes(part)


def test_a_fillets_label_points_at_its_face_from_outside(doc, plate):
    part, base = plate
    ortho.fillet(part, [((base, "XMax"), (base, "YMin"))], 8)
    doc.recompute()
    anchors = anchors_of(ortho.make_scheme(part))
    figures = Layout3D(anchors, notation.MM).all(anchors.resolved.measures)
    (figure,) = (each for each in figures if each.words == "R8")
    tip, end = figure.lines[0]
    assert dist(tip[:2], (72, 8)) == pytest.approx(8)
    assert end == figure.label and end[0] > 80 and end[1] < 0
