import math
import random

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.model.planes import FACES

from helpers import boxes, example, refused, reopened, settle, sheet, span
from paired_parts import at, bounds, doweled, hole, kinds, named, pin, plate, pose, where

ROW = [(20, 25), (60, 25)]


def freedoms(gauge):
    return {each.component.Label: (each.degrees, each.text) for each in ortho.freedom(gauge)}


def is_seated(pair):
    return where(pair.Inner, "ZMin") == where(pair.Outer, "ZMin")


def test_a_pin_on_any_face_seats_in_a_hole_on_any_other(doc):
    rng, cube = random.Random(9), {"x": (0, 40), "y": (0, 40), "z": (0, 40)}
    for one, other in zip(FACES, rng.sample(sorted(FACES), 6), strict=True):
        spots = ({a: rng.randint(10, 30) for a in "xyz" if a != f[0].lower()} for f in (one, other))
        peg = pin(plate("Gauge", **cube), face=one, **next(spots))
        bore = hole(plate("Other", **cube), face=other, **next(spots))
        gauge = ortho.component_of(peg)
        gauge.Placement = start = Placement(Vector(5, 6, 7), Rotation(10, 20, 30))
        ortho.add_pair(peg, bore)
        ortho.assemble(gauge)
        assert where(peg, str(FACES[one].opposite)) == pytest.approx(where(bore, other), abs=1e-6)
        assert gauge.Placement == start
        assert freedoms(gauge).popitem()[1] == (1, f"turns about {one[0]}")
        assert kinds(gauge) == []


def test_a_second_pin_decides_the_turn(doc):
    base, lid, pairs = doweled(ROW, [(40, 5), (40, 45)])
    ortho.assemble(base)
    settle(doc)
    assert bounds(lid) == (15, 65, -15, 65, 10, 20)
    assert all(map(is_seated, pairs))
    assert freedoms(base) == {"Lid": (0, "fixed")}


def test_a_lid_with_through_holes_is_turned_over_only_if_need_be(doc):
    pins = [(20, 10), (60, 10), (20, 40)]
    base, lid, _ = doweled(pins, pins, length=10)
    ortho.assemble(base)
    assert lid.Placement == Placement(Vector(0, 0, 10), Rotation())
    base, lid, pairs = doweled(pins, [(80 - x, y) for x, y in pins], length=10)
    ortho.assemble(base)
    assert all(where(p.Inner, "ZMin") == where(p.Outer, "ZMax") for p in pairs)
    assert kinds(base) == []


def test_root_and_mouth_are_those_of_the_solid(doc):
    base, lid = (ortho.component_of(plate(name)) for name in ("Base", "Lid"))
    across = {"x": (15, 25), "y": (20, 30)}
    peg = ortho.add_block(base, "Sunk", "cylinder", z=(2, 15), **across)
    bore = ortho.add_block(lid, "Overshooting", "cylinder", cut=True, z=(-3, 7), **across)
    pair = ortho.add_pair(peg, bore)
    ortho.assemble(base)
    assert tuple(lid.Placement.Base) == (0, 0, 10)
    schemes = [ortho.make_scheme(each) for each in (base, lid)]
    stack = ortho.query(schemes[0], (peg, "ZMax"), (bore, "ZMax"))
    assert (stack.nominal, stack.maximum) == (2, 2.6)  # 7 + 10 - 15, each within 0.2
    pair.Seat = "floor"
    assert (tuple(lid.Placement.Base), kinds(base)) == ((0, 0, 8), ["interference"])


def test_placement_follows_edits_expressions_and_the_gauge(doc):
    base, lid, (pair,) = doweled(ROW[:1], ROW[:1])
    assembly = ortho.assemble(base)
    cut = doc.addObject("Part::Mirroring", "Mirror")
    cut.Source = lid
    stock = ortho.blocks(base)[0]
    stock.ZLen = 15
    assert lid.Placement.Base.z == 15
    cells = sheet(doc, height=20)
    stock.setExpression("ZLen", "Sheet.height")
    settle(doc)
    cells.set("A1", "30")
    settle(doc)
    assert (lid.Placement.Base.z, cut.Shape.BoundBox.ZMax) == pytest.approx((30, -30))
    base.Placement = moved = Placement(Vector(100, 0, 0), Rotation(90, 0, 0))
    settle(doc)
    assert pose(lid.Placement) == pytest.approx(
        pose(moved * Placement(Vector(0, 0, 30), Rotation())), abs=1e-7
    )
    base.setExpression("Placement.Base.z", "Sheet.height")
    settle(doc)
    assert (lid.Placement.Base.z, is_seated(pair)) == (pytest.approx(60), True)
    ortho.remove(assembly)
    cells.set("A1", "10")
    settle(doc)
    assert lid.Placement.Base.z == pytest.approx(60)


def test_containers_and_a_new_gauge(doc):
    base, lid, (pair,) = doweled(ROW[:1], ROW[1:])
    container = doc.addObject("App::Part", "Container")
    container.addObject(lid)
    container.Placement = Placement(Vector(1, 2, 3), Rotation(0, 90, 0))
    assembly = ortho.assemble(base)
    assert is_seated(pair)
    assert ortho.assemble(lid) == assembly == ortho.assembly_of(base)
    lid.Placement = Placement()
    settle(doc)
    assert (lid.Placement, is_seated(pair)) == (Placement(), True)


def test_misalignment_counts_only_beyond_the_clearance(doc):
    base, _, pairs = doweled(ROW, [(20, 25), (60.25, 25)], clearance=0.3)
    assert kinds(base) == []
    for pair in pairs:
        pair.Gap = 0.2
    finding = ortho.check_assembly(base)[0]
    assert (finding.kind, finding.amount, finding.worst_case) == ("misalignment", 0.05, False)
    assert finding.pairs == tuple(pairs)


def test_a_pin_that_is_too_long_interferes(doc):
    base, _, _ = doweled(ROW[:1], ROW[:1], length=4)
    (finding,) = ortho.check_assembly(base)
    assert (finding.kind, finding.amount) == ("interference", pytest.approx(math.pi * 25 * 2))


def test_pairs_that_no_turn_can_join(doc):
    base, lid, _ = doweled(ROW[:1], ROW[:1])
    side = hole(ortho.blocks(lid)[0], "Side", 4, face="XMax", y=25, z=5)
    ortho.add_pair(pin(ortho.blocks(base)[0], "Second", 4, x=60, y=25), side)
    assert "No turn of Lid" in ortho.check_assembly(base)[0].message


def toleranced(parts, pairs, tolerance, axis="X"):
    for part, side in zip(parts, ("Inner", "Outer"), strict=True):
        scheme = next(iter(ortho.schemes(part)), None) or ortho.make_scheme(part)
        ends = [(getattr(pair, side), f"{axis}Mid") for pair in pairs]
        ortho.specify(scheme, *ends, tolerance=tolerance)


def test_the_worst_case_comes_from_each_scheme(doc):
    # 10 H8/f7 has at least 0.013, so the two spacings may differ by that much.
    *parts, pairs = doweled(ROW, ROW, function="running")
    assert kinds(parts[0]) == []
    for part in parts:
        ortho.make_scheme(part)
    (finding,) = ortho.check_assembly(parts[0])
    assert (finding.kind, finding.worst_case) == ("misalignment", True)
    assert finding.amount == pytest.approx(2 * (0.2 + 0.3) - 0.013)
    toleranced(parts, pairs, 0.0065)
    assert kinds(parts[0]) == []
    toleranced(parts, pairs, 0.007)
    assert ortho.check_assembly(parts[0])[0].amount == pytest.approx(0.001)


def test_on_a_diagonal_only_the_distance_between_two_pins_counts(doc):
    spots = [(20, 10), (60, 40)]
    *parts, pairs = doweled(spots, spots, function="running")
    toleranced(parts, pairs, 0.01, "X")
    toleranced(parts, pairs, 0.02, "Y")
    expected = 2 * (0.8 * 0.01 + 0.6 * 0.02) - 0.013
    assert ortho.check_assembly(parts[0])[0].amount == pytest.approx(expected)


def test_a_pin_and_a_slot_engage_at_any_tolerance(doc):
    base, lid, _ = doweled(ROW[:1], ROW[:1])
    faces = (ortho.blocks(base)[0], "ZMax"), (ortho.blocks(lid)[0], "ZMin")
    ortho.add_pair(*faces, "face_against_face")
    pair = ortho.make_pair(*faces, "pin_in_slot", 6, at=((60, 35, 0), (62, 35, 0)))
    for part in (base, lid):
        ortho.make_scheme(part)
    assert (kinds(base), freedoms(base)["Lid"][0]) == ([], 0)
    ortho.links(pair.Outer)[2].Distance = 70
    assert "misses by 4 mm" in ortho.check_assembly(base)[0].message
    ortho.align(base)
    assert (pair.Outer.XMid.Value, kinds(base)) == (60, [])


def ring(last):
    """Two posts on a base, each on one pin, and a bridge that must find both."""
    base, bridge = plate("Base"), plate("Bridge")
    for name, x, reach in (("Left", 10, 10), ("Right", 70, last)):
        post = plate(name, x=(0, 20), y=(0, 20))
        ortho.add_pair(pin(base, diameter=4, x=x, y=25), hole(post, x=10, y=10))
        top = pin(post, diameter=4, x=15, y=10)
        ortho.add_pair(top, hole(bridge, x=reach, y=25))
    return ortho.component_of(base)


def test_a_loop_decides_the_turns_or_cannot_close(doc):
    # The posts' pins are 5 off centre, so they can be 50, 60 or 70 apart.
    assert kinds(ring(60)) == []
    base = ring(63)
    finding = ortho.check_assembly(base)[0]
    assert (finding.kind, finding.amount, len(finding.components)) == ("open_loop", 3, 4)
    ortho.align(base)
    assert kinds(base) == []


def test_a_loose_dowel_and_a_key_find_their_floors(doc):
    base, lid = plate("Base"), plate("Lid")
    dowel = ortho.add_block(ortho.make_component("Dowel"), "Rod", "cylinder", axis="X",
                            x=(0, 16), y=(0, 10), z=(0, 10))  # fmt: skip
    key = plate("Key", x=(0, 7), y=(0, 20), z=(0, 8))
    for stock in (base, lid):
        ortho.add_pair(dowel, hole(stock, face="ZMax"))
    gauge = ortho.component_of(base)
    way = ortho.add_block(gauge, "Way", cut=True, x=20, y=8, z=4, on=at(base, "ZMin", x=60, y=25))
    ortho.add_pair(key, way, "key_in_keyway")
    ortho.assemble(gauge)
    settle(doc)
    assert bounds(ortho.component_of(dowel)) == (15, 25, 20, 30, 2, 18)
    assert bounds(ortho.component_of(key)) == (50, 70, 21, 29, -3, 4)
    assert (where(lid, "ZMax")[2], kinds(gauge)) == (10, [])


def test_align_moves_the_stray_hole_by_its_own_link(doc):
    spots = [(20, 10), (60, 10), (60, 40)]
    base, _, pairs = doweled(spots, [(27, 11), (65, 10), (65, 40)])
    before = boxes(doc)
    assert ortho.preview_alignment(base).moved == ortho.align(base).moved == (pairs[0].Outer,)
    assert (where(pairs[0].Outer)[:2], kinds(base)) == ((25, 10), [])
    assert ortho.links(pairs[0].Outer)[1].Distance.Value == 25
    settle(doc)
    doc.undo()
    assert boxes(doc) == before
    ortho.links(pairs[0].Outer)[1].setExpression("Distance", "27 mm")
    with refused(doc, "cannot be aligned to Base", "Hole0 XMid from"):
        ortho.align(base)


def test_features_are_kept_aligned(doc):
    base, lid, pairs = doweled(ROW, [(40, 5), (40, 47)])
    ortho.align(base, keep=True)
    link, start = ortho.links(pairs[1].Inner)[1], lid.Placement
    link.Distance = 55
    assert (pairs[1].Outer.YMid.Value, lid.Placement) == (40, start)
    ortho.links(pairs[0].Inner)[2].setExpression("Distance", f"{sheet(doc, y=40).Name}.y")
    settle(doc)
    assert (all(map(is_seated, pairs)), lid.Placement, kinds(base)) == (True, start, [])
    with refused(doc, "Hole1 is kept in line with Pin1"):
        ortho.set_link(
            ortho.links(pairs[1].Outer)[2], ortho.offset(lid.Blocks[0], "YMin", "YMid", 30)
        )
    ortho.assembly_of(base).KeepAligned = False
    link.Distance = 56
    assert "misalignment" in kinds(base)


def test_align_changes_the_pitch_of_a_pattern(doc):
    base, lid, (pair,) = doweled([(15, 25)], [(15, 25)])
    rows = [ortho.linear_pattern(b, "X", 3, p) for b, p in ((pair.Inner, 20), (pair.Outer, 22))]
    for copies in zip(base.Blocks[2:], lid.Blocks[2:], strict=True):
        ortho.add_pair(*copies)
    ortho.align(base, keep=True)
    assert rows[1].Pitch.Value == 20
    rows[0].Pitch = 25
    lid.Blocks[3].Diameter = 8
    settle(doc)
    assert (span(lid.Blocks[3], "X"), pair.Inner.Diameter.Value, kinds(base)) == ((61, 69), 8, [])


def test_the_shigley_chain_as_separate_components(doc):
    # Shigley's Mechanical Engineering Design, Example 1-3, in inches: w is -0.005 to 0.015.
    def rod(part, name, diameter, **more):
        across = {} if "on" in more else dict.fromkeys("yz", {"mid": 0})  # noqa: RUF024
        return ortho.add_block(
            part, name, "cylinder", axis="X", diameter=diameter, **across, **more
        )

    screw = ortho.make_component("Screw")
    head = rod(screw, "Head", 24, x=(-8, 0))
    shank = rod(screw, "Shank", 12, x="1.75 in", on=ortho.center_face(head, "XMax"))
    scheme, last = ortho.make_scheme(screw), (head, "XMax")
    ortho.specify(scheme, last, (shank, "XMax"), tolerance="0.003 in")
    for name, length, tolerance in (("B", 0.75, 0.001), ("C", 0.12, 0.005), ("D", 0.875, 0.001)):
        part = ortho.make_component(name)
        sleeve = rod(part, f"Sleeve {name}", 20, x=(50, 50 + 25.4 * length))
        bore = rod(
            part, "Bore", 12, cut=True, x=25.4 * length, on=ortho.center_face(sleeve, "XMin")
        )
        ends = [(sleeve, "XMin"), (sleeve, "XMax")][:: -1 if name == "C" else 1]
        ortho.specify(ortho.make_scheme(part), *ends, tolerance=25.4 * tolerance)
        ortho.add_pair(shank, bore, "shaft_in_bearing")
        ortho.add_pair(last, ends[0], "face_against_face")
        last = ends[1]
    stack = ortho.query(scheme, last, (shank, "XMax"))
    inches = [each / 25.4 for each in (stack.nominal, stack.minimum, stack.maximum, stack.rss)]
    assert inches == pytest.approx([0.005, -0.005, 0.015, 0.006])
    assert (len(stack.chain), kinds(screw)) == (4, [])
    need = ortho.add_requirement(scheme, "End float", last, (shank, "XMax"), 0, 0.254)
    settle(doc)
    assert need.Status == "fails"
    assert len(ortho.allocate(need)) == 4
    settle(doc)
    assert need.Status == "passes"


def test_a_chain_through_a_fit_counts_each_size_once(doc, console):
    base, lid = plate("Base"), plate("Lid")
    pair = ortho.make_pair((base, "ZMax"), (lid, "ZMin"), "slider_in_slot", 20, height=4)
    scheme, walls = ortho.make_scheme(ortho.component_of(base)), (pair.Inner, pair.Outer)
    ends = [(each, "YMax") for each in walls]
    with refused(doc, "Lid, which has no scheme"):
        ortho.query(scheme, *ends)
    other = ortho.make_scheme(ortho.component_of(lid))
    stack = ortho.query(scheme, *ends)
    assert (stack.minimum, stack.maximum) == pytest.approx((0, 0.041))
    with refused(doc, "No face or fit holds Lid"):
        ortho.query(scheme, (base, "XMax"), (lid, "XMax"))
    with refused(doc, "not parallel"):
        ortho.query(scheme, (base, "YMax"), (lid, "ZMax"))
    need = ortho.add_requirement(scheme, "Play", *ends, maximum=0.05)
    tall = ortho.add_requirement(scheme, "Height", (base, "ZMin"), (lid, "ZMax"), maximum=20.4)
    settle(doc)
    assert (need.Status, tall.Summary) == ("passes", "Passes: 19.6 to 20.4 mm.")
    pair.Function = "running"
    ortho.specify(other, (lid, "ZMin"), (lid, "ZMax"), tolerance=0.1)
    settle(doc)
    assert (need.Status, tall.Summary) == ("fails", "Passes: 19.7 to 20.3 mm.")
    ortho.remove(pair)
    settle(doc)
    assert (tall.Status, "No sound pairs" in console()) == ("broken", True)
    doc.undo()
    settle(doc)
    assert (tall.Status, "0.074" in console()) == ("passes", True)


def test_the_fixture_through_edits_undo_and_reopening(doc, tmp_path):
    base = example("fixture")
    fence, jaw = named(doc, "Fence"), named(doc, "Jaw")
    settle(doc)
    assert bounds(fence) == (130, 160, 0, 100, 20, 45)
    assert bounds(jaw) == (60, 100, 20, 80, 13, 40)
    assert freedoms(base) == {"Fence": (0, "fixed"), "Jaw": (1, "slides along X")}
    assert (kinds(base), ortho.clearance(named(doc, "Slide"))) == ([], (0.007, 0.041))
    moves = {part.Label: tuple(by) for part, by in ortho.explosion(base)}
    assert moves == {"Base": (0, 0, 0), "Fence": (0, 0, 52), "Jaw": (0, 0, 59)}
    jaw.Placement.Base.x -= 30
    settle(doc)
    before = boxes(doc)
    named(doc, "Front dowel hole").Diameter = 12
    named(doc, "Slide slider").YLen = 16
    named(doc, "Plate").ZLen = 25
    settle(doc)
    assert (named(doc, "Front dowel pin").XLen.Value, span(named(doc, "Slide slot"), "Y")) == (
        12,
        (42, 58),
    )
    assert (bounds(jaw), kinds(base)) == ((30, 70, 20, 80, 18, 45), [])
    for _ in range(3):
        doc.undo()
    settle(doc)
    assert (boxes(doc), bounds(jaw)) == (before, (30, 70, 20, 80, 13, 40))
    doc = reopened(doc, tmp_path)
    named(doc, "Back screw tapped hole").Thread = "M6"
    named(doc, "Plate").YLen = 120
    settle(doc)
    assert named(doc, "Back screw clearance hole").Thread == "M6"
    assert bounds(named(doc, "Jaw")) == (30, 70, 30, 90, 13, 40)
    assert kinds(named(doc, "Base")) == []


def test_step_keeps_names_and_placements(doc, tmp_path):
    path, labels = tmp_path / "fixture.step", ("Base", "Fence", "Jaw")
    ortho.export_step(ortho.assembly_of(example("fixture")), path)
    assert all(f"PRODUCT('{label}'" in path.read_text() for label in labels)
    solids = sorted(Part.read(str(path)).Solids, key=lambda solid: -solid.Volume)
    for label, solid in zip(labels, solids, strict=True):
        part = named(doc, label)
        assert pose(solid.Placement) == pytest.approx(pose(part.Placement), abs=1e-7)
        assert (solid.CenterOfMass - part.Shape.Solids[0].CenterOfMass).Length < 1e-6


def test_components_work_in_the_assembly_workbench(doc):
    joints = pytest.importorskip("JointObject", reason="this FreeCAD has no Assembly workbench")
    base, lid, _ = doweled(ROW, ROW)
    ortho.assemble(base)
    native = doc.addObject("Assembly::AssemblyObject", "Native")
    group = native.newObject("Assembly::JointGroup", "Joints")
    links = [native.newObject("App::Link", "Link") for _ in range(2)]
    links[0].LinkedObject, links[1].LinkedObject = base, lid
    links[1].Placement.Base = Vector(200, 0, 0)
    doc.recompute()
    joints.GroundedJoint(group.newObject("App::FeaturePython", "Ground"), links[0])
    joint = group.newObject("App::FeaturePython", "Fixed")
    joints.Joint(joint, 0)
    for number, (link, face) in enumerate(zip(links, ("XMax", "XMin"), strict=True), 1):
        part = link.LinkedObject
        names = (f"Face{n}" for n in range(1, len(part.Shape.Faces) + 1))
        name = next(each for each in names if ortho.face_owner(part, each)[1] == face)
        setattr(joint, f"Reference{number}", [native, [f"{link.Name}.{name}"] * 2])
    for length in (80, 100):
        base.Blocks[0].XLen = length
        doc.recompute()
        joint.Proxy.updateJCSPlacements(joint)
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


def test_a_chain_of_turned_components_and_its_stack_ups_agree_with_the_solids(doc):
    rng, cube = random.Random(4), {"x": (0, 40), "y": (0, 40), "z": (0, 40)}
    stocks, entry, faces = [plate("Part0", **cube)], "XMin", []

    def spots(face):
        u, v = rng.sample([axis for axis in "xyz" if axis != face[0].lower()], 2)
        start, side = rng.choice([(8, 1), (30, -1)]), rng.randint(10, 30)
        return [{u: start[0] + start[1] * step, v: side} for step in (0, 21)]

    for number in range(1, 5):
        leaving, entry = str(FACES[entry].opposite), rng.choice(sorted(FACES))
        stocks.append(plate(f"Part{number}", **cube))
        for one, other in zip(spots(leaving), spots(entry), strict=True):
            peg, bore = pin(stocks[-2], face=leaving, **one), hole(stocks[-1], face=entry, **other)
            pair = ortho.add_pair(peg, bore, function="sliding")
            faces.append((pair, str(FACES[leaving].opposite), entry))
    parts = [ortho.component_of(each) for each in stocks]
    ortho.assemble(parts[2])
    assert all(where(p.Inner, root) == where(p.Outer, mouth) for p, root, mouth in faces)
    assert (kinds(parts[2]), {each.degrees for each in ortho.freedom(parts[2])}) == ([], {0})
    schemes = [ortho.make_scheme(part) for part in parts]
    for first, last in ((0, 4), (4, 1), (3, 2)):
        for name in ("XMin", "YMax", "ZMin"):
            axis, back = FACES[name].axis, parts[first].Placement.inverse()
            levels = {f: back.multVec(Vector(*where(stocks[last], f)))[axis] for f in FACES}
            far = max(levels, key=levels.get)
            stack = ortho.query(schemes[first], (stocks[first], name), (stocks[last], far))
            assert stack.nominal == pytest.approx(levels[far] - getattr(stocks[first], name).Value)


def test_screws_have_the_room_of_the_fixed_fastener_rule(doc):
    # With a 6.6 hole for M6, the two spacings may differ by 0.6 along the line between the screws.
    base, lid = plate("Base"), plate("Lid")
    parts = [ortho.component_of(each) for each in (lid, base)]
    pairs = [
        ortho.make_pair((lid, "ZMin"), (base, "ZMax"), "screw_in_hole", "M6", at=[(x, y, 0)] * 2)
        for x in (10, 70)
        for y in (10, 40)
    ]
    toleranced(parts, pairs[:2], 0.1, "Y")
    toleranced(parts, pairs[::2], 0.28, "X")
    assert kinds(parts[1]) == []  # On the diagonal: 2 * (0.894 * 0.28 + 0.447 * 0.1) = 0.59.
    toleranced(parts, pairs[:2], 0.2, "Y")
    assert ortho.check_assembly(parts[1])[0].amount >= 2 * (0.894 * 0.28 + 0.447 * 0.2) - 0.6


def test_a_face_with_a_gap_and_what_it_leaves_free(doc, tmp_path):
    base, lid = plate("Base"), plate("Lid", x=(200, 220))
    pair = ortho.add_pair((lid, "XMin"), (base, "ZMin"), "face_against_face", clearance=0.5)
    gauge, other = ortho.component_of(base), ortho.component_of(lid)
    ortho.assemble(gauge)
    assert where(lid, "XMin")[2] == -0.5
    assert freedoms(gauge) == {"Lid": (3, "slides along X and Y, turns about Z")}
    ortho.make_scheme(other)
    need = ortho.add_requirement(
        ortho.make_scheme(gauge), "Reach", (base, "ZMin"), (lid, "XMax"), -21
    )
    stack = ortho.verify(need).stack
    assert (stack.minimum, stack.maximum) == (-20.7, -20.3)
    ortho.export_stack_report(need, tmp_path / "reach.csv")
    assert f"Gap at {pair.Label}" in (tmp_path / "reach.csv").read_text(encoding="utf-8")
    proposed = ortho.propose_scheme(need.Scheme)
    assert ortho.verify(ortho.requirements(proposed)[0]).stack.minimum == -20.7


def test_deleting_a_component_or_joining_two_assemblies(doc, console):
    base, lid, _ = doweled(ROW[:1], ROW[:1])
    third, _, _ = doweled(ROW[:1], ROW[:1])
    first, _ = ortho.assemble(base), ortho.assemble(third)
    ortho.add_pair((lid.Blocks[0], "ZMax"), (third.Blocks[0], "ZMin"), "face_against_face")
    doc.recompute()
    assert (third.Placement.Base.z, "Delete one" in console()) == (20, True)
    assert ortho.assemble(base) == first
    settle(doc)
    ortho.remove(lid)
    doc.recompute()
    assert (third.Placement.Base.z, "was deleted" in console()) == (20, True)
    doc.undo()
    base.Blocks[0].ZLen = 12
    settle(doc)
    assert third.Placement.Base.z == 22


def test_a_long_pin_does_not_pull_a_lid_through_the_plate_under_it(doc):
    base, middle, lid = (plate(name) for name in ("Base", "Middle", "Lid"))
    ortho.add_pair(pin(base, "Long", length=15), hole(lid))
    hole(middle, "Passage", diameter=12, length=10)
    for lower, upper in ((base, middle), (middle, lid)):
        ortho.add_pair(pin(lower, length=4, x=60, y=25), hole(upper, length=5, x=60, y=25))
    gauge = ortho.component_of(base)
    ortho.assemble(gauge)
    assert (where(middle, "ZMin")[2], where(lid, "ZMin")[2], kinds(gauge)) == (10, 20, [])


def test_a_shaft_in_two_bearings_and_a_block_in_a_slot(doc):
    frame = plate("Frame")
    gauge = ortho.component_of(frame)
    shaft = ortho.add_block(
        ortho.make_component("Shaft"), "Rod", "cylinder", x=(0, 10), y=(0, 10), z=(200, 300)
    )
    for side in ("XMin", "XMax"):
        cheek = ortho.add_block(gauge, "Cheek", on=ortho.two_corner(frame, "ZMax", side), x=8, z=40)
        ortho.add_pair(shaft, hole(cheek, face=side, y=25, z=30), "shaft_in_bearing")
    slot = ortho.add_block(gauge, "Slot", cut=True, x=(30, 50), y=(-5, 55), z=(6, 12))
    slider = plate("Slider", x=(300, 330), y=(0, 20), z=(0, 12))
    ortho.add_pair(slider, slot, "slider_in_slot")
    ortho.assemble(gauge)
    assert (where(shaft), where(slider)) == ((40, 25, 40), (40, 25, 12))
    assert freedoms(gauge) == {
        "Shaft": (2, "slides along X, turns about X"),
        "Slider": (1, "slides along Y"),
    }
    assert kinds(gauge) == []
