import { element, rebuild } from '../dom';

/** A choice among named values. The result brings it up to date, with only some of the values if they are given. */
export function menu<Value extends string>(
  label: string,
  names: Readonly<Record<Value, string>>,
  onChange: (value: Value) => void,
): (chosen: Value, offered?: readonly Value[]) => HTMLSelectElement {
  const select = Object.assign(element('select', ''), { ariaLabel: label });
  select.addEventListener('change', () => onChange(select.value as Value));
  return (chosen, offered = Object.keys(names) as Value[]) => {
    rebuild(select, offered, (values) => values.map((value) => new Option(names[value], value)));
    if (select.value !== chosen) select.value = chosen;
    return select;
  };
}
