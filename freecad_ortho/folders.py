"""Where the files are that ship beside the code."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package.
_TOP = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent
RESOURCES = _TOP / "resources"
EXAMPLES = _TOP / "examples"
