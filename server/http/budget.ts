/** Bounds the bytes of the requests that are being read or answered. The others wait, unread, in the order of arrival. */
export class Budget {
  #free: number;
  readonly #waiting: { bytes: number; start(): void }[] = [];
  readonly #maxWaiting: number;

  constructor(bytes: number, maxWaiting: number) {
    this.#free = bytes;
    this.#maxWaiting = maxWaiting;
  }

  /** Holds `bytes` from its turn until `done` settles. `false` if too many are waiting, or if `done` came first. */
  async reserve(bytes: number, done: Promise<unknown>): Promise<boolean> {
    if (this.#waiting.length >= this.#maxWaiting) return false;
    return new Promise((resolve) => {
      const entry = { bytes, start: () => resolve(true) };
      this.#waiting.push(entry);
      void done.then(() => {
        const index = this.#waiting.indexOf(entry);
        if (index < 0) this.#free += bytes;
        else this.#waiting.splice(index, 1);
        resolve(false);
        this.#advance();
      });
      this.#advance();
    });
  }

  #advance(): void {
    for (let [next] = this.#waiting; next && next.bytes <= this.#free; [next] = this.#waiting) {
      this.#free -= next.bytes;
      this.#waiting.shift();
      next.start();
    }
  }
}
