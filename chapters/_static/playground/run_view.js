// The controls of a run: play, pause and step, the seed, and a switch for each part of DEP.
"use strict";

/**
 * @typedef {object} RunSetup
 * @property {Shop} shop
 * @property {Order} lr
 * @property {number} budget
 * @property {number} bestKnown
 * @property {Settings} settings
 * @property {Record<string, Partial<Settings>>} switches For each part, the settings that switch it off.
 * @property {string[]} off
 * @property {Record<string, string>} states For each seed, the state of its random stream.
 * @property {number} seed
 */

/** @type {Record<string, number>} */
const STEPS_A_SECOND = { slow: 10, normal: 100, fast: 1000 };
const LONGEST_FRAME = 50; // In milliseconds. A slow device runs fewer steps, and still answers.
const CALM_FRAME = 1000; // For a reader who has asked for less motion, the pictures change only this often.

/** @type {(setup: RunSetup) => string} */
function runMarkup({ switches, off, states, seed }) {
  /** @type {(values: object, chosen: string) => string} */
  const options = (values, chosen) =>
    Object.keys(values)
      .map((value) => `<option ${value === chosen ? "selected" : ""}>${value}</option>`)
      .join("");
  const boxes = Object.keys(switches).map(
    (name) => `<label><input type="checkbox" value="${name}" autocomplete="off"
      ${off.includes(name) ? "" : "checked"}> ${name}</label>`,
  );
  return `
    <div class="pg-controls pg-switches" role="group" aria-label="The parts of DEP, and the seed">
      ${boxes.join("")}
      <label>seed <select class="pg-seed" autocomplete="off">${options(states, String(seed))}</select></label>
    </div>
    <div class="pg-controls">
      <button class="pg-play" type="button">Play</button>
      <button class="pg-step" type="button">Step</button>
      <button class="pg-skip" type="button">Next collapse</button>
      <button class="pg-reset" type="button">Start again</button>
      <label>speed <select class="pg-speed" autocomplete="off">${options(STEPS_A_SECOND, "normal")}</select></label>
    </div>
    <div class="pg-progress" role="status"><div class="pg-counts"></div><div class="pg-stage"></div></div>
    ${RUN_PANELS_MARKUP}`;
}

/** @type {(run: DepRun) => string} */
function stageOf(run) {
  if (run.isOver) return "The budget is spent.";
  if (run.isDueRestart) return "The population has collapsed.";
  if (run.members.some(({ value }) => value === Infinity)) return "Restarted: only the first member is kept.";
  if (run.hasCollapsed && !run.settings.restart) return "It has collapsed, and is not restarted.";
  return run.generations ? "The population is evolving." : "This is the first population.";
}

class RunView {
  /** @type {{name: string, history: Moment[]} | null} */
  previous = null;
  /** @type {number | null} The pending animation frame, while the run plays. */
  frame = null;

  /**
   * @param {HTMLElement} box
   * @param {RunSetup} setup
   */
  constructor(box, setup) {
    this.setup = setup;
    const part = (this.part = fillBox(box, runMarkup(setup)));
    this.panels = new RunPanels(part, setup.shop, setup.budget, setup.bestKnown);
    this.current = this.newRun();
    this.draw();

    part("pg-play").addEventListener("click", () => (this.frame === null ? this.play() : this.pause()));
    part("pg-step").addEventListener("click", () => {
      this.step();
      this.pause();
    });
    part("pg-skip").addEventListener("click", () => {
      const { run } = this.current;
      do this.step();
      while (!run.isDueRestart && !run.isOver);
      this.pause();
    });
    part("pg-reset").addEventListener("click", () => this.startAgain());
    part("pg-switches").addEventListener("change", () => this.startAgain());
  }

  newRun() {
    const { shop, lr, budget, settings, switches, states } = this.setup;
    const seed = this.part("pg-seed").value;
    const off = [...this.part("pg-switches").querySelectorAll("input:not(:checked)")].map((box) => box.value);
    const chosen = Object.assign({}, settings, ...off.map((name) => switches[name]));
    const run = new DepRun({ times: shop.times, lr, budget }, chosen, new RandomStream(states[seed]));
    const name = [`seed ${seed}`, ...off.map((part) => `no ${part}`)].join(", ");
    return { run, name, history: [momentOf(run)] };
  }

  startAgain() {
    const last = this.current;
    this.current = this.newRun();
    if (last.run.generations && last.name !== this.current.name) this.previous = last;
    this.draw();
  }

  step() {
    const { run, history } = this.current;
    if (run.isOver) return;
    run.step();
    history.push(momentOf(run));
  }

  play() {
    if (this.current.run.isOver) this.startAgain();
    this.part("pg-play").textContent = "Pause";
    this.part("pg-progress").ariaLive = "off"; // Or a screen reader would read out every generation.
    const calm = matchMedia("(prefers-reduced-motion: reduce)");
    let [lastFrame, lastDrawn, stepsDue] = [Infinity, -Infinity, 1];
    /** @type {FrameRequestCallback} */
    const advance = (now) => {
      const speed = STEPS_A_SECOND[this.part("pg-speed").value];
      stepsDue += (speed * Math.max(0, Math.min(LONGEST_FRAME, now - lastFrame))) / 1000;
      lastFrame = now;
      const hasChanged = stepsDue >= 1;
      for (; stepsDue >= 1; stepsDue--) this.step();
      if (this.current.run.isOver) return this.pause();
      if (hasChanged && (!calm.matches || now - lastDrawn >= CALM_FRAME)) {
        this.draw();
        lastDrawn = now;
      }
      this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause() {
    if (this.frame !== null) cancelAnimationFrame(this.frame);
    this.frame = null;
    this.part("pg-play").textContent = "Play";
    this.part("pg-progress").ariaLive = "polite";
    this.draw();
  }

  draw() {
    const { part, previous } = this;
    const { run, name, history } = this.current;
    const counts = {
      generations: run.generations,
      evaluations: run.evaluations,
      restarts: run.restarts,
      "best value": run.best.value,
    };
    part("pg-counts").innerHTML = Object.entries(counts)
      .map(([label, count]) => `<div>${label} <b>${withCommas(count)}</b></div>`)
      .join("");
    part("pg-stage").textContent = stageOf(run);
    part("pg-step").ariaDisabled = part("pg-skip").ariaDisabled = String(run.isOver);
    part("pg-this-run").textContent = `this run: ${name}`;
    part("pg-last-run").parentElement.hidden = !previous;
    if (previous) {
      const { value, evaluations } = previous.history[previous.history.length - 1];
      part("pg-last-run").textContent =
        `the run before: ${previous.name} (${withCommas(value)} after ${withCommas(evaluations)} evaluations)`;
    }
    this.panels.draw(run, history, previous?.history ?? []);
  }
}

/** @type {(run: DepRun) => Moment} */
function momentOf({ evaluations, members, best, restarts }) {
  return {
    evaluations,
    restarts,
    value: best.value,
    diversity: diversity(members.map(({ order }) => order)),
  };
}

for (const box of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-run]"))) {
  new RunView(box, JSON.parse(String(box.dataset.run)));
}
