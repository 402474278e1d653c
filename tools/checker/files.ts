import type { Diagnostic } from "../../diagnostics";
import { type Compiled, FileCompiler } from "../../presets/compile";
import type { FileView } from "../../project/project";
import { digest } from "../../rules/files/stamp";
import { remember } from "../../rules/lazy";
import { type Outline, outlineOf } from "../outline";
import { withProgress } from "../shared/progress";
import type { Steps } from "../shared/steps";
import type { CheckInput } from "./check";
import type { Audience } from "./lints/audience";
import { type DeadPart, deadParts } from "./lints/dead-code";
import { unpickedChoices, unusedOwners } from "./lints/implementations";

/** All that a check takes from one file. It is kept between runs, so it is plain data. */
export interface CheckedFile {
  faults: { diagnostics: Diagnostic[]; devices: string[] }[];
  lints?: Lints;
  /** Nothing for a broken file. */
  rules?: string[];
}

export interface Lints {
  dead: DeadPart[];
  warnings: Diagnostic[];
}

/** Builds each file for each device, and lints it, unless an earlier result still holds. */
export function* checkFiles(input: CheckInput, audience: () => Audience): Steps<Map<string, CheckedFile>> {
  const { views, builds, listed, options, allConfigurations, maxSteps } = input;
  const devices = [builds, listed].map((list) => list.map(({ key }) => key));
  const kind = `check ${digest(JSON.stringify([devices, options, allConfigurations, maxSteps]))}`;
  const checked = new Map<string, CheckedFile>();
  for (const view of withProgress("Checking", views)) {
    checked.set(
      view.module.file,
      view.project.results.get(view, kind, () => checkFile(view, input, audience)),
    );
    yield;
  }
  return checked;
}

function checkFile(view: FileView, input: CheckInput, audience: () => Audience): CheckedFile {
  const compiler = new FileCompiler(view, input.options, { withoutTrees: true });
  const devices = new Map<Compiled, string[]>();
  for (const build of input.builds) {
    const compiled = compiler.shared(build);
    if (compiled.diagnostics.length > 0) remember(devices, compiled, () => []).push(build.deviceId);
  }
  const faults = [...devices].map(([{ diagnostics }, devices]) => ({ diagnostics, devices }));
  const isOutlined = view.annotated || (!view.isUntouched && !input.allConfigurations);
  const outline = isOutlined ? outlineOf(view, () => compiler.study()) : undefined;
  const lints = outline && !input.allConfigurations ? lintsOf([outline], audience()) : undefined;
  return { faults, lints, rules: rulesIn(outline) };
}

export function lintsOf(outlines: readonly Outline[], audience: Audience): Lints {
  return {
    dead: deadParts(outlines, audience),
    warnings: [...unpickedChoices(outlines, audience), ...unusedOwners(outlines)],
  };
}

export function rulesIn(outline: Outline | undefined): string[] | undefined {
  return outline && [...outline.rules.map(({ expression }) => expression), ...outline.meantRules];
}
