// Lets the keyboard reach whatever scrolls sideways, such as a long formula on a phone.
"use strict";

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  // A change of size also tells of a fold that has been opened.
  const observer = new ResizeObserver((entries) => {
    const boxes = entries.map((entry) => entry.target);
    const scrolls = boxes.map((box) => box.scrollWidth > box.clientWidth);
    boxes.forEach((box, n) => (scrolls[n] ? (box.tabIndex = 0) : box.removeAttribute("tabindex")));
  });
  for (const box of document.querySelectorAll("article :is(div, pre, table, dt, mjx-container)")) {
    if (["auto", "scroll"].includes(getComputedStyle(box).overflowX)) observer.observe(box);
  }
});
