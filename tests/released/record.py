"""Record what a release promises. In a checkout of it, run `python PATH/record.py FOLDER`.

FOLDER then goes beside this file, named after the commit, and is never edited. Once a later release is
recorded, its `names.json`, `flags.json` and `apps` are deleted; what users stored stays for good.
"""

import argparse
import contextlib
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock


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


def public_names():
    """Each name of the generated reference, with its parameters and the members that its entry shows."""
    from docs import reference

    names = {}
    for module, name in reference._offered():
        value = getattr(import_module(module), name)
        entry = {"parameters": parameters(value) if callable(value) else []}
        if inspect.isclass(value):
            shown = "\n".join(reference._members(value))
            found = re.findall(r"^(?:`+\{py:\w+\} |\| `)(\w+)", shown, re.M)
            members = {member: getattr(value, member, None) for member in sorted(found)}
            entry["members"] = {
                k: parameters(v) if inspect.isroutine(v) and callable(v) else [] for k, v in members.items()
            }
        names[f"{module}:{name}"] = entry
    return dict(sorted(names.items()))


def stored_links():
    import elastica as el
    from dashboard.links.query import write_link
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


def stored_results():
    """What Rod and Knots links showed, and links that carry their result."""
    from dashboard.links.fragment import write_fragment
    from dashboard.links.query import write_link
    from dashboard.models.knots import KnotsModel
    from dashboard.models.rod import RodModel
    from dashboard.pages import PAGES

    def variants(model_class, *changes):
        models = [model_class(**change) for change in changes]
        for preset in model_class.presets:
            models.append(model_class())
            models[-1].choose_preset(preset)
        return models

    rods = [
        {"link": write_link("rod", model.values()), "points": rod.points[:: rod.n // 8].tolist(), "n": rod.n}
        for model in variants(RodModel, {"end_x": 0.55, "end_z": 0.2}, {"end": "free", "force_down": 3.0})
        for rod in [model.result()]
    ]
    knots = [
        {"link": write_link("knots", model.values()), "energy": model.result().wires[-1].energy}
        for model in variants(KnotsModel)
    ]
    fragments = [
        {"page": name, "text": write_fragment(query, snapshot)[0], "readouts": snapshot["readouts"]}
        for name, values in (("shape", {"volume": 1.234, "n": 24}), ("rod", {"end_x": 0.61}))
        for kind in [PAGES[name].load()]
        for page in [kind(kind.model_class(**values))]
        for query, snapshot in [(write_link(name, page.model.values()), page.live.snapshot)]
    ]
    return {"rods": rods, "knots": knots, "fragments": fragments}


def site_manifest():
    from dashboard.hosts.site import MANIFEST, write_site

    with tempfile.TemporaryDirectory() as folder:
        write_site(Path(folder), queries=["v=1&page=shape"])
        return Path(folder, MANIFEST).read_bytes()


def record(folder):
    root = Path.cwd()
    sys.path.insert(0, str(root))
    import dashboard.cli
    import elastica as el
    import elastica.cli

    def save(name, content):
        lines = [f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in content.items()]
        (folder / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")

    save("names.json", public_names())
    save("results.json", stored_results())
    (folder / "elastica-site.json").write_bytes(site_manifest())
    save("flags.json", {"elastica": flags(elastica.cli.main), "elastica-lab": flags(dashboard.cli.main)})
    save("links.json", stored_links())
    shutil.copytree(root / "apps", folder / "apps", ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "lessons").mkdir()
    shutil.copy(root / "dashboard/lessons/6-ruler.md", folder / "lessons/1-stored.md")
    solution = el.solve(1, 0.3, 16, el.Monodromy.screw(1.0, 1.0))
    run = el.evolve(el.sample("trefoil", 16), "vortex", duration=0.1, frames=3)
    for suffix in (".json", ".npz"):
        el.write(folder / f"solution{suffix}", solution)
        el.write(folder / f"run{suffix}", run)
        el.write(folder / f"arcs{suffix}", [el.Arc([(0, 0, 0), (3, 0, k), (3, 4, k)]) for k in (0, 4)])
    el.write(folder / "bending.json", el.solve_bending(length=6, holonomy=1, n=12))
    sweep = ["sweep", "--area", "1:2:3", "--volume", "-1,0.5", "-n", "16", "--quiet", "-o"]
    with contextlib.redirect_stdout(io.StringIO()):
        elastica.cli.main([*sweep, str(folder / "sweep.csv")])
    lines = (folder / "sweep.csv").read_bytes().splitlines(keepends=True)
    (folder / "half-sweep.csv").write_bytes(b"".join(lines[:4]) + lines[4][:20])
    numbers = {"solution": solution.curve.length, "run": [curve.length for curve in run.curves]}
    save("numbers.json", {**numbers, "multiplier": solution.multipliers.volume.tolist(), "sweep": sweep})


if __name__ == "__main__":
    record(Path(sys.argv[1]))
