// The address is the state: the host's values, and the camera, time and modes that live in the browser.

export class Address {
  link = "";
  fragment = "";
  viewpoint = {};
  modes = new Set();
  enabled = false;
  entry = null;
  /** While a message that leaves this view is unanswered, its entry in the history must stay as it is. */
  leaving = 0;

  /** @param {Lab.Send} send */
  constructor(send) {
    addEventListener("popstate", () => {
      if (!this.enabled) return;
      clearTimeout(this.timer);
      this.link = "";
      this.leaving = send({ type: "return", query: location.search.slice(1), fragment: location.hash.slice(1) });
    });
  }

  get base() {
    return location.href.replace(/[?#].*/, "");
  }

  /** The part of the address that only the browser knows. */
  extras(withoutMode = "") {
    const { camera, time } = this.viewpoint;
    const parts = [...this.modes].filter((mode) => mode !== withoutMode).map((mode) => `${mode}=1`);
    if (camera) parts.push(`camera=${camera.map((value) => Number(value.toFixed(4)))}`);
    if (time != null) parts.push(`time=${Number(time.toPrecision(7))}`.replace("e+", "e"));
    return parts.join("&");
  }

  get url() {
    return this.urlWith(this.extras());
  }

  urlWith(extras) {
    if (!this.link) return location.href;
    const query = [this.link, extras].filter(Boolean).join("&");
    return [`${this.base}?${query}`, this.fragment].filter(Boolean).join("#");
  }

  leave(serial) {
    this.write();
    this.leaving = serial;
  }

  /** Another page is on show. The entry of the last one stays as it was written, with its camera and time. */
  turnPage() {
    [this.link, this.viewpoint] = ["", {}];
  }

  // A page, a lesson's step, a preset, Reset and Clear each begin an entry in the history. A drag does not.
  /** @param {Lab.State} state */
  update({ link, entry, acknowledged, fragment = "" }) {
    if (acknowledged < this.leaving) return;
    const isNew = this.entry != null && entry !== this.entry;
    if (isNew) this.write();
    [this.link, this.entry, this.fragment, this.leaving] = [link, entry, fragment, 0];
    if (isNew && this.enabled && this.url !== location.href) history.pushState(null, "", this.url);
    this.writeSoon();
  }

  look(viewpoint) {
    if (JSON.stringify(viewpoint) === JSON.stringify(this.viewpoint)) return;
    this.viewpoint = viewpoint;
    this.writeSoon();
  }

  writeSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write(), 200);
  }

  write() {
    if (this.enabled && !this.leaving && this.url !== location.href) history.replaceState(null, "", this.url);
  }
}
