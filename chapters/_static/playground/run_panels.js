// The pictures of a run: its population, its best schedule, and how its diversity and its gap have changed.
"use strict";

/** @typedef {{evaluations: number, diversity: number, value: number, restarts: number}} Moment */

const RUN_PANELS_MARKUP = `
  <div class="pg-panels">
    <div>
      <div class="pg-title">The population <span>a row for each member</span></div>
      <div class="pg-plot"><canvas class="pg-population" role="img" aria-label="The population"></canvas></div>
      <div class="pg-plot pg-best-order"><span class="pg-side">best</span><div class="pg-strip"></div></div>
    </div>
    <div class="pg-schedule-panel">
      <div class="pg-title">The best schedule <span>by machine</span></div>
      <div class="pg-plot"><svg class="pg-schedule" role="img" aria-label="The best schedule so far"></svg></div>
      <div class="pg-axis-name">time</div>
    </div>
    <div>
      <div class="pg-title">Diversity <span class="pg-diversity-now"></span></div>
      <div class="pg-plot pg-short"><svg class="pg-diversity" role="img" aria-label="Diversity over the run"></svg></div>
      <div class="pg-axis-name">evaluations (thousands)</div>
    </div>
    <div>
      <div class="pg-title">Gap of the best order <span class="pg-gap-now"></span></div>
      <div class="pg-plot pg-short"><svg class="pg-gap" role="img" aria-label="The gap over the run"></svg></div>
      <div class="pg-axis-name">evaluations (thousands)</div>
    </div>
    <div class="pg-key">
      <div><i class="pg-current"></i><span class="pg-this-run"></span></div>
      <div><i class="pg-restart"></i>a restart</div>
      <div><i class="pg-reference"></i><span class="pg-reference-run"></span></div>
    </div>
  </div>`;

/** @type {(budget: number, largestGap: number) => Chart} On a square-root scale, which magnifies small gaps. */
function gapChart(budget, largestGap) {
  const top = Math.max(2, Math.ceil(Math.sqrt(largestGap)));
  const roots = top === 2 ? [0, 0.5, 1, 2] : [...Array(top + 1).keys()];
  return {
    budget,
    levels: roots.map((root) => [root ** 2, `${root ** 2}%`]),
    height: (gap) => Math.sqrt(Math.max(0, gap)) / top,
  };
}

class RunPanels {
  /**
   * @param {(name: string) => any} part
   * @param {Shop} shop
   * @param {number} budget
   * @param {number} bestKnown
   */
  constructor(part, shop, budget, bestKnown) {
    this.part = part;
    this.shop = shop;
    this.gap = (/** @type {number} */ value) => 100 * (value / bestKnown - 1);
    /** @type {Order | null} */
    this.shownBest = null;

    const jobs = shop.times.length;
    const mostDiverse = (1.1 * jobs * (jobs - 1)) / 4; // Random orders disagree on half of all pairs.
    /** @type {Chart} */
    this.diversityChart = {
      budget,
      levels: roundTicks(mostDiverse).map((swaps) => [swaps, String(swaps)]),
      height: (swaps) => swaps / mostDiverse,
    };
  }

  /**
   * @param {DepRun} run
   * @param {Moment[]} history
   * @param {Moment[]} reference The history of the run with all parts on.
   */
  draw(run, history, reference) {
    const { part } = this;
    this.drawPopulation(run.members);
    if (run.best.order !== this.shownBest) this.drawBest(run.best.order);

    const restarts = history.filter((moment, i) => i && moment.restarts > history[i - 1].restarts);
    /** @type {(chart: Chart, measure: (moment: Moment) => number) => string} */
    const plot = (chart, measure) =>
      lineChart(
        chart,
        Object.entries({ "pg-reference": reference, "pg-current": history }).map(([style, moments]) => ({
          style,
          points: moments.map((moment) => [moment.evaluations, measure(moment)]),
        })),
        restarts.map((moment) => moment.evaluations),
      );
    part("pg-diversity").innerHTML = plot(this.diversityChart, (moment) => moment.diversity);
    const largestGap = this.gap(Math.max(history[0].value, reference[0]?.value ?? 0));
    part("pg-gap").innerHTML = plot(gapChart(run.problem.budget, largestGap), (moment) =>
      this.gap(moment.value),
    );
    part("pg-diversity-now").textContent = `${history[history.length - 1].diversity.toFixed(1)} swaps`;
    part("pg-gap-now").textContent = `${this.gap(run.best.value).toFixed(2)}%`;
  }

  /** @param {Member[]} members */
  drawPopulation(members) {
    /** @type {HTMLCanvasElement} */
    const canvas = this.part("pg-population");
    Object.assign(canvas, { width: this.shop.times.length, height: members.length });
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.shop.colours.forEach((colour, job) => {
      pen.fillStyle = colour;
      members.forEach(({ order }, row) => pen.fillRect(order.indexOf(job), row, 1, 1));
    });
  }

  /** @param {Order} order */
  drawBest(order) {
    this.shownBest = order;
    this.part("pg-schedule").innerHTML = ganttChart(this.shop, order, false);
    const tiles = order.map(
      (job) => `<span style="border-color: ${this.shop.colours[job]}">${jobLetter(job)}</span>`,
    );
    this.part("pg-strip").innerHTML = tiles.join("");
  }
}
