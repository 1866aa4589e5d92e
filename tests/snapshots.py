"""All that a user could notice in a document, in a form that can be compared later."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import Part
from invariants import having

from freecad_ortho.document.structure import as_list

from helpers import HAS_NAMES, state

_DECIMAL = re.compile(r"(-?\d+(?:\.\d+(?:e-\d+)?|e-\d+))")
_UNSEEN = ("Memory", "_GroupTouched", "SourceLabels")
"""Hints and flags. The labels are read again before they are shown."""
_POOLS = ("Dimensions", "Texts", "Views", "Sources", "Pages", "Spares")
"""A drawing reuses these objects in any order. It has an invariant of its own."""


class Geometry(NamedTuple):
    """A shape's faces and edges in their order, on which a fillet or a sketch relies."""

    measures: np.ndarray
    names: dict

    def __eq__(self, other):
        return (
            isinstance(other, Geometry)
            and (self.measures.shape, self.names) == (other.measures.shape, other.names)
            and np.allclose(self.measures, other.measures, rtol=1e-6, atol=1e-5)
        )

    def __ne__(self, other):
        return not self == other

    def __str__(self):
        return f"{len(self.measures)} faces and edges, sum {self.measures.sum():.4f}"


def geometry(shape):
    if shape.isNull():
        return None
    rows = [(face.Area, *face.CenterOfMass) for face in shape.Faces]
    rows += [(edge.Length, *edge.CenterOfMass) for edge in shape.Edges if not edge.Degenerated]
    return Geometry(np.array(rows), shape.ElementMap if HAS_NAMES else {})


@lru_cache(maxsize=64)
def _form(text):
    """One solid has many BREP texts."""
    shape = Part.Shape()
    if text:
        shape.importBrepFromString(text, False)
    return geometry(shape)


def snapshot(doc, without=()):
    """By "Object.Property". The blocks named in `without` are left out."""
    found = {}
    for name, values in state(doc).items():
        for prop, value in () if name in without else values.items():
            if prop == "Form" and values["OrthoType"] == "Block":
                value = _form(value)
            elif prop == "Placed" and values["OrthoType"] == "Drawing":
                continue  # It names the objects of the pools.
            elif prop in ("Placement", "Poses", "Placed", "SourceFrame"):
                # Angles as text are neither exact nor unique.
                poses = as_list(getattr(doc.getObject(name), prop))
                value = [pose.toMatrix().A for pose in poses]
            elif prop == "Blocks":
                value = [each for each in value if each not in without]
            if prop not in (*_UNSEEN, *_POOLS):
                found[f"{name}.{prop}"] = value
    for part in having(doc, "Component"):
        found[f"{part.Name}.Shape"] = geometry(part.Shape)
    for drawing in having(doc, "Drawing"):
        found[f"{drawing.Name}.Texts"] = sorted(str(each.Text) for each in drawing.Texts)
    return found


def _is_same(old, new):
    """FreeCAD saves 16 decimals, which can change the last bit of a number."""
    if old == new or isinstance(old, Geometry):
        return old == new
    old, new = (_DECIMAL.split(str(each)) for each in (old, new))
    numbers = ([*map(float, each[1::2])] for each in (old, new))
    return old[::2] == new[::2] and np.allclose(*numbers, rtol=0, atol=1e-12)


def differences(old, new):
    differing = sorted(key for key in old | new if not _is_same(old.get(key), new.get(key)))
    return [f"{key}: {old.get(key)!s:.150} -> {new.get(key)!s:.150}" for key in differing[:6]]
