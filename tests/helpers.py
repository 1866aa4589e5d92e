import os
import runpy
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import Part
import pytest

import freecad_ortho as ortho

TOP = Path(__file__).resolve().parent.parent
HAS_NAMES = bool(getattr(Part.makeBox(1, 1, 1), "ElementMapVersion", ""))
needs_names = pytest.mark.skipif(not HAS_NAMES, reason="this FreeCAD has no element names")


def example(name):
    return runpy.run_path(str(TOP / "examples" / f"{name}.py"))["part"]


def span(block, axis):
    return getattr(block, f"{axis}Min").Value, getattr(block, f"{axis}Max").Value


def box(block):
    return tuple(span(block, axis) for axis in "XYZ")


def boxes(doc):
    return {obj.Name: box(obj) for obj in doc.Objects if getattr(obj, "OrthoType", "") == "Block"}


def state(doc):
    """All that a user could notice in a document."""
    hidden = ("Proxy", "Shape", "Inputs", "_ElementMapVersion")
    return {
        obj.Name: {
            prop: _plain(getattr(obj, prop)) for prop in obj.PropertiesList if prop not in hidden
        }
        for obj in doc.Objects
        if hasattr(obj, "OrthoType")
    }


def _plain(value):
    if isinstance(value, list):
        return [_plain(each) for each in value]
    if isinstance(value, FreeCAD.Units.Quantity):
        return value.Value
    return value.Name if hasattr(value, "Name") else str(value)


@contextmanager
def refused(doc, *words):
    """The body must raise OrthoError with these words, and leave no trace."""
    before = state(doc), doc.UndoCount, [obj.State for obj in doc.Objects]
    with pytest.raises(ortho.OrthoError) as caught:
        yield caught
    for word in words:
        assert word in str(caught.value)
    assert (state(doc), doc.UndoCount, [obj.State for obj in doc.Objects]) == before


def settle(doc):
    """One recompute must settle everything, and a second must do nothing."""
    doc.recompute()
    assert {obj.Label: obj.State for obj in doc.Objects if not _is_settled(obj)} == {}
    assert doc.recompute() == 0


def _is_settled(obj):
    return not {"Touched", "Invalid"} & set(obj.State)


def volume(part):
    settle(part.Document)
    assert part.Shape.isValid()
    return pytest.approx(part.Shape.Volume, rel=1e-9)


def reopened(doc, folder):
    path = str(folder / "saved.FCStd")
    doc.saveAs(path)
    FreeCAD.closeDocument(doc.Name)
    doc = FreeCAD.openDocument(path)
    doc.UndoMode = 1
    return doc


def sheet(doc, **cells):
    made = doc.addObject("Spreadsheet::Sheet", "Sheet")
    for row, (alias, value) in enumerate(cells.items(), 1):
        made.set(f"A{row}", str(value))
        made.setAlias(f"A{row}", alias)
    doc.recompute()
    return made


def face_names(part, block):
    faces = (f"Face{number}" for number in range(1, len(part.Shape.Faces) + 1))
    return sorted(
        name for owner, name in (ortho.face_owner(part, f) for f in faces) if owner == block
    )


def run_freecad(script, home, with_ortho, before_start=""):
    """Run a second FreeCAD like this one in a profile of its own, and return what it prints."""
    if with_ortho:
        addon = shutil.copytree(TOP, home / "Mod" / "Ortho")
        (addon / "Init.py").write_text(before_start + (TOP / "Init.py").read_text())
    path = home / "script.py"
    path.write_text(script)
    done = subprocess.run(
        [Path("/proc/self/exe").resolve() if sys.platform == "linux" else sys.executable, path],
        env={**os.environ, "HOME": str(home), "FREECAD_USER_HOME": str(home)},
        cwd=home,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    return done.stdout + done.stderr
