// deplib's random numbers, by SplitMix64, so that a seed gives the same run here as there.
"use strict";

class RandomStream {
  /** @param {string} state The state that deplib derives from a seed. It is too large for a Number. */
  constructor(state) {
    this.state = BigInt(state);
  }

  bits() {
    let bits = (this.state = BigInt.asUintN(64, this.state + 0x9e3779b97f4a7c15n));
    bits = BigInt.asUintN(64, (bits ^ (bits >> 30n)) * 0xbf58476d1ce4e5b9n);
    bits = BigInt.asUintN(64, (bits ^ (bits >> 27n)) * 0x94d049bb133111ebn);
    return bits ^ (bits >> 31n);
  }

  /**
   * A whole number from 0 to bound - 1, made from the low 32 bits.
   * @param {number} bound
   */
  below(bound, bits = this.bits()) {
    return Math.floor((Number(BigInt.asUintN(32, bits)) * bound) / 2 ** 32);
  }

  uniform() {
    return Number(this.bits() >> 11n) / 2 ** 53;
  }

  /** @param {number} size */
  order(size) {
    /** @type {Order} */
    const order = [];
    for (let place = 0; place < size; place++) {
      const other = this.below(place + 1);
      order[place] = order[other];
      order[other] = place;
    }
    return order;
  }

  /**
   * A list of random numbers below a bound, drawn 64 at a time as it is read.
   * @param {number} bound
   * @returns {(index: number) => number}
   */
  endlessList(bound) {
    /** @type {number[]} */
    const drawn = [];
    return (index) => {
      while (index >= drawn.length) {
        for (let pair = 0; pair < 32; pair++) {
          const bits = this.bits();
          drawn.push(this.below(bound, bits), this.below(bound, bits >> 32n));
        }
      }
      return drawn[index];
    };
  }
}
