"""Writing a site: its folder, its lessons' needs, its engine's files, and what ends a build."""

import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import elastica as el
from dashboard.cli import main
from dashboard.hosts.engine import parts
from dashboard.hosts.site import MANIFEST, write_site
from dashboard.hosts.site.abilities import agrees
from dashboard.lessons.needs import miss, needs_of
from dashboard.lessons.reading import Step
from dashboard.lessons.tasks import Target
from dashboard.pages.shape import ShapePage
from dashboard.shell.published import published_link
from tests.dashboard.stored import index_of

RELEASED = Path(__file__).parents[1] / "released/8984a63"


def lessons_with(folder, text):
    (folder := folder / "lessons").mkdir(exist_ok=True)
    (folder / "mine.md").write_text(
        f"---\nformat: 1\ntitle: Mine\n---\n## One\n?v=1&page=shape&n=8\n\n{text}\n"
    )
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}


def test_a_step_needs_its_tasks_numbers_its_goals_and_its_links():
    text = (
        "In 1744, $n^2$ and [this](http://localhost:5006/?v=1&page=rod), not [that](https://example.org/?v=1).\n\n"
        "> Try −2 and 0,5 in $c_1$, then click.\n> Goal: L = 2π ± 1%\n> Hint: Near 7.\n\n[stored]: ?area=3&n=9\n"
    )
    needs = needs_of(Step("", "", text))
    assert (needs.questions, needs.links, needs.changes) == ((-2, 0.5), ("v=1&page=rod",), ("area=3&n=9",))
    assert needs.clicks and 7 in needs.others and 1744 not in needs.others
    shown = [{"label": "Length L", "value": "6.4"}]
    assert miss(needs.goals[0], shown) == pytest.approx(6.4 - 1.01 * 6.283185, abs=1e-5)
    assert miss(Target("7", "1%", name="length", relation="<"), shown) == 0


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("[a](?v=1&page=shapes)", "no page"),
        ("[a](?lesson=knots)", "not on this site"),
        ("[a](?lesson=mine&step=4)", "step 4 does not exist"),
        ("[a](?v=1&page=shape&volume=much)", "must be a number"),
        ("[stored]: ?area=0&volume=0", "would not open"),
    ],
)
def test_the_build_fails_on_a_link_that_would_not_open(tmp_path, link, cause):
    with pytest.raises(el.InputError, match=f"step 1 of the lesson “mine”.*{cause}"):
        write_site(
            tmp_path / "site", lessons_with(tmp_path, link), ["lesson=mine"], only_lessons=True, engine=False
        )
    assert not (tmp_path / "site").exists()


def test_own_lessons_alone_give_the_same_bytes_in_any_folder_and_replace_a_released_site(tmp_path):
    lessons, first, second = lessons_with(tmp_path, "> Try 1.234."), tmp_path / "a", tmp_path / "b"
    (second / "data").mkdir(parents=True)
    shutil.copy(RELEASED / MANIFEST, second)
    old = [second / name for name in json.loads((RELEASED / MANIFEST).read_bytes())["files"]]
    for path in old:
        path.write_text("old")
    for folder in (first, second):
        write_site(folder, lessons, ["page=shape&n=9", "lesson=mine"], only_lessons=True, engine=False)
    del (fresh := contents(first))[Path(MANIFEST)]
    assert fresh.items() <= contents(second).items()
    assert all(path.exists() for path in old)
    index = index_of((first / "index.html").read_text(encoding="utf-8"))
    assert (index["pages"], index["start"]) == (["shape"], "v=1&lesson=mine")


def test_a_bad_destination_is_found_before_any_work(tmp_path, capsys, monkeypatch):
    monkeypatch.delattr("dashboard.hosts.site.build.workers")
    (tmp_path / "file").touch()
    for folder in (tmp_path / "file", tmp_path / "file/below/site"):
        assert main(["--site", str(folder)]) == 1
        assert "is not a folder" in capsys.readouterr().err


def test_with_no_engine_to_be_had_the_stored_site_is_written_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(parts, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(
        parts, "deno", lambda: [sys.executable, "-c", "import sys; sys.exit('error: no network')"]
    )
    report = write_site(tmp_path / "site", queries=["page=shape&n=8"])
    assert "Pyodide could not be fetched (error: no network)" in report.notes[0]
    assert not report.computing and "engine" not in index_of(
        (tmp_path / "site/index.html").read_text("utf-8")
    )


def test_a_folder_of_the_engines_files_is_checked(tmp_path):
    for name, data in parts.find_parts().pinned.items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "more-1-py3-none-any.whl").write_bytes(b"wheel")
    assert parts.find_parts(tmp_path).wheels == {"more-1-py3-none-any.whl": b"wheel"}
    for name, spoil, cause in (
        ("scipy-1-cp311-cp311-win_amd64.whl", Path.touch, "not for a browser"),
        ("pyodide.asm.wasm", lambda path: path.write_bytes(b"\0asm"), "wrong checksum"),
        ("pyodide.mjs", Path.unlink, "lacks pyodide.mjs"),
    ):
        spoil(tmp_path / name)
        with pytest.raises(el.InputError, match=cause):
            parts.find_parts(tmp_path)


def test_readouts_agree_only_up_to_round_off():
    native = [("L", "6.2857"), ("Residual", "1.2e−13"), ("Knot", "3₁")]
    assert agrees(native, [("L", "6.2858"), ("Residual", "0"), ("Knot", "3₁")])
    for label, value in (("L", "6.29"), ("L", "−6.2857"), ("Residual", "1.2e−3"), ("Knot", "4₁")):
        assert not agrees(native, [*native, (label, value)])


@pytest.mark.skipif(not psutil.POSIX, reason="it sends signals")
@pytest.mark.parametrize("victim", ["build", "worker"])
def test_ending_a_build_or_a_worker_ends_them_all_without_a_traceback(tmp_path, victim):
    code = (
        "import sys, dashboard.cli, dashboard.hosts.site as site; write = site.write_site; "
        "site.write_site = lambda *given, **named: write(*given, **named | {'engine': False}); "
        "sys.exit(dashboard.cli.main())"
    )
    build = psutil.Popen(
        [sys.executable, "-c", code, "--site", tmp_path / "site"], stderr=subprocess.PIPE, text=True
    )
    while not (workers := [one for one in build.children() if "spawn_main" in " ".join(one.cmdline())]):
        assert build.poll() is None
        time.sleep(0.05)
    while sum(workers[0].cpu_times()[:2]) < 0.3:
        time.sleep(0.05)
    family = build.children()
    (build if victim == "build" else workers[0]).send_signal(signal.SIGTERM)
    said = build.communicate()[1]
    assert build.returncode == (143 if victim == "build" else 1)
    assert "Traceback" not in said and ("a worker was ended" in said) == (victim == "worker")
    assert all(one.status() == psutil.STATUS_ZOMBIE for one in psutil.wait_procs(family, 10)[1])
    assert not (tmp_path / "site").exists()


def test_share_says_when_a_link_is_too_long_for_mail_or_chat(monkeypatch):
    monkeypatch.setattr("dashboard.shell.published._manifest_of", lambda site: {})
    for n, words in ((8, None), (512, "too long for mail:"), (2048, "too long for mail or chat")):
        page = ShapePage().at({"n": n, "show_vertices": n > 512})
        link = published_link("lab/", "v=1&page=shape", "", page.snapshot(page.model.result()), None, True)
        assert link["carries"] and (words in link["notes"][-1] if words else not link["notes"]), len(
            link["url"]
        )
