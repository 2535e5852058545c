// The libraries that libraries.js loads. They ship no types that we could use offline.
// deno-lint-ignore-file no-explicit-any no-var
declare var Plotly: any;
declare var Bokeh: any;
