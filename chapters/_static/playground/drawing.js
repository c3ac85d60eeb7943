// What both views draw with. Coordinates are percentages, so a picture fits any width and its text keeps its size.
"use strict";

/** @typedef {{times: Times, colours: string[], machines: string[], horizon: number}} Shop */

const jobLetter = (/** @type {number} */ job) => String.fromCharCode(65 + job);
const spell = (/** @type {Order} */ order) => order.map(jobLetter).join("");
const withCommas = (/** @type {number} */ number) => number.toLocaleString("en-GB");
const percent = (/** @type {number} */ share) => `${(100 * share).toFixed(2)}%`;

/** @type {Record<Direction, string>} */
const DIRECTIONS = { authors: "the C++ direction", text: "the paper's direction" };

/** @type {(chosen: Direction) => string} */
function directionMenu(chosen) {
  const options = Object.entries(DIRECTIONS).map(
    ([value, name]) => `<option value="${value}" ${value === chosen ? "selected" : ""}>${name}</option>`,
  );
  return `<select class="pg-direction" aria-label="direction of the sort" autocomplete="off">${options.join("")}</select>`;
}

/**
 * Replace the stand-in picture of a box by this markup. Return a function that finds its parts by class.
 * @type {(box: HTMLElement, markup: string) => (name: string) => any}
 */
function fillBox(box, markup) {
  box.innerHTML = markup;
  return (name) => box.querySelector(`.${name}`);
}

/** @type {(ticks: [share: number, label: string][]) => string} */
function bottomAxis(ticks) {
  const marks = ticks.map(
    ([share, label]) =>
      `<text x="${percent(share)}" y="100%" dy="1.3em" text-anchor="middle">${label}</text>`,
  );
  return `<line class="pg-axis" x2="100%" y1="100%" y2="100%"/>${marks.join("")}`;
}

/** @type {(share: number, label: string) => string} The share counts from the top. */
function leftLabel(share, label) {
  return `<text x="-6" y="${percent(share)}" dy="0.35em" text-anchor="end">${label}</text>`;
}

/** @type {(most: number) => number[]} Round numbers from 0, at most five of them. */
function roundTicks(most) {
  const unit = 10 ** Math.floor(Math.log10(most / 4));
  const step = unit * ([1, 2, 5].find((factor) => most / (unit * factor) < 5) ?? 10);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

/** @type {(shop: Shop, order: Order, hasLetters: boolean) => string} */
function ganttChart({ times, colours, machines, horizon }, order, hasLetters) {
  const ends = completionTimes(times, order);
  const span = Math.max(horizon, ...ends.flat());
  const middle = (/** @type {number} */ machine) => (machine + 0.5) / machines.length;
  const bars = order.flatMap((job, place) =>
    times[job].map((time, machine) => {
      const [left, width] = [(ends[place][machine] - time) / span, time / span];
      const bar = `<rect class="pg-bar" x="${percent(left)}" width="${percent(width)}" fill="${colours[job]}"
        y="${percent((machine + 0.1) / machines.length)}" height="${percent(0.8 / machines.length)}"/>`;
      const letter = `<text class="pg-ink" x="${percent(left + width / 2)}" y="${percent(middle(machine))}"
        dy="0.35em" text-anchor="middle">${jobLetter(job)}</text>`;
      return hasLetters ? bar + letter : bar;
    }),
  );
  const names = machines.map((name, machine) => leftLabel(middle(machine), name));
  const axis = bottomAxis(roundTicks(span).map((time) => [time / span, withCommas(time)]));
  return [...bars, ...names, axis].join("");
}

/**
 * @typedef {object} Chart
 * @property {number} budget Where the axis of evaluations ends.
 * @property {[value: number, label: string][]} levels The ticks of the other axis.
 * @property {(value: number) => number} height From 0 at the bottom to 1 at the top.
 */
/** @typedef {{style: string, points: [evaluations: number, value: number][]}} Curve */

/** @type {(chart: Chart, curves: Curve[], marks: number[]) => string} Marks are evaluations to rule a line at. */
function lineChart({ budget, levels, height }, curves, marks) {
  const grid = levels.map(([value, label]) => {
    const y = percent(1 - height(value));
    return `<line class="pg-grid" x2="100%" y1="${y}" y2="${y}"/>${leftLabel(1 - height(value), label)}`;
  });
  const rules = marks.map(
    (at) => `<line class="pg-restart" x1="${percent(at / budget)}" x2="${percent(at / budget)}" y2="100%"/>`,
  );
  const lines = curves.map(({ style, points }) => {
    const corners = points.map(
      ([at, value]) => `${Math.round((1000 * at) / budget)},${Math.round(1000 * (1 - height(value)))}`,
    );
    // The first corner comes twice, so that a run that has only begun shows as a dot.
    return `<polyline class="pg-curve ${style}" points="${corners[0] ?? ""} ${corners.join(" ")}"/>`;
  });
  const axis = bottomAxis(roundTicks(budget).map((at) => [at / budget, withCommas(at / 1000)]));
  return `${grid.join("")}${rules.join("")}${axis}
    <svg viewBox="0 0 1000 1000" preserveAspectRatio="none">${lines.join("")}</svg>`;
}
