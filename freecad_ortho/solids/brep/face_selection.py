"""A solid from the blocks' faces alone, for where the kernel's Booleans fail.

Where faces are tangent the kernel mostly still divides them rightly, and goes wrong in gathering
the parts into solids. Here the rule that the last block decides picks the parts and their sides.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import Part

from ..occt import ShapeKey
from ..point_classifier import PointClassifier
from ..sampling import points_within
from ..shapes.piece import NEAR
from .boundary import connected


def sifted(classifier: PointClassifier, solids: Sequence[Part.Shape]) -> list[Part.Shape]:
    """From the blocks' solids."""
    first, *others = (shell for solid in solids for shell in solid.Shells)
    parts = (first.generalFuse(others)[0] if others else first).Faces
    faces = list(_bounding(parts, classifier))
    shells = [Part.Shell([faces[at] for at in group]) for group in _joined(faces)]
    return [
        Part.Solid(Part.makeCompound([shells[at] for at in group]))
        for group in nested([_enclosed(shell) for shell in shells])
    ]


def _bounding(faces: Sequence[Part.Face], classifier: PointClassifier) -> Iterator[Part.Face]:
    """Those with material on just one side, each facing away from it."""
    for face in faces:
        votes = [
            classifier.ends_at(point, normal) - classifier.ends_at(point, -normal)
            for point, normal in islice(points_within(face), 3)
        ]
        if 2 * abs(sum(votes)) > len(votes):
            yield face if sum(votes) > 0 else face.reversed()


def _joined(faces: Sequence[Part.Face]) -> list[list[int]]:
    """In shells. An edge with more than two faces is a line of touch, and joins none."""
    sides: dict[ShapeKey, list[int]] = {}
    for index, face in enumerate(faces):
        for edge in face.Edges:
            if edge.Orientation != "Internal" and not edge.isSeam(face):
                sides.setdefault(ShapeKey(edge), []).append(index)
    return connected(range(len(faces)), (pair for pair in sides.values() if len(pair) == 2))


def _enclosed(shell: Part.Shape) -> Part.Shape:
    """As a solid that faces the way the shell does."""
    solid = Part.Solid(shell)
    return solid if solid.Volume * shell.Volume > 0 else solid.reversed()


def nested(shells: Sequence[Part.Shape]) -> list[list[int]]:
    """For solids of one shell each: each outer one, with the inside-out ones that it holds."""
    volumes = [each.Volume for each in shells]
    by_size = sorted(range(len(shells)), key=volumes.__getitem__)
    groups = {at: [at] for at in by_size if volumes[at] > 0}
    for void in (at for at, volume in enumerate(volumes) if volume <= 0):
        edge = shells[void].Edges[0]
        point = edge.valueAt(0.43 * edge.FirstParameter + 0.57 * edge.LastParameter)
        *smaller, largest = (at for at in groups if volumes[at] > -volumes[void])
        home = next((at for at in smaller if shells[at].isInside(point, NEAR, True)), largest)
        groups[home].append(void)
    return list(groups.values())
