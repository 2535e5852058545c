// The scene as a PNG or a video, made in the browser.

import { element, saveBlob } from "../dom.js";

function paintViewports(viewports, canvas) {
  const boxes = viewports.map((viewport) => viewport.node.getBoundingClientRect());
  const [left, top] = ["left", "top"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = ["right", "bottom"].map((side) => Math.max(...boxes.map((box) => box[side])));
  const zoom = viewports[0].gl.pixelRatio;
  const [width, height] = [right - left, bottom - top].map((extent) => 2 * Math.round((zoom * extent) / 2));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = viewports[0].colour("panel");
  context.fillRect(0, 0, width, height);
  context.fillStyle = viewports[0].colour("ink");
  context.font = `${15 * zoom}px system-ui, sans-serif`;
  context.textAlign = "center";
  viewports.forEach(({ gl, view }, index) => {
    const box = boxes[index];
    const [x, y] = [zoom * (box.left - left), zoom * (box.top - top)];
    gl.redraw(); // A WebGL canvas can be copied only just after it is drawn.
    context.drawImage(gl.canvas, x, y, zoom * box.width, zoom * box.height);
    context.fillText(view.title, x + (zoom * box.width) / 2, y + 24 * zoom);
  });
  return canvas;
}

export function savePicture(viewports) {
  // Twice the screen's resolution, for slides.
  const ratios = viewports.map(({ gl }) => gl.pixelRatio);
  const render = (factor) => viewports.forEach(({ gl }, index) => (gl.pixelRatio = factor * ratios[index]));
  render(2);
  paintViewports(viewports, element("canvas")).toBlob((blob) => saveBlob(blob, "elastica.png"));
  render(1);
  for (const { gl } of viewports) gl.redraw();
}

// Record one lap of the animation. Returns a function that ends the recording early.
export function recordVideo(scene, onEnd) {
  const canvas = paintViewports(scene.viewports, element("canvas"));
  const mimeType = ["video/webm", "video/mp4"].find((type) => MediaRecorder.isTypeSupported(type));
  const recorder = new MediaRecorder(canvas.captureStream(30), { mimeType, videoBitsPerSecond: 6e6 });
  const chunks = [];
  recorder.ondataavailable = (event) => chunks.push(event.data);
  recorder.onstop = () => saveBlob(new Blob(chunks, { type: mimeType }), `elastica.${mimeType.split("/")[1]}`);
  const stop = () => {
    scene.onDrawn = scene.player.onLap = null;
    recorder.stop();
    onEnd();
  };
  scene.player.seek(scene.player.start);
  scene.onDrawn = () => paintViewports(scene.viewports, canvas);
  scene.player.onLap = stop;
  recorder.start();
  scene.player.play();
  return stop;
}
