"""Seeded parts with known features, and a reader that has only a drawing's page to go by."""

import math
import re
from typing import NamedTuple

import networkx as nx
import Part
import TechDraw

import freecad_ortho as ortho

DEPTH, BORE, SINK = "\u21a7", "\u2334", "\u2335"
CELL = 30


def notes(drawing):
    return [each.Text[0] for each in drawing.Texts]


def words(drawing):
    return [*notes(drawing), *(each.FormatSpec for each in drawing.Dimensions)]


def kinds(drawing):
    return sorted({each.kind for each in ortho.check_drawing(drawing)})


def titles(drawing):
    return sorted(set(ortho.drawing_views(drawing)) - {"Picture"})


def on(base, face, **mids):
    offsets = (
        ortho.offset(base, f"{a.upper()}Min", f"{a.upper()}Mid", by) for a, by in mids.items()
    )
    return [ortho.shared_plane(base, face), *offsets]


def plate(x=80, y=50, z=20, name="Plate"):
    part = ortho.make_component(name)
    return part, ortho.add_block(part, "Base", x=(0, x), y=(0, y), z=(0, z))


def drawn(part, by="features", **options):
    return ortho.make_drawing(ortho.make_scheme(part, by=by), **options)


class Known(NamedTuple):
    texts: list
    """Patterns, each of which some text on the sheet must match."""
    places: dict
    """By axis, the coordinates that must follow from the dimensions."""


def _hole(chance):
    """Keywords for `add_hole`, and what its callout must say."""
    size, deep = chance.choice([3, 4.2, 5, 6.5]), chance.choice([5, 7.5, 9])
    return chance.choice(
        [
            ({"diameter": size, "depth": "through"}, [f"Ø{size:g} THRU"]),
            ({"diameter": size, "depth": deep}, [f"Ø{size:g} {DEPTH}{deep:g}"]),
            (
                {"thread": "M5", "thread_depth": deep, "depth": deep + 3},
                [f"M5-6H {DEPTH}{deep:g}", f"Ø4.2 {DEPTH}{deep + 3:g}"],
            ),
            (
                {"diameter": 3.4, "depth": "through", "counterbore": (6.5, deep - 2)},
                ["Ø3.4 THRU", f"{BORE}Ø6.5 {DEPTH}{deep - 2:g}"],
            ),
            (
                {"diameter": 3.2, "depth": "through", "countersink": (6.4, 90)},
                ["Ø3.2 THRU", f"{SINK}Ø6.4 × 90°"],
            ),
        ]
    )


def _feature(chance, part, base, x, y):
    """One that stays within a cell about (x, y)."""
    face, height = chance.choice(["ZMax", "ZMax", "ZMin"]), base.ZLen.Value
    kind, where = (
        chance.choice(["hole", "hole", "row", "circle", "pocket", "slot", "hexagon", "boss"]),
        on(base, face, x=x, y=y),
    )
    hole, callout = _hole(chance)
    deep = chance.choice([2.5, 4, 6])
    floor = height - deep if face == "ZMax" else deep
    if kind == "hole":
        ortho.add_hole(part, "Hole", where, **hole)
        return Known(callout, {"x": [x], "y": [y]})
    if kind == "row":
        first = ortho.add_hole(part, "Row", on(base, face, x=x - 8, y=y), **hole)
        ortho.linear_pattern(first, "X", 3, 8)
        return Known(callout, {"x": [x - 8, x, x + 8], "y": [y]})
    if kind == "circle":
        count, hub = (
            chance.choice([3, 5, 6]),
            ortho.add_hole(part, "Hub", where, diameter=7, depth="through"),
        )
        ortho.polar_pattern(
            ortho.add_hole(part, "Bolt", on(base, face, x=x + 8.5, y=y), **hole), hub, count
        )
        return Known([*callout, "Ø17 PCD", f"{count}× {360 / count:g}°"], {"x": [x], "y": [y]})
    if kind == "pocket":
        ortho.add_block(
            part, "Pocket", "pocket", cut=True, on=where, x=18, y=13, z=deep, corner_radius=2
        )
        return Known(["R2"], {"x": [x - 9, x + 9], "y": [y - 6.5, y + 6.5], "z": [floor]})
    if kind == "slot":
        ortho.add_block(part, "Slot", "slot", cut=True, on=where, x=19, y=6, z=deep)
        return Known([f"SLOT 6 × 19 {DEPTH}{deep:g}"], {"x": [x], "y": [y]})
    if kind == "hexagon":
        ortho.add_block(part, "Nut", "prism", cut=True, on=where, y=10, z=deep)
        return Known([f"HEX 10 AF {DEPTH}{deep:g}"], {"x": [x], "y": [y]})
    ortho.add_block(part, "Boss", "cylinder", on=where, diameter=14, z=deep)
    return Known(["Ø14"], {"x": [x], "y": [y], "z": [height + deep if face == "ZMax" else -deep]})


def seeded_part(chance):
    """A plate with a feature in most of its cells, and maybe a hole in its side."""
    columns, rows, height = chance.randint(1, 4), chance.randint(1, 3), chance.choice([16, 20])
    size = columns * CELL + 12, rows * CELL + 12, height
    part, base = plate(*size)
    known = [Known([], {axis: [length] for axis, length in zip("xyz", size, strict=True)})]
    for column in range(columns):
        for row in (row for row in range(rows) if chance.random() < 0.8):
            x, y = (6 + CELL * (at + 0.5) + chance.randint(-4, 4) / 2 for at in (column, row))
            known.append(_feature(chance, part, base, x, y))
    if chance.random() < 0.5:
        y, z = chance.randint(10, 30), chance.randint(6, 10)
        ortho.add_hole(
            part, "Side", on(base, chance.choice(["XMin", "XMax"]), y=y, z=z), diameter=2.8, depth=4
        )
        known.append(Known([f"Ø2.8 {DEPTH}4"], {"y": [y], "z": [z]}))
    return part, size, known


def _ends(dimension):
    """The axis that TechDraw measures along, and the component's coordinates at both ends."""
    view = dimension.References2D[0][0]
    right = view.XDirection
    k, way = (0, right) if dimension.Type == "DistanceX" else (1, view.Direction.cross(right))
    centre = TechDraw.findCentroid(Part.makeCompound([view.Source[0].Shape]), view.Direction)
    axis = max(range(3), key=lambda at: abs(way[at]))
    names = (name for _, some in dimension.References2D for name in some)
    points = (view.getVertexByIndex(int(name[6:])).Point for name in names)
    return "xyz"[axis], sorted(round(centre[axis] + way[axis] * point[k], 2) for point in points)


def readable(drawing, size):
    """By axis, the coordinates that follow from the plate's lower faces, with the sheet alone."""
    graphs, spans = {axis: nx.empty_graph([0.0]) for axis in "xyz"}, []
    for dimension in drawing.Dimensions:
        axis, (low, high) = _ends(dimension)
        row = re.fullmatch(r"(\d+)× ([\d.]+) \(=([\d.]+)\)", dimension.FormatSpec)
        stated = row[3] if row else re.findall(r"[\d.]+", dimension.FormatSpec)[-1]
        assert math.isclose(float(stated), high - low, abs_tol=0.011), dimension.FormatSpec
        steps = [round(low + at * float(row[2]), 2) for at in range(int(row[1]))] if row else [low]
        nx.add_path(graphs[axis], [*steps, high])
        spans.append((axis, low, high))
    if any("centre line" in note for note in notes(drawing)):
        for axis, low, high in spans:
            graphs[axis].add_edge(low, round((low + high) / 2, 2))
    ordinates = {abs(float(n)) for n in notes(drawing) if re.fullmatch(r"-?[\d.]+", n)}
    for (axis, graph), length in zip(graphs.items(), size, strict=True):
        lowest = drawing.Scheme.Component.Shape.BoundBox.ZMin * (axis == "z")
        for start in (round(lowest, 2), length / 2) if ordinates else ():
            graph.add_edges_from(
                (start, round(start + way * by, 2)) for by in ordinates for way in (1, -1)
            )
    return {axis: nx.node_connected_component(graph, 0.0) for axis, graph in graphs.items()}


def unread(drawing, size, known):
    said, places = " | ".join(words(drawing)) + " |", readable(drawing, size)
    lacking = [
        text
        for each in known
        for text in each.texts
        if not re.search(re.escape(text) + "[ ,]", said)
    ]
    wanted = ((axis, at) for each in known for axis, some in each.places.items() for at in some)
    return lacking + [(axis, at) for axis, at in wanted if round(at, 2) not in places[axis]]
