// Draws a confusion network. Each slot is a picture of its own, so a long sentence wraps.

import { html, note, svg } from "./common.js";

const ROW = 21, BEND = 12;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "13px system-ui, sans-serif";

export function drawNetwork(network, sentence, spell) {
  const taken = new Map(sentence.words.map(({ slot, form }) => [slot, form]));
  const slots = network.slots.map(({ arcs }, index) =>
    drawSlot(arcs.map((arc) => ({ ...arc, final: arc.word === (taken.get(index) ?? "") })), spell));
  const outside = sentence.words.filter(({ slot }) => slot === null).map(({ form }) => spell(form));
  return [
    html("div", { class: "network", role: "img", "aria-label": "Confusion network" }, slots),
    note(`Aligned to ${network.backbone}. Thick: the final translation. `,
      !sentence.same_as.combiner && "Dashed: where the combiner's best path differs. ",
      "Numbers are percent of the vote; ε is no word.",
      outside.length > 0 && ` The final translation leaves this network for: ${outside.join(" ")}`),
  ];
}

function drawSlot(arcs, spell) {
  arcs.sort((a, b) => b.final - a.final); // The final translation runs straight along the top.
  const label = (arc) => spell(arc.word) || "ε";
  const widest = Math.max(...arcs.map((arc) => ruler.measureText(label(arc)).width));
  const width = Math.ceil(widest) + (arcs.length > 1 ? 2 * BEND + 24 : 18);
  const shapes = arcs.map((arc, row) => {
    const y = ROW * (row + 1), end = width - BEND;
    const d = `M0 ${ROW}C${BEND} ${ROW} 0 ${y} ${BEND} ${y}H${end}C${width} ${y} ${end} ${ROW} ${width} ${ROW}`;
    const share = arcs.length > 1 && svg("tspan", { class: "share", dx: 3 }, Math.round(100 * arc.confidence));
    return svg("g", { class: `${arc.final ? "final" : ""} ${arc.chosen ? "chosen" : ""}` },
      svg("title", {}, arc.systems.join(", ")), svg("path", { d }),
      svg("text", { x: width / 2, y: y - 5 }, svg("tspan", { class: "label" }, label(arc)), share));
  });
  const nodes = [0, width].map((cx) => svg("circle", { cx, cy: ROW, r: 4 }));
  return svg("svg", { width, height: ROW * arcs.length + 5 }, shapes.reverse(), nodes);
}
