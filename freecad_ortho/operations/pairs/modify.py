"""Pairing two blocks that exist, and changing a pair."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from ... import storage
from ...document import roles, units
from ...document.host import put, undo_step
from ...document.names import check_name
from ...document.protocols import AnyObject, BlockObject, PairObject
from ...document.roles import Role
from ...document.structure import component_of, expect, role
from ...errors import ConflictError, OrthoError, about
from ...model.constraints import FixedLength, FixedPlane
from ...model.planes import FACES, Axis, Boxes, Length, Plane, Side
from ...pairing import fits
from ...pairing.catalogue import CUSTOM, FACE, FORMS, SCREW, PairKind, usual_fit
from ...pairing.mates import MOUTH, SEATS
from ...recompute.edit import Outcome, applied, preview
from ...recompute.groups import joined
from ...recompute.solve import Request, solve_edit
from ...recompute.system import System
from ...storage.mating_features import guessed, piece_reader
from ...storage.pair import (
    ENDS,
    MatingFeature,
    PairSpec,
    check_spec,
    classes_of,
    own_clearance,
    pairs_in,
    pairs_of,
    read,
    screw_clearance,
    size_constraints,
    sound,
)
from ...storage.pattern_instance import original_of
from ...text import either, tr
from ..blocks.modify import preview_shape, set_shape
from ..links.modify import Edit
from .catalogue import kind_named, pair_kinds
from .clearance import show_clearance


def add_pair(
    inner: Any,
    outer: Any,
    kind: str = "pin_in_hole",
    fit: str | None = None,
    *,
    function: str | None = None,
    clearance: Any = None,
    seat: str = MOUTH,
    widths: Any = None,
    resize: BlockObject | None = None,
    name: str | None = None,
) -> PairObject:
    """Pair blocks of two components, so that their sizes stay matched. Gives the pair.

    `resize` is the one of the two that changes to fit: by default the outer, or the inner if the
    outer cannot. `kind` is a name from `pair_kinds`. Give at most one of a `function` from the
    catalogue, an ISO `fit` such as "H7/g6", and a `clearance` to be modelled. In place of a block,
    (block, "ZMax") names a flat face, a pin's tip or a hole's mouth. `seat` is how far it goes in:
    "mouth", "floor" or "free". `widths` names the tied axis of each box, as in ("Y", "X").
    """
    entry = kind_named(kind)
    if name is not None:
        check_name(name)
    with about(name or tr(entry.title)):
        wish = fit, function, clearance
        spec = new_spec(entry, inner, outer, wish, seat, widths)
        edit = sizing(spec, None, resize)
    with _sized(spec, edit, resize, tr("Add pair")):
        label = name or _label(spec)
        pair = roles.create(
            Role.PAIR, spec.inner.block.Document, label, Kind=entry.name, Form=entry.form
        )
        _write(pair, spec, function)
    return pair


def set_pair(
    pair: PairObject,
    function: str | None = None,
    *,
    fit: str | None = None,
    clearance: Any = None,
    inner: Any = None,
    outer: Any = None,
    seat: str | None = None,
    widths: Any = None,
    resize: BlockObject | None = None,
) -> Outcome:
    """Change a pair, with the arguments of `add_pair`. What is not given stays.

    A new `inner` or `outer` also mends a pair that has lost a block. Gives the `Outcome`.
    """
    with about(expect(pair, Role.PAIR).Label):
        spec = changed_spec(pair, inner, outer, (fit, function, clearance), seat, widths)
        edit = sizing(spec, pair, resize)
    with _sized(spec, edit, resize, tr("Change pair")) as outcome:
        if (fit, function, clearance) != (None, None, None):
            pair.setExpression("Gap", None)
        _write(pair, spec, function)
    return outcome


def pairs(obj: AnyObject) -> list[PairObject]:
    """The pairs at a block, or at any block of a component, the oldest first."""
    if role(expect(obj, Role.COMPONENT, Role.BLOCK)) == Role.COMPONENT:
        return list(pairs_of(obj))
    return [pair for pair in pairs_in(obj.Document) if obj in (pair.Inner, pair.Outer)]


def chosen_fit(form: str, kind: PairKind | None, wish: tuple[Any, Any, Any]) -> fits.Fit | None:
    """`wish` is a fit, a function and a clearance, of which at most one is given."""
    fit, function, clearance = wish
    if sum(each is not None for each in wish) > 1:
        raise OrthoError(tr("give just one of a function, a fit and a clearance."))
    if function is not None:
        if kind is None:
            raise OrthoError(
                tr("its kind is not in the catalogue here. Give a fit or a clearance.")
            )
        if not (isinstance(function, str) and function in kind.functions):
            words = {"name": repr(function)[:40], "names": either(kind.functions)}
            raise OrthoError(tr("it has no function {name}. Use {names}.", **words))
        return kind.functions[function]
    if fit is None and clearance is None:
        return None
    given = str(fit) if clearance is None else units.millimetres(clearance)
    return fits.checked_fit(given, form == SCREW, form == FACE)


def new_spec(kind: PairKind, inner: Any, outer: Any, wish: Any, seat: Any, widths: Any) -> PairSpec:
    form, sides = FORMS[kind.form], [_mating(inner), _mating(outer)]
    if sides[0].fills(form.outer) and sides[1].fills(form.inner) and kind.form != FACE:
        sides.reverse()
        widths = widths[::-1] if isinstance(widths, tuple | list) else widths
    fit = chosen_fit(kind.form, kind, wish)
    if fit is None and kind.form == SCREW and sides[0].fills(form.inner):
        fit = fits.SERIES[storage.block.read(sides[0].block).clearance]
    fit = usual_fit(kind) if fit is None else fit
    return _completed(PairSpec(kind.form, sides[0], sides[1], fit, seat), widths)


def changed_spec(
    pair: PairObject, inner: Any, outer: Any, wish: Any, seat: Any, widths: Any
) -> PairSpec:
    old, sides = read(pair), []
    for given, was in ((inner, old.inner), (outer, old.outer)):
        if given is None and was.block is None:
            raise OrthoError(tr("one of its blocks was deleted. Give it another first."))
        new = was if given is None else _mating(given)
        is_same = new.block == was.block and new.end[:1] in ("", was.end[0])
        sides.append(was._replace(end=new.end or was.end) if is_same else new)
    fit = chosen_fit(old.form, _kind_of(pair), wish)
    fit, seat = old.fit if fit is None else fit, old.seat if seat is None else seat
    return _completed(PairSpec(old.form, sides[0], sides[1], fit, seat), widths)


def _kind_of(pair: PairObject) -> PairKind | None:
    kind = pair_kinds().get(pair.Kind)
    return kind if kind and kind.form == pair.Form else None


def _mating(given: Any) -> MatingFeature:
    if not (isinstance(given, tuple | list) and len(given) == 2):
        return MatingFeature(expect(given, Role.BLOCK), "", "")
    end = next((each for each in ENDS if each.lower() == str(given[1]).lower()), None)
    if end is None:
        words = {"name": repr(given[1])[:40], "names": either(FACES)}
        raise OrthoError(tr("{name} is not a face. Use {names}.", **words))
    return MatingFeature(expect(given[0], Role.BLOCK), end, "")


def _completed(spec: PairSpec, widths: Any) -> PairSpec:
    if spec.seat not in SEATS:
        raise OrthoError(tr("its seat is {seats}.", seats=either(SEATS)))
    if widths is not None:
        if not (isinstance(widths, tuple | list) and len(widths) == 2):
            raise OrthoError(tr('widths is an axis for each block, such as ("Y", "X").'))
        inner, outer = (
            each._replace(across=Axis.parse(axis).name if axis else "")
            for (each, _), axis in zip(spec.sides, widths, strict=True)
        )
        spec = spec._replace(inner=inner, outer=outer)
    check_spec(spec)
    for each, profile in spec.sides:
        if each.end and each.end[0] != (axis := each.axes(profile)[0].name):
            words = {"label": each.block.Label, "axis": axis, "end": each.end}
            raise OrthoError(tr("{label} runs along {axis}, so {end} is not an end.", **words))
    return guessed(spec, piece_reader())


def sizing(
    spec: PairSpec, pair: PairObject | None = None, resize: BlockObject | None = None
) -> Edit:
    """The edit that makes the sizes fit, once it is known that the fit exists at them."""
    _check_classes(spec, pair)
    blocks = spec.inner.block, spec.outer.block
    if resize is not None and expect(resize, Role.BLOCK) not in blocks:
        raise OrthoError(tr("{label} is not one of its two blocks.", label=resize.Label))
    system = System(joined(*map(component_of, blocks)), dropped=[pair] if pair else [])
    lead = tr(
        "{one} and {other} cannot be made to fit.", one=blocks[0].Label, other=blocks[1].Label
    )
    if spec.form == SCREW:
        for block, values in _threading(spec, resize):
            preview_shape(block, None, values)
        return system, Request(lead)
    staying = int(resize == blocks[0])
    for name, axis in (tied[staying] for tied in spec.lengths):
        units.size(system.boxes[name][axis].length + (-spec.gap if staying else spec.gap))
    try:
        request = _resizing(system, spec, lead, staying)
    except ConflictError as refusal:
        if resize is not None:
            raise
        try:
            request = _resizing(system, spec, lead, 1)
        except ConflictError:
            raise refusal from None
    sized_clearance(spec, {**system.boxes, **solve_edit(system, request).solution.changed})
    return system, request


def first_sizing(
    spec: PairSpec, pair: PairObject | None, candidates: Sequence[BlockObject]
) -> tuple[BlockObject, Edit]:
    """The first of these blocks that can be resized to fit, and that edit."""
    refusals = []
    for block in candidates:
        try:
            return block, sizing(spec, pair, block)
        except OrthoError as refusal:
            refusals.append(refusal)
    raise refusals[0]


def sized_clearance(
    spec: PairSpec, boxes: Boxes, resize: BlockObject | None = None
) -> tuple[float, float]:
    """The pair's own clearance once its blocks have these boxes, and its holes one thread."""
    if spec.form == SCREW:
        return screw_clearance(_thread(spec, resize), fits.series_of(spec.fit))
    return own_clearance(spec, [boxes[block][axis].length for (block, axis), _ in spec.lengths])


def _resizing(system: System, spec: PairSpec, lead: str, staying: int) -> Request:
    """One side keeps its size, and the other its centre wherever its links allow."""
    # An expression that has not been recomputed yet may be about to change a size.
    boxes = {**system.boxes, **solve_edit(system, Request(lead)).solution.changed}
    kept: list[Length] = [tied[staying] for tied in spec.lengths]
    stays = (FixedLength(each, boxes[each.block][each.axis].length) for each in kept)
    request = Request(lead, [*size_constraints(spec), *stays])
    changes, blocks = preview(system, request).changes, (spec.inner.block, spec.outer.block)
    name = blocks[1 - staying].Name
    for change in changes:
        if change.block.Name == name and change.stretches:
            axis = Axis[change.axis]
            hold = FixedPlane(Plane(name, axis, Side.MID), boxes[name][axis].mid)
            with suppress(ConflictError):
                held = replace(request, constraints=[*request.constraints, hold])
                moved = {each.block.Name for each in preview(system, held).changes}
                request = held if moved <= {each.block.Name for each in changes} else request
    return request


def _thread(spec: PairSpec, resize: BlockObject | None) -> str:
    return str(
        storage.block.read((spec.outer if resize == spec.inner.block else spec.inner).block).thread
    )


def _threading(
    spec: PairSpec, resize: BlockObject | None
) -> Iterator[tuple[BlockObject, dict[str, Any]]]:
    inner, thread, series = spec.inner.block, _thread(spec, resize), fits.series_of(spec.fit)
    if storage.block.read(inner).clearance != series:
        yield inner, {"clearance": series}
    for block in (inner, spec.outer.block):
        if storage.block.read(block).thread != thread:
            yield block, {"thread": thread}


def _check_classes(spec: PairSpec, pair: PairObject | None) -> None:
    """A pattern's copies share their original's sizes, and so its classes."""
    mine = {(original_of(block).Name, size): code for block, size, code in classes_of(spec)}
    parts = (component_of(each.block) for each, _ in spec.sides)
    for other, its in sound(other for part in parts for other in pairs_of(part) if other != pair):
        if its.form == spec.form and _identity(its) == _identity(spec):
            raise OrthoError(tr("{pair} pairs those two already.", pair=other.Label))
        for block, size, code in classes_of(its) if its.form != SCREW else ():
            if mine.get((original_of(block).Name, size), code) != code:
                raise OrthoError(
                    tr(
                        "{label} is {code} in {pair}, and one size takes one class. "
                        "Choose a fit with {code}, and vary its partner's class.",
                        label=block.Label,
                        code=code,
                        pair=other.Label,
                    )
                )


def _identity(spec: PairSpec) -> set[tuple[str, str]]:
    return {
        (each.block.Name, each.end if spec.form == FACE else each.axes(profile)[1].name)
        for each, profile in spec.sides
    }


@contextmanager
def _sized(spec: PairSpec, edit: Edit, resize: BlockObject | None, step: str) -> Iterator[Outcome]:
    with undo_step(spec.inner.block.Document, step), applied(*edit, step) as outcome:
        for block, values in list(_threading(spec, resize)) if spec.form == SCREW else ():
            set_shape(block, **values)
        yield outcome


def _label(spec: PairSpec) -> str:
    blocks = spec.inner.block, spec.outer.block
    if spec.form == FACE:
        one, other = (component_of(block).Label for block in blocks)
        return tr("{one} against {other}", one=one, other=other)
    words = {"one": blocks[0].Label, "other": blocks[1].Label}
    return (
        tr("{one} to {other}", **words) if spec.form == SCREW else tr("{one} in {other}", **words)
    )


def _write(pair: PairObject, spec: PairSpec, function: str | None) -> None:
    for side, each in (("Inner", spec.inner), ("Outer", spec.outer)):
        for prop, value in zip(("", "End", "Width"), each, strict=True):
            put(pair, side + prop, value)
    put(pair, "Gap", spec.gap)
    put(pair, "Seat", spec.seat)
    show_function(pair, spec, function)
    show_clearance(pair, spec)


def show_function(pair: PairObject, spec: PairSpec, wanted: str | None = None) -> None:
    """Offer the catalogue's functions, and show the one that has the pair's fit."""
    put(pair, "Fit", spec.fit if isinstance(spec.fit, str) else "")
    kind, wanted = _kind_of(pair), wanted or pair.Function
    if kind is None:
        return
    same = [name for name, fit in kind.functions.items() if fit == spec.fit]
    if pair.getEnumerationsOfProperty("Function") != [*kind.functions, CUSTOM]:
        pair.Function = [*kind.functions, CUSTOM]
    put(pair, "Function", wanted if wanted in same else next(iter(same), CUSTOM))
