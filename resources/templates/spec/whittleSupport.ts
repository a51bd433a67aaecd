// The rules of Whittle's property language, where TypeScript's own differ.

import { inspect } from "node:util";

import * as fc from "fast-check";

type Ordered = number | bigint | string;
type Operation = (left: bigint, right: bigint) => bigint;
type Relation = "<" | "<=" | ">" | ">=";

const attemptsPerValue = 1000;
/** A test ends once filters have given up this many times in a row. */
const mostSkipsInARow = 50;

class FilterGaveUp extends Error {}

/** Draws and shrinks as `base` does, except for what a subclass changes. */
class Wrapped<T> extends fc.Arbitrary<T> {
  constructor(protected readonly base: fc.Arbitrary<T>) {
    super();
  }

  generate(random: fc.Random, bias: number | undefined): fc.Value<T> {
    return this.base.generate(random, bias);
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return false;
  }

  shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    return this.base.shrink(value, context);
  }
}

class Filtered<T> extends Wrapped<T> {
  constructor(base: fc.Arbitrary<T>, private readonly place: string, private readonly holds: (value: T) => boolean) {
    super(base);
  }

  override generate(random: fc.Random, bias: number | undefined): fc.Value<T> {
    for (let attempt = 0; attempt < attemptsPerValue; attempt++) {
      const drawn = super.generate(random, bias);
      if (this.holds(drawn.value)) return drawn;
    }
    throw new FilterGaveUp(
      `the filter at ${this.place} rejected every value. Narrow its base generator instead. ` +
        "If it reads a field that the spec leaves out, constrain that field or generate with --plugin.",
    );
  }

  override shrink(value: T, context: unknown): fc.Stream<fc.Value<T>> {
    return super.shrink(value, context).filter((smaller) => this.holds(smaller.value));
  }
}

/** Starts an example again when one of its filters gives up. */
class Retried<T> extends Wrapped<T> {
  override generate(random: fc.Random, bias: number | undefined): fc.Value<T> {
    for (let skips = 1; ; skips++) {
      try {
        return super.generate(random, bias);
      } catch (error) {
        if (!(error instanceof FilterGaveUp) || skips === mostSkipsInARow) throw error;
      }
    }
  }
}

/** Unlike fast-check's own filter, this one gives up. */
export function filter<T>(base: fc.Arbitrary<T>, place: string, holds: (value: T) => boolean): fc.Arbitrary<T> {
  return new Filtered(base, place, holds);
}

/** The body gets a copy, so that a counterexample is reported as it was drawn. */
export function forAll<T>(examples: number, inputs: fc.Arbitrary<T>, body: (drawn: T) => void): void {
  fc.assert(
    fc.property(new Retried(inputs), (drawn) => body(copy(drawn))),
    { numRuns: examples },
  );
}

export function list<T>(element: fc.Arbitrary<T>, minLength: number, maxLength: number): fc.Arbitrary<T[]> {
  return fc.array(element, { minLength, maxLength, size: "max" });
}

function textOf(alphabet: string, minLength: number, maxLength: number): fc.Arbitrary<string> {
  return list(fc.constantFrom(...Array.from(alphabet)), minLength, maxLength).map((letters) => letters.join(""));
}

const lower = "abcdefghijklmnopqrstuvwxyz";
const digits = "0123456789";

export function text(minLength: number, maxLength: number): fc.Arbitrary<string> {
  return textOf(lower.toUpperCase() + lower + digits + " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~", minLength, maxLength);
}

export function email(): fc.Arbitrary<string> {
  return fc
    .tuple(textOf(lower + digits, 1, 12), textOf(lower + digits, 1, 10), textOf(lower, 2, 3))
    .map(([user, host, domain]) => `${user}@${host}.${domain}`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** What `let` binds: later changes to the original do not reach it. A class with #fields needs `clone()`. */
export function copy<T>(value: T): T {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  if (value instanceof Map) return new Map(copy(Array.from(value))) as T;
  if (value instanceof Set) return new Set(copy(Array.from(value))) as T;
  if (value instanceof Date) return new Date(value) as T;
  if (typeof value.clone === "function") return value.clone() as T;
  const fields = Object.entries(value).map(([name, field]) => [name, copy(field)]);
  return Object.assign(Object.create(Object.getPrototypeOf(value)), Object.fromEntries(fields));
}

/** Structural and exact. A class with only #fields needs `equals(other)`. */
export function same(left: unknown, right: unknown): boolean {
  if (!isObject(left) || !isObject(right)) return (left ?? null) === (right ?? null);
  if (Array.isArray(left) || Array.isArray(right)) {
    if (!Array.isArray(left) || !Array.isArray(right)) return false;
    return left.length === right.length && left.every((item, index) => same(item, right[index]));
  }
  if ((left instanceof Map && right instanceof Map) || (left instanceof Set && right instanceof Set)) {
    const others = Array.from<unknown>(right);
    return left.size === right.size && Array.from<unknown>(left).every((entry) => isIn(entry, others));
  }
  if (left instanceof Date) return right instanceof Date && left.getTime() === right.getTime();
  const names = Object.keys(left);
  if (names.length === 0 && typeof left.equals === "function") return left.equals(right) === true;
  if (names.length === 0 && left.constructor !== Object) {
    throw new TypeError(`${left.constructor.name} shows no fields to compare; give it equals(other)`);
  }
  return names.length === Object.keys(right).length && names.every((name) => same(left[name], right[name]));
}

export function assert(holds: boolean, statement: string): void {
  if (holds !== true) throw new Error(`${statement} does not hold`);
}

export function assertSame(actual: unknown, expected: unknown): void {
  if (!same(actual, expected)) throw new Error(`expected ${inspect(expected)}, got ${inspect(actual)}`);
}

export function isIn(item: unknown, container: Iterable<unknown>): boolean {
  if (typeof container === "string") return typeof item === "string" && container.includes(item);
  return Array.from(container).some((other) => same(item, other));
}

export function at<T>(items: Iterable<T>, index: number): T {
  const every = Array.from(items);
  const position = index < 0 ? index + every.length : index;
  if (!(position in every)) throw new RangeError(`index ${index} is outside ${every.length} elements`);
  return every[position] as T;
}

export function overflow(what: string): number {
  throw new RangeError(`Overflow: ${what} has no exact value in TypeScript, whose integers have gaps past 2^53`);
}

/** Returns `rounded`, unless both sides are whole and it differs from what `operation` makes of them. */
function exact(left: number, sign: string, right: number, rounded: number, operation: Operation): number {
  const isInteger = (value: number) => Number.isInteger(value) && Math.abs(value) <= 2 ** 63;
  if (!isInteger(left) || !isInteger(right) || Number.isSafeInteger(rounded)) return rounded;
  const result = operation(BigInt(left), BigInt(right));
  const fits = BigInt(rounded) === result && BigInt.asIntN(64, result) === result;
  return fits ? rounded : overflow(`${BigInt(left)} ${sign} ${BigInt(right)}`);
}

export function subtract(left: number, right: number): number {
  return exact(left, "-", right, left - right, (a, b) => a - b);
}

export function multiply(left: number, right: number): number {
  return exact(left, "*", right, left * right, (a, b) => a * b);
}

export function add(left: number, right: number): number;
export function add(left: string, right: string): string;
export function add<L, R>(left: readonly L[], right: readonly R[]): (L | R)[];
export function add(left: unknown, right: unknown): unknown {
  if (Array.isArray(left) && Array.isArray(right)) return [...left, ...right];
  return exact(left as number, "+", right as number, (left as number) + (right as number), (a, b) => a + b);
}

function divisor(value: number): number {
  if (value === 0) throw new RangeError("division by zero");
  return value;
}

export function divide(left: number, right: number): number {
  return left / divisor(right);
}

/** It has the sign of the left side. */
export function remainder(left: number, right: number): number {
  return left % divisor(right);
}

/** Of two integers, rounded toward zero. */
export function quotient(left: number, right: number): number {
  if (Number.isSafeInteger(left) || !Number.isInteger(left) || !Number.isInteger(right)) {
    return (left - remainder(left, right)) / right;
  }
  const rounded = Number(BigInt(left) / BigInt(divisor(right)));
  return exact(left, "/", right, rounded, (a, b) => a / b);
}

/** For where the spec does not tell whether both sides are integers. */
export function divideByValue(left: number, right: number): number {
  return Number.isInteger(left) && Number.isInteger(right) ? quotient(left, right) : divide(left, right);
}

export function ordered(left: Ordered, ...rest: Ordered[]): boolean {
  const [relation, right, ...further] = rest;
  if (right === undefined) return true;
  const holds = { "<": left < right, "<=": left <= right, ">": left > right, ">=": left >= right };
  return holds[relation as Relation] && ordered(right, ...further);
}

export function len(items: Iterable<unknown>): number {
  return Array.from(items).length;
}

export function sum(numbers: Iterable<number>): number {
  return Array.from(numbers).reduce((total, number) => add(total, number), 0);
}

export function floatSum(numbers: Iterable<number>): number {
  return Array.from(numbers).reduce((total, number) => total + number, 0);
}

export function sorted<T extends Ordered>(items: Iterable<T>): T[] {
  return Array.from(items).sort((left, right) => (left < right ? -1 : left > right ? 1 : 0));
}

export function min<T extends Ordered>(items: Iterable<T>): T {
  return at(sorted(items), 0);
}

export function max<T extends Ordered>(items: Iterable<T>): T {
  return at(sorted(items), -1);
}

export function all(items: Iterable<boolean>): boolean {
  return Array.from(items).every((item) => item);
}

export function any(items: Iterable<boolean>): boolean {
  return Array.from(items).some((item) => item);
}

export function approx(left: number, right: number, tolerance?: number): boolean {
  const gap = Math.abs(left - right);
  const allowed = tolerance ?? 1e-9 * Math.max(1, Math.abs(left), Math.abs(right));
  return left === right || (Number.isFinite(gap) && gap <= allowed);
}
