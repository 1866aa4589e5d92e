"""A scheme on plain boxes, with no document and no solid."""

from freecad_ortho.dimensioning import chains
from freecad_ortho.dimensioning.part_planes import BlockReferences
from freecad_ortho.dimensioning.references import box_levels
from freecad_ortho.dimensioning.scheme import ResolvedScheme
from freecad_ortho.dimensioning.specification import Choices, DimensionSpec, PlaneRef, Tolerance
from freecad_ortho.model.planes import FACES, Span


def stepped(choices):
    """A base of 80 with a step of 30 on its left end."""
    boxes = (Span(0, 80), Span(0, 20), Span(0, 10)), (Span(0, 30), Span(0, 20), Span(10, 5))
    blocks = [
        BlockReferences(
            n, f"B{n}", box, False, box_levels([s.length for s in box]), set(FACES) - hidden, 0
        )
        for n, box, hidden in zip((1, 2), boxes, (set(), {"ZMin"}), strict=True)
    ]
    return ResolvedScheme(blocks, choices)


def along_x(scheme):
    return sorted((m.value, m.tolerance.upper) for m in scheme.measures if m.direction == "X")


def test_each_plane_is_dimensioned_once_from_the_datum_with_iso_2768_m():
    assert along_x(stepped(Choices())) == [(30, 0.2), (80, 0.3)]


def test_a_given_dimension_takes_the_place_of_a_default():
    given = DimensionSpec(PlaneRef(2, "XMax"), PlaneRef(1, "XMax"), Tolerance(0.05, -0.05))
    found = along_x(stepped(Choices(given=(given,))))
    assert len(found) == 2
    assert (50, 0.05) in found


def test_the_chain_between_two_planes_passes_through_the_datum():
    steps = chains.chain(stepped(Choices()), PlaneRef(2, "XMax"), PlaneRef(1, "XMax"))
    assert [step.factor * step.measure.value for step in steps] == [-30, 80]
