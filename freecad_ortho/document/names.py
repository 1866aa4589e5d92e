"""The rule for names that users give."""

from __future__ import annotations

import re

from ..errors import OrthoError
from ..text import tr

UNSTORABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
"""FreeCAD would write these characters into a file that it cannot read again."""


def check_name(name: object) -> None:
    if not (isinstance(name, str) and name.strip()) or UNSTORABLE.search(name):
        raise OrthoError(tr("{name} is not a name. Give one line of text.", name=repr(name)[:80]))
