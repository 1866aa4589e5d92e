"""What is saved or exported is the solid, whatever is shown."""

import re
import zipfile
from math import pi

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from invariants import files_hold_the_solid

import freecad_ortho as ortho
from freecad_ortho.document.downstream import finished
from freecad_ortho.exchange import step
from freecad_ortho.exchange.files import replacing
from freecad_ortho.solids.brep import cache

from helpers import reopened, settle, volume

STOCK = ("", False, (0, 40), (0, 30), (0, 20))
TANGENT = {
    "a cross-bored post": [
        ("Z", False, (5, 20), (5, 20), (0, 25)),
        ("X", True, (10, 50), (0, 20), (5, 25)),
    ],
    "a void that touches a face": [
        STOCK,
        ("X", True, (30, 40), (10, 25), (5, 20)),
        ("X", True, (10, 30), (15, 20), (0, 5)),
    ],
    "a sliver thinner than the probe": [
        STOCK,
        ("X", True, (25, 30), (0, 10), (0, 10)),
        ("", True, (15, 25), (0, 10), (5, 20)),
        ("Y", True, (25, 45), (0, 30), (0, 20)),
        ("X", False, (25, 30), (5, 20), (0, 15)),
    ],
}
"""For each block the axis of a cylinder, whether it cuts, and its spans."""


def built(part, rows):
    """Gives the same solid by Part's Booleans."""
    plain = None
    for number, (axis, cut, *spans) in enumerate(rows):
        shape = {"shape": "cylinder", "axis": axis} if axis else {}
        ortho.add_block(
            part, f"B{number}", cut=cut, **shape, **dict(zip("xyz", spans, strict=True))
        )
        low, high = (Vector(*corner) for corner in zip(*spans, strict=True))
        tool = Part.makeBox(*(high - low), low)
        if axis:
            along = Vector(*(each == axis for each in "XYZ"))
            length = (high - low).dot(along)
            start = (low + high - along * length) / 2
            tool = Part.makeCylinder((sum(high - low) - length) / 4, length, start, along)
        plain = tool if plain is None else plain.cut(tool) if cut else plain.fuse(tool)
    return plain


@pytest.mark.parametrize("name", TANGENT)
def test_a_solid_with_tangent_cylinders_is_built_saved_and_exported(doc, part, name, tmp_path):
    plain = built(part, TANGENT[name])
    settle(doc)
    assert part.Shape.Volume == pytest.approx(plain.Volume, rel=1e-4)
    files_hold_the_solid(part, tmp_path)


def test_a_file_that_reads_back_wrong_does_not_replace_the_last(
    doc, part, base, tmp_path, monkeypatch
):
    ortho.export_step(part, path := tmp_path / "part.step")
    before, base.XLen = path.read_bytes(), 90
    monkeypatch.setattr(step.read_back.Part, "read", lambda name: Part.makeBox(1, 1, 1))
    with pytest.raises(ortho.OrthoError, match="Part1 would not read back"):
        ortho.export_step(part, path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_a_kernel_refusal_names_the_blocks_and_is_not_tried_again(doc, part, monkeypatch, console):
    tries = []
    monkeypatch.setattr(cache, "combinations", lambda *arguments: tries.append(1) or ())
    built(part, TANGENT["a cross-bored post"])
    ortho.add_block(part, "Apart", x=(90, 95), y=(0, 5), z=(0, 5))
    doc.recompute()
    count = len(tries)
    with pytest.raises(ortho.OrthoError, match="valid solid of B[01] and B[01]. This"):
        ortho.measure(part)
    assert len(tries) == count > 0 and "B1" in console()


def test_an_endless_surface_gets_bounds_that_freecad_can_read(doc, tmp_path):
    """Merging the halves of a cylinder can leave it trimmed to the kernel's infinity."""
    text = Part.makeCylinder(2, 5).exportBrepToString()
    endless = Part.Shape()
    endless.importBrepFromString(
        re.sub(r"(Surfaces 3\n)", r"\g<1>10 0 6.283185307179586 -2e+100 2e+100\n", text), False
    )
    assert "e+100" in endless.exportBrepToString()
    part = ortho.make_component("Rod")
    ortho.add_solid(part, "Rod", endless)
    settle(doc)
    assert "e+100" not in part.Shape.exportBrepToString()
    assert reopened(doc, tmp_path).Rod.Shape.Volume == pytest.approx(20 * pi)


def test_a_solid_that_did_not_load_is_rebuilt_on_opening(doc, part, hole, tmp_path, console):
    settle(doc)
    wanted = part.Shape.Volume
    doc.saveAs(str(whole := tmp_path / "whole.FCStd"))
    with zipfile.ZipFile(whole) as old, zipfile.ZipFile(path := tmp_path / "bad.FCStd", "w") as new:
        for name in old.namelist():
            new.writestr(name, b"" if name.endswith(".brp") else old.read(name))
    opened = FreeCAD.openDocument(str(path)).Part1
    assert opened.Shape.Volume == pytest.approx(wanted) == volume(opened)
    console()


def plate(doc, name, length=80):
    made = ortho.make_component(name, doc)
    ortho.add_block(made, "Plate", x=(0, length), y=(0, 50), z=(0, 10))
    return made


def exported(objects, folder):
    """The file's product names, and each solid's lowest corner and volume."""
    ortho.export_step(objects, path := folder / "out.step")
    solids = Part.read(str(path)).Solids
    found = ((s.BoundBox.XMin, s.BoundBox.YMin, s.BoundBox.ZMin, s.Volume) for s in solids)
    names = set(re.findall(r"PRODUCT\('([^']*)'", path.read_text()))
    return names, sorted(tuple(round(value, 5) for value in each) for each in found)


def test_containers_and_links_keep_their_parts_names_and_places(doc, tmp_path):
    outer, inner = (doc.addObject("App::Part", name) for name in ("Outer", "Inner"))
    left, right, folder = (
        plate(doc, "Left"),
        plate(doc, "Right", 40),
        doc.addObject("App::DocumentObjectGroup", "Folder"),
    )
    inner.addObject(left)
    twin = doc.addObject("App::Link", "Twin")
    twin.LinkedObject = inner
    outer.addObjects([inner, folder, twin])
    folder.addObject(right)
    outer.Placement.Base, inner.Placement.Base = Vector(1000, 0, 0), Vector(0, 100, 0)
    twin.Placement = Placement(Vector(0, 0, 50), Rotation(Vector(0, 0, 1), 90))
    left.Placement.Base, right.Visibility = Vector(5, 0, 0), False
    names, solids = exported(outer, tmp_path)
    assert names >= {"Outer", "Inner", "Left", "Right", "Twin"}
    assert solids == [(950, 5, 50, 40_000), (1000, 0, 0, 20_000), (1005, 100, 0, 40_000)]
    assert exported(inner, tmp_path)[1] == solids[2:]
    twin.LinkTransform, twin.Placement = True, Placement(Vector(0, 0, 50), Rotation())
    assert exported(twin, tmp_path)[1] == [(1005, 100, 50, 40_000)]


def test_a_link_array_and_a_scaled_link_give_all_their_solids(doc, tmp_path):
    row, big = (doc.addObject("App::Link", name) for name in ("Row", "Big"))
    holder = doc.addObject("App::Part", "Holder")
    holder.addObject(plate(doc, "Left"))
    row.LinkedObject, row.ElementCount, big.LinkedObject, big.Scale = doc.Left, 2, holder, 2
    row.Placement.Base, row.ElementList[1].Placement.Base = Vector(0, 0, 7), Vector(100, 0, 0)
    assert exported(row, tmp_path)[1] == [(0, 0, 7, 40_000), (100, 0, 7, 40_000)]
    row.ShowElement = False
    holder.addObjects([row, doc.Left])
    assert len(exported(holder, tmp_path)[1]) == 3
    holder.Group = [doc.Left]
    assert exported(big, tmp_path)[1] == [(0, 0, 0, 320_000)]


@pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="this FreeCAD has no Assembly workbench")
def test_an_assembly_workbench_assembly_keeps_its_parts(doc, tmp_path):
    assembly = doc.addObject("Assembly::AssemblyObject", "Vice")
    assembly.newObject("Assembly::JointGroup", "Joints")
    for at, name in enumerate(("Jaw", "Bed")):
        link = assembly.newObject("App::Link", f"{name}Link")
        link.LinkedObject, link.Placement.Base = plate(doc, name), Vector(0, 0, 20 * at)
    names, solids = exported(assembly, tmp_path)
    assert names >= {"Vice", "JawLink", "BedLink"}
    assert solids == [(0, 0, 0, 40_000), (0, 0, 20, 40_000)]


def chamfered(doc, solid, name="Chamfer"):
    doc.recompute()
    made = doc.addObject("Part::Chamfer", name)
    upright = next(
        at for at, edge in enumerate(solid.Shape.Edges, 1) if abs(edge.Length - 10) < 1e-6
    )
    made.Base, made.Edges = solid, [(upright, 2, 2)]
    return made


def test_the_finished_solid_is_found_by_what_is_built_on_it(doc, tmp_path):
    import Draft

    part = plate(doc, "Plate1")
    assert finished(part) == part
    body = doc.addObject("PartDesign::Body", "Body")
    body.BaseFeature = part
    chamfer = chamfered(doc, body)
    folder = doc.addObject("App::DocumentObjectGroup", "Folder")
    folder.Group = [part, body, chamfer]
    assert exported(folder, tmp_path)[1] == [(0, 0, 0, 40_000 - 20)]
    doc.addObject("Part::Mirroring", "Mirror").Source = chamfer
    Draft.make_clone(chamfer)
    doc.addObject("Part::Box", "Reader").setExpression("Length", "Plate1.XLen")
    doc.recompute()
    chamfer.Visibility = body.Visibility = False
    assert finished(part) == chamfer
    chamfered(doc, part, "Other")
    with pytest.raises(ortho.OrthoError, match="Select (Chamfer or Other|Other or Chamfer)"):
        finished(part)


def test_a_new_file_is_as_open_to_others_as_its_folder(tmp_path):
    """On Windows a file takes its access from the folder that it was made in."""
    (plain := tmp_path / "plain").mkdir()
    with replacing(tmp_path / "out.txt") as draft:
        draft.write_text("text")
        assert draft.parent.stat().st_mode == plain.stat().st_mode


@pytest.mark.parametrize("is_elsewhere", [False, True])
def test_a_drawing_copied_with_its_dependencies_follows_its_own_part(
    doc, part, base, scheme, tmp_path, is_elsewhere, console
):
    drawing = ortho.make_drawing(scheme)
    settle(doc)
    target = FreeCAD.newDocument() if is_elsewhere else doc
    copy = target.copyObject(drawing, True)
    assert all("Lost link" in line for line in console().splitlines())
    copy.Scheme.Component.Blocks[0].XLen = 95
    settle(target)
    texts = [{each.FormatSpec for each in one.Dimensions} & {"80", "95"} for one in (drawing, copy)]
    assert texts == [{"80"}, {"95"}] and copy.Page != drawing.Page
    assert len(copy.Page.Views) == len(drawing.Page.Views)
    ortho.export_drawing(copy, tmp_path / "copy.dxf")
    assert "95" in (tmp_path / "copy.dxf").read_text()


@pytest.mark.skipif(FreeCAD.Version()[0] == "0", reason="this FreeCAD has no materials")
def test_mass_is_that_of_the_material_unless_a_density_is_given(part, base):
    import Materials

    assert ortho.measure(part).mass == pytest.approx(0.314)
    cards = Materials.MaterialManager().Materials.values()
    part.ShapeMaterial = next(each for each in cards if each.Name == "Aluminum-6061-T6")
    assert (ortho.measure(part).mass, ortho.measure(part).density) == pytest.approx((0.108, 2700))
    assert ortho.measure(part, 7850).mass == pytest.approx(0.314)


@pytest.mark.parametrize("label", ['3/4" plate', "Bob's plate", "a\\b", "Plate <1", "Maß 5"])
def test_the_feature_file_keeps_an_expression_on_any_label(doc, part, base, wall, label, tmp_path):
    base.Label = label
    wall.setExpression("ZLen", "<<{}>>.XLen / 4".format(label.replace("\\", "\\\\")))
    ortho.export_features(part, tmp_path / "part.ortho")
    (copy,) = ortho.import_features(tmp_path / "part.ortho", FreeCAD.newDocument())
    copy.Blocks[0].XLen = 100
    assert copy.Blocks[1].ZLen.Value == 25


@pytest.mark.parametrize(
    "text", ["Base.Extra", "Base.Number * 1 mm", "Base.XLen / 80" + " + 1 mm" * 70]
)
def test_the_feature_file_leaves_out_an_expression_that_it_could_not_read(
    doc, part, base, wall, text, tmp_path, console
):
    base.addProperty("App::PropertyLength", "Extra").Extra = 7
    wall.setExpression("ZLen", text)
    ortho.export_features(part, tmp_path / "part.ortho")
    assert "Wall.ZLen" in console()
    (copy,) = ortho.import_features(tmp_path / "part.ortho", doc)
    assert volume(copy) == part.Shape.Volume
