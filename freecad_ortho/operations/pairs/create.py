"""Making a pair in one step, with both its features."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...document import units
from ...document.host import undo_step
from ...document.names import check_name
from ...document.protocols import BlockObject, ComponentObject, PairObject
from ...document.structure import component_of, expect_plane
from ...errors import OrthoError, about
from ...model.planes import AXES, Axis, Place, Side, tidy
from ...model.screws import SCREWS, thread_size
from ...pairing import fits
from ...pairing.catalogue import FACE, FORMS, SCREW, FeatureProfile, PairKind, usual_fit
from ...solids.shapes.piece import Piece
from ...storage.block import box_of
from ...storage.pair import screw_clearance
from ...text import either, tr
from ..blocks.create import check_room, create_block, plan_block
from ..links.matches import Match, offset, shared_plane
from .catalogue import kind_named
from .modify import add_pair, chosen_fit

_HEADS = {
    "plain": "clearance_hole",
    "counterbored": "counterbored_hole",
    "countersunk": "countersunk_hole",
}


class Planned(NamedTuple):
    """A feature that is still to be made."""

    part: ComponentObject
    piece: Piece
    matches: list[Match]
    end: str
    width: str


class _Site:
    """A place on a face."""

    def __init__(self, face: Any, point: Any, along: Any) -> None:
        self.base, self.place = expect_plane(face)
        with about(self.base.Label):
            self.resting = shared_plane(self.base, str(self.place))
            self.box, across = box_of(self.base), self.place.axis.others
            longest = max(sorted(across), key=lambda axis: self.box[axis].length)
            self.run = longest if along is None else Axis.parse(along)
            if self.run not in across:
                words = {"plane": self.place, "axis": self.run.name}
                raise OrthoError(tr("nothing on {plane} can run along {axis}.", **words))
            self.width = across[self.run == across[0]]
            self.point = None if point is None else _point(point)
        self.top = self.place.opposite if self.base.Cut else self.place

    def centred(self, axis: Axis) -> Match:
        mid = str(Place(axis, Side.MID))
        if self.point is None:
            return offset(self.base, mid, mid, 0)
        distance = tidy(self.point[axis] - self.box[axis].min)
        return offset(self.base, str(Place(axis, Side.MIN)), mid, distance)

    def plan(
        self, shape: str, profile: FeatureProfile, sizes: Sequence[float | None], **values: Any
    ) -> Planned:
        """`sizes` are the depth, width and run. A depth or run of None goes through the base."""
        axis, matches = self.place.axis, [self.resting, self.centred(self.width)]
        given = dict(zip((axis, self.width, self.run), sizes, strict=True))
        if sizes[0] is None:
            matches.append(shared_plane(self.base, str(self.place.opposite)))
        if sizes[2] is None and profile.has_width:
            ends = (str(Place(self.run, side)) for side in (Side.MIN, Side.MAX))
            matches += [offset(self.base, end, end, 0) for end in ends]
        else:
            matches.append(self.centred(self.run))
        values |= {"axis": axis.name} if shape == "cylinder" else {}
        piece, _ = plan_block(shape, [given[each] for each in AXES], matches, profile.cut, values)
        return Planned(component_of(self.base), piece, matches, str(self.top), self.width.name)


def make_pair(
    inner: Any,
    outer: Any,
    kind: str = "pin_in_hole",
    size: Any = None,
    *,
    function: str | None = None,
    fit: str | None = None,
    clearance: Any = None,
    name: str | None = None,
    **layout: Any,
) -> PairObject:
    """Make both features, each on a face such as (block, "ZMax"), and pair them.

    `size` is the diameter, the width, or a thread such as "M6". The layout takes `height` for the
    inner, `depth` or "through" for the outer, `length` along the run, a screw's `head`, and for
    each face a point in `at` and the axis of the run in `along`.
    """
    entry, wish = kind_named(kind), {"fit": fit, "function": function, "clearance": clearance}
    if name is not None:
        check_name(name)
    if entry.form == FACE:
        return add_pair(inner, outer, kind, name=name, **wish)
    with about(name or tr(entry.title)):
        planned = plan_pair(entry, inner, outer, size, (*wish.values(),), **layout)[0]
    doc, made = planned[0].part.Document, list[BlockObject]()
    numbers = [(each.part, each.part.LastNumber) for each in planned]
    with undo_step(doc, tr("Make pair")):
        try:
            for each, word in zip(planned, (entry.inner, entry.outer), strict=True):
                label = f"{name} {tr(word).lower()}" if name else tr(word)
                made.append(create_block(each.part, label, each.piece, each.matches))
            ends = [(block, each.end) for block, each in zip(made, planned, strict=True)]
            widths = [each.width for each in planned]
            return add_pair(ends[0], ends[1], kind, widths=widths, name=name, **wish)
        except OrthoError:
            for block in made:  # The caller's own undo step would keep them.
                doc.removeObject(block.Name)
            for part, number in numbers:
                part.LastNumber = number
            raise


def plan_pair(
    kind: PairKind, inner: Any, outer: Any, size: Any, wish: Any, **layout: Any
) -> tuple[list[Planned], tuple[float, float]]:
    """The features that `make_pair` would make, and their least and most clearance."""
    takes = ["at", "depth", "head" if kind.form == SCREW else "height"]
    takes += ["length", "along"] if FORMS[kind.form].outer.has_width else []
    for key in layout.keys() - set(takes):
        raise OrthoError(tr("it takes no {name}, but {names}.", name=key, names=either(takes)))
    layout = {key: value for key, value in layout.items() if value is not None}
    places = zip((inner, outer), _two(layout, "at"), _two(layout, "along"), strict=True)
    sites = [_Site(*each) for each in places]
    parts = [component_of(site.base) for site in sites]
    if parts[0] == parts[1] or parts[0].Document != parts[1].Document:
        raise OrthoError(tr("its faces must be on two components of one document."))
    for part in parts:
        check_room(part)
    fit = chosen_fit(kind.form, kind, wish)
    fit = usual_fit(kind) if fit is None else fit
    if kind.form == SCREW:
        return _screw(kind, sites, size, fit, layout)
    if size is None:
        raise OrthoError(tr("it needs a size."))
    return _fitted(kind, sites, units.size(size), fit, layout)


def usual_layout(kind: PairKind, size: float) -> dict[str, float]:
    """The lengths that are taken where none are given."""
    if kind.form == SCREW:
        return {"depth": 2 * size}
    is_bar = FORMS[kind.form].inner.has_width and FORMS[kind.form].sizes == 1
    return {"height": size / 2 if is_bar else size, "length": 3 * size}


def _depth(layout: dict[str, Any], usual: float) -> float | None:
    depth = layout.get("depth", usual)
    return None if isinstance(depth, str) and depth == "through" else units.size(depth)


def _fitted(
    kind: PairKind, sites: list[_Site], size: float, fit: fits.Fit, layout: dict[str, Any]
) -> tuple[list[Planned], tuple[float, float]]:
    form, usual = FORMS[kind.form], usual_layout(kind, size)
    height, length = (units.size(layout.get(key, usual[key])) for key in ("height", "length"))
    gap = 0.0 if isinstance(fit, str) else fit
    depth, wide = _depth(layout, height + size / 10), units.size(size + gap)
    run: float | None = length + gap if form.inner.has_width else length
    if not form.outer.has_width:
        run = wide
    elif kind.through:
        run = None
    elif run is not None and run < wide and not form.inner.has_width:
        raise OrthoError(tr("a slot cannot be shorter than it is wide."))
    own = (height, size, length if form.inner.has_width else size)
    shape = "slot" if form.outer.has_width and not form.inner.has_width else form.outer.shapes[0]
    planned = [
        sites[0].plan(form.inner.shapes[0], form.inner, own),
        sites[1].plan(shape, form.outer, (depth, wide, run)),
    ]
    return planned, fits.clearance_at(fit, own[1 : 1 + form.sizes])


def _screw(
    kind: PairKind, sites: list[_Site], thread: Any, fit: fits.Fit, layout: dict[str, Any]
) -> tuple[list[Planned], tuple[float, float]]:
    """The two faces are those that meet, so the head lies on the far side of the first."""
    if not (isinstance(thread, str) and thread in SCREWS):
        raise OrthoError(tr("its size is {threads}.", threads=either(SCREWS)))
    head = layout.get("head", "plain")
    if not (isinstance(head, str) and head in _HEADS):
        raise OrthoError(tr("its head is {heads}.", heads=either(_HEADS)))
    if sites[0].base.Cut:
        raise OrthoError(tr("{label} is a cut, and has no far side.", label=sites[0].base.Label))
    form, series = FORMS[SCREW], fits.series_of(fit)
    values = {"thread": thread, "clearance": series, "facing": str(sites[0].top.opposite)}
    depth = _depth(layout, usual_layout(kind, thread_size(thread))["depth"])
    planned = [
        sites[0].plan(_HEADS[head], form.inner, (None, None, None), **values),
        sites[1].plan(form.outer.shapes[0], form.outer, (depth, None, None), thread=thread),
    ]
    return planned, screw_clearance(thread, series)


def _two(layout: dict[str, Any], key: str) -> Sequence[Any]:
    given = layout.get(key, (None, None))
    if not (isinstance(given, tuple | list) and len(given) == 2):
        raise OrthoError(tr("{name} takes two values, one for each face.", name=key))
    return given


def _point(given: Any) -> list[float]:
    is_point = hasattr(given, "__len__") and len(given) == 3 and not isinstance(given, str)
    if not is_point:
        raise OrthoError(tr("{point} is not a point (x, y, z).", point=repr(given)[:60]))
    return [units.millimetres(each) for each in given]
