"""Inspection tables and stack reports."""

import csv
from html.parser import HTMLParser

import pytest
from pytest import approx

import freecad_ortho as ortho

from dimensioned import drill
from helpers import refused


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("label", ["=1+1", "@SUM(A1)", '-2,"x"', "+<script>&amp;"])
def test_labels_stay_text_in_reports(part, base, tmp_path, label):
    base.Label = label
    scheme = ortho.make_scheme(part)
    ortho.add_requirement(scheme, label + "!", (base, "XMin"), (base, "XMax"), 79)
    for export in (ortho.export_inspection, ortho.export_stack_report):
        export(scheme, tmp_path / "a.csv")
        cells = [cell for row in rows(tmp_path / "a.csv") for cell in row if label in cell]
        assert cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
        export(scheme, tmp_path / "a.html")
        page = Page(tmp_path / "a.html")
        assert "script" not in page.tags and any(f"{label} XMin" in text for text in page.texts)


def test_the_inspection_table_has_each_limit(part, base, tmp_path):
    hole, scheme = drill(part, base, "Hole", 65, 20), ortho.make_scheme(part)
    ortho.specify(scheme, (hole, "Diameter"), fit="H7")
    ortho.add_frame(scheme, "flatness", (base, "ZMin"), 0.02)
    ortho.export_inspection(scheme, tmp_path / "a.csv")
    header, *body = rows(tmp_path / "a.csv")
    columns = [
        header.index(name) for name in ("Nominal", "Lower", "Minimum", "Maximum", "Tolerance")
    ]
    assert [[row[at] for at in columns] for row in (body[0], *body[5:])] == [
        ["65", "-0.3", "64.7", "65.3", "ISO 2768-m"],
        ["8", "0", "8", "8.015", "H7"],
        ["0", "0", "0", "0.02", "given"],
    ]


def test_the_stack_report_has_results_shares_and_a_histogram(doc, part, base, wall, tmp_path):
    scheme = ortho.make_scheme(part)
    with refused(doc, "no requirements"):
        ortho.export_stack_report(scheme, tmp_path / "a.csv")
    gap = ortho.add_requirement(scheme, "Gap", (wall, "XMax"), (base, "XMax"), 69.6)
    ortho.export_stack_report(gap, tmp_path / "a.csv")
    found = {row[0]: row[1:] for row in rows(tmp_path / "a.csv") if row}
    assert found["Worst-case minimum"] == ["69.5"] and found["Verdict"][0].startswith("Fails")
    assert float(found["RSS half width"][0]) == approx(0.13**0.5)
    assert found["Base XMin to Wall XMax"] == ["-1", "10", "0.2", "-0.2", "40", "30.8"]
    ortho.export_stack_report(ortho.verify(gap).stack, tmp_path / "a.html")
    assert Page(tmp_path / "a.html").tags.count("rect") == 40
    with refused(doc, ".csv or .html"):
        ortho.export_stack_report(gap, tmp_path / "a.txt")
