"""The objects that an expression's text names."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

import FreeCAD

from ..errors import OrthoError
from ..text import tr
from .protocols import AnyObject, Document, DocumentObject

LABEL = r"<<(?:[^\\>\n]|\\.)*>>"
"""How an expression quotes a label."""
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r"}
_TOKEN = re.compile(rf"{LABEL}|[^\W\d]\w*|[()]")
_HIDING = ("hiddenref", "href")


def object_named(doc: Document, word: str) -> AnyObject | None:
    """The object that a name, a label or a quoted label stands for."""
    if word.startswith("<<"):
        label = re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), word[2:-2])
        return next(iter(doc.getObjectsByLabel(label)), None)
    return doc.getObject(word) or next(iter(doc.getObjectsByLabel(word)), None)


def hidden_reads(obj: AnyObject) -> list[AnyObject]:
    """What its expressions or cells read through `hiddenref`, which FreeCAD does not list."""
    texts = [text for _, text in obj.ExpressionEngine]
    if obj.isDerivedFrom("Spreadsheet::Sheet"):
        texts += [
            html.unescape(cell)
            for cell in re.findall(r'content="(=[^"]*ref[^"]*)"', obj.cells.Content)
        ]
    words = (word for text in texts if "ref" in text for word in _hidden_words(text))
    return [found for word in words if (found := object_named(obj.Document, word)) is not None]


def _hidden_words(text: str) -> Iterator[str]:
    """Those in this document that are followed by a property, within `hiddenref`."""
    is_hidden, previous = [False], ""
    for token in _TOKEN.finditer(text):
        word, is_first = token[0], text[: token.start()][-1:] not in (".", "#")
        if word == "(":
            is_hidden.append(is_hidden[-1] or previous in _HIDING)
        elif word == ")":
            is_hidden = is_hidden[:-1] or [False]
        elif is_hidden[-1] and is_first and text.startswith(".", token.end()):
            yield word
        previous = word


def in_expression(obj: DocumentObject) -> str:
    """Its name, or its label where FreeCAD would read the name as a unit or constant, such as A."""
    try:
        obj.evalExpression(f"{obj.Name}.Label")
    except FreeCAD.Base.ParserError:
        if ">" in obj.Label:
            message = tr(
                'an expression cannot read {label}. Take ">" out of its name.', label=obj.Label
            )
            raise OrthoError(message) from None
        return "<<{}>>".format(obj.Label.replace("\\", "\\\\"))
    return str(obj.Name)
