"""Changing a scheme: its dimensions, tolerances, combined planes and datums."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..dimensioning import changes, iso286
from ..dimensioning.choices import Given, Tolerance
from ..dimensioning.datums import Relayout, relayout
from ..dimensioning.plan import Plan
from ..errors import OrthoError, about
from ..model.planes import tidy
from ..text import listed, tr
from . import lengths
from .dimensions import Dimension, ends_of, graph_in, measure_in, records
from .host import Object
from .scheme import key_of, plan_of, store


def specify(
    scheme: Object,
    a: Any,
    b: Any = None,
    upper: Any = None,
    lower: Any = None,
    fit: str | None = None,
    *,
    tolerance: Any = None,
    limits: Any = None,
    fixed: bool = False,
    reference: bool = False,
    replace: Any = None,
) -> Dimension:
    """Dimension two parallel planes, or with no `b` a size such as (hole, "Diameter").

    Give `upper` and `lower`, a symmetric `tolerance`, two `limits` or a `fit`, or else the general
    tolerance holds. `replace` names the dimension that makes way, as a pair of planes.
    """
    plan = plan_of(scheme)
    ends = changes.ends(plan, *(key_of(scheme, each) for each in ends_of(a, b)))
    use = "reference" if reference else "dimension"
    given = Given(*ends, None, use, isinstance(a, Dimension) and a.kind == "angle")  # type: ignore[arg-type]
    return _specify(scheme, plan, given, (upper, lower, tolerance, limits, fit), fixed, replace)


def specify_angle(
    scheme: Object,
    a: Any,
    b: Any,
    upper: Any = None,
    lower: Any = None,
    *,
    tolerance: Any = None,
    limits: Any = None,
    reference: bool = False,
    replace: Any = None,
) -> Dimension:
    """As `specify`, for the acute or right angle between two planes, in degrees."""
    use = "reference" if reference else "dimension"
    given = Given(key_of(scheme, a), key_of(scheme, b), None, use, True)  # type: ignore[arg-type]
    stated = upper, lower, tolerance, limits, None
    return _specify(scheme, plan_of(scheme), given, stated, False, replace)


def _specify(
    scheme: Object, plan: Plan, given: Given, stated: Sequence[Any], fixed: bool, going: Any
) -> Dimension:
    instead = None
    if going is not None:
        pair = ends_of(going) if isinstance(going, Dimension) else _two(going)
        instead = key_of(scheme, pair[0]), key_of(scheme, pair[1])
    choices = changes.specify(plan, given, instead)
    if any(each is not None for each in stated) or fixed:
        if given.use == "reference":
            raise OrthoError(tr("A reference dimension has no tolerance."))
        bare = plan.with_choices(choices).measure_of(choices.given[-1])
        with about(plan.title(given.source, given.target)):
            tolerance = _tolerance(bare.value, given.is_angle, *stated) or bare.tolerance
            given = given._replace(tolerance=tolerance._replace(fixed=bool(fixed)))
        choices = changes.specify(plan, given, instead)
    store(scheme, choices, tr("Specify dimension"))
    plan = plan_of(scheme)
    return records(scheme, plan, [plan.measure_of(choices.given[-1])])[0]


def _two(pair: Any) -> Sequence[Any]:
    if not (isinstance(pair, tuple | list) and len(pair) == 2):
        raise OrthoError(tr("{value} is not a pair.", value=repr(pair)[:60]))
    return pair


def _tolerance(
    value: float, is_angle: bool, upper: Any, lower: Any, both: Any, limits: Any, fit: Any
) -> Tolerance | None:
    read = degrees if is_angle else lengths.millimetres
    has_deviations = upper is not None or lower is not None
    if has_deviations + sum(each is not None for each in (both, limits, fit)) > 1:
        raise OrthoError(tr("give just one of deviations, a tolerance, limits and a fit."))
    if fit is not None:
        if is_angle:
            raise OrthoError(tr("an angle takes no fit."))
        return Tolerance(fit="{}{}".format(*iso286.parse(fit)))
    if limits is not None:
        low, high = sorted(map(read, _two(limits)))
        return Tolerance(tidy(high - value), tidy(low - value), as_limits=True)
    if both is not None:
        if read(both) < 0:
            raise OrthoError(tr("a symmetric tolerance cannot be below zero."))
        return Tolerance(read(both), 0.0 - read(both))
    if not has_deviations:
        return None
    upper, lower = (0.0 if each is None else read(each) for each in (upper, lower))
    if upper < lower:
        raise OrthoError(tr("the upper deviation is below the lower one."))
    return Tolerance(upper, lower)


def degrees(value: Any) -> float:
    if getattr(getattr(value, "Unit", None), "Type", "") == "Angle":
        value = value.Value
    return lengths.number(value)


def unspecify(scheme: Object, a: Any, b: Any = None) -> None:
    """Take a dimension away. Unless it closed a loop, the scheme is then under-dimensioned."""
    keys = (key_of(scheme, each) for each in ends_of(a, b))
    store(scheme, changes.unspecify(plan_of(scheme), *keys), tr("Remove dimension"))


def complete_scheme(scheme: Object) -> None:
    """Fill all gaps with default dimensions, and forget the choices that lost their planes."""
    store(scheme, changes.complete(plan_of(scheme)), tr("Complete scheme"))


def separate(scheme: Object, plane: Any) -> None:
    """Give a plane a dimension of its own, apart from the others that lie in it."""
    store(scheme, changes.separate(plan_of(scheme), key_of(scheme, plane)), tr("Separate plane"))


def combine(scheme: Object, a: Any, b: Any) -> None:
    """Let two planes that lie in one place share their dimensions again."""
    choices = changes.combine(plan_of(scheme), key_of(scheme, a), key_of(scheme, b))
    store(scheme, choices, tr("Combine planes"))


def dimension_by(scheme: Object, block: Object, style: Any = None, stations: Any = None) -> None:
    """Choose a block's planes.

    A cylinder goes by "centre" (and diameter), "radius" or "bounds", and a wedge by "bounds" or
    "angle". A spline takes a number of `stations`.
    """
    plan, number = plan_of(scheme), key_of(scheme, (block, "XMin")).block
    with about(block.Label):
        choices = changes.treat(plan, number, "centre" if style == "center" else style, stations)
    store(scheme, choices, tr("Change how a block is dimensioned"))


def shift_dimension(scheme: Object, a: Any, b: Any = None, *, by: Any) -> None:
    """Draw a dimension this far, as (x, y, z), from its automatic place in the 3D view."""
    plan = plan_of(scheme)
    vector = tuple(map(lengths.millimetres, by)) if hasattr(by, "__getitem__") else ()
    if len(vector) != 3 or isinstance(by, str):
        raise OrthoError(tr("Give three lengths, along X, Y and Z."))
    store(scheme, changes.shift(plan, measure_in(scheme, plan, a, b), vector), tr("Move dimension"))


@dataclass(frozen=True)
class DatumChange:
    dimensions: tuple[Dimension, ...]
    """The direction's new dimensions, with the offered tolerances."""
    dropped: tuple[Dimension, ...]
    """The user's toleranced dimensions that the new layout lacks."""
    offered: tuple[Dimension, ...]
    """New tolerances that keep those within their limits. Empty if there are none."""


class ToleranceLossError(OrthoError):
    """A change of datum would drop tolerances. `change` has them, and what is offered."""

    def __init__(self, message: str, change: DatumChange) -> None:
        super().__init__(message)
        self.change = change


def set_datum(scheme: Object, plane: Any, tolerances: str | None = None) -> DatumChange:
    """Measure a direction's planes from this one.

    Where that drops tolerances that the user gave, `tolerances` must say what to do: "convert"
    them to ones that guarantee the old limits, "keep" those dimensions, or "drop" them.
    """
    is_ordinate = graph_in(scheme, plan_of(scheme), _two(plane)).style == "ordinate"
    return set_layout(scheme, plane, "ordinate" if is_ordinate else "datum", [plane], tolerances)


def set_layout(
    scheme: Object, direction: Any, style: str, datums: Any = None, tolerances: str | None = None
) -> DatumChange:
    """Lay a direction out as "datum", "chain", "ordinate" or "mixed", which takes several datums.

    With no `datums` the present one stays. `tolerances` is as for `set_datum`.
    """
    if tolerances not in (None, "convert", "keep", "drop"):
        raise OrthoError(tr('tolerances is "convert", "keep" or "drop".'))
    new, change = _relayout(scheme, direction, style, datums, tolerances or "convert")
    if change.dropped and (tolerances is None or getattr(new, tolerances) is None):
        raise ToleranceLossError(_loss(change), change)
    store(scheme, getattr(new, tolerances or "drop"), tr("Change datum"))
    return change


def preview_layout(
    scheme: Object, direction: Any, style: str, datums: Any = None, tolerances: str = "convert"
) -> DatumChange:
    """What `set_layout` would do. Nothing changes."""
    if tolerances not in ("convert", "keep", "drop"):
        raise OrthoError(tr('tolerances is "convert", "keep" or "drop".'))
    return _relayout(scheme, direction, style, datums, tolerances)[1]


def _relayout(
    scheme: Object, direction: Any, style: Any, datums: Any, tolerances: str
) -> tuple[Relayout, DatumChange]:
    plan = plan_of(scheme)
    graph = graph_in(scheme, plan, direction)
    if datums is None:
        old = [key for each in plan.choices.layouts for key in each.datums]
        keys = [key for key in graph.datums.values() if key in old]
        keys = keys if style == "mixed" else keys[:1]
    elif isinstance(datums, tuple | list):
        is_one = len(datums) == 2 and isinstance(datums[1], str)
        keys = [key_of(scheme, each) for each in ([datums] if is_one else datums)]
    else:
        raise OrthoError(tr("datums is a list of planes."))
    new = relayout(plan, graph, style, keys)
    after = plan.with_choices(getattr(new, tolerances) or new.drop)
    laid_out = (m for m in after.measures if m.direction == graph.name and m.origin != "reference")
    lists = (laid_out, new.dropped, new.offered)
    return new, DatumChange(*(tuple(records(scheme, plan, each)) for each in lists))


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
