import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../helpers/cli.js";

const cli = sandbox();

test("an experiment with no claims says that nothing was checked", () => {
  writeFileSync(cli.path("bare.toml"), 'title = "Bare"\ncommand = "threshold"\n[grid]\ntrials = 2\nn = 64\n');
  expect(cli.run("reproduce bare.toml")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("note: nothing was checked"),
  });
});
