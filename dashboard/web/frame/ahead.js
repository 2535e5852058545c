// Results for a slider's other positions, fetched before the drag gets there. They are computed, never interpolated.

import { inflate, openPacket } from "../packets.js";

const BATCH = 48;
const MOST_BYTES = 30e6;

export class Ahead {
  token = 0;
  awaited = 0;
  /** What is known along one slider while the other values stay: `found` has a snapshot, or null, by position. */
  along = null;
  isAsking = false;

  /** @param {Lab.Send} send */
  constructor(send) {
    this.send = send;
  }

  /**
   * The host's state. Anything but the slider's own value makes what is known worthless.
   * @param {Lab.State} state
   */
  follow(state) {
    this.state = state;
    if (this.along && this.along.basis !== this.basis(this.along.spec.name)) this.along = null;
  }

  /** Other values are on their way, until the host has answered this message. */
  forgetUntil(serial) {
    [this.along, this.awaited] = [null, serial];
  }

  basis(name) {
    const fields = new URLSearchParams(this.state.link);
    fields.delete(name);
    return `${fields} ${this.state.backdrop}`;
  }

  /**
   * Return the snapshot at a position if it is known, and with `fetchMore`, ask for those round it.
   * @param {Lab.Control} spec
   */
  at(spec, position, fetchMore) {
    if (this.state.acknowledged < this.awaited) return null;
    if (JSON.stringify(this.along?.spec) !== JSON.stringify(spec)) {
      if (!fetchMore) return null;
      this.along = { spec, basis: this.basis(spec.name), found: new Map(), bytes: 0, token: ++this.token };
      this.isAsking = false;
    }
    this.centre = position;
    if (fetchMore) this.ask();
    return this.along.found.get(position);
  }

  // One request at a time, so that a real answer never waits behind many of these.
  ask() {
    const { spec, found, bytes, token } = this.along;
    const all = positionsOf(spec);
    const here = all.reduce(
      (best, value, i) => (Math.abs(value - this.centre) < Math.abs(all[best] - this.centre) ? i : best),
      0,
    );
    const nearest = all.map((value, i) => [Math.abs(i - here), value]).sort((a, b) => a[0] - b[0]).map(([, value]) =>
      value
    );
    // Where results are large, only the neighbourhood is worth its bytes.
    const reach = bytes / found.size > 40e3 ? 9 : Infinity;
    const positions = nearest.slice(0, reach).filter((value) => !found.has(value)).slice(
      0,
      found.size ? BATCH : BATCH / 3,
    );
    if (this.isAsking || !positions.length || bytes > MOST_BYTES) return;
    this.isAsking = true;
    this.send({ type: "ahead", name: spec.name, positions: positions.map(String), token });
  }

  /** @param {Partial<Lab.Reply>} reply */
  async receive({ token, packed }) {
    const bytes = await inflate(packed);
    const { content } = openPacket(bytes);
    if (!this.learn(token, content)) return;
    this.along.bytes += bytes.byteLength;
    if (content.length) this.ask();
  }

  /** Keep pairs of a position and its snapshot, unless the request for them is out of date. */
  learn(token, pairs) {
    if (token !== this.along?.token) return false;
    for (const [position, snapshot] of pairs) this.along.found.set(position, snapshot);
    this.isAsking = false;
    return true;
  }
}

/** @param {Lab.Control} spec */
function positionsOf({ stops, range }) {
  if (stops) return stops;
  const [low, high, step] = range;
  return Array.from(
    { length: Math.min(5000, Math.floor((high - low) / step + 1e-9) + 1) },
    (_, i) => Number((low + i * step).toFixed(10)),
  );
}
