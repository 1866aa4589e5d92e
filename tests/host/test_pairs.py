import json

import pytest

import freecad_ortho as ortho
from freecad_ortho.operations.pairs import catalogue

from helpers import box, refused, reopened, settle, sheet, span, state
from paired_parts import at, hole, kinds, named, pin, plate


@pytest.fixture
def two(doc):
    return plate("Base"), plate("Lid")


@pytest.fixture
def pair(two):
    return ortho.add_pair(pin(two[0], diameter=20), hole(two[1]), "pin_in_hole", fit="H7/g6")


@pytest.fixture
def slide(two):
    return ortho.make_pair((two[0], "ZMax"), (two[1], "ZMin"), "slider_in_slot", 20, height=4)


def sizes(scheme):
    return [each.text for each in ortho.dimensions(scheme) if each.origin == "given"]


def scheme_at(block):
    return ortho.make_scheme(ortho.component_of(block))


def test_the_hole_takes_the_size_of_the_pin_about_its_centre(two):
    bore = ortho.add_block(
        ortho.component_of(two[1]), "Bore", "cylinder", cut=True, x=(15, 25), y=(20, 30), z=(0, 8)
    )
    ortho.add_pair(bore, pin(two[0], diameter=20), "pin_in_hole")
    assert box(bore) == ((10, 30), (15, 35), (0, 8))


def test_the_block_to_resize_can_be_chosen(doc, two):
    peg, bore = pin(two[0], diameter=10), hole(two[1], diameter=16)
    with refused(doc, "not one of its two blocks"):
        ortho.add_pair(peg, bore, resize=two[0])
    with refused(doc):
        ortho.add_pair(peg, bore, clearance=17, resize=peg)
    pair = ortho.add_pair(bore, peg, clearance=0.5, resize=peg)
    assert (peg.Diameter.Value, bore.Diameter.Value, peg.XMid.Value) == (15.5, 16, 20)
    ortho.lock(peg, "X")
    with refused(doc, "Pin"):
        ortho.set_pair(pair, clearance=1, resize=peg)
    screw = ortho.make_pair((two[0], "ZMin"), (two[1], "ZMax"), "screw_in_hole", "M6", depth=8)
    passage, thread = screw.Inner, screw.Outer
    ortho.remove(screw)
    thread.Thread = "M4"
    ortho.add_pair(passage, thread, "screw_in_hole", resize=passage)
    assert (passage.Thread, thread.Thread, passage.XLen.Value) == ("M4", "M4", 4.5)


def test_a_locked_hole_sizes_the_pin(two):
    peg, bore = pin(two[0], diameter=20), hole(two[1])
    ortho.lock(bore, "X")
    ortho.add_pair(peg, bore)
    assert peg.Diameter.Value == 10


@pytest.mark.parametrize(
    ("fit", "limits", "kind"),
    [
        # ISO 286-2 at 20 mm, in micrometres: H7 0 to 21, g6 -20 to -7, k6 2 to 15, s6 35 to 48.
        ("H7/g6", (0.007, 0.041), "clearance"),
        ("H7/h6", (0, 0.034), "clearance"),
        ("H7/k6", (-0.015, 0.019), "transition"),
        ("H7/s6", (-0.048, -0.014), "interference"),
    ],
)
def test_clearance(pair, fit, limits, kind):
    pair.Fit = fit
    assert (ortho.clearance(pair), ortho.fit_type(pair)) == (limits, kind)
    assert (pair.LeastClearance.Value, pair.MostClearance.Value) == limits


def test_either_side_drives_and_the_fit_stays(doc, pair, tmp_path):
    pair.Inner.Diameter = 12
    assert pair.Outer.Diameter.Value == 12
    pair.Outer.Diameter = 32
    settle(doc)
    assert (pair.Inner.Diameter.Value, pair.Summary) == (32, "Clearance fit: 0.009 to 0.05 mm")
    doc = reopened(doc, tmp_path)
    named(doc, "Hole").setExpression("Diameter", f"{sheet(doc, size=8).Name}.size")
    settle(doc)
    assert named(doc, "Pin").Diameter.Value == 8
    assert ortho.clearance(named(doc, "Pin in Hole")) == (0.005, 0.029)


def test_a_conflict_names_the_pair(doc, pair):
    ortho.lock(pair.Outer, "X")
    with refused(doc, 'the pair "Pin in Hole"', "lock"):
        ortho.set_length(pair.Inner, "X", 12)


def test_a_plain_clearance_is_in_the_solid(doc, pair):
    ortho.set_pair(pair, "printed")
    assert (pair.Outer.Diameter.Value, pair.Fit, ortho.clearance(pair)) == (20.3, "", (0.3, 0.3))
    pair.Outer.Diameter = 10
    assert pair.Inner.Diameter.Value == 9.7
    pair.Gap = 0.5
    assert (pair.Outer.Diameter.Value, pair.Function) == (10.2, "custom")
    cells = sheet(doc, gap=0.4)
    pair.setExpression("Gap", "Sheet.gap")
    settle(doc)
    cells.set("A1", "0.1")
    settle(doc)
    assert pair.Outer.Diameter.Value - pair.Inner.Diameter.Value == pytest.approx(0.1)
    ortho.specify(scheme_at(pair.Outer), (pair.Outer, "Diameter"), upper=0.05, lower=0)
    settle(doc)
    assert (pair.LeastClearance.Value, pair.MostClearance.Value) == (0.1, 0.15)
    pair.Function = "press"
    assert (pair.Outer.Diameter, pair.ExpressionEngine) == (pair.Inner.Diameter, [])


def test_the_function_sets_the_tolerances_in_both_schemes(doc, pair):
    schemes = scheme_at(pair.Inner), scheme_at(pair.Outer)
    assert [sizes(s) for s in schemes] == [["Ø20 g6 (-0.007/-0.020)"], ["Ø20 H7 (+0.021/0)"]]
    pair.Function = "running"
    assert [sizes(s) for s in schemes] == [["Ø20 f7 (-0.020/-0.041)"], ["Ø20 H8 (+0.033/0)"]]
    with refused(doc, "The pair Pin in Hole sets"):
        ortho.specify(schemes[0], (pair.Inner, "Diameter"), tolerance=0.1)
    ortho.dimension_by(schemes[1], pair.Outer, "radius")
    assert sizes(schemes[1]) == ["R10 +0.0165/0"]
    ortho.remove(pair)
    assert [sizes(s) for s in schemes] == [[], []]


def test_a_width_becomes_a_dimension_and_outlasts_a_datum_change(two, slide):
    scheme = scheme_at(slide.Outer)
    assert (sizes(scheme), ortho.check_scheme(scheme)) == (["20 H7 (+0.021/0)"], [])
    ortho.set_datum(scheme, (two[1], "YMax"))
    stack = ortho.query(scheme, (slide.Outer, "YMin"), (slide.Outer, "YMax"))
    assert (stack.minimum, stack.maximum) == (20, 20.021)
    assert "H7" not in scheme.Choices


def test_the_fit_of_a_width_is_on_both_drawings(doc, slide):
    for block, text in ((slide.Inner, "20 g6"), (slide.Outer, "20 H7")):
        drawing = ortho.make_drawing(scheme_at(block))
        assert any(text in each.FormatSpec for each in drawing.Dimensions)


def test_a_typed_dimension_keeps_the_centre_and_drives_the_partner(two):
    part = ortho.component_of(two[0])
    peg = ortho.add_block(part, "Peg", "cylinder", x=(15, 25), y=(20, 30), z=(10, 15))
    pair = ortho.add_pair(peg, hole(two[1]))
    ortho.set_dimension(ortho.make_scheme(part), (peg, "Diameter"), None, 12)
    assert (span(peg, "X"), pair.Outer.Diameter.Value) == ((14, 26), 12)


def test_a_drawing_follows_the_fit_through_undo(doc, pair):
    def words():
        settle(doc)
        return " ".join(line for note in drawing.Texts for line in note.Text)

    drawing = ortho.make_drawing(scheme_at(pair.Inner))
    assert "g6" in words()
    pair.Function = "press"
    assert "s6" in words()
    doc.undo()
    assert "g6" in words()
    ortho.remove(pair)
    assert "g6" not in words()


@pytest.mark.parametrize("kind", [k for k in ortho.pair_kinds() if k != "face_against_face"])
def test_every_kind_is_made_in_one_step_and_fits(doc, kind):
    one, other = plate("Base"), plate("Lid", x=(100, 130), y=(0, 60), z=(0, 90))
    before, is_screw = state(doc), kind == "screw_in_hole"
    pair = ortho.make_pair((one, "ZMax"), (other, "XMin"), kind, "M6" if is_screw else 10)
    assert kinds(ortho.component_of(one)) == []
    doc.undo()
    assert state(doc) == before
    doc.redo()
    for function in ortho.pair_kinds()[kind].functions:
        pair.Function = function
        assert pair.Function == function
    ortho.assemble(ortho.component_of(one))
    settle(doc)
    assert ortho.component_of(other).Shape.BoundBox.ZMin == pytest.approx(10)
    assert kinds(ortho.component_of(one)) == []


def test_a_tenon_ties_both_widths_across_turned_axes(two):
    parts = [ortho.component_of(each) for each in two]
    tenon = ortho.add_block(parts[0], "Tenon", x=30, y=8, z=5, on=ortho.center_face(two[0], "ZMax"))
    mortise = ortho.add_block(
        parts[1], "Mortise", cut=True, x=12, y=20, z=6, on=ortho.center_face(two[1], "XMax")
    )
    ortho.add_pair(tenon, mortise, "tenon_in_mortise", clearance=0.2)
    assert tuple(mortise.Size) == (12, 30.2, 8.2)
    mortise.ZLen = 6
    assert tuple(tenon.Size) == (30, 5.8, 5)


def test_a_screw_ties_threads_and_its_function_sizes_the_hole(doc, two):
    pair = ortho.make_pair((two[0], "ZMax"), (two[1], "ZMin"), "screw_in_hole", "M6", depth=8)
    assert ortho.clearance(pair) == (0.6, 0.82)  # 6.6 H13
    pair.Outer.Thread = "M8"
    assert (pair.Inner.Thread, pair.Inner.XLen.Value) == ("M8", 9)
    pair.Inner.Thread = "M4"
    pair.Function = "close"
    assert (pair.Outer.XLen.Value, pair.Inner.XLen.Value) == (3.3, 4.3)
    assert sizes(scheme_at(pair.Inner)) == ["Ø4.3 H12 (+0.12/0)"]
    pair.Inner.Clearance = "loose"
    settle(doc)
    assert (pair.Function, pair.Fit) == ("loose", "H14")
    ortho.set_shape(pair.Inner, "countersunk_hole", thread="M4")
    with refused(doc, "M1.6"):
        ortho.set_shape(pair.Outer, thread="M1.6")


def test_refusals_lose_nothing(doc, two):
    peg, bore, faces = pin(two[0]), hole(two[1], diameter=8), ((two[0], "ZMax"), (two[1], "ZMin"))
    pocket = ortho.add_block(
        ortho.component_of(bore),
        "Pocket",
        cut=True,
        x=9,
        y=9,
        z=5,
        on=at(two[1], "ZMin", x=60, y=25),
    )
    for words, call in [
        ("Pocket must be a round cylinder that cuts", lambda: ortho.add_pair(peg, pocket)),
        ("does not define t6 at 10 mm", lambda: ortho.add_pair(peg, bore, fit="H7/t6")),
        ("the hole first", lambda: ortho.add_pair(peg, bore, fit="g6/H7")),
        ("two components", lambda: ortho.add_pair(peg, two[0])),
        ("no pair 'peg'", lambda: ortho.add_pair(peg, bore, "peg")),
        ("no function 'x'", lambda: ortho.add_pair(peg, bore, function="x")),
        ("just one of", lambda: ortho.add_pair(peg, bore, fit="H7/g6", clearance=1)),
        ("above zero", lambda: ortho.add_pair(peg, bore, clearance=-11)),
        ("XMax is not an end", lambda: ortho.add_pair((peg, "XMax"), bore)),
        ("a flat face", lambda: ortho.add_pair(*two, "face_against_face")),
        ("to 500 mm", lambda: ortho.make_pair(*faces, size=600)),
        ("takes no length", lambda: ortho.make_pair(*faces, size=6, length=5)),
        ("its size is M1.6", lambda: ortho.make_pair(*faces, "screw_in_hole", 6)),
    ]:
        with refused(doc, words):
            call()
    ortho.add_pair(peg, bore)
    with refused(doc, "already"):
        ortho.add_pair(peg, bore)
    second = hole(plate("Third"), "Second")
    with refused(doc, "Pin is h6 in Pin in Hole"):
        ortho.add_pair(peg, second, function="press")
    assert ortho.fit_type(ortho.add_pair(peg, second, fit="S7/h6")) == "interference"


def test_a_fit_that_is_outgrown_is_kept_and_recovers(doc, pair, console):
    pair.Inner.Diameter = 30
    pair.Fit = "H7/t6"
    pair.Inner.Diameter = 20
    doc.recompute()
    assert "does not define t6 at 20 mm" in console()
    assert (pair.isValid(), pair.Fit, pair.Outer.Diameter.Value) == (False, "H7/t6", 20)
    pair.Outer.Diameter = 30
    settle(doc)
    assert ortho.clearance(pair) == (-0.054, -0.02)


def test_a_pair_outlives_its_block(doc, two, pair, console, tmp_path):
    ortho.remove(pair.Outer)
    doc.recompute()
    assert "one of its blocks was deleted" in console()
    with refused(doc, "Pin in Hole", "deleted"):
        ortho.clearance(pair)
    assert kinds(ortho.component_of(two[0])) == ["broken_pair"]
    doc.undo()
    settle(doc)
    pair.Inner.Diameter = 16
    assert pair.Outer.Diameter.Value == 16
    ortho.remove(pair.Outer)
    pair.Inner.Diameter = 14
    ortho.set_pair(pair, outer=hole(two[1], "New"))
    settle(doc)
    assert (span(pair.Outer, "X"), pair.Fit) == ((13, 27), "H7/g6")


def test_a_pair_whose_shape_changes_holds_nothing_and_says_so(doc, pair, console):
    ortho.set_shape(pair.Outer, "box")
    pair.Inner.Diameter = 12
    doc.recompute()
    assert "Hole must be a round cylinder" in console()
    assert pair.Outer.XLen.Value == 20
    ortho.set_shape(pair.Outer, "cylinder")
    settle(doc)
    assert pair.Outer.Diameter == pair.Inner.Diameter


def test_a_copy_of_a_component_is_not_paired(doc, pair):
    copy = doc.copyObject(ortho.component_of(pair.Inner), True)
    ortho.blocks(copy)[1].Diameter = 5
    assert (ortho.pairs(copy), pair.Outer.Diameter.Value) == ([], 20)


def test_users_add_to_the_catalogue(doc, two, console, tmp_path, monkeypatch):
    path = tmp_path / "pairs.json"
    monkeypatch.setattr(catalogue, "pair_file", lambda: path)
    monkeypatch.setattr(catalogue, "_registered", [])
    magnet = {"form": "round", "inner": "Magnet", "functions": {"snug": 0.15}}
    path.write_text(
        json.dumps({"magnet": magnet, "bad": {"form": "round", "functions": {"a": "x"}}})
    )
    pair = ortho.make_pair((two[0], "ZMax"), (two[1], "ZMin"), "magnet", 6)
    assert "bad: a: 'x' is not a fit" in console()
    assert (pair.Label, pair.Outer.Diameter.Value) == ("Magnet in Hole", 6.15)
    assert ortho.register_pair("pin_in_hole", {"tap": "H7/m6"}).functions["press"] == "H7/s6"
    assert ortho.pair_kinds()["pin_in_hole"].functions["tap"] == "H7/m6"
    with refused(doc, "its form must be"):
        ortho.register_pair("new", {"a": 1})
    path.unlink()
    pair.Inner.Diameter = 8
    settle(doc)
    assert (pair.Function, pair.Outer.Diameter.Value) == ("snug", 8.15)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            '{"rail": {"form": "flat", "through": "false", "functions": {"easy": 0.4}}}',
            "true or false",
        ),
        (
            '{"rail": {"form": "flat", "functions": {"easy": 0.4, "easy": 4}}}',
            "'easy' is given twice",
        ),
        ('{"rail": {"form": "flat", "functions": {"easy": true}}}', "easy"),
        ('{"rail": {"form": ["flat"], "functions": {"easy": 0.4}}}', "its form"),
        ('{"rail": {"form": "flat", "functions": {"easy": NaN}}}', "easy"),
        (
            '{"rail": {}, "rail": {"form": "flat", "functions": {"easy": 1}}}',
            "'rail' is given twice",
        ),
    ],
)
def test_an_entry_of_a_wrong_type_or_with_a_repeated_key_is_left_out(
    tmp_path, monkeypatch, console, text, words
):
    (path := tmp_path / "pairs.json").write_text(text)
    monkeypatch.setattr(catalogue, "pair_file", lambda: path)
    assert "rail" not in ortho.pair_kinds() and words in console()


def test_machining_has_the_fit_of_a_pair_without_a_scheme(base):
    lid = ortho.make_component("Lid")
    cover = ortho.add_block(lid, "Cover", x=(0, 80), y=(0, 50), z=(0, 10))
    ortho.make_pair((base, "ZMax"), (cover, "ZMin"), size=10, height=6, fit="H7/g6")
    size = ortho.machining_view(lid).features[0].sizes[0]
    assert (size.fit, size.upper, size.lower) == ("H7", pytest.approx(0.015), 0)
