"""Documents that each host saved show on this one, with their view providers."""

import shutil

import FreeCAD
import pytest
from invariants import having

from freecad_ortho.objects.roles import ROLES

import driver
from helpers import TOP, settle

DOCUMENTS = sorted((TOP / "tests" / "fixtures").glob("*.FCStd"))


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_a_saved_document_shows_and_follows_an_edit(doc, path, tmp_path):
    doc = FreeCAD.openDocument(shutil.copy(path, tmp_path))
    driver.pump()
    for obj in having(doc, *ROLES):
        assert type(obj.ViewObject.Proxy).__module__.startswith("freecad_ortho.gui.views")
    assert doc.Bracket.ViewObject.Visibility
    doc.Plate.XLen = 80.5
    settle(doc)
    assert doc.Bracket.Shape.BoundBox.XLength == pytest.approx(80.5)
    driver.picture(path.stem)
