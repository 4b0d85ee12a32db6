import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { destinationOf } from "../../src/cli/output/destination.js";
import { sandbox } from "../helpers/cli.js";

const { path } = sandbox();

test("an output's folder is found where the system's own realpath fails, as on some RAM disks", () => {
  mkdirSync(path("real"));
  symlinkSync(path("real"), path("link"));
  const native = vi.spyOn(realpathSync, "native").mockImplementation(() => {
    throw Object.assign(new Error("illegal operation on a directory"), { code: "EISDIR" });
  });
  expect(destinationOf(path("link/out.csv"))).toEqual({
    kind: "file",
    path: join(realpathSync(path("real")), "out.csv"),
  });
  expect(native).toHaveBeenCalled();
});
