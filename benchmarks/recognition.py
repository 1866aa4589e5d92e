"""Recognises every STEP file under a folder, and reports how well that went.

    tools/run 1.1 console benchmarks/recognition.py FOLDER [WORD...]

FOLDER must be visible to FreeCAD: tools/run shows it the checkout only, so copy the files to a
folder there, such as scratch/step. Words limit the run to the paths that contain one.

A JSON file beside a part may give its "tier", its "measured" "volume_mm3", and its "faces", each
with a "label", an "area" and a "centre". Parts of the tier "core" must need no remainder.
"""

from __future__ import annotations

import json
import statistics
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import FreeCAD
import Part

import freecad_ortho as ortho

VOLUME = 1e-5
GROWTH = 1.1
LEAST_RIGHT = 0.9
MEDIAN_SECONDS = 1.0
CLASSES = {
    "slanted_through_step": "slanted_step",
    "triangular_blind_step": "slanted_step",
    "2sides_through_step": "slanted_step",
    "circular_blind_step": "round_step",
    "circular_through_slot": "groove",
    "circular_end_pocket": "pocket",
}
"""The data sets' labels that are not a class with the section's shape before it."""


@dataclass
class Result:
    name: str
    tier: str
    seconds: float = 0.0
    cpu: float = 0.0
    error: float = 1.0
    blocks: int = 0
    remainders: int = 0
    left: float = 0.0
    """The remainders' volume, as a share of the part's."""
    grows: bool = False
    keeps_classes: bool = False
    labelled: int = 0
    wrong: list[str] = field(default_factory=list)


def class_for(label: str) -> str:
    section, _, rest = label.partition("_")
    return CLASSES.get(label, rest if section in ("rectangular", "triangular", "6sides") else label)


def score_faces(result: Result, part: Any, shape: Any, labels: list[dict[str, Any]]) -> None:
    """Compare each label with the class of the block that owns a point of its face."""
    faces, rebuilt, classes = shape.Faces, part.Shape.Faces, ortho.classes(part)
    for entry in (each for each in labels if each.get("label")):
        centre = FreeCAD.Vector(*entry["centre"])
        face = min(
            faces, key=lambda f: (f.CenterOfMass - centre).Length + abs(f.Area - entry["area"])
        )
        point = inner_point(face)
        distances = [Part.Vertex(point).distToShape(each)[0] for each in rebuilt]
        name = f"Face{distances.index(min(distances)) + 1}"
        block, _ = ortho.face_owner(part, name, part.Placement.inverse().multVec(point))
        result.labelled += 1
        if classes[block] != class_for(entry["label"]):
            result.wrong.append(f"{entry['label']} as {classes[block]}")


def inner_point(face: Any) -> Any:
    points, triangles = face.copy().tessellate(face.BoundBox.DiagonalLength / 1000)
    corners = ([points[at] for at in triangle] for triangle in triangles)
    first, second, third = max(corners, key=lambda c: (c[1] - c[0]).cross(c[2] - c[0]).Length)
    return (first + second + third) / 3


def grow(result: Result, part: Any) -> None:
    """Lengthen the stock along each axis in turn. It must stay valid, whole and larger."""
    stock, classes, solids = ortho.blocks(part)[0], ortho.classes(part), len(part.Shape.Solids)
    for axis in "XYZ":
        before = part.Shape.Volume
        try:
            ortho.set_length(stock, axis, getattr(stock, f"{axis}Len").Value * GROWTH)
        except ortho.OrthoError:
            return
        part.Document.recompute()
        if not (part.isValid() and part.Shape.isValid() and part.Shape.Volume > before):
            return
    result.grows = len(part.Shape.Solids) <= solids
    result.keeps_classes = ortho.classes(part) == classes


def measure(path: Path, name: str) -> Result:
    beside = path.with_suffix(".json")
    facts = json.loads(beside.read_text(encoding="utf-8")) if beside.exists() else {}
    result, shape = Result(name, facts.get("tier", "other")), Part.read(str(path))
    doc = FreeCAD.newDocument()
    try:
        start, cpu = time.perf_counter(), time.process_time()
        part = ortho.recognize(shape, "Part", doc)
        result.seconds, result.cpu = time.perf_counter() - start, time.process_time() - cpu
        volume = facts.get("measured", {}).get("volume_mm3", shape.Volume)
        if part.isValid() and part.Shape.isValid():
            result.error = abs(part.Shape.Volume / volume - 1)
        left = [each.region.Volume for each in ortho.check(part) if each.kind == "remainder"]
        result.blocks, result.remainders, result.left = (
            len(part.Blocks),
            len(left),
            sum(left) / volume,
        )
        score_faces(result, part, shape, facts.get("faces", []))
        grow(result, part)
    except ortho.OrthoError as error:
        result.wrong.append(str(error))
    finally:
        FreeCAD.closeDocument(doc.Name)
    return result


def report(results: list[Result]) -> bool:
    """Print the totals, and say whether they meet the targets."""
    core = [each for each in results if each.tier == "core"]
    others = [each for each in results if each.tier != "core"]
    exact = sum(each.error <= VOLUME and not each.remainders for each in core)
    grown, whole = sum(each.grows for each in core), sum(each.error <= VOLUME for each in others)
    labelled = sum(each.labelled for each in core)
    right = labelled - sum(len(each.wrong) for each in core)
    median = statistics.median(each.seconds for each in results)
    print(f"\ncore parts rebuilt with no remainder: {exact} of {len(core)}")
    print(f"core parts valid after the stock grew: {grown} of {len(core)}")
    print(f"  and with every class kept: {sum(each.keeps_classes for each in core)}")
    print(f"labelled core faces given the right class: {right} of {labelled}")
    print(f"other parts whole: {whole} of {len(others)}")
    print(f"  and with no remainder: {sum(e.error <= VOLUME and not e.remainders for e in others)}")
    print(f"median seconds: {median:.2f}; slowest: {max(each.seconds for each in results):.2f}")
    print(f"median CPU seconds: {statistics.median(each.cpu for each in results):.2f}")
    is_whole = exact == grown == len(core) and whole == len(others)
    return is_whole and right >= LEAST_RIGHT * labelled and median < MEDIAN_SECONDS


def main(folder: str, *words: str) -> int:
    paths = [p for p in sorted(Path(folder).rglob("*")) if p.suffix.lower() in (".step", ".stp")]
    paths = [path for path in paths if not words or any(word in str(path) for word in words)]
    if not paths:
        print(f"No STEP file is under {folder}.")
        return 2
    print(f"{'part':44} {'tier':9} seconds   error blocks remainders  grows  wrong faces")
    results = []
    for path in paths:
        results.append(r := measure(path, str(path.relative_to(folder).with_suffix(""))))
        print(
            f"{r.name:44} {r.tier:9} {r.seconds:7.2f} {r.error:7.0e} {r.blocks:6} "
            f"{r.remainders:3} {r.left:6.1%}  {'yes' if r.grows else 'NO':5}  "
            + ", ".join(f"{r.wrong.count(each)} {each}" for each in dict.fromkeys(r.wrong)),
            flush=True,
        )
    return 0 if report(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
