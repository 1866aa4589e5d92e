"""The exceptions that Ortho raises when it refuses something."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any


class OrthoError(Exception):
    """A refusal, worded for the user. The document is as it was."""


class ConflictError(OrthoError):
    """An edit that the links and locks do not allow.

    `culprits` holds the links at fault, and the blocks whose locks or expressions are.
    """

    def __init__(self, message: str, culprits: Sequence[Any] = ()) -> None:
        super().__init__(message)
        self.culprits = tuple(culprits)


class KernelError(OrthoError):
    """FreeCAD's kernel could not combine the blocks. It would fail again at the same ones."""


@contextmanager
def about(label: str) -> Iterator[None]:
    """Put `label` before the message of a refusal from code that knows no labels."""
    try:
        yield
    except OrthoError as error:
        if label and not str(error).startswith(f"{label}: "):
            error.args = (f"{label}: {error}",)
        raise
