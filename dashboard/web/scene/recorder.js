// One lap of an animation as a video. The clock is stepped by hand, so a slow machine takes longer and loses nothing.

import { element, icon, iconButton, saveBlob } from "../dom.js";
import { canvasFor, paintScene } from "./capture.js";
import { FRAME_RATE, Video } from "./webm.js";

const WIDEST = 1600;

/** An empty video of a scene's shape. */
export function videoOf(scene) {
  return new Video(canvasFor(scene, Math.min(2, WIDEST / scene.grid.clientWidth)));
}

export class Recorder {
  /** The recording under way. It waits for the run's last frame, and then keeps to that `picture`. */
  take = null;

  constructor(scene) {
    this.scene = scene;
    this.button = iconButton("record", "Record a video", (event) => event.detail > 1 || this.toggle());
    this.state = element("span.recording", { role: "status" });
    this.node = element(".recorder", { hidden: true }, this.state, this.button);
  }

  toggle() {
    if (this.take) this.take.isStopped = true;
    else if (this.scene.canSave) this.record();
  }

  /** Take note of a new picture or clock. */
  follow() {
    const { take, scene: { picture } } = this;
    this.node.hidden = !picture.clock && !take;
    if (take && (picture.clock?.key !== take.key || (take.picture ?? picture) !== picture)) this.abandon();
  }

  abandon() {
    if (this.take) this.take.isAbandoned = true;
  }

  async record() {
    const { player } = this.scene;
    const take = this.take = { key: player.clock.key, picture: null, isStopped: false, isAbandoned: false };
    let outcome = "Nothing recorded";
    try {
      this.show("Waiting for the last frame…");
      while (!player.finished && !take.isStopped && !take.isAbandoned) await new Promise((go) => setTimeout(go, 50));
      const blob = take.isStopped || take.isAbandoned ? null : await this.film(take);
      if (blob) saveBlob(blob, "elastica.webm");
      if (blob || take.isAbandoned) outcome = blob ? "Video saved" : "Not saved: the view changed";
    } catch (error) {
      outcome = `Not saved: ${error.message}`;
    }
    this.take = null;
    this.show(outcome);
    this.timer = setTimeout(() => this.show(""), 5000);
  }

  async film(take) {
    const { scene, scene: { player } } = this;
    const [{ times, blend, seconds }, wasPlaying, time] = [player.clock, player.playing, player.time];
    // Each computed frame gets the same number of the video's: as it is, or on its way to the next.
    const share = Math.max(1, Math.round(FRAME_RATE * seconds / player.speed.value / times.length));
    const steps = blend ? share : 1;
    const count = (times.length - 1) * steps + 1;
    const video = videoOf(scene);
    take.picture = scene.picture;
    player.node.inert = true;
    try {
      let step = 0;
      for (; step < count && !take.isStopped; step++) {
        this.show(`Recording ${step + 1} / ${count}`);
        const [frame, part] = [Math.floor(step / steps), (step % steps) / steps];
        player.seek(times[frame] + (part && part * (times[frame + 1] - times[frame])));
        do await scene.request(); while (!scene.canSave && scene.notice.hidden && !take.isAbandoned);
        if (take.isAbandoned) return null;
        if (!scene.canSave) throw new Error("the picture was lost");
        paintScene(scene, video.canvas, player.readout.textContent);
        await video.add(share / steps);
      }
      player.seek(time);
      if (wasPlaying) player.play();
      return step ? await video.finish() : null;
    } finally {
      video.close();
      player.node.inert = false;
    }
  }

  show(text) {
    clearTimeout(this.timer);
    this.state.textContent = text;
    // A reader of the screen need not hear of every frame.
    this.state.ariaBusy = String(Boolean(this.take?.picture));
    const label = this.take ? "Stop recording" : "Record a video";
    if (label === this.button.title) return;
    Object.assign(this.button, { title: label, ariaLabel: label });
    this.button.replaceChildren(icon(this.take ? "stop" : "record"));
    this.node.classList.toggle("running", Boolean(this.take));
  }
}
