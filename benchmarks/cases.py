"""Runs one benchmark that needs no screen. Each has a FreeCAD to itself, for its peak memory."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import FreeCAD

import freecad_ortho as ortho
from benchmarks import parts, references, solver, startup
from benchmarks.timing import hand_in, mean_of, median_of, new_document, peak_megabytes, timed


def edits(case: str) -> dict[str, Any]:
    doc = new_document()
    result, lengthen = parts.MODELS[case](doc)
    first = timed(doc.recompute)
    volume = result.Shape.Volume
    figures = {"first": first, "volume": volume}
    figures["edit"] = median_of(lambda step: (lengthen(7 * step), doc.recompute()))
    assert result.Shape.Volume > volume and doc.recompute() == 0
    if case == "plate400-ortho":

        def drill(step: int) -> None:
            parts.add_tool(doc.Stock, "New", parts.Tool((205, 10 * step, 0), (4, 4, 10), "Z"))
            doc.recompute()

        figures["add"] = median_of(drill)
        scheme, ends = ortho.make_scheme(result), ((doc.Stock, "XMin"), (doc.Stock, "XMax"))
        ortho.specify(scheme, *ends, tolerance=0.1)
        ortho.add_requirement(scheme, "Length", *ends, minimum=1)
        figures["dimensioned"] = median_of(lambda step: (lengthen(9 * step), doc.recompute()))
    if case == "network-ortho":
        port = result.Blocks[-1]
        figures["change"] = median_of(
            lambda step: (ortho.set_length(port, "X", 6 - step / 10), doc.recompute())
        )
    if case == "cabinet-ortho":
        lips = [block for block in result.Blocks if block.Label.startswith("Lip")]
        figures["change"] = median_of(lambda step: (ortho.remove(lips[step]), doc.recompute()))
    return figures


def scaling(features: int) -> dict[str, Any]:
    """Memory counts from after a small part has loaded all code.

    Short steps are repeated more often at the smaller size, so that both meet as much noise.
    """
    repeats = 20_000 // features
    doc = new_document()
    ortho.make_scheme(parts.cut_in_ortho(doc, parts.plate(4))[0])
    doc.recompute()
    FreeCAD.closeDocument(doc.Name)
    idle, doc, made = peak_megabytes(), new_document(), []
    figures = {
        "build": timed(
            lambda: (made.extend(parts.cut_in_ortho(doc, parts.plate(features))), doc.recompute())
        )
    }
    part, lengthen = made
    figures["edit"] = mean_of(lambda step: (lengthen(7 * step), doc.recompute()), repeats)
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "plate.FCStd")
        figures["save"] = median_of(lambda _: doc.saveAs(path), 3)
        figures["idle"] = mean_of(lambda _: doc.recompute(), repeats)
        figures["scheme"] = mean_of(
            lambda _: (ortho.dimensions(ortho.make_scheme(part)), doc.recompute()),
            repeats,
            then=lambda: (doc.removeObject(ortho.schemes(part)[0].Name), doc.recompute()),
        )
        opening = []
        for _ in range(3):
            FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
            opening.append(timed(lambda: FreeCAD.openDocument(path)))
        figures["open"] = median(opening)
    return {**figures, "memory": peak_megabytes() - idle}


def measure(case: str) -> dict[str, Any]:
    if case in parts.MODELS:
        return edits(case)
    if case.startswith("scaling-"):
        return scaling(int(case.removeprefix("scaling-")))
    if case == "references":
        for kind in ("Wrn", "Err"):
            FreeCAD.Console.SetStatus("Console", kind, False)
        return references.measure()
    return {"seconds": {"solver": solver.measure, "start-console": startup.measure}[case]()}


if __name__ == "__main__":
    hand_in(sys.argv[1], measure(sys.argv[1].rpartition(".")[2]))
