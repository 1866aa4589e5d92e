"""Why a rule exists."""

from __future__ import annotations

from typing import NamedTuple


class Source(NamedTuple):
    name: str
    why: str
    """One of "link", "lock", "round" and "expression", or one of `derived.REASONS`."""
    detail: str = ""
