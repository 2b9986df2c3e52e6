"use strict";
const form = document.getElementById("filters");
const rows = [...document.querySelectorAll("#table > tbody > tr")];
const texts = rows.map((row) => row.textContent.toLowerCase());

function filter() {
  const words = form.elements.search.value.toLowerCase().split(/\s+/);
  const chosen = [...form.querySelectorAll("select")].filter((select) => select.value);
  rows.forEach((row, at) => {
    row.hidden =
      !chosen.every((select) => row.dataset[select.name] === select.value) ||
      !words.every((word) => texts[at].includes(word));
  });
  const shown = rows.filter((row) => !row.hidden).length;
  form.querySelector("output").textContent = `${shown} of ${rows.length} rules`;
}

// A link to a rule must find it, whatever the filters hide.
function reveal() {
  const row = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!rows.includes(row)) return;
  if (row.hidden) {
    form.reset();
    filter();
  }
  row.querySelector("details").open = true;
  row.scrollIntoView({ block: "center" });
}

form.hidden = false;
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", reveal);
filter();
reveal();
