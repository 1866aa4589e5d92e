"""A JSON object that shows repeated keys, of which a plain reader silently keeps the last."""

from __future__ import annotations

from collections import Counter
from typing import Any


class JsonObject(dict[str, Any]):
    """For `object_pairs_hook`."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        counts = Counter(key for key, _ in pairs) if len(pairs) > len(self) else {}
        self.repeated = [key for key in counts if counts[key] > 1]
