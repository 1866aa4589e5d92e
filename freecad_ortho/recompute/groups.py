"""Which components must be solved together, and what they read from the rest of the document.

Components that read each other, directly or through native objects, or that a length link or a
pair joins, form one group. Native objects on such a round trip are the group's loop.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from .. import storage
from ..document.caches import per_layout, per_object
from ..document.host import expressions
from ..document.protocols import (
    AnyObject,
    AssemblyObject,
    BlockObject,
    ComponentObject,
    Document,
    LinkObject,
    PairObject,
    PatternObject,
    SolverObject,
)
from ..document.references import hidden_reads
from ..document.roles import Role
from ..document.structure import (
    components,
    ends,
    expect_whole,
    is_newer,
    known_role,
    name_of,
    newer_message,
    role,
)
from ..errors import OrthoError
from ..graphs import networkx
from ..model.planes import PLACES
from ..model.spanning_forest import ForestCache
from ..storage.block import DIAMETER, LENGTHS, has_diameter
from ..storage.overall_size import held_axes
from . import dependent_blocks

SOLVED = frozenset([*PLACES, *LENGTHS, DIAMETER, "Cut", "Distance", "Ratio", "Offset", "Gap"])
"""The properties whose expressions the solver evaluates."""


def is_solved(obj: AnyObject, prop: str) -> bool:
    """A template's own value may have one of those names, such as Diameter."""
    is_value = (
        prop in SOLVED and role(obj) == Role.BLOCK and obj.getGroupOfProperty(prop) == "Shape"
    )
    return prop in SOLVED and not (is_value and not has_diameter(obj))


class Binding(NamedTuple):
    obj: AnyObject
    prop: str
    expression: str


@dataclass
class SolverGroup:
    components: list[ComponentObject] = field(default_factory=list)
    blocks: list[BlockObject] = field(default_factory=list)
    links: list[AnyObject] = field(default_factory=list)
    pairs: list[PairObject] = field(default_factory=list)
    assemblies: list[AssemblyObject] = field(default_factory=list)
    bindings: list[Binding] = field(default_factory=list)
    followers: list[BlockObject] = field(default_factory=list)
    """The blocks whose box is partly derived."""
    patterns: list[PatternObject] = field(default_factory=list)
    readers: list[AnyObject] = field(default_factory=list)
    """Besides the bindings, what reads other objects for their sake."""
    loop: list[AnyObject] = field(default_factory=list)
    """In the order in which they recompute."""
    inputs: list[AnyObject] = field(default_factory=list)
    """What must be recomputed before the group can be solved."""

    @property
    def solvers(self) -> list[SolverObject]:
        return [component.Solver for component in self.components if component.Solver]

    @property
    def sized(self) -> list[ComponentObject]:
        """The components with an overall size that is locked, or bound to an expression."""
        return [component for component in self.components if held_axes(component)]

    @property
    def forests(self) -> ForestCache | None:
        """What the last solve leaves for the next."""
        return next((getattr(solver.Proxy, "forests", None) for solver in self.solvers), None)

    @property
    def problem(self) -> str:
        return next((solver.Problem for solver in self.solvers if solver.Problem), "")


def group_of(component: ComponentObject) -> SolverGroup:
    for group in groups(component.Document):
        if component in group.components:
            return group
    raise OrthoError(newer_message(expect_whole(component)))


def groups(doc: Document) -> list[SolverGroup]:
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
    singles: list[SolverGroup]
    home: dict[str, int]
    joins: list[tuple[int, int]]
    """The groups at the two ends of each length link and pair."""
    bound: list[list[AnyObject]]
    """For each group, its members that have expressions."""


@per_layout
def _layout(doc: Document) -> _Layout:
    singles, home = _one_for_each_component(doc)
    joins = [
        (home[link.Source.Name], home[link.Target.Name])
        for single in singles
        for link in single.links
        if known_role(link) == Role.LENGTH_LINK
    ]
    joins += [(home[p.Inner.Name], home[p.Outer.Name]) for single in singles for p in single.pairs]
    bound = [
        [
            obj
            for obj in (*each.components, *each.blocks, *each.links, *each.pairs)
            if _has_expressions(obj)
        ]
        for each in singles
    ]
    return _Layout(singles, home, joins, bound)


def _current(single: SolverGroup, bound: list[AnyObject]) -> SolverGroup:
    """The group with all that can change while the layout stays."""
    bindings = [
        Binding(obj, prop, text)
        for obj in bound
        for prop, text in expressions(obj).items()
        if is_solved(obj, prop)
    ]
    followers = dependent_blocks.followers(single.blocks)
    patterns = storage.pattern.patterns_of(single.components[0])
    readers = dependent_blocks.readers([*followers, *patterns], bound)
    return replace(
        single, bindings=bindings, followers=followers, patterns=patterns, readers=readers
    )


def _one_for_each_component(doc: Document) -> tuple[list[SolverGroup], dict[str, int]]:
    """The groups before any are joined, and the index of the group that each object is in."""
    singles: list[SolverGroup] = []
    home: dict[str, int] = {}
    for component in components(doc):
        blocks = [block for block in component.Blocks if known_role(block) == Role.BLOCK]
        names = [name_of(obj) for obj in (*blocks, component.Solver) if obj]
        is_readable = not any(map(is_newer, (component, *blocks, *component.Links)))
        if is_readable and not any(name in home for name in names):
            home.update(dict.fromkeys(names, len(singles)))
            singles.append(SolverGroup([component], blocks))
    for link in doc.findObjects("App::FeaturePython") if singles else ():
        kind = known_role(link)
        if kind in (Role.LINK, Role.LENGTH_LINK):
            first, second = map(home.get, _names_at(link))
            if first is not None and second is not None and (first == second or kind != Role.LINK):
                home[name_of(link)] = second
                singles[second].links.append(link)
        elif kind == Role.PAIR and all(
            end and end.Name in home for end in (link.Inner, link.Outer)
        ):
            home[link.Name] = home[link.Outer.Name]
            singles[home[link.Name]].pairs.append(link)
        elif kind == Role.ASSEMBLY and not is_newer(link):
            for single in (each for each in singles if link.Gauge in each.components):
                single.assemblies.append(link)
    return singles, home


@per_object
def _names_at(link: LinkObject) -> tuple[str, ...]:
    return tuple(end.Name if end else "" for end in ends(link))


@per_object
def _has_expressions(obj: AnyObject) -> bool:
    return bool(obj.ExpressionEngine)


def _follow_expressions(
    doc: Document, singles: list[SolverGroup], home: dict[str, int], needs: Any
) -> dict[int | str, list[AnyObject]]:
    """Add to `needs` all that expressions lead to. A node is a group's index or a native's name."""
    reads: dict[int | str, list[AnyObject]] = {}
    queue: list[tuple[int | str, list[AnyObject]]] = [
        (at, [*(binding.obj for binding in single.bindings), *single.readers])
        for at, single in enumerate(singles)
    ]
    for node, readers in queue:
        read = (obj for each in readers for obj in (*each.OutList, *hidden_reads(each)))
        reads[node] = [obj for obj in read if obj.Document == doc]
        for obj in reads[node]:
            other = home.get(obj.Name, obj.Name)
            if other not in needs:
                queue.append((other, [obj]))
            needs.add_edge(node, other)
    return reads


def _merged(singles: list[SolverGroup]) -> SolverGroup:
    group = SolverGroup()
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


def joined(one: AnyObject, other: AnyObject) -> SolverGroup:
    """The group that two components will form once a length link joins them."""
    found = groups(one.Document)
    return _merged([each for each in found if one in each.components or other in each.components])
