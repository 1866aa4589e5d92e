"""A drawing as the document stores it: its options, and the objects of its page."""

from __future__ import annotations

import json
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from ..dimensioning.drafting.formats import PAPERS
from ..dimensioning.drafting.projections import PROJECTIONS
from ..dimensioning.notation import UNITS
from ..document.properties import INTERNAL, INTERNAL_RESULT, Property
from ..document.protocols import DrawingObject, NativeObject
from ..document.roles import Role
from ..document.structure import all_in
from ..text import tr_noop

PAPER_CHOICES = ("auto", *PAPERS)


POOLS = {
    "Sources": "Part::Feature",
    "Views": "TechDraw::DrawViewPart",
    "Dimensions": "TechDraw::DrawViewDimension",
    "Texts": "TechDraw::DrawViewAnnotation",
    "Pages": "TechDraw::DrawPage",
}

PROPERTIES = (
    Property("Scheme", "LinkGlobal", "Ortho", tr_noop("What is drawn"), INTERNAL),
    Property("Page", "LinkHidden", "Ortho", tr_noop("The TechDraw page"), INTERNAL_RESULT),
    *(
        Property(
            name, "LinkListHidden", "Ortho", tr_noop("What the page is made of"), INTERNAL_RESULT
        )
        for name in (*POOLS, "Spares")
    ),
    Property(
        "Projection", "Enumeration", "Drawing", tr_noop("First or third angle"), (), PROJECTIONS
    ),
    Property("Follows", "Bool", "Drawing", tr_noop("Whether each recompute draws it anew")),
    Property(
        "Paper", "Enumeration", "Drawing", tr_noop("The size of the sheet"), (), PAPER_CHOICES
    ),
    Property("Units", "Enumeration", "Drawing", tr_noop("Of the dimensions"), (), tuple(UNITS)),
    Property("Title", "Map", "Drawing", tr_noop("What you wrote in the title block"), ("Hidden",)),
    Property("Notes", "StringList", "Drawing", tr_noop("Your notes, one to a line")),
    Property("Scale", "Float", "Drawing", tr_noop("Such as 0.5 for 1:2. Zero is automatic")),
    Property("Edits", "String", "Ortho", tr_noop("Your changes to the layout, as JSON"), INTERNAL),
    Property(
        "Placed", "String", "Ortho", tr_noop("Where each item was put, as JSON"), INTERNAL_RESULT
    ),
    Property("Solids", "LinkListGlobal", "Ortho", tr_noop("Those of an assembly"), INTERNAL_RESULT),
)


def has_page(drawing: DrawingObject) -> bool:
    """A copy of a drawing points at the page of its original."""
    older = (each for each in all_in(drawing.Document, Role.DRAWING) if each.ID < drawing.ID)
    return bool(drawing.Page) and all(each.Page != drawing.Page for each in older)


def page_objects(drawing: DrawingObject) -> list[NativeObject]:
    """What is deleted with it."""
    if drawing.Page and not has_page(drawing):
        return []
    own = (*drawing.Spares, *drawing.Dimensions, *drawing.Texts, *drawing.Views, *drawing.Sources)
    found = [each for each in (*own, *drawing.Pages, drawing.Page) if each]
    pages = [each for each in found if each.TypeId == POOLS["Pages"]]
    templates = filter(None, (page.Template for page in pages))
    return [*(each for each in found if each not in pages), *pages, *templates]


class Placed(NamedTuple):
    """What a drawing last put on its pages."""

    items: dict[str, dict[str, Any]]
    """By each object's name: what it shows, and how a move of it becomes an edit."""
    basis: list[object]
    """What that depended on besides its links."""


def placed(drawing: DrawingObject) -> Placed:
    """A damaged record is as none, and the next recompute mends it."""
    return _parsed(drawing.Placed)


@lru_cache(maxsize=16)
def _parsed(text: str) -> Placed:
    with suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
        found = Placed(**json.loads(text))
        if all(isinstance(item["id"], str) for item in found.items.values()):
            return found
    return Placed({}, [])
