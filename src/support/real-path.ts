import { realpathSync } from "node:fs";

/**
 * The path with its links followed. The system's own call comes first, since it also gives each name the case that it has
 * on the disk. Some Windows RAM disks do not support that call, and there Node follows the links itself.
 */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}
