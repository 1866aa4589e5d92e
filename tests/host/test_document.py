import errno
import math
import os
import signal

import FreeCAD
import Import
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

from helpers import (
    TOP,
    box,
    boxes,
    example,
    refused,
    reopened,
    run_freecad,
    settle,
    sheet,
    state,
    volume,
)

TURNED = Placement(Vector(5, 6, 7), Rotation(Vector(0, 0, 1), 90))

ACTIONS = {
    "assign": lambda doc: setattr(doc.Base, "YLen", 70),
    "set_length": lambda doc: ortho.set_length(doc.Base, "X", 99, hold="mid"),
    "move_plane": lambda doc: ortho.move_plane((doc.Wall, "YMin"), -5),
    "lock": lambda doc: ortho.lock(doc.Wall, "X"),
    "add_block": lambda doc: ortho.add_block(
        doc.Bracket, "Cap", on=ortho.four_corner(doc.Wall, "ZMax"), z=3
    ),
    "add_link": lambda doc: ortho.add_link(
        doc.Gusset, ortho.offset(doc.Base, "XMax", "XMax", -9), True
    ),
    "link_lengths": lambda doc: ortho.link_lengths((doc.Base, "X"), (doc.Wall, "Z")),
    "move_block": lambda doc: ortho.move_block(doc.Gusset, ortho.center_face(doc.Base, "ZMin")),
    "set_link": lambda doc: setattr(ortho.links(doc.Wall)[0], "Flush", ["XMax"]),
    "remove": lambda doc: ortho.remove(doc.Wall),
    "cut": lambda doc: setattr(doc.Gusset, "Cut", True),
    "shape": lambda doc: ortho.set_shape(doc.Gusset, "spline"),
    "reorder": lambda doc: ortho.reorder(doc.Base, -1),
    "suppress": lambda doc: ortho.suppress(doc.Gusset),
    "component": lambda doc: ortho.make_component("Second"),
}


@pytest.mark.parametrize("action", ACTIONS)
def test_each_action_is_one_undo_step_and_one_redo_step(doc, action):
    def snapshot():
        found = state(doc)
        del found["Bracket"]["FaceOwners"]
        return found

    part = example("bracket")
    doc.clearUndos()
    before = volume(part), snapshot()
    ACTIONS[action](doc)
    after = volume(part), snapshot()
    assert after != before
    assert doc.UndoCount == 1
    doc.undo()
    assert (volume(part), snapshot()) == before
    doc.redo()
    assert (volume(part), snapshot()) == after


def test_calls_join_the_callers_transaction(doc, part, base, wall):
    cells = sheet(doc, width=50)
    base.setExpression("YLen", "Sheet.width")
    settle(doc)
    before, steps = boxes(doc), doc.UndoCount
    doc.openTransaction("Macro")
    base.XLen = 90
    cells.set("width", "20")
    ortho.add_block(part, "Cap", on=ortho.four_corner(wall, "ZMax"), z=3)
    doc.recompute()
    doc.commitTransaction()
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert (volume(part), boxes(doc)) == (60_000, before)


def test_a_document_that_records_no_undo_works_too(doc, base, wall):
    doc.UndoMode = 0
    base.YLen = 20
    with refused(doc):
        ortho.set_length(base, "Y", 0)
    assert volume(doc.Part1) == 24_000


@pytest.mark.parametrize("name", ["bracket", "vice", "enclosure", "cabinet"])
def test_a_saved_part_reopens_unchanged_and_can_be_edited(doc, tmp_path, name):
    part = example(name)
    part_name, before, size = part.Name, state(doc), volume(part)
    doc = reopened(doc, tmp_path)
    part = doc.getObject(part_name)
    assert (state(doc), doc.recompute(), part.Shape.Volume) == (before, 0, size)
    first = ortho.blocks(part)[0]
    first.XLen = first.XLen.Value + 10
    assert volume(part) != size
    first.XLen = first.XLen.Value - 10
    assert volume(part) == size


@pytest.mark.parametrize("elsewhere", [False, True])
def test_a_copy_of_a_component_is_independent(doc, part, base, wall, elsewhere):
    wall.setExpression("ZLen", "Base.XLen / 2")
    settle(doc)
    copy = (FreeCAD.newDocument() if elsewhere else doc).copyObject(part, True)
    ortho.blocks(copy)[0].XLen = 40
    assert volume(copy) == 20_000 + 10_000
    base.YLen = 100
    assert (volume(part), volume(copy)) == (120_000, 30_000)


def test_a_component_copied_without_its_blocks_says_so_and_harms_nothing(doc, part, wall, console):
    settle(doc)
    copy = doc.copyObject(part, False)
    copy.touch()
    doc.recompute()
    assert "copied without its blocks" in copy.getStatusString()
    assert "copied without its blocks" in console()
    ortho.remove(copy)
    wall.YLen = 20
    assert volume(part) == 24_000


@pytest.mark.parametrize("with_dependencies", [False, True])
def test_a_copied_block_says_it_is_loose_and_can_be_adopted(
    doc, part, wall, console, with_dependencies
):
    count = len(doc.Objects)
    copy = doc.copyObject(wall, with_dependencies)
    copy.touch()
    doc.recompute()
    assert "in no component" in console()
    ortho.adopt(part, copy)
    copy.XMid = 75
    assert (volume(part), len(doc.Objects)) == (80_000, count + 1)
    assert box(wall)[0] == (0, 10)


def test_a_deleted_solver_comes_back(doc, part, base, wall):
    base.setExpression("YLen", "20 mm")
    doc.removeObject(part.Solver.Name)
    assert volume(part) == 24_000


def test_a_component_is_the_base_feature_of_a_body(doc, part, base, wall):
    body = doc.addObject("PartDesign::Body", "Body")
    body.BaseFeature = part
    settle(doc)
    hole = body.newObject("PartDesign::SubtractiveCylinder", "Hole")
    hole.Radius, hole.Height, hole.Placement = 2, 10, Placement(Vector(40, 10, 0), Rotation())
    base.YLen = 20
    assert volume(body) == 24_000 - math.pi * 40


def test_a_component_works_in_part_booleans(doc, part, base, wall):
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = part, doc.addObject("Part::Box", "Tool")
    base.YLen = 20
    assert volume(cut) == 23_000


def test_a_sketch_on_a_component_follows_its_face(doc, part, base, wall):
    settle(doc)
    (top,) = [n for n, face in enumerate(part.Shape.Faces, 1) if face.BoundBox.ZMin > 49]
    sketch = doc.addObject("Sketcher::SketchObject", "Sketch")
    support = "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support"
    setattr(sketch, support, [(part, f"Face{top}")])
    sketch.MapMode = "FlatFace"
    settle(doc)
    base.ZLen = 25
    settle(doc)
    assert sketch.Placement.Base.z == pytest.approx(65)


def test_a_link_shows_a_component_and_is_not_taken_for_one(doc, part, base, wall):
    link = doc.addObject("App::Link", "Shown")
    link.LinkedObject, link.Placement = part, TURNED
    base.YLen = 20
    settle(doc)
    assert Part.getShape(link).BoundBox.XLength == pytest.approx(20)
    with refused(doc, "Shown"):
        ortho.blocks(link)
    doc.removeObject(link.Name)
    assert volume(part) == 24_000


def test_a_turned_component_inside_a_container_keeps_its_own_coordinates(doc, part, base, wall):
    container = doc.addObject("App::Part", "Container")
    container.addObject(part)
    container.Placement.Base = Vector(0, 0, 100)
    part.Placement = TURNED
    base.XLen = 90
    ortho.add_block(part, "Cap", on=ortho.four_corner(wall, "ZMax"), z=5)
    settle(doc)
    bounds = Part.getShape(container).BoundBox
    assert (bounds.XMin, bounds.YMax, bounds.ZMax) == pytest.approx((-45, 96, 162))
    assert (box(base)[0], part.Placement) == ((0, 90), TURNED)


LABELS = ["Größe <b>1</b>", "底板 \"A\" & 'B'", "{label} %s \\n", "=1+2", "قاعدة"]


@pytest.mark.parametrize("label", LABELS)
def test_labels_stay_text(doc, part, base, tmp_path, label):
    block = ortho.add_block(part, label, on=ortho.four_corner(base, "ZMax"), z=5)
    ortho.lock(block, "X")
    doc = reopened(doc, tmp_path)
    assert ortho.blocks(doc.Part1)[1].Label == label
    with refused(doc, f"X length of {label}", f"{label} on Base"):
        ortho.set_length(doc.Base, "X", 5)


def test_blocks_get_labels_of_their_own(doc, part, base):
    base.Label = "Foot"
    for label in ("Foot", "Big one", "Big one", "Base", "Base"):
        ortho.add_block(part, label, x=(0, 1), y=(0, 1), z=(0, 1))
    labels = [block.Label for block in ortho.blocks(part)]
    assert labels == ["Foot", "Foot001", "Big one", "Big one001", "Base", "Base002"]


def test_a_links_label_follows_its_blocks_until_the_user_gives_one(base, wall):
    (link,) = ortho.links(wall)
    wall.Label = "Upright"
    assert link.Label == "Upright on Base ZMax, two corner"
    link.Label = "Weld"
    base.Label = "Foot"
    assert link.Label == "Weld"


def test_a_file_from_a_newer_ortho_is_shown_and_left_alone(doc, part, wall, tmp_path, console):
    settle(doc)
    for obj in doc.Objects:
        obj.FormatVersion = 99
    doc = reopened(doc, tmp_path)
    assert "newer Ortho" in console()
    with refused(doc, "newer Ortho"):
        ortho.set_length(doc.Base, "X", 5)
    before = state(doc)
    doc.Base.XLen, doc.Wall.Suppressed, doc.Link.Flush = 5, True, ["XMax"]
    assert console().count("newer Ortho") == 3
    assert (volume(doc.Part1), state(doc)) == (60_000, before)
    assert "newer Ortho" in console()


def test_a_newer_file_keeps_what_this_version_does_not_know(doc, part, wall, tmp_path, console):
    sheet(doc, width=50)
    wall.setExpression("YLen", "Sheet.width")
    settle(doc)
    wall.addProperty("App::PropertyFloat", "Draft").Draft = 3
    unknown = doc.addObject("App::FeaturePython", "Unknown")
    unknown.addProperty("App::PropertyString", "OrthoType").OrthoType = "Loft"
    unknown.addProperty("App::PropertyInteger", "FormatVersion")
    for obj in doc.Objects:
        if hasattr(obj, "FormatVersion"):
            obj.FormatVersion = 99
    before = state(doc)
    doc = reopened(doc, tmp_path)
    doc.Sheet.set("width", "70")
    doc.recompute()
    doc = reopened(doc, tmp_path)
    assert (state(doc), doc.Part1.Shape.Volume) == (before, pytest.approx(60_000))
    assert "newer Ortho" in console()


def test_without_the_addon_a_file_shows_its_solid_and_is_whole_again_with_it(doc, wall, tmp_path):
    settle(doc)
    path = tmp_path / "part.FCStd"
    doc.saveAs(str(path))
    FreeCAD.closeDocument(doc.Name)
    script = f"""
import FreeCAD
doc = FreeCAD.openDocument({str(path)!r})
doc.Base.touch()
doc.recompute()
print("volume", round(doc.Part1.Shape.Volume), "proxy", doc.Base.Proxy, flush=True)
doc.save()
"""
    assert "volume 60000 proxy None" in run_freecad(script, tmp_path, with_ortho=False)
    doc = FreeCAD.openDocument(str(path))
    doc.Base.YLen = 20
    assert volume(doc.Part1) == 24_000
    assert ortho.repair(doc) == 0


def test_what_changed_without_the_addon_is_solved_when_it_is_back(doc, part, base, wall, tmp_path):
    sheet(doc, width=50)
    base.setExpression("YLen", "Sheet.width")
    ortho.add_block(part, "Cap", on=ortho.offset(wall, "ZMax", "ZMin", 1), x=(0, 1), y=(0, 1), z=1)
    settle(doc)
    path = tmp_path / "part.FCStd"
    doc.saveAs(str(path))
    FreeCAD.closeDocument(doc.Name)
    script = f"""
import FreeCAD
doc = FreeCAD.openDocument({str(path)!r})
doc.Sheet.set("width", "20")
doc.Link001.Distance = 7
doc.Wall.ZLen = 3
doc.recompute()
doc.save()
"""
    run_freecad(script, tmp_path, with_ortho=False)
    doc = FreeCAD.openDocument(str(path))
    assert volume(doc.Part1) == 24_000 + 1
    assert (box(doc.Wall)[1:], doc.Wall.ZLen.Value) == (((0, 20), (10, 50)), 40)
    assert box(doc.Cap)[2] == (57, 58)


def test_without_networkx_a_file_shows_its_solid_and_one_message_says_what_to_do(
    doc, wall, tmp_path
):
    settle(doc)
    doc.saveAs(str(tmp_path / "part.FCStd"))
    script = f"""
import FreeCAD
doc = FreeCAD.openDocument({doc.FileName!r})
doc.recompute()
print("volume", round(doc.Part1.Shape.Volume), flush=True)
"""
    hide = "import sys\nsys.modules['networkx'] = None\n"
    printed = run_freecad(script, tmp_path, with_ortho=True, before_start=hide)
    assert "volume 60000" in printed
    assert printed.count("pip install networkx") == 1
    assert "Traceback" not in printed


def imported(path):
    doc = FreeCAD.newDocument()
    Import.insert(str(path), doc.Name)
    return {obj.Label: obj.Shape for obj in doc.Objects if obj.isDerivedFrom("Part::Feature")}


@pytest.mark.parametrize("name", ["bracket", "vice", "enclosure", "cabinet"])
@pytest.mark.parametrize("export", [ortho.export_step, Import.export])
def test_step_has_the_finished_solid_under_its_label(doc, tmp_path, name, export):
    part = example(name)
    part.Label = "Größe 1"
    export([part], str(tmp_path / "part.step"))
    ((label, shape),) = imported(tmp_path / "part.step").items()
    assert (label, len(shape.Solids), shape.isValid()) == ("Größe 1", 1, True)
    assert shape.Volume == pytest.approx(part.Shape.Volume, rel=1e-9)


def test_step_keeps_where_each_component_is(doc, tmp_path):
    example("enclosure")
    container = doc.addObject("App::Part", "Container")
    container.addObject(doc.Board)
    container.Placement.Base = Vector(0, 0, 100)
    doc.Laminate.ZLen = 2
    ortho.export_step([doc.Enclosure, doc.Laminate], tmp_path / "both.stp")
    assert FreeCAD.ActiveDocument == doc
    # Import.insert crashes the console of 0.20.2 on any file with several objects.
    text = (tmp_path / "both.stp").read_text()
    assert all(f"PRODUCT('{label}'" in text for label in ("Enclosure", "Board"))
    tops = sorted(solid.BoundBox.ZMax for solid in Part.read(str(tmp_path / "both.stp")).Solids)
    assert tops == pytest.approx([30, 109.5])


def test_a_failed_export_says_why_and_keeps_the_earlier_file(doc, part, base, tmp_path, console):
    path = tmp_path / "part.step"
    path.write_text("earlier")
    settle(doc)
    with refused(doc, "could not be written"):
        ortho.export_step(part, tmp_path / "missing" / "part.step")
    with refused(doc, "nothing to export"):
        ortho.export_step([], path)
    base.setExpression("XLen", "0 mm")
    with pytest.raises(ortho.OrthoError, match="Part1 is in error"):
        ortho.export_step(part, path)
    assert "above zero" in console()
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [
        ("part.step", "earlier")
    ]


def test_an_export_to_a_full_disk_says_why_and_keeps_the_earlier_file(doc, tmp_path, console):
    resource = pytest.importorskip("resource")
    part, path = example("bracket"), tmp_path / "part.step"
    path.write_text("earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    # Past this limit a write fails as it does on a full disk.
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (8000, limits[1]))
    try:
        with refused(doc, "part.step could not be written", os.strerror(errno.EFBIG)):
            ortho.export_step(part, path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert {each.name: each.read_text() for each in tmp_path.iterdir()} == {"part.step": "earlier"}
    assert list(FreeCAD.listDocuments()) == [doc.Name]


def test_an_export_respects_a_files_permissions(doc, part, base, tmp_path):
    path = tmp_path / "part.step"
    path.write_text("earlier")
    path.chmod(0o600)
    ortho.export_step(part, path)
    assert path.stat().st_mode & 0o777 == 0o600
    path.chmod(0o400)
    if os.access(path, os.W_OK):
        pytest.skip("this user may write any file")
    with refused(doc, "could not be written", "denied"):
        ortho.export_step(part, path)


def test_the_manifest_loads_and_agrees_with_the_package():
    manifest = FreeCAD.Metadata(str(TOP / "package.xml"))
    (workbench,) = manifest.Content["workbench"]
    assert (manifest.Version, workbench.Classname) == (ortho.__version__, "OrthoWorkbench")
    assert {each["package"] for each in workbench.Depend} >= {
        "numpy",
        "networkx",
        "part",
        "techdraw",
    }
    assert (manifest.FreeCADMin, len(manifest.Tag)) == ("0.20.2", 5)
    assert (TOP / manifest.Icon).is_file()
