"""Pairing two blocks that exist, and changing a pair."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from ...errors import ConflictError, OrthoError, about
from ...model.constraints import FixedLength, FixedPlane
from ...model.planes import FACES, Axis, Length, Plane, Side
from ...model.solver import Boxes
from ...pairing import fits
from ...pairing.catalogue import CUSTOM, FACE, FORMS, SCREW, PairKind, usual_fit
from ...pairing.mates import MOUTH, SEATS
from ...text import either, tr
from ..blocks.making import check_name
from ..blocks.relinking import Edit
from ..blocks.shaping import preview_shape, set_shape
from ..document import lengths
from ..document.host import Object, put, undo_step
from ..document.structure import BLOCK, COMPONENT, PAIR, component_of, expect, role
from ..features.patterned import original_of
from ..roles import proxy_class
from ..solving.applying import Outcome, applied, preview
from ..solving.groups import joined
from ..solving.settling import Request, settle
from ..solving.system import System
from .clearances import show_clearance
from .halves import guessed, piece_reader
from .pair_kinds import kind_named, pair_kinds
from .paired import (
    ENDS,
    Mating,
    Terms,
    check_terms,
    classes_of,
    own_clearance,
    pairs_in,
    pairs_of,
    screw_clearance,
    size_rules,
    sound,
    stored_terms,
)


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
    resize: Object | None = None,
    name: str | None = None,
) -> Object:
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
        terms = new_terms(entry, inner, outer, wish, seat, widths)
        edit = sizing(terms, None, resize)
    with _sized(terms, edit, resize, tr("Add pair")):
        label = name or _label(terms)
        pair = proxy_class(PAIR).create(
            terms.inner.block.Document, label, Kind=entry.name, Form=entry.form
        )
        _write(pair, terms, function)
    return pair


def set_pair(
    pair: Object,
    function: str | None = None,
    *,
    fit: str | None = None,
    clearance: Any = None,
    inner: Any = None,
    outer: Any = None,
    seat: str | None = None,
    widths: Any = None,
    resize: Object | None = None,
) -> Outcome:
    """Change a pair, with the arguments of `add_pair`. What is not given stays.

    A new `inner` or `outer` also mends a pair that has lost a block. Gives the `Outcome`.
    """
    with about(expect(pair, PAIR).Label):
        terms = changed_terms(pair, inner, outer, (fit, function, clearance), seat, widths)
        edit = sizing(terms, pair, resize)
    with _sized(terms, edit, resize, tr("Change pair")) as outcome:
        if (fit, function, clearance) != (None, None, None):
            pair.setExpression("Gap", None)
        _write(pair, terms, function)
    return outcome


def pairs(obj: Object) -> list[Object]:
    """The pairs at a block, or at any block of a component, the oldest first."""
    if role(expect(obj, COMPONENT, BLOCK)) == COMPONENT:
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
    given = str(fit) if clearance is None else lengths.millimetres(clearance)
    return fits.checked_fit(given, form == SCREW, form == FACE)


def new_terms(kind: PairKind, inner: Any, outer: Any, wish: Any, seat: Any, widths: Any) -> Terms:
    form, sides = FORMS[kind.form], [_mating(inner), _mating(outer)]
    if sides[0].fills(form.outer) and sides[1].fills(form.inner) and kind.form != FACE:
        sides.reverse()
        widths = widths[::-1] if isinstance(widths, tuple | list) else widths
    fit = chosen_fit(kind.form, kind, wish)
    if fit is None and kind.form == SCREW and sides[0].fills(form.inner):
        fit = fits.SERIES[sides[0].block.Clearance]
    fit = usual_fit(kind) if fit is None else fit
    return _completed(Terms(kind.form, sides[0], sides[1], fit, seat), widths)


def changed_terms(pair: Object, inner: Any, outer: Any, wish: Any, seat: Any, widths: Any) -> Terms:
    old, sides = stored_terms(pair), []
    for given, was in ((inner, old.inner), (outer, old.outer)):
        if given is None and was.block is None:
            raise OrthoError(tr("one of its blocks was deleted. Give it another first."))
        new = was if given is None else _mating(given)
        is_same = new.block == was.block and new.end[:1] in ("", was.end[0])
        sides.append(was._replace(end=new.end or was.end) if is_same else new)
    fit = chosen_fit(old.form, _kind_of(pair), wish)
    fit, seat = old.fit if fit is None else fit, old.seat if seat is None else seat
    return _completed(Terms(old.form, sides[0], sides[1], fit, seat), widths)


def _kind_of(pair: Object) -> PairKind | None:
    kind = pair_kinds().get(pair.Kind)
    return kind if kind and kind.form == pair.Form else None


def _mating(given: Any) -> Mating:
    if not (isinstance(given, tuple | list) and len(given) == 2):
        return Mating(expect(given, BLOCK), "", "")
    end = next((each for each in ENDS if each.lower() == str(given[1]).lower()), None)
    if end is None:
        words = {"name": repr(given[1])[:40], "names": either(FACES)}
        raise OrthoError(tr("{name} is not a face. Use {names}.", **words))
    return Mating(expect(given[0], BLOCK), end, "")


def _completed(terms: Terms, widths: Any) -> Terms:
    if terms.seat not in SEATS:
        raise OrthoError(tr("its seat is {seats}.", seats=either(SEATS)))
    if widths is not None:
        if not (isinstance(widths, tuple | list) and len(widths) == 2):
            raise OrthoError(tr('widths is an axis for each block, such as ("Y", "X").'))
        inner, outer = (
            each._replace(across=Axis.parse(axis).name if axis else "")
            for (each, _), axis in zip(terms.sides, widths, strict=True)
        )
        terms = terms._replace(inner=inner, outer=outer)
    check_terms(terms)
    for each, profile in terms.sides:
        if each.end and each.end[0] != (axis := each.axes(profile)[0].name):
            words = {"label": each.block.Label, "axis": axis, "end": each.end}
            raise OrthoError(tr("{label} runs along {axis}, so {end} is not an end.", **words))
    return guessed(terms, piece_reader())


def sizing(terms: Terms, pair: Object | None = None, resize: Object | None = None) -> Edit:
    """The edit that makes the sizes fit, once it is known that the fit exists at them."""
    _check_classes(terms, pair)
    blocks = terms.inner.block, terms.outer.block
    if resize is not None and expect(resize, BLOCK) not in blocks:
        raise OrthoError(tr("{label} is not one of its two blocks.", label=resize.Label))
    system = System(joined(*map(component_of, blocks)), dropped=[pair] if pair else [])
    lead = tr(
        "{one} and {other} cannot be made to fit.", one=blocks[0].Label, other=blocks[1].Label
    )
    if terms.form == SCREW:
        for block, values in _threading(terms, resize):
            preview_shape(block, None, values)
        return system, Request(lead)
    staying = int(resize == blocks[0])
    for block, axis in (tied[staying] for tied in terms.lengths):
        lengths.size(system.boxes[block][axis].length + (-terms.gap if staying else terms.gap))
    try:
        request = _resizing(system, terms, lead, staying)
    except ConflictError as refusal:
        if resize is not None:
            raise
        try:
            request = _resizing(system, terms, lead, 1)
        except ConflictError:
            raise refusal from None
    sized_clearance(terms, {**system.boxes, **settle(system, request).solution.changed})
    return system, request


def sized_clearance(
    terms: Terms, boxes: Boxes, resize: Object | None = None
) -> tuple[float, float]:
    """The pair's own clearance once its blocks have these boxes, and its holes one thread."""
    if terms.form == SCREW:
        return screw_clearance(_thread(terms, resize), fits.series_of(terms.fit))
    return own_clearance(terms, [boxes[block][axis].length for (block, axis), _ in terms.lengths])


def _resizing(system: System, terms: Terms, lead: str, staying: int) -> Request:
    """One side keeps its size, and the other its centre wherever its links allow."""
    # An expression that has not been recomputed yet may be about to change a size.
    boxes = {**system.boxes, **settle(system, Request(lead)).solution.changed}
    kept: list[Length] = [tied[staying] for tied in terms.lengths]
    stays = (FixedLength(each, boxes[each.block][each.axis].length) for each in kept)
    request = Request(lead, [*size_rules(terms), *stays])
    changes, blocks = preview(system, request).changes, (terms.inner.block, terms.outer.block)
    name = blocks[1 - staying].Name
    for change in changes:
        if change.block.Name == name and change.stretches:
            axis = Axis[change.axis]
            hold = FixedPlane(Plane(name, axis, Side.MID), boxes[name][axis].mid)
            with suppress(ConflictError):
                held = replace(request, rules=[*request.rules, hold])
                moved = {each.block.Name for each in preview(system, held).changes}
                request = held if moved <= {each.block.Name for each in changes} else request
    return request


def _thread(terms: Terms, resize: Object | None) -> str:
    return str((terms.outer if resize == terms.inner.block else terms.inner).block.Thread)


def _threading(terms: Terms, resize: Object | None) -> Iterator[tuple[Object, dict[str, Any]]]:
    inner, thread, series = terms.inner.block, _thread(terms, resize), fits.series_of(terms.fit)
    if inner.Clearance != series:
        yield inner, {"clearance": series}
    for block in (inner, terms.outer.block):
        if block.Thread != thread:
            yield block, {"thread": thread}


def _check_classes(terms: Terms, pair: Object | None) -> None:
    """A pattern's copies share their original's sizes, and so its classes."""
    mine = {(original_of(block).Name, size): code for block, size, code in classes_of(terms)}
    parts = (component_of(each.block) for each, _ in terms.sides)
    for other, its in sound(other for part in parts for other in pairs_of(part) if other != pair):
        if its.form == terms.form and _identity(its) == _identity(terms):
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


def _identity(terms: Terms) -> set[tuple[str, str]]:
    return {
        (each.block.Name, each.end if terms.form == FACE else each.axes(profile)[1].name)
        for each, profile in terms.sides
    }


@contextmanager
def _sized(terms: Terms, edit: Edit, resize: Object | None, step: str) -> Iterator[Outcome]:
    with undo_step(terms.inner.block.Document, step), applied(*edit, step) as outcome:
        for block, values in list(_threading(terms, resize)) if terms.form == SCREW else ():
            set_shape(block, **values)
        yield outcome


def _label(terms: Terms) -> str:
    blocks = terms.inner.block, terms.outer.block
    if terms.form == FACE:
        one, other = (component_of(block).Label for block in blocks)
        return tr("{one} against {other}", one=one, other=other)
    words = {"one": blocks[0].Label, "other": blocks[1].Label}
    return (
        tr("{one} to {other}", **words) if terms.form == SCREW else tr("{one} in {other}", **words)
    )


def _write(pair: Object, terms: Terms, function: str | None) -> None:
    for side, each in (("Inner", terms.inner), ("Outer", terms.outer)):
        for prop, value in zip(("", "End", "Width"), each, strict=True):
            put(pair, side + prop, value)
    put(pair, "Gap", terms.gap)
    put(pair, "Seat", terms.seat)
    show_function(pair, terms, function)
    show_clearance(pair, terms)


def show_function(pair: Object, terms: Terms, wanted: str | None = None) -> None:
    """Offer the catalogue's functions, and show the one that has the pair's fit."""
    put(pair, "Fit", terms.fit if isinstance(terms.fit, str) else "")
    kind, wanted = _kind_of(pair), wanted or pair.Function
    if kind is None:
        return
    same = [name for name, fit in kind.functions.items() if fit == terms.fit]
    if pair.getEnumerationsOfProperty("Function") != [*kind.functions, CUSTOM]:
        pair.Function = [*kind.functions, CUSTOM]
    put(pair, "Function", wanted if wanted in same else next(iter(same), CUSTOM))
