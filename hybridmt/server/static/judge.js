// A judge's page. The survey's link is the URL's fragment, and the service draws the order.

import { $, call, guarded, html, note, onSubmit } from "./common.js";

const survey = `surveys/${encodeURIComponent(location.hash.slice(1) || "-")}`;
let judge = localStorage.getItem(survey);

async function start() {
  show(await call(`${survey}/question`, { judge }));
  localStorage.setItem(survey, judge);
}

function askName() {
  localStorage.removeItem(survey);
  $("question").hidden = true;
  $("form").hidden = false;
}

function show({ sentence, answered, remaining }) {
  const progress = html("div", { class: "bar" },
    html("span", { id: "progress", class: "note" }, `${judge}: ${answered} judged, up to ${remaining} left`),
    html("button", { onclick: askName }, "Change judge"));
  const done = [html("h2", { id: "done" }, "No sentence is left for you. Thank you.")];
  $("question").replaceChildren(...(sentence ? question(sentence) : done), progress);
  $("question").hidden = false;
  $("form").hidden = true;
}

function question({ line, source, a, b }) {
  const answer = (choice) => guarded(async ({ detail: clicks }) => {
    if (clicks > 1) return; // A double click would judge the next sentence unseen.
    for (const button of buttons) button.disabled = true;
    try {
      show(await call(`${survey}/answer`, { judge, line, choice }));
    } finally {
      for (const button of buttons) button.disabled = false;
    }
  });
  const labels = { a, b, tie: html("i", {}, "Neither is better") };
  const buttons = Object.entries(labels).map(([choice, label], index) =>
    html("button", { id: choice, class: "choice", onclick: answer(choice) },
      html("kbd", {}, index + 1), html("bdi", {}, label || html("i", {}, "(nothing)"))));
  return [html("h2", {}, "Which translation is better?"), html("p", { class: "source", dir: "auto" }, source),
    ...buttons, note(a === b && "The two are identical. ", "Click one, or press its number.")];
}

addEventListener("keydown", (event) => {
  if ($("question").hidden || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  $({ 1: "a", 2: "b", 3: "tie" }[event.key])?.click();
});
addEventListener("hashchange", () => location.reload());
onSubmit($("form"), () => {
  judge = $("name").value.trim();
  return start();
});
if (judge) guarded(start)();
else askName();
