// Start Pyodide with the lab's code, from the files that hosts/engine/packing.py makes.

// Pyodide asks for some files by address. None of these addresses is ever fetched.
const HOME = "http://localhost/engine/";
const LOCK = { info: { abi_version: "2026_0", arch: "wasm32", python: "3.14.2" }, packages: {} };

const moduleOf = async (bytes) => import(URL.createObjectURL(new Blob([await bytes], { type: "text/javascript" })));

/**
 * Return Pyodide, ready for the lab's modules to be imported.
 * `load` resolves to the file of a role. `loadNow` gives that of a package at once, still compressed.
 */
export async function boot(roles, load, loadNow) {
  const [loader, runtime, wasm, stdlib, packages] = ["loader", "runtime", "wasm", "stdlib", "packages"].map(load);
  // They come compressed and under other names, since a plain file server may not know the type of a .wasm file.
  const own = { [`${HOME}pyodide.asm.wasm`]: wasm, [`${HOME}python_stdlib.zip`]: stdlib };
  const fetchOther = globalThis.fetch;
  globalThis.fetch = async (url, options) =>
    String(url) in own
      ? new Response(await own[String(url)], { headers: { "Content-Type": "application/wasm" } })
      : fetchOther(url, options);
  // Pyodide would wait for ever if its WebAssembly did not compile.
  const failed = new Promise((_, reject) => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...parts) => instantiate(...parts).catch((error) => (reject(error), null));
    Promise.all([loader, runtime, wasm, stdlib, packages]).catch(reject);
  });
  let sitePackages = "";
  const started = Promise.all([moduleOf(loader), moduleOf(runtime)]).then(([{ loadPyodide }, made]) =>
    loadPyodide({
      indexURL: HOME,
      packageBaseUrl: HOME,
      lockFileContents: LOCK,
      createPyodideModule: made.default,
      fsInit: (_, paths) => ({ sitePackages } = paths),
      env: { PYTHONHASHSEED: "0", PYTHONDONTWRITEBYTECODE: "1", PYTHONNODEBUGRANGES: "1" },
    })
  );
  const pyodide = await Promise.race([started, failed]);
  globalThis.fetch = fetchOther;
  pyodide.unpackArchive(await packages, "zip", { extractDir: sitePackages });
  pyodide.pyimport("dashboard.hosts.engine.browser").prepare(roles, loadNow);
  return pyodide;
}
