// Inserts by a rule in plain JavaScript: a user's module, or a built-in strategy for which the kernel has no loop.
// The rule only names slots. This file moves the items and counts the costs, so a rule cannot get either wrong.

import type { Key } from "../../model/draw.js";
import { mix } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import type { InsertRule, RandomDraw } from "../../model/scheme.js";
import { NONE } from "../../model/scheme.js";
import { strategyTraits } from "../../model/strategies.js";
import { bucketSizesOf, isDrawnByRule } from "../../model/variants.js";
import { abridge } from "../../support/wording.js";
import { blame, Misuse, moduleScheme, shown } from "../modules/loaded.js";
import { checkBound, checkRule } from "./bucket-drawer.js";
import { DrawnInstance } from "./drawn-instance.js";
import type { Inserter, Policy } from "./inserter.js";
import { NOBODY } from "./inserter.js";
import type { RuleInstance } from "./instance.js";
import { KernelInstance } from "./instance.js";
import type { Kernel } from "./load-kernel.js";
import { kernelArray, kernelFor, loaderOf } from "./load-kernel.js";
import { ProbeCounter } from "./probe-counter.js";

/** The random choices of a walk. They are the kernel's own, from its choices.ts, and stored results depend on every bit. */
function choicesOf(key: Key): RandomDraw {
  let counter = mix(key[0], key[2]);
  const salt = mix(key[1], key[3]);
  return (bound) => {
    checkBound(bound);
    counter = (counter + 0x9e3779b9) | 0;
    return Math.floor((mix(counter, salt) >>> 0) * (bound * 2 ** -32));
  };
}

export class RuleInserter implements Inserter {
  kicks = 0;
  readonly instance: RuleInstance;
  private readonly name: string;
  private readonly rule: InsertRule;
  /** Each slot has its item's number plus one, or 0 if it is vacant, as in the kernel, whose memory this is. */
  private readonly stored: Int32Array;
  private readonly counter: ProbeCounter;
  private readonly maxKicks: number;
  private readonly maxProbes: number;
  private readonly deleteListeners: ((slot: number) => void)[] = [];
  private isCounting = false;
  /** The items from `oldest` to `newest` have come, and have not been deleted. */
  private oldest = 0;
  private newest = -1;

  /** `loaded` is a kernel that has been given the candidates. Without it, they are those of the variant. */
  constructor(setup: Geometry & Policy, key: Key, loaded?: Kernel) {
    const { strategy, n, d, k, t } = setup;
    const isDrawn = !loaded && isDrawnByRule(setup);
    const kernel = loaded ?? (isDrawn ? kernelFor(n, 0, 0) : loaderOf(setup)(key, 0, 0));
    kernel.beginInserts();
    this.instance = isDrawn ? new DrawnInstance(setup, key) : new KernelInstance(kernel, bucketSizesOf(setup));
    this.maxKicks = setup.maxKicks ?? Infinity;
    this.maxProbes = setup.maxProbes ?? Infinity;
    this.stored = kernelArray(kernel, kernel.occupants, n);
    this.counter = new ProbeCounter(kernel, n, t, this.maxProbes);
    this.name = strategy;
    const builtIn = strategyTraits(strategy).rule;
    const { make, params } = builtIn ? { make: builtIn, params: {} } : moduleScheme(strategy, "strategy");
    try {
      this.rule = make({
        ...{ n, d, k, t, params: { ...params }, maxKicks: this.maxKicks },
        slotsOf: (item) => this.slotsOf(item),
        bucketsOf: (item) => this.bucketsOf(item),
        look: (slot) => this.look(slot),
        random: choicesOf(key),
        mayKick: () => this.kicks < this.maxKicks && this.counter.probes < this.maxProbes,
        onDelete: (listener) => void this.deleteListeners.push(listener),
      });
      checkRule(this.rule, "strategy");
    } catch (error) {
      throw blame(strategy, error);
    }
  }

  insert(item: number): number {
    return this.place(item, true);
  }

  insertUntilFailure(first: number, end: number): number {
    const isLimited = this.maxProbes < Infinity;
    let item = first;
    while (item < end && this.place(item, isLimited) === NOBODY) item++;
    return item;
  }

  remove(item: number): boolean {
    const slot = this.instance.candidates(item).find((each) => this.stored[each] === item + 1);
    this.oldest = item + 1;
    this.instance.forgetBefore(item);
    if (slot === undefined) return false;
    this.stored[slot] = 0;
    try {
      for (const listener of this.deleteListeners) listener(slot);
    } catch (error) {
      throw blame(this.name, error);
    }
    return true;
  }

  churn(first: number, end: number, live: number, earlier: number, stash: number): number {
    let stashed = earlier;
    for (let item = first; item < end && stashed <= stash; item++) {
      if (item >= live && !this.remove(item - live)) stashed--;
      if (this.insertUntilFailure(item, item + 1) === item) stashed++;
    }
    return stashed;
  }

  get probes(): number {
    return Math.min(this.counter.probes, this.maxProbes);
  }

  get pages(): number {
    return this.counter.pages;
  }

  get occupants(): Int32Array {
    return this.stored.map((stored) => stored - 1);
  }

  /** Follows the rule until it names a vacant slot or gives up. Returns NOBODY, or the item that is then in hand. */
  private place(newItem: number, isCounting: boolean): number {
    const { rule, stored, instance, counter } = this;
    if (newItem > this.newest) this.newest = newItem;
    this.isCounting = isCounting;
    if (isCounting) counter.beginInsert();
    this.kicks = 0;
    try {
      for (let item = newItem, from = NONE; ; this.kicks++) {
        const slot = rule(item, from, this.kicks);
        if (slot === NONE) return item;
        if (!instance.isCandidate(item, slot)) throw this.wrongSlot(item, slot);
        if (isCounting && !this.mayTake(slot)) return item;
        const evicted = stored[slot] - 1;
        if (evicted !== NOBODY && this.kicks === this.maxKicks) return item;
        stored[slot] = item + 1;
        if (evicted === NOBODY) return NOBODY;
        item = evicted;
        from = slot;
      }
    } catch (error) {
      throw blame(this.name, error);
    }
  }

  /** A rule that has gone past the probe limit is left to finish its turn, and then gives up whatever it names. */
  private mayTake(slot: number): boolean {
    this.counter.take(slot);
    return this.counter.probes <= this.maxProbes;
  }

  private look(slot: number): number {
    const stored = this.stored[slot];
    if (stored === undefined)
      throw new Misuse(`look was given ${shown(slot)}; give it a slot from 0 to ${this.stored.length - 1}`);
    if (this.isCounting) this.counter.look(slot);
    return stored - 1;
  }

  private slotsOf(item: number): number[] {
    if (!(item >= this.oldest && item <= this.newest && (item | 0) === item))
      throw new Misuse(`the slots of ${shown(item)} were asked for; ask only for an item that is in hand or in a slot`);
    return this.instance.candidates(item);
  }

  private bucketsOf(item: number): number[][] {
    const slots = this.slotsOf(item);
    let end = 0;
    return this.instance.bucketSizes(item).map((size) => {
      end += size;
      return slots.slice(end - size, end);
    });
  }

  private wrongSlot(item: number, slot: unknown): Misuse {
    const own = abridge(this.instance.candidates(item));
    return new Misuse(
      `the rule named ${shown(slot)} for item ${item}, whose slots are ${own}; return one of those, or -1 to give up`,
    );
  }
}
