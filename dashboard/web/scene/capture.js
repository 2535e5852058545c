// The scene as it stands on the screen, with its titles and legend, painted on one canvas.

import { element, saveBlob, themeColour } from "../dom.js";

/** An empty canvas of the scene's shape, with `zoom` pixels to the screen's. Video needs even sides. */
export function canvasFor({ grid, legend }, zoom) {
  const sides = [grid.clientWidth, grid.clientHeight + legend.node.offsetHeight];
  const [width, height] = sides.map((side) => 2 * Math.round((zoom * side) / 2));
  return element("canvas", { width, height });
}

/** Paint the scene, and the lines of a `caption` at the top right. Each part goes where the page has laid it out. */
export function paintScene({ grid, legend, viewports }, canvas, caption = "") {
  const { left, top, width, height } = grid.getBoundingClientRect();
  const zoom = Math.min(canvas.width / width, canvas.height / (height + legend.node.offsetHeight));
  const context = canvas.getContext("2d", { alpha: false });
  context.resetTransform();
  context.fillStyle = themeColour(grid, "panel");
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.setTransform(zoom, 0, 0, zoom, -zoom * left, -zoom * top);
  for (const { gl, plot, title } of viewports) {
    const [box, ratio] = [plot.getBoundingClientRect(), gl.pixelRatio];
    gl.pixelRatio = Math.max(2, Math.round(zoom));
    gl.redraw(); // A WebGL canvas can be copied only just after it is drawn.
    context.drawImage(gl.canvas, box.left, box.top, box.width, box.height);
    if (gl.pixelRatio > 2) {
      gl.pixelRatio = ratio;
      gl.redraw();
    }
    paintWords(context, title);
  }
  for (const [swatch, colours] of legend.swatches) {
    const box = swatch.getBoundingClientRect();
    const paint = context.fillStyle = context.createLinearGradient(box.left, 0, box.right, 0);
    colours.forEach((colour, i) => paint.addColorStop(i / (colours.length - 1 || 1), themeColour(grid, colour)));
    context.beginPath();
    context.roundRect(box.left, box.top, box.width, box.height, box.height / 2);
    context.fill();
    paintWords(context, swatch.parentNode);
  }
  Object.assign(context, { font: "15px system-ui, sans-serif", fillStyle: themeColour(grid, "muted") });
  const lines = caption.split("\n");
  const room = Math.max(90, ...lines.map((line) => context.measureText(line).width + 12));
  const first = top + 24 + (lines.length > 1 ? Math.max(...viewports.map(({ title }) => title.offsetHeight)) : 0);
  lines.forEach((line, i) => context.fillText(line, left + width - room, first + 19 * i));
  return canvas;
}

function paintWords(context, node) {
  const { fontWeight, fontSize, fontFamily, color } = getComputedStyle(node);
  Object.assign(context, { font: `${fontWeight} ${fontSize} ${fontFamily}`, fillStyle: color });
  const range = new Range();
  for (const text of node.childNodes) {
    for (const { 0: word, index } of text.nodeValue?.matchAll(/\S+/g) ?? []) {
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      const { left, top } = range.getBoundingClientRect();
      context.fillText(word, left, top + context.measureText(word).fontBoundingBoxAscent);
    }
  }
}

export function savePicture(scene) {
  // Large enough for a slide, even from a phone.
  const zoom = Math.max(2, Math.min(4, Math.floor(3200 / scene.grid.clientWidth)));
  paintScene(scene, canvasFor(scene, zoom)).toBlob((blob) => saveBlob(blob, "elastica.png"));
}
