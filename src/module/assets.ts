/** What the host loads for modules. Paths start from the demo's folder. */
export interface Assets {
  read(path: string): Promise<Uint8Array>;
}
