import { isAbsolute, relative, sep } from "node:path";

/** Whether a path is a folder or lies under it, by the names alone. On Windows it ignores case, and minds the drive. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
