"""Parts made with plain Booleans, for recognition to take apart."""

import random

import Part
from FreeCAD import Matrix, Rotation, Vector


def box(x, y, z):
    return Part.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], Vector(x[0], y[0], z[0]))


def prism(corners, z):
    points = [Vector(x, y, z[0]) for x, y in (*corners, corners[0])]
    return Part.Face(Part.makePolygon(points)).extrude(Vector(0, 0, z[1] - z[0]))


def drill(x, y, radius, z):
    return Part.makeCylinder(radius, z[1] - z[0], Vector(x, y, z[0]))


def feature(name, rng):
    """The tool for a feature on top of the cube from 0 to 10."""
    x, y = ((at := rng.uniform(1, 6), rng.uniform(at + 1.5, 9)) for _ in "xy")
    floor, whole = (rng.uniform(2, 8.5), 10), (0, 10)
    near, radius = rng.uniform(1, 4), rng.uniform(0.6, 1.6)
    centre = rng.uniform(2, 8), rng.uniform(2, 8)
    slant = [(0, 0), (10, 0), (10, near), (0, near + rng.uniform(0.3, 3))]
    return {
        "passage": lambda: box(x, y, whole),
        "pocket": lambda: box(x, y, floor),
        "through_slot": lambda: box(x, whole, floor),
        "blind_slot": lambda: box(x, (0, y[1]), floor),
        "through_step": lambda: box((0, near), whole, floor),
        "blind_step": lambda: box((0, x[1]), (0, near), floor),
        "chamfer": lambda: prism([(0, 0), (near, 0), (0, near)], whole),
        "slanted_step": lambda: prism(slant, floor),
        "through_hole": lambda: drill(*centre, radius, whole),
        "blind_hole": lambda: drill(*centre, radius, floor),
    }[name]()


CLASSES = (
    *("passage", "pocket", "through_slot", "blind_slot", "through_step", "blind_step"),
    *("chamfer", "slanted_step", "through_hole", "blind_hole"),
)


def turned(tool, rng):
    """To any face of the cube, in any of the four ways."""
    for axis in rng.choices(
        [Vector(1, 0, 0), Vector(0, 1, 0), Vector(0, 0, 1)], k=rng.randrange(8)
    ):
        cells = [round(cell) for cell in Rotation(axis, 90).toMatrix().A]
        matrix = Matrix(*cells)
        matrix.move(Vector(5, 5, 5) - matrix.multVec(Vector(5, 5, 5)))
        tool.transformShape(matrix, True)
    return tool


def random_part(seed, count):
    """A cube with features that cross each other freely, and their classes and tools."""
    rng, solid, tools = random.Random(seed), Part.makeBox(10, 10, 10), []
    while len(tools) < count:
        name = rng.choice(CLASSES)
        tool = turned(feature(name, rng), rng)
        if len((rest := solid.cut(tool)).Solids) == 1 and rest.Volume < solid.Volume - 1:
            solid = rest.Solids[0]
            tools.append((name, tool))
    return solid.removeSplitter(), tools
