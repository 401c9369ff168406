import type { TrackSet } from "../../../rocket/track-set.ts";
import { printSetup } from "../../settings/print.ts";
import type { Setup } from "../../settings/setup.ts";
import { isSignal } from "../../settings/signal.ts";
import { InputError } from "../../support/errors.ts";
import { quoted } from "../../support/nearest.ts";
import { LinkFollower, linkOf, targetOf, withTarget } from "./follow-refs.ts";
import { matchModules } from "./match-modules.ts";
import { Matching } from "./matching.ts";
import { ModuleTracks } from "./module-tracks.ts";
import { isReal, type ModuleNode, mapTree, nodesIn, type Scenes, treeOf, treesOf } from "./module-tree.ts";
import type { Answers, FollowQuestion } from "./questions.ts";
import { freeLineage, recordLineages } from "./record-lineages.ts";

const MOST_CHOICES = 20;
const SHOWN_CHARACTERS = 200;

export interface SceneEdit {
  /** The scenes that are running, with all their records. */
  readonly before: Scenes;
  /** The scenes as the edit leaves them. One that it did not touch is the same object as before. */
  readonly after: Scenes;
  readonly tracks: TrackSet;
  readonly answers?: Answers;
  /** The scenes before as their text had them, where that lacks what the running ones have followed. */
  readonly written?: Scenes;
  /** Takes each module for the one that was at its path, and so follows nothing. */
  readonly byPlace?: boolean;
  /** Modules that earlier edits removed. One that comes back as it was takes its keys again. */
  readonly departed?: readonly ModuleNode[];
}

export interface Followed {
  /** The scenes after, with the records and refs that keep every frame. Unchanged ones are the same objects. */
  readonly scenes: Scenes;
  /** What is unclear about modules that have keys. `scenes` follows the guesses. */
  readonly questions: FollowQuestion[];
  /** The modules with keys that are gone. */
  readonly departed: ModuleNode[];
}

/** Finds where an edit has put each module, and makes its keys, its seed and the refs to it follow. */
export function followEdit(edit: SceneEdit): Followed {
  const [oldRoots, roots] = [treesOf(edit.before), treesOf(edit.after)];
  const isTouched = ({ slot }: ModuleNode): boolean => edit.before.get(slot) !== edit.after.get(slot);
  const real = (trees: readonly ModuleNode[]): ModuleNode[] => nodesIn(trees).filter(isReal);
  const matching = new Matching(real(oldRoots.filter(isTouched)), real(roots.filter(isTouched)));
  const untouched = real(roots.filter((root) => !isTouched(root)));
  const disowned = takeAnswers(matching, edit.answers ?? {});
  const written = new Map(nodesIn(treesOf(edit.written ?? new Map())).map((node) => [node.path, node.setup]));
  const adopting = new Set([...takeTidied(matching, written), ...takeRecords(matching, untouched)]);
  if (edit.byPlace) matching.pairBy(({ path }) => [path]);
  else matchModules(matching);

  const tracks = new ModuleTracks(edit.tracks);
  const hasKeys = (node: ModuleNode): boolean => tracks.keysWithin(node) > 0;
  const needsLineage = (node: ModuleNode): boolean =>
    hasKeys(node) || nodesIn([node]).some(({ setup }) => usesSeed(setup));
  const staying = [
    ...untouched,
    ...disowned,
    ...matching.old.filter((node) => matching.partnerOf(node) && needsLineage(node)),
  ];
  const taken = new Set([...staying, ...adopting].map(({ lineage }) => lineage.keys));
  const waiting = takeBack(matching, edit.departed ?? [], taken);
  const links = new LinkFollower(nodesIn(oldRoots), roots, (node) =>
    isTouched(node) ? matching.partnerOf(node) : node,
  );
  const scenes = new Map<number, Setup>();
  for (const root of roots) {
    const relinked = mapTree(root, (node) => {
      const link = edit.byPlace ? undefined : linkOf(node.setup);
      if (!link) return node.setup;
      // A ref that the text still has under an older name has already been followed once.
      const was = matching.partnerOf(node);
      const isStale = was && targetOf(link) === targetOf(linkOf(written.get(was.path) ?? was.setup));
      // A path that the author has just typed is already a path of the new scenes.
      if (!isStale && isTouched(node) && "path" in link && matching.next.some(({ path }) => path === link.path)) {
        return node.setup;
      }
      return withTarget(node.setup, links.follow((isStale && linkOf(was.setup)) || link));
    });
    if (!isTouched(root)) {
      scenes.set(root.slot, relinked);
      continue;
    }
    const originals = new Map(nodesIn([root]).map((node) => [node.path, node]));
    const recorded = recordLineages(treeOf(root.slot, relinked), ({ path, name, lineage }, inherited) => {
      const node = originals.get(path) as ModuleNode;
      if (adopting.has(node)) return lineage;
      const was = matching.partnerOf(node);
      // A module with nothing to keep takes its new place, unless keys that another left there would drive it.
      const start = was && hasKeys({ ...node, lineage: inherited }) ? was.lineage : inherited;
      const { keys, seed } = was && needsLineage(was) ? was.lineage : freeLineage(start, name, taken);
      return { keys, seed: node.setup.seedFrom === undefined ? seed : lineage.seed };
    });
    scenes.set(root.slot, recorded);
  }

  const gone = matching.old.filter((node) => !matching.partnerOf(node));
  const questions = [...matching.doubts]
    .filter(([node]) => hasKeys(node) && !(node.parent && matching.doubts.has(node.parent)))
    .map(([node, choices]) => ({
      from: node.path,
      settings: shown(node),
      keys: tracks.keysWithin(node),
      choices: choices.slice(0, MOST_CHOICES).map((choice) => ({ to: choice.path, settings: shown(choice) })),
      guess: matching.partnerOf(node)?.path ?? null,
    }));
  return { scenes, questions, departed: [...waiting, ...gone.filter(hasKeys)] };
}

/** A signal takes its noise from the seed, whatever the module does. */
function usesSeed({ schema, settings }: Setup): boolean {
  return !schema.seedless || Object.values(settings).flat().some(isSignal);
}

function shown({ setup }: ModuleNode): string {
  const text = printSetup({ ...setup, keysFrom: undefined, seedFrom: undefined });
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS - 3)}...` : text;
}

/** Gives the modules whose keys are to go to none. */
function takeAnswers(matching: Matching, answers: Answers): ModuleNode[] {
  const [old, next] = [matching.old, matching.next].map((nodes) => new Map(nodes.map((node) => [node.path, node])));
  const unreal = matching.old.flatMap(({ children }) => children.filter((child) => !isReal(child)));
  const keyless = new Set(nodesIn(unreal).map(({ path }) => path));
  const disowned: ModuleNode[] = [];
  for (const [from, to] of Object.entries(answers)) {
    const [node, heir] = [old?.get(from), to === null ? undefined : next?.get(to)];
    // A form names every module that it has, even those that can have no keys.
    if (!node && keyless.has(from)) continue;
    if (!node)
      throw new InputError(`answers: this edit changes no module at ${quoted(from)}. Give a question's "from".`);
    if (to === null) {
      const all = nodesIn([node]);
      for (const inner of all) matching.close(inner);
      disowned.push(...all);
    } else if (heir?.name !== node.name) {
      throw new InputError(
        `answers: there is no ${node.name} at ${quoted(to)} after this edit. Give one of the choices.`,
      );
    } else if (!matching.isOpen(heir)) {
      throw new InputError(`answers: two modules cannot both become ${quoted(to)}. Give one of them null.`);
    } else {
      matching.pair(node, heir);
    }
  }
  return disowned;
}

/**
 * A record says which module was meant. Of several copies of one, the likeliest is that module and the rest are new.
 * Gives the modules whose records are the author's own, since no module had that lineage.
 */
function takeRecords(matching: Matching, untouched: readonly ModuleNode[]): Set<ModuleNode> {
  const next = new Set(matching.next);
  const claim = (node: ModuleNode): string[] | undefined =>
    !next.has(node) || node.setup.keysFrom !== undefined ? [node.lineage.keys] : undefined;
  const { likeness } = matching;
  const rivals: ((node: ModuleNode) => unknown)[] = [() => "", (node) => node.path, (node) => likeness.contentOf(node)];
  for (const rival of rivals) matching.pairBy((node) => claim(node) && [claim(node), rival(node)]);
  for (const [[old], [first]] of matching.groups(claim)) if (old && first) matching.pair(old, first);
  const known = new Set([...matching.old, ...untouched].map(({ lineage }) => lineage.keys));
  const roots = matching.next.filter(({ setup, lineage }) => setup.keysFrom !== undefined && !known.has(lineage.keys));
  const adopting = nodesIn(roots).filter((node) => matching.isOpen(node) && !known.has(node.lineage.keys));
  for (const node of adopting) matching.close(node);
  return new Set(adopting);
}

/** Gives the modules whose `keys_from` has become `seed_from`, as when a tidied demo arrives with its renamed tracks. */
function takeTidied(matching: Matching, written: ReadonlyMap<string, Setup>): ModuleNode[] {
  const roots = matching.next.filter(({ path, setup: { keysFrom, seedFrom } }) => {
    const was = written.get(path);
    return keysFrom === undefined && seedFrom !== undefined && was?.keysFrom === seedFrom && was.seedFrom === undefined;
  });
  const tidied = nodesIn(roots).filter((node) => matching.isOpen(node));
  for (const node of tidied) matching.close(node);
  return tidied;
}

/** Pairs new modules with departed ones that had the same settings, and gives those that are still away. */
function takeBack(matching: Matching, departed: readonly ModuleNode[], taken: Set<string>): ModuleNode[] {
  const { likeness } = matching;
  return departed.filter((old) => {
    if (taken.has(old.lineage.keys)) return false;
    const same = matching.next.find(
      (node) => matching.isOpen(node) && likeness.contentOf(node) === likeness.contentOf(old),
    );
    if (!same) return true;
    const [olds, news] = [nodesIn([old]).filter(isReal), nodesIn([same]).filter(isReal)];
    for (const [index, inner] of olds.entries()) {
      const heir = news[index];
      if (!heir || !matching.isOpen(heir) || taken.has(inner.lineage.keys)) continue;
      matching.pair(inner, heir);
      taken.add(inner.lineage.keys);
    }
    return false;
  });
}
