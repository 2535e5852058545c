// From the layers of components/encoding.py to Plotly traces.

import { arrowMesh, ballMesh, tubeMesh } from "./meshes.js";

// An array at a frame, which may be fractional. One without a leading axis stands still.
function atFrame(array, rank, frame) {
  if (!array || array.shape.length === rank) return array?.data;
  const count = array.shape[0];
  const stride = array.data.length / count;
  const slice = (i) => array.data.subarray(stride * Math.min(i, count - 1), stride * Math.min(i + 1, count));
  const [before, part] = [slice(Math.floor(frame)), frame % 1];
  if (!part) return before;
  const after = slice(Math.ceil(frame));
  return before.map((value, i) => value + part * (after[i] - value));
}

function columns(flat, names = "xyz", closed = false) {
  const n = flat.length / 3;
  const column = (axis) => Array.from({ length: n && n + Number(closed) }, (_, i) => flat[3 * (i % n) + axis]);
  return Object.fromEntries([...names].map((name, axis) => [name, column(axis)]));
}

const GLOSS = { ambient: 0.6, diffuse: 0.62, specular: 0.4, roughness: 0.35, fresnel: 0.15 };
const MATT = { ambient: 1, diffuse: 0, specular: 0, roughness: 1, fresnel: 0 };

function meshTrace({ x, y, z, i, j, k, intensity, sides }, layer, colour, scale) {
  const lighting = { ...(layer.lit === false ? MATT : GLOSS), facenormalsepsilon: 0, vertexnormalsepsilon: 0 };
  const typed = { x: Float32Array.from(x), y: Float32Array.from(y), z: Float32Array.from(z), i, j, k };
  const trace = {
    type: "mesh3d",
    ...typed,
    meta: { sides },
    lighting,
    lightposition: { x: 2000, y: 3000, z: 1e4 },
    flatshading: !!layer.faceted,
  };
  // Plotly keeps a mesh's old intensities when it turns plain, so a plain one has a scale of one colour.
  const plain = {
    intensity: new Float32Array(x.length),
    cmin: 0,
    cmax: 1,
    colorscale: [[0, colour], [1, colour]],
    showscale: false,
  };
  if (!layer.values) return { ...trace, ...plain };
  const [cmin, cmax] = layer.value_range;
  const colorscale = scale.map((stop, index) => [index / (scale.length - 1), stop]);
  return { ...trace, intensity, cmin, cmax, colorscale, showscale: false };
}

// Plotly reads tags in labels, and its WebGL text knows no entities.
const asPlainText = (text) => text.replace(/<(?=[a-z/])/gi, "<\u200b");

export function layerTrace(layer, frame, progress, colour, scale) {
  const points = atFrame(layer.points, 2, frame);
  const values = atFrame(layer.values, 1, frame);
  const mesh = (shape) => meshTrace(shape, layer, colour, scale);
  const scatter = (mode, style, flat = points) => ({
    type: "scatter3d",
    mode,
    ...columns(flat, "xyz", !!layer.closed),
    ...style,
  });
  if (!points.length) return scatter("lines", {});
  switch (layer.kind) {
    case "tube":
      return mesh(tubeMesh(points, layer.closed, layer.radius, values));
    case "balls":
      return mesh(ballMesh(points, layer.radius));
    case "arrows":
      return mesh(arrowMesh(points, atFrame(layer.vectors, 2, frame), layer.radius));
    case "surface":
      return mesh({ ...columns(points), ...columns(layer.triangles.data, "ijk"), intensity: values });
    case "dots":
      return scatter("markers", { marker: { color: colour, size: layer.size, opacity: 1 } });
    case "labels":
      return scatter("text", {
        text: layer.texts.map(asPlainText),
        textfont: { color: colour, size: layer.size, family: "system-ui, sans-serif" },
      });
    default: {
      const drawn = layer.trail ? points.subarray(0, 3 * (1 + Math.round(progress * (points.length / 3 - 1)))) : points;
      return scatter("lines", {
        line: { color: colour, width: layer.width, dash: layer.dashed ? "longdash" : "solid" },
      }, drawn);
    }
  }
}

export const moves = (layer) =>
  layer.trail || layer.points.shape.length > 2 || layer.vectors?.shape.length > 2 || layer.values?.shape.length > 1;
