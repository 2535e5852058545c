// A visitor's tour as plain data, and as a lesson's Markdown. docs/teaching.md has that format.

export const MOST_VIEWS = 40;
const VERSION = 1;
// These say where a view was found or how it is framed, not what it shows.
const NOT_OF_THE_VIEW = /^(lesson|step|figure|present|embed)=/;

export const emptyTour = () => ({ version: VERSION, title: "", views: [] });

/** The tour in a stored text. Anything else counts as none. */
export function readTour(text) {
  try {
    const { version, title, views } = JSON.parse(text);
    const texts = [title, ...views.flatMap((view) => [view.title, view.caption, view.query])];
    return version === VERSION && texts.every((one) => typeof one === "string") ? { version, title, views } : null;
  } catch {
    return null;
  }
}

export function queryOfView(url) {
  return new URL(url).search.slice(1).split("&").filter((part) => !NOT_OF_THE_VIEW.test(part)).join("&");
}

export function moved(views, from, to) {
  const others = views.filter((_, place) => place !== from);
  return [...others.slice(0, to), views[from], ...others.slice(to)];
}

export function lessonOf({ title, views }) {
  const steps = views.map((view, k) =>
    [`## ${oneLine(view.title) || `View ${k + 1}`}`, `?${view.query}`, asText(view.caption)].filter(Boolean).join(
      "\n\n",
    )
  );
  return [`---\nformat: 1\ntitle: "${oneLine(title) || "A tour"}"\n---`, ...steps].join("\n\n") + "\n";
}

const oneLine = (text) => text.replace(/\s+/g, " ").trim();

/** Markdown that shows a caption as it was typed, and that no reader takes for a heading, a task or a link. */
function asText(caption) {
  const escaped = (line) =>
    line.trim()
      .replace(/[\\`*_[\]<>&$|]/g, "\\$&")
      .replace(/^[-+#=~:]|(?<=^\d+)[.)]/, "\\$&")
      .replace(/\?(?=\S)/g, "&#63;");
  const paragraphs = caption.trim().split(/\r?\n\s*\n/);
  return paragraphs.map((paragraph) => paragraph.split(/\r\n?|\n/).map(escaped).join("\\\n")).join("\n\n");
}
