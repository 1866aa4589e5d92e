"""What the feature file holds besides blocks. A new kind of object joins it with a row here.

An entry's keys are the object's properties in snake case, and its links are other entries' ids.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from ... import storage
from ...document.host import append
from ...document.properties import Property
from ...document.protocols import AnyObject, LengthLinkObject, LinkObject
from ...document.roles import Role, proxy_class
from ...document.structure import (
    component_of,
    ends,
)
from ...document.units import ratio
from ...errors import OrthoError
from ...model.planes import Place
from ...operations.dimensions.requirements import extras_of, gap_ends, limits_of
from ...operations.pairs import modify
from ...operations.patterns import planned
from ...storage.link import relabel, show_what_applies, spec_of
from ...storage.pair import checked_spec
from ...storage.requirement import ELSEWHERE
from ...storage.scheme import read
from ...text import tr

FORMAT, VERSION, UNIT = "ortho-features", 2, "mm"
_NOT_ITS_LABEL = " "
"""Marks a link whose label the user gave."""


class Section(NamedTuple):
    key: str
    role: Role
    refers_to: Mapping[str, str] = {}
    """The role that a link property's target has, where that is not a block."""
    embedded: tuple[str, ...] = ()
    """The text properties that hold JSON, which the file has as it is."""
    finish: Callable[[AnyObject], object] = lambda obj: None
    """Called once all objects exist. It raises OrthoError for one that makes no sense."""
    applies: Callable[[AnyObject], Collection[str]] | None = None
    """The properties that matter for an object. Without it, all do."""

    @property
    def properties(self) -> list[Property]:
        """Results are left out: a recompute gives them again."""
        return [each for each in proxy_class(self.role).PROPERTIES if "Output" not in each.status]


def _list_link(link: LinkObject | LengthLinkObject) -> None:
    first, second = map(component_of, ends(link))
    if first == second:
        append(first, "Links", link)
    elif link.OrthoType == Role.LINK:
        raise OrthoError(tr("its blocks are in two components."))
    if link.AutomaticLabel:
        relabel(link)
    else:
        link.AutomaticLabel = _NOT_ITS_LABEL


def _finish_link(link: LinkObject) -> None:
    link.Flush = [str(Place.parse(name)) for name in link.Flush]
    spec_of(link).checked()
    if link.Base == link.Block:
        raise OrthoError(tr("a block cannot be linked to itself."))
    show_what_applies(link)
    _list_link(link)


def _finish_length_link(link: LengthLinkObject) -> None:
    ratio(link.Ratio)
    if (link.Source, link.SourceAxis) == (link.Target, link.TargetAxis):
        raise OrthoError(tr("a length cannot be linked to itself."))
    _list_link(link)


def _finish_pattern(obj: AnyObject) -> None:
    if not obj.Originals or len({block.Name for block in obj.Originals}) < len(obj.Originals):
        raise OrthoError(tr("it needs one or more different originals."))
    wanted = planned(obj, storage.pattern.read(obj))[1:]
    wanted = [copy for copy in wanted if not storage.pattern_instance.is_spare(copy.original)]
    present = [
        (c.Original.Name, (*c.Instance,))
        for c in storage.pattern_instance.copies_of(obj)
        if not c.Spare
    ]
    if sorted(present) != sorted((copy.original.Name, copy.instance) for copy in wanted):
        raise OrthoError(tr("its copies among the blocks are not those that it makes."))
    storage.pattern.show_what_applies(obj)


def _finish_edges(obj: AnyObject) -> None:
    storage.finish.read(obj)
    part = component_of(obj)
    numbers = [each.Number for each in part.Blocks] + [each.Number for each in part.Finishes]
    if not 0 < obj.Number <= part.LastNumber or numbers.count(obj.Number) > 1:
        raise OrthoError(tr("it needs a number of its own, up to its component's last number."))


def _finish_requirement(obj: AnyObject) -> None:
    for check in (gap_ends, extras_of, limits_of):
        check(obj)


def _requirement_properties(obj: AnyObject) -> set[str]:
    own = {f"{end}Part" for end in ("Source", "Target") if ELSEWHERE not in getattr(obj, end)}
    return {each.name for each in obj.Proxy.PROPERTIES} - own


def _finish_pair(obj: AnyObject) -> None:
    modify.show_function(obj, checked_spec(obj))
    storage.pair.show_what_applies(obj)


SECTIONS = (
    Section("links", Role.LINK, finish=_finish_link, applies=storage.link.what_applies),
    Section("length_links", Role.LENGTH_LINK, finish=_finish_length_link),
    Section(
        "patterns",
        Role.PATTERN,
        {"Repeats": Role.PATTERN},
        finish=_finish_pattern,
        applies=storage.pattern.what_applies,
    ),
    Section("fillets", Role.FILLET, finish=_finish_edges),
    Section("chamfers", Role.CHAMFER, finish=_finish_edges),
    Section("schemes", Role.SCHEME, {"Component": Role.COMPONENT}, ("Choices",), read),
    Section(
        "requirements",
        Role.REQUIREMENT,
        {"Scheme": Role.SCHEME, "SourcePart": Role.COMPONENT, "TargetPart": Role.COMPONENT},
        ("Extras",),
        _finish_requirement,
        _requirement_properties,
    ),
    Section("pairs", Role.PAIR, finish=_finish_pair),
    Section("assemblies", Role.ASSEMBLY, {"Gauge": Role.COMPONENT}),
)
"""A section may refer to those before it."""
OPTIONAL = {
    Role.BLOCK: (
        storage.feature_class.FEATURE_CLASS,
        storage.turn.AXIS,
        storage.turn.ANGLE,
        storage.turn.ORIENTATION,
    ),
    Role.COMPONENT: (storage.feature_class.MINIMUM_WALL, storage.feature_class.ACCEPTED),
}
"""The properties that a block or component has only once it needs them."""
