// All that the lab's scripts know of the private parts of Plotly, Bokeh and Panel; views/internals.py is the other
// half. tests/browser/test_internals.py has a test of each hook, which fails if an upgrade breaks it.

/** Plotly's WebGL scene in a node, or undefined while there is none. */
export function glScene(node) {
  const scene = node._fullLayout?.scene?._scene;
  if (!scene?.glplot) return undefined;
  const { glplot } = scene;
  return {
    canvas: glplot.canvas,
    context: glplot.gl,
    // Plotly has no public way to read or to set the camera in the middle of a drag.
    get camera() {
      const { eye, center, up } = scene.getCamera();
      return [eye, center, up].flatMap(({ x, y, z }) => [x, y, z]);
    },
    aim: (camera) => scene.camera.lookAt(camera.slice(0, 3), camera.slice(3, 6), camera.slice(6)),
    get pixelRatio() {
      return glplot.pixelRatio;
    },
    set pixelRatio(ratio) {
      glplot.pixelRatio = ratio;
    },
    // Plotly shapes a label's text once for good, shrunk by the ratio at which its trace was last drawn.
    forgetRatio: () => glplot.objects.forEach((object) => (object.pixelRatio = 1)),
    redraw: () => glplot.redraw(),
    // Plotly would wait for a lost context to come back, and throw once its plot is purged.
    forgoRecovery: () => (glplot.oncontextloss = null),
  };
}

/** Send a component's message. Bokeh takes one that a patch brought for its own creation, and would send it back whole. */
export function sendMessage({ model, view }, message) {
  view.model.document?._new_models.delete(view.model);
  model.send_msg(JSON.parse(JSON.stringify(message))); // Bokeh throws on a field that is undefined.
}

/** The address of one of Bokeh's scripts, such as "bokeh-mathjax", or undefined where they are inlined. */
export function bokehScript(name) {
  const own = document.querySelector('script[src*="/bokeh.min.js"], script[src*="/bokeh-3"]');
  return own?.getAttribute("src").replace(/\/bokeh(?=\.min|-3)(?!.*\/)/, `/${name}`);
}

/** TeX as an SVG node, by the MathJax in Bokeh's bundle. */
export function texToSvg(tex, display, macros) {
  return Bokeh.require("models/text/mathjax/index").tex2svg(tex, { display }, macros).firstChild;
}

/** Draw a figure of views/figures.py in a node, and return a handle on it. */
export async function embedFigure(item, node) {
  const [view] = (await Bokeh.embed.embed_item(item, node)).roots;
  await view.ready;
  const { model } = view;
  return {
    model,
    source: (index) => model.document.get_model_by_name(`mark ${index}`),
    /** The rectangle inside the axes, in the node's pixels. */
    get box() {
      return view.frame.bbox;
    },
    toScreen: (x, y) => [view.frame.x_scale.compute(x), view.frame.y_scale.compute(y)],
    toData: (x, y) => [view.frame.x_scale.invert(x), view.frame.y_scale.invert(y)],
    painted: () => view.ready,
    svg: () => view.export("svg").ctx.get_svg(),
    remove() {
      Bokeh.documents.splice(Bokeh.documents.indexOf(model.document), 1);
      Bokeh.index.delete(view);
      view.remove();
    },
  };
}

/** Rows of numbers as Bokeh's images take them. */
export function bokehImage({ data, shape }) {
  return Bokeh.require("core/util/ndarray").ndarray(data, { dtype: "float32", shape });
}

/** Paint every Bokeh figure again, since they read the theme's colours only then. */
export function repaintFigures() {
  for (const view of globalThis.Bokeh?.index.all_views() ?? []) {
    // Bokeh clears from half a pixel in, which would leave an edge in the other theme's colour.
    const context = view.canvas_view?.primary.ctx;
    context?.clearRect(0, 0, context.canvas.width, context.canvas.height);
    view.request_repaint?.();
  }
}
