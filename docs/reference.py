"""The public names, and the reference's pages, written as Markdown from their docstrings."""

import ast
import dataclasses
import doctest
import inspect
import io
import re
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from functools import cache, cached_property
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import param
from panel.viewable import Viewer

import dashboard.cli
import elastica.cli
from dashboard.pages import PAGES
from dashboard.work.live import Live

DOCS = Path(__file__).parent

# These modules are public as a whole: their `__all__`, or else all that they define.
MODULES = (
    "elastica",
    "elastica.atlas",
    "elastica.flows",
    "elastica.io",
    "dashboard",
    "dashboard.shell",
    "dashboard.views",
    "dashboard.pages.base",
    "dashboard.components.picture",
    "dashboard.components.layers",
    "dashboard.components.chart",
)
# So are these names, and whatever the manual's examples and the demos import.
NAMES = {
    "elastica.arrays": "FloatArray cross distances_along dot frame_along frozen interpolated norm rotation_about",
    "elastica.atlas.closed_families": "TWIST_FREE",
    "elastica.atlas.plane": "CIRCLE_AREA",
    "elastica.atlas.species": "SEPARATRIX_GAP",
    "elastica.flows.edges": "has_equal_edges",
    "elastica.flows.eigenvalues": "mode_near",
    "elastica.flows.hierarchy.bending": "bending_hamiltonian bending_gradient",
    "elastica.flows.inputs": "regular_curve",
    "elastica.flows.run": "kind_of_steps",
    "elastica.flows.schemes": "FLOWS",
    "elastica.flows.stepping.base": "Stepper",
    "elastica.geometry.derivatives": "length_gradient length_hessian momentum_gradients momentum_hessian "
    "holonomy_gradient symplectic_form mass_matrix",
    "elastica.geometry.editing": "centred centroid interpolant smoothed smoothed_arc spline_through arc_through "
    "subdivided",
    "elastica.geometry.euler": "FIGURE_EIGHT_ENERGY",
    "elastica.geometry.samples": "POLYGON_SIDES SAMPLES",
    "elastica.geometry.transport": "transported_normals",
    "elastica.io.kinds": "unpacked",
    "elastica.knots.embedding": "is_embedded",
    "elastica.knots.tubes": "has_room usual_radius",
    "elastica.limits": "MAX_DENSE_VERTICES",
    "elastica.solvers.analysis.stability": "bending_reduced_hessian",
    "elastica.solvers.lagrangian.posing": "upright",
    "elastica.solvers.reduction": "axial_targets",
    "elastica.solvers.relax": "momentum_problem",
    "elastica.studies.conditioning": "Conditioning",
    "elastica.studies.elements": "ORDERS SpectralEdges",
    "elastica.studies.grids": "grid_triangles",
    "elastica.studies.kirchhoff": "Top",
    "elastica.studies.laws": "DomainIntegrals MovedCurve transformation_law fundamental_domain domain_integrals",
    "elastica.studies.pendulum": "Pendulum level_curve",
    "elastica.studies.race": "RUNNERS Lap Race",
    "elastica.studies.refinement": "Refinement",
    "elastica.studies.ribbon": "Ribbon ribbon",
    "elastica.studies.shadows": "Region SweptSurface closed_loop defined_components",
    "elastica.studies.willmore": "FEWEST_VERTICES FREE_ELASTICA HOLE_RADIUS PERIOD_LENGTH discrete_generator "
    "smooth_generator",
    "dashboard.pages.base": "Numeral number small",
    "dashboard.models.base": "Model Inputs Partial",
    "dashboard.models.source": "CurveModel curve_of",
    "dashboard.shell.sharing": "Addresses",
    "dashboard.work.live": "Live",
    **{f"dashboard.pages.{name}": f"{entry.title}Page" for name, entry in PAGES.items()},
    **{f"dashboard.models.{name}": f"{entry.title}Model" for name, entry in PAGES.items()},
}
# A name goes to the chapter with the longest prefix of the module that defines it.
CHAPTERS = {
    "Curves": ("elastica.geometry", "elastica.arrays"),
    "Solving": ("elastica.solvers", "elastica.result"),
    "Flows": ("elastica.flows",),
    "Rods": ("elastica.rods", "elastica.geometry.arc"),
    "Knots": ("elastica.rods.knots", "elastica.rods.wire", "elastica.knots"),
    "Families and sweeps": ("elastica.atlas",),
    "Studies": ("elastica.studies",),
    "Files and figures": ("elastica.io", "elastica.figures", "elastica.geometry.mesh"),
    "Errors": ("elastica.errors", "elastica.limits"),
    "Showing and serving": ("dashboard",),
    "Writing a page": (
        "dashboard.pages.base",
        "dashboard.pages.downloads",
        "dashboard.components.numerals",
        "dashboard.models.base",
        "dashboard.models.source",
        "dashboard.work",
    ),
    "Pictures and charts": ("dashboard.components", "elastica.figures.layers"),
    "Built-in pages": ("dashboard.pages", "dashboard.models"),
}


class Public(NamedTuple):
    module: str
    name: str
    value: Any

    @property
    def chapter(self) -> str:
        return _chapter_of(self.value.__module__)


def _chapter_of(module: str) -> str:
    return max(
        (len(p), title) for title, prefixes in CHAPTERS.items() for p in prefixes if module.startswith(p)
    )[1]


@cache
def public_names() -> list[Public]:
    """Every public class and function once, under the first module that offers it."""
    found: dict[Any, Public] = {}
    for module, name in offered():
        value = getattr(import_module(module), name)
        if inspect.isclass(value) or inspect.isfunction(inspect.unwrap(value)):
            found.setdefault(value, Public(module, name, value))
    return sorted(found.values(), key=lambda one: (one.module, one.name.lower()))


def offered() -> Iterator[tuple[str, str]]:
    """Every module and name by which something is public."""
    for module in map(import_module, MODULES):
        defined = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
        for name in getattr(module, "__all__", [k for k in defined if k[0] != "_"]):
            yield module.__name__, name
    for module_name, names in NAMES.items():
        yield from ((module_name, name) for name in names.split())
    for file in sorted([*DOCS.glob("*.md"), *DOCS.parent.glob("apps/*.py")]):
        text = file.read_text(encoding="utf-8")
        for module_name, names in re.findall(
            r"^from ((?:elastica|dashboard)\S*) import (\([^)]*|.*)", text, re.M
        ):
            yield from ((module_name, name) for name in re.findall(r"\w+", re.sub(r"#.*| as \w+", "", names)))


def chapters() -> dict[str, str]:
    """Return each chapter's Markdown, by the stem of its file."""
    pages = {}
    for title in CHAPTERS:
        names = [one for one in public_names() if one.chapter == title]
        rows = [f"| {{py:obj}}`~{one.module}.{one.name}` | {_summary(one.value)} |" for one in names]
        parts = [f"# {title}", "\n".join(["| Name | In short |", "|---|---|", *rows])]
        for one in names:
            kind = "class" if inspect.isclass(one.value) else "function"
            members = _members(one.value) if kind == "class" else ()
            body = [_markdown(inspect.getdoc(one.value)), *members]
            parts.append(
                _directive(kind, f"{one.name}{_signature(one.value)}", [f":module: {one.module}", *body], 5)
            )
        for module, name, text in _constants():
            if _chapter_of(module) == title:
                parts.append(_directive("data", name, [f":module: {module}", _markdown(text)]))
        pages[title.lower().replace(" ", "-")] = "\n\n".join(parts) + "\n"
    return pages


@cache
def _constants() -> list[tuple[str, str, str]]:
    """The values among `NAMES`, each with its module and the string under it."""
    found = []
    for module, names in NAMES.items():
        for node, after in pairwise(ast.parse(inspect.getsource(import_module(module))).body):
            name = re.match(r"\w*", ast.unparse(node))[0]
            if name in names.split():
                found.append((module, name, after.value.value))
    return found


def commands() -> str:
    """Return the chapter that holds every command's `--help`."""
    names = re.findall(r"^    (\w+)", _help(elastica.cli.main), re.M)
    helps = {"elastica-lab": _help(dashboard.cli.main)}
    helps |= {f"elastica {name}": _help(elastica.cli.main, name) for name in names}
    return "# Commands\n" + "".join(f"\n## {title}\n\n```\n{text}```\n" for title, text in helps.items())


def _help(main: Callable[[list[str]], int], *words: str) -> str:
    with redirect_stdout(io.StringIO()) as printed, suppress(SystemExit):
        main([*words, "--help"])
    return printed.getvalue()


def _directive(kind: str, head: str, body: list[str], depth: int = 4) -> str:
    return f"{'`' * depth}{{py:{kind}}} {head}\n" + "\n\n".join(body) + f"\n{'`' * depth}"


def _summary(value: Any) -> str:
    paragraph = " ".join(inspect.getdoc(value).split("\n\n")[0].split())
    return _markdown(re.split(r"(?<=\.) (?=[A-Z`])", paragraph)[0]).replace("|", r"\|")


def _markdown(docstring: str | None) -> str:
    """Fence the examples. In prose only `code` is markup, since formulas are full of *, _, < and [i](…)."""
    paragraphs = []
    for paragraph in (docstring or "").split("\n\n"):
        if paragraph.startswith(">>>"):
            paragraph = f"```pycon\n{paragraph}\n```"
        elif not paragraph.startswith("    "):
            paragraph = re.sub(r"(`[^`]*`)|([\\*_<\[])", lambda found: found[1] or f"\\{found[2]}", paragraph)
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def _signature(value: Any) -> str:
    """The arguments and their defaults. The types, once expanded, would bury them."""
    if inspect.isclass(value) and not inspect.isfunction(value.__init__):
        return ""
    if inspect.isclass(value) and value.__init__ is param.Parameterized.__init__:
        return "(**values)"
    parameters = inspect.signature(value.__init__ if inspect.isclass(value) else value).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", "cls")]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(bare)))


def _members(owner: type) -> Iterator[str]:
    """A class's Params, attributes, properties and methods, but for those that a public base lists."""
    if issubclass(owner, Viewer | Live):  # Their methods are for the lab's frame.
        yield _table_of_params(dict(vars(owner)))
        return
    bases = [one for one in public_names() if one.value in owner.__mro__[1:]]
    if bases:
        yield "Derives from " + ", ".join(f"{{py:obj}}`~{one.module}.{one.name}`" for one in bases) + "."
    listed = {base for one in bases for base in one.value.__mro__}
    ours = [
        c for c in owner.__mro__ if c not in listed and c.__module__.startswith(("elastica", "dashboard"))
    ]
    members = {name: member for one in reversed(ours) for name, member in vars(one).items()}
    yield _table_of_params(members)
    for name, text in _attributes(owner):
        yield _directive("attribute", name, ["", _markdown(text)])
    for name, member in members.items():
        function = getattr(member, "__func__", member)
        if name[0] == "_" or (not function.__doc__ and any(hasattr(base, name) for base in listed)):
            continue
        if isinstance(member, property | cached_property):
            yield _directive("property", name, ["", _markdown(inspect.getdoc(member))])
        elif inspect.isfunction(inspect.unwrap(function)):
            option = f":{type(member).__name__}:" if isinstance(member, classmethod | staticmethod) else ""
            yield _directive(
                "method", name + _signature(function), [option, _markdown(inspect.getdoc(function))]
            )


def _attributes(owner: type) -> Iterator[tuple[str, str]]:
    """A dataclass's fields with their types, and the attributes that have a string under them."""
    body = ast.parse(inspect.getsource(owner)).body[0].body
    for node, after in zip(body, [*body[1:], None], strict=True):
        if isinstance(node, ast.AnnAssign) and node.target.id[0] != "_":
            text = after.value.value if isinstance(after, ast.Expr) else ""
            if text or dataclasses.is_dataclass(owner) or issubclass(owner, tuple):
                yield f"{node.target.id}\n:type: {ast.unparse(node.annotation)!r}", inspect.cleandoc(text)


def _table_of_params(members: dict[str, Any]) -> str:
    rows = []
    for name, declared in members.items():
        if isinstance(declared, param.Parameter) and name != "name" and name[0] != "_":
            choices = getattr(declared, "objects", None) or ()
            bounds = getattr(declared, "bounds", None)
            is_range = bounds and None not in bounds and not isinstance(declared, param.Boolean)
            values = (
                f"{bounds[0]:g} to {bounds[1]:g}" if is_range else ", ".join(f"`{one}`" for one in choices)
            )
            default = (
                f"{declared.default:g}" if isinstance(declared.default, float) else repr(declared.default)
            )
            default = f"`{default}`" if len(default) < 60 else "…"
            cells = (f"`{name}`", default, values, _markdown(" ".join((declared.doc or "").split())))
            rows.append("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |")
    return "\n".join(["| Param | Default | Values | Meaning |", "|---|---|---|---|", *rows]) if rows else ""


def examples(one: Public) -> list[doctest.DocTest]:
    """The examples of a name and of its members. Each starts from nothing, as a reader would."""
    return [test for test in doctest.DocTestFinder().find(one.value, one.name, globs={}) if test.examples]
