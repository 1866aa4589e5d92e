"""Every stored text that quotes a label follows a new one, and its undo."""

import pytest

import freecad_ortho as ortho

from helpers import settle


@pytest.fixture
def pocket(part, base):
    on = ortho.center_face(base, "ZMax")
    return ortho.add_block(part, "Pocket", cut=True, on=on, x=10, y=10, z=4)


def follows(obj, read):
    doc, old = obj.Document, obj.Label
    settle(doc)
    before = read()
    assert old in before
    doc.openTransaction("Rename")
    obj.Label = "Renamed"
    doc.commitTransaction()
    settle(doc)
    assert read() == before.replace(old, "Renamed")
    doc.undo()
    settle(doc)
    assert read() == before


def test_a_requirement_names_its_planes_by_the_new_label(part, base, pocket):
    gap = ortho.add_requirement(ortho.make_scheme(part), "Gap", (base, "XMin"), (pocket, "XMin"), 1)
    follows(pocket, lambda: gap.Between)


def test_a_drawing_takes_the_new_label_of_its_component(part, base):
    part.Label = "Lid"
    drawing = ortho.make_drawing(ortho.make_scheme(part))
    follows(part, lambda: drawing.Page.Template.EditableTexts["title"])


def test_a_scheme_names_a_deleted_block_by_its_last_label(doc, part, base, pocket, console):
    scheme = ortho.make_scheme(part)
    ortho.specify(scheme, (base, "XMin"), (pocket, "XMin"), tolerance=0.1)
    pocket.Label = "Recess"
    ortho.remove(pocket)
    doc.recompute()
    assert "Recess" in scheme.Problems[0]
    follows(base, lambda: scheme.Problems[0])
    assert "has lost Recess XMin" in console()


def test_a_deleted_source_is_named_by_its_last_label(doc, part, base, console):
    cone = doc.addObject("Part::Cone", "Cone")
    doc.recompute()
    ortho.add_solid(part, "Tip", cone, on=ortho.center_face(base, "ZMax"))
    settle(doc)
    cone.Label = "Nozzle"
    doc.removeObject(cone.Name)
    doc.recompute()
    assert "its source Nozzle was deleted" in console()
