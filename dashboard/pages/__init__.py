"""The list of pages. The page `name` is the class `NamePage` in the module of that name."""

from dataclasses import dataclass
from importlib import import_module

from dashboard.models.source import ALL_SOURCES, ELASTICA_SOURCES, OPEN_SOURCES, PROBLEM_SOURCES
from dashboard.pages.base import Page
from dashboard.work.outcomes import Snapshot


@dataclass(frozen=True)
class Entry:
    """A page's name in links, its menu, the question that it answers, and the curve sources that it takes."""

    name: str
    group: str
    question: str
    takes: frozenset[str] = frozenset()
    needs_knot: bool = False

    @property
    def title(self) -> str:
        return self.name.capitalize()

    def accepts(self, snapshot: Snapshot) -> bool:
        """Whether it can take the curve that another page shows."""
        return snapshot.get("handover") in self.takes and (snapshot["is_knot"] or not self.needs_knot)

    def load(self) -> type[Page]:
        return getattr(import_module(f"{__name__}.{self.name}"), f"{self.title}Page")


_PROBLEMS, _ELASTICA, _ANY = (
    frozenset(kind.values()) for kind in (PROBLEM_SOURCES, ELASTICA_SOURCES, ALL_SOURCES)
)

_CLOSED = _ANY - {*OPEN_SOURCES}

PAGES = {
    entry.name: entry
    for entry in (
        Entry("shape", "Curves", "Which curve is shortest at this area and volume?", _ELASTICA),
        Entry("momentum", "Curves", "What are the area and volume vectors?", _ANY),
        Entry("atlas", "Curves", "Which elastic curves are there?", _ANY),
        Entry("flows", "Motion", "How does a curve move under the Hamiltonian flows?", _ANY),
        Entry("spectrum", "Accuracy", "Does the discrete form behave like the smooth one?", _ANY),
        Entry("convergence", "Accuracy", "How accurate and how fast is the method?", _PROBLEMS),
        Entry("kirchhoff", "Motion", "What has a bent wire to do with a spinning top?", _ELASTICA),
        Entry("willmore", "Curves", "Which surfaces do these curves make?"),
        Entry("rod", "Bring your own", "How does a held rod bend?"),
        Entry("knots", "Bring your own", "How does a knotted wire settle?", _CLOSED, needs_knot=True),
        Entry("yours", "Bring your own", "What happens to my own curve?"),
    )
}
