"""A length link as the document stores it."""

from __future__ import annotations

from ..document.properties import FIXED, Property
from ..text import tr_noop
from .link import AUTOMATIC_LABEL

PROPERTIES = (
    Property("Source", "LinkGlobal", "Link", tr_noop("The first block"), FIXED),
    Property("SourceAxis", "Enumeration", "Link", tr_noop("Its length"), (), tuple("XYZ")),
    Property("Target", "LinkGlobal", "Link", tr_noop("The second block"), FIXED),
    Property("TargetAxis", "Enumeration", "Link", tr_noop("Its length"), (), tuple("XYZ")),
    Property("Ratio", "Float", "Link", tr_noop("target = ratio * source + offset")),
    Property("Offset", "Distance", "Link", tr_noop("target = ratio * source + offset")),
    AUTOMATIC_LABEL,
)
