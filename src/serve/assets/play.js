"use strict";

// All times are minutes since 1970, on the scenario's own clock.
const film = JSON.parse(document.querySelector("main > script[type='application/json']").textContent);
const [slider, playButton, speed] = ["time", "play", "speed"].map((id) => document.getElementById(id));
const LARGEST_YARD = 38;
const fullestYard = film.yards.reduce((most, yard) => yard.reduce((most, [, cars]) => Math.max(most, cars), most), 1);

function shape(tag, attributes, title) {
  const make = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const element = make(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (title) element.append(Object.assign(make("title"), { textContent: title }));
  return element;
}

function waitingAt(yard, time) {
  let [low, high] = [0, yard.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (yard[middle][0] <= time) low = middle + 1;
    else high = middle;
  }
  return low === 0 ? 0 : yard[low - 1][1];
}

// Between two legs a carrier stands at the end of the first, and so it does between two trips if it is away from home.
function underWay(time) {
  const trips = film.trips.filter(({ legs, stays_until }) => legs[0].departs <= time && time < (stays_until ?? legs.at(-1).arrives));
  return trips.map(({ carrier, legs }) => {
    const isDone = time >= legs.at(-1).arrives;
    const leg = { ...legs.findLast((leg) => leg.departs <= time), ...(isDone && { cars: 0, isDone }) };
    const share = time >= leg.arrives ? 1 : (time - leg.departs) / (leg.arrives - leg.departs);
    const [from, to] = [film.points[leg.from], film.points[leg.to]];
    return { carrier, leg, to, at: from.map((start, axis) => start + share * (to[axis] - start)) };
  });
}

function marker({ carrier, leg, at: [x, y] }) {
  const drive = `${film.names[leg.from]} to ${film.names[leg.to]}, ${leg.cars || "no"} on board`;
  const title = `${carrier}: ${leg.isDone ? `at ${film.names[leg.to]}, between two trips` : drive}`;
  const group = shape("g", { class: leg.cars ? "loaded" : "empty", transform: `translate(${x} ${y})` }, title);
  group.append(shape("circle", { r: leg.cars ? 9 : 6 }), Object.assign(shape("text", {}), { textContent: leg.cars || "" }));
  return group;
}

function show(time) {
  const [carriers, waiting] = [underWay(time), film.yards.map((yard) => waitingAt(yard, time))];
  const yard = (cars, site) => {
    const [cx, cy] = film.points[site];
    return shape("circle", { cx, cy, r: LARGEST_YARD * Math.sqrt(cars / fullestYard) }, `${film.names[site]}: ${cars} waiting`);
  };
  const road = ({ leg, at, to }) => shape("line", { class: leg.cars ? "loaded" : "empty", x1: at[0], y1: at[1], x2: to[0], y2: to[1] });
  document.getElementById("yards").replaceChildren(...waiting.map(yard));
  document.getElementById("roads").replaceChildren(...carriers.map(road));
  document.getElementById("carriers").replaceChildren(...carriers.map(marker));

  const style = { timeZone: "UTC", weekday: "short", day: "numeric", month: "short", year: "numeric", hour: "2-digit", minute: "2-digit" };
  const clock = new Date(60_000 * time).toLocaleString("en-GB", style) + (time < film.measured_from ? " (warm-up)" : "");
  const loaded = carriers.filter(({ leg }) => leg.cars > 0).length;
  const cars = waiting.reduce((sum, cars) => sum + cars, 0);
  document.getElementById("clock").textContent = slider.ariaValueText = clock;
  document.getElementById("tally").textContent = `Loaded carriers: ${loaded}. Empty: ${carriers.length - loaded}. Cars waiting: ${cars}.`;
}

// The slider moves in steps, so the time is kept apart from it.
let [now, frameRequest] = [film.start, null];

function pause() {
  cancelAnimationFrame(frameRequest);
  [frameRequest, playButton.textContent] = [null, "Play"];
}

function play() {
  // A hidden tab draws no frames, and the run should not leap on when it is shown again.
  const LONGEST_SECONDS = 0.2;
  let last = null;
  const advance = (instant) => {
    const seconds = Math.min((instant - (last ?? instant)) / 1000, LONGEST_SECONDS);
    [last, now] = [instant, Math.min(now + seconds * Number(speed.value), film.end)];
    slider.value = now;
    show(now);
    if (now < film.end) frameRequest = requestAnimationFrame(advance);
    else pause();
  };
  if (now >= film.end) now = film.start;
  [frameRequest, playButton.textContent] = [requestAnimationFrame(advance), "Pause"];
}

playButton.addEventListener("click", () => (frameRequest === null ? play() : pause()));
slider.addEventListener("input", () => show((now = slider.valueAsNumber)));
show(now);
