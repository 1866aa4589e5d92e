import copy
import json
import random
import resource
import time
from math import pi

import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho
from freecad_ortho.exchange.feature_file import validation
from freecad_ortho.solids.shapes import registry

from helpers import example, refused, settle, sheet, volume
from sketches import rectangle, sketch

BASE = 80 * 50 * 10


def register_post():
    ortho.register_shape(
        "post",
        lambda size, foot_height, style: Part.makeBox(size[0], size[1], foot_height).fuse(
            Part.makeBox(size[0] / 2, size[1], size[2])
        ),
        [
            ortho.Parameter("foot_height", "length", 1),
            ortho.Parameter("style", "choice", "plain", choices=("plain", "fancy")),
        ],
        turns="facing",
    )


@pytest.fixture
def rich(doc, part, base, wall):
    """Two components with one of everything."""
    register_post()
    base.Label = 'Grundplatte "ä" <1> \\ 板'
    ortho.lock(wall, "X")
    wall.setExpression("ZLen", "Base.XLen / 2 + max(1 mm; XLen / 10)")
    on = [ortho.shared_plane(base, "ZMax"), ortho.offset(base, "XMax", "XMid", -10 / 3 - 9)]
    y = {"mid": 10}
    hole = ortho.add_block(
        part, "Hole", "tapped_hole", cut=True, on=on, y=y, z=4, feature="through_hole"
    )
    ortho.set_extent(hole, "-Z", (base, "ZMax"), "through_all")
    ortho.linear_pattern(hole, "Y", 3, between=((base, "YMin"), (base, "YMax")), margin=10)
    post = ortho.add_block(part, "Post", "post", x=(20, 24), y=(0, 5), z=(10, 20), foot_height=2)
    ortho.mirror_pattern(post, (base, "YMid"))
    ortho.suppress(ortho.add_block(part, "Spline", "spline", x=(30, 40), y=(0, 9), z=(10, 12)))
    ortho.add_solid(part, "Dent", Part.makeBox(2, 2, 2, Vector(40, 20, 9)), cut=True)
    ortho.links(wall)[0].Label = "Seat"
    scheme = ortho.make_scheme(part, general="f")
    ortho.specify(scheme, (hole, "Side"), upper=0.1, lower=0)
    ortho.specify(scheme, (base, "XMin"), (wall, "XMax"), fit="h7")
    ortho.add_requirement(scheme, "Gap", (wall, "XMax"), (base, "XMax"), minimum=60)
    other = ortho.make_component("Pin")
    other.Placement = Placement(Vector(1, 2, 3.3), Rotation(Vector(1, 2, 3), 40))
    pin = ortho.add_block(other, "Shank", "cylinder", x=(0, 5), y=(0, 5), z=(0, 9))
    ortho.link_lengths((base, "Z"), (pin, "Z"), 2, 0.1)
    ortho.restrict(ortho.add_block(other, "Flat", x=(0, 4), y=(0, 5), z=(0, 30)))
    settle(doc)
    return [part, other]


@pytest.fixture
def path(rich, tmp_path):
    ortho.export_features(rich, tmp_path / "rich.ortho")
    return tmp_path / "rich.ortho"


def written(parts, folder):
    ortho.export_features(parts, folder / "again.ortho")
    return (folder / "again.ortho").read_bytes()


def test_a_file_round_trips_byte_for_byte_and_edits_as_before(rich, path, tmp_path):
    doc = FreeCAD.newDocument()
    doc.UndoMode = 1
    parts = ortho.import_features(path)
    assert doc.UndoCount == 1
    assert written(parts, tmp_path) == path.read_bytes()
    for each in (rich, parts):
        each[0].Blocks[0].XLen, each[0].Blocks[0].ZLen = 100, 12
    whole = 60_000 + 500 * 51 - 3 * 6.25 * pi * 12 + 2 * 80 - 8
    assert volume(parts[0]) == volume(rich[0]) == whole
    assert volume(parts[1]) == volume(rich[1])
    assert parts[0].FaceOwners == rich[0].FaceOwners
    texts = [[d.text for d in ortho.dimensions(ortho.schemes(p[0])[0])] for p in (rich, parts)]
    assert texts[0] == texts[1]
    assert "3x M6 +0.1/0" in texts[1]


@pytest.mark.parametrize("name", ["bracket", "cabinet", "vice"])
def test_the_examples_round_trip(doc, name, tmp_path):
    before = written(part := example(name), tmp_path)
    (again,) = ortho.import_features(tmp_path / "again.ortho", FreeCAD.newDocument())
    assert written(again, tmp_path) == before
    assert volume(again) == part.Shape.Volume


def test_a_reader_that_lacks_a_template_gets_its_shape_and_loses_nothing(
    rich, path, tmp_path, console
):
    registry.unregister("post")
    parts = ortho.import_features(path, FreeCAD.newDocument())
    assert volume(parts[0]) == rich[0].Shape.Volume
    assert "the template 'post' is missing" in console()
    assert written(parts, tmp_path) == path.read_bytes()
    register_post()
    parts[0].Document.Post.FootHeight = 4
    parts[0].Document.recompute()
    parts[0].Document.Post.Style = "fancy"
    assert volume(parts[0]) == rich[0].Shape.Volume + 2 * 20


def test_a_template_that_differs_is_pointed_out(path, console):
    ortho.register_shape(
        "post",
        lambda size, **_: Part.makeBox(*size),
        registry.shape_type("post").parameters[:2],
        turns="facing",
    )
    ortho.import_features(path, FreeCAD.newDocument())
    assert "Post has another shape here than in the file" in console()


def test_what_depends_on_other_objects_goes_as_its_value(doc, part, base, tmp_path, console):
    sheet(doc, width=60)
    base.setExpression("XLen", "Sheet.width")
    ring = ortho.add_revolution(part, "Ring", sketch(doc, rectangle(100, 0, 2, 3)))
    ortho.set_extent(ring, "ccw", (base, "XMin"), (base, "ZMin"))
    before = written(base, tmp_path)
    assert "Base.XLen" in console()
    (again,) = ortho.import_features(tmp_path / "again.ortho", FreeCAD.newDocument())
    assert written(again, tmp_path) == before
    assert again.Shape.Volume == pytest.approx(30_000 + 1.5 * pi * 404)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_other_encodings_and_line_ends_read_the_same(path, tmp_path, encoding):
    other = tmp_path / "other.ortho"
    other.write_text(path.read_text("utf-8"), encoding, newline="\r\n")
    assert (
        written(ortho.import_features(other, FreeCAD.newDocument()), tmp_path) == path.read_bytes()
    )


def changed(data, place, value):
    data = target = copy.deepcopy(data)
    *way, last = place
    for key in way:
        target = target[key]
    if value is ...:
        del target[last]
    else:
        target[last] = value
    return json.dumps(data)


def test_a_faulty_file_is_refused_with_its_place_and_cause(doc, path, tmp_path):
    text = path.read_text("utf-8")
    data, block = json.loads(text), ("components", 0, "blocks")
    solid = next(iter(data["solids"]))
    faults = [
        ("", "line 1, column 1"),
        (text[:700], "it is not JSON"),
        ("[1]", "not a feature file"),
        ("\n" + "[" * 10**6, "line 2: it nests deeper than 16"),
        (" " * (validation.MOST_BYTES + 1), "at most 32 MB"),
        ("[" + "1," * 10**6 + "1]", "at most 1000000 values"),
        (text.replace('"unit": "mm"', '"unit": "mm", "unit": "mm"'), 'has "unit" twice'),
        (text.replace('"len": 80.0', '"len": NaN'), "box.x.len: it must be a finite number"),
        (text.replace('"len": 80.0', '"len": ' + "9" * 5000), "finite number"),
        (changed(data, ["version"], 3), "version: this Ortho reads up to version 2, not 3"),
        (changed(data, [*block, 0, "cut"], "no"), "blocks[0].cut: it must be true or false"),
        (changed(data, [*block, 0, "cutt"], True), '"cutt" is not known'),
        (changed(data, [*block, 0, "label"], "a\0"), "control character"),
        (changed(data, [*block, 0, "box", "y", "len"], 0), "blocks[0].box.y: its length"),
        (changed(data, [*block, 1, "box", "z", "min"], 11), "not where its links"),
        (changed(data, [*block, 1, "number"], 1), "another block has this number"),
        (changed(data, [*block, 2, "values", "thread"], "M7"), "blocks[2].values: thread"),
        (changed(data, [*block, 2, "box", "z"], {"min": 5, "len": 5}), "extent or pattern"),
        (changed(data, [*block, 3, "copy", "original"], "c1.b4"), "depends on itself"),
        (changed(data, [*block, 3], ...), "patterns[0]: its copies"),
        (changed(data, ["links", 0, "base"], "c1"), 'links[0].base: "c1" is not the id of a block'),
        (changed(data, ["links", 0, "flush"], ["ZMin"]), "links[0]: a two corner link"),
        (changed(data, ["schemes", 0, "choices"], {"given": 3}), "schemes[0]: "),
        (changed(data, ["solids", solid, "brep", 9], "0"), "checksum"),
    ]
    for formula in ("Proxy", "{c1.b1}.Document.save()", "9 ^ 9 ^ 9", "create(<<x>>)", "Sheet.A1"):
        faults += [(changed(data, [*block, 1, "expressions", "ZLen"], formula), "arithmetic")]
    doc.UndoMode = 0
    for content, words in faults:
        (tmp_path / "bad.ortho").write_text(content, "utf-8")
        with refused(doc, "bad.ortho: ", words):
            ortho.import_features(tmp_path / "bad.ortho", doc)
    (tmp_path / "bad.ortho").write_text(text.replace("板", ""), "cp1252")
    for name, words in (
        ("bad.ortho", "Save it as UTF-8"),
        ("none", "could not be read"),
        (".", "not a file"),
    ):
        with refused(doc, words):
            ortho.import_features(tmp_path / name, doc)
    assert list(FreeCAD.listDocuments().values()) == [FreeCAD.ActiveDocument] == [doc]


def places(value, way=()):
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, each in items:
        yield (*way, key), each
        if key != "brep":
            yield from places(each, (*way, key))


ODD = [
    ...,
    None,
    True,
    -1,
    0,
    0.5,
    3,
    1e300,
    10**12,
    "",
    "x",
    "ZMax",
    "\ud800",
    [],
    [[]],
    {},
    {"a": 1},
]


def mutant(rng, text, data, everywhere):
    if rng.random() < 0.15:
        at = rng.randrange(len(text))
        return (
            text[:at]
            + rng.choice(["", '"', "\\", "{", "]", ",", "9"])
            + text[at + rng.randrange(9) :]
        )
    place, old = rng.choice(everywhere)
    alike = [
        value for other, value in everywhere if other[-1] == place[-1] and type(value) is type(old)
    ]
    return changed(data, place, rng.choice(rng.choice([ODD, alike])))


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def test_mutated_files_are_read_or_refused_within_bounds(doc, path, tmp_path, console):
    runs = 80
    rng, text = random.Random(runs), path.read_text("utf-8")
    data = json.loads(text)
    everywhere, refusals, peak = list(places(data)), 0, peak_megabytes()
    for run in range(runs):
        (tmp_path / "odd.ortho").write_text(mutant(rng, text, data, everywhere), "utf-8")
        target, start = FreeCAD.newDocument(), time.process_time()
        try:
            ortho.import_features(tmp_path / "odd.ortho", target)
        except ortho.OrthoError:
            refusals += 1
            assert target.Objects == [], run
        else:
            target.recompute()
        # Caps against running away, far above any machine's need.
        assert time.process_time() - start < 20, run
        assert peak_megabytes() - peak < 500, run
        FreeCAD.closeDocument(target.Name)
    assert runs / 3 < refusals < runs
    assert "Traceback" not in console()


def test_freecads_own_loader_opens_a_feature_file(path):
    FreeCAD.loadFile(str(path))
    assert FreeCAD.ActiveDocument.Pin.Shape.isValid()
    assert FreeCAD.getExportType("ortho") == ["freecad_ortho.exchange.feature_file"]


@pytest.mark.parametrize("name", ["A", "H", "in", "pi", "B2", "XLen"])
def test_an_expression_may_read_a_block_that_is_named_like_a_unit(doc, part, name, tmp_path):
    ortho.add_block(part, name, x=(0, 10), y=(0, 10), z=(0, 10))
    rib = ortho.add_block(part, "Rib", x=(20, 21), y=(0, 1), z=(0, 1))
    rib.setExpression("ZLen", f"1 mm < <<{name}>>.YLen ? <<{name}>>.YLen / 2 : 1 mm")
    settle(doc)
    path = tmp_path / "part.ortho"
    ortho.export_features(part, path)
    path.write_text(path.read_text().replace("< {", "<{"))
    other = FreeCAD.newDocument()
    try:
        (made,) = ortho.import_features(path, other)
        ortho.blocks(made)[0].YLen = 30
        assert volume(made) == 3000 + 15
    finally:
        FreeCAD.closeDocument(other.Name)
