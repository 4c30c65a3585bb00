"use strict";

const [form, map] = [document.getElementById("place"), document.querySelector("svg.map")];
// The longitude and latitude of the picture's top left corner, and the degrees in one of its units.
const [west, north, degreesAcross, degreesDown] = JSON.parse(map.dataset.degrees);
const pin = document.createElementNS("http://www.w3.org/2000/svg", "circle");
pin.setAttribute("class", "pin");
pin.setAttribute("r", 8);
map.append(pin);

function showPin() {
  const eastOfTheEdge = (((Number(form.lon.value) - west) % 360) + 360) % 360;
  pin.setAttribute("cx", eastOfTheEdge / degreesAcross || 0);
  pin.setAttribute("cy", (north - Number(form.lat.value)) / degreesDown || 0);
}

function fillIn(lat, lon) {
  [form.lat.value, form.lon.value] = [lat, lon];
  showPin();
}

form.site.addEventListener("change", () => {
  const { lat, lon } = form.site.selectedOptions[0].dataset;
  fillIn(lat, lon);
});
form.addEventListener("input", showPin);
map.addEventListener("click", (event) => {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
  const lon = ((west + x * degreesAcross + 540) % 360) - 180;
  fillIn((north - y * degreesDown).toFixed(2), lon.toFixed(2));
});
showPin();
