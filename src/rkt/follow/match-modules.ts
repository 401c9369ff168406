import type { Group, Matching, Trait } from "./matching.ts";
import { type ModuleNode, nodesIn } from "./module-tree.ts";

/** Comparing settings takes every pair, so longer lists of one module go by their order. */
const MOST_COMPARED = 64;
const ANY_NUMBER = Number.POSITIVE_INFINITY;

/**
 * Pairs the open modules, by the strongest evidence first: a label, the same settings, the same children, similar
 * settings, and the same place. Each new pair may settle its children, so the rules start again after it.
 */
export function matchModules(matching: Matching): void {
  const { likeness } = matching;
  const listOf = ({ parent, key }: ModuleNode): string | undefined => {
    const owner = parent ? matching.pairNumberOf(parent) : -1;
    return owner === undefined ? undefined : `${owner} ${key}`;
  };
  const placeOf = (node: ModuleNode): unknown[] => [listOf(node), node.parent ? stepTo(node) : node.slot];
  const alike =
    (trait: Trait): Trait =>
    (node) =>
      node.isWritten ? [likeness.contentOf(node), ...(trait(node) ?? [])] : undefined;
  const rules: (() => boolean)[] = [
    () => pairLabelled(matching, (node) => [listOf(node), node.setup.label]),
    () => matching.pairBy((node) => (node.isWritten ? undefined : placeOf(node))),
    () => matching.pairBy((node) => [node.slot, node.setup.label]),
    () => matching.pairBy(alike((node) => [node.slot])),
    () =>
      pairAcrossScenes(
        matching,
        alike(({ setup }) => [setup.label ?? ""]),
      ),
    () =>
      matching.pairBy(
        alike((node) => [listOf(node), node.parent ? "" : node.slot]),
        ANY_NUMBER,
      ),
    () => pairByChildren(matching),
    () =>
      matching.pairBy(
        alike((node) => [node.slot]),
        ANY_NUMBER,
      ),
    () =>
      pairTwinsThatStay(
        matching,
        alike((node) => [listOf(node)]),
        placeOf,
      ),
    () =>
      matching.pairBy(
        alike((node) => [listOf(node), neighbourOf(matching, node)]),
        ANY_NUMBER,
      ),
    () =>
      pairAcrossScenes(
        matching,
        alike(() => []),
      ),
    () => matching.pairBy((node) => [node.setup.label]),
    () => pairSimilar(matching),
    () => pairTheRest(matching, (node) => [listOf(node), node.parent ? "" : node.slot], placeOf),
    () => pairTheRest(matching, (node) => (node.isWritten ? [node.slot] : undefined), placeOf),
  ];
  while (rules.some((rule) => rule()));
}

function stepTo({ path, parent }: ModuleNode): string {
  return path.slice(parent?.path.length);
}

/** A label that has gone to a new wrapper, around the very module that had it, does not make the wrapper that module. */
function pairLabelled(matching: Matching, trait: Trait): boolean {
  const { likeness } = matching;
  const groups = matching.groups(trait);
  for (const [[old], [next]] of groups) {
    if (!old || !next) continue;
    const copyIn = (outer: ModuleNode, node: ModuleNode): ModuleNode | undefined =>
      nodesIn(outer.children).find(
        (inner) => inner.isWritten && matching.isOpen(inner) && likeness.contentOf(inner) === likeness.contentOf(node),
      );
    matching.pair(copyIn(old, next) ?? old, copyIn(next, old) ?? next);
  }
  return groups.length > 0;
}

/** A module whose place still holds one of its kind may have been copied and changed, not moved. */
function pairAcrossScenes(matching: Matching, trait: Trait): boolean {
  const pairs = matching.groups(trait).filter(([old, next]) => old.length === 1 && next.length === 1);
  const byPath = new Map(matching.next.map((node) => [node.path, node]));
  for (const [[old], [next]] of pairs) if (old && next) matching.pair(old, next);
  for (const [[old], [next]] of pairs) {
    const heir = old && byPath.get(old.path);
    if (old && next && heir && old.slot !== next.slot && matching.isOpen(heir)) matching.doubts.set(old, [next, heir]);
  }
  return pairs.length > 0;
}

/** Pairs the owners that share the most children. */
function pairByChildren(matching: Matching): boolean {
  let found = false;
  for (const next of matching.next.toReversed()) {
    if (!matching.isOpen(next)) continue;
    const votes = new Map<ModuleNode, number>();
    for (const child of next.children) {
      const owner = matching.partnerOf(child)?.parent;
      if (owner?.name === next.name && matching.isOpen(owner)) votes.set(owner, (votes.get(owner) ?? 0) + 1);
    }
    const [owner, count = 0] = [...votes].sort(([, a], [, b]) => b - a)[0] ?? [];
    const staying = owner?.children.filter((child) => child.isWritten && matching.partnerOf(child)).length ?? 0;
    if (!owner || count * 2 <= staying) continue;
    matching.pair(owner, next);
    found = true;
  }
  return found;
}

/** Where a copy joins modules that are alike, those that are still in their places are the old ones. */
function pairTwinsThatStay(matching: Matching, twins: Trait, placeOf: Trait): boolean {
  return matching.groups(twins).filter((group) => pairInPlace(matching, group, placeOf)).length > 0;
}

/** Pairs a group if each of its old modules has a new one in its place. */
function pairInPlace(matching: Matching, [old, next]: Group, placeOf: Trait): boolean {
  const heirs = heirsOf([old, next], placeOf);
  if (heirs.size < old.length) return false;
  for (const [node, heir] of heirs) matching.pair(node, heir);
  return true;
}

function heirsOf([old, next]: Group, placeOf: Trait): Map<ModuleNode, ModuleNode> {
  const known = next.filter((node) => !placeOf(node)?.includes(undefined));
  const byPlace = new Map(known.map((node) => [String(placeOf(node)), node]));
  return new Map(
    old.flatMap((node) => {
      const heir = byPlace.get(String(placeOf(node)));
      return heir ? [[node, heir] as const] : [];
    }),
  );
}

/** The pair that comes last before a module in its list. */
function neighbourOf(matching: Matching, node: ModuleNode): number | undefined {
  const siblings = node.parent?.children.filter(({ key }) => key === node.key);
  if (!siblings || siblings.length > MOST_COMPARED) return undefined;
  const before = siblings.slice(0, siblings.indexOf(node)).findLast((sibling) => matching.partnerOf(sibling));
  return before ? matching.pairNumberOf(before) : -1;
}

/** Pairs the modules of a scene that are each the one most like the other. */
function pairSimilar(matching: Matching): boolean {
  const best = (node: ModuleNode, others: readonly ModuleNode[]): ModuleNode | undefined => {
    const scores = others.map((other) => matching.likeness.shared(node, other));
    const top = Math.max(...scores);
    return top > 0 && scores.indexOf(top) === scores.lastIndexOf(top) ? others[scores.indexOf(top)] : undefined;
  };
  let found = false;
  for (const [old, next] of matching.groups((node) => (node.isWritten ? [node.slot] : undefined))) {
    if (Math.max(old.length, next.length) > MOST_COMPARED) continue;
    for (const node of old) {
      const other = best(node, next);
      if (!other || best(other, old) !== node) continue;
      matching.pair(node, other);
      found = true;
    }
  }
  return found;
}

/** What is left has only its name and its place to go by. All but plain changes of settings are guesses. */
function pairTheRest(matching: Matching, trait: Trait, placeOf: Trait): boolean {
  const groups = matching.groups(trait);
  const paths = new Set(matching.next.map(({ path }) => path));
  for (const [old, next] of groups) {
    const relabelled = (node: ModuleNode): boolean => node.setup.label !== undefined && !node.parent;
    if (!old.some(relabelled) && pairInPlace(matching, [old, next], placeOf)) continue;
    const heirs = heirsOf([old, next], placeOf);
    const taken = new Set(heirs.values());
    const spare = next.filter((node) => !taken.has(node));
    for (const node of old) {
      const heir = heirs.get(node) ?? spare.shift();
      if (heir) matching.pair(node, heir);
      else matching.close(node);
      const isOnly = heir && old.length === 1 && next.length === 1;
      const hasOtherLabel = node.setup.label !== undefined && heir?.setup.label !== undefined;
      if (!isOnly || hasOtherLabel || (paths.has(node.path) && heir.path !== node.path))
        matching.doubts.set(node, next);
    }
  }
  return groups.length > 0;
}
