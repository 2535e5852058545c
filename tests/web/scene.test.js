import { turnedByKey } from "../../dashboard/web/scene/keys.js";
import { add, ballMesh, cross, size, tubeMesh } from "../../dashboard/web/scene/meshes.js";
import { Player } from "../../dashboard/web/scene/player.js";
import { assert, assertNear, provide, provideDocument, shared } from "./helpers.js";

provideDocument();
provide({ matchMedia: () => ({ matches: false }), requestAnimationFrame() {} });

const triangles = ({ i, j, k }) => i.map((_, t) => [i[t], j[t], k[t]]);

function volumeOf(mesh) {
  return triangles(mesh).reduce((sum, corners) => {
    const [a, b, c] = corners.map((v) => [mesh.x[v], mesh.y[v], mesh.z[v]]);
    return sum + cross(a, b).reduce((dot, value, axis) => dot + value * c[axis], 0) / 6;
  }, 0);
}

Deno.test("a tube on the screen is closed, and holds as much as the one that is downloaded", () => {
  for (const { points, radius, volume } of shared.tubes) {
    const mesh = tubeMesh(Float32Array.from(points), true, radius);
    const edges = new Set(triangles(mesh).flatMap(([a, b, c]) => [`${a} ${b}`, `${b} ${c}`, `${c} ${a}`]));
    assert.ok([...edges].every((edge) => edges.has(edge.split(" ").reverse().join(" "))));
    assertNear(volumeOf(mesh) / volume, 1, 0.005);
  }
});

Deno.test("a ball's vertices lie at its radius", () => {
  const { x, y, z } = ballMesh(Float32Array.of(1, 2, 3), 0.5);
  x.forEach((_, v) => assertNear(size(add([x[v], y[v], z[v]], [1, 2, 3], -1)), 0.5, 1e-6));
});

Deno.test("an arrow key turns the camera at one distance, and its opposite turns it back", () => {
  const camera = [1, -2, 0, 0, 0, 0, 0, 0, 1];
  const turned = turnedByKey(camera, "ArrowUp");
  assertNear(size(turned.slice(0, 3)), Math.sqrt(5), 1e-12);
  assert.ok(Math.abs(turned[2]) > 0.1);
  turnedByKey(turned, "ArrowDown").forEach((value, i) => assertNear(value, camera[i], 1e-12));
});

const player = () => new Player(() => {}, () => {});
const clockOf = (count, more) => ({ times: [...Array(count).keys()], end: 9, key: "run", autoplay: true, ...more });

Deno.test("a time is the same frame on the screen as in Python's figures", () => {
  for (const { clock, shots } of shared.clocks) {
    for (const { time, frame, progress } of shots) {
      const shown = Object.assign(player(), { clock, time });
      assertNear(shown.frame, frame, 1e-12);
      assertNear(shown.progress, progress, 1e-12);
    }
  }
});

Deno.test("a pause outlasts frames that are computed again, but not the visitor's next move", () => {
  const paused = player();
  paused.setClock(clockOf(6), true);
  paused.seek(4);
  const times = [1, 3, 10].map((count) => (paused.setClock(clockOf(count), count === 10), paused.time));
  assert.deepEqual(times, [0, 2, 4]);
  paused.setClock(clockOf(2), false);
  paused.seek(1);
  paused.setClock(clockOf(10), true);
  assert.equal(paused.time, 1);
});

Deno.test("a family plays on from the member on show, but from its start after a preset", () => {
  const [ticked, chosen, family] = [player(), player(), clockOf(10, { stands_for: "position" })];
  chosen.cue(null);
  for (const one of [ticked, chosen]) one.setClock(family, true, 6);
  assert.deepEqual([ticked.time, chosen.time, Boolean(ticked.playing)], [6, 0, true]);
});
