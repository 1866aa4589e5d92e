"""Which components must be solved together, and what they read from the rest of the document.

Components that read each other, directly or through native objects, or that a length link or a
pair joins, form one group. Native objects on such a round trip are the group's loop.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...errors import OrthoError
from ...graphs import networkx
from ...model.planes import PLACES
from ...model.spanning_forest import Forests
from ..document.boxes import DIAMETER, LENGTHS
from ..document.caches import per_layout, per_object
from ..document.host import Document, Object, expressions
from ..document.structure import (
    ASSEMBLY,
    BLOCK,
    LENGTH_LINK,
    LINK,
    PAIR,
    components,
    ends,
    expect_whole,
    is_newer,
    known_role,
    name_of,
    newer_message,
    role,
)
from . import derived

SOLVED = frozenset([*PLACES, *LENGTHS, DIAMETER, "Cut", "Distance", "Ratio", "Offset", "Gap"])
"""The properties whose expressions the solver evaluates."""


def is_solved(obj: Object, prop: str) -> bool:
    """A template's own value may have one of those names, such as Diameter."""
    is_value = prop in SOLVED and role(obj) == BLOCK and obj.getGroupOfProperty(prop) == "Shape"
    return prop in SOLVED and not (is_value and obj.ShapeType != "cylinder")


class Binding(NamedTuple):
    obj: Object
    prop: str
    expression: str


@dataclass
class Group:
    components: list[Object] = field(default_factory=list)
    blocks: list[Object] = field(default_factory=list)
    links: list[Object] = field(default_factory=list)
    pairs: list[Object] = field(default_factory=list)
    assemblies: list[Object] = field(default_factory=list)
    bindings: list[Binding] = field(default_factory=list)
    followers: list[Object] = field(default_factory=list)
    """The blocks whose box is partly derived."""
    patterns: list[Object] = field(default_factory=list)
    readers: list[Object] = field(default_factory=list)
    """Besides the bindings, what reads other objects for their sake."""
    loop: list[Object] = field(default_factory=list)
    """In the order in which they recompute."""
    inputs: list[Object] = field(default_factory=list)
    """What must be recomputed before the group can be solved."""

    @property
    def solvers(self) -> list[Object]:
        return [component.Solver for component in self.components if component.Solver]

    @property
    def forests(self) -> Forests | None:
        """What the last solve leaves for the next."""
        return next((getattr(solver.Proxy, "forests", None) for solver in self.solvers), None)

    @property
    def problem(self) -> str:
        return next((solver.Problem for solver in self.solvers if solver.Problem), "")


def group_of(component: Object) -> Group:
    for group in groups(component.Document):
        if component in group.components:
            return group
    raise OrthoError(newer_message(expect_whole(component)))


def groups(doc: Document) -> list[Group]:
    """The lists in a group are shared between callers: do not change them."""
    plain, home, joins, bound = _layout(doc)
    singles = [_current(single, objects) for single, objects in zip(plain, bound, strict=True)]
    reads_any = any(each.bindings or each.readers for each in singles)
    if all(one == other for one, other in joins) and not reads_any:
        return singles
    home = home | {each.Name: at for at, one in enumerate(singles) for each in one.patterns}
    nx = networkx()
    needs = nx.empty_graph(len(singles), nx.DiGraph)
    needs.add_edges_from([*joins, *(join[::-1] for join in joins)])
    reads = _follow_expressions(doc, singles, home, needs)
    found = []
    for nodes in nx.strongly_connected_components(needs):
        members = [singles[at] for at in sorted(node for node in nodes if isinstance(node, int))]
        if members:
            natives = needs.subgraph(node for node in nodes if isinstance(node, str))
            read = {obj.Name: obj for node in nodes for obj in reads[node]}
            group = _merged(members)
            group.loop = [doc.getObject(name) for name in nx.dfs_postorder_nodes(natives)]
            group.inputs = [obj for name, obj in read.items() if home.get(name, name) not in nodes]
            found.append(group)
    return found


class _Layout(NamedTuple):
    singles: list[Group]
    home: dict[str, int]
    joins: list[tuple[int, int]]
    """The groups at the two ends of each length link and pair."""
    bound: list[list[Object]]
    """For each group, its blocks and links that have expressions."""


@per_layout
def _layout(doc: Document) -> _Layout:
    singles, home = _one_for_each_component(doc)
    joins = [
        (home[link.Source.Name], home[link.Target.Name])
        for single in singles
        for link in single.links
        if known_role(link) == LENGTH_LINK
    ]
    joins += [(home[p.Inner.Name], home[p.Outer.Name]) for single in singles for p in single.pairs]
    bound = [
        [obj for obj in (*each.blocks, *each.links, *each.pairs) if _has_expressions(obj)]
        for each in singles
    ]
    return _Layout(singles, home, joins, bound)


def _current(single: Group, bound: list[Object]) -> Group:
    """The group with all that can change while the layout stays."""
    bindings = [
        Binding(obj, prop, text)
        for obj in bound
        for prop, text in expressions(obj).items()
        if is_solved(obj, prop)
    ]
    followers = derived.followers(single.blocks)
    patterns = derived.patterns(single.components[0])
    readers = derived.readers([*followers, *patterns], bound)
    return replace(
        single, bindings=bindings, followers=followers, patterns=patterns, readers=readers
    )


def _one_for_each_component(doc: Document) -> tuple[list[Group], dict[str, int]]:
    """The groups before any are joined, and the index of the group that each object is in."""
    singles: list[Group] = []
    home: dict[str, int] = {}
    for component in components(doc):
        blocks = [block for block in component.Blocks if known_role(block) == BLOCK]
        names = [name_of(obj) for obj in (*blocks, component.Solver) if obj]
        is_readable = not any(map(is_newer, (component, *blocks, *component.Links)))
        if is_readable and not any(name in home for name in names):
            home.update(dict.fromkeys(names, len(singles)))
            singles.append(Group([component], blocks))
    for link in doc.findObjects("App::FeaturePython") if singles else ():
        kind = known_role(link)
        if kind in (LINK, LENGTH_LINK):
            first, second = map(home.get, _names_at(link))
            if first is not None and second is not None and (first == second or kind != LINK):
                home[name_of(link)] = second
                singles[second].links.append(link)
        elif kind == PAIR and all(end and end.Name in home for end in (link.Inner, link.Outer)):
            home[link.Name] = home[link.Outer.Name]
            singles[home[link.Name]].pairs.append(link)
        elif kind == ASSEMBLY and not is_newer(link):
            for single in (each for each in singles if link.Gauge in each.components):
                single.assemblies.append(link)
    return singles, home


@per_object
def _names_at(link: Object) -> tuple[str, ...]:
    return tuple(end.Name if end else "" for end in ends(link))


@per_object
def _has_expressions(obj: Object) -> bool:
    return bool(obj.ExpressionEngine)


def _follow_expressions(
    doc: Document, singles: list[Group], home: dict[str, int], needs: Any
) -> dict[int | str, list[Object]]:
    """Add to `needs` all that expressions lead to. A node is a group's index or a native's name."""
    reads: dict[int | str, list[Object]] = {}
    queue: list[tuple[int | str, list[Object]]] = [
        (at, [*(binding.obj for binding in single.bindings), *single.readers])
        for at, single in enumerate(singles)
    ]
    for node, readers in queue:
        reads[node] = [obj for each in readers for obj in each.OutList if obj.Document == doc]
        for obj in reads[node]:
            other = home.get(obj.Name, obj.Name)
            if other not in needs:
                queue.append((other, [obj]))
            needs.add_edge(node, other)
    return reads


def _merged(singles: list[Group]) -> Group:
    group = Group()
    for single in singles:
        group.components += single.components
        group.blocks += single.blocks
        group.links += single.links
        group.pairs += single.pairs
        group.assemblies += single.assemblies
        group.bindings += single.bindings
        group.followers += single.followers
        group.patterns += single.patterns
        group.readers += single.readers
    return group


def joined(one: Object, other: Object) -> Group:
    """The group that two components will form once a length link joins them."""
    found = groups(one.Document)
    return _merged([each for each in found if one in each.components or other in each.components])
