"""A pair as the document stores it, and the sizes, threads and tolerances that it ties."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ..dimensioning import iso286
from ..dimensioning.pair_fits import PairFit
from ..document.caches import per_layout
from ..document.host import expressions
from ..document.properties import FIXED, INERT, INTERNAL, RESULT, Property
from ..document.protocols import BlockObject, ComponentObject, Document, PairObject
from ..document.roles import Role
from ..document.structure import all_in, component_of, holder, role
from ..errors import OrthoError
from ..graphs import networkx
from ..model.constraints import LengthRatio, Reason, Source
from ..model.holes import CLEARANCE, INSERT, PLAIN, TAPPED
from ..model.planes import FACES, Axis, Length
from ..model.rotations import UNTURNED, keeps
from ..model.screws import standard
from ..model.threads import thread_named
from ..pairing import catalogue, fits
from ..pairing.catalogue import CUSTOM, FACE, FORMS, PASSAGE, SCREW, THREAD, FeatureProfile
from ..pairing.mates import SEATS
from ..solids.shapes.hole import HOLE
from ..text import tr, tr_noop
from .block import box_of, has_diameter
from .block import read as read_block
from .pattern_instance import original_of
from .pieces import piece_of
from .stored_shape import fixed_lengths
from .turn import rotation_of

ENDS = ("X", "Y", "Z", *FACES)


def _takes_hole(profile: FeatureProfile, block: BlockObject) -> bool:
    """A pin goes in a plain hole, and a screw through a standard clearance hole."""
    hole = piece_of(block).hole
    if hole is None or hole.tilt:
        return False
    if profile is PASSAGE:
        return hole.purpose == CLEARANCE and bool(fixed_lengths(block))
    is_plain = profile is catalogue.HOLE and hole.purpose == PLAIN
    return is_plain or (profile is THREAD and hole.purpose in (TAPPED, INSERT))


def is_same_thread(one: object, other: object) -> bool:
    with suppress(OrthoError):
        return thread_named(one) == thread_named(other)
    return one == other


class MatingFeature(NamedTuple):
    """One of a pair's two features."""

    block: BlockObject
    end: str
    """The face that leads: a tip, a mouth or a flat. An axis leaves either end to the geometry."""
    across: str
    """The axis of the width, if it has one."""

    def fills(self, profile: FeatureProfile) -> bool:
        block = self.block
        if not profile.shapes:
            return self.end in FACES and keeps(rotation_of(block), FACES[self.end].axis)
        if rotation_of(block) != UNTURNED and piece_of(block).shape.rotation != UNTURNED:
            return False
        is_oval = has_diameter(block) and not block.Round
        if block.ShapeType == HOLE.name:
            return block.Cut and _takes_hole(profile, block)
        return block.ShapeType in profile.shapes and block.Cut == profile.cut and not is_oval

    def axes(self, profile: FeatureProfile) -> tuple[Axis, Axis, Axis]:
        """The way in, the width, and the run."""
        own = getattr(self.block, "Axis", getattr(self.block, "Facing", self.end))
        axis = Axis[(own if profile.shapes else self.end)[0]]
        width, run = axis.others
        return (axis, run, width) if self.across == run.name else (axis, width, run)


class PairSpec(NamedTuple):
    form: str
    inner: MatingFeature
    outer: MatingFeature
    fit: fits.Fit
    seat: str

    @property
    def sides(self) -> Iterator[tuple[MatingFeature, FeatureProfile]]:
        return zip((self.inner, self.outer), FORMS[self.form][:2], strict=True)

    @property
    def lengths(self) -> list[tuple[Length, Length]]:
        """The tied lengths, the inner first."""
        own = (
            [Length(each.block.Name, axis) for axis in each.axes(profile)[1:]]
            for each, profile in self.sides
        )
        return list(zip(*own, strict=True))[: FORMS[self.form].sizes]

    @property
    def gap(self) -> float:
        return 0.0 if isinstance(self.fit, str) else self.fit


@per_layout
def pairs_in(doc: Document) -> list[PairObject]:
    return all_in(doc, Role.PAIR)


def read(pair: PairObject) -> PairSpec:
    inner = MatingFeature(pair.Inner, pair.InnerEnd, pair.InnerWidth)
    outer = MatingFeature(pair.Outer, pair.OuterEnd, pair.OuterWidth)
    fit = pair.Gap.Value if not pair.Fit or "Gap" in expressions(pair) else pair.Fit
    if pair.Form == SCREW:
        fit = fits.SERIES.get(
            read_block(pair.Inner).clearance if role(pair.Inner) else "", pair.Fit
        )
    return PairSpec(pair.Form, inner, outer, fit, pair.Seat)


def checked_spec(pair: PairObject) -> PairSpec:
    """Refused, with no label in front, if the pair no longer makes sense."""
    if pair.Form not in FORMS:
        raise OrthoError(tr("its stored form is damaged. Delete it."))
    spec = read(pair)
    if not all(role(each.block) == Role.BLOCK for each, _ in spec.sides):
        raise OrthoError(
            tr("one of its blocks was deleted. Undo that, give it another block, or delete it.")
        )
    check_spec(spec)
    fits.checked_fit(spec.fit, spec.form == SCREW, spec.form == FACE)
    return spec


def check_spec(spec: PairSpec) -> None:
    parts = [component_of(each.block) for each, _ in spec.sides]
    words = {"one": spec.inner.block.Label, "other": spec.outer.block.Label}
    if parts[0] == parts[1] or parts[0].Document != parts[1].Document:
        raise OrthoError(
            tr("{one} and {other} must be in two components of one document.", **words)
        )
    for each, profile in spec.sides:
        if not each.fills(profile):
            raise OrthoError(
                tr(
                    "{one} and {other} do not go together: {label} must be {wanted}.",
                    label=each.block.Label,
                    wanted=tr(profile.words),
                    **words,
                )
            )


def joined_by(pair: PairObject) -> list[str]:
    """The names of its two components, or fewer if it has lost a block."""
    parts = (block and holder(block) for block in (pair.Inner, pair.Outer))
    return [part.Name for part in parts if part]


@per_layout
def _by_component(doc: Document) -> dict[str, list[PairObject]]:
    found: dict[str, list[PairObject]] = {}
    for pair in pairs_in(doc):
        for name in set(joined_by(pair)):
            found.setdefault(name, []).append(pair)
    return found


def pairs_of(part: ComponentObject) -> list[PairObject]:
    return _by_component(part.Document).get(part.Name, [])


def sound(pairs: Iterable[PairObject]) -> Iterator[tuple[PairObject, PairSpec]]:
    for pair in pairs:
        try:
            spec = checked_spec(pair)
        except OrthoError:
            continue
        yield pair, spec


def size_constraints(spec: PairSpec, source: Source | None = None) -> list[LengthRatio]:
    return [LengthRatio(inner, outer, 1.0, spec.gap, source) for inner, outer in spec.lengths]


def pair_constraints(pair: PairObject, gap: float | None) -> list[LengthRatio]:
    """`gap` is what an expression gives. A pair that makes no sense holds nothing."""
    with suppress(OrthoError):
        spec = checked_spec(pair)
        spec = spec if gap is None else spec._replace(fit=gap)
        return size_constraints(spec, Source(pair.Name, Reason.PAIR))
    return []


def own_clearance(spec: PairSpec, sizes: list[float] | None = None) -> tuple[float, float]:
    """The least and most that the pair itself decides, at the inner feature's `sizes`."""
    inner, outer = spec.inner.block, spec.outer.block
    if spec.form == SCREW:
        if not is_same_thread(read_block(inner).thread, read_block(outer).thread):
            raise OrthoError(tr("its two holes have different threads. Set either of them again."))
        return screw_clearance(read_block(inner).thread, read_block(inner).clearance)
    sizes = sizes or [box_of(inner)[length.axis].length for length, _ in spec.lengths]
    return fits.clearance_at(spec.fit, sizes)


def screw_clearance(thread: str, series: str) -> tuple[float, float]:
    screw = thread_named(thread)
    (hole,) = standard(series, screw)
    least = hole - screw.major
    return round(least, 9), round(least + iso286.deviations(fits.SERIES[series], hole)[0], 9)


def classes_of(spec: PairSpec) -> Iterator[tuple[BlockObject, Axis | str, str]]:
    """Each size that the pair gives a class: its block, its axis or name, and the class."""
    if spec.form == SCREW:
        yield spec.inner.block, "Side", str(spec.fit)
    elif isinstance(spec.fit, str):
        for (each, profile), code in zip(spec.sides, fits.classes(spec.fit)[::-1], strict=True):
            count = FORMS[spec.form].sizes if profile.has_width else 2
            yield from ((each.block, axis, code) for axis in each.axes(profile)[1 : 1 + count])


def fitted_in(part: ComponentObject) -> tuple[PairFit, ...]:
    return tuple(
        PairFit(block.Number, size, code, pair.Label)
        for pair, spec in sound(pairs_of(part))
        for block, size, code in classes_of(spec)
        if holder(block) == part
    )


def other_threads(block: BlockObject, shape: str, thread: object) -> list[BlockObject]:
    """The holes that share a screw with this one, and have another thread than `thread`."""
    if shape not in (*PASSAGE.shapes, *THREAD.shapes, HOLE.name) or not pairs_in(block.Document):
        return []
    doc, nx = block.Document, networkx()
    graph = nx.empty_graph([block.Name])
    for _, spec in sound(pairs_in(doc)):
        if spec.form == SCREW:
            graph.add_edge(*(original_of(each.block).Name for each, _ in spec.sides))
    holes = map(doc.getObject, nx.bfs_tree(graph, block.Name))
    return [
        hole
        for hole in holes
        if hole != block and not is_same_thread(read_block(hole).thread, thread)
    ]


_END = tr_noop("The tip, mouth or face that leads. An axis alone allows any open end")
_WIDTH = tr_noop("The axis of the width that is tied")


PROPERTIES = (
    Property("Inner", "LinkGlobal", "Pair", tr_noop("The pin, slider, key or clearance hole")),
    Property("Outer", "LinkGlobal", "Pair", tr_noop("The hole, slot or tapped hole")),
    Property("Kind", "String", "Pair", tr_noop("Its entry in the catalogue"), FIXED),
    Property("Form", "String", "Ortho", tr_noop("Which shapes it joins, and how"), INTERNAL),
    Property("Function", "Enumeration", "Fit", tr_noop("What it is for"), INERT, (CUSTOM,)),
    Property("Fit", "String", "Fit", tr_noop("The ISO fit, such as H7/g6")),
    Property("Gap", "Distance", "Fit", tr_noop("The clearance that is modelled in the solids")),
    Property("Seat", "Enumeration", "Assembly", tr_noop("How far it goes in"), (), SEATS),
    Property("InnerEnd", "Enumeration", "Assembly", _END, (), ENDS),
    Property("OuterEnd", "Enumeration", "Assembly", _END, (), ENDS),
    Property("InnerWidth", "Enumeration", "Assembly", _WIDTH, (), ENDS[:3]),
    Property("OuterWidth", "Enumeration", "Assembly", _WIDTH, (), ENDS[:3]),
    Property("LeastClearance", "Distance", "Result", tr_noop("Below zero, it presses"), RESULT),
    Property("MostClearance", "Distance", "Result", tr_noop("Below zero, it presses"), RESULT),
    Property("Summary", "String", "Result", tr_noop("The type of fit, and its limits"), RESULT),
)


def show_what_applies(obj: PairObject) -> None:
    if (form := FORMS.get(obj.Form)) is not None:
        shown = {"InnerWidth": form.inner.has_width, "OuterWidth": form.outer.has_width}
        shown |= {"Gap": obj.Form != SCREW, "Fit": obj.Form != FACE, "Seat": obj.Form != FACE}
        for prop in (prop for prop, applies in shown.items() if not applies):
            obj.setEditorMode(prop, ["Hidden"])
