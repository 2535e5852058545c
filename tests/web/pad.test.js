import { distance, nearest, pointsAlong } from "../../dashboard/web/yours/freehand.js";
import { Hand, RING } from "../../dashboard/web/yours/hand.js";
import { assert } from "./helpers.js";

const PIXEL = 0.01;
const SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]];

/** What a hand needs of the pad. */
class Paper {
  points = [];
  chosen = 0;
  asked = [];
  outline = { crossings: [] };
  model = { closed: true };
  hand = new Hand(this);

  constructor(...clicks) {
    for (const place of clicks) this.trace([place]);
  }

  get places() {
    return this.points.map(([x, y]) => [x, y]);
  }

  trace([first, ...rest], pointerType = "mouse") {
    this.hand.press(first, PIXEL, pointerType);
    for (const place of rest) this.hand.move(place);
    this.hand.release();
    return this;
  }

  choose(index) {
    this.chosen = index;
  }

  ask(step) {
    this.asked.push(step);
  }

  move(point) {
    this.hand.interrupt();
    this.points = this.points.with(this.chosen, point);
  }

  insert(added, points, after) {
    const at = Math.min(after + 1, points.length);
    [this.points, this.chosen] = [points.toSpliced(at, 0, ...added), at + added.length - 1];
  }
}

const circle = (turns, count = 200) =>
  Array.from(
    { length: count + 1 },
    (_, i) => [Math.cos, Math.sin].map((wave) => wave(2 * Math.PI * turns * i / count)),
  );

Deno.test("clicks beside and on earlier points keep their order", () => {
  for (const through of [[1.1, -1], [1.01, -1], [-1, -1]]) {
    const clicks = [...SQUARE, through, [0, 0]];
    assert.deepEqual(new Paper(...clicks).places, clicks);
  }
});

Deno.test("a last click near the first point closes the loop, and a double click is one point", () => {
  assert.deepEqual(new Paper(...SQUARE, [-1.1, -1]).places, SQUARE);
  assert.deepEqual(new Paper(...SQUARE, [-1, 1.02], [0, 0]).places, [...SQUARE, [0, 0]]);
});

Deno.test("after a drag, or a second click on a point, the next point goes after that one", () => {
  const dragged = new Paper(...SQUARE).trace([[1, -1], [1.5, -1]]).trace([[1.5, 0]]);
  assert.deepEqual(dragged.places.slice(1, 4), [[1.5, -1], [1.5, 0], [1, 1]]);
  assert.deepEqual(new Paper(...SQUARE, [1, -1], [1, -1], [1.5, 0]).places, SQUARE.toSpliced(2, 0, [1.5, 0]));
});

Deno.test("a click that slips moves nothing", () => {
  assert.deepEqual(new Paper(...SQUARE).trace([[1, -1], [1.03, -1]]).places, SQUARE);
});

Deno.test("all of a ring switches its crossing, unless the drawing goes on through it", () => {
  for (const isUnsettled of [false, true]) {
    const [paper, rim] = [new Paper(...SQUARE), [0.99 * RING, 0]];
    paper.outline = { crossings: [{ place: [0, 0], is_unsettled: isUnsettled }] };
    assert.deepEqual([paper.trace([rim]).asked, paper.places], [[{ switch: [0, 0] }], SQUARE]);
    assert.deepEqual(paper.trace([[0, -1.5]]).places.slice(4), isUnsettled ? [rim, [0, -1.5]] : [[0, -1.5]]);
  }
});

Deno.test("a dot in a ring is chosen first, unless the strands touch there", () => {
  for (const [bridge, switches] of [[[], 0], [null, 1]]) {
    const paper = Object.assign(new Paper(...SQUARE), { outline: { crossings: [{ place: [1, -1], bridge }] } });
    assert.equal(paper.trace([[1, -1]]).asked.length, switches);
  }
});

Deno.test("a finger draws on an empty pad, and leaves a finished curve to scroll", () => {
  assert.ok(new Paper().trace(circle(1), "touch").places.length > 6);
  assert.deepEqual(new Paper(...SQUARE).trace([[0, 0], [0, 0.5]], "touch").places, SQUARE);
});

Deno.test("a loop that runs past its start, or stops short of it, goes round once with no kink", () => {
  for (const turns of [0.97, 1, 1.1]) {
    const points = pointsAlong(circle(turns), true);
    const angles = points.map(([x, y]) => (Math.atan2(y, x) + 2 * Math.PI) % (2 * Math.PI));
    assert.deepEqual(angles, angles.toSorted((a, b) => a - b));
    for (const [i, point] of points.entries()) {
      const span = distance(point, points.at(i - 1));
      assert.ok(span > 0.25 && span < 1.1, `${span}`);
    }
  }
});

Deno.test("a stroke keeps its ends and its corners, and not its trembling", () => {
  const stroke = Array.from({ length: 201 }, (_, i) => [1.5 - Math.abs(i - 100) / 50, 0.003 * i + 0.01 * Math.sin(i)]);
  const points = pointsAlong(stroke, false);
  assert.ok(points.length < 10);
  for (const i of [0, 100, 200]) assert.ok(nearest(points, stroke[i]).distance < 0.25);
});
