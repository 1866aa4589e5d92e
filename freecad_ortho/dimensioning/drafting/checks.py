"""What a shop would call back about, on sheets as they are laid out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ...text import tr
from .arrangement import Sheet
from .graphics import Rect, Text, enclosing, grown, moved, overlap, shifted
from .layout import Fault


def sheet_faults(sheet: Sheet, others: Sequence[Text] = ()) -> Iterator[Fault]:
    """`others` are the texts that the user has put on its page."""
    placed = sheet.origins.items()
    texts = [text._replace(at=moved(text.at, at)) for block, at in placed for text in block.texts]
    yield from _overlapping([*texts, *others])
    for text in (each for each in others if not _is_within(each.rect, sheet.format.area)):
        yield Fault("off_frame", tr('"{words}" reaches beyond the frame.', words=text.words))
    for block, origin in placed:
        own = [shifted(each, origin) for each in (block.body, *(t.rect for t in block.texts))]
        if not _is_within(shifted(enclosing(block.dots()), origin), sheet.format.area):
            yield Fault("off_frame", tr("{title} reaches beyond the frame.", title=block.title))
        elif any(overlap(each, taken) for each in own for taken in sheet.format.reserved):
            yield Fault("off_frame", tr("{title} lies on the title block.", title=block.title))
    for (one, here), (other, there) in combinations(placed, 2):
        if overlap(shifted(one.body, here), shifted(other.body, there)):
            message = tr("{one} lies on {other}.", one=one.title, other=other.title)
            yield Fault("overlapping_views", message)


def _is_within(rect: Rect, area: Rect) -> bool:
    return all(area[k] - 0.01 <= rect[k] and rect[k + 2] <= area[k + 2] + 0.01 for k in (0, 1))


def _overlapping(texts: Sequence[Text]) -> Iterator[Fault]:
    rects = np.array([grown(text.rect, -0.2) for text in texts]).reshape(-1, 4)
    for at, text in enumerate(texts):
        later = rects[at + 1 :]
        hits = ((later[:, :2] < rects[at, 2:]) & (later[:, 2:] > rects[at, :2])).all(axis=1)
        for other in (texts[at + 1 + each] for each in np.flatnonzero(hits).tolist()):
            message = tr('"{one}" overlaps "{other}".', one=text.words, other=other.words)
            yield Fault("overlapping_text", message)
