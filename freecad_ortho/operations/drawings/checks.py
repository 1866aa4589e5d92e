"""Checks a drawing for what a shop would call back about."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...dimensioning.drafting.checks import sheet_faults
from ...dimensioning.drafting.graphics import Text
from ...document.compat import techdraw
from ...document.protocols import DrawingObject, NativeObject
from .create import current_draft
from .template import pages_of


@dataclass(frozen=True)
class DrawingFinding:
    """A fault that `check_drawing` found."""

    kind: str
    message: str


def check_drawing(drawing: DrawingObject) -> list[DrawingFinding]:
    """What is wrong with a drawing's sheets. A good one has no findings.

    The kinds are "overlapping_text", "overlapping_views", "off_frame", "hidden_line" for a
    dimension to one, "no_size" for a feature that lacks a size or a place, "scheme_fault", and
    "not_the_whole_part" where a native solid on top makes the STEP file differ.
    """
    layout = current_draft(drawing).layout
    found = list(layout.faults)
    for page, sheet in zip(pages_of(drawing), layout.sheets, strict=True):
        found += sheet_faults(sheet, list(_users_texts(drawing, page)))
    return [DrawingFinding(*each) for each in dict.fromkeys(found)]


def _users_texts(drawing: DrawingObject, page: NativeObject) -> Iterator[Text]:
    own = {each.Name for each in drawing.Texts}
    for note in (each for each in page.Views if each.Name not in own and each.Visibility):
        if note.isDerivedFrom("TechDraw::DrawViewAnnotation"):
            yield from techdraw.annotation_texts(note, (note.X.Value, note.Y.Value))
