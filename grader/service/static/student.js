// What scripts add to the form of answers: grids, and a draft that saves itself.

import { Grid } from "./student-grid.js";

const PAUSE = 800;
const RETRY = 5000;
const form = document.getElementById("answers");
const status = document.getElementById("saving");
const { draft, saved, unsaved, mostBytes, tooLarge } = form.dataset;

function say(text, isError = false) {
  status.textContent = text;
  status.className = isError ? "error" : "help";
  if (isError) status.setAttribute("role", "alert");
}

for (const answer of form.querySelectorAll("[data-grid]")) new Grid(answer, document.getElementById("grid"));
for (const piece of form.querySelectorAll("[data-with-grid]")) piece.hidden = false;
for (const piece of form.querySelectorAll("[data-without-grid]")) piece.hidden = true;

form.addEventListener("input", ({ target }) => target.closest(".answer")?.querySelector(".reading")?.remove());

form.elements.file.addEventListener("change", ({ target }) => {
  if (target.files[0]?.size > 0.95 * mostBytes) {
    target.value = "";
    say(tooLarge, true);
  } else if (target.files.length) {
    form.requestSubmit(form.querySelector("[value=preview]"));
  }
});

if (draft) keepDraft();

function keepDraft() {
  const typed = () => String(new URLSearchParams([...new FormData(form)].filter(([name]) => name !== "file")));
  let stored = typed();
  let timer;
  let queue = Promise.resolve();
  let isCleared = false;

  async function send() {
    const body = typed();
    const response = await fetch(draft, { method: "POST", body: new URLSearchParams(body) }).catch(() => null);
    if (response?.ok) stored = body;
    else timer = setTimeout(save, RETRY);
    say(response?.ok ? saved : unsaved, !response?.ok);
    return response?.ok;
  }

  // One after the other, so that an older draft cannot overtake a newer one.
  function save() {
    clearTimeout(timer);
    return (queue = queue.then(send));
  }

  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
    if (status.textContent === saved) say("");
  });

  // The page is left only once the server is known to answer, so a lost connection loses nothing.
  form.addEventListener("submit", async (event) => {
    if (isCleared) return;
    event.preventDefault();
    if (await save()) {
      isCleared = true;
      form.requestSubmit(event.submitter);
      isCleared = false;
    }
  });

  function saveOnLeaving() {
    if (typed() !== stored && navigator.sendBeacon(draft, new URLSearchParams(typed()))) stored = typed();
  }
  addEventListener("beforeunload", saveOnLeaving);
  addEventListener("pagehide", saveOnLeaving);
  document.addEventListener("visibilitychange", saveOnLeaving);
}
