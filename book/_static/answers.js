// Drives the answer boxes. Every verdict, and all of its wording, is in the box's table.
"use strict";

const DASHES = /[\u2010-\u2015\u2212\ufe63\uff0d]/g;
const INVISIBLE = /[\u200b-\u200f\u2060]/g;
// A sign, digits that spaces may group in threes, decimals, and an exponent.
const NUMBER = /[+-]?\s*(?:(?:\d{1,3}(?:\s\d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?/;
const UNIT = /[\p{L}°%][\p{L}²³·/]*/u;
const ANSWER = new RegExp(`^(${NUMBER.source})\\s*(${UNIT.source}|)$`, "u");

function judgeQuantity(quantity, typed) {
  const text = typed.replace(INVISIBLE, "").replace(DASHES, "-").trim().toLowerCase();
  if (!text) return quantity.blank;
  const [, digits, unit] = ANSWER.exec(text) ?? [];
  const value = Number(digits?.replace(/\s/g, "").replace(",", "."));
  if (!Number.isFinite(value)) return quantity.rubbish;
  if (!quantity.units.includes(unit)) return quantity.otherUnit;
  if (quantity.fraction && !Number.isInteger(value)) return quantity.fraction;
  return quantity.steps.filter((step) => step.start <= value).pop();
}

function combineVerdicts(table, parts) {
  const count = (status) => parts.filter((part) => part.status === status).length;
  if (count("unanswered") === parts.length) return table.blank;
  if (count("correct") === parts.length || parts.length === 1) {
    return { status: parts[0].status, message: table.prefix + parts[0].message };
  }
  const lines = parts.map((part, n) => table.quantities[n].prefix + part.message);
  return {
    status: table.worstFirst.find(count),
    message: [table.prefix + table.scores[count("correct")], ...lines].join("\n"),
  };
}

function startAnswerBox(form) {
  const table = JSON.parse(form.querySelector("script").textContent);
  const inputs = [...form.querySelectorAll("input")];
  const output = form.querySelector("[role=status]");

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const parts = inputs.map((input, n) => judgeQuantity(table.quantities[n], input.value));
    const { status, message } = combineVerdicts(table, parts);
    inputs.forEach((input, n) =>
      input.setAttribute("aria-invalid", ["wrong", "invalid"].includes(parts[n].status)),
    );
    output.dataset.status = status;
    output.innerHTML = table.frames[status];
    output.firstChild.append(message);
  });

  // Help stays while the reader acts on it, but a tick must not vouch for another number.
  form.addEventListener("input", (event) => {
    event.target.removeAttribute("aria-invalid");
    if (output.dataset.status === "correct") output.replaceChildren();
  });
}

document.addEventListener("DOMContentLoaded", () =>
  document.querySelectorAll(".antlib-answer").forEach(startAnswerBox),
);
