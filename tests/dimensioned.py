"""Parts and checks that the tests of schemes share."""

from itertools import accumulate

import networkx as nx

import freecad_ortho as ortho


def stairs(part, widths):
    """Steps side by side along X, each lower than the last. Gives their planes from the left."""
    edges = [0, *accumulate(widths)]
    steps = [ortho.add_block(part, "Step1", x=(0, widths[0]), y=(0, 20), z=(0, 5 * len(widths)))]
    for at in range(1, len(widths)):
        on = ortho.two_corner(steps[-1], "XMax", "ZMin")
        size = {"x": edges[at + 1] - edges[at], "z": 5 * (len(widths) - at)}
        steps.append(ortho.add_block(part, f"Step{at + 1}", on=on, **size))
    return [(steps[0], "XMin"), *((step, "XMax") for step in steps)]


def drill(part, base, name, x, y, diameter=8):
    """A through hole, offset from the base's lower sides."""
    on = [ortho.shared_plane(base, "ZMax"), ortho.shared_plane(base, "ZMin")]
    on += [ortho.offset(base, "XMin", "XMid", x), ortho.offset(base, "YMin", "YMid", y)]
    return ortho.add_block(part, name, "cylinder", cut=True, diameter=diameter, on=on)


def at(plane):
    return getattr(*plane).Value


def spans(scheme, axis="X"):
    """Each dimension as the coordinates of its source and its target."""
    return sorted((at(each.source), at(each.target)) for each in ortho.dimensions(scheme, axis))


def kinds(scheme):
    return [finding.kind for finding in ortho.check_scheme(scheme)]


def network(scheme, axis):
    """The dimensions as a graph whose nodes are the combined planes."""
    places = ortho.planes(scheme, axis)
    index = {plane: node for node, (_, planes) in enumerate(places) for plane in planes}

    def node(plane):
        near = (n for n, (where, _) in enumerate(places) if abs(where - at(plane)) < 1e-6)
        return index[plane] if plane in index else next(near)

    graph = nx.empty_graph(len(places), nx.MultiGraph)
    graph.add_edges_from((node(d.source), node(d.target)) for d in ortho.dimensions(scheme, axis))
    return graph
