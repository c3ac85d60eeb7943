// A run of DEP, one step at a time. It draws its random numbers in the order in which deplib.dep does.
"use strict";

/**
 * @typedef {object} Settings Named as the keywords of deplib.dep.
 * @property {number} population
 * @property {"lr" | "random"} start
 * @property {boolean} mutation
 * @property {Direction} direction
 * @property {number | null} scale A fixed F, or null for jDE.
 * @property {boolean} crossover
 * @property {number} bias
 * @property {boolean} local_search
 * @property {boolean} restart
 */
/** @typedef {{times: Times, lr: Order, budget: number}} Problem */
/** @typedef {Scored & {scale: number}} Member */

const FIRST_SCALE = 0.5;
// deplib mutates the members in bands of F, longest sorts first, and
// each group of them shares one list of random places.
const SCALE_BANDS = 16;
const GROUP_SIZE = 64;

class DepRun {
  generations = 0;
  evaluations = 0;
  restarts = 0;
  /** @type {Scored} */
  best = { order: [], value: Infinity };
  /** Whether the next step deals with a collapse, and is not a generation. */
  isDueRestart = false;
  /** @type {Order | null} Where the last local search ended. */
  lastOptimum = null;
  hasCollapsed = false;

  /**
   * @param {Problem} problem
   * @param {Settings} settings
   * @param {RandomStream} stream
   */
  constructor(problem, settings, stream) {
    this.problem = problem;
    this.settings = settings;
    this.stream = stream;
    this.firstScale = settings.scale ?? FIRST_SCALE;
    const orders = Array.from({ length: settings.population }, () => stream.order(problem.lr.length));
    if (settings.start === "lr") orders[0] = problem.lr;
    /** @type {Member[]} */
    this.members = orders.map((order) => ({ ...this.score(order), scale: this.firstScale }));
  }

  get isOver() {
    return this.evaluations >= this.problem.budget;
  }

  /** Without restarts, a population collapses only once. */
  get mayCollapse() {
    return !this.isOver && (this.settings.restart || !this.hasCollapsed);
  }

  /** @type {Scorer} Charges the budget and keeps the best order. Past the budget, an order can win nothing. */
  score = (order) => {
    if (this.isOver) return { order, value: Infinity };
    const scored = { order, value: totalFlowTime(this.problem.times, order) };
    this.evaluations++;
    if (scored.value < this.best.value) this.best = scored;
    return scored;
  };

  step() {
    if (this.isOver) return;
    if (this.isDueRestart) this.searchAndRestart();
    else this.generation();
  }

  generation() {
    const { members, settings, stream } = this;
    const scales = members.map(({ scale }) => settings.scale ?? jdeScale(scale, stream));
    const broods = this.mutants(scales).map((mutant, i) =>
      settings.crossover ? tpii(members[i].order, mutant, ...drawCuts(mutant.length, stream)) : [mutant],
    );
    broods.forEach((children, i) => {
      const trial = children.map(this.score).reduce((one, other) => (other.value < one.value ? other : one));
      if (stream.uniform() < survivalChance(trial.value, members[i].value, settings.bias)) {
        members[i] = { ...trial, scale: scales[i] };
      }
    });
    this.generations++;
    const allEqual = members.every(({ value }) => value === members[0].value);
    this.isDueRestart = allEqual && (settings.restart || !this.hasCollapsed);
    this.hasCollapsed ||= allEqual;
  }

  /** @param {number[]} scales */
  mutants(scales) {
    const { members, stream } = this;
    const { direction, mutation } = this.settings;
    const band = (/** @type {number} */ i) =>
      Math.floor((direction === "text" ? scales[i] : 1 - scales[i]) * SCALE_BANDS);
    const waiting = [...members.keys()].sort((one, other) => band(one) - band(other));
    /** @type {Order[]} */
    const mutants = [];
    while (waiting.length) {
      const group = waiting.splice(0, GROUP_SIZE);
      const parents = group.map((i) => drawParents(i, members.length, stream));
      const placeAt = stream.endlessList(this.problem.lr.length - 1);
      group.forEach((i, turn) => {
        const orders = parents[turn].map((parent) => members[parent].order);
        mutants[i] = mutate(orders, mutation ? scales[i] : 0, direction, placeAt);
      });
    }
    return mutants;
  }

  searchAndRestart() {
    const [survivor] = this.members;
    this.isDueRestart = false;
    if (this.settings.local_search && String(survivor.order) !== String(this.lastOptimum)) {
      // Baldwinian: only score() keeps what the search finds.
      this.lastOptimum = localSearch(this.score, survivor, this.stream).order;
    }
    if (!this.settings.restart || this.isOver) return;
    this.members = this.members.map((_, i) => ({
      ...(i === 0 ? survivor : { order: this.stream.order(survivor.order.length), value: Infinity }),
      scale: this.firstScale,
    }));
    this.restarts++;
  }
}
