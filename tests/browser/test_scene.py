"""The scene's files, its player, and what it survives."""

import base64
import contextlib
import io

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import binary_dilation

from tests.browser.driver import Visitor
from tests.figures.pages import pixels, words

SMALL = {"viewport": {"width": 560, "height": 620}, "reduced_motion": "reduce"}
# A scene of its own, beside the lab's: a red dot that moves a step to the right in each of `count` frames.
OWN_SCENE = """() => {
  const scene = window.own = new (labScene().constructor)();
  scene.node.style = "position: fixed; inset: 0 auto auto 0; width: 300px; height: 200px; z-index: 99";
  scene.node.id = "own";
  labScene().node.after(scene.node);
  window.feed = (count, { finished = true, time = null, serial = 1, end = 7 } = {}) => {
    const times = [...Array(count).keys()];
    const points = { shape: [count, 1, 3], data: Float32Array.from(times.flatMap((t) => [t / 4 - 0.9, 0, -0.3])) };
    const layers = [{ kind: "dots", points, colour: "#ff0000", size: 8, opacity: 1, name: "" }];
    const views = [{ title: "", flat: true, extent: [1, 0.5], layers }];
    const clock = { times, end, seconds: 0.64, key: "own", label: "t", autoplay: true, loop: true };
    const picture = { key: `own ${count}`, views, clock, eye: [0, -3, 0], up: [0, 0, 1], scale: [] };
    scene.receive({ picture, finished, viewpoint: { time, serial } });
  };
}"""
# Decode a video, and give its duration, and the time and the red's place in the frame at each 25th of a second.
# The events `loadeddata` and `seeked` can come before their frame is on show, so wait for the frame itself.
WATCH = """async (text) => {
  const video = document.createElement("video");
  const frameAfter = (change) => new Promise((resolve, onerror) => {
    video.requestVideoFrameCallback((_, { mediaTime }) => resolve(mediaTime));
    Object.assign(video, { onerror }, change);
    setTimeout(onerror, 60_000, new Error("no frame came"));
  });
  const [src, times, places] = [`data:video/webm;base64,${text}`, [], []];
  let colour = null;
  do {
    times.push(await frameAfter(times.length ? { currentTime: (times.length + 0.5) / 25 } : { src }));
    const { videoWidth: width, videoHeight: height } = video;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(video, 0, 0);
    const { data } = context.getImageData(0, 0, width, height);
    const red = [];
    colour = [...data.slice(-4, -1)];
    for (let i = 0; i < data.length; i += 4) if (data[i] - data[i + 1] > 128) red.push((i / 4) % width);
    places.push(red.reduce((a, b) => a + b) / red.length / width);
  } while ((times.length + 0.5) / 25 < video.duration);
  return [video.duration, times, places, colour];
}"""


def coloured(image):
    return np.ptp(np.asarray(image, int)[..., :3], axis=-1) > 40


def assert_alike(first, second):
    """Each picture's colour lies within two pixels of the other's."""
    for own, other in ((first, second), (second, first)):
        assert own.sum() > 500 and (own & ~binary_dilation(other, iterations=2)).sum() < 0.02 * own.sum()


def screen(lab):
    box = lab.page.locator(".viewports").bounding_box()
    return coloured(Image.open(io.BytesIO(lab.page.screenshot(clip=box))))


@pytest.fixture(scope="module")
def visitor(browser, server):
    """One tab for most of these tests, since opening one takes longer than any of them."""
    with contextlib.closing(Visitor(browser, f"{server.url}?page=shape&n=24", **SMALL)) as shared:
        yield shared


@pytest.fixture
def lab(visitor):
    yield visitor
    assert not visitor.errors and not visitor.foreign


@pytest.fixture
def own(lab):
    lab.page.emulate_media(reduced_motion="no-preference")
    lab.page.evaluate(OWN_SCENE)
    yield lab
    # A drawing that a test slowed down must not reach the next test's scene.
    lab.page.evaluate(
        "async () => { own.player.halt(); await own.drawing; own.remove(); own.node.remove(); }"
    )
    lab.page.emulate_media(reduced_motion="reduce")


def show(lab, query):
    lab.page.evaluate("(query) => labFrame().send({ type: 'open', query })", query)
    lab.settle()
    lab.wait_for_formulas()


def test_the_files_show_what_the_screen_does_with_its_legend(lab, tmp_path):
    show(lab, "page=kirchhoff&time=3.5&n=24")
    lab.turn(60, 25)
    seen = screen(lab)
    height, width = seen.shape

    pdf = lab.download("picture.pdf", tmp_path).read_bytes()
    assert_alike(seen, coloured(pixels(pdf, 1))[:height, :width])
    assert all(text in words(pdf) for text in ("The wire", "The top", "edges", "smooth top", "gravity"))
    assert ">gravity<" in lab.download("picture.svg", tmp_path).read_text("utf-8")

    with lab.page.expect_download() as saved:
        lab.press("Save the picture")
    png = Image.open(saved.value.path())
    png = png.resize((width, round(png.height * width / png.width)))
    assert_alike(seen, coloured(png)[:height])
    legend = np.asarray(png.convert("RGB"), int)[height:]
    assert (np.abs(legend - (0xE5, 0x6B, 0x1F)).max(axis=-1) < 30).sum() > 15
    assert ((legend.max(axis=-1) < 190) & ~coloured(legend)).sum() > 100


def test_a_recording_has_every_frame_at_one_rate_and_survives_a_double_click(own):
    saved = []
    own.page.evaluate("own.node.style.setProperty('--panel', '#08795c')")
    own.page.on("download", lambda file: saved.append(file))
    for change in ("", "delete window.VideoEncoder"):
        # The run was cancelled after 8 of its 21 frames, and each frame now takes long to draw.
        own.page.evaluate(f"feed(8, {{ end: 20, finished: false }}); {change}")
        own.page.evaluate(
            """() => {
              const { draw } = own.constructor.prototype;
              own.draw = () => new Promise((go) => setTimeout(go, 120 * Math.random())).then(() => draw.call(own));
            }"""
        )
        own.wait("own.canSave")
        own.page.locator("#own").get_by_role("button", name="Record a video").dblclick()
        assert own.page.locator("#own .recording").inner_text() == "Waiting for the last frame…"
        assert own.page.locator("#own").get_by_role("button", name="Stop recording").is_visible()
        with own.page.expect_download() as file:
            own.page.evaluate("feed(8, { end: 20 })")
        video = base64.b64encode(file.value.path().read_bytes()).decode()
        duration, times, places, colour = own.page.evaluate(WATCH, video)
        assert colour == pytest.approx([0x08, 0x79, 0x5C], abs=3)
        assert duration == pytest.approx(16 / 25)
        np.testing.assert_allclose(times, np.arange(16) / 25)
        np.testing.assert_allclose(places, 0.5 + 0.42 * (np.repeat(range(8), 2) / 4 - 0.9), rtol=0, atol=0.01)
    assert len(saved) == 2

    own.page.evaluate("own.recorder.toggle(); feed(5, { serial: 2 })")
    own.wait("own.recorder.state.textContent === 'Not saved: the view changed'")
    assert len(saved) == 2


def test_the_player_keeps_a_links_time_and_plays_what_there_is(own):
    def player():
        return own.page.evaluate("[own.player.linkTime, own.player.shownTime, Boolean(own.player.playing)]")

    own.page.evaluate("feed(2, { finished: false, time: 5.2 })")
    assert player() == [5.2, 1, False]
    own.page.evaluate("feed(8, { time: 5.2 })")
    assert player() == [5.2, 5, False]

    # A lesson's next step has the same clock and no time, so it plays from the start.
    assert own.page.evaluate("feed(8, { serial: 2 }), [own.player.time, Boolean(own.player.playing)]") == [
        0,
        True,
    ]

    # After Cancel the slider ends at the last frame, and the lap goes round.
    own.page.evaluate("feed(4, { serial: 3, finished: false, end: 12 })")
    own.wait("own.player.time === 3")
    own.page.evaluate("feed(4, { serial: 3, end: 12 })")
    own.wait("own.player.time < 3 && own.player.scrubber.max === '3'")
    own.page.evaluate("feed(4, { serial: 4, time: 9, end: 12 })")
    assert player() == [3, 3, False]

    # "Compute again" brings the frames anew, and a pause waits for its own.
    own.page.evaluate("own.player.seek(2); feed(1, { serial: 4, finished: false }); feed(8, { serial: 4 })")
    assert player() == [2, 2, False]


def test_the_picture_comes_back_after_a_lost_context_and_a_preset_opens_whole(lab):
    show(lab, "page=shape&n=24")
    home = lab.camera
    lab.page.locator(".viewport").hover()
    lab.page.mouse.wheel(0, -200)
    lab.wait("labScene().turned && !labScene().gliding")
    before, zoomed, drawn = screen(lab), lab.camera, lab.page.evaluate("labScene().drawn")
    assert np.abs(zoomed - home).max() > 0.1

    lab.page.evaluate("labScene().viewports[0].gl.context.getExtension('WEBGL_lose_context').loseContext()")
    lab.wait("(drawn) => labScene().drawn > drawn && labScene().canSave && !labScene().drawing", drawn)
    assert_alike(before, screen(lab))

    lab.page.get_by_label("Preset", exact=True).select_option(index=1)
    lab.settle()
    assert lab.camera[:6] == pytest.approx(lab.page.evaluate("labScene().home")[:6], abs=1e-6)
    assert "camera" not in lab.query


def test_without_webgl_a_notice_reads_well_and_figures_still_download(visit, tmp_path):
    without_webgl = """const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...more) {
      return kind.includes("webgl") ? null : getContext.call(this, kind, ...more);
    };"""
    lab = visit("page=shape&n=12", phone=True, wait=False, script=without_webgl)
    notice = lab.page.get_by_text("The picture needs WebGL")
    notice.wait_for()
    lines = "(node) => { const all = new Range(); all.selectNodeContents(node); return all.getClientRects().length; }"
    assert notice.evaluate(lines) <= 5
    assert b"<path" in lab.download("picture.svg", tmp_path).read_bytes()


def test_the_still_stands_where_the_live_picture_will_until_that_comes(visit):
    lab = visit("page=kirchhoff&n=24&time=2", phone=True, dark=True)
    assert not lab.page.locator("#still").count()
    live = screen(lab)
    lab.page.route("**/*plotly*.js*", lambda route: route.fulfill(body="", content_type="text/javascript"))
    lab.page.reload()
    lab.page.locator(".scene-root #still").wait_for()
    lab.wait("labFrame().state")
    lab.wait_for_formulas()
    still = screen(lab)
    assert (still & ~binary_dilation(live, iterations=3)).sum() < 0.1 * still.sum() > 100
    line = lab.page.locator("#still [stroke='var(--ink)']").first
    for theme, ink in (("dark", "rgb(232, 236, 243)"), ("light", "rgb(27, 34, 48)")):
        lab.page.evaluate("(theme) => (document.documentElement.dataset.theme = theme)", theme)
        assert line.evaluate("(path) => getComputedStyle(path).stroke") == ink

    # On a phone the legend covers nothing, and the time slider is long.
    grid, legend, slider = (
        lab.page.locator(name).first.bounding_box()
        for name in (".viewports", ".scene-root .legend", ".player input")
    )
    assert legend["y"] >= grid["y"] + grid["height"] - 1 and slider["width"] > 180
