import fc from "fast-check";

/** A module as an author thinks of it: the same `id` wherever it goes. */
export interface Model {
  readonly id: number;
  name: string;
  label?: string;
  settings: string;
  children: Model[];
}

export type Demo = Map<number, Model>;

/** Modules whose look depends on their seed, each with a tap to key. */
export const LEAVES = { plasma: "scale", stars: "speed", moire: "spread" } as const;

export function printModel({ name, label, settings, children }: Model): string {
  const [a, b] = children.map(printModel);
  const inner =
    name === "compose" ? `layers=[${children.map(printModel).join(", ")}]` : a && `a_module=${a}, b_module=${b}`;
  const entries = [label && `label=${label}`, settings, inner].filter(Boolean);
  return entries.length > 0 ? `${name}(${entries.join(", ")})` : name;
}

/** Every module's path, by its id. */
export function pathsOf(demo: Demo): Map<number, string> {
  const paths = new Map<number, string>();
  const visit = (model: Model, place: string): void => {
    paths.set(model.id, `${place}/${model.name}`);
    for (const [index, child] of model.children.entries()) {
      const step = model.name === "compose" ? `layers/${child.label ?? `[${index}]`}` : `${"ab"[index]}_module`;
      visit(child, `${place}/${model.name}/${step}`);
    }
  };
  for (const [slot, root] of demo) visit(root, `/module/rkt/scenes/${root.label ?? `[${slot}]`}`);
  return paths;
}

const KINDS = ["relabel", "reorder", "wrap", "mix", "unwrap", "move", "insert", "remove", "tweak"] as const;

export const anyEdit = fc.record({ kind: fc.constantFrom(...KINDS), first: fc.nat(), second: fc.nat() });
export type ModelEdit = { kind: (typeof KINDS)[number]; first: number; second: number };

export class Author {
  readonly demo: Demo = new Map();
  private count = 0;

  /** With `twins`, modules of one kind have the same settings, so that only the author can tell them apart. */
  constructor(private readonly twins: boolean) {
    this.demo.set(0, this.make("compose", [this.leaf(0), this.leaf(0), this.leaf(1)]));
    this.demo.set(1, { ...this.make("compose", [this.leaf(2), this.leaf(1)]), label: "intro" });
    this.demo.set(2, this.leaf(0));
  }

  edit({ kind, first, second }: ModelEdit): void {
    const places = [...this.demo].flatMap(([slot, root]) => this.placesIn(root, (model) => this.demo.set(slot, model)));
    const { model, owner, put } = places[first % places.length]!;
    const lists = places.map((place) => place.model).filter(({ name }) => name === "compose");
    const list = lists[second % lists.length];
    const isItem = owner?.name === "compose";
    const take = () => owner!.children.splice(owner!.children.indexOf(model), 1);
    const add = (to: Model, item: Model) => to.children.splice(second % (to.children.length + 1), 0, item);
    if (kind === "relabel" && owner?.name !== "mixer") {
      model.label = second % 3 === 0 ? undefined : `name${++this.count}`;
    } else if (kind === "reorder" && isItem) {
      add(owner, take()[0]!);
    } else if (kind === "wrap" || kind === "mix") {
      const wrapper = kind === "wrap" ? this.make("compose", [model]) : this.make("mixer", [model, this.leaf(second)]);
      if (kind === "mix" || second % 2 === 0) [wrapper.label, model.label] = [model.label, undefined];
      put(wrapper);
    } else if (kind === "unwrap" && model.children[0]) {
      put({ ...model.children[0], label: model.label });
    } else if (kind === "move" && isItem && owner.children.length > 1 && list && model.children.length === 0) {
      add(list, take()[0]!);
    } else if (kind === "insert" && list) {
      add(list, this.leaf(first));
    } else if (kind === "remove" && isItem && owner.children.length > 1) {
      take();
    } else if (kind === "tweak" && model.name in LEAVES) {
      model.settings = this.settingsOf(model.name);
    }
  }

  private placesIn(model: Model, put: (model: Model) => unknown, owner?: Model): Place[] {
    const inner = model.children.flatMap((child, at) =>
      this.placesIn(child, (next) => model.children.splice(at, 1, next), model),
    );
    return [{ model, owner, put }, ...inner];
  }

  private make(name: string, children: Model[]): Model {
    return { id: ++this.count, name, settings: "", children };
  }

  private leaf(choice: number): Model {
    const name = Object.keys(LEAVES)[choice % 3]!;
    return { ...this.make(name, []), settings: this.twins ? "" : this.settingsOf(name) };
  }

  private settingsOf(name: string): string {
    return `${LEAVES[name as keyof typeof LEAVES]}=${(100 + ++this.count) / 200}`;
  }
}

interface Place {
  readonly model: Model;
  readonly owner: Model | undefined;
  readonly put: (model: Model) => unknown;
}
