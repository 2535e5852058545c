// Turning and zooming by keyboard.

import { add, cross, size, unit } from "./meshes.js";

/** The camera after a key, or null for a key that does not move it. */
export function turnedByKey(camera, key) {
  const turn = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[key];
  const zoom = { "+": 0.9, "=": 0.9, "-": 1.1 }[key];
  if (!turn && !zoom) return null;
  const [eye, centre, up] = [0, 3, 6].map((start) => camera.slice(start, start + 3));
  const gaze = add(eye, centre, -1);
  const right = unit(cross(up, gaze));
  const upright = unit(cross(gaze, right));
  const moved = unit(add(add(unit(gaze), right, 0.12 * (turn?.[0] ?? 0)), upright, -0.12 * (turn?.[1] ?? 0)));
  return [...add(centre, moved, size(gaze) * (zoom ?? 1)), ...centre, ...(turn?.[1] ? unit(cross(moved, right)) : up)];
}
