export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

/** Of an error, which has only an order of magnitude to tell. */
export const size = (value: number): string => (value === 0 ? '0' : value.toExponential(1));

const MOST_SHOWN = 8;

/** The first items of a list, and how many there are if that is not all. */
export function firstOf<Item>(items: readonly Item[], format: (item: Item) => string = String): string {
  const shown = items
    .slice(0, MOST_SHOWN)
    .map((item) => format(item))
    .join(', ');
  return items.length > MOST_SHOWN ? `${shown}, ... ${items.length} in all` : shown;
}
