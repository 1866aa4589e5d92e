"""Joins the PDF files that TechDraw writes. Qt gives them a plain table of their objects."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..errors import OrthoError
from ..text import tr

_CATALOGUE, _PAGES = 1, 2
_STRING_OR_REFERENCE = re.compile(rb"\((?:\\.|[^\\()])*\)|(\d+) 0 R\b", re.DOTALL)


def join_pdfs(paths: Sequence[str | os.PathLike[str]], target: str | os.PathLike[str]) -> None:
    """Each file's tree of pages becomes a branch of the new one."""
    objects: dict[int, bytes] = {_CATALOGUE: b"<< /Type /Catalog /Pages %d 0 R >>" % _PAGES}
    branches, count, info, version = [], 0, b"", b"%PDF-1.4"
    for path in paths:
        data, shift = Path(path).read_bytes(), max(_PAGES, *objects)
        try:
            own, trailer = _objects(data)
            root = _number(own.pop(_number(trailer, b"Root")), b"Pages")
            count += _number(own[root], b"Count")
        except (LookupError, ValueError) as error:
            raise OrthoError(
                tr("{name} is not a PDF as TechDraw writes them.", name=Path(path).name)
            ) from error
        objects.update({number + shift: _shifted(body, shift) for number, body in own.items()})
        branches.append(root := root + shift)
        objects[root] = objects[root].replace(b"<<", b"<< /Parent %d 0 R" % _PAGES, 1)
        version = max(version, data[:8])
        if not info and b"/Info" in trailer:
            info = b"/Info %d 0 R" % (_number(trailer, b"Info") + shift)
    kids = b" ".join(b"%d 0 R" % each for each in branches)
    objects[_PAGES] = b"<< /Type /Pages /Kids [%s] /Count %d >>" % (kids, count)
    out, rows = bytearray(version + b"\n%\xe2\xe3\xcf\xd3\n"), [b"0000000000 65535 f \n"]
    for number in range(1, max(objects) + 1):
        rows.append(b"%010d 00000 n \n" % len(out))
        out += b"%d 0 obj\n%s\nendobj\n" % (number, objects.get(number, b"null"))
    ending = b"trailer\n<< /Size %d /Root %d 0 R %s >>\n" % (len(rows), _CATALOGUE, info)
    ending += b"startxref\n%d\n%%%%EOF\n" % len(out)
    Path(target).write_bytes(out + b"xref\n0 %d\n" % len(rows) + b"".join(rows) + ending)


def _number(dictionary: bytes, key: bytes) -> int:
    return int(re.findall(rb"/%s\s+(\d+)" % key, dictionary)[0])


def _objects(data: bytes) -> tuple[dict[int, bytes], bytes]:
    """What is between "obj" and "endobj" for each number, and the trailer."""
    table_at = int(data.rpartition(b"startxref")[2].split()[0])
    table, trailer = data[table_at:].split(b"trailer", 1)
    rows = re.findall(rb"(\d{10}) \d{5} ([nf])", table)
    starts = sorted((int(at), number) for number, (at, use) in enumerate(rows) if use == b"n")
    ends = [*(at for at, _ in starts[1:]), table_at]
    return {
        number: data[data.index(b"obj", at, end) + 3 : data.rindex(b"endobj", at, end)].strip()
        for (at, number), end in zip(starts, ends, strict=True)
        if at
    }, trailer


def _shifted(body: bytes, shift: int) -> bytes:
    def renumbered(found: re.Match[bytes]) -> bytes:
        return b"%d 0 R" % (int(found[1]) + shift) if found[1] else found[0]

    stream = re.search(rb">>\s*stream\r?\n", body)
    cut = stream.end() if stream else len(body)
    return _STRING_OR_REFERENCE.sub(renumbered, body[:cut]) + body[cut:]
