"""From requirements back to the scheme: tolerances that meet one, and chains that are short."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..errors import OrthoError
from ..graphs import networkx
from ..text import either, tr
from . import iso286
from .chains import parts
from .datums import inwards
from .edits import LoopError, PairedError, specify, swapped
from .graph import Graph
from .scheme import ResolvedScheme
from .specification import Choices, DimensionSpec, PlaneRef
from .stackup import SLACK, Contributor, Stack, stack_of

RULES = ("equal", "proportional", "grade")
_LEAST = 1e-4


def allocate(
    stack: Stack,
    free: Sequence[Contributor],
    dimensions: Sequence[Hashable],
    limits: tuple[float, float],
    method: str,
    rule: str,
) -> list[tuple[float, float]]:
    """The (upper, lower) deviations of the free contributors with which the stack is in its limits.

    Where the limits are not centred on the stack, each takes a part of the offset as well.
    `dimensions` tells which of them are one dimension, as the sizes of a pattern's copies are.
    """
    if rule not in RULES:
        raise OrthoError(tr("Share it by the rule {rules}.", rules=either(RULES)))
    if not free:
        raise OrthoError(tr("Every tolerance in the chain is fixed."))
    fixed = stack_of(each for each in stack.contributors if not any(each is one for one in free))
    half = (limits[1] - limits[0]) / 2
    if method == "rss":
        # Rounding moves each mean a little, which a root of squares does not take back.
        half -= _LEAST * sum(abs(each.factor) for each in free) / 2
        left = math.sqrt(max(half, fixed.rss) ** 2 - fixed.rss**2)
    else:
        left = half - (fixed.maximum - fixed.minimum) / 2
    widths = _widths(free, left, method, rule) if left > SLACK else [0.0]
    if min(widths) < _LEAST:
        raise OrthoError(tr("The fixed tolerances leave nothing to share. Widen the limits."))
    offset = sum(limits) / 2 - fixed.mean - sum(each.factor * each.nominal for each in free)
    net = dict.fromkeys(dimensions, 0.0)
    for dimension, each in zip(dimensions, free, strict=True):
        net[dimension] += each.factor
    moves = np.sign([round(net[each], 9) for each in dimensions]) * widths
    total = float(moves @ [each.factor for each in free])
    if not total and abs(offset) > SLACK:
        raise OrthoError(tr("No free tolerance moves the gap. Centre the limits on it."))
    middles = moves * offset / (total or 1)
    return list(map(inwards, middles.tolist(), widths))


def _widths(free: Sequence[Contributor], left: float, method: str, rule: str) -> list[float]:
    def used(widths: Sequence[float]) -> float:
        halves = [abs(each.factor) * width for each, width in zip(free, widths, strict=True)]
        return math.hypot(*halves) if method == "rss" else sum(halves)

    # A dimension of no length, between separated planes, counts as a short one.
    sizes = [max(each.nominal, 1.0) for each in free]
    if rule != "grade":
        weights = sizes if rule == "proportional" else [1.0] * len(free)
        return [weight * left / used(weights) for weight in weights]
    for grade in reversed(iso286.GRADES):
        widths = [iso286.grade_width(grade, size) / 2 for size in sizes]
        if used(widths) <= left + SLACK:
            return widths
    raise OrthoError(tr("Even IT5 is too wide for these limits. Shorten the chain."))


def shortest_chains(resolved: ResolvedScheme, gaps: Sequence[tuple[PlaneRef, PlaneRef]]) -> Choices:
    """Choices in which the gaps, listed from the tightest, are dimensions of their own.

    Gaps that form a loop cannot all be. The user's other dimensions stay where they still fit.
    """
    wanted: dict[Graph, list[tuple[int, int]]] = {}
    names: dict[tuple[Graph, int], PlaneRef] = {}
    for gap in gaps:
        keys = [next(parts(resolved, key))[0] for key in gap]
        (graph, start), (other, end) = places = [resolved.expect(key) for key in keys]
        if graph is other and start != end:
            wanted.setdefault(graph, []).append((start, end))
            names.update(zip(places, keys, strict=True))
    direct = [
        DimensionSpec(names[graph, start], names[graph, end])
        for graph, pairs in wanted.items()
        for start, end in _best_tree(pairs)
    ]
    old = [g for g in resolved.choices.given if (at := resolved.arc_of(g)) and at[0] in wanted]
    resolved = resolved.with_choices(swapped(resolved, old))
    for given in (*direct, *(each for each in old if each.use != "gap")):
        try:
            resolved = resolved.with_choices(specify(resolved, given))
        except (LoopError, PairedError):
            continue
    return resolved.choices


def _best_tree(pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """Swaps one pair for another while that shortens the chains: in sum, then the tightest's."""
    nx = networkx()

    def cost(tree: Any) -> tuple[int, ...]:
        lengths = [nx.shortest_path_length(tree, *pair) for pair in pairs]
        return sum(lengths), *lengths

    everything = nx.Graph()
    everything.add_weighted_edges_from((*pair, at) for at, pair in [*enumerate(pairs)][::-1])
    tree = nx.minimum_spanning_tree(everything)
    while True:
        trials = [tree]
        for pair in pairs:
            for step in pairwise(nx.shortest_path(tree, *pair)) if not tree.has_edge(*pair) else ():
                trials.append(tree.copy())
                trials[-1].remove_edge(*step)
                trials[-1].add_edge(*pair)
        best = min(trials, key=cost)
        if best is tree:
            return [pair for pair in dict.fromkeys(pairs) if tree.has_edge(*pair)]
        tree = best
