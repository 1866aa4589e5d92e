"""The checks that hold the code to its layers, and its types to what is stored."""

import runpy

import pytest

from freecad_ortho.document import protocols
from freecad_ortho.document.roles import ROLES, proxy_class

from helpers import TOP

faults = runpy.run_path(str(TOP / "tools" / "check_imports.py"))["faults"]


@pytest.mark.parametrize(
    ("files", "complaint"),
    [
        ({"model/a": "from ..storage import b", "storage/b": ""}, "model may not import"),
        ({"model/a": "def f():\n    import FreeCAD"}, "may not import FreeCAD"),
        (
            {"gui/panels/x/a": "from ..y.b import f", "gui/panels/y/b": "from ..x import a"},
            "import each other",
        ),
        (
            {"storage/a": "from ..solids.brep.reader import read", "solids/brep/reader": ""},
            "brep.reader",
        ),
    ],
)
def test_the_import_check_finds(files, complaint, tmp_path):
    for name, text in files.items():
        path = tmp_path / "freecad_ortho" / f"{name}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    (fault,) = faults(tmp_path)
    assert complaint in fault


@pytest.mark.parametrize("kind", ROLES)
def test_a_protocol_declares_what_its_role_stores(kind):
    own = getattr(protocols, f"{kind}Object").__mro__
    declared = {
        name for each in own[: own.index(protocols.OrthoObject)] for name in each.__annotations__
    }
    stored = {each.name for each in proxy_class(kind).PROPERTIES}
    assert stored <= declared
    assert kind in ("Block", "Component") or stored == declared
