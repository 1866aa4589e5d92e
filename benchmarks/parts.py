"""The benchmarks' parts, in Ortho and in FreeCAD's own objects.

Each maker returns the finished object, and a function that lengthens the part by some millimetres.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

Model = tuple[Any, Callable[[float], None]]


class Tool(NamedTuple):
    """What a feature takes away."""

    low: tuple[float, float, float]
    size: tuple[float, float, float]
    axis: str = ""
    """A bore's. One along X goes right through, and grows with the part."""


class Cutting(NamedTuple):
    size: tuple[float, float, float]
    tools: list[Tool]
    overlap: bool = False


def plate(features: int) -> Cutting:
    """Half blind pockets and half through holes, no two of one size."""
    columns, tools = math.ceil(math.sqrt(features)), []
    for at in range(features):
        x, y, size = 10 * (at % columns) + 2, 10 * (at // columns) + 2, 5 + at / features
        pocket, hole = Tool((x, y, 6), (size, size, 4)), Tool((x, y, 0), (size, size, 10), "Z")
        tools.append(pocket if at % 2 else hole)
    return Cutting((10 * columns, 10 * columns, 10), tools)


def manifold(through: bool) -> Cutting:
    """One network: 6 galleries along X, 4 along Y that cross them, and 90 ports from above.

    Ports that go `through` the galleries cross their seams, which leaves all to one Boolean.
    """
    tools = [Tool((0, 30 * at + 10, 15), (400, 10, 10), "X") for at in range(6)]
    tools += [Tool((100 * at + 7, 0, 16.5), (7, 180, 7), "Y") for at in range(4)]
    places = [(20 * at + 7, 30 * row + 12) for row in range(6) for at in range(19) if at % 5]
    bottom = 10 if through else 20
    tools += [Tool((x, y, bottom), (6, 6, 40 - bottom), "Z") for x, y in places]
    return Cutting((400, 180, 40), tools, overlap=True)


def cut_in_ortho(doc: Any, cutting: Cutting, hold: str = "min") -> Model:
    """Each feature is linked to the stock on all three axes."""
    part = ortho.make_component("Part", doc=doc)
    x, y, z = cutting.size
    stock = ortho.add_block(part, "Stock", x=(0, x), y=(0, y), z=(0, z))
    for number, tool in enumerate(cutting.tools):
        add_tool(stock, f"Cut{number}", tool)
    return part, lambda more: ortho.set_length(stock, "X", x + more, hold=hold)


def add_tool(stock: Any, name: str, tool: Tool) -> Any:
    links = [
        ortho.offset(stock, f"{axis}Min", f"{axis}Min", at)
        for axis, at in zip("XYZ", tool.low, strict=True)
    ]
    values: dict[str, Any] = dict(zip("xyz", tool.size, strict=True))
    if tool.axis:
        values |= {"shape": "cylinder", "axis": tool.axis}
    if tool.axis == "X":
        links.append(ortho.shared_plane(stock, "XMax"))
        del values["x"]
    return ortho.add_block(ortho.component_of(stock), name, cut=True, on=links, **values)


def _shape_tool(made: Any, tool: Tool) -> Any:
    corner, turn = Vector(*tool.low), Rotation()
    if tool.axis:
        along = Vector(*(axis == tool.axis for axis in "XYZ"))
        made.Height = along.dot(Vector(*tool.size))
        made.Radius = (sum(tool.size) - made.Height.Value) / 4
        corner += (Vector(1, 1, 1) - along) * made.Radius.Value
        turn = Rotation(Vector(0, 0, 1), along)
    else:
        made.Length, made.Width, made.Height = tool.size
    made.Placement = Placement(corner, turn)
    return made


def cut_in_part(doc: Any, cutting: Cutting) -> Model:
    """One Cut by a Compound. Tools that overlap have to be fused instead."""
    stock = _shape_tool(doc.addObject("Part::Box"), Tool((0, 0, 0), cutting.size))
    tools = [
        _shape_tool(doc.addObject("Part::Cylinder" if tool.axis else "Part::Box"), tool)
        for tool in cutting.tools
    ]
    together = doc.addObject("Part::MultiFuse" if cutting.overlap else "Part::Compound")
    setattr(together, "Shapes" if cutting.overlap else "Links", tools)
    cut = doc.addObject("Part::Cut")
    cut.Base, cut.Tool = stock, together

    def lengthen(more: float) -> None:
        stock.Length = cutting.size[0] + more
        for made, tool in zip(tools, cutting.tools, strict=True):
            if tool.axis == "X":
                made.Height = stock.Length

    return cut, lengthen


def cut_in_part_design(doc: Any, cutting: Cutting) -> Model:
    body = doc.addObject("PartDesign::Body")
    stock = body.newObject("PartDesign::AdditiveBox", "Stock")
    _shape_tool(stock, Tool((0, 0, 0), cutting.size))
    for tool in cutting.tools:
        kind = "Cylinder" if tool.axis else "Box"
        _shape_tool(body.newObject(f"PartDesign::Subtractive{kind}", "Cut"), tool)
    return body, lambda more: setattr(stock, "Length", cutting.size[0] + more)


SHELVES, WIDTH, DEPTH, BOARD, PITCH = 50, 900, 300, 18, 100
"""Each shelf spans from side to side, and so closes a cycle. All but the last bear three panels."""
_GAP = PITCH - BOARD


def cabinet_in_ortho(doc: Any) -> Model:
    part = ortho.make_component("Cabinet", doc=doc)
    bottom = ortho.add_block(part, "Bottom", x=(0, WIDTH), y=(0, DEPTH), z=(0, BOARD))
    left, right = (
        ortho.add_block(
            part, "Side", on=ortho.two_corner(bottom, "ZMax", flush), x=BOARD, z=SHELVES * PITCH
        )
        for flush in ("XMin", "XMax")
    )
    for level in range(SHELVES):
        links = [
            ortho.shared_plane(left, "XMax"),
            ortho.shared_plane(right, "XMin"),
            ortho.offset(left, "YMin", "YMin", 0),
            ortho.offset(left, "ZMin", "ZMin", _GAP + level * PITCH),
        ]
        shelf = ortho.add_block(part, "Shelf", on=links, y=DEPTH, z=BOARD)
        if level < SHELVES - 1:
            ortho.add_block(part, "Lip", on=ortho.two_corner(shelf, "ZMax", "YMin"), y=6, z=20)
            ortho.add_block(part, "Back", on=ortho.two_corner(shelf, "ZMax", "YMax"), y=6, z=_GAP)
            middle = ortho.center_face(shelf, "ZMax")
            ortho.add_block(part, "Divider", on=middle, x=BOARD, y=DEPTH - 12, z=_GAP)
    return part, lambda more: ortho.set_length(bottom, "X", WIDTH + more)


def _panels() -> Iterator[tuple[float | str, ...]]:
    """The corner and size of each."""
    inner = f"Sheet.width - {2 * BOARD}"
    yield 0, 0, 0, "Sheet.width", DEPTH, BOARD
    for x in (0, f"Sheet.width - {BOARD}"):
        yield x, 0, BOARD, BOARD, DEPTH, SHELVES * PITCH
    for level in range(1, SHELVES + 1):
        top = level * PITCH + BOARD
        yield BOARD, 0, top - BOARD, inner, DEPTH, BOARD
        if level < SHELVES:
            yield BOARD, 0, top, inner, 6, 20
            yield BOARD, DEPTH - 6, top, inner, 6, _GAP
            yield f"(Sheet.width - {BOARD}) / 2", 6, top, BOARD, DEPTH - 12, _GAP


def cabinet_in_part(doc: Any) -> Model:
    sheet = doc.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", str(WIDTH))
    sheet.setAlias("A1", "width")
    boxes = []
    for panel in _panels():
        numbers = [1 if isinstance(value, str) else value for value in panel]
        boxes.append(_shape_tool(doc.addObject("Part::Box"), Tool(numbers[:3], numbers[3:])))
        for path, value in ((".Placement.Base.x", panel[0]), ("Length", panel[3])):
            if isinstance(value, str):
                boxes[-1].setExpression(path, value)
    fused = doc.addObject("Part::MultiFuse")
    fused.Shapes, fused.Refine = boxes, True
    return fused, lambda more: sheet.set("A1", str(WIDTH + more))


_HOLES = [(20 * column + 20, 15 * row + 20) for column in range(10) for row in range(8)]
_FINISHED = (220, 145, 8)


def finished_in_ortho(doc: Any, axis: str = "X") -> Model:
    """A plate with 80 holes, each with links of its own, R10 corners and a chamfered outline."""
    part = ortho.make_component("Part", doc=doc)
    stock = ortho.add_block(
        part, "Stock", **{a: (0, b) for a, b in zip("xyz", _FINISHED, strict=True)}
    )
    for x, y in _HOLES:
        places = (ortho.offset(stock, f"{a}Min", f"{a}Mid", at) for a, at in (("X", x), ("Y", y)))
        ortho.add_hole(part, "Hole", [ortho.shared_plane(stock, "ZMax"), *places], diameter=6)
    corners = [((stock, x), (stock, y)) for x in ("XMin", "XMax") for y in ("YMin", "YMax")]
    ortho.fillet(part, corners, 10)
    ortho.chamfer(part, [((stock, "ZMax"), (stock, "XMin"))], 1)
    start = _FINISHED["XYZ".index(axis)]
    return part, lambda more: ortho.set_length(stock, axis, start + more, hold="min")


def finished_in_part(doc: Any, axis: str = "X") -> Model:
    """The same by a Cut, a Fillet and a Chamfer."""
    tools = [Tool((x - 3, y - 3, 0), (6, 6, 200), "Z") for x, y in _HOLES]
    shape = cut_in_part(doc, Cutting(_FINISHED, tools))[0]
    stock, (length, width, height) = shape.Base, _FINISHED
    tests = {
        "Fillet": (10, lambda at: at.x in (0, length) and at.y in (0, width)),
        "Chamfer": (1, lambda at: at.x == 0 and at.z == height),
    }
    for kind, (size, is_wanted) in tests.items():
        doc.recompute()
        middles = (
            Vector(*(round(at, 6) for at in each.CenterOfMass)) for each in shape.Shape.Edges
        )
        edges = [(number, size, size) for number, at in enumerate(middles, 1) if is_wanted(at)]
        base, shape = shape, doc.addObject(f"Part::{kind}")
        shape.Base, shape.Edges = base, edges
    prop, start = ("Length", length) if axis == "X" else ("Height", height)
    return shape, lambda more: setattr(stock, prop, start + more)


MODELS: dict[str, Callable[[Any], Model]] = {
    "finished-ortho": finished_in_ortho,
    "finished-part": finished_in_part,
    "thickened-ortho": lambda doc: finished_in_ortho(doc, "Z"),
    "thickened-part": lambda doc: finished_in_part(doc, "Z"),
    "plate400-ortho": lambda doc: cut_in_ortho(doc, plate(400)),
    "plate400-moving": lambda doc: cut_in_ortho(doc, plate(400), hold="max"),
    "plate400-part": lambda doc: cut_in_part(doc, plate(400)),
    "plate100-ortho": lambda doc: cut_in_ortho(doc, plate(100)),
    "plate100-partdesign": lambda doc: cut_in_part_design(doc, plate(100)),
    "cabinet-ortho": cabinet_in_ortho,
    "cabinet-part": cabinet_in_part,
    "manifold-ortho": lambda doc: cut_in_ortho(doc, manifold(False)),
    "manifold-part": lambda doc: cut_in_part(doc, manifold(False)),
    "network-ortho": lambda doc: cut_in_ortho(doc, manifold(True)),
    "network-part": lambda doc: cut_in_part(doc, manifold(True)),
}
