"""Every public query and export catches up first, and none answers for a component in error."""

import inspect
import re
from types import SimpleNamespace

import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_ortho as ortho

from helpers import settle, sheet


@pytest.fixture
def model(doc, part, base, tmp_path):
    """A plate with a row of holes and a pinned lid, all sized by one cell."""
    cells = sheet(doc, wide="=80 mm")
    base.setExpression("XLen", "Sheet.wide")
    on = [ortho.shared_plane(base, "ZMax"), ortho.offset(base, "XMax", "XMid", -10)]
    hole = ortho.add_block(part, "Hole", "cylinder", cut=True, on=on, diameter=4, y={"mid": 6}, z=5)
    hole.setExpression("ZLen", "Sheet.wide / 8")
    row = ortho.linear_pattern(hole, "X", 2, -10)
    row.setExpression("Count", "Sheet.wide / 40 mm")
    lid = ortho.make_component("Lid")
    cover = ortho.add_block(lid, "Cover", x=(0, 40), y=(0, 50), z=(0, 10))
    pair = ortho.make_pair((base, "ZMax"), (cover, "ZMin"), size=8, height=6, fit="H7/g6")
    pair.Inner.setExpression("Diameter", "Sheet.wide / 10")
    assembly, scheme = ortho.assemble(part), ortho.make_scheme(part)
    ends = (base, "XMin"), (base, "XMax")
    settle(doc)
    need = ortho.add_requirement(scheme, "Fits", *ends, 70, 200)
    ortho.add_frame(scheme, "parallelism", (base, "ZMax"), 0.05, [(base, "ZMin")])
    drawing = ortho.make_drawing(scheme)
    settle(doc)
    return SimpleNamespace(**locals())


def written(export, suffix):
    def call(m):
        export(m, path := m.tmp_path / f"out{suffix}")
        return re.sub(
            r"(?m)^FILE_NAME[^;]*;|translator [\d. ]+|OCCURRENCE\('\d+'", "", path.read_text()
        )

    return call


QUERIES = {
    "measure": lambda m: ortho.measure(m.part),
    "holes": lambda m: ortho.holes(m.part),
    "face_owner": lambda m: [ortho.face_owner(m.part, f"Face{n}") for n in range(1, 11)],
    "directions": lambda m: ortho.directions(m.scheme),
    "dimensions": lambda m: ortho.dimensions(m.scheme, "X"),
    "planes": lambda m: ortho.planes(m.scheme, "X"),
    "check_scheme": lambda m: ortho.check_scheme(m.scheme),
    "preview_layout": lambda m: ortho.preview_layout(m.scheme, "X", "chain"),
    "preview_dimension": lambda m: ortho.preview_dimension(
        m.scheme, (m.base, "YMin"), (m.base, "YMax"), 60
    ),
    "query": lambda m: ortho.query(m.scheme, *m.ends),
    "allocate": lambda m: ortho.allocate(m.need),
    "propose_scheme": lambda m: ortho.dimensions(ortho.propose_scheme(m.scheme), "X"),
    "datum_letters": lambda m: ortho.datum_letters(m.scheme),
    "frames": lambda m: ortho.frames(m.scheme),
    "surface_finishes": lambda m: ortho.surface_finishes(m.scheme),
    "classify": lambda m: ortho.classify(m.hole),
    "classes": lambda m: ortho.classes(m.part),
    "check": lambda m: ortho.check(m.part),
    "blocks_of_class": lambda m: ortho.blocks_of_class(m.part, "through_hole"),
    "feature_faces": lambda m: ortho.feature_faces(m.hole),
    "removed_volume": lambda m: ortho.removed_volume(m.hole).Volume,
    "overlap": lambda m: ortho.overlap(m.base, m.hole).Volume,
    "cells": lambda m: len(ortho.cells(m.part).cells),
    "machining_view": lambda m: [each.sizes for each in ortho.machining_view(m.part).features],
    "cut_list": lambda m: ortho.cut_list(m.part),
    "clearance": lambda m: ortho.clearance(m.pair),
    "fit_type": lambda m: ortho.fit_type(m.pair),
    "preview_alignment": lambda m: ortho.preview_alignment(m.part),
    "check_assembly": lambda m: ortho.check_assembly(m.part),
    "freedom": lambda m: ortho.freedom(m.part),
    "explosion": lambda m: ortho.explosion(m.part),
    "make_drawing": lambda m: [d.FormatSpec for d in ortho.make_drawing(m.scheme).Dimensions],
    "export_drawing": lambda m: (
        ortho.export_drawing(m.drawing, m.tmp_path / "out.dxf"),
        sorted(d.FormatSpec for d in m.drawing.Dimensions),
    ),
    "title_fields": lambda m: ortho.title_fields(m.drawing),
    "check_drawing": lambda m: ortho.check_drawing(m.drawing),
    "drawing_views": lambda m: {k: v.X for k, v in ortho.drawing_views(m.drawing).items()},
    "export_inspection": written(lambda m, path: ortho.export_inspection(m.scheme, path), ".csv"),
    "export_stack_report": written(
        lambda m, path: ortho.export_stack_report(m.need, path), ".html"
    ),
    "export_machining": written(lambda m, path: ortho.export_machining(m.part, path), ".csv"),
    "export_cut_list": written(lambda m, path: ortho.export_cut_list(m.part, path), ".csv"),
    "export_features": written(
        lambda m, path: ortho.export_features([m.part, m.lid], path), ".ortho"
    ),
    "export_step": written(lambda m, path: ortho.export_step(m.assembly, path), ".step"),
}
LISTINGS = {
    "blocks": lambda m: ortho.blocks(m.part),
    "pattern_blocks": lambda m: ortho.pattern_blocks(m.row),
    "verify": lambda m: ortho.verify(m.need),
}
"""These answer for a component in error too."""
STRUCTURE = """finishes
component_of links free_axes extent_of schemes requirements feature_of remainders
pairs assembly_of"""
"""No expression or container can change what these say."""
NO_MODEL = """limits general_limits stack_up monte_carlo shapes register_shape template_folder
reload_templates pair_kinds register_pair pair_file shared_plane center_face center_edge
one_corner two_corner four_corner offset"""
EDITS = """make_component add_block adopt remove add_link preview_link move_block link_lengths
repair set_length preview_length move_plane preview_plane stretch_choices lock set_round set_size
preview_size set_link set_length_link set_shape set_cut suppress reorder set_extent clear_extent
add_groove add_keyway add_flat add_cross_hole
restrict add_solid add_extrusion add_revolution add_sweep set_source attach detach linear_pattern
grid_pattern mirror_pattern set_pattern make_scheme specify specify_angle unspecify
complete_scheme separate combine dimension_by shift_dimension set_datum set_layout set_dimension
add_text shell sketch_on_face set_title add_view add_section remove_view reset_layout set_template
add_requirement set_requirement set_datum_letter remove_datum_letter add_frame remove_frame
set_surface_finish
set_feature accept forget_accepted set_minimum_wall recognize add_pair set_pair make_pair
assemble align import_features
fillet chamfer set_finish polar_pattern add_hole set_hole turn"""
"""With their previews. They work on the last good state, since an edit may be what mends it."""


def test_every_public_function_is_accounted_for():
    names = [*QUERIES, *LISTINGS, *f"{STRUCTURE} {NO_MODEL} {EDITS}".split()]
    assert sorted(names) == sorted(
        n for n in ortho.__all__ if inspect.isfunction(getattr(ortho, n))
    )


def shown(value):
    return re.sub(r"0x[0-9a-f]+|\d{4}-\d\d-\d\d", "", repr(value))


@pytest.mark.parametrize("name", [*QUERIES, *LISTINGS])
def test_a_query_catches_up_and_does_not_answer_for_a_part_in_error(doc, model, console, name):
    ask = {**QUERIES, **LISTINGS}[name]
    model.cells.set("A1", "=120 mm")
    doc.RecomputesFrozen = True
    first = shown(ask(model))
    assert (model.base.XLen.Value, model.row.Count) == (120, 3)
    doc.RecomputesFrozen = False
    doc.recompute()
    assert shown(ask(model)) == first
    model.cells.set("A1", "=-40 mm")
    if name in QUERIES:
        with pytest.raises(ortho.OrthoError, match="above zero"):
            ask(model)
    else:
        assert getattr(ask(model), "status", "broken") == "broken"
    console()


def test_an_edit_that_breaks_a_pattern_breaks_the_verdict(doc, part, base, console):
    rib = ortho.add_block(part, "Rib", x=(0, 10), y=(0, 50), z=(10, 20))
    ends = (base, "XMin"), (base, "XMax")
    ortho.linear_pattern(rib, "X", 5, between=ends)
    need = ortho.add_requirement(ortho.make_scheme(part), "Fits", *ends, 30, 90)
    settle(doc)
    base.XLen = 40
    assert ortho.verify(need).status == "broken" and "no room" in console()
    base.XLen = 60
    assert ortho.verify(need).passes


@pytest.mark.parametrize("by_expression", [False, True])
@pytest.mark.parametrize("held", ["gauge", "lid"])
def test_an_assembly_follows_its_containers(doc, part, base, held, by_expression):
    lid = ortho.make_component("Lid")
    cover = ortho.add_block(lid, "Cover", x=(0, 80), y=(0, 50), z=(0, 10))
    ortho.make_pair((base, "ZMax"), (cover, "ZMin"), size=8, height=6)
    inner, outer = (doc.addObject("App::Part", name) for name in ("Inner", "Outer"))
    outer.addObject(inner)
    inner.addObject(part if held == "gauge" else lid)
    ortho.assemble(part)
    cells = sheet(doc, shift="=0 mm")
    if by_expression:
        outer.setExpression("Placement.Base.x", "Sheet.shift")
        settle(doc)
        cells.set("A1", "=50 mm")
    else:
        outer.Placement.Base = Vector(50, 0, 0)
    settle(doc)
    assert lid.Placement.Base.x == pytest.approx(50 if held == "gauge" else -50)


@pytest.mark.parametrize("by_expression", [False, True])
def test_a_block_follows_the_container_of_its_source(doc, part, base, by_expression):
    holder, cube = doc.addObject("App::Part", "Holder"), doc.addObject("Part::Box", "Cube")
    holder.addObject(cube)
    cells = sheet(doc, shift="=0 mm")
    lug = ortho.add_solid(part, "Lug", cube)
    if by_expression:
        holder.setExpression("Placement.Base.z", "Sheet.shift")
    settle(doc)
    cells.set("A1", "=10 mm")
    if not by_expression:
        holder.Placement = Placement(Vector(0, 0, 10), Rotation())
    assert (ortho.measure(part).volume, lug.ZMin.Value) == pytest.approx((41_000, 10))
    settle(doc)
