// A sweep as an animation: the browser shows its views one after another, as if the slider moved by itself.

import { icon, iconButton, nextFrame, saveBlob } from "../dom.js";
import { inflate, openPacket } from "../packets.js";
import { paintScene } from "../scene/capture.js";
import { videoOf } from "../scene/recorder.js";
import { FRAME_RATE } from "../scene/webm.js";

// One lap takes this long, unless a view would then stand for longer than the second number.
const [SECONDS, MOST_SECONDS_A_VIEW] = [8, 0.5];

export class Film {
  /** What is under way: its `button`, and the `position` that it has come to. */
  run = null;
  /** The frames that were fetched last, and what they are frames of. */
  kept = null;

  /** @param {import("./sweep.js").Sweep} sweep */
  constructor(sweep) {
    this.sweep = sweep;
    this.frame = sweep.frame;
    const button = (name, label, stopping, work) => {
      const made = iconButton(name, label, (event) => event.detail > 1 || this.toggle(made, work));
      return Object.assign(made, { faces: [[name, label], stopping] });
    };
    this.buttons = [
      button("play", "Play the sweep", ["pause", "Pause the sweep"], (run, frames) => this.play(run, frames)),
      button("record", "Record the sweep", ["stop", "Stop recording"], (run, frames) => this.record(run, frames)),
    ];
  }

  /** All that the frames depend on. */
  get basis() {
    const { settings } = this.sweep.news;
    return `${this.frame.ahead.basis(settings.fields.x)} ${settings.done} ${this.sweep.questions.busy}`;
  }

  follow() {
    const { news } = this.sweep;
    if (this.run && (!news || this.run.basis !== this.basis)) this.stop(false);
    if (!news) this.kept = null;
    for (const button of this.buttons) button.disabled = !news?.settings.done || news.settings.working;
    this.buttons[1].hidden = !this.frame.chrome.pictures.includes("Scene");
  }

  async toggle(button, work) {
    const isStop = this.run?.button === button;
    this.stop();
    if (isStop) return;
    this.frame.commit();
    const run = { button, name: this.sweep.news.settings.fields.x, basis: this.basis, position: null };
    try {
      const frames = await this.frames(run);
      if (this.run === run) await work(run, frames);
    } catch (error) {
      if (this.run === run) this.sweep.say(error.message);
    }
    if (this.run === run) this.stop(false);
  }

  async frames(run) {
    const isKept = this.kept?.basis === run.basis;
    // Asking stops what is under way, so it comes first.
    const asked = isKept ? null : this.frame.take({ type: "sweep-film" });
    this.run = run;
    this.dress();
    if (!isKept) {
      this.sweep.say("Fetching the views…");
      run.isFetching = true;
      const { packed, caveat, error } = await asked;
      run.isFetching = false;
      if (error) throw new Error(error);
      this.kept = { basis: run.basis, caveat, frames: openPacket(await inflate(packed)).content };
    }
    if (this.run === run) this.sweep.say(this.kept.caveat);
    return this.kept.frames;
  }

  /** End what is under way. With `stays`, the view on show becomes the page's own, so that all that is taken has it. */
  stop(stays = true) {
    const { run, frame } = this;
    if (!run) return;
    this.run = null;
    this.dress();
    if (run.isFetching) frame.post({ type: "sweep-film-stop" });
    if (run.isFetching || run.button === this.buttons[1]) this.sweep.say(run.outcome);
    if (run.position == null) return;
    if (stays) return this.sweep.setSlider(run.name, String(run.position));
    if (frame.controls.busy) return;
    frame.controls.built.get(run.name)?.show(frame.state.values[run.name]);
    frame.preview(null);
  }

  dress() {
    for (const button of this.buttons) {
      const [name, label] = button.faces[Number(button === this.run?.button)];
      Object.assign(button, { title: label, ariaLabel: label });
      button.replaceChildren(icon(name));
    }
  }

  /** Show a view. Any change that the visitor makes ends the film instead. */
  show(run, [position, snapshot]) {
    if (this.run === run && this.frame.controls.busy && run.position != null) this.stop(false);
    if (this.run !== run) return false;
    run.position = position;
    this.frame.controls.built.get(run.name)?.show(String(position));
    this.frame.preview(snapshot);
    return true;
  }

  async play(run, frames) {
    const pace = 1000 * secondsAView(frames);
    const first = Math.max(0, frames.findIndex(([position]) => position > this.sweep.here));
    for (let start = performance.now(), shown = null; this.run === run; await nextFrame()) {
      const next = frames[(first + Math.floor((performance.now() - start) / pace)) % frames.length];
      if (next !== shown || this.frame.controls.busy) this.show(run, shown = next);
    }
  }

  // Each view is waited for, so a slow machine takes longer and loses nothing.
  async record(run, frames) {
    const { scene } = this.frame;
    if (!scene?.canSave) throw new Error("There is no picture to record.");
    const { label, shown } = this.sweep.news.settings;
    let video = null;
    run.outcome = "Nothing was recorded.";
    try {
      for (const [index, [position, snapshot]] of frames.entries()) {
        this.sweep.say(`Recording ${index + 1} / ${frames.length}`);
        do {
          if (!this.show(run, frames[index])) return;
          await scene.request();
          if (!scene.notice.hidden) throw new Error("Not saved: the picture was lost.");
        } while (!scene.canSave || (snapshot.picture && scene.shown?.key !== snapshot.picture.key));
        video ??= videoOf(scene);
        const numbers = snapshot.readouts.filter((one) => shown.some((y) => `${y}, `.startsWith(`${one.label}, `)));
        const words = [{ label, value: String(Number(position.toPrecision(6))).replace("-", "−") }, ...numbers];
        paintScene(scene, video.canvas, words.map(({ label, value }) => `${label} = ${value}`).join("\n"));
        await video.add(Math.max(1, Math.round(FRAME_RATE * secondsAView(frames))));
      }
      saveBlob(await video.finish(), `${this.frame.chrome.page}-sweep.webm`);
      run.outcome = "Video saved.";
    } catch (error) {
      run.outcome = error.message;
    } finally {
      video?.close();
    }
  }
}

function secondsAView(frames) {
  return Math.min(SECONDS / frames.length, MOST_SECONDS_A_VIEW);
}
