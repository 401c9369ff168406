import { lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { parseDocument } from "../../rocket/parse-document.ts";
import { writeTracks } from "../../rocket/write-tracks.ts";
import { yamlScalar } from "../rkt/table/yaml-scalar.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { packagePath } from "../support/package-path.ts";
import { quotePath } from "./command-line.ts";

const DOCUMENT = "demo.rocket";
const EXAMPLE = join("modules", "horizon.ts");
const SHADER = join("shaders", "rings.glsl");
/** As in the template's demo.yaml. */
const BASE = join("tracks", "demo");

const template = (name: string): string => readFileSync(packagePath("templates", "init", name), "utf8");

/** Starts a demo in a folder, which may exist. It overwrites nothing. */
export async function init(folder: string): Promise<void> {
  const document = template(DOCUMENT);
  const files = {
    [DOCUMENT]: document,
    [EXAMPLE]: template(EXAMPLE),
    [SHADER]: template(SHADER),
    "demo.yaml": template("demo.yaml").replace("TITLE", () => yamlScalar(basename(resolve(folder)))),
  };
  const exists = (name: string): boolean => lstatSync(join(folder, name), { throwIfNoEntry: false }) !== undefined;
  const create = (name: string, content: string): void => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { flag: "wx" });
  };
  try {
    const taken = ["demo.yaml", DOCUMENT, EXAMPLE, SHADER, dirname(BASE)].find(exists);
    if (taken) throw new InputError(`${join(folder, taken)} exists, and init overwrites nothing. Give another folder.`);
    for (const [name, content] of Object.entries(files)) create(name, content);
    await writeTracks(join(folder, BASE), await parseDocument(Buffer.from(document), DOCUMENT));
    // npm leaves a file named .gitignore out of a package.
    const ignored = template("gitignore");
    if (!exists(".gitignore")) create(".gitignore", ignored);
    else console.log(`${join(folder, ".gitignore")} is left as it is. Add these lines to it:\n${ignored}`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `cannot start a demo in ${folder} (${messageOf(error)}). Give a folder that you can write to.`,
    );
  }
  console.log(nextSteps(folder));
}

function nextSteps(folder: string): string {
  const demo = quotePath(folder);
  return `Started a demo in ${folder}. Next:

  Watch it:    tapline play ${demo}
  Work on it:  tapline edit ${demo}
    keys       use the page whose address it prints, or open ${join(folder, DOCUMENT)} in a Rocket editor
    scenes     use that page, or edit ${join(folder, "demo.yaml")}
    effects    edit ${join(folder, EXAMPLE)}, with the help of ${packagePath("docs", "writing-modules.md")}
    shaders    paste one over ${join(folder, SHADER)}, as ${packagePath("docs", "shaders.md")} tells
  Record it:   tapline render ${demo} --out demo.mp4`;
}
