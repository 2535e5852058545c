"""The manual's examples run, its links lead somewhere, and its reference leaves no public name out."""

import ast
import doctest
import io
import re
import shlex
import tokenize
import warnings
from contextlib import redirect_stderr, redirect_stdout
from urllib.parse import unquote, urlsplit

import pytest

import elastica as el
from dashboard.limits import MAX_LINK_CHARACTERS
from docs.build import ROOT, build, render
from docs.reference import examples, public_names
from elastica.cli import main

MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
WARNS = "warns: "
pytestmark = pytest.mark.filterwarnings("ignore:.myst_parser")


def run_python(block, names):
    """Run each statement, and hold what it prints and warns of against the comments beside it and under it."""
    statements = ast.parse(block).body
    tokens = tokenize.generate_tokens(io.StringIO(block).readline)
    comments = [token for token in tokens if token.type == tokenize.COMMENT]
    for statement in statements:
        said, end = [], statement.end_lineno
        for comment in comments:
            row = comment.start[0]
            if statement.lineno <= row <= end or (row == end + 1 and comment.line.lstrip().startswith("#")):
                said, end = [*said, comment.string.removeprefix("# ")], max(end, row)
        with redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", el.ElasticaWarning)
            exec(compile(ast.Module([statement], []), "example", "exec"), names)
        source = ast.get_source_segment(block, statement)
        warned = [str(one.message) for one in caught if issubclass(one.category, el.ElasticaWarning)]
        check_warnings(source, warned, said)
        if "print(" in source and not isinstance(statement, ast.FunctionDef | ast.ClassDef):
            # A loop need only say its first lines. An ellipsis stands for anything.
            shown = "".join(f"{text}\n" for text in said if not text.startswith(WARNS))
            pattern = ".*".join(map(re.escape, shown.split("…")))
            assert shown and re.match(pattern, printed.getvalue()), f"{source} prints {printed.getvalue()}"


def run_command(line):
    assert "://" not in line, "an example that the tests run must name no host"
    with redirect_stderr(io.StringIO()) as errors:
        assert main(shlex.split(line, comments=True)[1:]) == 0, f"{line}: {errors.getvalue()}"
    check_warnings(line, re.findall(r"^note: (.*)", errors.getvalue(), re.M), line.split("  # ")[1:])


def check_warnings(source, warned, comments):
    """A comment gives the first words of each warning."""
    expected = tuple(text.removeprefix(WARNS) for text in comments if text.startswith(WARNS))
    assert all(text.startswith(expected) for text in warned), f"{source} warns of {warned}"
    assert all(any(text.startswith(one) for text in warned) for one in expected), f"{source} does not warn so"


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_a_pages_examples_run_as_it_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "example"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            run_python(block, names)
        elif language == "sh":
            for line in block.replace("\\\n", " ").splitlines():
                if line.startswith("elastica "):
                    run_command(line)


@pytest.mark.parametrize(
    "block",
    [
        "print(1 / 3)  # 0.334…",
        "print(1 / 3)  # 0.333",
        "print(1 / 3)",
        "warnings.warn('odd', el.ElasticaWarning)",
        "pass  # warns: odd",
    ],
)
def test_an_example_that_does_not_say_what_happens_fails(block):
    with pytest.raises(AssertionError):
        run_python(block, {"warnings": warnings, "el": el})


@pytest.mark.filterwarnings("error::elastica.ElasticaWarning")
@pytest.mark.parametrize("public", public_names(), ids=lambda public: f"{public.module}.{public.name}")
def test_a_public_name_has_a_description_and_an_example_that_runs(public, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    description, _, example = (public.value.__doc__ or "").partition(">>>")
    assert description.strip() and example
    assert public.name in example or isinstance(public.value, type)  # A result comes from a function.
    for test in examples(public):
        failed, attempted = doctest.DocTestRunner(verbose=False).run(test)
        assert attempted and not failed


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The manual's folder, and the text of its pages."""
    folder = tmp_path_factory.mktemp("manual")
    assert build(folder), "see the warnings in the captured stderr"
    return folder, {page: page.read_text(encoding="utf-8") for page in folder.rglob("*.html")}


def test_the_reference_has_every_exported_name(built):
    entries = set(re.findall(r'<dt class="sig[^"]*" id="([\w.]+)"', "".join(built[1].values())))
    wanted = {f"elastica.{name}" for name in el.__all__ if name != "__version__"}
    wanted |= {"dashboard.show", "dashboard.figure", "dashboard.shell.lab", "dashboard.views.Scene"}
    wanted |= {
        "elastica.Curve.length",
        "dashboard.pages.base.Page.picture",
        "dashboard.models.base.Model.presets",
    }
    assert wanted <= entries


def test_the_built_manual_asks_no_other_host(built):
    folder, pages = built
    for page, text in pages.items():
        for address in re.findall(r'<(?!a )\w+ [^>]*\b(?:src|href)="([^"#]+)', text):
            parts = urlsplit(address)
            assert not parts.netloc and (page.parent / unquote(parts.path)).is_file(), (page.name, address)
    for sheet in folder.rglob("*.css"):
        assert not re.search(r"""(url\(|@import )["']?(https?:)?//""", sheet.read_text(encoding="utf-8")), (
            sheet
        )


@pytest.mark.parametrize(
    ("link", "is_sound"),
    [
        ("[a](other.md#a-heading) [b](#front)", True),
        ("[a](absent.md)", False),
        ("[a](other.md#absent)", False),
        ("[a](#absent)", False),
        ("[a](absent.py)", False),
        ("![a](absent.webp)", False),
    ],
)
def test_a_broken_link_fails_the_build(link, is_sound, tmp_path):
    (source := tmp_path / "source").mkdir()
    (source / "index.md").write_text(f"# Front\n\n{link}\n\n```{{toctree}}\nother\n```\n")
    (source / "other.md").write_text("# Other\n\n## A heading\n")
    assert render(source, tmp_path / "out", "dummy") == is_sound


def test_the_pages_that_the_source_names_exist():
    files = (
        file for folder in ("elastica", "dashboard", "benchmarks") for file in (ROOT / folder).rglob("*.py")
    )
    named = {
        name for file in files for name in re.findall(r"docs/[\w-]+\.md", file.read_text(encoding="utf-8"))
    }
    assert named and not {name for name in named if not (ROOT / name).exists()}


def test_the_nginx_recipe_sets_its_buffers_outside_any_server_block():
    (recipe,) = re.findall(r"```nginx\n(.*?)```", (ROOT / "docs/deploy.md").read_text("utf-8"), re.DOTALL)
    before, kilobytes = re.search(r"(.*)large_client_header_buffers \d+ (\d+)k;", recipe, re.DOTALL).groups()
    assert before.count("{") == before.count("}")
    assert 1024 * int(kilobytes) > 2 * MAX_LINK_CHARACTERS
