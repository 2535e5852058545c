// The address is the state: the server's values, and the camera, time and modes that live in the browser.

class Address {
  constructor(send) {
    Object.assign(this, { link: "", viewpoint: {}, modes: new Set(), enabled: false, place: null, returning: 0 });
    addEventListener("popstate", () => {
      if (!this.enabled) return;
      this.link = this.place = null;
      this.returning = send({ type: "open", query: location.search.slice(1) });
    });
  }

  get url() {
    if (!this.link) return location.href;
    const { camera, time } = this.viewpoint;
    const parts = [this.link, ...[...this.modes].map((mode) => `${mode}=1`)];
    if (camera) parts.push(`camera=${camera.map((value) => Number(value.toFixed(4)))}`);
    if (time != null) parts.push(`time=${Number(time.toPrecision(7))}`.replace("e+", "e"));
    return `${location.origin}${location.pathname}?${parts.join("&")}`;
  }

  // A new page or lesson step is an entry in the history. A drag is not.
  update({ link, acknowledged }, place) {
    // After Back, news of the view that is being left must not overwrite the entry.
    if (acknowledged < this.returning) return;
    const moved = this.place && place !== this.place;
    [this.link, this.place] = [link, place];
    if (moved) this.viewpoint = {};
    if (moved && this.enabled) history.pushState(null, "", this.url);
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
    if (this.enabled && this.url !== location.href) history.replaceState(null, "", this.url);
  }
}

// The server stores nothing, so after a lost connection the address alone brings the page back.
function reloadWhenServerReturns(address) {
  address.write();
  const probe = document.querySelector('script[src*="static/js/bokeh"]')?.src ?? location.href;
  const poll = async () => {
    const answer = await fetch(probe, { method: "HEAD", cache: "no-store" }).catch(() => null);
    if (answer?.ok) location.reload();
    else setTimeout(poll, 1500);
  };
  setTimeout(poll, 500 + 1000 * Math.random());
}
