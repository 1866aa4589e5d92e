"""How many references to faces, edges and vertices survive an edit, in Ortho and in PartDesign.

Both build the same random parts. Every element gets a reference, one edit is made, and what each
reference then points to is judged by geometry alone.
"""

from __future__ import annotations

import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

EDITS = ("resize", "add", "delete", "reorder")
KEPT, GONE, BROKEN, WRONG = "kept", "gone", "broken", "wrong"
"""Gone and broken both show as broken. With the first, the element is no longer there."""
_NEAR = 1e-6


@dataclass(frozen=True)
class Feature:
    name: str
    low: tuple[float, ...]
    size: tuple[float, ...]
    cut: bool = False
    round: bool = False
    """A cylinder along Z."""


def random_feature(rng: random.Random, name: str) -> Feature:
    """In or on a plate of 96 x 64 x 16. Many are flush with its sides, or divide its top."""
    x, y = 8 * rng.randrange(11), 8 * rng.randrange(7)
    width, depth = 8 * rng.randint(1, 2), 8 * rng.randint(1, 2)
    bore = rng.choice((3, 5, 7))
    return rng.choice(
        [
            Feature(name, (x, y, 16), (width, depth, 12)),
            Feature(name, (x, 0, 16), (width, 64, 20)),
            Feature(name, (x + 1.3, y + 1.3, 16), (bore, bore, 6), round=True),
            Feature(name, (x, y, 10), (width, depth, 6), cut=True),
            Feature(name, (x + 2, 0, 12), (width, 64, 4), cut=True),
            Feature(name, (x + 4.6, y + 4.6, 0), (bore, bore, 16), cut=True, round=True),
        ]
    )


def edited(rng: random.Random, features: list[Feature], edit: str) -> list[Feature]:
    features, at = list(features), rng.randrange(1, len(features))
    if edit == "add":
        features.insert(rng.randint(1, len(features)), random_feature(rng, "Added"))
    elif edit == "delete":
        del features[at]
    elif edit == "reorder":
        others = [place for place in range(1, len(features)) if place != at]
        features.insert(rng.choice(others), features.pop(at))
    else:
        old = features[at := rng.randrange(len(features))]
        axes = (0, 1) if old.round else (rng.randrange(2),)
        more = rng.choice((-1.1, 3.1, 8) if at else (3.1, 24))
        size = tuple(length + more * (axis in axes) for axis, length in enumerate(old.size))
        features[at] = replace(old, size=size)
    return features


class InOrtho:
    def __init__(self, doc: Any) -> None:
        self.doc = doc
        ortho.make_component("Result", doc=doc)

    def add(self, feature: Feature) -> None:
        spans = zip("xyz", feature.low, feature.size, strict=True)
        ortho.add_block(
            self.doc.Result,
            feature.name,
            "cylinder" if feature.round else "box",
            cut=feature.cut,
            **{axis: (low, low + length) for axis, low, length in spans},
        )

    def resize(self, feature: Feature) -> None:
        block = self.doc.getObject(feature.name)
        for axis, length in zip("XYZ", feature.size, strict=True):
            ortho.set_length(block, axis, length, hold="min")
        # A new diameter along X has kept the axis along Y.
        ortho.move_plane((block, "YMid"), feature.low[1] + feature.size[1] / 2)

    def delete(self, name: str) -> None:
        ortho.remove(self.doc.getObject(name))

    def order(self) -> list[str]:
        return [block.Name for block in ortho.blocks(self.doc.Result)]

    def move(self, name: str, index: int) -> None:
        ortho.reorder(self.doc.getObject(name), index)


class InPartDesign:
    def __init__(self, doc: Any) -> None:
        self.doc = doc
        doc.addObject("PartDesign::Body", "Result")

    def add(self, feature: Feature) -> None:
        kind = ("Subtractive" if feature.cut else "Additive") + ("Box", "Cylinder")[feature.round]
        self.doc.Result.newObject(f"PartDesign::{kind}", feature.name).Refine = True
        self.resize(feature)

    def resize(self, feature: Feature) -> None:
        made, corner = self.doc.getObject(feature.name), Vector(*feature.low)
        if feature.round:
            made.Radius, made.Height = feature.size[0] / 2, feature.size[2]
            corner += Vector(feature.size[0] / 2, feature.size[0] / 2)
        else:
            made.Length, made.Width, made.Height = feature.size
        made.Placement = Placement(corner, Rotation())

    def delete(self, name: str) -> None:
        self.doc.Result.removeObject(self.doc.getObject(name))
        self.doc.removeObject(name)

    def order(self) -> list[str]:
        return [each.Name for each in self.doc.Result.Group]

    def move(self, name: str, index: int) -> None:
        body, moved = self.doc.Result, self.doc.getObject(name)
        body.removeObject(moved)
        body.insertObject(moved, body.Group[index - 1], True)
        body.Tip = body.Group[-1]


def apply(model: InOrtho | InPartDesign, before: list[Feature], after: list[Feature]) -> None:
    old = {feature.name: feature for feature in before}
    for name in old.keys() - {feature.name for feature in after}:
        model.delete(name)
    for feature in after:
        if feature.name not in old:
            model.add(feature)
        elif feature != old[feature.name]:
            model.resize(feature)
    for index, feature in enumerate(after):
        if model.order()[index] != feature.name:
            model.move(feature.name, index)
    model.doc.recompute()


def _bounds(shape: Part.Shape) -> tuple[Vector, Vector]:
    box = shape.BoundBox
    return Vector(box.XMin, box.YMin, box.ZMin), Vector(box.XMax, box.YMax, box.ZMax)


def _surfaces(face: Part.Face, features: list[Feature]) -> Iterator[tuple[str, str]]:
    """The sides of features that a face lies on."""
    (low, high), surface = _bounds(face), face.Surface
    for each in features:
        ends = [(start, start + length) for start, length in zip(each.low, each.size, strict=True)]
        shared = [min(high[at], end) - max(low[at], start) for at, (start, end) in enumerate(ends)]
        if sorted(shared)[0] < -_NEAR or sorted(shared)[1] < _NEAR:
            continue
        if isinstance(surface, Part.Cylinder):
            off = max(abs(surface.Center[at] - sum(ends[at]) / 2) for at in (0, 1))
            if each.round and off + abs(2 * surface.Radius - each.size[0]) < _NEAR:
                yield each.name, "round"
            continue
        normal = face.normalAt(0, 0)
        axis = max(range(3), key=lambda at: abs(normal[at]))
        end = (normal[axis] > 0) != each.cut
        if abs(ends[axis][end] - low[axis]) < _NEAR and (axis == 2 or not each.round):
            yield each.name, f"{axis}{end}"


class Elements:
    """A solid's elements, each with the sides of features that meet in it."""

    def __init__(self, shape: Part.Shape, features: list[Feature]) -> None:
        self.shapes: dict[str, Part.Shape] = {}
        self.sides: dict[str, list[set[tuple[str, str]]]] = {}
        faces = [(face, set(_surfaces(face, features))) for face in shape.Faces]
        for kind, plural in (("Face", "Faces"), ("Edge", "Edges"), ("Vertex", "Vertexes")):
            parts = [(getattr(face, plural), sides) for face, sides in faces]
            for number, each in enumerate(getattr(shape, plural), 1):
                self.shapes[f"{kind}{number}"] = each
                self.sides[f"{kind}{number}"] = [
                    sides for some, sides in parts if any(map(each.isSame, some))
                ]

    def heirs(self, old: Elements, name: str) -> list[str]:
        """The elements that a reference to an old one could rightly come to."""
        shape, sides = old.shapes[name], old.sides[name]
        alike = [key for key, each in self.shapes.items() if each.ShapeType == shape.ShapeType]
        made_alike = [
            key
            for key in alike
            if all(any(side & each for each in self.sides[key]) for side in sides)
            or all(any(side & each for each in sides) for side in self.sides[key])
            if shape.ShapeType != "Edge" or len(self.sides[key]) == len(sides)
        ]
        if len(made_alike) > 1:
            gaps = {key: _gap(shape, self.shapes[key]) for key in made_alike}
            nearest = min(gaps.values())
            made_alike = [
                key
                for key in made_alike
                # One that has moved with its own feature is right, however near another is.
                if gaps[key] < nearest + _NEAR
                or sum(self._is_twin(key, other) for other in made_alike) == 1
            ]
        return made_alike + [key for key in alike if _is_in_place(shape, self.shapes[key])]

    def _is_twin(self, one: str, other: str) -> bool:
        return all(any(side & each for each in self.sides[other]) for side in self.sides[one])


def _gap(one: Part.Shape, other: Part.Shape) -> float:
    return float(one.distToShape(other)[0])


def _is_in_place(old: Part.Shape, new: Part.Shape) -> bool:
    return all(a.isEqual(b, _NEAR) for a, b in zip(_bounds(old), _bounds(new), strict=True))


def trial(kind: type[InOrtho | InPartDesign], seed: int) -> list[tuple[str, str]] | None:
    """The verdict on each reference. Every other part is saved and reopened before its edit.

    None where the part falls to pieces, which PartDesign does not allow, or PartDesign fails.
    """
    rng = random.Random(seed)
    before = [Feature("Plate", (0, 0, 0), (96, 64, 16))]
    before += [random_feature(rng, f"Feature{number}") for number in range(5)]
    after = edited(rng, before, EDITS[seed % len(EDITS)])
    if not (_holds_together(before) and _holds_together(after)):
        return None
    model = kind(FreeCAD.newDocument())
    try:
        apply(model, [], before)
        old = Elements(model.doc.Result.Shape, before)
        holder = model.doc.addObject("App::FeaturePython", "Holder")
        holder.addProperty("App::PropertyLinkSubGlobal", "Targets")
        holder.Targets = model.doc.Result, list(old.shapes)
        if seed // len(EDITS) % 2:
            model.doc = _reopened(model.doc)
        apply(model, before, after)
        shape = model.doc.Result.Shape
        if shape.isNull() or abs(shape.Volume / _steps(after)[-1].Volume - 1) > 1e-7:
            assert kind is InPartDesign, f"the solid of part {seed} is wrong"
            return None
        new = Elements(shape, after)
        return [
            (f"{name} to {target}", _verdict(new.heirs(old, name), target, new))
            for name, target in zip(old.shapes, model.doc.Holder.Targets[1], strict=True)
        ]
    finally:
        FreeCAD.closeDocument(model.doc.Name)


def _verdict(heirs: list[str], target: str, new: Elements) -> str:
    if target in new.shapes:
        return KEPT if target in heirs else WRONG
    return BROKEN if heirs else GONE


def _steps(features: list[Feature]) -> list[Part.Shape]:
    steps: list[Part.Shape] = []
    for each in features:
        corner, radius = Vector(*each.low), each.size[0] / 2
        tool = Part.makeBox(*each.size, corner)
        if each.round:
            tool = Part.makeCylinder(radius, each.size[2], corner + Vector(radius, radius))
        steps.append((steps[-1].cut if each.cut else steps[-1].fuse)(tool) if steps else tool)
    return steps


def _holds_together(features: list[Feature]) -> bool:
    return all(len(step.Solids) == 1 for step in _steps(features))


def _reopened(doc: Any) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        doc.recompute()
        doc.saveAs(path := str(Path(folder) / "saved.FCStd"))
        FreeCAD.closeDocument(doc.Name)
        return FreeCAD.openDocument(path)


def measure(parts: int = 80) -> dict[str, Counter[str]]:
    """The verdicts for each of the two, over the parts that both can make."""
    counts: dict[str, Counter[str]] = {"Ortho": Counter(), "PartDesign": Counter()}
    for seed in range(parts):
        trials = [trial(kind, seed) or () for kind in (InOrtho, InPartDesign)]
        for count, verdicts in zip(counts.values(), trials, strict=True) if all(trials) else ():
            count.update(["parts", *(verdict for _, verdict in verdicts)])
    return counts
