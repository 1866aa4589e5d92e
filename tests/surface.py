"""All that a user's program can rely on, as facts to which a later release may only add.

tools/run 1.1 gui tests/surface.py

Run that for each release, and copy surface.json from build/1.1 to tests/fixtures.
"""

import inspect
import json
import os
import sys
from pathlib import Path

import FreeCAD

import freecad_ortho as ortho
from freecad_ortho.document.roles import ROLES, proxy_class
from freecad_ortho.solids.analysis import cells
from freecad_ortho.solids.shapes.registry import all_shapes

sys.path.append(str(Path(__file__).parent))
from fixtures import make

RELEASED = Path(__file__).parent / "fixtures" / "surface.json"
DYNAMIC = 21
"""The status of a property that was added at run time."""
CELL_CLASSES = "CellularModel Cell CellFace CellEdge FeatureShape ShapeFace ShapeEdge"


def arguments(call):
    """Each with its place, if it has one. A new argument that is needed changes the first fact."""
    given = inspect.signature(call).parameters.values()
    named = [each for each in given if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
    return [f"needs {sum(each.default is each.empty for each in named)}"] + [
        f"{at} " * (each.kind is each.POSITIONAL_OR_KEYWORD)
        + str(each.replace(annotation=each.empty))
        for at, each in enumerate(given)
    ]


def members(kind):
    own = [each for each in kind.__mro__ if each.__module__.startswith(ortho.__name__)]
    names = {name for each in own for name in (*vars(each), *inspect.get_annotations(each))}
    bases = [f"is {base.__name__}" for base in kind.__mro__[1:] if base.__name__ in ortho.__all__]
    return bases + sorted(name for name in names if not name.startswith("_"))


def added_properties(holder):
    """Name and type of each property that FreeCAD's own class lacks, and its fixed choices."""
    for name in holder.PropertiesList:
        if DYNAMIC in holder.getPropertyStatus(name):
            yield f"{name}: {holder.getTypeIdOfProperty(name).removeprefix('App::Property')}"
            if name != "ShapeType":
                choices = holder.getEnumerationsOfProperty(name) or ()
                yield from (f"{name} = {choice}" for choice in choices)


def stored_facts():
    """What a file holds, read from a document in which every optional property is in use."""
    doc, (bracket, *_) = make.build()
    ortho.set_minimum_wall(bracket, 100)
    ortho.accept(ortho.check(bracket)[0])
    facts = {}
    for obj in doc.Objects:
        if role := getattr(obj, "OrthoType", "rider" if hasattr(obj, "RidesOn") else ""):
            facts.setdefault(f"stored {role}", set()).update(added_properties(obj))
        if role in ROLES and obj.ViewObject:
            view = type(obj.ViewObject.Proxy)
            found = {f"{view.__module__}.{view.__name__}", *added_properties(obj.ViewObject)}
            facts.setdefault(f"view {role}", set()).update(found)
    FreeCAD.closeDocument(doc.Name)
    return {name: sorted(found) for name, found in sorted(facts.items())}


def surface():
    facts = {}
    for name in ortho.__all__:
        value = getattr(ortho, name)
        facts[name] = members(value) if inspect.isclass(value) else arguments(value)
    for name in ("Contributor", "Parameter"):  # The records that users make themselves.
        facts[f"{name}()"] = arguments(getattr(ortho, name))
    for name in CELL_CLASSES.split():
        facts[name] = members(getattr(cells, name))
    for name, shape in all_shapes().items():
        if shape.is_shipped or shape.trusted:
            facts[f"shape {name}"] = [each.name for each in shape.parameters]
            stored = [f"{each.property_name}: {each.kind}" for each in shape.parameters]
            facts[f"stored shape {name}"] = stored
    for role in ROLES:
        proxy = proxy_class(role)
        stored = [f"{each.name}: {each.type}" for each in proxy.PROPERTIES]
        facts[f"object {role}"] = [f"{proxy.__module__}.{proxy.__name__}", *stored]
    facts |= stored_facts()
    if FreeCAD.GuiUp:
        FreeCAD.Gui.activateWorkbench("OrthoWorkbench")
        facts["commands"] = sorted(c for c in FreeCAD.Gui.listCommands() if c.startswith("Ortho_"))
    return facts


def lost(released, present):
    return [
        (name, fact)
        for name, facts in released.items()
        for fact in (facts if name in present else ["all of it"])
        if fact not in present.get(name, ())
    ]


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(facts)}" for name, facts in surface().items())
    (Path(os.environ["ORTHO_OUT"]) / RELEASED.name).write_text("{\n" + ",\n".join(lines) + "\n}\n")
