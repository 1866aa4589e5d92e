"""Writes all text for translators, as a Qt Linguist file: python3 tools/extract_texts.py OUT.ts"""

from __future__ import annotations

import ast
import sys
from pathlib import Path
from xml.etree import ElementTree

PACKAGE = Path(__file__).resolve().parent.parent / "freecad_ortho"


def texts() -> list[str]:
    """The literal first argument of each call to `tr` and `tr_noop`."""
    found = set()
    for path in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "tr_noop"):
                found.update(each.value for each in node.args[:1] if isinstance(each, ast.Constant))
    return sorted(found)


def write(path: str) -> None:
    top = ElementTree.Element("TS", version="2.1")
    context = ElementTree.SubElement(top, "context")
    ElementTree.SubElement(context, "name").text = "Ortho"
    for text in texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(message, "translation", type="unfinished")
    ElementTree.indent(top)
    ElementTree.ElementTree(top).write(path, encoding="utf-8", xml_declaration=True)


if __name__ == "__main__":
    write(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
