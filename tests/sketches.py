from itertools import pairwise

import Part
from FreeCAD import Placement, Vector


def sketch(doc, *loops, placement=None):
    made = doc.addObject("Sketcher::SketchObject", "Sketch")
    for loop in loops:
        if isinstance(loop, list):
            for start, end in pairwise(loop):
                made.addGeometry(Part.LineSegment(Vector(*start), Vector(*end)))
        else:
            made.addGeometry(loop)
    made.Placement = placement or Placement()
    return made


def rectangle(x, y, width, height):
    return [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]


def circle(x, y, radius):
    return Part.Circle(Vector(x, y, 0), Vector(0, 0, 1), radius)
