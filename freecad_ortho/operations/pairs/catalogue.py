"""The catalogue of pairs: the shipped kinds, the user's file, and what scripts register."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from ...document.host import warn
from ...errors import OrthoError
from ...json_object import JsonObject
from ...pairing.catalogue import SHIPPED, PairKind, extended
from ...storage.template_files import template_folder
from ...text import either, tr

_registered: list[tuple[str, Mapping[str, Any]]] = []


def pair_file() -> Path:
    """The path of the JSON file for your own kinds of pair. It may not exist yet."""
    return template_folder().parent / "pairs.json"


def pair_kinds() -> dict[str, PairKind]:
    """The catalogue of pairs, as a dict of `PairKind` records by name."""
    try:
        kinds = dict(_with_file(pair_file().read_bytes()))
    except FileNotFoundError:
        kinds = dict(SHIPPED)
    except OSError as error:
        kinds = dict(SHIPPED)
        _left_out(error.strerror)
    for name, entry in _registered:
        # An entry may add to a kind that has since left the file.
        with suppress(OrthoError):
            kinds[name] = extended(kinds, name, entry)
    return kinds


def register_pair(name: str, functions: Mapping[str, Any], **fields: Any) -> PairKind:
    """Add a kind until FreeCAD closes, or add functions to a kind.

    A function's value is an ISO fit, or a clearance in millimetres. A new kind needs a `form`, and
    may have a `title`, names for its `inner` and `outer` feature, and `through`.
    """
    kind = extended(pair_kinds(), name, {"functions": functions, **fields})
    _registered.append((name, {"functions": dict(functions), **fields}))
    return kind


def kind_named(name: Any) -> PairKind:
    kinds = pair_kinds()
    if isinstance(name, str) and name in kinds:
        return kinds[name]
    raise OrthoError(
        tr("There is no pair {name}. Use {kinds}.", name=repr(name)[:60], kinds=either(kinds))
    )


@lru_cache(maxsize=1)
def _with_file(text: bytes) -> Mapping[str, PairKind]:
    kinds = dict(SHIPPED)
    try:
        entries = json.loads(text, object_pairs_hook=JsonObject)
    except (ValueError, RecursionError) as error:
        _left_out(error)
        return kinds
    if not isinstance(entries, JsonObject):
        _left_out(tr("it must hold an object, with an entry for each kind."))
        return kinds
    for name, entry in entries.items():
        try:
            for key in (*(each for each in entries.repeated if each == name), *_repeated(entry)):
                raise OrthoError(tr("{name}: {key} is given twice.", name=name, key=repr(key)))
            kinds[name] = extended(kinds, name, entry)
        except OrthoError as error:
            _left_out(error)
    return kinds


def _repeated(value: Any) -> list[str]:
    if not isinstance(value, JsonObject):
        return []
    return [*value.repeated, *(key for each in value.values() for key in _repeated(each))]


def _left_out(why: object) -> None:
    warn(tr("Left out of the catalogue, from {path}: {why}", path=pair_file(), why=why))
