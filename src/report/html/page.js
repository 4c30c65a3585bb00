"use strict";

const AXIS = { automargin: true, gridcolor: "#e8ecf0", zerolinecolor: "#c4ccd4" };
const TEMPLATE = {
  layout: {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#1c2430" },
    margin: { l: 8, r: 12, t: 24, b: 8 },
    legend: { orientation: "h", x: 0, y: 0, yref: "container", yanchor: "bottom", traceorder: "normal" },
    xaxis: AXIS,
    yaxis: AXIS,
  },
};
const isTouched = matchMedia("(pointer: coarse)").matches;

const dataOf = (element) => JSON.parse(element.querySelector(":scope > script").textContent);

// Empty legs are bowed, or the loaded ones between the same sites would cover them.
function bow(trace) {
  const [x, y] = [[], []];
  for (let at = 0; at < trace.x.length; at += 3) {
    const [x0, x1, y0, y1] = [trace.x[at], trace.x[at + 1], trace.y[at], trace.y[at + 1]];
    x.push(x0, (x0 + x1) / 2 + 0.09 * (y1 - y0), x1, null);
    y.push(y0, (y0 + y1) / 2 - 0.09 * (x1 - x0), y1, null);
  }
  Object.assign(trace, { x, y, line: { ...trace.line, shape: "spline" } });
}

// Where a name may stand, as the shares of its width and height by which its centre lies off the site.
const SIDES = {
  "top center": [0, -1], "bottom center": [0, 1], "middle right": [1, 0], "middle left": [-1, 0],
  "top right": [1, -1], "top left": [-1, -1], "bottom right": [1, 1], "bottom left": [-1, 1],
};

// Warehouses and busy sites choose first. A name that would cover a name or a site on every side is left out.
function nameSites(chart) {
  const [GAP, HEIGHT, MOST_NAMES] = [2, 15, 60];
  const { xaxis, yaxis, font } = chart._fullLayout;
  const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `${font.size}px ${font.family}` });
  const traces = chart.data.filter((trace) => trace.meta === "sites");
  const sites = traces.flatMap((trace) =>
    trace.customdata.map(([rank, name], at) => {
      const radius = trace.marker.size / 2;
      return { trace, at, rank, name, x: xaxis.l2p(trace.x[at]), y: yaxis.l2p(trace.y[at]), reach: [radius, radius] };
    }),
  );
  const overlap = (a, b) => Math.abs(a.x - b.x) < a.reach[0] + b.reach[0] && Math.abs(a.y - b.y) < a.reach[1] + b.reach[1];
  const isInside = ({ x, y, reach }) => x > reach[0] && x < xaxis._length - reach[0] && y > reach[1] && y < yaxis._length - reach[1];
  for (const trace of traces) [trace.text, trace.textposition] = [trace.x.map(() => ""), trace.x.map(() => "top center")];
  const names = [];
  for (const site of sites.sort((a, b) => a.rank - b.rank)) {
    if (names.length === MOST_NAMES) break;
    const half = [ruler.measureText(site.name).width / 2, HEIGHT / 2];
    for (const [side, [right, down]] of Object.entries(SIDES)) {
      const [x, y] = [site.x + right * (half[0] + site.reach[0] + GAP), site.y + down * (half[1] + site.reach[1] + GAP)];
      const box = { x, y, reach: half.map((length) => length + GAP) };
      if (!isInside(box) || names.some((other) => overlap(box, other))) continue;
      if (site.rank > 2 && sites.some((other) => other !== site && overlap(box, other))) continue;
      names.push(box);
      [site.trace.text[site.at], site.trace.textposition[site.at]] = [site.trace.hovertext[site.at], side];
      break;
    }
  }
  // Plotly writes no name into the element of a site that had none, so those elements are made anew.
  chart.querySelectorAll(".textpoint").forEach((element) => element.remove());
  return Plotly.redraw(chart);
}

function draw(figure) {
  const { data, layout } = dataOf(figure);
  const chart = figure.querySelector(".chart");
  data.filter((trace) => trace.legendgroup === "Empty").forEach(bow);
  if (layout.yaxis.scaleanchor) layout.height = Math.min(layout.height, chart.clientWidth + 90);
  chart.style.minHeight = "";
  chart.style.height = `${layout.height}px`;
  delete layout.height;
  // On a phone a drag must scroll the page.
  const settings = { ...layout, template: TEMPLATE, dragmode: isTouched ? false : "zoom" };
  return Plotly.newPlot(chart, data, settings, { displayModeBar: false, responsive: true });
}

// A picture has no caption above it, so it gets the caption as its title.
function offerPicture(figure) {
  const chart = figure.querySelector(".chart");
  const text = (figure.querySelector("figcaption") ?? figure.closest("section").querySelector("h2")).textContent;
  const button = Object.assign(document.createElement("button"), { type: "button", className: "save", textContent: "Save as picture" });
  button.ariaLabel = `Save as picture: ${text}`;
  button.addEventListener("click", () => {
    const title = { text: text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"), x: 0.01, font: { size: 15 } };
    const picture = { data: chart.data, layout: { ...chart.layout, title, margin: { t: 56 } } };
    const filename = text.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "") || "chart";
    Plotly.downloadImage(picture, { format: "png", width: 900, height: Math.max(chart.clientHeight, 420), scale: 2, filename });
  });
  figure.append(button);
}

// A path is a place, and then for each leg the cars on board and the place at its end.
function showTrips(map, { overall, names, points, frames }, notch) {
  const [caption, trips] = notch === 0 ? [overall, []] : frames[notch - 1];
  const lines = { Loaded: [[], []], Empty: [[], []] };
  const items = trips.map(([carrier, path]) => {
    let text = `${carrier}: ${names[path[0]]}`;
    for (let at = 1; at < path.length; at += 2) {
      const [line, ends] = [path[at] > 0 ? lines.Loaded : lines.Empty, [points[path[at - 1]], points[path[at + 1]]]];
      line.forEach((values, axis) => values.push(ends[0][axis], ends[1][axis], null));
      text += ` → ${names[path[at + 1]]} (${path[at] || "empty"})`;
    }
    return Object.assign(document.createElement("li"), { textContent: text });
  });
  const chart = map.querySelector(".chart");
  for (const trace of chart.data) {
    if (trace.meta === "lanes") trace.visible = notch === 0;
    if (lines[trace.meta]) [trace.visible, trace.x, trace.y] = [notch > 0, ...lines[trace.meta]];
    if (trace.meta === "Empty") bow(trace);
  }
  map.querySelector("output").textContent = notch === 0 || trips.length === 1 ? caption : `${caption}: ${trips.length} trips`;
  map.querySelector(".trips").replaceChildren(...items);
  Plotly.redraw(chart);
}

function sortBy(heading) {
  const table = heading.closest("table");
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  const compare = (a, b) => {
    if (a.dataset.order === undefined) return sign * a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
    const [one, other] = [Number(a.dataset.order), Number(b.dataset.order)];
    return Number.isNaN(one) - Number.isNaN(other) || sign * (one - other) || 0;
  };
  const rows = [...table.tBodies[0].rows].sort((a, b) => compare(a.cells[heading.cellIndex], b.cells[heading.cellIndex]));
  rows.forEach((row) => table.tBodies[0].append(row));
  table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
}

function fitCharts() {
  document.querySelectorAll(".js-plotly-plot").forEach((chart) => Plotly.relayout(chart, { autosize: true }));
}

async function start() {
  for (const heading of document.querySelectorAll(".sortable th")) {
    heading.addEventListener("click", () => sortBy(heading));
  }
  for (const figure of document.querySelectorAll("figure")) await draw(figure);
  document.querySelectorAll("section figure").forEach(offerPicture);
  for (const map of document.querySelectorAll(".map")) {
    const [slider, chart] = [map.querySelector("input"), map.querySelector(".chart")];
    await nameSites(chart);
    chart.on("plotly_relayout", () => nameSites(chart));
    const trips = slider && dataOf(map);
    slider?.addEventListener("input", () => showTrips(map, trips, slider.valueAsNumber));
  }
  matchMedia("print").addEventListener("change", fitCharts);
  document.body.dataset.ready = "true";
}

start();
