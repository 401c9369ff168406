import type { Kernel } from "../render/kernel-types.ts";
import { suggestion } from "../support/nearest.ts";

/** Added to the bindings of each kernel file in a bundle. A host need not supply the function. */
export const WATCH_KERNELS = '\nif (typeof watchKernels === "function") watchKernels($kernels);';

/** Remembers the last name that a module looked for in vain among its kernels. The module still gets undefined. */
export class MisspeltKernels {
  private last: { readonly name: string; readonly kernels: Record<string, Kernel> } | undefined;

  /** Only a look-up that fails reaches the prototype, so the others cost no more. */
  readonly watch = (kernels: Record<string, Kernel>): void => {
    const get = (base: object, name: string | symbol): unknown => {
      if (typeof name === "string" && !(name in base)) this.last = { name, kernels };
      return Reflect.get(base, name, kernels);
    };
    Object.setPrototypeOf(kernels, new Proxy({}, { get }));
  };

  describe(): string | undefined {
    if (!this.last) return undefined;
    const { name, kernels } = this.last;
    const file = Object.values(kernels)[0]?.library.name ?? "the kernel file";
    return `${file} exports no kernel "${name}". ${suggestion(name, Object.keys(kernels))}`;
  }
}
