// Drives the explorers: each position of the sliders names one prepared frame.
"use strict";

function startExplorer(root) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const inputs = [...root.querySelectorAll("input[type=range]")];
  const readout = root.querySelector(".antlib-readout");
  const wanted = () =>
    inputs.reduce((index, input, n) => index * data.texts[n].length + Number(input.value), 0);
  let shown = wanted();
  let loading = false;

  // One request at a time. Positions that the handle passed meanwhile are never fetched.
  async function catchUp() {
    if (loading) return;
    loading = true;
    while (shown !== wanted()) {
      const index = wanted();
      const [file, numbers] = data.frames[index];
      const frame = new Image();
      frame.src = data.folder + file;
      try {
        await frame.decode();
      } catch {
        if (index !== wanted()) continue;
        readout.textContent = "This picture could not be loaded. Move the slider to try again.";
        shown = null;
        break;
      }
      root.querySelectorAll(".antlib-panels img").forEach((panel) => (panel.src = frame.src));
      readout.innerHTML = numbers;
      shown = index;
    }
    loading = false;
  }

  inputs.forEach((input, n) =>
    input.addEventListener("input", () => {
      const text = data.texts[n][input.value];
      input.setAttribute("aria-valuetext", text);
      input.nextElementSibling.textContent = text;
      catchUp();
    }),
  );
}

document.addEventListener("DOMContentLoaded", () =>
  document.querySelectorAll(".antlib-explorer").forEach(startExplorer),
);
