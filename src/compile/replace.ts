import type { System } from './system';

/** A system with other parts. Spreading it would work out all that it leaves until it is asked. */
export function replaced(system: System, parts: Partial<System>): System {
  const properties = { ...Object.getOwnPropertyDescriptors(system), ...Object.getOwnPropertyDescriptors(parts) };
  return Object.defineProperties({}, properties) as System;
}
