"""Prints the figures in a folder, which has one subfolder for each host, as Markdown tables."""

from __future__ import annotations

import json
import math
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median
from typing import Any

Figures = dict[str, dict[str, Any]]
"""One host's, by case."""
Cell = Callable[[Figures], str]


def short(value: float) -> str:
    return f"{float(f'{value:.3g}' if value >= 100 else f'{value:.2g}'):,g}"


def duration(seconds: float) -> str:
    return f"{short(seconds)} s" if seconds >= 1 else f"{short(seconds * 1000)} ms"


def judged(text: str, holds: bool) -> str:
    return text if holds else f"{text} (missed)"


def versus(ours: str, theirs: str, least: float = 0, own: str = "edit", peer: str = "edit") -> Cell:
    def cell(host: Figures) -> str:
        one, other = host[ours], host[theirs]
        if not math.isclose(one.get("volume", 0), other.get("volume", 0), rel_tol=1e-5):
            raise SystemExit(f"{ours} and {theirs} are not the same part")
        ratio = other[peer] / one[own]
        text = f"{duration(one[own])} / {duration(other[peer])} = **{short(ratio)}x**"
        return judged(text, ratio >= least)

    return cell


def rounds(host: Figures, case: str, key: str) -> list[float]:
    found = [host[name][key] for name in sorted(host) if name.rpartition(".")[2] == case]
    if not found:
        raise KeyError(case)
    return found


def spread(values: Sequence[float]) -> str:
    return f"({short(min(values))} to {short(max(values))})"


def growth(key: str, show: Callable[[float], str] = duration, most: float = 15) -> Cell:
    def cell(host: Figures) -> str:
        small, large = rounds(host, "scaling-400", key), rounds(host, "scaling-4000", key)
        ratios = [after / before for before, after in zip(small, large, strict=True)]
        text = f"{show(median(small))} to {show(median(large))}: **{short(median(ratios))}x**"
        return judged(f"{text} {spread(ratios)}", median(ratios) <= most)

    return cell


def alone(case: str, key: str = "seconds", most: float = math.inf) -> Cell:
    def cell(host: Figures) -> str:
        seconds = median(rounds(host, case, key))
        return judged(duration(seconds), seconds <= most)

    return cell


def frames(plane: str) -> Cell:
    def cell(host: Figures) -> str:
        rates = [1 / seconds for seconds in rounds(host, "drag", plane)]
        return judged(f"**{short(median(rates))}** a second {spread(rates)}", median(rates) >= 20)

    return cell


def megabytes(value: float) -> str:
    return f"{short(value)} MB"


def peaks(ours: str, theirs: str) -> Cell:
    return lambda host: f"{megabytes(host[ours]['peak'])} / {megabytes(host[theirs]['peak'])}"


def survival(maker: str) -> Cell:
    def cell(host: Figures) -> str:
        counts = [
            host["references"][maker].get(key, 0) for key in ("kept", "gone", "broken", "wrong")
        ]
        return "{:,} / {:,} / {:,} / **{:,}** of {:,}".format(*counts, sum(counts))

    return cell


PLATE, SMALL = ("plate400-ortho", "plate400-part"), ("plate100-ortho", "plate100-partdesign")
CABINET, MANIFOLD = ("cabinet-ortho", "cabinet-part"), ("manifold-ortho", "manifold-part")
NETWORK = "network-ortho", "network-part"
TABLES: dict[str, list[tuple[str, str, Cell]]] = {
    "edit to named solid, Ortho / peer": [
        ("plate of 400 features; Part's Cut by a Compound", "10x", versus(*PLATE, 10)),
        ("the same, where all features move", "", versus("plate400-moving", PLATE[1])),
        ("the same, adding a hole", "", versus(*PLATE, own="add")),
        ("the same, with a scheme and a requirement", "", versus(*PLATE, own="dimensioned")),
        ("the same, first recompute", "", versus(*PLATE, own="first", peer="first")),
        *(
            (
                f"finished plate with 80 holes, {edit}; Part's Cut, Fillet and Chamfer",
                "10x",
                versus(f"{case}-ortho", f"{case}-part", 10),
            )
            for case, edit in (("finished", "longer"), ("thickened", "thicker"))
        ),
        ("plate of 100 features; PartDesign", "300x", versus(*SMALL, 300)),
        ("cabinet of 200 panels, 50 cycles; Part's MultiFuse", "10x", versus(*CABINET, 10)),
        ("the same, deleting a panel", "", versus(*CABINET, own="change")),
        ("manifold of 100 crossing bores; Part's MultiFuse and Cut", "1x", versus(*MANIFOLD, 1)),
        ("the same, first recompute", "", versus(*MANIFOLD, own="first", peer="first")),
        ("the same, with ports right through", "1x", versus(*NETWORK, 1)),
        ("that one, resizing a port: all by the kernel", "1x", versus(*NETWORK, 1, own="change")),
    ],
    "in the GUI": [
        ("edit to redraw, plate of 400, Ortho / Part", "", versus(*(f"gui-{c}" for c in PLATE))),
        ("of which FreeCAD meshes and draws the solid in", "", alone("gui-plate400-ortho", "mesh")),
        ("edit to redraw, cabinet, Ortho / Part", "", versus(*(f"gui-{c}" for c in CABINET))),
        ("FreeCAD's redraw of the plate, alone", "", alone("gui-plate400-ortho", "redraw")),
        ("frames while dragging a face of the plate", "20", frames("XMax")),
        ("the same, where all features move", "20", frames("XMin")),
        ("release to redraw, where all features move", "", alone("drag", "release")),
    ],
    "from 400 to 4,000 features": [
        ("edit", "15x", growth("edit")),
        ("FreeCAD's recompute with nothing to do", "", growth("idle", most=math.inf)),
        ("building by script", "15x", growth("build")),
        ("save", "15x", growth("save")),
        ("open", "15x", growth("open")),
        ("default scheme", "15x", growth("scheme")),
        ("peak memory, above an idle FreeCAD", "15x", growth("memory", megabytes)),
    ],
    "other costs": [
        ("solver alone, 10,000 blocks and 1,000 cycles", "about 0.2 s", alone("solver")),
        ("share of start-up, console", "20 ms", alone("start-console", most=0.02)),
        ("share of start-up, GUI", "20 ms", alone("start-gui", most=0.02)),
        ("peak memory, plate of 400, Ortho / Part", "", peaks(*PLATE)),
        ("peak memory, plate of 100, Ortho / PartDesign", "", peaks(*SMALL)),
        ("peak memory, cabinet, Ortho / Part", "", peaks(*CABINET)),
        ("peak memory, manifold, Ortho / Part", "", peaks(*MANIFOLD)),
    ],
    "references kept / gone / broken / silently wrong": [
        ("Ortho", "", survival("Ortho")),
        ("PartDesign", "", survival("PartDesign")),
    ],
}


def row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(title: str, rows: Sequence[tuple[str, str, Cell]], hosts: Sequence[Figures]) -> list[str]:
    def filled(cell: Cell, host: Figures) -> str:
        try:
            return cell(host)
        except KeyError:
            return ""

    targets = any(target for _, target, _ in rows)
    names = [f"FreeCAD {next(iter(host.values()))['host']}" for host in hosts]
    lines = [
        row([work, *[target] * targets, *cells])
        for work, target, cell in rows
        if any(cells := [filled(cell, host) for host in hosts])
    ]
    heads = [title, *["target"] * targets, *names]
    return [row(heads), row("---" for _ in heads), *lines, ""] if lines else []


def main(folder: Path) -> None:
    hosts = [
        {path.stem: json.loads(path.read_text()) for path in host.glob("*.json")}
        for host in sorted(folder.glob("*/"), reverse=True)
        if host.is_dir()
    ]
    for title, rows in TABLES.items():
        for line in table(title, rows, hosts):
            print(line)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"Hardware: {model[1] if model else 'unknown'}, {os.cpu_count()} cores, software OpenGL.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
