"""The cellular model, against the tables of Bidarra, de Kraker and Bronsvoort (1998)."""

import random
from math import pi

import pytest

import freecad_ortho as ortho

from helpers import refused, volume


def labels(owners):
    return tuple(owner.block.Label for owner in owners)


def volumes(model):
    return sorted((labels(cell.owners()), round(cell.shape.Volume, 6)) for cell in model.cells)


def area(faces):
    return pytest.approx(sum(face.shape.Area for face in faces))


@pytest.fixture
def slot(part, base):
    return ortho.add_block(part, "Slot", cut=True, x=(30, 50), y=(0, 50), z=(6, 10))


@pytest.fixture
def hole(part, slot):
    """Half of it lies in the slot."""
    place = {"x": (25, 35), "y": (20, 30), "z": (2, 10)}
    return ortho.add_block(part, "Hole", "cylinder", cut=True, **place)


def test_cells_have_ordered_owners_and_exact_curved_volumes(part, hole):
    assert volumes(ortho.cells(part)) == [
        (("Base",), round(36000 - 150 * pi, 6)),
        (("Base", "Hole"), round(150 * pi, 6)),
        (("Base", "Slot"), round(4000 - 50 * pi, 6)),
        (("Base", "Slot", "Hole"), round(50 * pi, 6)),
    ]


def test_cells_merge_when_a_block_goes_and_reorder_with_the_blocks(part, slot, hole):
    ortho.reorder(hole, 1)
    assert ("Base", "Hole", "Slot") in dict(volumes(ortho.cells(part)))
    ortho.remove(hole)
    assert volumes(ortho.cells(part)) == [(("Base",), 36000), (("Base", "Slot"), 4000)]
    ortho.suppress(slot)
    assert volumes(ortho.cells(part)) == [(("Base",), 40000)]


def test_an_empty_component_has_no_cells(part):
    model = ortho.cells(part)
    assert (model.cells, model.boundary(), model.disconnection()) == ([], [], False)


def test_table_2_faces_have_partners_edges_and_owners(part, base, slot):
    model = ortho.cells(part)
    assert (len(model.faces), len(model.edges)) == (10 + 6, 24 + 2)
    (floor,) = model.feature(slot).faces["ZMin"].extent
    assert floor.partner.partner is floor and labels(floor.partner.cell.owners()) == ("Base",)
    assert (floor.cell.nature(), floor.partner.cell.nature()) == ("subtractive", "additive")
    assert len(floor.boundary) == 4 and floor in floor.cell.boundary
    (top,) = model.feature(slot).faces["ZMax"].extent
    assert top.partner is None
    assert [(each.feature.block, each.name) for each in top.owners()] == [
        (base, "ZMax"),
        (slot, "ZMax"),
    ]
    (edge,) = model.feature(slot).edges["YMin", "ZMax"].extent
    assert [each.feature.block for each in edge.owners()] == [base, slot]


def test_table_4_boundary_and_adjacency(part, slot, hole):
    model = ortho.cells(part)
    assert part.Shape.Area == area(model.boundary())
    (material,) = model.cells_of("additive")
    assert [material.adjacent(cell) for cell in model.cells_of("subtractive")].count(True) == 2
    faces = model.feature(slot).faces
    (wall,), (end,) = faces["XMax"].extent, faces["YMin"].extent
    assert wall.adjacent(end) and not end.adjacent(faces["YMax"].extent[0])
    assert wall.on_boundary() and not end.on_boundary()


def test_table_5_extents(part, base, slot):
    model = ortho.cells(part)
    stock, cut = model.feature(base), model.feature(slot)
    assert [len(stock.extent(nature)) for nature in (None, "additive", "subtractive")] == [2, 1, 1]
    assert area(cut.boundary("additive")) == 1000 + 2 * 200
    assert area(cut.boundary("subtractive")) == 1000 + 2 * 80
    assert sum(edge.shape.Length for edge in stock.wire()) == pytest.approx(4 * 140)
    assert len(stock.edges["YMin", "ZMax"].extent) == 3


def test_table_6_semantic_constraints(part, base, slot, hole):
    model = ortho.cells(part)
    faces = model.feature(hole).faces
    assert faces["ZMin"].on_boundary("completely") and faces["ZMax"].not_on_boundary("completely")
    side = faces["Side"]
    assert side.on_boundary("partly") and side.not_on_boundary("partly")
    assert not side.on_boundary("completely") and not side.not_on_boundary("completely")
    assert model.feature(hole).no_overlap("subtractive")
    assert model.feature(slot).no_overlap("additive")
    assert not model.feature(slot).no_overlap("subtractive")


def test_table_7_shapes_in_interaction(part, base, wall, slot, hole):
    model = ortho.cells(part)
    assert {each.block for each in model.feature(wall).overlapping_set()} == {base}
    assert {each.block for each in model.feature(hole).overlapping_set()} == {base, slot}
    assert model.feature(hole).adjacent_boundaries(model.feature(slot))
    assert not model.feature(hole).adjacent_boundaries(model.feature(wall))


def test_figure_5a_disconnection(part, slot):
    assert not ortho.cells(part).disconnection()
    ortho.move_plane((slot, "ZMin"), 0)
    assert ortho.cells(part).disconnection()
    (finding,) = ortho.check(part)
    assert (finding.kind, finding.blocks[0]) == ("disconnection", slot)
    assert finding.region.Volume == pytest.approx(15000)


def test_figure_5b_absorption(part, hole):
    pocket = ortho.add_block(part, "Pocket", cut=True, x=(20, 40), y=(10, 40), z=(4, 10))
    assert not ortho.cells(part).feature(hole).absorption()
    ortho.move_plane((pocket, "ZMin"), 1)
    assert ortho.cells(part).feature(hole).absorption()
    (finding,) = ortho.check(part)
    assert (finding.kind, finding.blocks) == ("absorption", (hole, pocket))


def test_bad_questions_are_refused(doc, part, base):
    model = ortho.cells(part)
    for ask, word in (
        (lambda: model.cells_of("solid"), "additive"),
        (lambda: model.boundary("machining"), "design"),
        (lambda: model.feature(part), "no cells"),
        (lambda: model.feature(base).faces["XMin"].on_boundary("all"), "completely"),
        (lambda: ortho.cells(base), "a component"),
        (lambda: ortho.cells(part, "view"), "machining_view"),
    ):
        with refused(doc, word):
            ask()


@pytest.mark.parametrize("seed", range(8))
def test_the_quick_survey_agrees_with_the_cells(part, base, seed):
    from freecad_ortho.operations.analysis.current_solid import exposed_faces_of

    rng = random.Random(seed)
    for number in range(5):
        starts = [rng.randrange(0, 40, 10), rng.randrange(0, 40, 10), rng.randrange(0, 12, 2)]
        x, y, z = (
            (at, at + rng.randrange(1, 4) * s) for at, s in zip(starts, (10, 10, 2), strict=True)
        )
        shape = rng.choice(["box", "box", "wedge", "cylinder"])
        if shape == "cylinder":
            x, y = (x[0] + 1, x[0] + 14), (y[0] + 2, y[0] + 15)
        ortho.add_block(part, f"B{number}", shape, cut=rng.random() < 0.7, x=x, y=y, z=z)
    model = ortho.cells(part)
    assert sum(cell.shape.Volume for cell in model.cells_of("additive")) == volume(part)
    survey, blocks = exposed_faces_of(part)
    for at, block in enumerate(blocks):
        feature = model.feature(block)
        for name, face in feature.faces.items():
            # A block owns the boundary only where that faces the way that the block does.
            own = [f for f in face.extent if f.on_boundary() and f.cell.nature() == feature.nature]
            assert sum(each.Area for each in survey.exposed(at, name)) == area(own)
            assert survey.wholly(at, name) == (len(own) == len(face.extent))
