"""A component as a document object: its Shape is its blocks, applied in order."""

from __future__ import annotations

from .. import storage
from ..document.host import warn
from ..document.protocols import ComponentObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..document.structure import expect_whole
from ..errors import OrthoError
from ..solids.analysis.exposed_faces import ExposedFaces
from ..solids.brep import NamedSolid
from ..solids.shapes.piece import Piece
from ..storage.pieces import pieces_of


class Component(Proxy[ComponentObject]):
    ROLE = Role.COMPONENT
    TYPE = "Part::FeaturePython"
    PROPERTIES = storage.component.PROPERTIES

    last_build: tuple[list[Piece], NamedSolid] | None = None
    exposed_faces: ExposedFaces | None = None

    def update(self, obj: ComponentObject) -> None:
        expect_whole(obj)
        if obj.Solver and obj.Solver.Problem:
            raise OrthoError(obj.Solver.Problem)
        solid = storage.component.built(obj, pieces_of(obj))
        storage.component.write_solid(obj, solid)
        if solid.warning:
            warn(f"{obj.Label}: {solid.warning}")
