// Conveniences for the librarians' pages, all of which work without them.
"use strict";

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const parsed = (html) => new DOMParser().parseFromString(html, "text/html");

// Shortcuts of one key can be turned off (WCAG 2.1.4), and the choice is remembered.
function offerShortcuts(toggle) {
  const SETTING = "fichario-shortcuts";
  const controls = [...document.querySelectorAll("[data-key]")];
  const apply = () => {
    document.body.classList.toggle("keys-on", toggle.checked);
    for (const each of controls) each.ariaKeyShortcuts = toggle.checked ? each.dataset.key : null;
  };
  toggle.checked = localStorage.getItem(SETTING) !== "off";
  toggle.closest("label").hidden = false;
  toggle.addEventListener("change", () => {
    localStorage.setItem(SETTING, toggle.checked ? "on" : "off");
    apply();
  });
  apply();
  document.addEventListener("keydown", (event) => {
    // A key that is held down must not decide on groups that nobody has seen.
    if (!toggle.checked || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.matches("select, textarea, input:not([type=radio], [type=checkbox])")) return;
    // With Shift, a digit's key gives a sign that depends on the keyboard.
    const digit = /^Digit(\d)$/.exec(event.code)?.[1];
    const key = digit ? (event.shiftKey ? "Shift+" : "") + digit : event.key.toUpperCase();
    const control = controls.find((each) => each.dataset.key === key);
    if (control) {
      event.preventDefault();
      control.click();
    }
  });
}

function checkChoices(form) {
  const boxes = [...form.querySelectorAll("[type=checkbox][name=ids]")];
  const radios = [...form.querySelectorAll("[name=keep]")];
  if (!boxes.length) return;
  form.addEventListener("change", ({ target }) => {
    if (target.name === "keep") boxes[radios.indexOf(target)].checked = true;
    const included = radios.filter((_, at) => boxes[at].checked);
    if (included.length && !included.some((radio) => radio.checked)) included[0].checked = true;
    boxes[0].setCustomValidity(included.length < 2 ? form.dataset.tickTwo : "");
  });
}

// A second press while the first is on its way would decide or undo twice.
function submitOnce() {
  let sent = false;
  addEventListener("pageshow", () => (sent = false));
  document.addEventListener("submit", (event) => {
    if (event.defaultPrevented || event.target.method !== "post") return;
    if (sent) event.preventDefault();
    sent = true;
    setTimeout(() => (sent = false), 10_000);
  });
}

function showUpload(form) {
  const [bar, fault, button] = ["progress", "[role=alert]", "button"].map((s) => form.querySelector(s));
  const settle = (message) => {
    Object.assign(fault, { textContent: message, hidden: !message });
    bar.hidden = true;
    button.disabled = false;
    if (message) fault.scrollIntoView({ block: "nearest" });
  };
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const size = [...form.elements.file.files].reduce((sum, file) => sum + file.size, 0);
    settle(size > Number(form.dataset.upload) ? form.dataset.tooLarge : "");
    if (!fault.hidden) return;
    const request = new XMLHttpRequest();
    request.upload.onprogress = ({ loaded, total }) => (bar.value = loaded / total);
    request.onerror = () => settle(form.dataset.cut);
    request.onload = () => {
      const said = parsed(request.responseText).querySelector(".notice.bad")?.textContent;
      settle(request.status < 400 ? "" : said || form.dataset[request.status === 413 ? "tooLarge" : "cut"]);
      if (request.status < 400) location.assign(request.responseURL);
    };
    request.open("POST", form.action);
    request.send(new FormData(form));
    bar.hidden = false;
    button.disabled = true;
  });
}

async function lookAgain(milliseconds) {
  for (;;) {
    await pause(milliseconds);
    const response = await fetch(location.href).catch(() => null);
    if (response && ![429, 502, 504].includes(response.status)) return response;
  }
}

async function followLoad() {
  while (document.querySelector("[data-unfinished]")) {
    const latest = parsed(await (await lookAgain(700)).text());
    if (!latest.getElementById("job")) return location.reload();
    document.getElementById("job").replaceWith(latest.getElementById("job"));
    // Left alone unless it changed, because screen readers announce it.
    const [shown, state] = [document, latest].map((page) => page.getElementById("state"));
    if (shown.textContent !== state.textContent) shown.replaceChildren(...state.childNodes);
  }
}

async function awaitReport() {
  let response;
  do response = await lookAgain(1000);
  while (response.status === 202);
  if (response.status !== 503) return location.reload();
  // Loading the page again would start the report again, and hide why it failed.
  document.querySelector("main").replaceWith(parsed(await response.text()).querySelector("main"));
}

function offerBack(button) {
  button.hidden = history.length < 2;
  button.addEventListener("click", () => history.back());
}

submitOnce();
for (const [selector, enhance] of [
  ["#review", checkChoices],
  ["[data-upload]", showUpload],
  ["[data-unfinished]", followLoad],
  ["[data-preparing]", awaitReport],
  ["[data-back]", offerBack],
  ["#shortcuts", offerShortcuts],
]) {
  document.querySelectorAll(selector).forEach((element) => enhance(element));
}
