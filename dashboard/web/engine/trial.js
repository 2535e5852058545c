// The engine under Deno, for hosts/engine/running.py. It starts as it does in a browser's worker.

import { boot } from "./boot.js";

/** @type {any} */
const scope = globalThis;
const { exit, readFileSync, readTextFileSync, writeFileSync } = scope.Deno;
const { roles, call } = JSON.parse(readTextFileSync("trial.json"));
delete scope.Deno;
delete scope.process;
scope.WorkerGlobalScope = Object;

const pyodide = await boot(roles, (role) => Promise.resolve(readFileSync(role)), readFileSync);
writeFileSync("answer", pyodide.pyimport("dashboard.hosts.engine.trials").answer(JSON.stringify(call)).toJs());
exit(0); // Python's event loop would keep it alive.
