"""Changing the datum or layout of a scheme's direction."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...dimensioning.datums import Relayout, relayout
from ...dimensioning.scheme import Origin
from ...document.protocols import SchemeObject
from ...errors import OrthoError
from ...recompute.scheme import resolve, store
from ...storage.scheme import is_plane, key_of
from ...text import listed, tr
from ..up_to_date import current
from .queries import Dimension, graph_in, records


@dataclass(frozen=True)
class DatumChange:
    """What a change of datum or layout does to one direction."""

    dimensions: tuple[Dimension, ...]
    """The direction's new dimensions, with the offered tolerances."""
    dropped: tuple[Dimension, ...]
    """Your toleranced and basic dimensions that the new layout lacks."""
    offered: tuple[Dimension, ...]
    """New tolerances that keep those within their limits. Empty if there are none."""


class ToleranceLossError(OrthoError):
    """A change of datum would drop tolerances. Its `change` is the `DatumChange` that has them."""

    def __init__(self, message: str, change: DatumChange) -> None:
        super().__init__(message)
        self.change = change


def set_datum(scheme: SchemeObject, plane: Any, tolerances: str | None = None) -> DatumChange:
    """Measure all the planes of a direction from this one, and give the `DatumChange`.

    Where that would drop tolerances of yours, it raises `ToleranceLossError` unless `tolerances`
    says what to do: "convert" them to ones that guarantee the old limits, "keep" those dimensions,
    or "drop" them.
    """
    key = key_of(scheme, plane)
    is_ordinate = resolve(scheme).naming(key).expect(key)[0].style == "ordinate"
    return set_layout(scheme, plane, "ordinate" if is_ordinate else "datum", [plane], tolerances)


def set_layout(
    scheme: SchemeObject,
    direction: Any,
    style: str,
    datums: Any = None,
    tolerances: str | None = None,
) -> DatumChange:
    """Lay a direction out as "datum", "chain", "ordinate" or "mixed", which takes several datums.

    With no `datums` the present one stays. `tolerances` is as for `set_datum`.
    """
    fate = "convert" if tolerances is None else tolerances
    new, change = _relayout(scheme, direction, style, datums, fate)
    if change.dropped and (tolerances is None or getattr(new, fate) is None):
        raise ToleranceLossError(_loss(change), change)
    store(scheme, getattr(new, fate), tr("Change datum"))
    return change


@current
def preview_layout(
    scheme: SchemeObject,
    direction: Any,
    style: str,
    datums: Any = None,
    tolerances: str = "convert",
) -> DatumChange:
    """The `DatumChange` that `set_layout` would give. Nothing changes."""
    return _relayout(scheme, direction, style, datums, tolerances)[1]


def _relayout(
    scheme: SchemeObject, direction: Any, style: Any, datums: Any, tolerances: str
) -> tuple[Relayout, DatumChange]:
    if tolerances not in ("convert", "keep", "drop"):
        raise OrthoError(tr('tolerances is "convert", "keep" or "drop".'))
    if not (datums is None or isinstance(datums, tuple | list)):
        raise OrthoError(tr("datums is a list of planes."))
    keys = [key_of(scheme, each) for each in ([datums] if is_plane(datums) else datums or ())]
    resolved = resolve(scheme).naming(*keys)
    graph = graph_in(scheme, resolved, direction)
    if datums is None:
        old = [key for each in resolved.choices.layouts for key in each.datums]
        keys = [key for key in graph.datums.values() if key in old]
        keys = keys if style == "mixed" else keys[:1]
    new = relayout(resolved, graph, style, keys)
    after = resolved.with_choices(getattr(new, tolerances) or new.drop)
    laid_out = (
        m for m in after.measures if m.direction == graph.name and m.origin != Origin.REFERENCE
    )
    lists = (laid_out, new.dropped, new.offered)
    return new, DatumChange(*(tuple(records(scheme, resolved, each)) for each in lists))


def _loss(change: DatumChange) -> str:
    old, new = (
        listed(f"{d.label} {d.text}" for d in ds) for ds in (change.dropped, change.offered)
    )
    lead = tr("That would drop the tolerance of {old}.", old=old)
    if not change.offered:
        return lead + " " + tr('No new tolerances can stand for it. Choose "keep" or "drop".')
    offer = tr(
        'These would guarantee the same limits: {new}. Pass tolerances="convert" to take them, '
        'or "keep" or "drop".',
        new=new,
    )
    return f"{lead} {offer}"
