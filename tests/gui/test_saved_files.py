"""Documents that each host saved show on this one, with their view providers."""

import re
import shutil

import FreeCAD
import pytest
from invariants import having

from freecad_ortho.document.roles import ROLES
from freecad_ortho.document.structure import FORMAT

import driver
from helpers import TOP, settle

DOCUMENTS = sorted((TOP / "tests" / "fixtures").glob("*.FCStd"))


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
@pytest.mark.smoke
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


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
@pytest.mark.smoke
def test_a_saved_page_opens_as_this_host_would_draw_it(doc, path, tmp_path, report):
    def page():
        lengths = (getattr(each, p) for each in doc.Drawing.Texts for p in ("TextSize", "X", "Y"))
        return [len(doc.Drawing.Views[-1].getVisibleEdges()), *(each.Value for each in lengths)]

    doc = FreeCAD.openDocument(shutil.copy(path, tmp_path))
    assert not re.search("error|GO::", report(), re.IGNORECASE)
    opened = page()
    assert opened[0] > 100 and "Touched" not in doc.Drawing.State
    doc.Drawing.touch()
    doc.recompute()
    # A sheet from an earlier format is laid out anew.
    assert page() == pytest.approx(opened) if f"format{FORMAT}" in path.name else page()[0] > 100
