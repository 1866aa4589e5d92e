"""What Ortho remembers about each open document. None of it is saved."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .events import Event, Stage, subscribe
from .protocols import BlockObject, Document, DocumentObject, SolverObject


@dataclass
class DocumentState:
    # caches
    layouts: dict[Any, Any] = field(default_factory=dict)
    """What `per_layout` has kept."""
    revision: int = 0
    """Rises whenever those are forgotten."""
    leaving: list[DocumentObject] = field(default_factory=list)
    """FreeCAD announces a deletion while the object is still in its document."""

    # compat.undo_repair
    deleted_names: set[str] = field(default_factory=set)
    returned: list[DocumentObject] = field(default_factory=list)
    """What the undo under way has brought back."""
    bereft: dict[str, DocumentObject] = field(default_factory=dict)
    """The users of what it has taken away, by name."""
    orphaned_copies: list[DocumentObject] = field(default_factory=list)
    """The copies of the patterns that it has taken away."""
    cut_links: list[tuple[DocumentObject, str, DocumentObject]] = field(default_factory=list)
    """The user, property and target of each link that waits for its target."""

    # compat.headless_recompute
    is_announced: bool = False
    """Whether FreeCAD told of the recompute under way."""
    executed: dict[str, bool] = field(default_factory=dict)
    """The objects that ran in one that it did not tell of, and whether each failed."""

    # recompute
    prepared_solvers: list[SolverObject] = field(default_factory=list)
    """Those that are set up for the recompute under way."""
    new_copies: list[BlockObject] = field(default_factory=list)
    """The pattern copies that were made during that recompute, which does not know of them."""

    # storage.pieces
    template_faults: set[tuple[str, str]] = field(default_factory=set)
    """Those that the user has been told of."""


_states: dict[Document, DocumentState] = {}


def state_of(doc: Document) -> DocumentState:
    if doc not in _states:
        _states[doc] = DocumentState()
    return _states[doc]


@subscribe(Stage.STATE, Event.DOCUMENT_CLOSED)
def _drop(doc: Document) -> None:
    _states.pop(doc, None)
