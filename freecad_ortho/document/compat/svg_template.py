"""The file of a TechDraw template, which the document holds as `PageResult`.

0.20.2 reads `Template` again for every change of a field, so that file must last while FreeCAD
runs. Later versions read it once.
"""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import FreeCAD

from ..protocols import NativeObject


@cache
def _folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="ortho-", dir=FreeCAD.getUserCachePath())


def is_old_host() -> bool:
    return [int(each) for each in FreeCAD.Version()[:2]] < [0, 21]


def content(template: NativeObject | None) -> bytes:
    path = Path(getattr(template, "PageResult", ""))
    return path.read_bytes() if path.is_file() else b""


def original(template: NativeObject) -> bytes:
    """With its sample texts, which 0.20.2 overwrites in the copy that the document holds."""
    source = Path(template.Template)
    return source.read_bytes() if is_old_host() and source.is_file() else content(template)


def kept_file(svg: bytes, name: str) -> str:
    """A file that lasts until FreeCAD ends."""
    path = Path(_folder().name, hashlib.sha256(svg).hexdigest()[:16], name)
    if not path.is_file():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(svg)
    return str(path)


def load(template: NativeObject, svg: bytes, name: str) -> None:
    template.Template = kept_file(svg, name)
    if not is_old_host():
        # An undo would look for the file, which is gone once the document is opened again.
        template.Template = ""


def write_fields(template: NativeObject, texts: dict[str, str]) -> None:
    is_lost = is_old_host() and not Path(template.Template).is_file()
    if is_lost:
        load(template, content(template), Path(template.Template or template.PageResult).name)
    if template.EditableTexts != texts:
        template.EditableTexts = texts
