// The controls and the readings. Whatever comes from the server is shown as text, never as markup.
import { draw } from "/plots.js";

const byId = (id) => document.getElementById(id);
const form = byId("controls");
const fields = [...form.elements].filter((field) => field.name);
let channel = {};
let lastEvent = Date.now();

const models = ["EPA5", "EVA5", "EVA70", "ETU70", "ETU300", "HST", "AWGN", "TDLA30-10", "TDLB100-400", "TDLC300-100"];
byId("models").append(...models.map((name) => new Option(name)));
form.correlation.append(
  ...["low", "medium", "medium-a", "high", "xp-medium-a", "xp-high"].map((name) => new Option(name)),
);
history.replaceState(null, "", "/"); // Takes a token out of the address bar.

async function change(settings) {
  try {
    const response = await fetch("/api/channel", {
      method: "PATCH",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(settings),
    });
    const answer = await response.json();
    byId("message").textContent = response.ok ? "" : answer.error.replace(/^the body, line \d+: /, "");
    if (response.ok) {
      fields.filter((field) => field.name in settings).forEach((field) => field.classList.remove("edited"));
      showChannel(answer);
    }
  } catch {
    byId("message").textContent = "The change did not reach Fadeline.";
  }
}

function showChannel(current) {
  channel = current;
  if (![...form.correlation.options].some((option) => option.value === channel.correlation)) {
    form.correlation.append(new Option(channel.correlation));
  }
  for (const field of fields.filter((field) => !field.classList.contains("edited"))) {
    const text = String(field.name === "doppler" ? Number(channel.doppler.toPrecision(6)) : channel[field.name]);
    if (field.value !== text) field.value = text;
  }
  byId("bypass").setAttribute("aria-pressed", channel.bypass);
  byId("pause").setAttribute("aria-pressed", channel.pause);
  byId("transmit").setAttribute("aria-checked", channel.transmit);
  byId("transmit").textContent = channel.transmit ? "Transmit on" : "Transmit off";
}

function showGauge(id, value, text) {
  byId(`${id}-meter`).value = value;
  byId(id).textContent = text;
}

function showStatus(status) {
  const level = (db) => (db < -150 ? "silent" : `${db.toFixed(1)} dBFS`);
  const latency = Number(((1000 * status.latency_samples) / status.rate).toPrecision(3));
  byId("name").textContent = status.name;
  byId("facts").textContent =
    `${status.device} · ${status.mimo} · ${status.rate / 1e6} Msps · latency ${latency} ms · ${status.seconds.toFixed(0)} s`;
  showGauge("input", status.input_dbfs, level(status.input_dbfs));
  showGauge("output", status.output_dbfs, level(status.output_dbfs));
  showGauge("headroom", -status.peak_dbfs, status.peak_dbfs < -99 ? "all" : `${(-status.peak_dbfs).toFixed(1)} dB`);
  showGauge("load", status.load, `${(100 * status.load).toFixed(0)} %`);
  for (const cell of document.querySelectorAll("dd")) {
    cell.textContent = status[cell.id].toLocaleString("en");
    cell.classList.toggle("bad", status[cell.id] > 0);
  }
  showChannel(status.channel);
}

function showConnection(text, lost) {
  if (byId("connection").textContent !== text) byId("connection").textContent = text;
  document.body.classList.toggle("lost", lost);
  document.querySelectorAll("button").forEach((button) => (button.disabled = lost));
}

function listen() {
  const events = new EventSource("/api/events");
  events.onmessage = (event) => {
    const { status, plots } = JSON.parse(event.data);
    lastEvent = Date.now();
    showConnection(status.state === "running" ? "● Live" : "Getting ready", false);
    showStatus(status);
    draw(plots, status.rate);
  };
  events.onerror = () => {
    events.close();
    showConnection("Connection lost", true);
    setTimeout(listen, 1000);
  };
}

form.oninput = (event) => event.target.classList.add("edited");
form.addEventListener("keydown", (event) => {
  if (event.key === "Escape") fields.forEach((field) => field.classList.remove("edited"));
});
form.onsubmit = (event) => {
  event.preventDefault();
  const edited = fields.filter((field) => field.classList.contains("edited"));
  if (edited.length) change(Object.fromEntries(edited.map((field) => [field.name, field.value || field.placeholder])));
};
for (const id of ["bypass", "pause", "transmit"]) byId(id).onclick = () => change({ [id]: !channel[id] });
byId("restart").onclick = () => change({ restart: true });
setInterval(() => Date.now() - lastEvent > 3000 && showConnection("Connection lost", true), 500);
listen();
