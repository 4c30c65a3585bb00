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
  for (const map of document.querySelectorAll(".map")) {
    const trips = dataOf(map);
    map.querySelector("input").addEventListener("input", (event) => showTrips(map, trips, event.target.valueAsNumber));
  }
  matchMedia("print").addEventListener("change", fitCharts);
  document.body.dataset.ready = "true";
}

start();
