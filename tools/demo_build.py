"""The demo's work inside FreeCAD."""

import os
import runpy
from pathlib import Path

import FreeCAD

import freecad_ortho as ortho

folder = Path(os.environ["ORTHO_OUT"])
doc = FreeCAD.newDocument("bracket")
part = runpy.run_path("examples/bracket.py")["part"]
print("FreeCAD", ".".join(FreeCAD.Version()[:3]))
print(f"Built {part.Label} from {len(ortho.blocks(part))} blocks: {part.Shape.Volume:.0f} mm³")

outcome = ortho.set_length(doc.Base, "X", 120)
doc.recompute()
moved = ", ".join(block.Label for block in outcome.moved)
print(f"Made Base 120 mm long, which moved {moved}: {part.Shape.Volume:.0f} mm³")

doc.saveAs(str(folder / "bracket.FCStd"))
ortho.export_step([part], folder / "bracket.step")
