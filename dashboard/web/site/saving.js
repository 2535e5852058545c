// "Save as web page" on a site: a copy of the site's own page, with views that its engine has stored.

// As it was before anything was drawn in it.
const BLANK = document.documentElement.cloneNode(true);

/** Resolve to the HTML for the JSON of shell/webpage.py. */
export async function bound(json, { libraries, css, fullLab }) {
  const own = JSON.parse(new TextDecoder().decode(json));
  for (const name of Object.values(libraries)) own.files[name] = await inBase64(`data/${name}`);
  const page = /** @type {Element} */ (BLANK.cloneNode(true));
  const index = { ...own, pages: [], libraries, css, fullLab };
  page.querySelector("#index").textContent = JSON.stringify(index).replaceAll("<", "\\u003c");
  return `<!DOCTYPE html>\n${page.outerHTML}`;
}

async function inBase64(address) {
  const answer = await fetch(address);
  if (!answer.ok) throw new Error(`${address} is missing`);
  const [reader, blob] = [new FileReader(), await answer.blob()];
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(blob));
  return String(reader.result).split(",").pop();
}
