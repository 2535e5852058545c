// The scene as a Panel component.

export function render({ model, view }) {
  view.scene?.remove(); // Panel renders again when the component is moved.
  const scene = (view.scene = new Scene());
  let serial = null;
  // A link's viewpoint and its picture come in one message, in either order.
  const update = () => {
    const { viewpoint } = model;
    if (viewpoint.serial !== serial) scene.look(viewpoint.camera, viewpoint.time);
    serial = viewpoint.serial;
    scene.show(model.payload);
  };
  let queued = false;
  model.on(["payload", "viewpoint"], () => {
    if (!queued) queueMicrotask(() => ((queued = false), update()));
    queued = true;
  });
  model.on("remove", () => scene.remove());
  queueMicrotask(update);
  return scene.node;
}
