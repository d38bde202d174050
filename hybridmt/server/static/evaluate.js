// Creates a survey, and shows its results to whoever has the owner's token in the URL's fragment.

import { $, call, download, guarded, html, note, onSubmit, setUpKey, svg, table } from "./common.js";

const FEW = 30; // Below this many counts, the normal approximation is rough.
const BASES = ["answers, without ties", "sentences, without ties", "sentences, ties against"];

const own = () => JSON.parse(localStorage.getItem("surveys") ?? "{}");
const remember = (surveys) => localStorage.setItem("surveys", JSON.stringify(surveys));

async function create() {
  $("create").disabled = true;
  try {
    location.hash = (await call("surveys", new FormData($("form")))).owner;
  } finally {
    $("create").disabled = false;
  }
}

async function show() {
  const owner = location.hash.slice(1), path = `results/${encodeURIComponent(owner)}`;
  const links = Object.entries(own()).map(([token, title]) => html("li", {}, html("a", { href: `#${token}` }, title)));
  $("own").replaceChildren(...links);
  $("setup").hidden = Boolean(owner);
  $("results").replaceChildren();
  if (!owner) return;
  const results = await call(path);
  remember({ ...own(), [owner]: results.title });
  const remove = async () => {
    if (!confirm("Delete this survey and all its answers?")) return;
    await call(path, null, "DELETE");
    remember({ ...own(), [owner]: undefined });
    location.hash = "";
  };
  const link = new URL(`judge#${results.link}`, location).href;
  $("results").replaceChildren(
    html("section", { class: "card" },
      html("h2", {}, results.title),
      html("p", {}, "Send this link to the judges: ", html("a", { id: "link", href: link }, link)),
      note("Keep this page's own address to yourself: it shows the names and can delete the survey."),
      html("div", { class: "bar" },
        html("button", { id: "refresh", onclick: guarded(show) }, "Refresh"),
        html("button", { onclick: () => download("survey.json", JSON.stringify(results, null, 1)) }, "Download"),
        html("button", { id: "delete", onclick: guarded(remove) }, "Delete"))),
    statistics(results));
}

function statistics(results) {
  const { names, answers, sentences, min_answers: least } = results;
  const lead = sentences.first - sentences.second || answers.first - answers.second;
  const [side, other] = lead >= 0 ? ["first", "second"] : ["second", "first"];
  const claims = [[side, other], [other, side]].filter(([winner]) => results[winner].level).map(([winner, loser]) =>
    `The results are ${results[winner].level} to say that ${names[winner]} is better than ${names[loser]}.`);
  const { tests } = results[side];
  const rows = tests.map((test, index) => {
    const counted = test.wins + test.losses > 0;
    return [`${test.level}: ${test.met ? "yes" : "no"}`, counted ? `${test.p.toFixed(1)} ± ${test.ci.toFixed(1)}%` : "–",
      counted && interval(test), `${test.wins} : ${test.losses} ${BASES[index]}`];
  });
  const judges = new Set(results.judgements.map(({ judge }) => judge)).size;
  return html("section", { class: "card" },
    html("h2", { id: "verdict" }, claims.join(" ") || "The results are not sufficient to say that either is better."),
    tests.some((test) => test.met && test.wins + test.losses < FEW) &&
      note(`This rests on fewer than ${FEW} counts, for which the intervals are too narrow. Collect more answers.`),
    html("h3", {}, "Counts"),
    table(["", names.first, names.second, "Tie", "Open"], [
      ["Answers", answers.first, answers.second, answers.tie, ""],
      ["Sentences", sentences.first, sentences.second, sentences.tie, sentences.open]]),
    note(`Judges: ${judges}. Answers that a sentence needs for a verdict: ${least}.`),
    html("h3", {}, "Sufficiency"),
    table(["Level", `For ${names[side]}`, "95% interval", "Count"], rows),
    note("A level is met when the whole interval lies above 50%, the upright line."));
}

function interval({ p, ci }) {
  const low = Math.max(0, p - ci), high = Math.min(100, p + ci);
  return svg("svg", { class: "interval", viewBox: "-4 0 108 12" },
    svg("line", { x2: 100, y1: 6, y2: 6, "stroke-width": 0.3 }), svg("line", { x1: 50, x2: 50, y2: 12 }),
    svg("rect", { x: low, y: 5, width: high - low, height: 2 }), svg("circle", { cx: p, cy: 6, r: 3 }));
}

onSubmit($("form"), create);
addEventListener("hashchange", guarded(show));
guarded(() => Promise.all([setUpKey(), show()]))();
