// The text above the picture: a page's question, or a lesson's step with its buttons and keys.

import { element, iconButton } from "../dom.js";

const KEEPS_ARROWS = "input:not([type=checkbox]), select, [role=slider], .handle, .viewports:not([data-clicked])";

/**
 * @param {Lab.LessonPlace} lesson
 * @param {(by: number) => void} go
 * @param {Lab.Send} send
 */
function lessonBar(lesson, go, send) {
  const [back, on] = [
    iconButton("previous", "Previous step", () => go(-1)),
    iconButton("next", "Next step", () => go(1)),
  ];
  back.disabled = lesson.step === 1;
  on.disabled = lesson.step === lesson.count;
  on.className = "primary";
  const leave = iconButton("close", "Leave the lesson", () => send({ type: "leave-lesson" }));
  return element(
    ".lesson-bar",
    {},
    element("span.course", {}, lesson.title),
    back,
    element("span", {}, `${lesson.step} / ${lesson.count}`),
    on,
    leave,
  );
}

/** @param {Lab.Chrome} chrome */
export function introduction({ heading, formula, lesson }, prose, go, send) {
  const beside = lesson ? lessonBar(lesson, go, send) : formula && element(".formula.math", {}, formula);
  return [heading && element("h1", {}, heading), beside, prose].filter(Boolean);
}

// The step that a key asks for. Sliders, boxes, knobs and the scene keep the arrows; a clicker's keys always count.
export function stepForKey(event) {
  const target = event.composedPath()[0];
  if (event.altKey || event.ctrlKey || event.metaKey || target.closest?.("dialog, textarea")) return 0;
  const clicker = { PageDown: 1, PageUp: -1 }[event.key];
  const keepsArrows = target.matches?.(KEEPS_ARROWS);
  return clicker ?? (keepsArrows ? 0 : { ArrowRight: 1, ArrowLeft: -1 }[event.key] ?? 0);
}
