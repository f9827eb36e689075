/** A cache that forgets what was used longest ago. */
export class Recent<Key, Value> {
  /** The one used last is last. */
  private readonly entries = new Map<Key, Value>();

  constructor(
    private readonly capacity: number,
    private readonly forget?: (value: Value) => void,
  ) {}

  get(key: Key): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined) this.set(key, value);
    return value;
  }

  set(key: Key, value: Value): void {
    const { entries } = this;
    entries.delete(key);
    entries.set(key, value);
    if (entries.size <= this.capacity) return;
    const [[oldest, forgotten]] = entries;
    entries.delete(oldest);
    this.forget?.(forgotten);
  }
}
