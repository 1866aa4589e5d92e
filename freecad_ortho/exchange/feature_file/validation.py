"""JSON within limits, read so that each fault has a place, and written for line-wise comparing."""

from __future__ import annotations

import json
import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ...document.names import UNSTORABLE
from ...errors import OrthoError, about
from ...json_object import JsonObject
from ...text import either, tr, tr_noop

MOST_BYTES = 32_000_000
MOST_DEPTH = 16
MOST_VALUES = 1_000_000
_WIDTH = 100
_REQUIRED: Any = object()
_WORDS = {
    dict: tr_noop("an object"),
    list: tr_noop("a list"),
    str: tr_noop("text"),
    bool: tr_noop("true or false"),
    int: tr_noop("a whole number"),
    float: tr_noop("a number"),
}


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise OrthoError(tr("a feature file has at most {most} MB.", most=MOST_BYTES // 10**6))


def load(path: Path) -> Any:
    try:
        if path.exists() and not path.is_file():
            raise OrthoError(tr("it is not a file."))
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise OrthoError(tr("it could not be read: {why}.", why=why)) from None
    check_size(len(data))
    text = _decoded(data)
    _check_bulk(text)
    try:
        return json.loads(text, object_pairs_hook=JsonObject, parse_int=_whole)
    except json.JSONDecodeError as error:
        place = {"line": error.lineno, "column": error.colno, "why": error.msg}
        raise OrthoError(
            tr("line {line}, column {column}: it is not JSON ({why}).", **place)
        ) from None


def _decoded(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise OrthoError(
            tr("line {line}: it is not Unicode text. Save it as UTF-8.", line=line)
        ) from None
    return text.lstrip("\N{ZERO WIDTH NO-BREAK SPACE}").replace("\r\n", "\n").replace("\r", "\n")


def _check_bulk(text: str) -> None:
    """Before parsing, which would take its time and memory first."""
    codes = np.frombuffer(text.replace("\\\\", "").replace('\\"', "").encode(), np.uint8)
    outside = np.cumsum(codes == ord('"'), dtype=np.uint8) % 2 == 0
    opens, closes, commas = (
        outside & ((codes == marks[0]) | (codes == marks[1])) for marks in (b"[{", b"]}", b",,")
    )
    # Eight bits are enough: the first place that is too deep comes before any overflow.
    too_deep = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int8) > MOST_DEPTH
    if too_deep.any():
        line = np.count_nonzero(codes[: too_deep.argmax()] == ord("\n")) + 1
        raise OrthoError(
            tr("line {line}: it nests deeper than {most}.", line=line, most=MOST_DEPTH)
        )
    if np.count_nonzero(commas) + np.count_nonzero(opens) > MOST_VALUES:
        raise OrthoError(tr("a feature file has at most {most} values.", most=MOST_VALUES))


def _whole(digits: str) -> int | float:
    return int(digits) if len(digits) < 19 else float(digits)


class JsonNode:
    """A value of the file, and its place there, such as components[0].blocks[2].box."""

    def __init__(self, value: Any, place: str = "") -> None:
        self.value, self.place = value, place

    def fault(self, why: str) -> OrthoError:
        return OrthoError(f"{self.place}: {why}" if self.place else why)

    @contextmanager
    def placing(self) -> Iterator[None]:
        """Give this place to the refusals of code that knows nothing of files."""
        with about(self.place):
            yield

    def of(self, kind: Any) -> Any:
        """The value, which must be of this kind."""
        value = self.value
        if kind is int and type(value) is float and value.is_integer():
            value = int(value)
        elif kind is float and type(value) is int:
            value = float(value)
        if not isinstance(value, kind) or (
            kind is int and (type(value) is bool or abs(value) >= 2**31)
        ):
            raise self.fault(
                tr("it must be {kind}, not {value}.", kind=tr(_WORDS[kind]), value=shown(value))
            )
        if kind is float and not math.isfinite(value):
            raise self.fault(tr("it must be a finite number."))
        if kind is str and UNSTORABLE.search(value):
            raise self.fault(tr("it has a control character."))
        for key in getattr(value, "repeated", ()):
            raise self.fault(tr("it has {key} twice.", key=shown(key)))
        return value

    def plain(self, has_lines: bool = False) -> Any:
        """The value with all within it checked for what no document can store."""
        if has_lines and isinstance(self.value, str):
            return "\n".join(JsonNode(line, self.place).of(str) for line in self.value.split("\n"))
        if isinstance(self.value, dict):
            return {key: node.plain(has_lines) for key, node in self.members()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.items()]
        return self.of(type(self.value)) if type(self.value) in (str, float) else self.value

    def child(self, key: str, default: Any = _REQUIRED) -> JsonNode:
        if key not in self.of(dict) and default is _REQUIRED:
            raise self.fault(tr("{key} is missing.", key=shown(key)))
        return JsonNode(self.value.get(key, default), f"{self.place}.{key[:40]}".lstrip("."))

    def get(self, key: str, kind: type, default: Any = _REQUIRED) -> Any:
        return self.child(key, default).of(kind)

    def has(self, key: str) -> bool:
        return key in self.of(dict)

    def only(self, keys: Collection[str]) -> JsonNode:
        """A key that is not known may be a slip, and would be lost without a word."""
        for key in self.of(dict):
            if key not in keys:
                raise self.fault(tr("{key} is not known here.", key=shown(key)))
        return self

    def members(self) -> list[tuple[str, JsonNode]]:
        return [(JsonNode(key, self.place).of(str), self.child(key)) for key in self.of(dict)]

    def items(self, count: int | None = None) -> Iterator[JsonNode]:
        if count not in (None, len(self.of(list))):
            raise self.fault(tr("it must have {count} items.", count=count))
        return (JsonNode(value, f"{self.place}[{at}]") for at, value in enumerate(self.value))

    def one_of(self, choices: Collection[str]) -> str:
        if self.of(str) not in choices:
            raise self.fault(
                tr("{value} is not {choices}.", value=shown(self.value), choices=either(choices))
            )
        return str(self.value)


def shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return tr(_WORDS[dict if isinstance(value, dict) else list])
    text = json.dumps(value[:40] if isinstance(value, str) else value, ensure_ascii=False)
    return text.encode(errors="backslashreplace").decode()


def canonical(value: Any) -> Any:
    """JSON gives no meaning to the order of keys, or to the point in 2.0."""
    if isinstance(value, dict):
        return {key: canonical(value[key]) for key in sorted(value)}
    if isinstance(value, list):
        return list(map(canonical, value))
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if is_whole else value


def dumps(value: Any) -> str:
    """What fits on a line stays on one."""
    return _lines(value, "", 0) + "\n"


def _lines(value: Any, indent: str, used: int) -> str:
    is_long = isinstance(value, dict | list) and len(value) > _WIDTH // 3
    flat = "" if is_long else json.dumps(value, ensure_ascii=False, allow_nan=False)
    if not is_long and (not isinstance(value, dict | list) or len(indent + flat) + used < _WIDTH):
        return flat
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _lines(v, inner, 0) for v in value) + f"\n{indent}]"
    keyed = ((json.dumps(key, ensure_ascii=False) + ": ", each) for key, each in value.items())
    return (
        "{\n" + ",\n".join(inner + k + _lines(v, inner, len(k)) for k, v in keyed) + f"\n{indent}}}"
    )
