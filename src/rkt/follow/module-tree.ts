import { type Lineage, lineageOf, RKT_PATH } from "../../settings/lineage.ts";
import { itemSegment, nestedSetups, type Setup } from "../../settings/setup.ts";

export type Scenes = ReadonlyMap<number, Setup>;

/** A module in a scene's settings, with its place. */
export interface ModuleNode {
  readonly setup: Setup;
  readonly name: string;
  readonly slot: number;
  readonly parent: ModuleNode | undefined;
  /** The parent's setting that holds it. */
  readonly key: string;
  /** Its context's path. */
  readonly path: string;
  readonly lineage: Lineage;
  /** Whether the settings name it, as opposed to its being a default. */
  readonly isWritten: boolean;
  /** Whether it is only a pattern for modules that are made while the demo plays, as rtv's channels are. */
  readonly isPattern: boolean;
  readonly children: ModuleNode[];
}

export function treeOf(slot: number, scene: Setup): ModuleNode {
  const grow = (setup: Setup, path: string, key: string, parent?: ModuleNode): ModuleNode => {
    const { name } = setup.schema;
    const node: ModuleNode = {
      ...{ setup, name, slot, parent, key, path, children: [] },
      lineage: lineageOf(setup, name, path, parent),
      isWritten: !parent || (parent.isWritten && parent.setup.given.has(key)),
      isPattern: parent !== undefined && (parent.isPattern || parent.setup.params[key]?.kind === "setups"),
    };
    for (const inner of nestedSetups(setup))
      node.children.push(grow(inner.setup, `${path}/${inner.path}`, inner.key, node));
    return node;
  };
  return grow(scene, `${RKT_PATH}/scenes/${itemSegment(scene.label, slot)}/${scene.schema.name}`, "scenes");
}

export function treesOf(scenes: Scenes): ModuleNode[] {
  return [...scenes].map(([slot, setup]) => treeOf(slot, setup));
}

/** Every node, parents first. */
export function nodesIn(roots: readonly ModuleNode[]): ModuleNode[] {
  return roots.flatMap((root) => [root, ...nodesIn(root.children)]);
}

/** Whether a node can have tracks and a seed of its own. */
export function isReal({ name, isPattern }: ModuleNode): boolean {
  return name !== "none" && !isPattern;
}

/** A tree's settings after `change` has had each node, parents first. Setups that it leaves alone stay the same objects. */
export function mapTree(node: ModuleNode, change: (node: ModuleNode) => Setup): Setup {
  const setup = change(node);
  const inner = new Map(node.children.map((child) => [child, mapTree(child, change)]));
  const keys = new Set(node.children.filter((child) => inner.get(child) !== child.setup).map(({ key }) => key));
  if (keys.size === 0) return setup;
  const settings = { ...setup.settings };
  for (const key of keys) {
    const items = [...inner].filter(([child]) => child.key === key).map(([, item]) => item);
    settings[key] = setup.params[key]?.kind === "module" ? items[0] : items;
  }
  return { ...setup, settings, given: new Set([...setup.given, ...keys]) };
}
