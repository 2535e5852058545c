// What a mouse or a finger means on the pad: to place a point, choose or drag one, switch a crossing, or draw.

import { distance, nearest, pointsAlong } from "./freehand.js";

// In pixels: how far a point can be gripped from, the least radii of its dot and of a ring, and how far a click may slip.
const PIXELS = { touch: { grip: 20, dot: 10, ring: 16, slip: 10 }, other: { grip: 12, dot: 6, ring: 10, slip: 5 } };
/** The radius of a crossing's ring, in the pad's units. */
export const RING = 0.13;
// A line may pass through a point or a crossing, or a few in a row. More clicks on them are a look round.
const MOST_PASSED = 3;

export class Hand {
  /** The press under way. */
  held = null;
  /**
   * Set while points are placed in order. A click on an earlier point, or on a crossing that the next point
   * would move, acts as ever. But if the drawing then goes on, that click was a place that it `passed`.
   */
  trail = null;

  constructor(pad) {
    this.pad = pad;
  }

  /** Whether the press may become a drag. A finger beside a finished curve scrolls the page instead. */
  get takesDrag() {
    const { held } = this;
    return Boolean(held) && (held.grips || !held.isFinger || held.before.length < 3);
  }

  /** `pixel` is the size of one in the pad's units. */
  press(place, pixel, pointerType) {
    const { points, chosen, outline } = this.pad;
    const { grip, dot, ring, slip } = PIXELS[pointerType] ?? PIXELS.other;
    const point = nearest(points, place);
    const crossing = nearest(outline.crossings.map((one) => one.place), place);
    // While edits are unanswered, the rings are those of an earlier curve.
    const isInRing = crossing.distance < Math.max(RING, ring * pixel) && !(this.trail && this.pad.isEditing);
    this.held = {
      stroke: [place],
      before: points,
      after: chosen,
      point: point.index,
      grips: point.distance < grip * pixel,
      // Within a ring, only the dot as it is drawn is not the ring.
      isOnDot: point.distance < (isInRing ? PIXELS.other.dot : dot) * pixel,
      crossing: isInRing ? outline.crossings[crossing.index] : null,
      slip: slip * pixel,
      isFinger: pointerType === "touch",
      gesture: null,
    };
  }

  move(place) {
    const { held, pad } = this;
    if (!held || (!held.gesture && distance(held.stroke[0], place) < held.slip)) return;
    if (!this.takesDrag) return this.cancel();
    if (!held.gesture && !held.grips) [held.before, held.after] = this.drawnSoFar();
    held.gesture ??= newGesture();
    if (held.grips) {
      const moved = held.before[held.point].map((value, k) => (k < 2 ? value + place[k] - held.stroke[0][k] : value));
      pad.choose(held.point);
      pad.move(moved, held.gesture);
    } else {
      held.stroke.push(place);
      const isLoop = pad.model.closed && !held.before.length;
      this.place(pointsAlong(held.stroke, isLoop), held.before, held.after, held.gesture);
    }
  }

  release() {
    const { held, pad, trail } = this;
    this.held = null;
    if (!held || held.gesture) return;
    const { stroke: [place], point, crossing, isOnDot, grips } = held;
    // While drawing, only the dot itself is the point; but any click near the first point closes the loop.
    const closes = point === 0 && pad.points.length > 2;
    // A point that lies on a crossing is chosen, and a second click switches. But strands that touch are woven at once.
    if (crossing && !(crossing.bridge && isOnDot && point !== pad.chosen)) {
      this.pass(crossing.is_unsettled && place);
      pad.ask({ switch: crossing.place });
    } else if (isOnDot || (grips && (!trail || closes))) {
      // A further click on the newest point changes nothing, and one on another shows that this one is meant.
      if (point !== pad.chosen || trail?.passed.length) this.pass(point !== pad.chosen && place);
      pad.choose(point);
    } else this.place([place], ...this.drawnSoFar());
  }

  cancel() {
    this.held = null;
  }

  /** The points have changed, and not by a click or a stroke. Work on the newest point leaves the drawing open. */
  interrupt() {
    if (this.trail?.passed.length || this.pad.chosen < this.pad.points.length - 1) this.trail = null;
  }

  /** Remember a click that may prove to be part of the drawing, or with false, end the drawing. */
  pass(place) {
    const { trail } = this;
    if (!trail || !place || trail.passed.length === MOST_PASSED) return void (this.trail = null);
    if (!trail.passed.length) trail.points = this.pad.points;
    trail.passed.push(place);
  }

  /** The points from which to go on, and the number of the one after which new ones go. */
  drawnSoFar() {
    const { points, passed = [] } = this.trail ?? {};
    if (!passed.length) return [this.pad.points, this.pad.chosen];
    const all = [...points, ...passed.map((place) => [...place, points.at(-1)[2]])];
    return [all, all.length - 1];
  }

  place(places, points, after, gesture = newGesture()) {
    const { pad } = this;
    const overrules = Boolean(this.trail?.passed.length);
    pad.insert(places.map((place) => [...place, points[after]?.[2] ?? 0]), points, after, gesture, overrules);
    this.trail = pad.chosen === pad.points.length - 1 ? { points: null, passed: [] } : null;
  }
}

export const newGesture = () => String(Math.random());
