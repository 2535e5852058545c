"""Record what a release promises. In a checkout of it, run `python PATH/record.py FOLDER`.

FOLDER then goes beside this file, named after the commit, and is never edited.
"""

import argparse
import contextlib
import inspect
import io
import json
import pkgutil
import re
import shutil
import sys
from importlib import import_module
from pathlib import Path
from unittest import mock

PUBLIC_MODULES = (
    "elastica",
    "elastica.atlas",
    "elastica.flows",
    "elastica.io",
    "elastica.geometry.derivatives",
    "elastica.geometry.editing",
    "dashboard.components.layers",
    "dashboard.components.picture",
    "dashboard.pages.base",
    "dashboard.shell",
)


def parameters(function):
    """Each parameter's name, kind and default, where the default can be compared as text."""
    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    plain = (int, float, str, tuple, type(None))
    return [
        [
            p.name,
            p.kind.name,
            None if p.default is p.empty else repr(p.default) * isinstance(p.default, plain),
        ]
        for p in listed
    ]


def flags(main):
    """The options of a program and of its subcommands."""
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse:
        parse.side_effect = SystemExit
        with contextlib.suppress(SystemExit):
            main([])
    parser = parse.call_args.args[0]
    commands = [one.choices for one in parser._actions if isinstance(one, argparse._SubParsersAction)]
    parsers = {"": parser, **(commands[0] if commands else {})}
    return {name: sorted(one._option_string_actions) for name, one in parsers.items()}


def public_names(root):
    """What the public modules define, and what the manual, the demos and the lab's Python lines import."""
    from dashboard.pages import PAGES

    names = set()
    for path in PUBLIC_MODULES:
        module = import_module(path)
        own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == path and k[0] != "_"]
        names |= {f"{path}:{name}" for name in getattr(module, "__all__", own)}
    files = [*root.glob("docs/*.md"), *root.glob("apps/*.py")]
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    for path, listed in re.findall(r"^from ((?:elastica|dashboard)[\w.]*) import ([\w, ]+)$", text, re.M):
        names |= {f"{path}:{name}" for name in listed.split(", ")}
    for name, entry in PAGES.items():
        names |= {f"dashboard.pages.{name}:{entry.title}Page", f"dashboard.models.{name}:{entry.title}Model"}
    return sorted(names)


def described(name):
    value = pkgutil.resolve_name(name)
    entry = {"parameters": parameters(value) if callable(value) else []}
    if inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith(("elastica", "dashboard"))]
        members = {k for base in ours for k in (*vars(base), *inspect.get_annotations(base)) if k[0] != "_"}
        found = {member: getattr(value, member, None) for member in sorted(members)}
        entry["members"] = {
            k: parameters(v) if inspect.isroutine(v) and callable(v) else [] for k, v in found.items()
        }
    return entry


def stored_links():
    import elastica as el
    from dashboard.models.links import write_link
    from dashboard.models.packing import pack_curve
    from dashboard.pages import PAGES

    links = []
    for name, entry in PAGES.items():
        model = entry.load().model_class()
        for preset in model.presets:
            model.choose_preset(preset)
            links.append({"link": write_link(name, model.values()), "page": name, "values": model.values()})
    curves = [
        {"text": packed.text, "first": packed.curve.vertices[:3].tolist(), "n": packed.curve.n}
        | {"length": packed.curve.length}
        for packed in map(pack_curve, (el.sample("helix", 12), el.sample("trefoil", 600)))
    ]
    return {"links": links, "curves": curves}


def record(folder):
    root = Path.cwd()
    sys.path.insert(0, str(root))
    import dashboard.cli
    import elastica as el
    import elastica.cli

    def save(name, content):
        lines = [f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in content.items()]
        (folder / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    modules = [found.name for found in pkgutil.walk_packages(el.__path__, "elastica.")]
    documented = (name for name in modules if "._" not in name and not name.startswith("elastica.io."))
    save("names.json", {name: described(name) for name in public_names(root)})
    save("modules.json", {"modules": list(documented)})
    save("flags.json", {"elastica": flags(elastica.cli.main), "elastica-lab": flags(dashboard.cli.main)})
    save("links.json", stored_links())
    shutil.copytree(root / "apps", folder / "apps", ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "lessons").mkdir()
    shutil.copy(root / "dashboard/lessons/3-knots.md", folder / "lessons/1-stored.md")
    solution = el.solve(1, 0.3, 16, el.Monodromy.screw(1.0, 1.0))
    run = el.evolve(el.sample("trefoil", 16), "vortex", duration=0.1, frames=3)
    for suffix in (".json", ".npz"):
        el.write(folder / f"solution{suffix}", solution)
        el.write(folder / f"run{suffix}", run)
    sweep = ["sweep", "--area", "1:2:3", "--volume", "-1,0.5", "-n", "16", "--quiet", "-o"]
    with contextlib.redirect_stdout(io.StringIO()):
        elastica.cli.main([*sweep, str(folder / "sweep.csv")])
    lines = (folder / "sweep.csv").read_bytes().splitlines(keepends=True)
    (folder / "half-sweep.csv").write_bytes(b"".join(lines[:4]) + lines[4][:20])
    numbers = {"solution": solution.curve.length, "run": [curve.length for curve in run.curves]}
    save("numbers.json", {**numbers, "multiplier": solution.multipliers.volume.tolist(), "sweep": sweep})


if __name__ == "__main__":
    record(Path(sys.argv[1]))
