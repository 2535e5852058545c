// The libraries that libraries.js loads. They ship no types that we could use offline.
// deno-lint-ignore-file no-explicit-any no-var
declare var Plotly: any;
declare var Bokeh: any;

// Short names for the modules' comments, where an import would be taken for one of the script's.
declare namespace Lab {
  type Frame = import("./frame/frame.js").LabFrame;
  /** It returns the serial of a change. */
  type Send = (request: Request) => number;
}
