import re

import FreeCAD
import pytest

import freecad_ortho as ortho

from helpers import TOP

PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]


def code_of(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if code_of(page)], ids=lambda page: page.stem
)
def test_the_code_on_a_page_runs(page, doc, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for number, code in enumerate(code_of(page), 1):
        exec(compile(code, f"{page.name}, block {number}", "exec"), names)
    for each in FreeCAD.listDocuments().values():
        each.recompute()
        assert [obj.Label for obj in each.Objects if not obj.isValid()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_links_on_a_page_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_public_name_loads():
    assert all(callable(getattr(ortho, name)) for name in ortho.__all__)
