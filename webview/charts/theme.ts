/** The number of `--series-N` colours in the style sheet. */
const SERIES_COLOURS = 8;

/** A canvas cannot use the style sheet's variables, so it asks for their present values. */
export function themeValue(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

/** The second time round, the colours are paler. */
export function seriesColour(index: number): string {
  const colour = themeValue(`series-${index % SERIES_COLOURS}`);
  return index < SERIES_COLOURS ? colour : `color-mix(in srgb, ${colour} 50%, ${themeValue('paper')})`;
}

/** VS Code keeps the theme's colours on the root element, and its kind on the body. */
export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}
