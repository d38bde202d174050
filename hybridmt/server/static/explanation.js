// One explained line: its words with their backers, the engines, the network and the traces.

import { fold, html, note, table } from "./common.js";
import { drawNetwork } from "./network.js";

export function explanation(line, engines) {
  const marks = markers(engines);
  const candidates = line.candidates.map((candidate) => [
    html("bdi", {}, candidate.text), candidate.origin, data(candidate.score),
    fold("features", () => data(candidate.features)),
  ]);
  const ranking = fold("The ranker's candidates", () => table(["Text", "Origin", "Score", ""], candidates));
  const cards = line.sentences.map((sentence) => sentenceCard(sentence, engines, marks));
  if (!cards.length) return [html("section", { class: "card" }, note("No word here is translated."))];
  cards.at(-1).append(ranking);
  return cards;
}

// Each engine has a colour and a number, so that colour is never the only sign.
function markers(engines) {
  const dot = (name, hollow) => {
    const index = engines.indexOf(name);
    return html("span", { class: `mark hue${index % 6} ${hollow ? "hollow" : ""}`, title: name }, index + 1);
  };
  const named = (name, hollow) => html("span", { class: "engine" }, dot(name, hollow), " ", name);
  return { dot, named };
}

function sentenceCard(sentence, engines, marks) {
  const spell = speller(sentence), network = sentence.combiner?.trace.network;
  const outputs = engines.map((name) => [
    marks.named(name), html("bdi", {}, sentence.engines[name]?.text ?? html("i", { class: "note" }, "no output")),
  ]);
  if (sentence.combiner) outputs.push(["combiner", html("bdi", {}, sentence.combiner.text)]);
  const traces = Object.entries(sentence.engines).map(([name, { trace, features }]) =>
    fold(`Trace of ${name}`, () => html("div", { class: "trace" }, data(trace), fold("features", () => data(features)))));
  return html("section", { class: "card sentence" },
    html("h2", { dir: "auto" }, sentence.source),
    words(sentence, marks, spell),
    note(provenance(sentence), " Filled marks: in that engine's best output. Hollow: in a runner-up."),
    html("h3", {}, "Outputs"), html("table", { class: "outputs" }, outputs.map(([name, text]) =>
      html("tr", {}, html("th", {}, name), html("td", {}, text)))),
    network && [html("h3", {}, "Confusion network"), drawNetwork(network, sentence, spell)],
    html("h3", {}, "Details"), fold("Source factors", () => factors(sentence)), traces);
}

function factors({ tokens }) {
  const none = tokens.every((token) => !Object.keys(token.factors).length);
  return html("div", { class: "trace" }, none && note("No enricher of this system adds a factor here."),
    data(tokens.map((token) => ({ text: token.text, form: token.form, ...token.factors }))));
}

// Engines see a mask for a placeholder or tag, and @-@ for a hyphen inside a word.
function speller({ tokens }) {
  const masks = tokens.filter(({ form }) => form.startsWith("⟦")).map(({ form, text }) => [form, text]);
  const spellings = new Map([["@-@", "-"], ...masks]);
  return (form) => spellings.get(form) ?? form;
}

function provenance({ same_as: { engines, combiner }, combiner: path }) {
  const whose = `the best output of ${engines.join(" and ")}`;
  if (!path) return engines.length ? `This is ${whose}.` : "No engine translated this sentence.";
  if (combiner) return `The ranker kept the combiner's best path${engines.length ? `, which is also ${whose}` : ""}.`;
  return `The ranker chose ${engines.length ? whose : "another candidate"} over the combiner's best path.`;
}

function words(sentence, marks, spell) {
  const letters = Array.from(sentence.translation); // Offsets count code points.
  const panel = html("div", { class: "alternatives", role: "status" });
  const backers = (of, mark) => [of.engines.map((n) => mark(n)), of.runners_up.map((n) => mark(n, true))];
  const buttons = sentence.words.map((word) => {
    const text = letters.slice(word.start, word.end).join("") || spell(word.form);
    const onclick = ({ currentTarget }) => {
      for (const button of buttons) button.setAttribute("aria-pressed", button === currentTarget);
      const others = word.alternatives.map((other) => html("p", {},
        other.form ? html("bdi", {}, spell(other.form)) : html("i", {}, "no word"), " — ", backers(other, marks.named)));
      panel.replaceChildren(
        html("p", {}, html("b", {}, text), " — ", backers(word, marks.named)),
        ...(others.length ? others : [note("Nothing else was proposed here.")]));
    };
    return html("button", { class: "word", onclick },
      html("bdi", {}, text), html("span", { class: "marks" }, backers(word, marks.dot)));
  });
  return [html("div", { class: "words" }, buttons), panel];
}

// Any JSON value as nested tables, since each engine's trace has a shape of its own.
function data(value) {
  const isObject = (item) => item !== null && typeof item === "object";
  if (typeof value === "number") return String(Number(value.toFixed(3)));
  if (!isObject(value)) return String(value ?? "");
  if (!Array.isArray(value)) return table(null, Object.entries(value).map(([key, item]) => [key, data(item)]));
  if (!value.length) return "";
  if (value.every(Array.isArray)) return table(null, value.map((row) => row.map(data)));
  if (value.every(isObject)) {
    const keys = [...new Set(value.flatMap(Object.keys))];
    return table(keys, value.map((item) => keys.map((key) => data(item[key]))));
  }
  const long = value.some((item) => isObject(item) || String(item).includes(" "));
  return long ? html("div", {}, value.map((item) => html("div", {}, data(item)))) : value.map(data).join(" ");
}
