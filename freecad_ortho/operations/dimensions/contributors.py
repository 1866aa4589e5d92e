"""The contributors of a stack within one component: its dimensions, and its frames."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...dimensioning import frame_terms
from ...dimensioning.chains import ChainStep, Weighted
from ...dimensioning.stackup import Contributor
from ...document.protocols import SchemeObject
from ...recompute.scheme import resolve
from .queries import records


def with_frames(
    scheme: SchemeObject, planes: Iterable[Weighted], steps: Sequence[ChainStep], lead: str = ""
) -> list[Contributor]:
    """Those of a sum of planes, whose chain is `steps`, with `lead` before each label."""
    resolved = resolve(scheme)
    terms = frame_terms.terms(resolved, planes, steps)
    dimensions = iter(records(scheme, resolved, (each.measure for each in terms if each.measure)))
    found = []
    for term in terms:
        own = next(dimensions) if term.measure else None
        label, nominal = (own.label, own.value) if own else (term.label, 0.0)
        group = f"{scheme.Name} {term.group}" if term.group else ""
        sizes = tuple(records(scheme, resolved, term.sizes)) if term.sizes else ()
        limits = term.upper, term.lower, nominal, term.factor
        found.append(Contributor(lead + label, *limits, own, group, sizes))
    return found
