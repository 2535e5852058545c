import { meets, named, verdict } from "../../dashboard/web/frame/judging.js";
import { emptyTour, moved, queryOfView, readTour } from "../../dashboard/web/questions/tour.js";
import { assert, shared } from "./helpers.js";

const target = (value, within = "1%", unit = "") => ({ value, within, unit, relation: "=" });

Deno.test("a goal is met where Python, which stores a view for it, takes it to be", () => {
  for (const { target, is_met } of shared.goals) {
    assert.equal(meets(named(target.name, shared.readouts)?.value, target), is_met, JSON.stringify(target));
  }
});

Deno.test("right answers count however they are typed", () => {
  for (
    const [wanted, ...typed] of [
      [target("1.5"), "1,5", " 1.50 ", "3/2", "+1.5", "15e-1", "L = 1.5", "≈1.5", "1.5.", "１．５", "1.515"],
      [target("−3"), "−3", "-3", "– 3", "-3,0", "-6/2"],
      [target("2π"), "6.28", "2pi", "2 * π", "2·PI"],
      [target("10,000"), "10000", "10 000", "1e4", "10^4", "10⁴", "1×10^4", "10'000"],
      [target("0.001"), "10⁻³", ".001", "0,001", "1 x 10^-3"],
      [target("0.45", "0.1", "%"), "0.45%", "0,5 %", "0.35"],
      [target("90", "1", "°"), "90°", "89"],
      [target("12", "5%", "mm"), "12.5 mm", "12MM"],
      [target("0"), "0", "-0", "0,0"],
    ]
  ) for (const text of typed) assert.equal(verdict(text, wanted).isRight, true, text);
});

Deno.test("wrong answers do not, and what is no number is not called wrong", () => {
  for (const text of ["1.52", "15", "-1.5", "0", "2/3"]) {
    assert.equal(verdict(text, target("1.5")).isRight, false, text);
  }
  assert.equal(verdict("0.001", target("0")).isRight, false);
  assert.match(verdict("3", target("-3")).text, /sign/);
  for (const text of ["", "much", "1.5.2", "1/0", "1.5 cm", "NaN", "-", "1,5,0"]) {
    assert.equal(verdict(text, target("1.5", "1%", "mm")).isRight, undefined, text);
  }
});

Deno.test("a comma that decides the answer is asked about", () => {
  for (const value of ["1.25", "1250"]) assert.match(verdict("1,250", target(value)).text, /1.25 or 1250/);
  assert.equal(verdict("1,250", target("7")).isRight, false);
});

Deno.test("a goal finds its number by label, symbol or first words", () => {
  const shown = [["Shift / L", "−0.27"], ["Length L", "8.01"], ["Error", "1.8%"], ["Drift", "6.1e−5"], [
    "Force",
    "12 N",
  ]];
  const values = ["L", "length", "shift / l", "Error", "Drift", "Force"].map((name) => named(name, shown).value);
  assert.deepEqual(values, [8.01, 8.01, -0.27, 1.8, 6.1e-5, 12]);
  assert.equal(named("Volume", shown), undefined);
  assert.ok(!meets(named("Knot", [["Knot", "trefoil"]]).value, { value: "1", within: "1%", relation: "<" }));
});

Deno.test("a tour keeps views, not the place where they were found, and survives damage in storage", () => {
  assert.equal(queryOfView("http://localhost/?v=1&lesson=a&step=2&n=8&present=1&time=1#x"), "v=1&n=8&time=1");
  assert.deepEqual([moved([1, 2, 3], 2, 1), moved([1, 2, 3], 0, 1)], [[1, 3, 2], [2, 1, 3]]);
  assert.deepEqual(readTour(JSON.stringify(emptyTour())), emptyTour());
  for (const text of [null, "{", '{"version":1,"title":"","views":[{}]}']) assert.equal(readTour(text), null);
});
