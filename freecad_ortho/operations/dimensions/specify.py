"""Changing a scheme: its dimensions, tolerances and combined planes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...dimensioning import edits, iso286
from ...dimensioning.scheme import ResolvedScheme
from ...dimensioning.specification import DimensionSpec, Tolerance
from ...document import units
from ...document.protocols import BlockObject, SchemeObject
from ...errors import OrthoError, about
from ...model.planes import tidy
from ...recompute.scheme import resolve, store
from ...storage.scheme import key_of
from ...text import tr
from .queries import Dimension, ends_of, measure_in, records


def specify(
    scheme: SchemeObject,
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

    Give the deviations `upper` and `lower`, a symmetric `tolerance`, two `limits`, or a `fit` such
    as "h7". With none of them the general tolerance holds, whatever it had before. `fixed` keeps
    `allocate` from changing it, and a `reference` is drawn in brackets and does not count. The
    dimension displaces a default one from the loop that it closes, or the one that `replace` names.
    Gives the new `Dimension`.
    """
    resolved = resolve(scheme)
    ends = edits.ends(resolved, *(key_of(scheme, each) for each in ends_of(a, b)))
    use = "reference" if reference else "dimension"
    given = DimensionSpec(*ends, None, use, isinstance(a, Dimension) and a.kind == "angle")  # type: ignore[arg-type]
    return _specify(scheme, resolved, given, (upper, lower, tolerance, limits, fit), fixed, replace)


def specify_angle(
    scheme: SchemeObject,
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
    given = DimensionSpec(key_of(scheme, a), key_of(scheme, b), None, use, True)  # type: ignore[arg-type]
    stated = upper, lower, tolerance, limits, None
    return _specify(scheme, resolve(scheme), given, stated, False, replace)


def _specify(
    scheme: SchemeObject,
    resolved: ResolvedScheme,
    given: DimensionSpec,
    stated: Sequence[Any],
    fixed: bool,
    going: Any,
) -> Dimension:
    instead = None
    if going is not None:
        pair = ends_of(going) if isinstance(going, Dimension) else _two(going)
        instead = key_of(scheme, pair[0]), key_of(scheme, pair[1])
    choices = edits.specify(resolved, given, instead)
    if any(each is not None for each in stated) or fixed:
        if given.use == "reference":
            raise OrthoError(tr("A reference dimension has no tolerance."))
        bare = resolved.with_choices(choices).measure_of(choices.given[-1])
        with about(resolved.title(given.source, given.target)):
            tolerance = _tolerance(bare.value, given.is_angle, *stated) or bare.tolerance
            given = given._replace(tolerance=tolerance._replace(fixed=bool(fixed)))
        choices = edits.specify(resolved, given, instead)
    store(scheme, choices, tr("Specify dimension"))
    resolved = resolve(scheme)
    return records(scheme, resolved, [resolved.measure_of(choices.given[-1])])[0]


def _two(pair: Any) -> Sequence[Any]:
    if not (isinstance(pair, tuple | list) and len(pair) == 2):
        raise OrthoError(tr("{value} is not a pair.", value=repr(pair)[:60]))
    return pair


def _tolerance(
    value: float, is_angle: bool, upper: Any, lower: Any, both: Any, limits: Any, fit: Any
) -> Tolerance | None:
    read = degrees if is_angle else units.millimetres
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
    return units.number(value)


def unspecify(scheme: SchemeObject, a: Any, b: Any = None) -> None:
    """Take a dimension away. Unless it closed a loop, the scheme is then under-dimensioned."""
    keys = (key_of(scheme, each) for each in ends_of(a, b))
    store(scheme, edits.unspecify(resolve(scheme), *keys), tr("Remove dimension"))


def complete_scheme(scheme: SchemeObject) -> None:
    """Fill all gaps with default dimensions, and forget the choices that lost their planes."""
    store(scheme, edits.complete(resolve(scheme)), tr("Complete scheme"))


def separate(scheme: SchemeObject, plane: Any) -> None:
    """Give a plane a dimension of its own, apart from the others that lie in it."""
    store(scheme, edits.separate(resolve(scheme), key_of(scheme, plane)), tr("Separate plane"))


def combine(scheme: SchemeObject, a: Any, b: Any) -> None:
    """Let two planes that lie in one place share their dimensions again."""
    choices = edits.combine(resolve(scheme), key_of(scheme, a), key_of(scheme, b))
    store(scheme, choices, tr("Combine planes"))


def dimension_by(
    scheme: SchemeObject, block: BlockObject, style: Any = None, stations: Any = None
) -> None:
    """Choose which planes and sizes dimension a block.

    The `style` of a cylinder is "centre" (with its diameter), "radius" or "bounds", and that of a
    wedge "bounds" or "angle". A spline takes a number of `stations`.
    """
    resolved, number = resolve(scheme), key_of(scheme, (block, "XMin")).block
    with about(block.Label):
        choices = edits.treat(resolved, number, "centre" if style == "center" else style, stations)
    store(scheme, choices, tr("Change how a block is dimensioned"))


def shift_dimension(scheme: SchemeObject, a: Any, b: Any = None, *, by: Any) -> None:
    """Draw a dimension this far, as (x, y, z), from its automatic place in the 3D view."""
    resolved = resolve(scheme)
    vector = tuple(map(units.millimetres, by)) if hasattr(by, "__getitem__") else ()
    if len(vector) != 3 or isinstance(by, str):
        raise OrthoError(tr("Give three lengths, along X, Y and Z."))
    store(
        scheme,
        edits.shift(resolved, measure_in(scheme, resolved, a, b), vector),
        tr("Move dimension"),
    )
