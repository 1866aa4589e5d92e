import random
from itertools import combinations

import pytest

from freecad_ortho.model.conflicts import smallest_conflict
from freecad_ortho.model.constraints import FixedLength, FixedPlane, LengthRatio, PlaneDistance
from freecad_ortho.model.elimination import InconsistentError
from freecad_ortho.model.planes import Axis, Length, Plane, Side, Span
from freecad_ortho.model.solver import OutOfRangeError, is_consistent, solve
from freecad_ortho.model.spanning_forest import ForestCache

X = Axis.X


def row(**spans):
    """Blocks that differ only along X, each given as (min, length)."""
    return {name: (Span(*span), Span(0, 1), Span(0, 1)) for name, span in spans.items()}


def tie(base, base_side, other, side):
    return PlaneDistance(Plane(base, X, Side[base_side]), Plane(other, X, Side[side]))


def solved(boxes, constraints, prefer=()):
    after = {**boxes, **solve(boxes, constraints, prefer).changed}
    return {name: tuple(box[X]) for name, box in after.items()}


CABINET = row(bottom=(0, 600), left=(0, 18), shelf=(18, 564), right=(582, 18))
TIES = [
    tie("bottom", "MIN", "left", "MIN"),
    tie("bottom", "MAX", "right", "MAX"),
    tie("left", "MAX", "shelf", "MIN"),
    tie("shelf", "MAX", "right", "MIN"),
]


def width(value):
    return FixedLength(Length("bottom", X), value)


def test_the_longest_block_of_a_cycle_stretches():
    assert solved(CABINET, [width(700), *TIES]) == {
        "bottom": (0, 700),
        "left": (0, 18),
        "shelf": (18, 664),
        "right": (682, 18),
    }


def test_the_preferred_block_stretches_and_the_held_plane_stays():
    constraints = [width(610), FixedPlane(Plane("bottom", X, Side.MAX), 600), *TIES]
    assert solved(CABINET, constraints, [Length("left", X)]) == {
        "bottom": (-10, 610),
        "left": (-10, 28),
        "shelf": (18, 564),
        "right": (582, 18),
    }


def test_lengths_that_follow_each_other_share_the_stretch():
    twins = LengthRatio(Length("left", X), Length("right", X))
    after = solved(CABINET, [width(610), FixedLength(Length("shelf", X), 564), twins, *TIES])
    assert (after["left"], after["right"]) == ((0, 23), (587, 23))


def test_a_cycle_with_every_length_fixed_is_inconsistent():
    locks = [FixedLength(Length(name, X), CABINET[name][X].length) for name in CABINET]
    with pytest.raises(InconsistentError):
        solve(CABINET, [width(700), *locks[1:], *TIES])


def test_a_length_cannot_be_taken_to_zero():
    with pytest.raises(OutOfRangeError):
        solve(CABINET, [width(36), *TIES])


def random_tangle(rng):
    """Blocks, and ties and locks that they meet, each rule its own source."""
    boxes = row(**{name: (rng.randrange(50), rng.randrange(10, 50)) for name in "abcde"})
    constraints = []
    for number in range(1, 10):
        base, other = (Plane(name, X, rng.choice(list(Side))) for name in rng.sample("abcde", 2))
        if rng.random() < 0.3:
            constraints.append(
                FixedLength(Length(base.block, X), boxes[base.block][X].length, number)
            )
        else:
            start, end = (boxes[block][X].at(side) for block, _, side in (base, other))
            constraints.append(PlaneDistance(base, other, end - start, number))
    return boxes, constraints


def test_kept_forests_give_what_a_fresh_solve_gives():
    rng, kept, moved = random.Random(7), ForestCache(), 0
    for _ in range(80):
        boxes, constraints = random_tangle(rng)
        for _ in range(8):
            constraints = constraints[:-1] if rng.random() < 0.3 else constraints
            edit = FixedLength(Length(rng.choice("abcde"), X), rng.randrange(10, 50))
            try:
                fresh = solve(boxes, [edit, *constraints]).changed
            except (InconsistentError, OutOfRangeError) as error:
                with pytest.raises(type(error)):
                    solve(boxes, [edit, *constraints], kept=kept)
                continue
            assert solve(boxes, [edit, *constraints], kept=kept).changed == fresh
            moved += len(fresh) > 1
            boxes = rng.choice([boxes, {**boxes, **fresh}, dict(reversed(boxes.items()))])
    assert moved > 50


def test_a_conflict_is_as_small_as_a_search_of_all_subsets_finds():
    rng, sizes = random.Random(3), set()
    for _ in range(60):
        boxes, constraints = random_tangle(rng)
        edit = FixedLength(Length("a", X), 77)
        if not is_consistent(boxes, [edit, *constraints]):
            subsets = (each for count in range(10) for each in combinations(constraints, count))
            fewest = next(each for each in subsets if not is_consistent(boxes, [edit, *each]))
            found = smallest_conflict(boxes, [edit, *constraints])
            assert len(found) == len(fewest)
            assert not is_consistent(boxes, [edit, *(constraints[number - 1] for number in found)])
            sizes.add(len(found))
    assert len(sizes) > 3
