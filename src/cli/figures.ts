export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

/** Of an error, which has only an order of magnitude to tell. */
export const size = (value: number): string => (value === 0 ? '0' : value.toExponential(1));
