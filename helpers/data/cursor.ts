import { InputError, type Place } from "../errors/errors.js";
import { formatPath, formatPointer, isRecord, own, type Path } from "./data.js";

interface Origin {
  file: string;
  /** Gives positions. Without it, errors name a JSON pointer. */
  locate?: (path: Path) => Place;
}

/** A value inside a parsed file. Reading it as the wrong type throws an error that names the place. */
export class Cursor {
  readonly value: unknown;
  readonly path: Path;
  readonly #origin: Origin;

  constructor(value: unknown, origin: Origin, path: Path = []) {
    this.value = value;
    this.path = path;
    this.#origin = origin;
  }

  static of(document: Origin & { value: unknown }): Cursor {
    return new Cursor(document.value, document);
  }

  get file(): string {
    return this.#origin.file;
  }

  /** Another value in the same place. */
  withValue(value: unknown): Cursor {
    return new Cursor(value, this.#origin, this.path);
  }

  /** Neither missing nor null. */
  get present(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  fail(reason: string): never {
    const { file, locate } = this.#origin;
    if (!locate) throw new InputError(file, formatPointer(this.path), reason);
    throw new InputError(
      file,
      locate(this.path),
      this.path.length > 0 ? `${formatPath(this.path)}: ${reason}` : reason,
    );
  }

  get(key: string): Cursor {
    return new Cursor(own(this.#record(), key), this.#origin, [...this.path, key]);
  }

  /** The entries of a map; none if it is missing. */
  entries(): [string, Cursor][] {
    return Object.keys(this.#record()).map((key) => [key, this.get(key)]);
  }

  /** A map with each value read by `read`. */
  map<T>(read: (value: Cursor, key: string) => T): Record<string, T> {
    return Object.fromEntries(this.entries().map(([key, value]) => [key, read(value, key)]));
  }

  /** The items of a list; none if it is missing. */
  items(): Cursor[] {
    if (!this.present) return [];
    if (!Array.isArray(this.value)) this.#expected("a list");
    return this.value.map((item, index) => new Cursor(item, this.#origin, [...this.path, index]));
  }

  /** Refuses every key but the given ones. */
  only(...keys: readonly string[]): this {
    const unknown = Object.keys(this.#record()).find((key) => !keys.includes(key));
    if (unknown !== undefined) this.get(unknown).fail(`unknown key; expected one of ${keys.join(", ")}`);
    return this;
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.#expected("a string");
  }

  strings(): string[] {
    return this.items().map((item) => item.string());
  }

  number(): number {
    return typeof this.value === "number" && Number.isFinite(this.value) ? this.value : this.#expected("a number");
  }

  boolean(): boolean {
    return typeof this.value === "boolean" ? this.value : this.#expected("true or false");
  }

  oneOf<const T extends string>(...choices: readonly T[]): T {
    return choices.find((choice) => choice === this.value) ?? this.#expected(`one of ${choices.join(", ")}`);
  }

  /** This cursor if it has a value, for use with `?.`. */
  optional(): this | undefined {
    return this.present ? this : undefined;
  }

  #record(): Record<string, unknown> {
    if (!this.present) return {};
    return isRecord(this.value) ? this.value : this.#expected("a map");
  }

  #expected(what: string): never {
    return this.fail(this.value === undefined ? `missing; expected ${what}` : `expected ${what}`);
  }
}
