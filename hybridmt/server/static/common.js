// What all pages share. Text enters a page only as text nodes, never as markup.

export const $ = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const note = (...children) => html("p", { class: "note" }, children);

export function table(head, rows) {
  const row = (tag, cells) => html("tr", {}, cells.map((cell) => html(tag, {}, cell)));
  const body = html("table", {}, head && row("th", head), rows.map((cells) => row("td", cells)));
  return html("div", { class: "scroll" }, body);
}

// A section whose content is made when it is first opened.
export function fold(title, content) {
  const node = html("details", {}, html("summary", {}, title));
  node.addEventListener("toggle", () => node.append(content()), { once: true });
  return node;
}

export function keyHeader() {
  const key = $("key")?.value.trim();
  return key ? { Authorization: `Bearer ${key}` } : {};
}

// The reply to a request; `body` is a FormData or goes as JSON.
export async function call(path, body, method = body ? "POST" : "GET") {
  const headers = keyHeader();
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  const response = await fetch(path, { method, headers, body }).catch(() => {
    throw new Error("The service does not answer. Check that it is running.");
  });
  const reply = await response.json().catch(() => null);
  if (!response.ok) throw new Error(reply?.error ?? `The service answered ${response.status}.`);
  return reply;
}

// Wraps an action so that its failure is shown.
export const guarded = (action) => async (...given) => {
  $("error").hidden = true;
  try {
    await action(...given);
  } catch (error) {
    $("error").textContent = error.message;
    $("error").hidden = false;
    $("error").scrollIntoView({ block: "nearest" });
  }
};

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    guarded(action)();
  });
}

// Shows the key's field if the service needs one, and gives the service's settings.
export async function setUpKey() {
  const settings = await call("frontend/settings");
  $("key-field").hidden = !settings.keyRequired;
  $("key").value = sessionStorage.getItem("key") ?? "";
  $("key").addEventListener("input", () => sessionStorage.setItem("key", $("key").value));
  return settings;
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
