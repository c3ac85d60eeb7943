// One mutation: the sort from minus to plus, and beside it the same swaps made on the base.
"use strict";

/** @typedef {{base: Order, plus: Order, minus: Order}} Parents */
/** @typedef {{shop: Shop, parents: Parents, scale: number, state: string, details: boolean}} MutationSetup */

const MUTATION_MARKUP = `
  <div class="pg-controls">
    <label class="pg-scale"><b aria-hidden="true"><i>F</i> = <span class="pg-scale-value"></span></b>
      <input class="pg-slider" type="range" min="0" max="1" step="0.05" aria-label="F" autocomplete="off">
    </label>
    <button class="pg-another pg-detail" type="button">Draw another sort</button>
    <span class="pg-detail">${directionMenu("authors")}</span>
  </div>
  <div class="pg-walks">
    <div>
      <div class="pg-name">minus</div><div class="pg-order pg-minus" role="group" aria-label="minus"></div>
      <svg class="pg-wires pg-sort" aria-hidden="true"></svg>
      <div class="pg-order pg-plus" role="group" aria-label="plus"></div><div class="pg-name">plus</div>
    </div>
    <svg class="pg-wires pg-swaps" aria-hidden="true"></svg>
    <div>
      <div class="pg-name">base</div><div class="pg-order pg-base" role="group" aria-label="base"></div>
      <svg class="pg-wires pg-copy" aria-hidden="true"></svg>
      <div class="pg-order pg-mutant" aria-hidden="true"></div><div class="pg-name">mutant</div>
    </div>
  </div>
  <div class="pg-account" role="status"></div>
  <div class="pg-plot pg-short pg-detail">
    <svg class="pg-schedule" role="img" aria-label="The mutant's schedule"></svg>
  </div>
  <div class="pg-axis-name pg-detail">time</div>`;

/** @type {(level: number, length: number) => number} How far down the row stands, after this many swaps. */
function levelDepth(level, length) {
  const margin = 0.06;
  return margin + ((1 - 2 * margin) * level) / Math.max(1, length);
}

/** @type {(start: Order, swaps: number[]) => Order[]} The order before the first swap, and after each. */
function ordersOnPath(start, swaps) {
  return Array.from({ length: swaps.length + 1 }, (_, made) => walk(start, swaps.slice(0, made), 1));
}

/** @type {(orders: Order[], length: number, colours: string[]) => string} A wire for each job. Two cross at a swap. */
function drawWires(orders, length, colours) {
  const wires = colours.map((colour, job) => {
    const xs = orders.map((order) => order.indexOf(job) + 0.5);
    const bends = xs.slice(1).map((x, level) => {
      const [halfway, end] = [levelDepth(level + 0.5, length), levelDepth(level + 1, length)];
      return `C${xs[level]},${halfway} ${x},${halfway} ${x},${end}`;
    });
    const path = `M${xs[0]},0 V${levelDepth(0, length)} ${bends.join(" ")} V1`;
    return `<path class="pg-casing" d="${path}"/><path class="pg-wire" d="${path}" stroke="${colour}"/>`;
  });
  return `<svg viewBox="0 0 ${colours.length} 1" preserveAspectRatio="none">${wires.join("")}</svg>`;
}

/**
 * A label on each wire, before and after each swap. Past the swaps that are kept, the beads are hollow.
 * @type {(orders: Order[], kept: number, length: number, colours: string[], label: (job: number) => string) => string}
 */
function drawBeads(orders, kept, length, colours, label) {
  const beads = orders.flatMap((order, level) =>
    order.map((job, place) => {
      const [x, y] = [percent((place + 0.5) / order.length), percent(levelDepth(level, length))];
      const [fill, style] = level <= kept ? [colours[job], "pg-ink"] : ["var(--ground)", ""];
      return `<circle cx="${x}" cy="${y}" r="8" stroke="${colours[job]}" style="fill: ${fill}"/>
        <text class="${style}" x="${x}" y="${y}" dy="0.35em" text-anchor="middle">${label(job)}</text>`;
    }),
  );
  return beads.join("");
}

/** @type {(orders: Order[], kept: number, colours: string[], label: (job: number) => string) => string} */
function drawSort(orders, kept, colours, label) {
  const length = orders.length - 1;
  const stop = levelDepth(kept, length);
  const veil = `<rect class="pg-veil" y="${percent(stop)}" width="100%" height="${percent(1 - stop)}"/>`;
  const beads = drawBeads(orders, kept, length, colours, label);
  return drawWires(orders, length, colours) + (kept < length ? veil : "") + drawStop(kept, length) + beads;
}

/** @type {(kept: number, length: number) => string} */
function drawStop(kept, length) {
  const y = percent(levelDepth(kept, length));
  return `<line class="pg-stop" x2="100%" y1="${y}" y2="${y}"/>`;
}

/** @type {(orders: Order[], length: number, colours: string[]) => string} */
function drawCopy(orders, length, colours) {
  const kept = orders.length - 1;
  const beads = drawBeads(orders, kept, length, colours, jobLetter);
  return drawWires(orders, length, colours) + drawStop(kept, length) + beads;
}

/** @type {(swaps: number[], kept: number) => string} */
function drawSwapNames(swaps, kept) {
  const names = swaps.map(
    (place, made) => `<text class="${made < kept ? "pg-kept" : ""}" x="50%" dy="0.35em"
      y="${percent(levelDepth(made + 0.5, swaps.length))}" text-anchor="middle">swap ${place}</text>`,
  );
  return names.join("") + drawStop(kept, swaps.length);
}

/** @type {(minus: Order, plus: Order, swaps: number[]) => boolean} Whether the sort never had a choice. */
function isOnlySort(minus, plus, swaps) {
  const descents = (/** @type {Order} */ row) => row.filter((ticket, place) => ticket > row[place + 1]);
  return ordersOnPath(tickets(minus, plus), swaps).every((row) => descents(row).length < 2);
}

/** @type {(box: HTMLElement, setup: MutationSetup) => void} */
function mountMutation(box, { shop, parents, scale, state, details }) {
  const part = fillBox(box, MUTATION_MARKUP);
  box.classList.toggle("pg-brief", !details);
  const stream = new RandomStream(state);
  const mutantRow = new OrderRow(part("pg-mutant"), shop.colours);
  /** @type {number[]} */
  let swaps = [];

  function draw() {
    const { base, plus, minus } = parents;
    const kept = keptSwaps(scale, swaps.length);
    const mutant = walk(base, swaps, scale);
    mutantRow.show(mutant);
    part("pg-scale-value").textContent = scale.toFixed(2);
    const label = details ? (/** @type {number} */ job) => String(plus.indexOf(job)) : jobLetter;
    part("pg-sort").innerHTML = drawSort(ordersOnPath(minus, swaps), kept, shop.colours, label);
    part("pg-swaps").innerHTML = drawSwapNames(swaps, kept);
    part("pg-copy").innerHTML = drawCopy(
      ordersOnPath(base, swaps.slice(0, kept)),
      swaps.length,
      shop.colours,
    );
    part("pg-schedule").innerHTML = ganttChart(shop, mutant, true);
    const isOnly = isOnlySort(minus, plus, swaps);
    part("pg-another").ariaDisabled = String(isOnly);
    part("pg-account").innerHTML = `
      <div>From minus to plus takes <b>${swaps.length}</b> ${swaps.length === 1 ? "swap" : "swaps"}.
        The base copies <b>${kept}</b>, and becomes <b>${spell(mutant)}</b>.</div>
      <div class="pg-detail">The difference is <b>(${difference(plus, minus).join(", ")})</b>.
        ${isOnly ? "It has no other shortest sort." : ""}</div>
      <div class="pg-detail">The mutant has total flow time <b>${totalFlowTime(shop.times, mutant)}</b>.</div>`;
  }

  function sortAgain() {
    swaps = chain(parents.plus, parents.minus, part("pg-direction").value, stream);
    draw();
  }

  for (const name of /** @type {const} */ (["minus", "plus", "base"])) {
    const row = new OrderRow(part(`pg-${name}`), shop.colours);
    row.letRearrange(name, (order) => {
      row.show((parents[name] = order));
      if (name === "base") draw();
      else sortAgain();
    });
    row.show(parents[name]);
  }
  part("pg-slider").value = scale;
  part("pg-slider").addEventListener("input", () => {
    scale = part("pg-slider").valueAsNumber;
    draw();
  });
  part("pg-another").addEventListener("click", () => {
    const last = String(swaps);
    while (String(swaps) === last && !isOnlySort(parents.minus, parents.plus, swaps)) sortAgain();
  });
  part("pg-direction").addEventListener("change", sortAgain);
  sortAgain();
}

for (const box of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-mutation]"))) {
  mountMutation(box, JSON.parse(String(box.dataset.mutation)));
}
