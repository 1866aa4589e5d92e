"""Assemblies in STEP, in the feature file and in FreeCAD's Assembly workbench."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import freecad_ortho as ortho

from helpers import example, settle
from paired_parts import ROW, bounds, doweled, named, pose


def test_step_keeps_names_and_placements(doc, tmp_path):
    path, labels = tmp_path / "fixture.step", ("Base", "Fence", "Jaw")
    ortho.export_step(ortho.assembly_of(example("fixture")), path)
    assert all(f"PRODUCT('{label}'" in path.read_text() for label in labels)
    solids = sorted(Part.read(str(path)).Solids, key=lambda solid: -solid.Volume)
    for label, solid in zip(labels, solids, strict=True):
        part = named(doc, label)
        assert pose(solid.Placement) == pytest.approx(pose(part.Placement), abs=1e-7)
        assert (solid.CenterOfMass - part.Shape.Solids[0].CenterOfMass).Length < 1e-6


def test_step_takes_a_whole_document_and_passes_over_what_has_no_solid(doc, part, base, tmp_path):
    ortho.linear_pattern(base, "Z", 2, 20)
    ortho.make_scheme(part)
    ortho.export_step(doc.Objects, tmp_path / "all.step")
    assert Part.read(str(tmp_path / "all.step")).Volume == pytest.approx(80_000)


def test_components_work_in_the_assembly_workbench(doc):
    specs = pytest.importorskip("JointObject", reason="this FreeCAD has no Assembly workbench")
    base, lid, _ = doweled(ROW, ROW)
    ortho.assemble(base)
    native = doc.addObject("Assembly::AssemblyObject", "Native")
    group = native.newObject("Assembly::JointGroup", "Joints")
    links = [native.newObject("App::Link", "Link") for _ in range(2)]
    links[0].LinkedObject, links[1].LinkedObject = base, lid
    links[1].Placement.Base = Vector(200, 0, 0)
    doc.recompute()
    specs.GroundedJoint(group.newObject("App::FeaturePython", "Ground"), links[0])
    spec = group.newObject("App::FeaturePython", "Fixed")
    specs.Joint(spec, 0)
    for number, (link, face) in enumerate(zip(links, ("XMax", "XMin"), strict=True), 1):
        part = link.LinkedObject
        names = (f"Face{n}" for n in range(1, len(part.Shape.Faces) + 1))
        name = next(each for each in names if ortho.face_owner(part, each)[1] == face)
        # From FreeCAD 1.1 a joint links its component, and no longer the assembly that holds both.
        is_by_assembly = spec.getTypeIdOfProperty("Reference1").endswith("Hidden")
        owner, path = (native, f"{link.Name}.{name}") if is_by_assembly else (link, name)
        setattr(spec, f"Reference{number}", [owner, [path] * 2])
    for length in (80, 100):
        base.Blocks[0].XLen = length
        doc.recompute()
        spec.Proxy.updateJCSPlacements(spec)
        assert native.solve() == 0
        assert links[1].Placement.multVec(Vector(0, 25, 5)).x == pytest.approx(length)


def test_the_feature_file_keeps_pairs_assemblies_and_far_requirements(doc, tmp_path):
    base, jaw = example("fixture"), named(doc, "Jaw")
    ortho.make_scheme(jaw)
    ends = (named(doc, "Plate"), "ZMin"), (named(doc, "Body"), "ZMax")
    ortho.add_requirement(ortho.make_scheme(base), "Height", *ends, maximum=41)
    ortho.align(base, keep=True)
    paths = tmp_path / "one.json", tmp_path / "two.json"
    ortho.export_features([base, named(doc, "Fence"), jaw], paths[0])
    read = FreeCAD.newDocument("Read")
    ortho.export_features(ortho.import_features(paths[0], read), paths[1])
    assert paths[0].read_text() == paths[1].read_text()
    named(read, "Slide slot").YLen = 10
    named(read, "Plate").ZLen = 15
    settle(read)
    assert (named(read, "Slide slider").YLen.Value, named(read, "Slide").Function) == (
        10,
        "sliding",
    )
    assert ortho.verify(named(read, "Height")).stack.nominal == 35
    assert bounds(named(read, "Jaw")) == (60, 100, 20, 80, 8, 35)
