import { printSetup } from "../../settings/print.ts";
import { nestedSetups, type Setup } from "../../settings/setup.ts";

/** Whether two setups have the same settings and, throughout, the same version of each module. */
export function isSameSetup(a: Setup, b: Setup): boolean {
  return a === b || (printSetup(a) === printSetup(b) && haveSameModules(a, b));
}

function haveSameModules(a: Setup, b: Setup): boolean {
  const [ours, theirs] = [nestedSetups(a), nestedSetups(b)];
  if (a.schema !== b.schema || ours.length !== theirs.length) return false;
  return ours.every(({ setup }, index) => theirs[index] && haveSameModules(setup, theirs[index].setup));
}
