import * as t from "@babel/types";
import { type Position, positionOf } from "../../annotations/model";
import type { Annotations } from "../../annotations/read";
import { type Cause, type Diagnostic, type Place, type Problem, weigh, withFrame } from "../../diagnostics";
import type { Analysis } from "../../project/analysis/analysis";
import { type Condition, NEVER, type Test } from "../../project/conditions/condition";
import { answer, causesOf, faultsOf, type Trail } from "../../project/conditions/trail";
import type { FileView } from "../../project/project";
import type { Build } from "../../rules/types";
import { LineMarks } from "../../syntax/line-marks";
import { layoutOf } from "../../syntax/markup/marks";
import { isTypeScriptFile } from "../../syntax/parse";
import type { Scopes } from "../../syntax/scopes";
import type { Decision } from "./decision";
import type { PassOptions } from "./options";
import type { Pass } from "./pass";
import { Study } from "./study";

export interface UnitInput {
  ast: t.File;
  /** Of `ast`, where they are known. */
  scopes?: Scopes;
  annotations?: Annotations;
  /** The file's place in its project. */
  view: FileView;
  build: Build;
  options: PassOptions;
  /** All the passes of this build, in order. */
  passes: readonly Pass[];
  /** Names that the host's JSX transform will call, besides the usual ones. */
  jsxFactories?: readonly string[];
  /** The host goes on to strip the types, so nothing is added for their sake. */
  stripsTypes?: boolean;
  /** Of `ast` as it is, and shared with the units of other devices. */
  study?: Study;
}

/** One file on its way through the passes for one device. */
export class Unit {
  readonly ast: t.File;
  readonly view: FileView;
  readonly build: Build;
  readonly options: PassOptions;
  readonly diagnostics: Diagnostic[] = [];
  readonly decisions: Decision[] = [];
  changed = false;
  /** All that the result depends on in the device. Another device with the same answers gets the same output. */
  readonly asked = { tests: new Map<string, Test>(), properties: new Set<string>() };
  /** The text of each other file that code was copied from, by the path that its nodes have as `loc.filename`. */
  readonly copiedFrom = new Map<string, string>();
  private readonly refused = new Set<string>();
  private knownAnalysis: Analysis | undefined;
  private study: Study;
  private knownLineMarks: LineMarks | undefined;

  constructor(readonly input: UnitInput) {
    ({ ast: this.ast, view: this.view, build: this.build, options: this.options } = input);
    this.study = input.study ?? new Study(input, input.view);
  }

  get hasErrors(): boolean {
    return this.diagnostics.some(({ severity }) => severity === "error");
  }

  get isTypeScript(): boolean {
    return layoutOf(this.ast)?.isTypeScript ?? isTypeScriptFile(this.view.file);
  }

  scopes(): Scopes {
    return this.study.scopes();
  }

  annotations(): Annotations {
    return this.study.annotations();
  }

  lineMarks(): LineMarks {
    return (this.knownLineMarks ??= new LineMarks(this.ast, this.view.code));
  }

  analysis(): Analysis {
    return (this.knownAnalysis ??= this.study.analysis());
  }

  /** Nothing once the tree has changed. */
  get sharedStudy(): Study | undefined {
    return this.study === this.input.study ? this.study : undefined;
  }

  /** From here on its scopes are its own, and may be changed. */
  leaveSharedStudy(): void {
    if (this.sharedStudy) this.studyAnew();
  }

  private studyAnew(): void {
    this.study = new Study({ ast: this.ast }, this.view, this.changed);
    this.knownAnalysis = undefined;
  }

  /** Why a condition about `node` is true on this device; nothing if it is false, or has no answer, which is an error. */
  trailOf(condition: Condition, node: t.Node): Trail | undefined {
    if (condition === NEVER) return undefined;
    this.knownAnalysis?.finish();
    const { snapshot } = this.view;
    const variation = snapshot.variations.solve(condition);
    if (variation === false) return undefined;
    let isAnswerable = true;
    for (const test of variation === true ? [] : variation.values())
      isAnswerable = this.ask(test, node) && isAnswerable;
    return isAnswerable ? snapshot.solverFor(this.build).solve(condition) : undefined;
  }

  /** Whether a condition is true on this device, or has no answer. That is no error until something depends on it. */
  mayHold(condition: Condition): boolean {
    const { snapshot, engine } = this.view;
    const variation = snapshot.variations.solve(condition);
    if (typeof variation === "boolean") return variation;
    for (const test of variation.values()) {
      const isAsked = this.asked.tests.has(test.key);
      if (isAsked ? this.refused.has(test.key) : faultsOf(test, engine, this.build).length > 0) return true;
      this.asked.tests.set(test.key, test);
    }
    return snapshot.solverFor(this.build).solve(condition) !== undefined;
  }

  causesOf(trail: Trail): Cause[] {
    return causesOf(trail, this.build);
  }

  private ask(test: Test, node: t.Node): boolean {
    if (this.asked.tests.has(test.key)) return !this.refused.has(test.key);
    this.asked.tests.set(test.key, test);
    for (const { problem, cause } of faultsOf(test, this.view.engine, this.build)) {
      this.refused.add(test.key);
      this.report("error", problem, node, [cause]);
    }
    return !this.refused.has(test.key);
  }

  /** Says that the tree has changed, so that `scopes`, `annotations` and `analysis` look at it again. */
  edited(): void {
    this.changed = true;
    this.studyAnew();
  }

  placeOf(where: t.Node | Position): Place {
    const { line, column } = "type" in where ? positionOf(where) : where;
    return { file: this.view.file, line, column: column + 1 };
  }

  report(
    severity: Diagnostic["severity"],
    problem: Problem & Pick<Diagnostic, "remedies">,
    where: t.Node | Position,
    causes: Cause[] = [],
  ): void {
    const { code, engine } = this.view;
    const range = { place: this.placeOf(where), end: "type" in where ? this.endOf(where) : undefined };
    const diagnostic = weigh(
      { ...problem, severity, ...range, device: this.build.deviceId, causes },
      code,
      engine.strict,
    );
    if (diagnostic) this.diagnostics.push(withFrame(diagnostic, code));
  }

  endOf(node: t.Node): Decision["end"] {
    const { line, column } = node.loc?.end ?? positionOf(node);
    return { line, column: column + 1 };
  }

  decide(node: t.Node, decision: Omit<Decision, "place" | "end">): void {
    this.decisions.push({ ...decision, place: this.placeOf(node), end: this.endOf(node) });
  }

  /** With the `comments` option, notes a change at `node` on the function around it. Call it before the edit. */
  noteChange(node: t.Node, change: string): void {
    if (!this.options.comments) return;
    const scopes = this.scopes();
    const fn = scopes.closest(node, t.isFunction);
    let holder: t.Node = fn ?? this.ast.program;
    while (fn && !t.isStatement(holder) && !t.isMethod(holder) && !t.isProperty(holder))
      holder = scopes.parentOf(holder)!;
    if (t.isExportDeclaration(scopes.parentOf(holder))) holder = scopes.parentOf(holder)!;
    // Users' names must neither end the comment nor read as a tag.
    const value = ` Modified by annocracy: ${change.replaceAll("*/", "* /").replace(/[\s@]+/g, " ")} `;
    holder.leadingComments = [...(holder.leadingComments ?? []), { type: "CommentBlock", value }];
  }
}

/** Whether two devices give the same answers to all that was asked, and so get the same result. */
export function answersAlike({ tests, properties }: Unit["asked"], a: Build, b: Build): boolean {
  for (const test of tests.values()) if (answer(test, a) !== answer(test, b)) return false;
  return [...properties].every((name) => JSON.stringify(a.property(name)) === JSON.stringify(b.property(name)));
}
