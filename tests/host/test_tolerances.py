import math
from itertools import accumulate, pairwise

import pytest
from pytest import approx

import freecad_ortho as ortho

from dimensioned import drill, kinds, spans, stairs
from helpers import refused, reopened, settle

# (signed length, upper, lower), then the worst case and the RSS mean and half width.
PUBLISHED = {
    "MITCalc's shaft": (
        [
            *((208, 0.036, -0.036), (-1.75, 0, -0.06), (-23, 0, -0.12), (20, 0.026, -0.026)),
            *((-200, 0.145, -0.145), (20, 0.026, -0.026), (-23, 0, -0.12)),
        ],
        (0.017, 0.783, 0.4, 0.178249825),
    ),
    "Fischer, example 7.1": (
        [(45, 0.5, -0.5), (-30, 0.2, -0.2), (-13.2, 0.5, -0.5)],
        (0.6, 3.0, 1.8, 0.734846923),
    ),
    "Shigley, example 1-3, in thousandths of an inch": (
        [(1750, 3, -3), (-750, 1, -1), (-120, 5, -5), (-875, 1, -1)],
        (-5, 15, 5, 6),
    ),
}


def modelled(part, chain):
    """A part with a plane at each end of each length, dimensioned as the chain has it."""
    ends = [0, *accumulate(length for length, _, _ in chain)]
    places = sorted(ends)
    planes = stairs(part, [high - low for low, high in pairwise(places)])
    planes, scheme = [planes[places.index(end)] for end in ends], ortho.make_scheme(part)
    for source, target, (_, upper, lower) in zip(planes, planes[1:], chain, strict=False):
        ortho.specify(scheme, source, target, upper, lower)
    return scheme, planes[0], planes[-1]


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_stacks_are_read_from_the_model(part, name):
    chain, results = PUBLISHED[name]
    scheme, first, last = modelled(part, chain)
    stack, back = ortho.query(scheme, first, last), ortho.query(scheme, last, first)
    assert (stack.minimum, stack.maximum, stack.mean, stack.rss) == approx(results)
    assert [each.value for each in stack.chain] == approx([abs(each[0]) for each in chain])
    assert (back.minimum, back.maximum, back.rss) == approx((-results[1], -results[0], results[3]))


def test_fischers_ground_plate_has_contributors_with_no_plane(part):
    shifts = [
        ortho.Contributor("Shift", t, -t) for t in (0.5, 0.29, 0.2, 0.665, 0.225, 0.1, 0.5, 0.15)
    ]
    stack = ortho.query(*modelled(part, [(8.5, 0, 0), (-6, 0, 0)]), extra=shifts)
    assert (stack.minimum, stack.maximum, stack.mean) == (-0.13, 5.13, 2.5)
    assert (stack.rss, len(stack.chain)) == (approx(1.07212406), 2)


def test_shares_and_monte_carlo():
    stack = ortho.stack_up(
        [ortho.Contributor("A", 0.6, 0, 10), ortho.Contributor("B", 0.4, -0.4, 4, -1)]
    )
    assert (stack.nominal, stack.mean, stack.rss) == approx((6, 6.3, 0.5))
    assert [each.worst_case for each in stack.shares] == approx([3 / 7, 4 / 7])
    assert [each.rss for each in stack.shares] == approx([0.36, 0.64])
    run = ortho.monte_carlo(stack, seed=1, minimum=5.8, maximum=6.8)
    assert (run.mean, run.deviation) == approx((6.3, 0.5 / 3), abs=0.002)
    assert run.outside == approx(0.0027, abs=0.0006)
    assert sum(run.counts) == 100_000 and len(run.edges) == len(run.counts) + 1
    assert run == ortho.monte_carlo(stack, seed=1, minimum=5.8, maximum=6.8)
    assert run.mean != ortho.monte_carlo(stack, seed=2).mean
    flat = ortho.monte_carlo(stack, distribution="uniform")
    assert flat.deviation == approx(0.5 / math.sqrt(3), rel=0.01)
    assert stack.minimum <= flat.minimum < flat.maximum <= stack.maximum
    for bad in ({"samples": 0}, {"samples": 10**9}, {"seed": -1}, {"distribution": "odd"}):
        with pytest.raises(ortho.OrthoError):
            ortho.monte_carlo(stack, **bad)
    assert ortho.monte_carlo(ortho.stack_up([])).deviation == 0


@pytest.mark.parametrize(
    ("given", "deviations", "text"),
    [
        ({"tolerance": 0.0005}, (0.0005, -0.0005), "80 ±0.0005"),
        ({"upper": 0.1, "lower": "-50 um"}, (0.1, -0.05), "80 +0.10/-0.05"),
        ({"upper": 0.048, "lower": 0.035}, (0.048, 0.035), "80 +0.048/+0.035"),
        ({"lower": -0.2}, (0, -0.2), "80 0/-0.2"),
        ({"limits": (79.95, 80.1)}, (0.1, -0.05), "80.10/79.95"),
        ({"fit": "g6"}, (-0.01, -0.029), "80 g6 (-0.010/-0.029)"),
    ],
)
def test_deviations_apply_to_the_size_whichever_way_it_points(part, base, given, deviations, text):
    scheme = ortho.make_scheme(part)
    made = ortho.specify(scheme, (base, "XMax"), (base, "XMin"), **given)
    assert ((made.upper, made.lower), made.text) == (deviations, text)
    stack = ortho.query(scheme, (base, "XMin"), (base, "XMax"))
    assert (stack.maximum - 80, stack.minimum - 80) == approx(deviations)


def test_limits_take_any_length():
    assert ortho.limits("H7", 20) == ortho.limits("H7", "2 cm") == (0.021, 0)
    assert ortho.general_limits("c", 50) == (0.8, -0.8)


def test_a_size_that_iso_2768_lacks_has_its_tolerance_written_out(part):
    stairs(part, [0.3])
    (made,) = ortho.dimensions(ortho.make_scheme(part), "X")
    assert (made.origin, made.text) == ("assumed", "0.3 ±0.1")


def test_the_side_of_a_hole_and_the_middle_of_a_block_take_halves(part, base):
    hole, scheme = drill(part, base, "Hole", 65, 25), ortho.make_scheme(part)
    ortho.specify(scheme, (hole, "Diameter"), upper=0.2)
    web = ortho.query(scheme, (hole, "XMax"), (base, "XMax"))
    assert (web.nominal, web.minimum, web.maximum) == (11, 10.3, 11.6)
    off_centre = ortho.query(scheme, (base, "YMid"), (hole, "YMid"))
    assert (off_centre.nominal, off_centre.maximum) == approx((0, 0.3 / 2 + 0.2))


@pytest.fixture
def plane(part):
    return stairs(part, [10, 30, 60])


@pytest.fixture
def scheme(part, plane):
    return ortho.make_scheme(part)


def test_a_requirement_is_checked_at_every_edit(doc, scheme, plane, console, tmp_path):
    gap = ortho.add_requirement(scheme, "Gap", plane[1], plane[2], 29.5, 30.5)
    assert (gap.Status, gap.Summary) == ("passes", "Passes: 29.5 to 30.5 mm.")
    plane[2][0].XLen = 30.1
    assert not ortho.verify(gap).passes
    settle(doc)
    assert gap.Status == "fails" and "Gap: Fails: 29.6 to 30.6 mm goes above 30.5" in console()
    gap.Method = "rss"
    settle(doc)
    assert gap.Status == "passes"
    ortho.set_requirement(gap, plane[1], plane[3], 80, extra=ortho.Contributor("Shift", 1, -1))
    settle(doc)
    doc = reopened(doc, tmp_path)
    assert ortho.verify(doc.Gap).stack.minimum == approx(90.1 - 1.5)
    ortho.remove(doc.Step3)
    settle(doc)
    assert doc.Gap.Status == "broken" and "Step1 XMax to Step3 XMax has lost" in console()


def test_bad_requirements_are_refused(doc, scheme, plane):
    for args in ((), (31, 30), (1, 2, "best"), (1, 2, "rss", [0.1])):
        with refused(doc, "Gap"):
            ortho.add_requirement(scheme, "Gap", plane[1], plane[2], *args)


@pytest.mark.parametrize(
    ("rule", "method", "halves"),
    [
        ("equal", "worst_case", [0.05, 0.05]),
        ("proportional", "worst_case", [0.02, 0.08]),
        ("equal", "rss", [0.1 / math.sqrt(2)] * 2),
        # IT10 is 0.058 at 10 mm and 0.1 at 40 mm. IT11, at 0.09 and 0.16, is too wide.
        ("grade", "worst_case", [0.029, 0.05]),
        ("grade", "rss", [0.045, 0.08]),
    ],
)
def test_a_requirement_is_shared_among_its_chain(scheme, plane, rule, method, halves):
    gap = ortho.add_requirement(scheme, "Gap", plane[1], plane[2], 29.9, 30.1, method)
    assert gap.Status == "fails"
    made = ortho.allocate(gap, rule)
    assert (
        [each.upper for each in made] == [-each.lower for each in made] == approx(halves, abs=2e-4)
    )
    assert gap.Status == "passes"


def test_sharing_respects_what_is_fixed_and_limits_that_are_off_centre(doc, scheme, plane):
    ortho.set_layout(scheme, "X", "chain")
    ortho.specify(scheme, plane[0], plane[1], upper=0.04, fixed=True)
    ortho.specify(scheme, plane[1], plane[2], fit="h7")
    extra = ortho.Contributor("Shift", 0.01, -0.01)
    gap = ortho.add_requirement(scheme, "Gap", plane[3], plane[0], -100.3, -100.1, extra=extra)
    (made,) = ortho.allocate(gap)
    assert (made.value, made.upper, made.lower) == approx(
        (60, 0.3 - 0.04 - 0.01, 0.1 + 0.021 + 0.01)
    )
    with refused(doc, "Every tolerance in the chain is fixed"):
        ortho.allocate(gap, fixed=[made])
    gap.Minimum = -100.15
    with refused(doc, "leave nothing"):
        ortho.allocate(gap)


def test_the_proposed_scheme_has_the_shortest_chains(part):
    plane, scheme = stairs(part, [10] * 4), ortho.make_scheme(part)
    ortho.set_layout(scheme, "X", "chain")
    ortho.specify(scheme, plane[0], plane[1], tolerance=0.01)
    for one, other, slack in ((1, 3, 0.1), (3, 4, 0.2), (1, 4, 0.3), (0, 2, 0.5)):
        size = 10 * (other - one)
        ortho.add_requirement(scheme, "Gap", plane[one], plane[other], size - slack, size + slack)
    proposed = ortho.propose_scheme(scheme)

    def chains(of):
        return [len(ortho.verify(each).stack.chain) for each in ortho.requirements(of)]

    assert (chains(scheme), chains(proposed)) == ([2, 1, 3, 2], [1, 1, 2, 1])
    assert (spans(proposed), kinds(proposed)) == ([(0, 10), (0, 20), (10, 30), (30, 40)], [])
    assert ortho.query(proposed, plane[0], plane[1]).maximum == 10.01


def test_frames_are_checked_for_sense(doc, part, base, wall):
    hole, scheme = drill(part, base, "Hole", 65, 25, 10), ortho.make_scheme(part)
    bottom, left, front, top = ((base, name) for name in ("ZMin", "XMin", "YMin", "ZMax"))
    assert ortho.add_frame(scheme, "parallelism", top, 0.05, [bottom]).text == "∥ | 0.05 | A"
    assert ortho.set_datum_letter(scheme, left) == "B"
    assert ortho.add_frame(scheme, "flatness", top, 0.02).text == "⏥ | 0.02"
    assert ortho.add_frame(scheme, "perpendicularity", (wall, "XMax"), 0.1, "A").datums == ("A",)
    assert (
        ortho.add_frame(scheme, "perpendicularity", (hole, "Side"), 0.03, "A").text[4:]
        == "Ø0.03 | A"
    )
    for args, words in [
        (("parallelism", (wall, "XMax"), 0.1, "A"), "not parallel to datum A"),
        (("perpendicularity", top, 0.1, "A"), "not square to datum A"),
        (("parallelism", bottom, 0.1, "A"), "different"),
        (("flatness", top, 0.01, "A"), "no datum"),
        (("flatness", (hole, "Side"), 0.1), "flat face"),
        (("flatness", top, 0.06), "no effect"),
        (("parallelism", top, 0.01, "A"), "no effect"),
        (("flatness", top, 0), "above zero"),
        (("parallelism", top, 0.1), "from 1 to 2 datums"),
        (("parallelism", top, 0.1, "Q"), "no datum 'Q'"),
        (("position", (hole, "Side"), 0.1, "AB"), "do not locate"),
        (("position", (hole, "Side"), 0.1, ["A", top, "B"]), "adds nothing"),
        (("runout", top, 0.1), "flatness"),
    ]:
        with refused(doc, words):
            ortho.add_frame(scheme, *args)
    for letter in ("A", "O", "AB", 1):
        with refused(doc):
            ortho.set_datum_letter(scheme, front, letter)
    with refused(doc, "Parallelism of Base ZMax"):
        ortho.remove_datum_letter(scheme, "A")
    ortho.set_datum_letter(scheme, bottom, "D")
    assert ortho.datum_letters(scheme) == {"B": left, "D": bottom}
    assert ortho.frames(scheme)[0].datums == ("D",)
    ortho.remove_frame(scheme, "flatness", top)
    ortho.set_shape(hole, axis="X")
    assert kinds(scheme) == ["senseless_frame"]
    ortho.remove(wall)
    assert kinds(scheme) == ["lost_plane", "senseless_frame"]


def test_a_position_frame_makes_its_dimensions_basic(part, base):
    hole, scheme = drill(part, base, "Hole", 65, 25), ortho.make_scheme(part)
    datums = [(base, name) for name in ("ZMin", "XMin", "YMin")]
    assert (
        ortho.add_frame(scheme, "position", (hole, "Diameter"), 0.1, datums).text
        == "⌖ | Ø0.1 | A | B | C"
    )
    assert [each.text for each in ortho.dimensions(scheme, "X")] == ["[65]", "80"]
    assert ortho.query(scheme, (base, "XMin"), (hole, "XMid")).maximum == 65.05


@pytest.fixture
def row(part):
    """A plate, its three holes of a pattern, and a scheme."""
    base = ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
    ortho.linear_pattern([drill(part, base, "Hole", 20, 25, 10)], "X", 3, 20)
    return base, ortho.blocks(part)[1:], ortho.make_scheme(part)


def test_same_sign_deviations_keep_their_meaning_along_a_reversed_chain(row):
    base, (hole, *_), scheme = row
    ortho.specify(scheme, (hole, "XMid"), (base, "XMax"), upper=-0.01, lower=-0.05)
    ortho.specify(scheme, (base, "XMax"), (base, "XMin"), upper=0.048, lower=0.035)
    ortho.specify(scheme, (hole, "Diameter"), fit="H7")
    stack = ortho.query(scheme, (hole, "XMin"), (base, "XMin"))
    # 59.95 + 5 - 80.048, and 59.99 + 5.0075 - 80.035
    assert (stack.minimum, stack.maximum) == approx((-15.098, -15.0375))


def test_sharing_treats_the_sizes_of_a_pattern_as_one_dimension(row):
    _, (first, second, _), scheme = row
    need = ortho.add_requirement(scheme, "Step", (first, "XMin"), (second, "XMin"), 20.1, 20.4)
    assert len(ortho.allocate(need)) == 3
    stack = ortho.verify(need).stack
    assert (stack.minimum, stack.maximum) == approx((20.1, 20.4))
    ortho.specify(scheme, (first, "Diameter"), tolerance=0.01)
    assert len(ortho.allocate(need, fixed=[(first, "Diameter")])) == 2
    assert ortho.dimensions(scheme, "size")[0].upper == 0.01


def test_a_pair_on_a_copy_gives_the_pattern_its_one_class(doc, row):
    _, holes, scheme = row
    ortho.specify(scheme, (holes[0], "Diameter"), tolerance=0.3)
    size = {"x": (0, 10), "y": (0, 10), "z": (0, 20)}
    pins = [ortho.add_block(ortho.make_component(n), "Pin", "cylinder", **size) for n in "AB"]
    ortho.add_pair(pins[0], holes[1], fit="H7/g6")
    assert [each.text for each in ortho.dimensions(scheme, "size")] == ["3x Ø10 H7 (+0.015/0)"]
    with refused(doc, "one size takes one class"):
        ortho.add_pair(pins[1], holes[2], fit="H11/c11")


def test_a_datum_change_leaves_the_basic_dimensions_that_a_frame_needs(row):
    base, holes, scheme = row
    ortho.add_frame(
        scheme, "position", (holes[0], "Diameter"), 0.1, [(base, "XMin"), (base, "YMin")]
    )
    ortho.set_datum(scheme, (base, "XMax"))
    assert [each.text for each in ortho.dimensions(scheme, "X")] == ["80", "[20]", "[40]", "[60]"]
    stack = ortho.query(scheme, (base, "XMin"), (holes[0], "XMid"))
    assert (stack.minimum, stack.maximum) == approx((19.95, 20.05))
    assert kinds(scheme) == []


def test_tolerances_that_mean_nothing_are_refused_or_reported(doc, row):
    base, holes, scheme = row
    for hole in holes:
        ortho.dimension_by(scheme, hole, "radius")
    with refused(doc, "given as a radius"):
        ortho.specify(scheme, (holes[0], "Diameter"), fit="H7")
    ortho.specify(scheme, (base, "ZMin"), (base, "ZMax"), lower=-2)
    with refused(doc, "above the maximum"):
        ortho.monte_carlo(ortho.stack_up([]), minimum=1, maximum=0)
    base.ZLen = 1
    assert kinds(scheme) == ["senseless_tolerance"]


def test_a_preview_refuses_a_size_that_the_shape_cannot_have(doc, part):
    ortho.add_block(part, "Base", x=(0, 80), y=(0, 50), z=(0, 10))
    pocket = ortho.add_block(part, "Pocket", "pocket", cut=True, x=(9, 39), y=(9, 29), z=(5, 10))
    scheme = ortho.make_scheme(part)
    (corner,) = ortho.dimensions(scheme, "size")
    for call in (ortho.set_dimension, ortho.preview_dimension):
        with refused(doc, pocket.Label):
            call(scheme, corner, None, 50)


@pytest.mark.parametrize(
    ("shape", "cut", "deviation"),
    [
        ("rounded_edge", True, 0.5),
        ("rounded_edge", False, 0.1),
        ("pocket", False, 0.5),
        ("pocket", True, 0.1),
    ],
)
def test_an_external_radius_takes_the_table_for_edges(part, base, shape, cut, deviation):
    """ISO 2768-m, over 3 up to 6 mm: 0.5 for an external radius, and 0.1 for any other size."""
    if shape == "pocket":
        values = {"on": ortho.center_face(base, "ZMax"), "x": 30, "y": 20, "z": 5}
        values["corner_radius"] = 4
    else:
        values = {"on": ortho.two_corner(base, "ZMax", "XMin"), "radius": 4}
    ortho.add_block(part, "Round", shape, cut=cut, **values)
    (radius,) = (
        each for each in ortho.dimensions(ortho.make_scheme(part)) if each.kind == "radius"
    )
    assert (radius.upper, radius.lower) == (deviation, -deviation)
