"""Static types for the document objects of each role.

FreeCAD makes their properties at run time, so these describe them for editors and for mypy. A test
holds them to what `storage` declares. FreeCAD empties a link when its target is deleted.
"""

from __future__ import annotations

from typing import Any, Protocol

Document = Any
Quantity = Any
"""Reads as a FreeCAD Quantity. It takes one, or millimetres."""


class DocumentObject(Protocol):
    """The part of FreeCAD's own interface that all roles have."""

    Name: str
    FullName: str
    Label: str
    ID: int
    TypeId: str
    Document: Document
    Proxy: Any
    ViewObject: Any
    Visibility: bool
    State: list[str]
    PropertiesList: list[str]
    ExpressionEngine: list[tuple[str, str]]
    InList: list[Any]
    InListRecursive: list[Any]
    OutList: list[Any]
    OutListRecursive: list[Any]

    def __hash__(self) -> int: ...

    def touch(self) -> None: ...
    def purgeTouched(self) -> None: ...
    def recompute(self) -> bool: ...
    def isValid(self) -> bool: ...
    def getStatusString(self) -> str: ...
    def getParentGeoFeatureGroup(self) -> Any: ...
    def setExpression(self, path: str, expression: str | None, /) -> None: ...
    def evalExpression(self, expression: str, /) -> Any: ...
    def addProperty(self, kind: str, name: str, group: str = ..., tip: str = ..., /) -> Any: ...
    def removeProperty(self, name: str, /) -> bool: ...
    def getTypeIdOfProperty(self, name: str, /) -> str: ...
    def getGroupOfProperty(self, name: str, /) -> str: ...
    def getDocumentationOfProperty(self, name: str, /) -> str: ...
    def getEnumerationsOfProperty(self, name: str, /) -> Any: ...
    def getPropertyStatus(self, name: str, /) -> list[Any]: ...
    def setPropertyStatus(self, name: str, status: list[str], /) -> None: ...
    def setEditorMode(self, name: str, mode: list[str], /) -> None: ...


class OrthoObject(DocumentObject, Protocol):
    OrthoType: str
    FormatVersion: int


class SolverObject(OrthoObject, Protocol):
    Inputs: list[Any]
    Problem: str
    Memory: str


class ComponentObject(OrthoObject, Protocol):
    Blocks: list[BlockObject]
    Links: list[Any]
    Finishes: list[FinishObject]
    Solver: SolverObject | None
    LastNumber: int
    FaceOwners: list[str]
    XLen: Quantity
    YLen: Quantity
    ZLen: Quantity
    XLocked: bool
    YLocked: bool
    ZLocked: bool
    Shape: Any
    Placement: Any


class BlockObject(OrthoObject, Protocol):
    """Its shape's parameters are properties too, and so are those that it gets on demand."""

    XLen: Quantity
    YLen: Quantity
    ZLen: Quantity
    XMin: Quantity
    XMid: Quantity
    XMax: Quantity
    YMin: Quantity
    YMid: Quantity
    YMax: Quantity
    ZMin: Quantity
    ZMid: Quantity
    ZMax: Quantity
    XLocked: bool
    YLocked: bool
    ZLocked: bool
    Cut: bool
    Suppressed: bool
    ShapeType: Any
    """Reads as one name. Ortho also gives it the list of names to choose from."""
    Solver: SolverObject | None
    Number: int
    Corner: Any
    Size: Any
    Diameter: Quantity
    """Only a cylinder has this, and the next two."""
    Round: bool
    Axis: str

    # A block gets the rest on demand. Read them through `storage`, which knows their defaults.
    Pattern: PatternObject
    Original: BlockObject
    Instance: list[int]
    Mirrored: str
    Spare: bool
    Form: str
    FormSize: Any
    FormFaces: list[str]
    FormValues: str
    Source: Any
    Path: Any
    SourceLabels: list[str]
    SourceFrame: Any
    SourceCorner: Any
    Spindle: list[Any]
    ExtentDirection: str
    ExtentStart: str
    ExtentStartBlock: BlockObject
    ExtentEnd: str
    ExtentEndBlock: BlockObject
    ExtentByFace: bool


class LinkObject(OrthoObject, Protocol):
    Base: BlockObject
    Block: BlockObject
    Kind: str
    BasePlane: str
    Flush: list[str]
    OwnPlane: str
    Distance: Quantity
    AutomaticLabel: str


class LengthLinkObject(OrthoObject, Protocol):
    Source: BlockObject
    SourceAxis: str
    Target: BlockObject
    TargetAxis: str
    Ratio: float
    Offset: Quantity
    AutomaticLabel: str


class FinishObject(OrthoObject, Protocol):
    """What a fillet and a chamfer share."""

    Number: int
    Edges: list[str]
    OnCopies: bool
    Problem: str
    Suppressed: bool


class FilletObject(FinishObject, Protocol):
    Radius: Quantity


class ChamferObject(FinishObject, Protocol):
    Size: Quantity
    SecondSize: Quantity
    Angle: Quantity


class PatternObject(OrthoObject, Protocol):
    Originals: list[BlockObject]
    Repeats: list[PatternObject]
    CentreBlock: BlockObject | None
    Angle: Quantity
    Diameter: Quantity
    Kind: str
    MirrorBlock: BlockObject | None
    MirrorPlane: str
    Axis: str
    Count: int
    Spacing: str
    Pitch: Quantity
    StartBlock: BlockObject | None
    StartPlane: str
    EndBlock: BlockObject | None
    EndPlane: str
    Margin: Quantity
    Axis2: str
    Count2: int
    Spacing2: str
    Pitch2: Quantity
    StartBlock2: BlockObject | None
    StartPlane2: str
    EndBlock2: BlockObject | None
    EndPlane2: str
    Margin2: Quantity


class PairObject(OrthoObject, Protocol):
    Inner: BlockObject
    Outer: BlockObject
    Kind: str
    Form: str
    Function: Any
    """Reads as one name. Ortho also gives it the list of names to choose from."""
    Fit: str
    Gap: Quantity
    Seat: str
    InnerEnd: str
    OuterEnd: str
    InnerWidth: str
    OuterWidth: str
    LeastClearance: Quantity
    MostClearance: Quantity
    Summary: str


class AssemblyObject(OrthoObject, Protocol):
    Gauge: ComponentObject
    KeepAligned: bool
    Problems: list[str]
    Parts: list[str]
    Poses: list[Any]
    Placed: list[Any]


class SchemeObject(OrthoObject, Protocol):
    Component: ComponentObject
    Choices: str
    GeneralTolerance: str
    Problems: list[str]


class RequirementObject(OrthoObject, Protocol):
    Scheme: SchemeObject
    Source: str
    Target: str
    SourcePart: ComponentObject | None
    TargetPart: ComponentObject | None
    Extras: str
    Minimum: Quantity
    Maximum: Quantity
    HasMinimum: bool
    HasMaximum: bool
    Method: str
    Between: str
    Status: str
    Summary: str


class DrawingObject(OrthoObject, Protocol):
    Scheme: Any
    """A scheme or an assembly."""
    Page: Any
    Sources: list[Any]
    Views: list[Any]
    Dimensions: list[Any]
    Texts: list[Any]
    Spares: list[Any]
    Projection: str
    Follows: bool
    Paper: str
    Units: str
    Title: dict[str, str]
    Notes: list[str]
    Scale: float
    Edits: str
    Placed: str
    Pages: list[Any]
    Solids: list[Any]


NativeObject = Any
"""One of FreeCAD's own objects, of any class."""
AnyObject = Any
"""An object whose role the code that gets it finds out."""
