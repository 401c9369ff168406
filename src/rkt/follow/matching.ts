import { Likeness } from "./likeness.ts";
import type { ModuleNode } from "./module-tree.ts";

/** What modules must share to be taken for one. Undefined leaves a module out. */
export type Trait = (node: ModuleNode) => readonly unknown[] | undefined;

export type Group = readonly [old: ModuleNode[], next: ModuleNode[]];

/** Which module before an edit is which module after it, as far as that is known. */
export class Matching {
  readonly likeness = new Likeness();
  /** For a match that is a guess, the modules that the old one may have become. */
  readonly doubts = new Map<ModuleNode, readonly ModuleNode[]>();
  private readonly partners = new Map<ModuleNode, ModuleNode>();
  /** The same number for both modules of a pair. */
  private readonly pairNumbers = new Map<ModuleNode, number>();
  private readonly closed = new Set<ModuleNode>();

  constructor(
    readonly old: readonly ModuleNode[],
    readonly next: readonly ModuleNode[],
  ) {}

  partnerOf(node: ModuleNode): ModuleNode | undefined {
    return this.partners.get(node);
  }

  pairNumberOf(node: ModuleNode): number | undefined {
    return this.pairNumbers.get(node);
  }

  isOpen(node: ModuleNode): boolean {
    return !this.closed.has(node);
  }

  pair(old: ModuleNode, next: ModuleNode): void {
    const number = this.partners.size;
    this.partners.set(old, next).set(next, old);
    this.pairNumbers.set(old, number).set(next, number);
    this.closed.add(old).add(next);
  }

  /** Settles that a module has no partner. */
  close(node: ModuleNode): void {
    this.closed.add(node);
  }

  /** The open modules of one name that share a trait, where both sides have some. */
  groups(trait: Trait): Group[] {
    const groups = new Map<string, Group>();
    for (const side of [0, 1] as const) {
      for (const node of side === 0 ? this.old : this.next) {
        const parts = this.isOpen(node) ? trait(node) : undefined;
        if (!parts || parts.includes(undefined)) continue;
        const key = JSON.stringify([node.name, ...parts]);
        const group = groups.get(key) ?? [[], []];
        group[side].push(node);
        groups.set(key, group);
      }
    }
    return [...groups.values()].filter(([old, next]) => old.length > 0 && next.length > 0);
  }

  /** Pairs, in order, the groups that have as many modules on each side and at most `largest`. Says whether there was one. */
  pairBy(trait: Trait, largest = 1): boolean {
    const even = this.groups(trait).filter(([old, next]) => old.length === next.length && old.length <= largest);
    for (const [old, next] of even)
      for (const [index, node] of old.entries()) this.pair(node, next[index] as ModuleNode);
    return even.length > 0;
  }
}
