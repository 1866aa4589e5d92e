"""Caches of what was read from a document, so that an edit costs what it touches.

Nothing here is saved, and nothing is kept from a document that is halfway through a change.
Cached values are shared: never change one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar

import FreeCAD

from .events import REPLAYS, Event, Stage, subscribe
from .host import exists, is_replaying
from .protocols import Document, DocumentObject
from .state import DocumentState, state_of


class ObjectCache(dict[Any, Any]):
    """What was read from one object. Its proxy holds it."""


T = TypeVar("T")
Holder = TypeVar("Holder", bound=DocumentObject)
_index: dict[DocumentObject, ObjectCache] = {}
"""A short cut to each proxy's cache. Asking an object for its Proxy or its Document is slow."""
_is_on = True


def per_object(read: Callable[[Holder], T]) -> Callable[[Holder], T]:
    """Keep the result until one of the object's own properties changes. None is not kept."""

    @wraps(read)
    def recall(obj: Holder) -> T:
        try:
            return _index[obj][recall]
        except KeyError:
            cache = getattr(getattr(obj, "Proxy", None), "cache", None)
        # An App::Link answers for the Proxy of the object that it shows.
        if not (isinstance(cache, ObjectCache) and obj.TypeId.endswith("FeaturePython")):
            return read(obj)
        value = cache[recall] if recall in cache else read(obj)
        if value is not None and _is_on and not is_replaying(obj.Document):
            cache[recall] = value
        return value

    return recall


def new_cache(obj: DocumentObject) -> ObjectCache:
    """For the object's proxy, which clears it whenever a property changes."""
    _index[obj] = ObjectCache()
    return _index[obj]


def unindex(obj: DocumentObject) -> None:
    _index.pop(obj, None)


def forget(obj: DocumentObject) -> None:
    """For a change that no property of the object shows."""
    if isinstance(cache := getattr(obj.Proxy, "cache", None), ObjectCache):
        cache.clear()


@per_object
def list_inputs(obj: DocumentObject) -> bool:
    """Have FreeCAD keep the object's OutList, which it does only once that has been asked for.

    Otherwise each recompute searches all properties of all objects for links.
    """
    return obj.OutList is not None


def per_layout(read: Callable[[Document], T]) -> Callable[[Document], T]:
    """Keep the result until an object comes or goes, or Ortho's links or expressions change."""

    @wraps(read)
    def recall(doc: Document) -> T:
        state = state_of(doc)
        if read in state.layouts:
            return state.layouts[read]
        value = read(doc)
        state.leaving[:] = filter(exists, state.leaving)
        if _is_on and not (state.leaving or is_replaying(doc)):
            state.layouts[read] = value
        return value

    return recall


def layout_revision(state: DocumentState) -> int:
    """A number that changes with the document's layout, and at each undo or redo."""
    if not _is_on:
        state.revision += 1
    return state.revision


def forget_layout(state: DocumentState) -> None:
    state.revision += 1
    state.layouts.clear()


@contextmanager
def switched_off() -> Iterator[None]:
    """Read everything anew each time. A result that differs then shows a stale cache."""
    global _is_on
    for doc in FreeCAD.listDocuments().values():
        forget_layout(state_of(doc))
        for obj in doc.Objects:
            if hasattr(obj, "Proxy"):
                forget(obj)
    was_on, _is_on = _is_on, False
    try:
        yield
    finally:
        _is_on = was_on


@subscribe(Stage.CACHES, Event.OBJECT_CREATED)
def _created(obj: DocumentObject) -> None:
    state = state_of(obj.Document)
    state.leaving[:] = [each for each in state.leaving if each != obj and exists(each)]
    forget_layout(state)


@subscribe(Stage.CACHES, Event.OBJECT_DELETED)
def _deleted(obj: DocumentObject) -> None:
    state = state_of(obj.Document)
    state.leaving[:] = *filter(exists, state.leaving), obj
    unindex(obj)
    forget_layout(state)


@subscribe(Stage.CACHES, Event.DOCUMENT_CLOSED)
def _closed(doc: Document) -> None:
    for obj in doc.Objects:
        unindex(obj)


@subscribe(Stage.CACHES, Event.PROPERTY_REMOVED)
def _property_removed(obj: Any, prop: str) -> None:
    """Undo takes away a property that its step added, and tells the object nothing."""
    is_ours = isinstance(obj, FreeCAD.DocumentObject) and "OrthoType" in obj.PropertiesList
    if is_ours and hasattr(obj.Proxy, "cache"):
        forget(obj)
        obj.touch()


@subscribe(Stage.CACHES, *REPLAYS)
def _replayed(doc: Document) -> None:
    forget_layout(state_of(doc))
