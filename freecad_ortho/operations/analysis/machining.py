"""The machining view: a component as a stock and the features to remove, in set-ups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import Part

from ...dimensioning import chains, iso2768, notation
from ...dimensioning.references import FACE, FeatureOfSize, ReferencePlane
from ...dimensioning.scheme import ResolvedScheme
from ...dimensioning.specification import PlaneRef, Tolerance
from ...document.protocols import BlockObject, ComponentObject, SchemeObject
from ...errors import OrthoError, about
from ...model.feature_classes import STOCK
from ...model.finishes import FILLET
from ...model.planes import FACES, PLACES, Axis, Place, Side, Span, tidy
from ...model.rotations import UNTURNED, keeps
from ...recompute.finishes import finishes_made
from ...recompute.scheme import default_scheme, resolve
from ...solids.analysis import finish_sizes
from ...solids.recognition.removal_volumes import Removal, machine, setups
from ...solids.shapes.hole import HOLE
from ...solids.shapes.piece import NEAR, Piece
from ...solids.shapes.references import bounds, family
from ...solids.shapes.transforms import references_of
from ...storage.component import base_solid
from ...storage.pair import fitted_in
from ...storage.pieces import pieces_of
from ...storage.scheme import part_of, schemes
from ...text import tr
from ..up_to_date import up_to_date
from .current_solid import exposed_faces_of
from .holes import HoleRecord, holes
from .recognition import Progress, cancellable, numbered_titles
from .validity import general_class

_GENERAL = "m"
_MOST_APART = 8
"""How many separated planes at one level are searched for a feature's own."""


@dataclass(frozen=True)
class FeatureSize:
    """A size of a machining feature with its deviations, in millimetres.

    The deviations are None where the scheme has no chain for it.
    """

    name: str
    """One of "length", "width", "depth" and "diameter", or a size that a template declares."""
    value: float
    upper: float | None
    lower: float | None
    fit: str = ""
    """Such as "H7", or ""."""

    @property
    def tolerance(self) -> str:
        """The fit and deviations, as a drawing has them."""
        return self._written(notation.MM)

    def _written(self, unit: notation.Unit) -> str:
        if self.upper is None or self.lower is None:
            return ""
        return f"{self.fit} {notation.deviations(Tolerance(self.upper, self.lower), unit)}".strip()


@dataclass(frozen=True, eq=False)
class MachiningFeature:
    """The stock, or one volume to remove from it."""

    label: str
    feature_class: str
    block: BlockObject | None
    """The design's own cut, where the feature is that."""
    box: tuple[tuple[float, float], ...]
    """Its (min, max) along X, Y and Z, as far as it lies in the stock."""
    sizes: tuple[FeatureSize, ...] = ()
    approaches: tuple[str, ...] = ()
    """The sides from which a tool can reach all of it in a straight line, such as "+Z"."""
    islands: int = 0
    """How many later blocks stand within it."""
    note: str = ""
    """What a template calls out, such as a thread."""
    _removal: Removal = field(default=None, repr=False)  # type: ignore[assignment]

    _faces: Part.Shape | None = field(default=None, repr=False)
    hole: HoleRecord | None = None
    """The hole whose bore it is, as `holes` gives it."""

    @property
    def shape(self) -> Part.Shape:
        """Its solid, in the component's coordinates."""
        return (self._faces or self._removal.solid).copy()


@dataclass(frozen=True)
class Setup:
    """The features that are machined from one side."""

    direction: str
    """The side that the tool comes from, such as "+Z"."""
    features: tuple[MachiningFeature, ...]


@dataclass(frozen=True)
class MachiningView:
    """A component as a stock and the features to remove, grouped into set-ups."""

    part: ComponentObject
    stock: MachiningFeature
    features: tuple[MachiningFeature, ...]
    setups: tuple[Setup, ...]
    finishes: tuple[MachiningFeature, ...] = ()
    """The fillets and chamfers. They are in no set-up, and their `shape` is their faces."""

    @property
    def unreachable(self) -> tuple[MachiningFeature, ...]:
        """The features that are in no set-up."""
        return tuple(each for each in self.features if not each.approaches)

    def _entries(self) -> list[tuple[Any, Piece]]:
        return [(each, each._removal.whole_piece()) for each in (self.stock, *self.features)]


def machining_view(
    part: ComponentObject, scheme: SchemeObject | None = None, progress: Progress | None = None
) -> MachiningView:
    """The MachiningView of a component as it is now.

    Tolerances are those of `scheme`, else of the component's first scheme, else ISO 2768-m and the
    fits of its pairs. `progress` is as for `recognize`.
    """
    exposed_faces, blocks = exposed_faces_of(up_to_date(part))
    if not exposed_faces.owners:
        raise OrthoError(tr("{label} has no solid.", label=part.Label))
    if scheme is not None and part_of(scheme) != part:
        raise OrthoError(
            tr("{scheme} is not a scheme of {part}.", scheme=scheme.Label, part=part.Label)
        )
    plan = next((resolve(each) for each in ([scheme] if scheme else schemes(part))), None)
    plan = plan or (default_scheme(part, _GENERAL) if fitted_in(part) else None)
    with about(part.Label), cancellable(progress) as step:
        stock, removals = machine(exposed_faces, step)
    groups = list(setups(removals))
    sides = {removal: side for side, some in groups for removal in some}
    titles = iter(numbered_titles(each.name for each in removals if each.source is None))
    features, drilled = {}, {each.block: each for each in holes(part)}
    for removal in removals:
        block = None if removal.source is None else blocks[removal.source]
        label = block.Label if block else next(titles)
        feature = _feature(removal, label, block, sides.get(removal), plan)
        if block is not None and (hole := drilled.get(block)):
            is_whole = block.ShapeType == HOLE.name or len(hole.blocks) > 1
            feature = replace(feature, hole=hole, note=hole.callout if is_whole else feature.note)
        features[removal] = feature
    whole = Removal(stock, None, STOCK, stock.box, None, [], [], [])
    return MachiningView(
        part,
        _feature(whole, tr("Stock"), None, None, plan),
        tuple(features.values()),
        tuple(
            Setup(_direction(side), tuple(map(features.__getitem__, some))) for side, some in groups
        ),
        tuple(_finishes(part, plan)),
    )


def _finishes(part: ComponentObject, plan: ResolvedScheme | None) -> Iterator[MachiningFeature]:
    made = finishes_made(part)
    faces = finish_sizes.finish_faces(*base_solid(part, pieces_of(part))) if made else {}
    for finish in (each for each in made if each.name in faces):
        number, mark = finish_sizes.size_of(finish, faces[finish.name], ())
        shape = Part.makeCompound([face for _, face in faces[finish.name]])
        yield MachiningFeature(
            finish.label,
            "round" if finish.kind == FILLET else "chamfer",
            None,
            tuple((span.min, tidy(span.max)) for span in bounds(shape)),
            (_own_size(mark.kind, mark._replace(is_convex=not mark.is_convex), number, plan),),
            note=f"{mark.times}x {notation.number(mark.value, 3)} mm{mark.suffix}",
            _faces=shape,
        )


def _direction(side: Place) -> str:
    return ("+" if side.side is Side.MAX else "-") + side.axis.name


def _feature(
    removal: Removal,
    label: str,
    block: BlockObject | None,
    side: Place | None,
    plan: ResolvedScheme | None,
) -> MachiningFeature:
    piece, number = removal.piece, block.Number if block else 0
    marks = references_of(piece)
    return MachiningFeature(
        label,
        general_class(removal.name),
        block,
        tuple((span.min, tidy(span.max)) for span in removal.box),
        tuple(_sizes(removal, number, side, plan)),
        tuple(map(_direction, removal.approaches)),
        len(removal.islands),
        ", ".join(dict.fromkeys(filter(None, (getattr(mark, "callout", "") for mark in marks)))),
        removal,
    )


def _sizes(
    removal: Removal, number: int, side: Place | None, plan: ResolvedScheme | None
) -> Iterator[FeatureSize]:
    piece, box = removal.piece, removal.box
    depth = (
        Axis(removal.round_axis)
        if removal.round_axis is not None
        else side.axis
        if side
        else Axis.Z
    )
    extents = [mark for mark in references_of(piece) if isinstance(mark, FeatureOfSize)]
    if piece.shape.unturned and piece.shape.rotation != UNTURNED:
        yield from _turned_sizes(removal, extents, number, plan)
        return
    diameters = sorted(
        (mark for mark in extents if mark.kind == "diameter"), key=lambda mark: mark.value
    )
    across = sorted(depth.others, key=lambda axis: -box[axis].length)
    if removal.round_axis is not None and diameters:
        extents.remove(diameters[0])
        yield _own_size("diameter", diameters[0], number, plan)
    else:
        for name, axis in zip(("length", "width"), across, strict=True):
            yield _between(name, axis, box[axis], number, plan)
    yield _between("depth", depth, box[depth], number, plan)
    for mark in extents:
        yield _own_size(f"{mark.name.lower()} {mark.kind}", mark, number, plan)
    for name, axis, span in _flat_spans(removal, side):
        yield _between(name, axis, span, number, plan)


def _turned_sizes(
    removal: Removal, extents: Sequence[FeatureOfSize], number: int, plan: ResolvedScheme | None
) -> Iterator[FeatureSize]:
    """Those of the block's own box, with general tolerances."""
    assert removal.piece.shape.unturned is not None
    _, size, values = removal.piece.shape.unturned
    rotation, own = removal.piece.shape.rotation, dict(values)
    kept = next((axis for axis in Axis if keeps(rotation, axis)), Axis.Z)
    depth = (
        Axis[own["axis"]]
        if "axis" in own
        else FACES[own["facing"]].axis
        if own.get("facing") in FACES
        else kept
    )
    bore = min(
        (each for each in extents if each.kind == "diameter"),
        key=lambda each: each.value,
        default=None,
    )
    if bore and removal.piece.hole:
        yield _own_size("diameter", bore, number, plan)
    else:
        across = sorted((size[axis] for axis in depth.others), reverse=True)
        yield from map(_general, ("length", "width"), across, (plan, plan))
    yield (
        _between("depth", depth, removal.box[depth], number, plan)
        if keeps(rotation, depth)
        else _general("depth", size[depth], plan)
    )
    for mark in extents:
        if mark is not bore or not removal.piece.hole:
            yield _own_size(f"{mark.name.lower()} {mark.kind}", mark, number, plan)


def _flat_spans(removal: Removal, side: Place | None) -> Iterator[tuple[str, Axis, Span]]:
    """A template's named flat faces: the width between two, or the depth of one from its mouth."""
    piece, levels = removal.piece, defaultdict[tuple[str, Axis], list[float]](list)
    for mark in references_of(piece):
        if isinstance(mark, ReferencePlane) and mark.kind == FACE and mark.name not in PLACES:
            levels[family(mark.name).lower(), mark.axis].append(piece.low[mark.axis] + mark.at)
    for (name, axis), found in levels.items():
        ends = (Place(axis, Side.MIN), Place(axis, Side.MAX))
        mouths = [
            end for end in ends if (end == side if side in ends else end not in removal.closed)
        ]
        size = "width" if len(found) == 2 else "depth"
        if len(found) == len(mouths) == 1:
            found.append(removal.box[axis].at(mouths[0].side))
        if len(found) == 2 and name != "side":
            yield f"{name} {size}", axis, Span(min(found), tidy(max(found) - min(found)))


def _own_size(
    name: str, mark: FeatureOfSize, number: int, plan: ResolvedScheme | None
) -> FeatureSize:
    if plan is None or PlaneRef(number, mark.name) not in plan.part_planes.extents:
        return _general(name, mark.value, plan, mark.table(cut=True))
    upper, lower, fit, *_ = plan.size(PlaneRef(number, mark.name)).tolerance
    return FeatureSize(name, mark.value, upper, lower, fit)


def _between(
    name: str, axis: Axis, span: Span, number: int, plan: ResolvedScheme | None
) -> FeatureSize:
    """The worst case of the scheme's chain between two levels, where it has both."""
    graph = plan.graphs.get(axis.name) if plan else None
    ends = []
    for at in (span.min, span.max):
        first = graph.node_at(at) if graph else None
        nodes = () if graph is None or first is None else graph.nodes[first : first + _MOST_APART]
        keys = [key for node in nodes if abs(node.at - at) < 10 * NEAR for key in node.keys]
        ends += sorted(keys, key=lambda key: key.block != number)[:1]
    if plan is None or len(ends) < 2:
        return _general(name, span.length, plan)
    with suppress(OrthoError):
        steps = chains.chain(plan, ends[0], ends[1])
        ranges = [
            sorted(step.factor * each for each in step.measure.tolerance[:2]) for step in steps
        ]
        lower, upper = (tidy(sum(each[end] for each in ranges)) for end in (0, 1))
        fit = steps[0].measure.tolerance.fit if len(steps) == 1 else ""
        return FeatureSize(name, span.length, upper, lower, fit)
    return FeatureSize(name, span.length, None, None)


def _general(
    name: str, value: float, plan: ResolvedScheme | None, table: str = "linear"
) -> FeatureSize:
    deviation, _ = iso2768.nearest(plan.general if plan else _GENERAL, value, table)
    return FeatureSize(name, value, deviation, -deviation)
