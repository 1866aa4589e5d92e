"""What is wrong with an assembly. It need not have been assembled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from ...dimensioning import chains
from ...document import units
from ...document.protocols import (
    AssemblyObject,
    BlockObject,
    ComponentObject,
    PairObject,
    SchemeObject,
)
from ...errors import OrthoError, about
from ...graphs import networkx
from ...pairing.engagement import Misalignment, PositionError, jam
from ...pairing.mates import Contact, Hold, Mate
from ...pairing.placement import Arrangement, Pose, arrange, network
from ...recompute.assembly import JoinedComponents, bounds_of
from ...recompute.scheme import resolve
from ...storage.assembly import gauge_of
from ...storage.scheme import schemes
from ...text import listed, tr
from ..dimensions.assembly_chains import contact_key
from ..pairs.clearance import clearance
from ..up_to_date import current

MISALIGNMENT = "misalignment"
_LEAST_VOLUME = 1e-6


@dataclass(frozen=True)
class AssemblyFinding:
    """A fault that `check_assembly` found, with the `components` and `pairs` that it concerns."""

    kind: str
    """One of "misalignment", "open_loop", "interference", "broken_pair" and "unchecked"."""
    message: str
    components: tuple[ComponentObject, ...]
    pairs: tuple[PairObject, ...] = ()
    amount: float = 0.0
    """The millimetres that are missing, or the cubic millimetres of an interference."""
    worst_case: bool = False
    """Whether it comes about only with tolerances."""
    shape: Any = None
    """The overlap of an interference, in the gauge component's coordinates."""

    @property
    def blocks(self) -> tuple[BlockObject, ...]:
        """The features of its pairs."""
        return tuple(block for pair in self.pairs for block in (pair.Inner, pair.Outer) if block)


@current
def check_assembly(gauge: ComponentObject | AssemblyObject) -> list[AssemblyFinding]:
    """The `AssemblyFinding` records for all that is paired with the gauge component.

    Components are judged where `assemble` would put them, and nothing moves.
    """
    joined = JoinedComponents(gauge_of(gauge))
    found = misfits(joined)
    at_fault = {frozenset(p.Name for p in each.components) for each in found if each.amount}
    for parts, mates in _couples(joined.laid, joined.mates):
        if len(mates) > 1 and frozenset(parts) not in at_fault:
            found += _worst_case(joined, parts, mates)
    return [*found, *_interferences(joined)]


def misfits(joined: JoinedComponents) -> list[AssemblyFinding]:
    """The findings that need no solids and no schemes."""
    laid, found, blamed = joined.laid, [], set()
    for name, why in joined.broken.items():
        found.append(_finding(joined, "broken_pair", why, (), [name]))
    failing = {m.name for m in laid.askew} | {each.mate.name for each in laid.missed}
    for parts, mates in _couples(laid, joined.mates):
        if failing & {mate.name for mate in mates}:
            own = list(_misaligned(joined, parts, _alone(laid, parts, mates)))
            found += own
            blamed |= {mate.name for mate in mates if own}
    loops = (_open_loop(joined, m) for m in joined.mates if m.name in failing - blamed)
    return found + list({frozenset(e.components): e for e in loops if e is not None}.values())


def _finding(
    joined: JoinedComponents,
    kind: str,
    text: str,
    parts: Iterable[str],
    pairs: Iterable[str],
    *more: Any,
) -> AssemblyFinding:
    objects = (tuple(map(joined.doc.getObject, dict.fromkeys(names))) for names in (parts, pairs))
    return AssemblyFinding(kind, text, *objects, *more)  # type: ignore[arg-type]


def _couples(laid: Arrangement, mates: Sequence[Mate]) -> Iterable[tuple[Any, list[Mate]]]:
    order, found = list(laid.turns), dict[tuple[str, ...], list[Mate]]()
    for mate in mates:
        if mate.inner.part in order:
            found.setdefault(tuple(sorted(mate.parts, key=order.index)), []).append(mate)
    return found.items()


def _alone(laid: Arrangement, parts: Sequence[str], mates: Sequence[Mate]) -> Arrangement:
    """Two components with no others, and as they are turned in `laid` unless another turn fits."""
    back = laid.turns[parts[0]].matrix.T
    now = {}
    for part in parts:
        origin = np.subtract(laid.origins[part], laid.origins[parts[0]])
        now[part] = Pose.of(back @ laid.turns[part].matrix, back @ origin)
    return arrange(parts[0], mates, now)


def _words(joined: JoinedComponents, parts: Sequence[str], pairs: Iterable[str]) -> dict[str, str]:
    labels = listed(map(joined.label, dict.fromkeys(pairs)))
    return {"one": joined.label(parts[0]), "other": joined.label(parts[1]), "pairs": labels}


def _sizes(found: Misalignment) -> dict[str, str]:
    return {"error": units.show_fine(found.error), "room": units.show_fine(found.room)}


def _misaligned(
    joined: JoinedComponents, parts: Sequence[str], laid: Arrangement
) -> Iterator[AssemblyFinding]:
    if names := [mate.name for mate in laid.askew]:
        text = tr(
            "No turn of {other} lets {pairs} engage together with its other pairs to {one}.",
            **_words(joined, parts, names),
        )
        yield _finding(joined, MISALIGNMENT, text, parts, names)
    elif (found := jam(laid)) is not None:
        text = tr(
            "{one} and {other} are misaligned at {pairs}: by {error}, with room for {room}.",
            **_words(joined, parts, found.mates),
            **_sizes(found),
        )
        yield _finding(joined, MISALIGNMENT, text, parts, found.mates, found.excess)
    else:
        for contact in laid.missed:
            amount, names = round(contact.miss(laid.offset(contact)), 3), [contact.mate.name]
            text = tr(
                "{pairs} misses by {amount}, where the other pairs hold {one} and {other}.",
                amount=units.show_fine(amount),
                **_words(joined, parts, names),
            )
            yield _finding(joined, MISALIGNMENT, text, parts, names, amount)


def _open_loop(joined: JoinedComponents, mate: Mate) -> AssemblyFinding | None:
    """None if the pair is in no loop, and only fails along with a misaligned one."""
    nx, laid = networkx(), joined.laid
    graph = network(joined.gauge.Name, joined.mates)
    graph.remove_edge(*mate.parts)
    if not nx.has_path(graph, *mate.parts):
        return None
    parts = nx.shortest_path(graph, *mate.parts)
    edges = [set(edge) for edge in pairwise([*parts, parts[0]])]
    names = [each.name for each in joined.mates if set(each.parts) in edges]
    misses = [c.miss(laid.offset(c)) for c in laid.missed if c.mate.name == mate.name]
    amount = round(float(np.linalg.norm(misses)), 6)
    words = {"parts": listed(map(joined.label, parts)), "pair": joined.label(mate.name)}
    words["amount"] = units.show_fine(amount)
    if misses:
        text = tr("The loop through {parts} cannot close: {pair} misses by {amount}.", **words)
    else:
        text = tr("The loop through {parts} cannot close: {pair} faces the wrong way.", **words)
    return _finding(joined, "open_loop", text, parts, names, amount)


def _worst_case(
    joined: JoinedComponents, parts: Sequence[str], mates: Sequence[Mate]
) -> Iterator[AssemblyFinding]:
    own = {name: some[0] for name in parts if (some := schemes(joined.parts[name]))}
    if not own:
        return
    try:
        mates = [m._replace(clearance=clearance(joined.doc.getObject(m.name))) for m in mates]
        laid = _alone(joined.laid, parts, mates)
        found = jam(laid, dict(_errors(laid, own)))
    except OrthoError as error:
        text = tr(
            "The worst case of {one} and {other} is not known. {why}",
            why=error,
            **_words(joined, parts, ()),
        )
        yield _finding(joined, "unchecked", text, parts, [mate.name for mate in mates])
        return
    if found is not None:
        text = tr(
            "At the worst case of their schemes, {one} and {other} are misaligned at {pairs}: "
            "by {error}, with room for {room}.",
            **_words(joined, parts, found.mates),
            **_sizes(found),
        )
        yield _finding(joined, MISALIGNMENT, text, parts, found.mates, found.excess, True)


def _errors(
    laid: Arrangement, own: dict[str, SchemeObject]
) -> Iterator[tuple[Contact, PositionError]]:
    """Each against the first contact on its axis, since only differences count."""
    firm = [each for each in laid.contacts if each.hold is Hold.FIRM]
    resolved_schemes = {part: resolve(scheme) for part, scheme in own.items()}
    for contact in firm:
        first = next(each for each in firm if each.axis == contact.axis)
        mean, widths = 0.0, dict[Any, float]()
        for level, sign in ((contact.inner, 1), (contact.outer, -1)):
            part = level.half.part
            if part not in own or contact is first:
                continue
            start = first.inner if first.inner.half.part == part else first.outer
            resolved, weight = resolved_schemes[part], sign * level.sign
            with about(own[part].Label):
                keys = (contact_key(resolved, own[part].Document, each) for each in (start, level))
                ends = zip(keys, (-weight, weight), strict=True)
                for measure, factor in chains.steps(resolved, ends):
                    upper, lower = measure.tolerance[:2]
                    mean += factor * (upper + lower) / 2
                    widths[part, measure] = factor * (upper - lower) / 2
        yield contact, PositionError(mean, widths)


def _interferences(joined: JoinedComponents) -> Iterator[AssemblyFinding]:
    solids = {name: joined.solid(name) for name in joined.laid.turns}
    bounds = {name: bounds_of(shape) for name, shape in solids.items()}
    for parts in combinations(solids, 2):
        one, other = (bounds[name] for name in parts)
        if (np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])).min() <= 1e-7:
            continue
        common = solids[parts[0]].common(solids[parts[1]])
        if (volume := sum(each.Volume for each in common.Solids)) > _LEAST_VOLUME:
            text = tr(
                "{one} and {other} interfere, by {volume}.",
                volume=units.show_volume(volume),
                **_words(joined, parts, ()),
            )
            yield _finding(joined, "interference", text, parts, (), volume, False, common)
