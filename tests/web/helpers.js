// What the tests of the browser's modules have in common.

import assert from "node:assert/strict";
import shared from "./shared.json" with { type: "json" };

export { assert, shared };

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** Put things in the global scope, as a browser has them. */
export function provide(globals) {
  for (const [name, value] of Object.entries(globals)) {
    Object.defineProperty(globalThis, name, { value, configurable: true });
  }
}

/** Just enough of a document to build controls in. They are shown in tests/browser. */
export function provideDocument() {
  const node = () => ({
    classList: { add() {} },
    style: { setProperty() {} },
    append() {},
    replaceChildren() {},
    setAttribute() {},
    removeAttribute() {},
  });
  provide({ document: { createElement: node, createElementNS: node }, Option: class {} });
}
