// The translation page: sends the text in portions, and explains the line that is selected.

import { $, call, download, guarded, html, note, onSubmit, setUpKey } from "./common.js";
import { explanation } from "./explanation.js";

const PORTION = 3000; // characters
let languages, systems, settings;
let run = 0, selection = 0; // A reply to an earlier click is dropped.
let translated = [];

function* portions(lines) {
  let portion = [], size = 0;
  for (const line of lines) {
    if (portion.length && size + line.length > Math.min(PORTION, settings.charLimit)) {
      yield portion;
      [portion, size] = [[], 0];
    }
    portion.push(line);
    size += line.length + 1;
  }
  yield portion;
}

async function translate() {
  const own = ++run, lines = $("text").value.split("\n");
  const source = $("source").value, target = $("target").value;
  [translated, selection] = [[], selection + 1];
  $("output").replaceChildren();
  $("explanation").replaceChildren();
  $("save").hidden = true;
  $("status").textContent = "Translating…";
  let remark = "";
  try {
    for (const portion of portions(lines)) {
      const reply = await call("translate", { q: portion.join("\n"), source, target });
      if (own !== run) return;
      const found = reply.detectedLanguage?.language ?? source;
      reply.translatedText.split("\n").forEach((text, index) => {
        addLine(text, { q: portion[index], source: found, target });
      });
      if (!$("output").querySelector("[aria-pressed=true]")) $("output").querySelector("button")?.click();
      $("status").textContent = `${translated.length} of ${lines.length} lines…`;
      remark = source === "auto" ? `From ${nameOf(found)}. ` : "";
    }
    if (lines.length > 1) remark += "Click a line to explain it.";
    $("save").hidden = false;
  } catch (error) {
    remark = `Stopped after ${translated.length} of ${lines.length} lines.`;
    throw error;
  } finally {
    if (own === run) $("status").textContent = remark;
  }
}

function addLine(text, request) {
  translated.push(text);
  const explicable = text.trim() && request.source !== request.target;
  const line = html(explicable ? "button" : "div", { class: "line", dir: "auto" }, text);
  if (explicable) line.addEventListener("click", guarded(() => explain(line, request)));
  $("output").append(line);
}

async function explain(line, request) {
  const own = ++selection;
  $("output").querySelector("[aria-pressed=true]")?.removeAttribute("aria-pressed");
  line.setAttribute("aria-pressed", true);
  const { source, target, lines: [result] } = await call("explain", request);
  if (own !== selection) return;
  const { engines } = systems.find((system) => system.source === source && system.target === target);
  const cards = explanation(result, engines);
  if (result.translation !== line.textContent) {
    cards.unshift(note("This explanation is of a second run, in which the engines answered differently."));
  }
  $("explanation").replaceChildren(...cards);
}

async function upload() {
  const [file] = $("file").files;
  if (!file) return;
  const form = new FormData();
  form.append("file", file);
  form.append("encoding", $("encoding").value.trim());
  $("text").value = (await call("read", form)).text;
  await translate();
}

const nameOf = (code) => languages.find((language) => language.code === code)?.name ?? code;
const option = (code) => html("option", { value: code }, nameOf(code));

function listTargets() {
  const chosen = languages.filter(({ code }) => [code, "auto"].includes($("source").value));
  $("target").replaceChildren(...[...new Set(chosen.flatMap(({ targets }) => targets))].map(option));
}

guarded(async () => {
  $("translate").disabled = true;
  [settings, languages, { systems }] = await Promise.all([setUpKey(), call("languages"), call("health")]);
  if (!systems.length) throw new Error("No system is loaded. Start the service with -c to translate.");
  const sources = languages.filter(({ targets }) => targets.length).map(({ code }) => option(code));
  $("source").append(...sources, html("option", { value: "auto" }, "Detect"));
  listTargets();
  $("source").addEventListener("change", listTargets);
  for (const id of ["file", "encoding"]) $(id).addEventListener("change", guarded(upload));
  $("text").addEventListener("input", () => ($("file").value = ""));
  $("text").addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) $("form").requestSubmit();
  });
  $("save").addEventListener("click", () => download("translation.txt", `${translated.join("\n")}\n`));
  onSubmit($("form"), translate);
  $("translate").disabled = false;
})();
