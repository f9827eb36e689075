import { typesetNames } from './format';

/** Strings become text nodes, so nothing from a file is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export function button(className: string, label: string, onClick: () => void, hint?: string): HTMLButtonElement {
  const node = element('button', className, label);
  if (hint) node.title = hint;
  node.addEventListener('click', onClick);
  return node;
}

export function input(type: string, label: string): HTMLInputElement {
  return Object.assign(element('input', ''), { type, ariaLabel: label });
}

/** Leaves the same text alone, which spares a layout and keeps a screen reader from saying it again. */
export function setText(node: Node, text = ''): void {
  if (node.textContent !== text) node.textContent = text;
}

const builtFrom = new WeakMap<Element, string>();

/** Makes an element's children anew only if the plain data behind them has changed, so that the focus stays. */
export function rebuild<Data>(parent: Element, data: Data, build: (data: Data) => (Node | string)[]): void {
  const key = JSON.stringify(data);
  if (builtFrom.get(parent) === key) return;
  builtFrom.set(parent, key);
  parent.replaceChildren(...build(data));
}

/** A choice among values, which `names` may word. The result brings it up to date. */
export function menu<Value extends string>(
  label: string,
  names: Readonly<Record<Value, string>> | undefined,
  onChange: (value: Value) => void,
): (chosen: Value, offered?: readonly Value[]) => HTMLSelectElement {
  const select = Object.assign(element('select', ''), { ariaLabel: label });
  select.addEventListener('change', () => onChange(select.value as Value));
  return (chosen, offered = Object.keys(names ?? {}) as Value[]) => {
    rebuild(select, [...new Set([...offered, chosen])], (all) =>
      all.map((value) => new Option(names?.[value] ?? typesetNames(value), value)),
    );
    if (select.value !== chosen) select.value = chosen;
    return select;
  };
}

/** Has an open `details` closed by Escape, by a click elsewhere, and by the focus going elsewhere. */
export function closesLikeAMenu(menu: HTMLDetailsElement): void {
  const closeFrom = (target: EventTarget | null): void => {
    if (target && !menu.contains(target as Node)) menu.open = false;
  };
  const onPointer = ({ target }: PointerEvent): void => closeFrom(target);
  menu.addEventListener('toggle', () => {
    if (menu.open) document.addEventListener('pointerdown', onPointer);
    else document.removeEventListener('pointerdown', onPointer);
  });
  menu.addEventListener('focusout', ({ relatedTarget }) => closeFrom(relatedTarget));
  menu.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    menu.open = false;
    menu.querySelector('summary')?.focus();
  });
}

/** A control of a figure, made when it is first used. `oscilla plot` draws the same figures with no page, and gets none. */
export function onPage<Given extends unknown[]>(
  make: () => (...given: Given) => HTMLElement,
): (...given: Given) => HTMLElement | undefined {
  let update: ReturnType<typeof make> | undefined;
  return (...given) => (typeof document === 'undefined' ? undefined : (update ??= make())(...given));
}

/** Several controls side by side. Those that are already there stay, and keep the focus. */
export function controlRow(): (...parts: (HTMLElement | false | undefined)[]) => HTMLElement {
  const row = element('span', 'pair');
  return (...parts) => {
    const wanted = parts.filter((part) => part instanceof HTMLElement);
    for (const child of [...row.children]) if (!wanted.includes(child as HTMLElement)) child.remove();
    wanted.forEach((part, at) => row.children[at] === part || row.insertBefore(part, row.children[at] ?? null));
    return row;
  };
}
