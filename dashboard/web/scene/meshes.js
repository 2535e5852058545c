// Triangle meshes for tubes, balls and arrows, from flat arrays of coordinates.

export const add = (a, b, scale = 1) => [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const size = (a) => Math.sqrt(dot(a, a));
export const unit = (a) => (size(a) > 0 ? add([0, 0, 0], a, 1 / size(a)) : [0, 0, 1]);
const normalTo = (t) => unit(cross(t, Math.abs(t[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
const rows = (flat) => Array.from({ length: flat.length / 3 }, (_, i) => [...flat.subarray(3 * i, 3 * i + 3)]);

// A surface swept by circles. A ring has a centre, a unit tangent, a radius and a value.
class Sweep {
  constructor(sides) {
    this.sides = sides;
    this.x = [];
    this.y = [];
    this.z = [];
    this.i = [];
    this.j = [];
    this.k = [];
    this.intensity = [];
  }

  strip(rings, closed = false) {
    const { sides } = this;
    const normals = [normalTo(rings[0].tangent)];
    for (const { tangent } of [...rings.slice(1), rings[0]]) {
      const carried = add(normals.at(-1), tangent, -dot(normals.at(-1), tangent));
      normals.push(size(carried) > 1e-6 ? unit(carried) : normalTo(tangent));
    }
    // A closed tube spreads its holonomy along its length, so that the last ring meets the first.
    const miss = Math.atan2(dot(cross(normals.at(-1), normals[0]), rings[0].tangent), dot(normals.at(-1), normals[0]));
    const steps = Math.round((miss * sides) / (2 * Math.PI));
    const twist = closed ? (miss - (2 * Math.PI * steps) / sides) / rings.length : 0;
    const first = this.x.length;
    rings.forEach(({ centre, tangent, radius, value, mitre }, r) => {
      const widen = (axis) => (mitre ? add(axis, mitre.across, (mitre.factor - 1) * dot(axis, mitre.across)) : axis);
      const [u, v] = [normals[r], cross(tangent, normals[r])].map(widen);
      for (let s = 0; s < sides; s++) {
        const angle = (2 * Math.PI * s) / sides + twist * r;
        const [a, b] = [radius * Math.cos(angle), radius * Math.sin(angle)];
        this.x.push(centre[0] + a * u[0] + b * v[0]);
        this.y.push(centre[1] + a * u[1] + b * v[1]);
        this.z.push(centre[2] + a * u[2] + b * v[2]);
        this.intensity.push(value);
        if (r === rings.length - 1 && !closed) continue;
        const here = (side) => first + r * sides + (side % sides);
        const next = (side) => (r < rings.length - 1 ? here(side) + sides : first + ((side - steps + sides) % sides));
        this.i.push(here(s), here(s + 1));
        this.j.push(here(s + 1), next(s + 1));
        this.k.push(next(s), next(s));
      }
    });
    return this;
  }
}

function domeRings(centre, tangent, radius, value, degrees) {
  return degrees.map((degree) => {
    const angle = (degree * Math.PI) / 180;
    const place = add(centre, tangent, radius * Math.sin(angle));
    return { centre: place, tangent, radius: radius * Math.max(Math.cos(angle), 1e-3), value };
  });
}

export function tubeMesh(flat, closed, radius, values) {
  const points = rows(flat);
  const n = points.length;
  const edge = (i) => add(points[(i + 1 + n) % n], points[(i + n) % n], -1);
  const stride = Math.ceil(n / 1500);
  const rings = [];
  points.forEach((centre, i) => {
    const [before, after] = [edge(closed || i ? i - 1 : 0), edge(closed || i < n - 1 ? i : i - 1)];
    const [from, to, value] = [unit(before), unit(after), values ? values[i] : 0];
    const turn = Math.acos(Math.min(1, Math.max(-1, dot(from, to))));
    const joint = (tangent, more) => rings.push({ centre, tangent, radius, value, ...more });
    if (turn < 0.35) {
      if (i % stride === 0 || i === n - 1) joint(unit(add(from, to)));
      return;
    }
    // A real corner joins straight pipes: by a mitre, or by a ball where the curve nearly turns back.
    const lead = radius * (0.3 + Math.tan(Math.min(turn, 2) / 2));
    const hasRoom = 2.2 * lead < Math.min(size(before), size(after));
    if (hasRoom) joint(from, { centre: add(centre, from, -lead) });
    if (turn < 2) {
      joint(unit(add(from, to)), { mitre: { across: unit(add(to, from, -1)), factor: 1 / Math.cos(turn / 2) } });
    } else {
      const across = turn < 3.14 ? unit(add(to, from, -dot(from, to))) : normalTo(from);
      for (let step = 0; step <= 6; step++) {
        joint(add(add([0, 0, 0], from, Math.cos((turn * step) / 6)), across, Math.sin((turn * step) / 6)));
      }
    }
    if (hasRoom) joint(to, { centre: add(centre, to, lead) });
  });
  if (!closed) {
    const [head, tail] = [rings[0], rings.at(-1)];
    rings.unshift(...domeRings(head.centre, head.tangent, radius, head.value, [-90, -60, -30]));
    rings.push(...domeRings(tail.centre, tail.tangent, radius, tail.value, [30, 60, 90]));
  }
  return new Sweep(rings.length > 600 || radius < 0.015 ? 8 : 14).strip(rings, closed);
}

export function ballMesh(flat, radius) {
  const centres = rows(flat);
  const few = centres.length < 30;
  const latitudes = few ? [-90, -70, -50, -30, -10, 10, 30, 50, 70, 90] : [-90, -54, -18, 18, 54, 90];
  const sweep = new Sweep(few ? 16 : 8);
  for (const centre of centres) sweep.strip(domeRings(centre, [0, 0, 1], radius, 0, latitudes));
  return sweep;
}

export function arrowMesh(flatTails, flatVectors, radius) {
  const sweep = new Sweep(flatTails.length < 30 ? 14 : 6);
  const [tails, vectors] = [rows(flatTails), rows(flatVectors)];
  vectors.forEach((vector, i) => {
    const length = size(vector);
    if (!(length > 1e-6)) return;
    const [tail, tangent] = [tails[i % tails.length], unit(vector)];
    const shaft = Math.min(radius, length / 12);
    const neck = length - 7 * shaft;
    // A second ring beside each edge keeps the flat ends from bending the light on the shaft and the head.
    const gap = shaft / 50;
    const stem = [[0, 0.01], [0, 1], [gap, 1], [neck - gap, 1], [neck, 1]];
    const outline = [...stem, [neck, 2.6], [neck + gap, 2.6], [length, 0.01]];
    sweep.strip(
      outline.map(([along, r]) => ({ centre: add(tail, tangent, along), tangent, radius: r * shaft, value: 0 })),
    );
  });
  return sweep;
}
