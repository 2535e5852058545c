"""Start the lab, and use it as a visitor would. Every wait is for a condition, never for a time."""

import contextlib
import io
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import TimeoutError as NotYet

ROOT = Path(__file__).parents[2]
PATIENCE = int(os.environ.get("BROWSER_PATIENCE", 90))
LEAST_ROUND_TRIP = int(os.environ.get("BROWSER_ROUND_TRIP", 0))
JITTER = int(os.environ.get("BROWSER_JITTER", 0))
DESKTOP = {"viewport": {"width": 1280, "height": 720}}
PHONE = {"viewport": {"width": 390, "height": 664}, "is_mobile": True, "has_touch": True}
LAB_COMMAND = [
    sys.executable,
    "-c",
    "import sys, dashboard.cli; sys.exit(dashboard.cli.main())",
    "--no-browser",
]
# Python's plain file server, for a site that lies in course/lab.
FILE_SERVER = [
    sys.executable,
    "-c",
    """
import sys
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
server = ThreadingHTTPServer(("127.0.0.1", int(sys.argv[-1])), SimpleHTTPRequestHandler)
print(f"http://localhost:{server.server_port}/course/lab/", flush=True)
server.serve_forever()
""",
]


class Server:
    """A server process on loopback, with its log."""

    def __init__(self, log, *arguments, command=LAB_COMMAND, cwd=ROOT, environment=None):
        self.log_file = Path(log)
        port = [] if "--port" in arguments else ["--port", "0"]
        with self.log_file.open("w") as output:
            self.process = subprocess.Popen(
                [*command, *port, *arguments], stdout=output, stderr=output, cwd=cwd, env=environment
            )
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"(https?://localhost:\d+\S*)\s", self.log)):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.stop()
                raise RuntimeError(f"the server did not start:\n{self.log}")
            time.sleep(0.05)
        self.url = found[1]

    @property
    def log(self):
        return self.log_file.read_text()

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


# Functions for the page. Panel's components live in shadow roots, which querySelector does not enter.
HELPERS = """
window.deepAll = (selector, root = document) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap((node) => (node.shadowRoot ? deepAll(selector, node.shadowRoot) : [])),
];
window.labFrame = () => deepAll(".lab")[0]?.frame;
window.labNumbers = () => labFrame()?.views.find((view) => view.list);
window.labCharts = () => deepAll(".chart").flatMap((node) => node.chart ?? []);
window.labScene = () => deepAll(".scene-root")[0]?.scene;
"""

# A slow link: each message waits half of the round trip in each direction, and now and then up to `jitter` more.
# Timers can fire out of turn, even equal ones, so each delivers whichever message is oldest.
SLOW_SOCKET = """(roundTrip, jitter) => {
  const lane = (queue = []) => (deliver) => {
    queue.push(deliver);
    setTimeout(() => queue.shift()(), roundTrip / 2 + jitter * Math.random() ** 4);
  };
  WebSocket = class extends WebSocket {
    #out = lane();
    #back = lane();
    send(data) { this.#out(() => this.readyState === 1 && super.send(data)); }
    set onmessage(listener) { super.onmessage = (event) => this.#back(() => listener(event)); }
  };
}"""


class Visitor:
    """One browser tab. `errors` has what its console reported, and `foreign` its requests to other hosts."""

    def __init__(self, browser, url, phone=False, dark=False, wait=True, round_trip=0, script="", **options):
        scheme = "dark" if dark else "light"
        self.context = browser.new_context(
            **{**(PHONE if phone else DESKTOP), "color_scheme": scheme, **options}
        )
        self.context.set_default_timeout(1000 * PATIENCE)
        self.context.add_init_script(HELPERS + script)
        if (round_trip := max(round_trip, LEAST_ROUND_TRIP)) or JITTER:
            self.context.add_init_script(f"({SLOW_SOCKET})({round_trip}, {JITTER})")
        self.page = self.context.new_page()
        self.errors, self.foreign, own = [], [], urlsplit(url).netloc
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or str(error)))
        self.page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        self.page.on("request", lambda sent: self._note_request(sent.url, own))
        self.page.goto(url)
        if wait:
            self.settle()

    def _note_request(self, url, own):
        if url.startswith("http") and urlsplit(url).netloc != own:
            self.foreign.append(url)

    def close(self):
        self.context.close()

    def wait(self, expression, argument=None):
        """Wait until a JavaScript expression, or a function of `argument`, is true."""
        self.page.wait_for_function(expression, arg=argument, polling=30)

    def repeat_until(self, action, expression, argument=None):
        """Aim at a canvas until it takes effect: nothing tells when its layout has stopped moving."""
        for _ in range(PATIENCE // 6):
            action()
            with contextlib.suppress(NotYet):
                self.page.wait_for_function(expression, arg=argument, polling=30, timeout=6000)
                return
        raise AssertionError(f"never true: {expression}")

    def settle(self):
        """Wait until every change is answered, the work is done, and the scene shows the result."""
        self.wait(
            """() => {
              const [frame, scene] = [labFrame(), labScene()];
              if (!frame?.state || frame.state.working || frame.busy) return false;
              // The pad and the uploader are answered before the result. The frame's next message is answered with it.
              const early = frame.views.find((view) => view.serial && view.serial !== view.settledAt);
              if (early) {
                early.settledAt = early.serial;
                frame.post({ serial: ++frame.serial });
                return false;
              }
              if (frame.chrome.pictures.includes("Scene")) {
                // For a moment after a change of page, the views on show are still the last page's.
                const all = [...(window.Bokeh?.index.all_views() ?? [])];
                const modelOf = (shown) => all.find((view) => view.shown === shown)?.model;
                const slots = modelOf(frame)?.data;
                if (!scene || (slots && !slots.pictures.children.includes(modelOf(scene)))) return false;
                if (slots && !slots.numbers.children.includes(modelOf(labNumbers()))) return false;
              }
              const shows = () => scene.shown === scene.picture && (scene.player.playing || !scene.drawing);
              return !scene?.picture || !scene.grid.clientHeight || shows();
            }"""
        )

    @property
    def state(self):
        """What the server last published: values, notes, warnings, error, stale, link."""
        return self.page.evaluate("labFrame().state")

    @property
    def readouts(self):
        """The numbers on the screen, by label."""
        return dict(
            self.page.evaluate(
                "deepAll('.readouts div').map((n) => [...n.children].map((c) => c.textContent))"
            )
        )

    @property
    def link(self):
        """The address, once it has caught up with the page."""
        self.wait("location.href === labFrame().address.url")
        return self.page.evaluate("location.href")

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.link).query, keep_blank_values=True))

    def control(self, name):
        """The control of a model's input, with its section unfolded."""
        control = self.page.locator(f'.control[data-name="{name}"]')
        control.evaluate("node => node.closest('details')?.setAttribute('open', '')")
        return control

    def box(self, name):
        """The text box of a model's input."""
        return self.control(name).locator("input[type=text]")

    def set(self, name, value):
        """Type an exact value, choose an option or tick a box, and wait for the result."""
        control = self.control(name)
        if isinstance(value, bool):
            control.locator("input").set_checked(value)
        elif control.locator("select").count():
            control.locator("select").select_option(str(value))
        else:
            box = self.box(name)
            box.fill(str(value))
            box.press("Enter")
        self.settle()

    def drag(self, name, to):
        """Drag a slider with the mouse, to a fraction of its track."""
        slider = self.control(name).locator("input[type=range]")
        self.wait_for_formulas()
        slider.scroll_into_view_if_needed()
        box, at = slider.bounding_box(), slider.evaluate("s => (s.value - s.min) / (s.max - s.min)")
        left, width, y = box["x"] + 10, box["width"] - 20, box["y"] + box["height"] / 2
        self._stroke((left + at * width, y), (left + to * width, y))
        self.settle()

    def press(self, label):
        """Click a button, and wait for the result."""
        self.page.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def tap_without_focus(self, label):
        """Press a button as on an iPhone, where the focus stays in the box. Does not wait."""
        self.page.get_by_role("button", name=label, exact=True).dispatch_event("click")

    def preset(self, name):
        self.page.get_by_label("Preset", exact=True).select_option(name)
        self.settle()

    def menu_entry(self, title):
        """Unfold the menu that lists a page, and return its link."""
        link = self.page.locator(f'a[href$="page={title.lower()}"]')
        menu = self.page.locator(".menu:visible").filter(has=link)
        if not menu.locator(".entries").is_visible():
            menu.get_by_role("button").click()
        return menu.get_by_role("link", name=title, exact=True)

    def go(self, title):
        """Open another page from its menu."""
        self.menu_entry(title).click()
        self.settle()

    def turn(self, dx=90, dy=30):
        """Turn the scene with the mouse, and wait until the camera has come to rest."""
        self.page.locator(".viewport").first.scroll_into_view_if_needed()
        box = self.page.locator(".viewport").first.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self._stroke((x, y), (x + dx, y + dy))
        self.wait("labScene().turned && !labScene().gliding")

    def _stroke(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=5)
        self.page.mouse.up()

    @property
    def camera(self):
        """The eye, centre and up that the first viewport really has."""
        return np.array(self.page.evaluate("labScene().viewports[0].camera"))

    def scrub(self, time):
        """Pause an animation at a time."""
        self.page.get_by_label("Time", exact=True).evaluate(
            "(slider, time) => { slider.value = time; slider.dispatchEvent(new Event('input')); }", time
        )
        self.wait("!labScene().drawing")

    def drawn(self, layer=0, view=0):
        """The points that Plotly holds for a layer, in the library's coordinates."""
        trace = self.page.evaluate(
            """([layer, view]) => {
              const { plot, view: { centre, radius } } = labScene().viewports[view];
              return { centre, radius, points: [..."xyz"].map((axis) => [...plot._fullData[layer][axis]]) };
            }""",
            [layer, view],
        )
        return np.array(trace["points"], float).T * trace["radius"] + trace["centre"]

    def assert_tube_follows(self, points, layer=0, view=0):
        """Check that a drawn tube has a ring centred on each of the points, and nothing far from them."""
        sides = self.page.evaluate(
            "([l, v]) => labScene().viewports[v].plot.data[l].meta.sides", [layer, view]
        )
        centres = self.drawn(layer, view).reshape(-1, sides, 3).mean(axis=1)
        distances = np.linalg.norm(centres[:, None] - points, axis=-1)
        extent = np.ptp(points, axis=0).max()
        assert distances.min(axis=0).max() < 1e-5 * extent
        assert distances.min(axis=1).max() < 0.1 * extent

    def chart(self, index=0):
        """Scroll to a chart, wait until it is drawn, and return each mark's name and the columns that Bokeh holds."""
        self.wait("(index) => labCharts()[index]", index)
        self.page.evaluate("(index) => labCharts()[index].node.scrollIntoView({ block: 'center' })", index)
        self.wait("(i) => { const c = labCharts()[i]; return c.figure && !c.drawing && !c.wanted; }", index)
        return self.page.evaluate(
            """(index) => {
              const { figure, described } = labCharts()[index];
              const listed = (column) => (column[0]?.length && column[0].map ? [...column[0]] : [...column]);
              return described.names.map((name, i) => {
                const columns = Object.entries(figure.source(i).data_source.data);
                return { name, ...Object.fromEntries(columns.map(([key, column]) => [key, listed(column)])) };
              });
            }""",
            index,
        )

    def point_in_chart(self, point, index=0):
        """Move the mouse to a point of a chart, and return the pixel."""
        self.wait_for_formulas()
        self.chart(index)
        pixel = self.page.evaluate(
            """([index, point]) => {
              const { figure, canvas } = labCharts()[index];
              const [{ left, top }, [x, y]] = [canvas.getBoundingClientRect(), figure.toScreen(...point)];
              return [left + x, top + y];
            }""",
            [index, [float(value) for value in point]],
        )
        self.page.mouse.move(pixel[0] + 1, pixel[1])
        self.page.mouse.move(*pixel)
        return pixel

    def coloured_pixels(self):
        """Count the saturated pixels of the first viewport, which proves that WebGL drew something."""
        shot = self.page.screenshot(clip=self.page.locator(".viewport").first.bounding_box())
        pixels = np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)[:-40]
        return int((np.ptp(pixels, axis=-1) > 50).sum())

    def download(self, file, folder):
        """Save a file of the download box, such as "curve.json" or "numbers.csv", and return its path."""
        with self.dialog("Download"), self.page.expect_download() as saved:
            self.page.locator(f'[data-file="{file}"]').click()
        saved.value.save_as(path := Path(folder) / saved.value.suggested_filename)
        return path

    def python(self):
        """The Python lines of the download box."""
        with self.dialog("Download"):
            return self.page.get_by_label("Python", exact=True).input_value()

    @contextlib.contextmanager
    def dialog(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()
        yield self.page.locator("dialog")
        self.page.get_by_role("button", name="Close", exact=True).click()

    def screenshot(self, path, full_page=False):
        """Save the screen, once the formulas are typeset."""
        self.wait_for_formulas()
        self.page.screenshot(path=path, full_page=full_page)

    def wait_for_formulas(self):
        """They are typeset after the first picture, and can move the layout."""
        self.wait("labFrame().ready && !deepAll('.math:not(.typeset)').length")
