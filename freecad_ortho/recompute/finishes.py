"""What has become of a component's fillets and chamfers, in the user's words."""

from __future__ import annotations

from .. import storage
from ..document import units
from ..document.events import Event, Stage, subscribe
from ..document.host import is_touched, put
from ..document.protocols import ComponentObject, Document, FinishObject
from ..document.roles import FINISHES, has_proxy
from ..document.structure import all_in, finishes_in
from ..errors import OrthoError, about
from ..model.finishes import EdgeName, Finish, finish_number
from ..solids.brep import NamedSolid
from ..storage.component import built
from ..storage.pieces import pieces_of
from ..text import listed, tr


def face_words(part: ComponentObject, name: EdgeName) -> list[str]:
    labels = {each.Number: each.Label for each in part.Blocks}
    labels |= {each.Number: each.Label for each in finishes_in(part)}
    return [
        labels.get(finish_number(face) or 0)
        or (f"{labels[block]} {face}" if block in labels else tr("a deleted block"))
        for block, face in name
    ]


def edge_words(part: ComponentObject, name: EdgeName) -> str:
    faces = face_words(part, name)
    if len(faces) == 1:
        return tr("the edges of {face}", face=faces[0])
    return tr("the edge between {one} and {other}", one=faces[0], other=faces[1])


def missing_edges(finish: Finish, solid: NamedSolid) -> list[EdgeName]:
    return [name for name in finish.edges if (finish.number, name) not in solid.finished_edges]


def problem_of(obj: FinishObject, part: ComponentObject, solid: NamedSolid) -> str:
    """Why the solid lacks all or some of a finish, or ""."""
    if obj.Suppressed:
        return ""
    try:
        finish = storage.finish.read(obj)
        with about(obj.Label):
            storage.finish.checked(finish)
    except OrthoError as error:
        return str(error)
    if finish.number in solid.failures:
        why = solid.failures[finish.number] or tr(
            "{size} does not fit on {edges} now. Make it smaller, or give it room.",
            size=units.show(finish.size),
            edges=listed([edge_words(part, name) for name in finish.edges], most=3),
        )
    elif missing := missing_edges(finish, solid):
        edges = listed([edge_words(part, name) for name in missing], most=3)
        why = tr("it has lost {edges}. Edit it, or delete it.", edges=edges)
    else:
        return ""
    return f"{obj.Label}: {why}"


def show_problems(part: ComponentObject, solid: NamedSolid) -> None:
    for obj in finishes_in(part):
        put(obj, "Problem", problem_of(obj, part, solid))
        _mark(obj)


def _mark(obj: FinishObject) -> None:
    """Put a finish in error if it has a problem.

    It is recomputed before its component, which FreeCAD would skip if it failed then. So it is
    recomputed once more afterwards, and fails only that time.
    """
    if has_proxy(obj) and obj.Problem != ("" if obj.isValid() else obj.getStatusString()):
        obj.Proxy.is_marking = True
        try:
            obj.recompute()
        finally:
            obj.Proxy.is_marking = False
        obj.purgeTouched()


@subscribe(Stage.RECOMPUTE, Event.RECOMPUTED)
def _mark_again(doc: Document) -> None:
    """Each recompute forgets why the objects that it has not visited are in error."""
    for kind in FINISHES:
        for obj in all_in(doc, kind):
            if obj.Problem and not is_touched(obj):
                _mark(obj)


def failed_finishes(part: ComponentObject) -> list[FinishObject]:
    """As last recomputed."""
    return [obj for obj in finishes_in(part) if obj.Problem]


def finishes_made(part: ComponentObject) -> list[Finish]:
    """Those that its solid has."""
    if not (finishes := storage.finish.finishes_of(part)):
        return []
    failures = built(part, pieces_of(part)).failures
    return [each for each in finishes if each.number not in failures]
