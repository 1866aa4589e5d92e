"""A requirement as the document stores it: two planes, and the limits on their gap."""

from __future__ import annotations

from ..document.properties import INTERNAL, RESULT, Property
from ..document.protocols import RequirementObject
from ..text import tr_noop

METHODS = ("worst_case", "rss")


_PART = tr_noop("The component of that plane, if it is not the scheme's")


PROPERTIES = (
    Property("Scheme", "LinkGlobal", "Ortho", tr_noop("Whose dimensions stack up"), INTERNAL),
    Property("Source", "String", "Ortho", tr_noop("The plane where the gap starts"), INTERNAL),
    Property("Target", "String", "Ortho", tr_noop("The plane where the gap ends"), INTERNAL),
    Property("SourcePart", "LinkGlobal", "Ortho", _PART, INTERNAL),
    Property("TargetPart", "LinkGlobal", "Ortho", _PART, INTERNAL),
    Property("Extras", "String", "Ortho", tr_noop("Contributors with no plane"), INTERNAL),
    Property("Minimum", "Distance", "Limits", tr_noop("The least that the gap may be")),
    Property("Maximum", "Distance", "Limits", tr_noop("The most that the gap may be")),
    Property("HasMinimum", "Bool", "Limits", tr_noop("Whether the minimum applies")),
    Property("HasMaximum", "Bool", "Limits", tr_noop("Whether the maximum applies")),
    Property("Method", "Enumeration", "Limits", tr_noop("How tolerances add up"), (), METHODS),
    Property("Between", "String", "Result", tr_noop("The planes of the gap"), RESULT),
    Property("Status", "String", "Result", tr_noop("Passes, fails, or is broken"), RESULT),
    Property("Summary", "String", "Result", tr_noop("What the gap can come to"), RESULT),
)


ELSEWHERE = "@"
"""Before a requirement's stored plane, where that is another component's."""


def is_across(requirement: RequirementObject) -> bool:
    return ELSEWHERE in (requirement.Source[:1], requirement.Target[:1])
