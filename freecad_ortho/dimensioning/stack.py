"""Stack-up: what a sum of toleranced lengths can come to."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import OrthoError
from ..model.planes import tidy
from ..text import either, tr

DISTRIBUTIONS = ("normal", "uniform")
MOST_SAMPLES = 10_000_000
_BINS = 40
SLACK = 1e-9
"""Millimetres by which rounding may pass a limit."""


@dataclass(frozen=True)
class Contributor:
    """One length in a stack. The stack gets `factor` times it: -1 for a step backwards."""

    label: str
    upper: float
    lower: float
    nominal: float = 0.0
    factor: float = 1.0
    dimension: Any = field(default=None, repr=False)
    """The scheme's dimension, or None for an extra such as assembly shift."""

    @property
    def mean(self) -> float:
        return self.factor * (self.nominal + (self.upper + self.lower) / 2)

    @property
    def half_width(self) -> float:
        return abs(self.factor) * (self.upper - self.lower) / 2


@dataclass(frozen=True)
class Share:
    """A contributor's fraction of the worst-case width, and of the variance."""

    contributor: Contributor
    worst_case: float
    rss: float


@dataclass(frozen=True)
class Simulation:
    samples: int
    seed: int
    distribution: str
    mean: float
    deviation: float
    """The standard deviation."""
    minimum: float
    maximum: float
    counts: tuple[int, ...]
    edges: tuple[float, ...]
    """Of the histogram's bins: one more than `counts`."""
    outside: float
    """The fraction of the samples beyond the limits, if any were given."""


@dataclass(frozen=True)
class Stack:
    nominal: float
    minimum: float
    maximum: float
    mean: float
    rss: float
    """The half width about the mean."""
    shares: tuple[Share, ...]

    @property
    def contributors(self) -> tuple[Contributor, ...]:
        return tuple(share.contributor for share in self.shares)

    @property
    def chain(self) -> tuple[Any, ...]:
        """The dimensions that lead from the first plane to the second."""
        return tuple(each.dimension for each in self.contributors if each.dimension is not None)

    def range(self, method: str) -> tuple[float, float]:
        if method == "rss":
            return self.mean - self.rss, self.mean + self.rss
        return self.minimum, self.maximum


def stack_of(contributors: Iterable[Contributor]) -> Stack:
    terms = list(contributors)
    mean = math.fsum(term.mean for term in terms)
    worst = math.fsum(term.half_width for term in terms)
    rss = math.hypot(*(term.half_width for term in terms))
    shares = (
        Share(term, term.half_width / (worst or 1), (term.half_width / (rss or 1)) ** 2)
        for term in terms
    )
    nominal = math.fsum(term.factor * term.nominal for term in terms)
    least, most = tidy(mean - worst), tidy(mean + worst)
    return Stack(tidy(nominal), least, most, tidy(mean), rss, tuple(shares))


def simulate(
    stack: Stack, samples: int, seed: int, distribution: str, limits: tuple[float, float]
) -> Simulation:
    """A normal contributor has its limits three standard deviations from their middle."""
    if not (type(samples) is int and 2 <= samples <= MOST_SAMPLES):
        raise OrthoError(tr("Take from 2 to {most} samples.", most=MOST_SAMPLES))
    if not (type(seed) is int and 0 <= seed < 2**32):
        raise OrthoError(tr("A seed is a whole number from 0 to {most}.", most=2**32 - 1))
    if distribution not in DISTRIBUTIONS:
        raise OrthoError(tr("The distribution is {names}.", names=either(DISTRIBUTIONS)))
    # Unlike default_rng, this gives the same numbers in every version of numpy.
    random, sums = np.random.RandomState(seed), np.full(samples, stack.mean)
    for term in stack.contributors:
        is_normal = distribution == "normal"
        spread = random.normal(0, 1 / 3, samples) if is_normal else random.uniform(-1, 1, samples)
        sums += term.half_width * spread
    counts, edges = np.histogram(sums, _BINS)
    return Simulation(
        samples,
        seed,
        distribution,
        float(sums.mean()),
        float(sums.std(ddof=1)),
        float(sums.min()),
        float(sums.max()),
        tuple(counts.tolist()),
        tuple(edges.tolist()),
        float(np.mean((sums < limits[0] - SLACK) | (sums > limits[1] + SLACK))),
    )
