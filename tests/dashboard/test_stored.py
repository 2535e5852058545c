"""Results computed ahead: for a drag, a saved page, a site and a published link."""

import asyncio
import base64
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import elastica as el
from dashboard import limits
from dashboard.cli import main
from dashboard.components.packets import Piece, opened, pack, packet, unpack
from dashboard.hosts.site import MANIFEST, write_site
from dashboard.links.fragment import write_fragment
from dashboard.pages import PAGES
from dashboard.pages.shape import ShapePage
from dashboard.shell import webpage
from dashboard.shell.positions import Budget
from dashboard.shell.sharing import sharing
from dashboard.shell.webpage import web_page
from dashboard.work.ahead import Ahead
from dashboard.work.outcomes import Background
from tests.dashboard.stored import index_of, saved_file, saved_views

VALUES = st.recursive(
    st.none()
    | st.text(max_size=5)
    | st.binary(max_size=9)
    | arrays("f4", array_shapes(min_side=0), elements={"allow_nan": False}),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["a", "shape", "length"]), inner)
    ),
    max_leaves=6,
)


@given(VALUES)
def test_packing_loses_nothing(value):
    np.testing.assert_equal(unpack(pack(value)), value)
    np.testing.assert_equal(opened(packet([Piece.of([value])] * 2)[0]), [[value]] * 2)


def length_in(snapshot):
    return float(snapshot["readouts"][0]["value"])


def sent_ahead(ahead, page, name, positions):
    with ThreadPoolExecutor(1) as own_thread:  # Clear of any event loop that the browser tests hold.
        return dict(own_thread.submit(asyncio.run, ahead.along(page, Background(), name, positions)).result())


def test_positions_sent_ahead_are_the_librarys_answers_and_are_shared(monkeypatch):
    page = ShapePage().at({"area": 0.0, "volume": 1.0, "n": 12})
    found = sent_ahead(Ahead(), page, "volume", [0.5, 0.0])
    assert length_in(found[0.5]) == pytest.approx(el.solve(0, 0.5, 12).curve.length, rel=1e-4)
    assert list(found[0.0]) == ["error"]
    assert sent_ahead(Ahead(), page.at({"method": "augmented-lagrangian"}), "volume", [1.0]) == {1.0: None}
    monkeypatch.delattr("dashboard.work.ahead._computed")
    assert sent_ahead(Ahead(), page, "volume", [0.5])[0.5] == found[0.5]


def test_the_first_answer_has_the_neighbours_though_the_position_on_show_is_cached():
    page = ShapePage().at({"volume": 1.0, "n": 14})
    sent_ahead(Ahead(), page, "volume", [1.0])
    assert list(sent_ahead(Ahead(), page, "volume", [1.0, 0.95, 1.05])) == [1.0, 0.95, 1.05]


def test_what_is_sent_ahead_is_bounded_for_an_answer_and_for_a_visitor(monkeypatch):
    monkeypatch.setattr(limits, "AHEAD_BYTES", 6000)
    monkeypatch.setattr(limits, "AHEAD_BYTES_A_MINUTE", 6000)
    ahead, page, positions = Ahead(), ShapePage().at({"n": 13}), [0.1 * k for k in range(1, 30)]
    assert 0 < len(sent_ahead(ahead, page, "volume", positions)) < 4
    assert not sent_ahead(ahead, page, "volume", positions)


def along(html, name):
    return dict(saved_file(html, saved_views(html)[0]["sliders"][name]["file"]))


def test_a_saved_page_covers_its_sliders_with_the_librarys_answers():
    html, notes = web_page(ShapePage, {"volume": 1.23, "n": 16})
    volumes = along(html, "volume")
    assert (min(volumes), max(volumes), len(volumes), notes) == (-10, 10, 81, [])
    for volume in (-10, 0, 2.5):
        assert length_in(volumes[volume]) == pytest.approx(el.solve(np.pi, volume, 16).curve.length, rel=1e-4)
    assert length_in(along(html, "area")[5]) == pytest.approx(el.solve(5, 1.23, 16).curve.length, rel=1e-4)


def test_a_small_budget_gives_fewer_positions_over_the_same_range(monkeypatch):
    monkeypatch.setattr(webpage, "_FOR_ONE_VIEW", Budget(seconds=60, size=15_000))
    volumes = along(web_page(ShapePage, {"n": 16})[0], "volume")
    assert (min(volumes), max(volumes)) == (-10, 10)
    assert 3 <= len(volumes) <= 21


def test_long_work_is_saved_without_sliders_and_says_so():
    html, notes = web_page(ShapePage, {"n": 8, "method": "augmented-lagrangian"})
    assert not saved_views(html)[0]["sliders"]
    assert "left out" in notes[0]


def test_a_whole_lesson_is_saved_and_its_text_cannot_end_a_script(tmp_path):
    steps = "## </script><b>\n?v=1&n=8&method=augmented-lagrangian\n## Two\nWords.\n"
    (tmp_path / "a<!--.md").write_text(f"---\nformat: 1\ntitle: Mine\n---\n{steps}")
    assert main(["--lessons", str(tmp_path), "--save", "?lesson=a<!--", str(tmp_path / "all.html")]) == 0
    html = (tmp_path / "all.html").read_text(encoding="utf-8")
    assert [view["chrome"]["heading"] for view in saved_views(html)] == ["</script><b>", "Two"]
    assert index_of(html)["views"][0]["lesson"] == "a<!--"
    assert "<!--" not in html


def test_a_site_replaces_only_what_it_wrote(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["--site", str(tmp_path)]) == 1
    assert "did not write" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["index.html"]

    folder, slow = tmp_path / "site", "&method=augmented-lagrangian"
    builds = []
    for n in (8, 9, 10):
        write_site(folder, queries=[f"n={n}{slow}"], engine=False)
        (folder / "data/mine.bin").write_text("mine")
        builds.append(set((folder / "data").iterdir()))
    assert builds[0] < builds[1]  # A visitor may still have the first page.
    assert len(builds[0] - builds[2]) == 5  # The view, its snapshot and numbers, and a file for each slider.
    assert (folder / "data/mine.bin").read_text() == "mine"
    assert "mine.bin" not in (folder / MANIFEST).read_text()


def test_a_long_animation_is_thinned_for_a_link_and_keeps_the_frame_on_show():
    live = PAGES["flows"].load()().at({"flow": "rotation", "n": 200}).live
    whole = unpack(live.snapshot["picture"].data)
    time = whole["clock"]["times"][77]
    text, notes = write_fragment("v=1", live.snapshot, time)
    picture = opened(zlib.decompress(base64.urlsafe_b64decode(text[1:] + "==")))["picture"]
    frame = picture["clock"]["times"].index(time)
    assert np.array_equal(
        *(p["views"][0]["layers"][0]["points"][k] for p, k in ((picture, frame), (whole, 77)))
    )
    assert len(text) <= limits.MAX_FRAGMENT_CHARACTERS
    assert "frames" in notes[-1]


def test_a_picture_too_large_for_a_link_is_refused_with_advice():
    with pytest.raises(el.InputError, match="save it as a web page"):
        write_fragment("v=1", PAGES["willmore"].load()().live.snapshot)


def test_a_link_too_long_for_a_qr_code_has_none():
    assert sharing("http://example.org/?v=1")["rows"][0].startswith("11111110")
    assert sharing("http://example.org/?vertices=" + 2000 * "a")["rows"] is None
