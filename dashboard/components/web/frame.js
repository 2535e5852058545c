// The frame: it lays out the parts, and passes messages between them and the server.

class Frame {
  constructor(model) {
    // Messages are numbered, so that the frame knows when the server has caught up.
    this.serial = 0;
    const send = (this.send = (message) => {
      const changesPage = !["share", "python", "download", "plots", "arrived"].includes(message.type);
      if (["open", "page", "handover", "leave-lesson"].includes(message.type)) this.address.write();
      model.send_msg(changesPage ? { ...message, serial: ++this.serial } : message);
      return this.serial;
    });
    Object.assign(this, { model, chrome: {}, controls: new Controls(send), address: new Address(send) });
    Object.assign(this, { dialogs: new Dialogs(send), status: new Status(send) });
    this.node = element(".lab", {}, this.buildHeader(), element(".body", {}, this.buildStage(), this.buildSidebar(), this.buildPlots()), this.dialogs.node);
    this.node.frame = this;
    this.node.addEventListener("viewpoint", (event) => {
      this.scene = event.composedPath()[0].scene;
      this.address.look(event.detail);
    });
    this.node.addEventListener("drawn", (event) => {
      this.afterFirstPicture();
      if (event.detail != null) this.moveCursors(event.detail);
    });
    addEventListener("keydown", (event) => this.onKey(event), { capture: true });
    addEventListener("pagehide", () => send({ type: "cancel" }));
    addEventListener("pageshow", (event) => event.persisted && location.reload());
  }

  buildHeader() {
    this.tabs = element("nav", { "aria-label": "Pages" });
    this.lessonsButton = iconButton("lessons", "Lessons", () => this.dialogs.lessons(this.chrome.lessons), "Lessons");
    this.downloadButton = iconButton("download", "Download", () => this.dialogs.downloads(this.state.downloads, this.liveScene), "Download");
    // These act on the whole document, which in a notebook is not the lab's.
    this.documentActions = [
      iconButton("share", "Share", () => this.dialogs.share(this.address.url), "Share"),
      iconButton("present", "Presentation mode", () => this.togglePresenting()),
      iconButton("theme", "Light or dark", toggleTheme),
    ];
    return element("header.top", {}, element("b.brand", {}, "Elastica Lab"), this.tabs, element(".actions", {}, this.lessonsButton, this.downloadButton, ...this.documentActions));
  }

  buildStage() {
    this.intro = element(".intro");
    this.pictures = element(".pictures", {}, this.model.get_child("pictures"), this.status.overlay, this.status.notes);
    const presenter = element(
      ".presenter",
      {},
      iconButton("share", "Show the link and its QR code", () => this.dialogs.share(this.address.url.replace("&present=1", ""))),
      iconButton("close", "Leave presentation mode", () => this.togglePresenting()),
    );
    this.openLab = element("a.open-lab", { target: "_blank", rel: "noopener" }, "Open in Elastica Lab ↗");
    this.openLab.onfocus = this.openLab.onpointerenter = () => (this.openLab.href = this.address.url.replace("&embed=1", ""));
    const card = element(".card", {}, this.pictures, this.controls.main, this.status.readouts);
    return element("main.stage", {}, this.intro, card, presenter, this.openLab);
  }

  buildSidebar() {
    this.presets = element("select", { "aria-label": "Preset", onchange: () => this.send({ type: "preset", name: this.presets.value }) });
    const reset = element("button", { type: "button", title: "Back to this page's first values", onclick: () => this.send({ type: "reset" }) }, "Reset");
    this.targets = element(".chips");
    this.handover = element(".handover", {}, element("span.label", {}, "Take this curve to"), this.targets);
    const tools = element(".tools", {}, this.model.get_child("tools"));
    return element("aside.card", { "aria-label": "Controls" }, element(".presets", {}, this.presets, reset), tools, this.controls.sections, this.handover);
  }

  buildPlots() {
    this.plotsHeading = element("summary");
    this.plots = element("details.plots", { ontoggle: () => this.askForPlots() }, this.plotsHeading, this.model.get_child("plots"));
    return this.plots;
  }

  get busy() {
    return this.controls.busy || this.state.acknowledged < this.serial;
  }

  get liveScene() {
    return this.scene?.drawn && this.scene.node.isConnected ? this.scene : null;
  }

  update() {
    const { chrome, controls, state } = this.model;
    if (chrome !== this.chromeText) this.showChrome(JSON.parse(chrome));
    if (controls !== this.controlsText) this.controls.build(JSON.parse(controls));
    [this.chromeText, this.controlsText] = [chrome, controls];
    this.showState(JSON.parse(state));
    const hasSidebar = this.chrome.presets.length || this.controls.sections.querySelector(".control") || this.model.tools.children.length;
    this.node.classList.toggle("without-sidebar", !hasSidebar);
  }

  showChrome(chrome) {
    const before = this.chrome;
    this.chrome = chrome;
    if (!before.page) chrome.modes.forEach((mode) => this.address.modes.add(mode));
    this.address.enabled = !chrome.standalone;
    for (const button of this.documentActions) button.hidden = chrome.standalone;
    if (chrome.page !== before.page) {
      this.controls.forget();
      this.controlsText = null;
      this.tabs.replaceChildren(...pageTabs(chrome, this.send));
      requestAnimationFrame(() => (this.tabs.scrollLeft = (this.tabs.querySelector("[aria-current]")?.offsetLeft ?? 0) - this.tabs.clientWidth / 2 + 40));
      this.presets.replaceChildren(element("option", { value: "", disabled: true }, "Choose a preset…"), ...chrome.presets.map((name) => new Option(name)));
      this.presets.hidden = !chrome.presets.length;
      this.plots.hidden = !chrome.plots;
      this.plotsHeading.hidden = this.plots.open = Boolean(chrome.plots) && !chrome.plots.heading;
      this.plotsHeading.textContent = chrome.plots.heading ?? "";
      this.node.classList.toggle("with-plots", this.plots.open);
      this.node.classList.toggle("two-pictures", chrome.pictures > 1);
      if (before.page) this.afterPageChange();
    }
    if (!chrome.standalone) document.title = [chrome.heading, "Elastica Lab"].filter(Boolean).join(" · ");
    this.lessonsButton.hidden = !chrome.lessons.length;
    this.node.classList.toggle("in-lesson", Boolean(chrome.lesson));
    const focused = this.intro.querySelector("button:focus")?.title;
    this.intro.replaceChildren(...introduction(chrome, (by) => this.go(by), this.send));
    if (focused) this.intro.querySelector(`button[title="${focused}"]`)?.focus();
    if (this.ready) typeset(this.intro);
    this.showModes();
  }

  afterPageChange() {
    // Until it next sends anything, Bokeh takes the page's components for its own creations. If one of them
    // spoke first, Bokeh would try to send the whole component back, and fail.
    this.send({ type: "arrived" });
    this.askForPlots();
    scrollTo(0, 0);
  }

  showState(state) {
    this.state = state;
    this.controls.show(state);
    this.status.show(state);
    this.presets.value = state.preset ?? "";
    this.pictures.classList.toggle("playable", Boolean(state.playable));
    this.pictures.classList.toggle("stale", state.stale);
    this.status.readouts.classList.toggle("stale", state.stale);
    const { page, lesson, pages } = this.chrome;
    this.address.update(state, `${page} ${lesson?.name} ${lesson?.step}`);
    if (String(state.targets) === this.targetsKey) return;
    this.targetsKey = String(state.targets);
    this.handover.hidden = !state.targets.length;
    const button = ([name, title, question]) => element("button", { type: "button", title: question, onclick: () => this.send({ type: "handover", name }) }, title);
    this.targets.replaceChildren(...pages.filter(([name]) => state.targets.includes(name)).map(button));
  }

  showModes() {
    for (const mode of ["present", "embed"]) this.node.classList.toggle(mode, this.address.modes.has(mode));
  }

  // Formulas and plots wait, so that nothing delays the first curve.
  afterFirstPicture() {
    if (this.ready) return;
    this.ready = true;
    requestAnimationFrame(() => setTimeout(() => typeset(this.intro)));
    this.askForPlots();
  }

  askForPlots() {
    if (this.ready && this.plots.open) this.send({ type: "plots" });
  }

  // The time cursors of components/plots.py follow the scene's clock, unknown to the server.
  moveCursors(time) {
    this.cursorTime = time;
    this.cursorTimer ??= setTimeout(() => {
      this.cursorTimer = null;
      for (const span of this.model.document?.all_models ?? []) {
        if (span.name === "clock-cursor") span.setv({ location: this.cursorTime }, { sync: false });
      }
    }, 200);
  }

  togglePresenting() {
    if (!this.address.modes.delete("present")) this.address.modes.add("present");
    this.showModes();
    this.address.writeSoon();
  }

  // Quick presses count from the step last asked for, not from the one still on show.
  go(by) {
    const { lesson } = this.chrome;
    const step = (this.state.acknowledged < this.asked?.serial ? this.asked.step : lesson.step) + by;
    if (step < 1 || step > lesson.count) return;
    this.asked = { step, serial: this.send({ type: "open", query: new URLSearchParams({ lesson: lesson.name, step }).toString() }) };
  }

  onKey(event) {
    if (event.key === "Escape" && this.address.modes.has("present") && !this.dialogs.node.open) this.togglePresenting();
    const by = this.chrome.lesson && !this.lost && stepForKey(event);
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    this.go(by);
  }

  disconnected() {
    if (this.lost || this.chrome.standalone) return;
    this.lost = true;
    this.status.disconnected();
    this.node.classList.add("disconnected");
    reloadWhenServerReturns(this.address);
  }
}

export function render({ model, view }) {
  const frame = new Frame(model);
  frame.update();
  let queued = false;
  model.on(["chrome", "controls", "state"], () => {
    if (!queued) queueMicrotask(() => ((queued = false), frame.update()));
    queued = true;
  });
  const handlers = { share: "onShare", python: "onPython", file: "onFile" };
  model.on("msg:custom", ({ type, json }) => frame.dialogs[handlers[type]](JSON.parse(json)));
  view.model.document.on_event("connection_lost", () => frame.disconnected());
  document.getElementById("opening")?.remove();
  setTimeout(() => frame.afterFirstPicture(), 1500); // A page may have no scene, or a slow first result.
  return frame.node;
}
