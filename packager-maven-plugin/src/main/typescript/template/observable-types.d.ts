/** A value that templates and computed observables follow. Call it to read it. */
export interface Computed<T> {
  (): T;
  /** Calls the listener with each new value. */
  observe(listener: (value: T) => void): void;
  stopObserving(listener: (value: T) => void): void;
  /** Stops a computed observable from following the ones that it read. */
  releaseDependencies(): void;
}

/** Call it with a value to set it. */
export interface Observable<T> extends Computed<T> {
  (value: T): T;
  toggle(this: Observable<boolean>): boolean;
  increment(this: Observable<number>, by?: number): number;
  decrement(this: Observable<number>, by?: number): number;
}

type ArrayMethod =
  | ("concat" | "every" | "filter" | "find" | "findIndex" | "forEach" | "includes" | "indexOf")
  | ("join" | "lastIndexOf" | "map" | "reduce" | "reduceRight" | "slice" | "some")
  | ("pop" | "push" | "reverse" | "shift" | "sort" | "splice" | "unshift");

/** Methods that change the array notify its listeners. */
export interface ObservableArray<T> extends Observable<T[]>, Pick<T[], ArrayMethod>, Iterable<T> {
  length: number;
  each(callback: (this: T, item: T, index: number) => void): this;
  /** Removes the first occurrence of the item, and returns it. */
  remove(item: T): T | undefined;
  get(index: number): T | undefined;
  first(): T | undefined;
  last(): T | undefined;
  size(): number;
}

export function Observable<O extends Computed<unknown>>(observable: O): O;
export function Observable<T, C>(compute: (this: C) => T, context?: C): Computed<T>;
export function Observable<T>(items: T[]): ObservableArray<T>;
export function Observable<T>(value: T): Observable<T>;
export function Observable<T = unknown>(): Observable<T | undefined>;

export default Observable;
