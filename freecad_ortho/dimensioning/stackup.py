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
    """One toleranced length in a stack. Make your own for what has no plane, such as assembly
    shift.

    `upper` and `lower` are deviations from `nominal`.
    """

    label: str
    upper: float
    lower: float
    nominal: float = 0.0
    factor: float = 1.0
    """How many times the stack takes it: -1 for a step backwards, 0.5 for half a diameter."""
    dimension: Any = field(default=None, repr=False)
    """The `Dimension` that it comes from, or None for an extra, a zone or a bonus."""
    group: str = field(default="", repr=False)
    """Those of one group vary together, as a feature's size, its zone and its bonus do."""
    _sizes: tuple[Any, ...] = field(default=(), repr=False, compare=False)

    @property
    def mean(self) -> float:
        """What it adds to the mean of the stack."""
        return self.factor * (self.nominal + (self.upper + self.lower) / 2)

    @property
    def half_width(self) -> float:
        """What it adds to the worst case, either side of the mean."""
        return abs(self.factor) * (self.upper - self.lower) / 2


@dataclass(frozen=True)
class Share:
    """How much of a stack's variation is due to one `contributor`."""

    contributor: Contributor
    worst_case: float
    """Its fraction of the worst-case width."""
    rss: float
    """Its fraction of the variance."""


@dataclass(frozen=True)
class Simulation:
    """The result of `monte_carlo`, in millimetres. `minimum` and `maximum` are as sampled."""

    samples: int
    seed: int
    distribution: str
    mean: float
    deviation: float
    """The standard deviation."""
    minimum: float
    maximum: float
    counts: tuple[int, ...]
    """The samples in each bin of a histogram."""
    edges: tuple[float, ...]
    """The bounds of those bins: one more than `counts`."""
    outside: float
    """The fraction of the samples beyond the limits, if any were given."""


@dataclass(frozen=True)
class Stack:
    """The result of a stack-up, in millimetres. `minimum` and `maximum` are its worst case."""

    nominal: float
    minimum: float
    maximum: float
    mean: float
    """The value with every contributor in the middle of its limits."""
    rss: float
    """The root sum of squares, as a half width about the mean."""
    shares: tuple[Share, ...]
    """A `Share` for each contributor."""

    @property
    def contributors(self) -> tuple[Contributor, ...]:
        """The terms of the sum: those of the chain and its frames, then the extras."""
        return tuple(share.contributor for share in self.shares)

    @property
    def chain(self) -> tuple[Any, ...]:
        """The dimensions that lead from the first plane to the second."""
        return tuple(each.dimension for each in self.contributors if each.dimension is not None)


def range_of(stack: Stack, method: str) -> tuple[float, float]:
    if method == "rss":
        return stack.mean - stack.rss, stack.mean + stack.rss
    return stack.minimum, stack.maximum


def _independent(terms: Iterable[Contributor]) -> dict[str | int, float]:
    """The half width of each group, and of each other term by its number."""
    widths: dict[str | int, float] = {}
    for at, term in enumerate(terms):
        widths[term.group or at] = widths.get(term.group or at, 0.0) + term.half_width
    return widths


def stack_of(contributors: Iterable[Contributor]) -> Stack:
    terms = list(contributors)
    mean = math.fsum(term.mean for term in terms)
    worst = math.fsum(term.half_width for term in terms)
    widths = _independent(terms)
    rss = math.hypot(*widths.values())
    shares = (
        Share(
            term,
            term.half_width / (worst or 1),
            (term.half_width / (rss or 1)) * (widths[term.group or at] / (rss or 1)),
        )
        for at, term in enumerate(terms)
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
    for half_width in _independent(stack.contributors).values():
        is_normal = distribution == "normal"
        spread = random.normal(0, 1 / 3, samples) if is_normal else random.uniform(-1, 1, samples)
        sums += half_width * spread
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
