"""Files that each host saved, in each format, open on this one. See tests/fixtures/make.py."""

import json
import re
import shutil
import zipfile
from math import pi

import FreeCAD
import pytest
from invariants import INVARIANTS, having

import freecad_ortho as ortho
from freecad_ortho.document.roles import ROLES
from freecad_ortho.document.structure import FORMAT

from helpers import TOP, box, refused, reopened, settle, state, volume
from paired_parts import named

FAILS = "Ortho: Shelf: Fails: 89.7 to 90.25 mm goes above 71."
FOLDER = TOP / "tests" / "fixtures"
DOCUMENTS, FEATURE_FILES = (sorted(FOLDER.glob(kind)) for kind in ("*.FCStd", "*.ortho"))


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def opened(path, folder):
    doc = FreeCAD.openDocument(shutil.copy(path, folder))
    doc.UndoMode = 1
    return doc


def check_as_saved(doc):
    # Plate, wall, lug and two ribs, less two holes of 6 by 10, with a pin of 8 by 4.
    assert volume(named(doc, "Bracket")) == 40_000 + 15_000 + 1000 + 400 + (64 - 180) * pi
    # What the restriction leaves of the cover, and the grip, less holes of 5.5 by 6 and 8 by 5.
    assert volume(named(doc, "Lid")) == 28 * 40 * 6 + 120 - (45.375 + 80) * pi
    if doc.getObjectsByLabel("Flange"):
        check_flange(doc)
    check_the_rest(doc, shelf=70, lid_at=(25, 5, 10), clearance=(0.005, 0.029))


def check_flange(doc):
    """Three keys and three countersunk holes, with the rims' volumes by Pappus."""
    holes = 3 * pi * (6.25 * 11 + (49 + 35 + 25) / 12)
    fillet = 2 * pi * (40 - 2 * (10 - 3 * pi) / (12 - 3 * pi)) * (4 - pi)
    chamfer = 2 * pi * (40 - 2 / 3) * 2 / 3**0.5
    named(doc, "Disc").touch()
    assert volume(named(doc, "Flange")) == 1600 * 12 * pi + 630 - holes - fillet - chamfer


def edit(doc):
    ortho.set_length(named(doc, "Plate"), "X", 100)
    named(doc, "Plate").ZLen = 12
    named(doc, "Dowel").Inner.Diameter = 6


def check_as_edited(doc, lug):
    assert volume(named(doc, "Bracket")) == 72_000 + 21_600 + lug + 400 + (36 - 216) * pi
    assert volume(named(doc, "Lid")) == 28 * 45 * 6 + 120 - (45.375 + 45) * pi
    assert box(named(doc, "Hole 2")) == ((87, 93), (37, 43), (0, 12))
    check_the_rest(doc, shelf=90, lid_at=(35, 7.5, 12), clearance=(0.004, 0.024))


def check_the_rest(doc, shelf, lid_at, clearance):
    """The clearances are those of H7/g6 in ISO 286-2."""
    plate, wall = named(doc, "Plate"), named(doc, "Wall")
    stack = ortho.query(named(doc, "Scheme"), (wall, "XMax"), (plate, "XMax"))
    assert (stack.minimum, stack.maximum) == pytest.approx((shelf - 0.3, shelf + 0.25))
    assert ortho.verify(named(doc, "Shelf")).passes == (shelf == 70)
    assert [frame.kind for frame in ortho.frames(named(doc, "Scheme"))] == ["parallelism"]
    assert tuple(named(doc, "Lid").Placement.Base) == pytest.approx(lid_at)
    assert ortho.clearance(named(doc, "Dowel")) == pytest.approx(clearance)
    bracket = named(doc, "Bracket")
    assert (bracket.XLen.Value, bracket.YLen) == (shelf + 10, plate.YLen)
    assert (wall.XLocked, ortho.feature_of(plate)) == (True, "stock")
    for invariant in INVARIANTS:
        invariant(doc)


def said(console):
    """Without the notice that FreeCAD 1.1 gives for any solid that 1.0 has named the faces of."""
    notice = re.compile(r"<App> PropertyTopoShape.* on geo element version change .*: 1\.4 -> ")
    return [line for line in console().splitlines() if line and not notice.match(line)]


def drawn(doc):
    return {re.match(r"[\d.]*", each.FormatSpec)[0] for each in doc.Drawing.Dimensions}


def test_each_format_has_its_fixtures():
    wanted = {
        f"format{version}{end}"
        for version in range(1, FORMAT + 1)
        for end in ("-freecad0.20.FCStd", f"-freecad1.{int(version > 1)}.FCStd", ".ortho")
    }
    assert wanted <= {path.name for path in (*DOCUMENTS, *FEATURE_FILES)}


@each(DOCUMENTS)
def test_a_saved_document_opens_follows_edits_and_saves_again(doc, path, tmp_path, console):
    doc = opened(path, tmp_path)
    if path.name.startswith(f"format{FORMAT}-"):
        assert {obj.OrthoType for obj in having(doc, *ROLES)} == set(ROLES)
    check_as_saved(doc)
    assert "80" in drawn(doc)
    edit(doc)
    doc.Sheet.set("width", "=60 mm")
    doc.Cube.Height = 5
    check_as_edited(doc, lug=500)
    assert doc.Rider.Placement.Base.x == 20
    assert drawn(doc) & {"80", "100"} == {"100"}
    check_as_edited(reopened(doc, tmp_path), lug=500)
    assert said(console) == [FAILS]


@each(FEATURE_FILES)
def test_a_saved_feature_file_opens_and_follows_edits(doc, path, console):
    ortho.import_features(path, doc)
    later = {"Fillet", "Chamfer"} if path.stem == "format1" else set()
    assert {obj.OrthoType for obj in having(doc, *ROLES)} == set(ROLES) - {"Drawing", *later}
    check_as_saved(doc)
    edit(doc)
    named(doc, "Plate").YLen = 60
    check_as_edited(doc, lug=1000)
    assert said(console) == [FAILS]


@each([*DOCUMENTS, *FEATURE_FILES, *sorted(FOLDER.glob("nested/*"))])
def test_a_fixture_names_no_folder_or_person(path):
    texts = [path.read_bytes()]
    if path.suffix == ".FCStd":
        with zipfile.ZipFile(path) as archive:
            texts = [archive.read(name) for name in archive.namelist()]
    for text in texts:
        assert not re.findall(rb"/(?:tmp|home|root|usr|Users)/[\w/.]+", text)
        assert not re.findall(rb'"(?:CreatedBy|LastModifiedBy)"[^>]*>\s*<String value="[^"]', text)


def from_the_future(path, folder):
    newer = folder / "newer.FCStd"
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(newer, "w") as new:
        for name in old.namelist():
            version = rb'(name="FormatVersion"[^>]*>\s*<Integer value=")\d+'
            new.writestr(name, re.sub(version, rb"\g<1>99", old.read(name)))
    doc = FreeCAD.openDocument(str(newer))
    doc.UndoMode = 1
    return doc


@each(DOCUMENTS)
def test_a_newer_document_is_shown_and_left_unharmed(doc, path, tmp_path, console):
    doc = from_the_future(path, tmp_path)
    assert {obj.FormatVersion for obj in having(doc, *ROLES)} == {99}
    assert "newer Ortho" in console()

    def all_there_is():
        return state(doc), [obj.Name for obj in doc.Objects], drawn(doc), doc.Lid.Shape.Volume

    before = all_there_is()
    for call in (
        lambda: ortho.set_length(doc.Plate, "X", 5),
        lambda: ortho.add_block(doc.Lid, "More", x=(0, 1), y=(0, 1), z=(0, 1)),
        lambda: ortho.set_length_link(doc.LengthLink, 2),
        lambda: ortho.set_pattern(doc.Holes, count=3),
        lambda: ortho.clear_extent(doc.Hole),
        lambda: ortho.set_pair(doc.Dowel, clearance=1),
        lambda: ortho.assemble(doc.Lid),
        lambda: ortho.set_datum(doc.Scheme, (doc.Plate, "XMax"), "drop"),
        lambda: ortho.allocate(doc.Shelf),
        lambda: ortho.make_drawing(doc.Scheme),
        lambda: ortho.export_features(doc.Lid, tmp_path / "lid.ortho"),
        *(lambda obj=obj: ortho.remove(obj) for obj in having(doc, *ROLES.keys() - {"Solver"})),
    ):
        with refused(doc, "newer Ortho"):
            call()
    doc.Holes.Count, doc.Dowel.Fit, doc.Scheme.GeneralTolerance = 5, "H7/p6", "c"
    doc.Shelf.Minimum, doc.Drawing.Paper, doc.Assembly.KeepAligned = 1, "A0", True
    doc.Bolt.Thread, doc.Hole.Diameter, doc.Trim.Restricts = "M3", 2, False
    assert console().count("newer Ortho") == 9
    doc.Sheet.set("width", "=60 mm")
    doc.Cube.Height = 5
    for obj in having(doc, *ROLES):
        obj.touch()
    settle(doc)
    assert all_there_is() == before
    doc = reopened(doc, tmp_path)
    assert all_there_is() == before
    assert doc.Bracket.Shape.Volume == pytest.approx(56_400 - 116 * pi)
    # Not even a page's lines are changed, so TechDraw 0.20.2 fails at those that 1.0 drew.
    known = "GO::projectShapeWithPolygonAlgo" if FreeCAD.Version()[0] == "0" else "\n"
    assert all("newer Ortho" in line or line.startswith(known) for line in said(console))


@each(FEATURE_FILES)
def test_a_newer_feature_file_is_refused_and_left_unharmed(doc, path, tmp_path):
    text = json.dumps(json.loads(path.read_text()) | {"version": 99, "lofts": [{}]})
    (newer := tmp_path / "newer.ortho").write_text(text)
    with refused(doc, "not 99", "Update Ortho"):
        ortho.import_features(newer, doc)
    assert (doc.Objects, newer.read_text()) == ([], text)


@pytest.mark.parametrize("suffix", [".FCStd", ".ortho"])
def test_format_1_patterns_of_whole_patterns_follow_and_others_stay(doc, tmp_path, suffix, console):
    """A row of three holes of 40 mm³ is mirrored whole, and its first two are repeated."""
    path = FOLDER / "nested" / f"format1{suffix}"
    doc = (
        opened(path, tmp_path)
        if suffix == ".FCStd"
        else ortho.import_features(path, doc)[0].Document
    )
    assert volume(named(doc, "Plate")) == 40_000 - 40 * (3 + 3 + 2)
    assert {obj.FormatVersion for obj in having(doc, *ROLES)} == {FORMAT}
    ortho.set_pattern(named(doc, "Row"), count=5)
    assert volume(named(doc, "Plate")) == 40_000 - 40 * (5 + 5 + 2)
    assert said(console) == []
