"""The one observer of FreeCAD's documents, which calls its subscribers in a fixed order."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from enum import IntEnum
from functools import partial
from types import SimpleNamespace
from typing import Any, TypeVar

import FreeCAD

from ..enums import StrEnum


class Event(StrEnum):
    """FreeCAD's own have the name of their slot. Each comment gives the arguments."""

    DOCUMENT_ACTIVATED = "slotActivateDocument"  # doc
    DOCUMENT_CLOSED = "slotDeletedDocument"  # doc
    BEFORE_RECOMPUTE = "slotBeforeRecomputeDocument"  # doc
    RECOMPUTED = "slotRecomputedDocument"  # doc
    UNDONE = "slotUndoDocument"  # doc
    REDONE = "slotRedoDocument"  # doc
    ABORTED = "slotAbortTransaction"  # doc
    OBJECT_CREATED = "slotCreatedObject"  # obj
    OBJECT_DELETED = "slotDeletedObject"  # obj, which is still in its document
    BEFORE_CHANGE = "slotBeforeChangeObject"  # obj, prop
    CHANGED = "slotChangedObject"  # obj, prop
    PROPERTY_REMOVED = "slotRemoveDynamicProperty"  # obj, prop
    PROXY_READY = "proxy ready"  # one of Ortho's objects, once it is made, loaded or repaired
    RELABELLED = "relabelled"  # one of Ortho's objects


class Stage(IntEnum):
    """The order in which subscribers hear of an event. Within a stage it is that of their names."""

    CACHES = 1
    COMPAT = 2
    RECOMPUTE = 3
    VIEWS = 4
    STATE = 5
    """Last, so that the state of a closing document is there for all the others."""


REPLAYS = Event.UNDONE, Event.REDONE, Event.ABORTED
Subscriber = TypeVar("Subscriber", bound=Callable[..., None])
_subscribers: dict[Event, tuple[tuple[Stage, Callable[..., None]], ...]] = {}
_observer: SimpleNamespace | None = None


def subscribe(stage: Stage, *events: Event) -> Callable[[Subscriber], Subscriber]:
    """A decorator for the function that hears of these events from now on."""

    def add(subscriber: Subscriber) -> Subscriber:
        is_new = not _subscribers.keys() >= set(events)
        for event in events:
            entries: list[tuple[Stage, Callable[..., None]]] = [
                *_subscribers.get(event, ()),
                (stage, subscriber),
            ]
            entries.sort(key=lambda entry: (entry[0], entry[1].__module__))
            _subscribers[event] = tuple(entries)
        if is_new:
            _observe()
        return subscriber

    return add


def emit(event: Event, *arguments: Any) -> None:
    for _, subscriber in _subscribers.get(event, ()):
        try:
            subscriber(*arguments)
        except Exception:  # The later subscribers must still hear of it.
            FreeCAD.Console.PrintError(traceback.format_exc())


def _observe() -> None:
    """FreeCAD reads an observer's slots only when it is added.

    It has only those that are subscribed to, so that Ortho slows no document until it is in use.
    """
    global _observer
    if _observer is not None:
        FreeCAD.removeDocumentObserver(_observer)
    slots = (event for event in _subscribers if event.startswith("slot"))
    _observer = SimpleNamespace(**{event.value: partial(emit, event) for event in slots})
    FreeCAD.addDocumentObserver(_observer)
