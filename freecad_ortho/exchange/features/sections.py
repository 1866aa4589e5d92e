"""What the feature file holds besides blocks. A new kind of object joins it with a row here.

An entry's keys are the object's properties in snake case, and its links are other entries' ids.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from ...errors import OrthoError
from ...model.planes import Place
from ...objects import pair, pattern, requirement
from ...objects.analysis import meaning
from ...objects.document.feature import Property
from ...objects.document.host import Object, append
from ...objects.document.labels import relabel
from ...objects.document.structure import (
    ASSEMBLY,
    BLOCK,
    COMPONENT,
    LENGTH_LINK,
    LINK,
    PAIR,
    component_of,
    ends,
)
from ...objects.features import patterned
from ...objects.link import show_what_applies
from ...objects.pairs import pairing
from ...objects.pairs.paired import terms_of
from ...objects.pairs.watching import ELSEWHERE
from ...objects.roles import proxy_class
from ...objects.scheme import choices_of
from ...objects.solving import settling
from ...objects.solving.system import joint_of
from ...text import tr

FORMAT, VERSION, UNIT = "ortho-features", 1, "mm"
_NOT_ITS_LABEL = " "
"""Marks a link whose label the user gave."""


class Section(NamedTuple):
    key: str
    role: str
    refers_to: Mapping[str, str] = {}
    """The role that a link property's target has, where that is not a block."""
    embedded: tuple[str, ...] = ()
    """The text properties that hold JSON, which the file has as it is."""
    finish: Callable[[Object], object] = lambda obj: None
    """Called once all objects exist. It raises OrthoError for one that makes no sense."""
    applies: Callable[[Object], Collection[str]] | None = None
    """The properties that matter for an object. Without it, all do."""

    @property
    def properties(self) -> list[Property]:
        """Results are left out: a recompute gives them again."""
        return [each for each in proxy_class(self.role).PROPERTIES if "Output" not in each.status]


def _enrol(link: Object) -> None:
    first, second = map(component_of, ends(link))
    if first == second:
        append(first, "Links", link)
    elif link.OrthoType == LINK:
        raise OrthoError(tr("its blocks are in two components."))
    if link.AutomaticLabel:
        relabel(link)
    else:
        link.AutomaticLabel = _NOT_ITS_LABEL


def _finish_link(link: Object) -> None:
    link.Flush = [str(Place.parse(name)) for name in link.Flush]
    joint_of(link).checked()
    if link.Base == link.Block:
        raise OrthoError(tr("a block cannot be linked to itself."))
    show_what_applies(link)
    _enrol(link)


def _link_properties(link: Object) -> set[str]:
    own = {"OwnPlane", "Distance"} if link.Kind == "offset" else {"Flush"}
    return {"Base", "Block", "Kind", "BasePlane", *own}


def _finish_length_link(link: Object) -> None:
    settling.ratio(link.Ratio)
    if (link.Source, link.SourceAxis) == (link.Target, link.TargetAxis):
        raise OrthoError(tr("a length cannot be linked to itself."))
    _enrol(link)


def _finish_pattern(obj: Object) -> None:
    if not obj.Originals or len({block.Name for block in obj.Originals}) < len(obj.Originals):
        raise OrthoError(tr("it needs one or more different originals."))
    wanted = pattern.planned(obj, patterned.settings_of(obj))[1:]
    wanted = [copy for copy in wanted if not patterned.is_spare(copy.original)]
    present = [(c.Original.Name, (*c.Instance,)) for c in patterned.copies_of(obj) if not c.Spare]
    if sorted(present) != sorted((copy.original.Name, copy.instance) for copy in wanted):
        raise OrthoError(tr("its copies among the blocks are not those that it makes."))
    pattern.show_what_applies(obj)


def _finish_requirement(obj: Object) -> None:
    for read in (requirement.gap_ends, requirement.extras_of, requirement.limits_of):
        read(obj)


def _requirement_properties(obj: Object) -> set[str]:
    own = {f"{end}Part" for end in ("Source", "Target") if ELSEWHERE not in getattr(obj, end)}
    return {each.name for each in obj.Proxy.PROPERTIES} - own


def _finish_pair(obj: Object) -> None:
    pairing.show_function(obj, terms_of(obj))
    pair.show_what_applies(obj)


SECTIONS = (
    Section("links", LINK, finish=_finish_link, applies=_link_properties),
    Section("length_links", LENGTH_LINK, finish=_finish_length_link),
    Section("patterns", patterned.PATTERN, finish=_finish_pattern, applies=pattern.what_applies),
    Section("schemes", "Scheme", {"Component": COMPONENT}, ("Choices",), choices_of),
    Section(
        "requirements",
        "Requirement",
        {"Scheme": "Scheme", "SourcePart": COMPONENT, "TargetPart": COMPONENT},
        ("Extras",),
        _finish_requirement,
        _requirement_properties,
    ),
    Section("pairs", PAIR, finish=_finish_pair),
    Section("assemblies", ASSEMBLY, {"Gauge": COMPONENT}),
)
"""A section may refer to those before it."""
OPTIONAL = {
    BLOCK: (meaning.FEATURE_CLASS,),
    COMPONENT: (meaning.MINIMUM_WALL, meaning.ACCEPTED),
}
"""The properties that a block or component has only once it needs them."""
