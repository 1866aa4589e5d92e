"""What the validity check costs after an edit, beside that edit, in CPU time.

tools/run 1.1 console benchmarks/validity.py
"""

from __future__ import annotations

import statistics
import sys
import time
from pathlib import Path

import FreeCAD

import freecad_ortho as ortho

sys.path.insert(0, str(Path(__file__).parent))
from parts import MODELS

for name in ("plate400", "cabinet", "manifold"):
    doc = FreeCAD.newDocument()
    part, edit = MODELS[f"{name}-ortho"](doc)
    for block in ortho.blocks(part):
        ortho.set_feature(block)
    edits, checks = [], []
    for more in range(1, 6):
        start = time.process_time()
        edit(more)
        doc.recompute()
        edited = time.process_time()
        ortho.check(part)
        edits.append(edited - start)
        checks.append(time.process_time() - edited)
    edit_ms, check_ms = (1000 * statistics.median(each) for each in (edits, checks))
    print(f"{name:9} edit {edit_ms:6.0f} ms, check {check_ms:4.0f} ms")
    FreeCAD.closeDocument(doc.Name)
