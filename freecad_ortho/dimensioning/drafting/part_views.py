"""The views of a part: which line up, which have letters, and what each of them says."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product

from ...model.planes import Axis
from ...text import listed, tr
from ..annotations.gather import annotations_of
from ..findings import UNDER, UNDIMENSIONED, faults
from ..geometric_tolerances import LETTERS
from .arrangement import Slot
from .blocks import Block
from .formats import ratio
from .graphics import Arc, Graphics, moved
from .layout import Blocks, Fault, Options, Picture
from .projections import FRONT, TITLES, ViewDirection, ViewSpec
from .sights import FAIR, Sight, Sights
from .subject_list import subjects_of
from .subjects import Subject
from .tables import table_blocks
from .title_fields import capitals
from .view import Context, View
from .view_callouts import Callouts
from .view_choice import Projector, ViewChoice
from .view_marks import Detail, add_cutting_line, add_view_arrow, details_of

_MOST_DETAILS = 6


class PartViews:
    def __init__(
        self,
        sights: Sights,
        project: Projector,
        picture: Picture,
        options: Options,
        finished_by: Sequence[str],
    ) -> None:
        """`finished_by` names the native solids on top, whose work the drawing lacks."""
        self._resolved, self._options, self._project = sights.anchors.resolved, options, project
        self._said = said = annotations_of(self._resolved, options.unit)
        subjects = list(subjects_of(sights, said))
        choice = ViewChoice(sights, subjects, project, options.projection, options.edits)
        self._shown: dict[ViewSpec, list[tuple[Subject, Sight]]] = {v: [] for v in choice.views}
        self.faults = list(self._share_out(choice, subjects))
        self.notes, self.quotes, self.warnings = [*said.notes], [*said.quotes], list[str]()
        self._note_faults(finished_by)
        has_sections = any(each.cut is not None for each in choice.views)
        self._context = Context(sights, said, options.unit, options.edits.offsets, has_sections)
        self.size = [high - low for low, high in zip(*sights.anchors.whole, strict=True)]
        self.general, self.least_scale = self._resolved.general, self._least_scale()
        self._main, self._slots = self._alignment()
        self.most_aligned = len(self._slots)
        self.picture: Picture | None = picture
        self.blocks: Callable[[float, int], Blocks] = cache(self._blocks)

    def _share_out(self, choice: ViewChoice, subjects: Sequence[Subject]) -> Iterator[Fault]:
        for subject in (each for each in subjects if each.title):
            if (home := choice.home(subject)) is None:
                yield Fault("no_size", tr("No view shows {title}.", title=subject.title))
                continue
            self._shown[home].append((subject, sight := choice.sight(subject, home)))
            if sight.merit < FAIR:
                message = tr(
                    "{title} is dimensioned to a hidden line. Add a view or a section.",
                    title=subject.title,
                )
                yield Fault("hidden_line", message)

    def _note_faults(self, finished_by: Sequence[str]) -> None:
        found = faults(self._resolved)
        self.quotes += [each.message for each in found if each.kind == UNDIMENSIONED]
        if any(each.kind != UNDIMENSIONED for each in found):
            self.warnings.append(tr("NOT FOR MANUFACTURE: the scheme has faults"))
        elif found or any(each.kind == "no_size" for each in self.faults):
            self.warnings.append(tr("NOT FULLY DIMENSIONED: use it with the STEP file"))
        for kind, _, message, *_ in found:
            self.faults.append(
                Fault("no_size" if kind in (UNDER, UNDIMENSIONED) else "scheme_fault", message)
            )
        if finished_by:
            message = tr(
                "NOT THE WHOLE PART: the STEP file also has what {labels} adds or cuts",
                labels=listed(finished_by),
            )
            self.warnings.append(message)
            self.faults.append(Fault("not_the_whole_part", message))

    def _least_scale(self) -> float:
        """At which the part, its holes and most of its steps can be made out."""
        size, ends = max(self.size), (s.ends for some in self._shown.values() for _, s in some)
        steps = sorted(gap for e in ends if e and (gap := abs(e[1].at - e[0].at)) > 1e-6)
        needs = [45 / size, *(2.0 / each.hole.diameter for each in self._said.holes)]
        edges = (
            c.measures[0].value for c in self._said.callouts if c.kind in ("radius", "chamfer")
        )
        needs += [min(0.7 / each, 100 / size) for each in edges]
        needs += [2.0 / each for each in steps[len(steps) // 4 :][:1]]
        return min(max(needs), (130 if len(steps) < 8 else 220) / size)

    def _alignment(self) -> tuple[ViewDirection, dict[Slot, ViewSpec]]:
        """About the view that most others can lie beside. A long turned part lies flat."""
        longest, extents = Axis(self.size.index(max(self.size))), self._resolved.part_planes.extents
        turned = (extents[c.keys[0]].along for c in self._said.callouts if c.is_turned)
        is_shaft = longest in turned and max(self.size) > 1.5 * sorted(self.size)[1]
        found = []
        for main in self._shown:
            direction, slots = FRONT.beside(main.toward), {(0, 0): main}
            if is_shaft and direction.up.axis == longest:
                direction = direction.turned()
            for spec in self._shown:
                if slot := direction.slot(spec.toward, self._options.projection):
                    slots.setdefault(slot, spec)
            merit = (
                len(slots),
                not (is_shaft and main.along == longest),
                main.toward == FRONT.toward,
            )
            found.append((merit, direction, slots))
        return max(found, key=lambda each: each[0])[1:]

    def _blocks(self, scale: float, aligned: int) -> Blocks:
        slots = dict(list(self._slots.items())[:aligned])
        details = [
            detail
            for spec, shown in self._shown.items()
            for detail in details_of(self._project(spec), shown, scale, self._options.scales)
            if detail.name not in self._options.edits.dropped
        ][:_MOST_DETAILS]
        taken = dict(self._resolved.choices.letters)
        free = (a + b for a, b in product(("", *LETTERS), LETTERS) if a + b not in taken)
        marked = [v for v in self._shown if v.cut is not None or v not in slots.values()]
        parents = {spec: self._parent(spec, list(slots.values())) for spec in marked}
        names = [spec.name for spec, parent in parents.items() if parent or spec.cut is not None]
        letters = dict(zip((*names, *(each.name for each in details)), free, strict=False))
        views = {spec: self._view(spec, scale, details, parents, letters) for spec in self._shown}
        loose = [block for spec, block in views.items() if spec not in slots.values()]
        loose += [self._detail(each, letters[each.name]) for each in details]
        for each in self._said.tables:
            header = list(map(capitals, each.header))
            loose += table_blocks(each.name, tr("Hole table"), header, each.rows, merged=3)
        return {slot: views[spec] for slot, spec in slots.items()}, loose

    def _parent(self, spec: ViewSpec, aligned: Sequence[ViewSpec]) -> ViewSpec | None:
        """The view that shows where it is taken: one that lines up, and is whole if possible."""
        others = [each for each in self._shown if each.along != spec.along]
        others = [each for each in others if each in aligned or spec.cut is not None]
        return min(others, key=lambda v: (v.cut is not None, v not in aligned), default=None)

    def _view(
        self,
        spec: ViewSpec,
        scale: float,
        details: Sequence[Detail],
        parents: Mapping[ViewSpec, ViewSpec | None],
        letters: Mapping[str, str],
    ) -> Block:
        own, letter = [each for each in details if each.parent == spec], letters.get(spec.name)
        enlarged = {subject for each in own for subject, _ in each.shown}
        left = [each for each in self._shown[spec] if each[0] not in enlarged]
        if spec.cut is None:
            title = tr(TITLES[spec.name])
            caption = tr("View {letter}", letter=letter) if letter else title * (spec in parents)
        else:
            title = caption = tr("Section {letter}-{letter}", letter=letter)
        view = View(
            self._context, self._project(spec), self._main.beside(spec.toward), scale, title
        )
        view.add_conventions(self._shown[spec])
        circles = [Arc(view.dot((*each.centre,)), each.radius * scale) for each in own]
        view.draw(Graphics(arcs=circles))
        view.add_dimensions(left)
        children = [child for child, parent in parents.items() if parent == spec]
        for child in (each for each in children if each.cut is not None):
            add_cutting_line(view, child, letters[child.name])
        for detail, circle in zip(own, circles, strict=True):
            view.tag(detail.name, letters[detail.name], circle.centre, circle.radius)
        Callouts(view).add(left)
        for child in (each for each in children if each.cut is None):
            add_view_arrow(view, child, letters[child.name])
        if any(each.names_axes for each in self._said.callouts):
            view.add_axes(moved(view.obstacles.extent[:2], (-11, -11)), "axis")
        return view.finish(capitals(caption))

    def _detail(self, detail: Detail, letter: str) -> Block:
        outline = self._project(detail.parent).clipped(detail.name, detail.centre, detail.radius)
        title = tr("Detail {letter}", letter=letter)
        view = View(
            self._context, outline, self._main.beside(detail.parent.toward), detail.scale, title
        )
        view.lines.add_hatching()
        view.obstacles.add(view.lines.drawn)
        view.draw(Graphics(arcs=[Arc(view.dot((*detail.centre,)), detail.radius * detail.scale)]))
        view.obstacles.body = view.obstacles.extent
        view.add_dimensions(detail.shown)
        Callouts(view).add(detail.shown)
        return view.finish(f"{capitals(title)} ({ratio(detail.scale)})")
