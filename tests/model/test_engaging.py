import random
from itertools import product

import numpy as np
import pytest

from freecad_ortho.model.planes import Axis, Span
from freecad_ortho.pairing.engagement import PositionError, jam
from freecad_ortho.pairing.mates import Hold, Mate, MateFeature
from freecad_ortho.pairing.placement import Pose, arrange


def laid_out(spots, plays):
    def half(part, x, y, way):
        box = Span(x - 2, 4), Span(y - 2, 4), Span(0, 5)
        return MateFeature(part, f"{part}{x}", Axis.Z, Axis.X, box, (way,), True)

    mates = [
        Mate(f"{x} {y}", "round", half("A", x, y, 1), half("B", x, y, -1), "mouth", (2 * p, 2 * p))
        for (x, y), p in zip(spots, plays, strict=True)
    ]
    return arrange("A", mates, dict.fromkeys("AB", Pose.of(np.eye(3), np.zeros(3))))


def largest_scale(spots, plays, widths):
    """By trial: how far the errors can grow before no shift and turn engages every pin."""
    moves = np.array([[[1, 0, -y], [0, 1, x]] for x, y in spots], float) / plays[:, None, None]
    signs = np.array(list(product((-1, 1), repeat=widths.size))).reshape(-1, *widths.shape)
    errors, weights = signs * widths / plays[:, None], np.ones((len(signs), len(spots)))
    for _ in range(600):  # Lawson's reweighted least squares, which tends to the least maximum.
        normal = np.einsum("cp,pai,paj->cij", weights, moves, moves)
        best = np.linalg.solve(
            normal, np.einsum("cp,pai,cpa->ci", weights, moves, errors)[..., None]
        )
        misses = np.linalg.norm(errors - np.einsum("pai,ci->cpa", moves, best[..., 0]), axis=2)
        weights = weights * misses / (weights * misses).sum(axis=1, keepdims=True) + 1e-12
    return 1 / misses.max()


@pytest.mark.parametrize("seed", range(12))
def test_the_worst_case_agrees_with_trying_every_corner(seed):
    rng, count = random.Random(seed), 2 + seed % 3
    spots = list(zip(*(rng.sample(range(0, 100, 5), count) for _ in "xy"), strict=True))
    plays = np.array([rng.choice([0.01, 0.05, 0.3]) for _ in spots])
    widths = np.array([[rng.uniform(0.01, 0.1) for _ in "xy"] for _ in spots])
    laid, limit = laid_out(spots, plays), largest_scale(spots, plays, widths)

    def jams(scale):
        firm = [each for each in laid.contacts if each.hold is Hold.FIRM]
        sizes = zip(firm, widths.flat, strict=True)
        return jam(laid, {each: PositionError(0, {each: scale * width}) for each, width in sizes})

    assert not jams(0.99 * limit)
    assert jams(1.02 * limit)
