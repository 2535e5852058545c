// The clock of an animation, and its bar: play, scrub and speed. It runs in the browser alone.

import { element, icon, iconButton, paintTrack } from "../dom.js";

export class Player {
  clock = null;
  time = 0;
  /** @type {object | false} */
  playing = false;
  /** Whether no more frames will come, though the clock's end may lie beyond the last. */
  finished = true;
  /** A link's time, or that of a pause while the frames are computed again, until the visitor moves the clock. */
  requested = null;
  isCued = false;

  constructor(onTick, onSettle) {
    this.onTick = onTick;
    this.onSettle = onSettle;
    this.button = iconButton("play", "Play", () => this.toggle());
    this.scrubber = element("input", { type: "range", min: 0, step: "any", "aria-label": "Time" });
    this.scrubber.oninput = () => this.seek(Number(this.scrubber.value));
    this.scrubber.onkeydown = (event) => this.stepByKey(event);
    this.readout = element("span.time");
    const speeds = [0.25, 0.5, 1, 2, 4].map((speed) =>
      new Option(`${speed}×`, String(speed), speed === 1, speed === 1)
    );
    this.speed = element("select", { "aria-label": "Speed", title: "Speed" }, ...speeds);
    this.node = element(".player", { hidden: true }, this.button, this.scrubber, this.readout, this.speed);
  }

  get start() {
    return this.clock.times[0];
  }

  get last() {
    return this.clock.times.at(-1);
  }

  get end() {
    return this.finished ? this.last : this.clock.end ?? this.last;
  }

  get progress() {
    return this.clock ? (this.shownTime - this.start) / ((this.clock.end ?? this.last) - this.start || 1) : 1;
  }

  /** The time for the address. A playing animation has none. */
  get linkTime() {
    return this.requested ?? (this.clock && !this.playing ? this.shownTime * (this.clock.link_scale ?? 1) : null);
  }

  /** The time on show, as the value of the input that the clock stands for, if there is one. */
  get values() {
    return this.clock?.stands_for ? { [this.clock.stands_for]: this.shownTime.toPrecision(4) } : {};
  }

  // The frame on show, fractional if the clock blends.
  get frame() {
    if (!this.clock) return 0;
    const { times, blend } = this.clock;
    const after = times.findIndex((time) => time > this.time);
    if (after <= 0) return after ? times.length - 1 : 0;
    const frame = after - (times[after] - this.time) / (times[after] - times[after - 1]);
    return blend ? frame : Math.round(frame);
  }

  get shownTime() {
    return this.clock.blend ? this.time : this.clock.times[this.frame];
  }

  /** Have the next clock stand at a link's time, or with null, begin afresh. */
  cue(time) {
    [this.requested, this.isCued] = [time ?? null, true];
  }

  /** `moment` is the time of this clock that the still picture before it showed, if there was one. */
  setClock(clock, finished, moment = null) {
    const isNew = this.isCued || clock?.key !== this.clock?.key;
    const beginning = clock?.stands_for && !this.isCued ? moment : null;
    if (!clock || (isNew && !this.isCued)) this.requested = null;
    else if (!isNew && !this.playing && clock.times.at(-1) < this.time) this.requested = this.linkTime;
    [this.clock, this.finished, this.isCued] = [clock, finished, false];
    this.node.hidden = !clock;
    if (!clock) return this.halt();
    const asked = this.requested == null ? null : this.requested / (clock.link_scale ?? 1);
    // A link's time may be ahead of the frames that have arrived.
    this.time = Math.max(this.start, Math.min(asked ?? (isNew ? beginning ?? this.start : this.time), this.last));
    if (finished && Math.abs(asked - this.time) > 1e-6 * (this.last - this.start)) this.requested = null;
    if (isNew) {
      const plays = asked == null && clock.autoplay;
      const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
      // Without motion, a film that plays once shows how it ends.
      if (plays && still && !clock.loop) this.time = this.last;
      if (plays && !still) this.play();
      else this.halt();
    }
    this.refresh();
    this.onTick();
    this.onSettle();
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  play() {
    if (this.playing) return;
    this.requested = null;
    const run = (this.playing = {});
    let before = null;
    const tick = (now) => {
      if (this.playing !== run) return;
      const elapsed = Math.min((now - (before ?? now)) / 1000, 0.25);
      before = now;
      const { last } = this;
      const step = (elapsed * this.speed.value * ((this.clock.end ?? last) - this.start)) / this.clock.seconds;
      const ended = this.time >= last && last >= this.end - 1e-9 * Math.abs(this.end);
      this.time = ended ? this.start : Math.min(this.time + step, last);
      if (ended && !this.clock.loop && !this.restarting) {
        this.time = last;
        this.pause();
      }
      this.restarting = false;
      this.refresh();
      this.onTick();
      requestAnimationFrame(tick);
    };
    this.restarting = true;
    requestAnimationFrame(tick);
    this.refresh();
    this.onSettle();
  }

  pause() {
    this.requested = null;
    this.halt();
  }

  halt() {
    this.playing = false;
    this.refresh();
    this.onSettle();
  }

  seek(time) {
    this.time = Math.min(time, this.last);
    this.pause();
    this.onTick();
  }

  stepByKey(event) {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const { times } = this.clock;
    this.seek(times[Math.max(0, Math.min(times.length - 1, Math.round(this.frame) + step))]);
  }

  refresh() {
    if (!this.clock) return;
    const label = this.playing ? "Pause" : "Play";
    if (this.button.title !== label) {
      this.button.title = label;
      this.button.setAttribute("aria-label", label);
      this.button.replaceChildren(icon(label.toLowerCase()));
    }
    Object.assign(this.scrubber, { min: this.start, max: this.end, value: this.time });
    paintTrack(this.scrubber);
    this.readout.textContent = `${this.clock.label} = ${this.shownTime.toPrecision(3)}`;
    this.scrubber.setAttribute("aria-valuetext", this.readout.textContent);
  }
}
