import { restingValues } from "../../module/context.ts";
import type { Link, Module } from "../../module/define-module.ts";
import type { Setup } from "../../settings/setup.ts";
import type { ModuleNode } from "./module-tree.ts";

export function linkOf(setup: Setup): Link | undefined {
  return (setup.schema as Module).follows?.(restingValues(setup));
}

/** What a link says: a scene's number or label, or a path. */
export function targetOf(link: Link | undefined): string | undefined {
  return link && ("scene" in link ? link.scene : link.path);
}

/** The same module with its link leading elsewhere. */
export function withTarget(setup: Setup, target: string): Setup {
  const old = targetOf(linkOf(setup));
  const key = [...setup.given].find((given) => setup.settings[given] === old);
  return key === undefined || target === old ? setup : { ...setup, settings: { ...setup.settings, [key]: target } };
}

/** Tells where a link from before an edit must lead after it. */
export class LinkFollower {
  private readonly oldByPath: Map<string, ModuleNode>;

  /** `old` are all the nodes from before, and `scenes` the roots after. `partnerOf` leads from the one to the other. */
  constructor(
    private readonly old: readonly ModuleNode[],
    private readonly scenes: readonly ModuleNode[],
    private readonly partnerOf: (node: ModuleNode) => ModuleNode | undefined,
  ) {
    this.oldByPath = new Map(old.map((node) => [node.path, node]));
  }

  follow(link: Link): string {
    return "scene" in link ? this.followScene(link.scene) : this.followPath(link.path);
  }

  private followScene(name: string): string {
    const isNamed = ({ parent, slot, setup }: ModuleNode): boolean =>
      !parent && (/^\d+$/.test(name) ? slot === Number(name) : setup.label === name);
    // A name that is still in use means what the author has put there, as a number does to the scene track.
    const was = this.scenes.some(isNamed) ? undefined : this.old.find(isNamed);
    if (!was) return name;
    const partner = this.partnerOf(was);
    const scene = partner && !partner.parent ? partner : this.scenes.find(({ slot }) => slot === was.slot);
    // Another scene that has moved into the slot is not the one that was meant.
    const isIntruder = scene && scene !== partner && (this.partnerOf(scene)?.slot ?? was.slot) !== was.slot;
    return scene && !isIntruder ? (scene.setup.label ?? String(scene.slot)) : name;
  }

  /** A path may lead into children that are made while playing, so the nearest module around it counts. */
  private followPath(path: string): string {
    for (let start = path; start !== ""; start = start.slice(0, Math.max(0, start.lastIndexOf("/")))) {
      const node = this.oldByPath.get(start);
      if (node && !node.isPattern) return (this.partnerOf(node)?.path ?? start) + path.slice(start.length);
    }
    return path;
  }
}
