"""The methods by which FreeCAD asks a proxy for its state. Ortho keeps all state in properties."""

from __future__ import annotations


class Stateless:
    """FreeCAD 0.20.2 asks for the first pair of methods, and later versions for the second."""

    def __getstate__(self) -> None:
        return None

    def __setstate__(self, state: object) -> None:
        pass

    dumps, loads = __getstate__, __setstate__
