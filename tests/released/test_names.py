"""Programs written against the last release keep working."""

import inspect
import json
import pkgutil
import runpy
from pathlib import Path

import param

import dashboard.cli
import elastica.cli
from tests.released.breaks import BREAKS
from tests.released.record import flags, parameters

RELEASE = Path(__file__).with_name("8984a63")


def load(name):
    return json.loads((RELEASE / name).read_text(encoding="utf-8"))


def broken_calls(then, function):
    """The ways in which a call that fitted the old parameters may not fit the new ones."""
    now = parameters(function)
    if isinstance(function, param.parameterized.ParameterizedMetaclass):
        # Its keywords are its Params, also where a constructor of its own hides them from the signature.
        now += [
            (name, "KEYWORD_ONLY", None) for name in function.param if name not in [new for new, *_ in now]
        ]
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    for place, (name, kind, default) in enumerate(then):
        if name not in by_name:
            yield f"{name} is gone"
        elif kind != "KEYWORD_ONLY" and by_name[name][:2] != (place, kind):
            yield f"{name} has moved"
        elif default is not None and by_name[name][2] != default:
            yield f"the default of {name} has changed"
    # Param lists its arguments without their defaults, though each has one.
    for name, kind, default in (
        [] if isinstance(function, param.parameterized.ParameterizedMetaclass) else now
    ):
        if default is None and not kind.startswith("VAR") and name not in [old for old, *_ in then]:
            yield f"{name} is newly required"


def faults_of(name, entry):
    try:
        value = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        yield f"{name} is gone"
        return
    # A class with a private argument is made by the library alone.
    if callable(value) and not any(argument.startswith("_") for argument, *_ in entry["parameters"]):
        yield from (f"{name}: {fault}" for fault in broken_calls(entry["parameters"], value))
    for member, then in entry.get("members", {}).items():
        if not any(member in (*vars(base), *inspect.get_annotations(base)) for base in value.__mro__):
            yield f"{name}.{member} is gone"
        elif then:
            yield from (f"{name}.{member}: {fault}" for fault in broken_calls(then, getattr(value, member)))


def test_names_keep_their_signatures_and_members():
    faults = {fault for name, entry in load("names.json").items() for fault in faults_of(name, entry)}
    assert faults == set(BREAKS)


def test_each_break_has_its_upgrade_step():
    steps = (RELEASE.parents[2] / "CHANGELOG.md").read_text(encoding="utf-8").partition("Upgrade steps")[2]
    assert steps and not [words for words in BREAKS.values() if words not in " ".join(steps.split())]


def test_flags_are_still_taken():
    programs = {"elastica": flags(elastica.cli.main), "elastica-lab": flags(dashboard.cli.main)}
    for program, commands in load("flags.json").items():
        for command, options in commands.items():
            assert set(options) <= set(programs[program][command]), (program, command)


def test_the_demos_run_and_show_a_curve():
    from dashboard.components.picture import Tube

    for script in sorted((RELEASE / "apps").glob("*.py")):
        names = runpy.run_path(str(script))
        if page := names.get("page") or names.get("EightPage", lambda: None)():
            page.inputs = page.model.inputs()
            assert isinstance(page.picture(page.model.result()).views[0].layers[0], Tube)
