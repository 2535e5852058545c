// A saved page: the scene, and a slider through pictures computed beforehand.

const content = JSON.parse(document.getElementById("content").textContent);
document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";

document.title = content.heading;

const scene = new Scene();
const [stage, numbers, value] = [element("main", {}, scene.node), element("p"), element("output")];
document.body.append(element("h1", {}, content.heading), stage, numbers);

function showStill(index) {
  const { picture, readouts, error } = content.stills[index];
  stage.classList.toggle("stale", !picture);
  if (picture) scene.show(fromBase64(picture));
  numbers.replaceChildren(...(error ? [error] : readouts.map((shown) => element("span", {}, `${shown.label}: ${shown.value}`))));
  if (content.slider) value.textContent = shortNumber(content.slider.values[index], 5);
}

if (content.slider) {
  const slider = element("input", { type: "range", min: 0, max: content.stills.length - 1, value: content.first });
  slider.oninput = () => {
    paintTrack(slider);
    showStill(Number(slider.value));
  };
  paintTrack(slider);
  const label = element("label", {}, content.slider.label, slider, value);
  label.style.setProperty("--tint", `var(--${content.slider.colour ?? "ink"})`);
  stage.after(label);
}
scene.look(content.camera);
showStill(content.first);
