// The controls of a run: play, pause and step, the seed, the direction, and a switch for each part of DEP.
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
const SKIPPED_STEPS = 20; // In each frame, on the way to the next collapse.
const LONGEST_FRAME = 50; // In milliseconds. A slow device runs fewer steps, and still answers.
const CALM_FRAME = 1000; // For a reader who has asked for less motion, the pictures change only this often.

/** @type {(setup: RunSetup) => string} */
function runMarkup({ settings, switches, off, states, seed }) {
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
    <div class="pg-controls pg-switches" role="group" aria-label="The settings of the run">
      ${boxes.join("")}
      ${directionMenu(settings.direction)}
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

/** A run, and the measures that it has had after each step. */
class Recording {
  /**
   * @param {DepRun} run
   * @param {string} seed
   * @param {string[]} changes How its settings differ from the usual ones.
   */
  constructor(run, seed, changes) {
    this.run = run;
    this.seed = seed;
    this.changes = changes;
    this.history = [momentOf(run)];
  }

  step() {
    if (this.run.isOver) return;
    this.run.step();
    this.history.push(momentOf(this.run));
  }
}

class RunView {
  /** @type {Record<string, Recording>} For each seed, the run with every part on, as far as it has been needed. */
  references = {};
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

    part("pg-play").addEventListener("click", () => (this.frame === null ? this.play(false) : this.pause()));
    part("pg-step").addEventListener("click", () => {
      this.step();
      this.pause();
    });
    part("pg-skip").addEventListener("click", () => this.current.run.mayCollapse && this.play(true));
    part("pg-reset").addEventListener("click", () => this.startAgain());
    part("pg-switches").addEventListener("change", () => this.startAgain());
  }

  /** @type {(seed: string, off: string[], direction: Direction) => Recording} */
  record(seed, off, direction) {
    const { shop, lr, budget, settings, switches, states } = this.setup;
    const chosen = Object.assign({}, settings, { direction }, ...off.map((name) => switches[name]));
    const run = new DepRun({ times: shop.times, lr, budget }, chosen, new RandomStream(states[seed]));
    const changes = off.map((part) => `no ${part}`);
    return new Recording(run, seed, direction === "text" ? [...changes, DIRECTIONS.text] : changes);
  }

  newRun() {
    const seed = this.part("pg-seed").value;
    const off = [...this.part("pg-switches").querySelectorAll("input:not(:checked)")].map((box) => box.value);
    this.references[seed] ??= this.record(seed, [], "authors");
    return this.record(seed, off, this.part("pg-direction").value);
  }

  startAgain() {
    this.current = this.newRun();
    this.draw();
  }

  step() {
    const { current, references } = this;
    current.step();
    const reference = references[current.seed];
    if (current.changes.length) {
      while (reference.run.evaluations < current.run.evaluations) reference.step();
    } else if (reference.run.evaluations < current.run.evaluations) references[current.seed] = current;
  }

  /** @param {boolean} toCollapse */
  play(toCollapse) {
    if (this.frame !== null) cancelAnimationFrame(this.frame);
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
      if (toCollapse) stepsDue = SKIPPED_STEPS;
      const hasChanged = stepsDue >= 1;
      for (; stepsDue >= 1; stepsDue--) {
        this.step();
        if (toCollapse && this.current.run.isDueRestart) return this.pause();
      }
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
    const { part } = this;
    const { run, seed, changes, history } = this.current;
    const counts = {
      generations: run.generations,
      evaluations: run.evaluations,
      restarts: run.restarts,
      "best total flow time": run.best.value,
      "best known value": this.setup.bestKnown,
    };
    part("pg-counts").innerHTML = Object.entries(counts)
      .map(([label, count]) => `<div>${label} <b>${withCommas(count)}</b></div>`)
      .join("");
    part("pg-stage").textContent = stageOf(run);
    part("pg-step").ariaDisabled = String(run.isOver);
    part("pg-skip").ariaDisabled = String(!run.mayCollapse);
    part("pg-this-run").textContent = `seed ${seed}, ${changes.join(", ") || "all parts on"}`;
    const reference = this.references[seed];
    part("pg-reference-run").parentElement.hidden = !changes.length;
    part("pg-reference-run").textContent = `seed ${seed}, all parts on: ${withCommas(reference.run.best.value)}
      after ${withCommas(reference.run.evaluations)} evaluations`;
    this.panels.draw(run, history, changes.length ? reference.history : []);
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
