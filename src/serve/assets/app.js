"use strict";

// The cookie has taken over, and the token should not stay in the history or on a shared screen.
function forgetToken() {
  const address = new URL(location);
  if (!address.searchParams.has("token")) return;
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

// A refusal is a page, whose message is wanted.
async function send(address, options) {
  const response = await fetch(address, options);
  const text = await response.text();
  if (response.ok) return text;
  throw new Error(new DOMParser().parseFromString(text, "text/html").querySelector(".problem")?.textContent ?? text);
}

async function upload(zone, files) {
  const [status, present] = [zone.querySelector("[role=status]"), JSON.parse(zone.dataset.names)];
  if (files.length === 0) return;
  status.className = "";
  try {
    const tooLarge = files.find((file) => file.size > Number(zone.dataset.limit));
    if (tooLarge) throw new Error(`${tooLarge.name}: ${zone.dataset.tooLarge}`);
    const naming = { method: "POST", body: new URLSearchParams({ name: files[0].name }) };
    const folder = encodeURIComponent(zone.dataset.upload ?? (await send("/uploads", naming)));
    // A scenario goes first, as it says where its tables belong.
    for (const file of files.toSorted((a, b) => b.name.endsWith(".toml") - a.name.endsWith(".toml"))) {
      const isPresent = present.includes(file.name);
      if (isPresent && !confirm(`Replace the ${file.name} that is there?`)) continue;
      status.textContent = `Reading ${file.name}…`;
      await send(`/uploads/${folder}/${encodeURIComponent(file.name)}${isPresent ? "?replace" : ""}`, { method: "PUT", body: file });
    }
    location.assign((zone.closest("[data-next]")?.dataset.next ?? "/import/") + folder);
  } catch (error) {
    [status.className, status.textContent] = ["problem", error.message];
  }
}

// The whole window takes a drop, or a near miss would open the file in place of the page.
function takeFiles(zone) {
  const input = zone.querySelector("input");
  input.addEventListener("change", () => upload(zone, [...input.files]).then(() => (input.value = "")));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("aimed");
  });
  addEventListener("dragleave", () => zone.classList.remove("aimed"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("aimed");
    upload(zone, [...event.dataTransfer.files]);
  });
}

async function follow(box) {
  const MILLISECONDS_BETWEEN_LOOKS = 500;
  let shown = "";
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
    const state = await send(box.dataset.source).then(JSON.parse, () => null);
    if (state === null) {
      box.textContent = "carhaul has been stopped. Start it again and open its new address, and the work goes on.";
      return;
    }
    if (!state.is_open) return location.reload();
    // The server has escaped all text in it.
    if (state.html !== shown) box.innerHTML = shown = state.html;
  }
}

// One scroll bar, the page's, in place of one within another.
function fitToContents(frame) {
  const fit = () => {
    const body = frame.contentDocument?.body;
    if (!body) return;
    new ResizeObserver(() => (frame.style.height = `${body.offsetHeight + 2}px`)).observe(body);
    // Another report is a page of its own, with its top in view and the browser's way back.
    body.querySelectorAll("a[href$='report.html']").forEach((link) => (link.target = "_top"));
  };
  frame.addEventListener("load", fit);
  fit();
}

// Why the form's own page can no longer be had, if that is so. To send the form then would lose what is in it.
async function obstacleTo(form) {
  const address = `${form.getAttribute("action")}?${new URLSearchParams({ file: form.elements.file.value })}`;
  const text = await send(address).catch(() => null);
  if (text === null) return "carhaul has been stopped or restarted. Open its new address in another tab, and then save here again.";
  const page = new DOMParser().parseFromString(text, "text/html");
  if (page.querySelector("form[data-unsaved]")) return null;
  return `${page.querySelector(".problem")?.textContent}\nMend that in the file, and then save here again.`;
}

function keepUntilSaved(form) {
  // A form that has come back with a problem holds edits already.
  let [isEdited, maySend] = [form.dataset.unsaved === "true", false];
  const notice = Object.assign(document.createElement("p"), { className: "problem", role: "alert" });
  form.addEventListener("input", () => (isEdited = true));
  addEventListener("beforeunload", (event) => isEdited && event.preventDefault());
  form.addEventListener("submit", async (event) => {
    if (maySend) return;
    event.preventDefault();
    const obstacle = await obstacleTo(form);
    if (obstacle) {
      notice.textContent = `Nothing was saved. ${obstacle}`;
      return form.querySelector(".actions").prepend(notice);
    }
    [isEdited, maySend] = [false, true];
    form.requestSubmit(event.submitter);
  });
}

// The second half of a double click would find the work of the first, and report a clash.
function sendFormsOnce() {
  let isSent = false;
  addEventListener("submit", (event) => {
    if (isSent) event.preventDefault();
    else isSent = !event.defaultPrevented;
  });
  addEventListener("pageshow", () => (isSent = false));
  // Whoever stays on the page after all may send again.
  addEventListener("input", () => (isSent = false));
}

forgetToken();
document.querySelectorAll(".drop").forEach(takeFiles);
document.querySelectorAll("#progress").forEach(follow);
document.querySelectorAll("iframe.report").forEach(fitToContents);
document.querySelectorAll("form[data-unsaved]").forEach(keepUntilSaved);
sendFormsOnce();
document.querySelector(".faulty :is(input, select)")?.focus();
