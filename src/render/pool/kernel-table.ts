import type { Kernel, KernelLibrary } from "../kernel-types.ts";
import type { KernelMessage } from "./protocol.ts";

interface Entry {
  readonly kernel: Kernel;
  readonly slot: number;
  usedInFrame: number;
}

/** Numbers the kernels in use and sends their code to every thread. */
export class KernelTable {
  private readonly entries = new Map<Kernel, Entry>();
  private readonly modules = new WeakMap<KernelLibrary, WebAssembly.Module>();
  private readonly freeSlots: number[] = [];
  private frame = 0;

  constructor(
    private readonly compile: (wasm: string) => WebAssembly.Module,
    private readonly broadcast: (message: KernelMessage) => void,
  ) {}

  beginFrame(): void {
    this.frame++;
  }

  slotOf(kernel: Kernel): number {
    const entry = this.entries.get(kernel) ?? this.add(kernel);
    entry.usedInFrame = this.frame;
    return entry.slot;
  }

  kernelIn(slot: number): Kernel | undefined {
    return [...this.entries.values()].find((entry) => entry.slot === slot)?.kernel;
  }

  /** Gives new threads the code of every kernel in use. */
  sendAll(): void {
    for (const entry of this.entries.values()) this.send(entry);
  }

  private send({ kernel, slot }: Entry): void {
    this.broadcast({ slot, code: { module: this.moduleOf(kernel.library), name: kernel.name } });
  }

  private add(kernel: Kernel): Entry {
    this.dropOlderVersions(kernel.library);
    const entry = { kernel, slot: this.freeSlots.pop() ?? this.entries.size, usedInFrame: this.frame };
    this.send(entry);
    this.entries.set(kernel, entry);
    return entry;
  }

  /** A reloaded kernel file keeps its name. A version that turns out to be needed again is simply added again. */
  private dropOlderVersions(library: KernelLibrary): void {
    for (const { kernel, slot, usedInFrame } of this.entries.values()) {
      if (kernel.library === library || kernel.library.name !== library.name || usedInFrame === this.frame) continue;
      this.entries.delete(kernel);
      this.freeSlots.push(slot);
      this.broadcast({ slot });
    }
  }

  private moduleOf(library: KernelLibrary): WebAssembly.Module {
    const module = this.modules.get(library) ?? this.compile(library.wasm);
    this.modules.set(library, module);
    return module;
  }
}
