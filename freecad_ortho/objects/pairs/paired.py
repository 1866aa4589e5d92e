"""A pair as the document stores it, and the sizes, threads and tolerances that it ties."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ...dimensioning import iso286
from ...dimensioning.pair_fits import Fitted
from ...errors import OrthoError
from ...graphs import networkx
from ...model.constraints import Proportion
from ...model.planes import FACES, Axis, Length
from ...model.screws import SCREWS, thread_size
from ...pairing import fits
from ...pairing.catalogue import FACE, FORMS, PASSAGE, SCREW, THREAD, Profile
from ...text import tr
from ..document.boxes import box_of
from ..document.caches import per_layout
from ..document.host import Document, Object, expressions
from ..document.structure import BLOCK, PAIR, all_in, component_of, holder, role
from ..features.patterned import original_of
from ..solving.reasons import Source

ENDS = ("X", "Y", "Z", *FACES)


class Mating(NamedTuple):
    """One of a pair's two features."""

    block: Object
    end: str
    """The face that leads: a tip, a mouth or a flat. An axis leaves either end to the geometry."""
    across: str
    """The axis of the width, if it has one."""

    def fills(self, profile: Profile) -> bool:
        block = self.block
        if not profile.shapes:
            return self.end in FACES
        is_oval = block.ShapeType == "cylinder" and not block.Round
        return block.ShapeType in profile.shapes and block.Cut == profile.cut and not is_oval

    def axes(self, profile: Profile) -> tuple[Axis, Axis, Axis]:
        """The way in, the width, and the run."""
        own = getattr(self.block, "Axis", getattr(self.block, "Facing", self.end))
        axis = Axis[(own if profile.shapes else self.end)[0]]
        width, run = axis.others
        return (axis, run, width) if self.across == run.name else (axis, width, run)


class Terms(NamedTuple):
    form: str
    inner: Mating
    outer: Mating
    fit: fits.Fit
    seat: str

    @property
    def sides(self) -> Iterator[tuple[Mating, Profile]]:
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
def pairs_in(doc: Document) -> list[Object]:
    return all_in(doc, PAIR)


def stored_terms(pair: Object) -> Terms:
    inner = Mating(pair.Inner, pair.InnerEnd, pair.InnerWidth)
    outer = Mating(pair.Outer, pair.OuterEnd, pair.OuterWidth)
    fit = pair.Gap.Value if not pair.Fit or "Gap" in expressions(pair) else pair.Fit
    if pair.Form == SCREW:
        fit = fits.SERIES.get(str(getattr(pair.Inner, "Clearance", "")), pair.Fit)
    return Terms(pair.Form, inner, outer, fit, pair.Seat)


def terms_of(pair: Object) -> Terms:
    """Refused, with no label in front, if the pair no longer makes sense."""
    if pair.Form not in FORMS:
        raise OrthoError(tr("its stored form is damaged. Delete it."))
    terms = stored_terms(pair)
    if not all(role(each.block) == BLOCK for each, _ in terms.sides):
        raise OrthoError(
            tr("one of its blocks was deleted. Undo that, give it another block, or delete it.")
        )
    check_terms(terms)
    fits.checked_fit(terms.fit, terms.form == SCREW, terms.form == FACE)
    return terms


def check_terms(terms: Terms) -> None:
    parts = [component_of(each.block) for each, _ in terms.sides]
    words = {"one": terms.inner.block.Label, "other": terms.outer.block.Label}
    if parts[0] == parts[1] or parts[0].Document != parts[1].Document:
        raise OrthoError(
            tr("{one} and {other} must be in two components of one document.", **words)
        )
    for each, profile in terms.sides:
        if not each.fills(profile):
            raise OrthoError(
                tr(
                    "{one} and {other} do not go together: {label} must be {wanted}.",
                    label=each.block.Label,
                    wanted=tr(profile.words),
                    **words,
                )
            )


def joined_by(pair: Object) -> list[str]:
    """The names of its two components, or fewer if it has lost a block."""
    parts = (block and holder(block) for block in (pair.Inner, pair.Outer))
    return [part.Name for part in parts if part]


@per_layout
def _by_component(doc: Document) -> dict[str, list[Object]]:
    found: dict[str, list[Object]] = {}
    for pair in pairs_in(doc):
        for name in set(joined_by(pair)):
            found.setdefault(name, []).append(pair)
    return found


def pairs_of(part: Object) -> list[Object]:
    return _by_component(part.Document).get(part.Name, [])


def sound(pairs: Iterable[Object]) -> Iterator[tuple[Object, Terms]]:
    for pair in pairs:
        try:
            terms = terms_of(pair)
        except OrthoError:
            continue
        yield pair, terms


def size_rules(terms: Terms, source: Source | None = None) -> list[Proportion]:
    return [Proportion(inner, outer, 1.0, terms.gap, source) for inner, outer in terms.lengths]


def pair_rules(pair: Object, gap: float | None) -> list[Proportion]:
    """`gap` is what an expression gives. A pair that makes no sense holds nothing."""
    with suppress(OrthoError):
        terms = terms_of(pair)
        terms = terms if gap is None else terms._replace(fit=gap)
        return size_rules(terms, Source(pair.Name, "pair"))
    return []


def own_clearance(terms: Terms, sizes: list[float] | None = None) -> tuple[float, float]:
    """The least and most that the pair itself decides, at the inner feature's `sizes`."""
    inner, outer = terms.inner.block, terms.outer.block
    if terms.form == SCREW:
        if inner.Thread != outer.Thread:
            raise OrthoError(tr("its two holes have different threads. Set either of them again."))
        return screw_clearance(inner.Thread, inner.Clearance)
    sizes = sizes or [box_of(inner)[length.axis].length for length, _ in terms.lengths]
    return fits.clearance_at(terms.fit, sizes)


def screw_clearance(thread: str, series: str) -> tuple[float, float]:
    hole = getattr(SCREWS[thread], series)
    least = hole - thread_size(thread)
    return round(least, 9), round(least + iso286.deviations(fits.SERIES[series], hole)[0], 9)


def classes_of(terms: Terms) -> Iterator[tuple[Object, Axis | str, str]]:
    """Each size that the pair gives a class: its block, its axis or name, and the class."""
    if terms.form == SCREW:
        yield terms.inner.block, "Side", str(terms.fit)
    elif isinstance(terms.fit, str):
        for (each, profile), code in zip(terms.sides, fits.classes(terms.fit)[::-1], strict=True):
            count = FORMS[terms.form].sizes if profile.has_width else 2
            yield from ((each.block, axis, code) for axis in each.axes(profile)[1 : 1 + count])


def fitted_in(part: Object) -> tuple[Fitted, ...]:
    return tuple(
        Fitted(block.Number, size, code, pair.Label)
        for pair, terms in sound(pairs_of(part))
        for block, size, code in classes_of(terms)
        if holder(block) == part
    )


def other_threads(block: Object, shape: str, thread: object) -> list[Object]:
    """The holes that share a screw with this one, and have another thread than `thread`."""
    if shape not in (*PASSAGE.shapes, *THREAD.shapes) or not pairs_in(block.Document):
        return []
    doc, nx = block.Document, networkx()
    graph = nx.empty_graph([block.Name])
    for _, terms in sound(pairs_in(doc)):
        if terms.form == SCREW:
            graph.add_edge(*(original_of(each.block).Name for each, _ in terms.sides))
    holes = map(doc.getObject, nx.bfs_tree(graph, block.Name))
    return [hole for hole in holes if hole != block and hole.Thread != thread]
