// The objective and DEP's operators. Nothing here knows of the page.
"use strict";

/** @typedef {number[]} Order The job in each place, both counted from 0. */
/** @typedef {number[][]} Times The processing times, by job and then by machine. */
/** @typedef {"authors" | "text"} Direction Which end of a sort a mutation keeps, as deplib names it. */

/** @type {(times: Times, order: Order) => number} */
function totalFlowTime(times, order) {
  const free = times[0].map(() => 0);
  let total = 0;
  for (const job of order) {
    let end = 0;
    for (let machine = 0; machine < free.length; machine++) {
      end = free[machine] = Math.max(end, free[machine]) + times[job][machine];
    }
    total += end;
  }
  return total;
}

/** @type {(times: Times, order: Order) => number[][]} By place and then by machine. */
function completionTimes(times, order) {
  const free = times[0].map(() => 0);
  return order.map((job) => {
    let end = 0;
    return times[job].map((time, machine) => (end = free[machine] = Math.max(end, free[machine]) + time));
  });
}

/** @type {(end: Order, start: Order) => Order} The recipe that turns start into end. */
function difference(end, start) {
  return end.map((job) => start.indexOf(job));
}

/** @type {(start: Order, goal: Order) => Order} For each job of start, its place in goal. */
function tickets(start, goal) {
  return difference(start, goal);
}

/** @type {(row: Order) => number} */
function inversions(row) {
  let count = 0;
  for (let later = 1; later < row.length; later++) {
    for (let earlier = 0; earlier < later; earlier++) count += Number(row[earlier] > row[later]);
  }
  return count;
}

/** @type {(row: Order, one: number, other: number) => void} */
function exchange(row, one, other) {
  const held = row[one];
  row[one] = row[other];
  row[other] = held;
}

/** @type {(order: Order, source: number, target: number) => Order} */
function inserted(order, source, target) {
  const moved = [...order];
  moved.splice(target, 0, ...moved.splice(source, 1));
  return moved;
}

/** @type {(unsorted: Order, stream: RandomStream) => number[]} Swap i exchanges places i and i + 1. */
function randBS(unsorted, stream) {
  const row = [...unsorted];
  const isDescent = (/** @type {number} */ place) => row[place] > row[place + 1];
  const descents = [...row.keys()].filter(isDescent);
  const swaps = [];
  while (descents.length) {
    const chosen = stream.below(descents.length);
    const place = descents[chosen];
    exchange(descents, chosen, descents.length - 1);
    descents.pop();
    exchange(row, place, place + 1);
    swaps.push(place);
    descents.push(...[place - 1, place + 1].filter((next) => isDescent(next) && !descents.includes(next)));
  }
  return swaps;
}

/**
 * A shortest chain of swaps from minus to plus. The paper's text sorts the other way, and reads the swaps backwards.
 * @type {(plus: Order, minus: Order, direction: Direction, stream: RandomStream) => number[]}
 */
function chain(plus, minus, direction, stream) {
  if (direction === "text") return randBS(tickets(plus, minus), stream).reverse();
  return randBS(tickets(minus, plus), stream);
}

/** @type {(scale: number, length: number) => number} */
function keptSwaps(scale, length) {
  return Math.floor(scale * length + 0.5);
}

/** @type {(start: Order, swaps: number[], scale: number) => Order} Make the first part of the swaps. */
function walk(start, swaps, scale) {
  const order = [...start];
  for (const place of swaps.slice(0, keptSwaps(scale, swaps.length))) exchange(order, place, place + 1);
  return order;
}

/**
 * A mutant as a run of deplib makes it: try random places, and swap those that are descents. Each swap is uniform
 * over the descents, as in RandBS. The step is the part of the sort that is made, or in the text's direction the rest.
 * @type {(parents: Order[], scale: number, direction: Direction, placeAt: (index: number) => number) => Order}
 */
function mutate([base, plus, minus], scale, direction, placeAt) {
  const isText = direction === "text";
  const row = isText ? tickets(plus, minus) : tickets(minus, plus);
  const [made, length] = [[...row.keys()], inversions(row)];
  const kept = keptSwaps(scale, length);
  for (let left = isText ? length - kept : kept, tries = 0; left > 0; tries++) {
    const place = placeAt(tries);
    if (row[place] > row[place + 1]) {
      exchange(row, place, place + 1);
      exchange(made, place, place + 1);
      left--;
    }
  }
  return (isText ? row : made).map((place) => base[place]);
}

/** @type {(current: number, stream: RandomStream) => number} */
function jdeScale(current, stream) {
  return stream.uniform() < 0.1 ? 0.1 + 0.9 * stream.uniform() : current;
}

/** @type {(member: number, size: number, stream: RandomStream) => number[]} Base, plus and minus. */
function drawParents(member, size, stream) {
  while (true) {
    const parents = [stream.below(size), stream.below(size), stream.below(size)];
    if (new Set([member, ...parents]).size === 4) return parents;
  }
}

/** @type {(jobs: number, stream: RandomStream) => [number, number]} Any two places, the earlier first. */
function drawCuts(jobs, stream) {
  const [one, other] = [stream.below(jobs), stream.below(jobs)];
  return [Math.min(one, other), Math.max(one, other)];
}

/** @type {(member: Order, mutant: Order, first: number, last: number) => Order[]} */
function tpii(member, mutant, first, last) {
  /** @type {(keeper: Order, donor: Order) => Order} */
  function child(keeper, donor) {
    const segment = keeper.slice(first, last + 1);
    const rest = donor.filter((job) => !segment.includes(job));
    rest.splice(first, 0, ...segment);
    return rest;
  }
  return [child(member, mutant), child(mutant, member)];
}

/** @type {(trial: number, member: number, bias: number) => number} */
function survivalChance(trial, member, bias) {
  return trial < member ? 1 : Math.max(0, bias - (trial - member) / member);
}

/** @typedef {{order: Order, value: number}} Scored */
/** @typedef {(order: Order) => Scored} Scorer */

/** @type {(score: Scorer, start: Scored, stream: RandomStream) => Scored} */
function localSearch(score, start, stream) {
  const jobs = start.order.length;
  const places = stream.order(jobs);
  for (let one = 0; one < jobs; one++) {
    for (let other = one + 1; other < jobs; other++) {
      const order = [...start.order];
      exchange(order, places[one], places[other]);
      const neighbour = score(order);
      if (neighbour.value < start.value) return localSearch(score, neighbour, stream);
    }
  }
  let best = start;
  for (let source = 0; source < jobs; source++) {
    for (let target = 0; target < jobs; target++) {
      if (target === source || target === source - 1) continue; // That swap is tried from the other side.
      const neighbour = score(inserted(start.order, source, target));
      if (neighbour.value < best.value) best = neighbour;
    }
  }
  return best === start ? start : localSearch(score, best, stream);
}

/**
 * The mean Kendall distance between two members. If c of N have one job before another, c (N - c) pairs disagree.
 * @type {(population: Order[]) => number}
 */
function diversity(population) {
  const [size, jobs] = [population.length, population[0].length];
  const ahead = new Uint16Array(jobs * jobs);
  for (const order of population) {
    for (let later = 1; later < jobs; later++) {
      for (let earlier = 0; earlier < later; earlier++) ahead[order[earlier] * jobs + order[later]]++;
    }
  }
  return ahead.reduce((sum, count) => sum + count * (size - count), 0) / (size * (size - 1));
}
