"""No answer is stale: a query first catches up with expressions, sources and containers.

Edits solve their component at once, so most queries need no recompute.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import FreeCAD
import Part

from ..document.host import exists, is_internal_write, is_touched
from ..document.protocols import AnyObject, ComponentObject, Document
from ..document.roles import ROLES, Role
from ..document.structure import component_of, expect_whole, role
from ..errors import OrthoError
from ..recompute.groups import group_of
from ..storage.native import has_source
from ..storage.pattern import patterns_of
from ..text import tr

P = ParamSpec("P")
T = TypeVar("T")


def current(query: Callable[P, T]) -> Callable[P, T]:
    """For a public query about the objects that it is given.

    It is refused for a component in error.
    """

    @wraps(query)
    def ask(*args: P.args, **kwargs: P.kwargs) -> T:
        check_current(*args, *kwargs.values())
        return query(*args, **kwargs)

    return ask


def listing(query: Callable[P, T]) -> Callable[P, T]:
    """For a query that lists blocks.

    It answers for a component in error, since mending needs it.
    """

    @wraps(query)
    def ask(*args: P.args, **kwargs: P.kwargs) -> T:
        for part in _parts_in([*args, *kwargs.values()]):
            if any(pattern.ExpressionEngine for pattern in patterns_of(part)):
                recompute(part.Document)
        return query(*args, **kwargs)

    return ask


def check_current(*given: Any) -> None:
    """Catch up with what the components of these objects read. Refused if one is in error."""
    for part in _parts_in(given):
        if not part.isValid() or _reads_on(part):
            recompute(part.Document)
            check_sound(part)


def up_to_date(part: ComponentObject) -> ComponentObject:
    """Recompute, for a query that needs the solid. Refused if the component is in error."""
    doc = expect_whole(part).Document
    is_due = not doc.Recomputing and any(map(is_touched, doc.Objects))
    if is_due or not part.isValid() or _reads_on(part):
        recompute(doc)
        check_sound(part)
    return part


def current_shape(obj: AnyObject) -> Part.Shape:
    """The object's solid after a recompute. Refused if that is stale or empty."""
    recompute(obj.Document)
    check_sound(obj)
    shape = Part.getShape(obj)
    if shape.isNull() or not shape.Solids:
        raise OrthoError(tr("{label} has no solid.", label=obj.Label))
    return shape


def recompute(doc: Document) -> None:
    """Also where the user has chosen to skip recomputes."""
    if not doc.Recomputing:
        doc.recompute(None, True)


def check_sound(obj: AnyObject) -> None:
    """FreeCAD skips what depends on an object in error, and leaves it marked as valid."""
    if not obj.isValid():
        raise OrthoError(
            tr("{label} is in error: {why}", label=obj.Label, why=obj.getStatusString())
        )
    for each in obj.OutListRecursive:
        if not each.isValid():
            raise OrthoError(
                tr(
                    "{label} is not up to date, because {culprit} is in error: {why}",
                    label=obj.Label,
                    culprit=each.Label,
                    why=each.getStatusString(),
                )
            )


def _reads_on(part: ComponentObject) -> bool:
    """Whether a recompute could change its blocks or its place, or find them at fault."""
    if part.Solver is None or part.ExpressionEngine:
        return True
    group = group_of(part)
    reads = any(each.ExpressionEngine or has_source(each) for each in group.readers)
    return bool(
        reads
        or group.bindings
        or group.sized
        or group.assemblies
        or group.problem
        or is_touched(part.Solver)
    )


def _parts_in(given: Iterable[Any]) -> list[ComponentObject]:
    """None within Ortho's own edits and recomputes. The query itself refuses what is not whole."""
    parts: list[ComponentObject] = []
    for obj in () if is_internal_write() else _flattened(given):
        with suppress(OrthoError):
            parts += map(expect_whole, _parts_of(obj))
    return [part for part in dict.fromkeys(parts) if not part.Document.Recomputing]


def _flattened(given: Iterable[Any], depth: int = 2) -> Iterator[Any]:
    for each in given:
        if isinstance(each, list | tuple | set) and depth:
            yield from _flattened(each, depth - 1)
        elif isinstance(each, FreeCAD.DocumentObject) and exists(each):
            yield each


def _parts_of(obj: AnyObject) -> list[ComponentObject]:
    kind = role(obj)
    if kind == Role.COMPONENT:
        return [obj]
    if kind in (Role.BLOCK, Role.LINK, Role.LENGTH_LINK):
        return [component_of(obj)]
    return [part for other in _subjects(obj) for part in _parts_of(other)] if kind in ROLES else []


def _subjects(obj: AnyObject) -> list[AnyObject]:
    """What one of Ortho's objects is about."""
    if role(obj) == Role.PAIR:
        return [obj.Inner, obj.Outer]
    if role(obj) == Role.PATTERN:
        return list(obj.Originals[:1])
    link = "Gauge" if role(obj) == Role.ASSEMBLY else ROLES[role(obj)].serves
    return [getattr(obj, link)] if link else []
