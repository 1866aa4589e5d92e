"""The fewest views and sections that show everything, and what each of them is to show."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ...errors import OrthoError
from ...model.planes import AXES, Axis, Place, Point
from ...text import tr
from ..specification import PlaneRef
from .layout_edits import LayoutEdits, section_name
from .outline import Outline
from .projections import ViewSpec, principal_views
from .sights import FAIR, GOOD, HIDDEN, Sight, Sights
from .subjects import InsideSubject, Subject

_MOST_SECTIONS = 10
Projector = Callable[[ViewSpec], Outline]


class ViewChoice:
    """A view is projected only when its guess says that it may be the best one left."""

    def __init__(
        self,
        sights: Sights,
        subjects: Sequence[Subject],
        project: Projector,
        projection: str,
        edits: LayoutEdits,
    ) -> None:
        self._sights, self._subjects = sights, subjects
        self.project, self._edits = project, edits
        self._known: dict[tuple[Subject, ViewSpec], Sight] = {}
        self._principal = principal_views(projection)
        added = [spec for name in edits.added if (spec := self._named(name))]
        dropped = [spec for name in edits.dropped if (spec := self._named(name))]
        self._candidates = [*self._principal, *self._sections()]
        # What a dropped view showed does not bring another in its place.
        self.views = [*added, *dropped]
        self._choose(set(self.views))
        self.views = [each for each in self.views if each not in dropped]
        self._candidates = [
            each
            for each in self._candidates
            if not any(each == gone or _is_same_cut(each, gone) for gone in dropped)
        ]
        self._cover([each for each in subjects if each.title], HIDDEN)
        self._complete([each for each in self._candidates if each.cut is None])
        self.views.sort(key=self._rank)

    def _complete(self, free: Sequence[ViewSpec]) -> None:
        """A section needs a view across it, which has its cutting line."""
        axes = {each.along for each in self.views}
        if len(axes) < 2 and (not axes or any(each.cut is not None for each in self.views)):
            self.views += [each for each in free if each.along not in axes][:1]
        if not self.views:
            raise OrthoError(tr("A drawing needs at least one view."))

    def _rank(self, spec: ViewSpec) -> tuple[bool, int]:
        return spec.cut is not None, [each.toward for each in self._principal].index(spec.toward)

    def _named(self, name: str) -> ViewSpec | None:
        """None for a section whose block is gone."""
        if name.startswith("section "):
            _, toward, key = name.split()
            site = self._sights.planes.site(PlaneRef.parse(key))
            spec = site and ViewSpec(name, Place.parse(toward), site.at)
            return spec if spec and self._is_inside(spec.along, spec.cut) else None
        return next((each for each in self._principal if each.name == name), None)

    def _is_inside(self, axis: Axis, at: float | None) -> bool:
        low, high = self._sights.anchors.whole
        return at is not None and low[axis] + 1e-3 < at < high[axis] - 1e-3

    def _sections(self) -> Iterator[ViewSpec]:
        """Through the middle of each block, those nearest to the part's own middle first."""
        middle, places = self._sights.anchors.whole.middle, dict[tuple[Axis, float], PlaneRef]()
        for body in (each for each in self._sights.planes.bodies.values() if each.faces):
            centre: Point = tuple(span.mid for span in body.box)
            for axis in (axis for axis in AXES if self._is_inside(axis, centre[axis])):
                key = PlaneRef(body.number, f"{axis.name}Mid")
                places.setdefault((axis, round(centre[axis], 7)), key)
        for spec in self._principal:
            own = (each for each in places.items() if each[0][0] == spec.along)
            for (axis, at), key in sorted(own, key=lambda e: abs(e[0][1] - middle[e[0][0]])):
                yield ViewSpec(section_name(spec.toward, key), Place(axis, spec.toward.side), at)

    def sight(self, subject: Subject, spec: ViewSpec) -> Sight:
        if (subject, spec) not in self._known:
            self._known[subject, spec] = subject.sight(self.project(spec))
        return self._known[subject, spec]

    def _merit(self, subject: Subject, views: Sequence[ViewSpec]) -> float:
        return max((self.sight(subject, each).merit for each in views), default=0.0)

    def _choose(self, kept: set[ViewSpec]) -> None:
        insides = [each for each in self._subjects if isinstance(each, InsideSubject)]
        others = [each for each in self._subjects if each not in insides]
        tilted = [each for each in insides if each.title]
        self._cover([*others, *tilted], GOOD, insides)
        for least in (FAIR, HIDDEN):
            self._cover([each for each in others if each.title], least)
        # Callouts say all about these holes, so one section is enough to show their kind.
        if not any(self._merit(each, self.views) for each in insides):
            self._cover(insides, GOOD, others, most=1)
        needed = [*others, *tilted]
        for spec in sorted(set(self.views) - kept, key=self.views.index, reverse=True):
            rest = [each for each in self.views if each != spec]
            wholes = [each for each in self._principal if each.along == spec.along]
            wholes = [each for each in wholes if spec.cut is not None and each not in rest]
            tries = (each for each in (rest, *([*rest, whole] for whole in wholes)) if each)
            self.views = next(
                (t for t in tries if self._will_do(t, spec, needed, insides)), self.views
            )

    def _will_do(
        self,
        views: Sequence[ViewSpec],
        gone: ViewSpec,
        needed: Sequence[Subject],
        insides: Sequence[Subject],
    ) -> bool:
        """Whether these views show all as well as one that they do without."""
        if any(self.sight(each, gone).merit for each in insides):
            return any(self._merit(each, views) for each in insides) and self._will_do(
                views, gone, needed, ()
            )
        return all(_tier(self._merit(e, views)) >= _tier(self.sight(e, gone).merit) for e in needed)

    def _cover(
        self,
        subjects: Sequence[Subject],
        least: float,
        besides: Sequence[Subject] = (),
        most: int = 2 * _MOST_SECTIONS,
    ) -> None:
        """Add the view that brings most of them to this merit, again and again.

        What it shows `besides` decides between views that are as good.
        """
        for _ in range(most):
            wanted = [each for each in subjects if self._merit(each, self.views) < least]
            also = [each for each in besides if self._merit(each, self.views) < least]
            is_full = sum(each.cut is not None for each in self.views) >= _MOST_SECTIONS
            hopes = []
            for spec in self._candidates if wanted else ():
                if spec not in self.views and (spec.cut is None or not (is_full or least < FAIR)):
                    count = sum(least < FAIR or each.may_show(spec) for each in wanted)
                    extra = sum(each.may_show(spec) for each in also) / (1 + len(also))
                    hopes.append((count, extra / 2 - 0.6 * (spec.cut is not None), spec))
            best: tuple[float, ViewSpec | None] = -1.0, None
            for count, bias, spec in sorted(hopes, key=lambda hope: -hope[0] - hope[1]):
                if count and count + bias > best[0]:
                    shown = sum(self.sight(each, spec).merit >= least for each in wanted)
                    best = (shown + bias, spec) if shown and shown + bias > best[0] else best
            if best[1] is None:
                return
            self.views.append(best[1])

    def home(self, subject: Subject) -> ViewSpec | None:
        """The view that shows it best, or that in which the user has moved it."""

        def merit(spec: ViewSpec) -> tuple[float, bool, float]:
            found = self.sight(subject, spec).merit
            return _tier(found), f"{spec.name}/{subject.name}" in self._edits.offsets, found

        best = max(self.views, key=merit, default=None)
        return best if best and merit(best)[0] else None


def _tier(merit: float) -> float:
    return next((tier for tier in (GOOD, FAIR, HIDDEN) if merit >= tier), 0.0)


def _is_same_cut(one: ViewSpec, other: ViewSpec) -> bool:
    return one.along == other.along and other.cut is not None and one.cuts(other.cut, other.cut)
