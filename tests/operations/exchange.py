"""Files, recognition and queries."""

import FreeCAD
import pytest

import freecad_ortho as ortho

from .picker import NothingToPickError, operation


@operation(1)
def pass_through_a_feature_file(pick):
    part, path = pick.any("Component"), pick.folder / "part.json"
    pick.ortho.export_features(part, str(path))
    doc = pick.doc if pick.has_room() else FreeCAD.newDocument("Other")
    if doc != pick.doc:
        pick.spent.append(doc)
    try:
        (read,) = pick.ortho.import_features(str(path), doc)
        doc.recompute()
        if all(obj.isValid() for obj in part.Document.Objects):
            assert _solid(read) == pytest.approx(_solid(part)), "the file gave another solid"
    except ortho.OrthoError as error:
        assert not all(obj.isValid() for obj in part.Document.Objects), f"unreadable: {error}"
        raise


def _solid(part):
    return (0, 0) if part.Shape.isNull() else (part.Shape.Volume, part.Shape.Area)


@operation(1)
def recognize(pick):
    part = pick.any("Component")
    pick.doc.recompute()
    if not (pick.has_room() and part.isValid() and len(part.Blocks) < 6):
        raise NothingToPickError
    found = pick.ortho.recognize(part, "Found", pick.doc)
    pick.doc.recompute()
    assert _solid(found) == pytest.approx(_solid(part)), "recognition gave another solid"


@operation(3)
def ask(pick):
    part = pick.any("Component")
    pick.one(
        (
            lambda: pick.ortho.check(part),
            lambda: pick.ortho.classes(part),
            lambda: pick.ortho.cut_list(part),
            lambda: pick.ortho.machining_view(part),
            lambda: pick.ortho.measure(part),
            lambda: pick.ortho.freedom(part),
            lambda: pick.ortho.check_assembly(part),
            lambda: pick.ortho.check_scheme(pick.any("Scheme")),
            lambda: pick.ortho.verify(pick.any("Requirement")),
            lambda: pick.ortho.export_step(part, str(pick.folder / "part.step")),
            lambda: pick.ortho.export_inspection(
                pick.any("Scheme"), str(pick.folder / "sizes.csv")
            ),
        )
    )()
