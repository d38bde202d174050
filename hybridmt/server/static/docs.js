// The API's page, drawn from its OpenAPI document.

import { $, call, guarded, html, keyHeader, note, setUpKey, table } from "./common.js";

let api, example;

const resolve = (schema) => (schema.$ref ? api.components.schemas[schema.$ref.split("/").pop()] : schema);

const prose = (text = "") => text.split("`").map((part, index) => (index % 2 ? html("code", {}, part) : part));

function typeOf(given) {
  const schema = resolve(given);
  if (schema.anyOf) return schema.anyOf.map(typeOf).filter((type) => type !== "null").join(" | ");
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.items) return `[${typeOf(schema.items)}]`;
  if (schema.properties) return `{${Object.keys(schema.properties).join(", ")}}`;
  return schema.contentMediaType || schema.format === "binary" ? "file" : schema.type;
}

function fields(title, content = {}) {
  const [first] = Object.values(content);
  if (!first) return null;
  const schema = resolve(first.schema);
  const rows = Object.entries(schema.properties ?? {}).map(([name, field]) => [
    html("code", {}, name),
    [typeOf(field), schema.required?.includes(name) && ", required",
      "default" in field && `, default ${JSON.stringify(field.default)}`, note(prose(field.description))],
  ]);
  const shape = rows.length ? table(null, rows) : html("code", {}, typeOf(schema));
  return [html("h3", {}, title), note(Object.keys(content).join(", ")), shape];
}

// A button that sends the request, for the routes that need no file and no token.
function trial(method, path, { parameters, requestBody }) {
  const schema = requestBody?.content["application/json"]?.schema;
  if (parameters || (requestBody && !schema)) return null;
  const body = schema && html("textarea", { "aria-label": "Request" }, JSON.stringify(example, schema.required));
  const reply = html("pre", { class: "trace" });
  const onclick = guarded(async () => {
    const headers = { ...keyHeader(), "Content-Type": "application/json" };
    const response = await fetch(`.${path}`, { method, headers, body: body?.value });
    reply.textContent = `${response.status}\n${JSON.stringify(await response.json(), null, 2)}`;
  });
  return [html("h3", {}, "Try it"), body, html("button", { onclick }, "Send"), reply];
}

function operation(method, path, spec) {
  const [status, success] = Object.entries(spec.responses)[0];
  return html("details", { class: "card" },
    html("summary", {}, html("b", {}, `${method} ${path}`), " ", prose(spec.description)),
    fields("Request", spec.requestBody?.content), fields(`Reply ${status}`, success.content),
    trial(method, path, spec));
}

guarded(async () => {
  let systems;
  [api, { systems }] = await Promise.all([call("openapi.json"), call("health"), setUpKey()]);
  example = { q: "Text", source: systems[0]?.source, target: systems[0]?.target };
  for (const [path, methods] of Object.entries(api.paths)) {
    for (const [method, spec] of Object.entries(methods)) {
      $("operations").append(operation(method.toUpperCase(), path, spec));
    }
  }
})();
