// A stroke of the hand as a few control points. Lengths are in the pad's units, of which it is four wide.

// A stroke may stray this far from the line between two points: more than a hand trembles, less than it means.
const STRAY = 0.06;
const LONGEST_SPAN = 0.8;
// An end this near to the point before it, or to the start of a loop, would only make a kink.
const SHORTEST_SPAN = 0.25;
// The last part of a loop, which may run on past its start.
const OVERSHOOT = 0.15;

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function nearest(places, to) {
  const distances = places.map((place) => distance(place, to));
  const least = Math.min(...distances);
  return { index: distances.indexOf(least), distance: least };
}

/** Places of a stroke, in its order, that are closer together where it bends. A loop stops short of its start. */
export function pointsAlong(stroke, isLoop) {
  const path = isLoop ? untilClosed(stroke) : stroke;
  const kept = [0];
  for (let i = 2; i < path.length; i++) if (!isStraight(path.slice(kept.at(-1), i + 1))) kept.push(i - 1);
  const points = kept.map((i) => path[i]);
  if (distance(points.at(-1), path.at(-1)) > SHORTEST_SPAN) points.push(path.at(-1));
  if (isLoop && points.length > 3 && distance(points.at(-1), points[0]) < SHORTEST_SPAN) points.pop();
  return points;
}

function isStraight(piece) {
  const [from, to] = [piece[0], piece.at(-1)];
  const span = distance(from, to);
  const aside = ([x, y]) => Math.abs((x - from[0]) * (to[1] - from[1]) - (y - from[1]) * (to[0] - from[0]));
  const isAlong = (place) => aside(place) <= STRAY * span && distance(from, place) <= span + STRAY;
  return span <= LONGEST_SPAN && piece.every(isAlong);
}

function untilClosed(stroke) {
  let length = 0;
  const lengths = stroke.map((place, i) => length += i && distance(stroke[i - 1], place));
  const from = lengths.findIndex((one) => one >= (1 - OVERSHOOT) * length);
  const closest = nearest(stroke.slice(from), stroke[0]);
  return closest.distance < SHORTEST_SPAN ? stroke.slice(0, from + closest.index + 1) : stroke;
}
