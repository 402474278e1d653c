import * as t from "@babel/types";
import { type Position, positionOf } from "../../annotations/model";
import { Annotations } from "../../annotations/read";
import { type Cause, type Diagnostic, type Place, type Problem, withFrame } from "../../diagnostics";
import type { FileView } from "../../project/project";
import type { Build } from "../../rules/types";
import { analyseScopes } from "../../syntax/analyse-scopes";
import { isTypeScriptFile } from "../../syntax/parse";
import type { Scopes } from "../../syntax/scopes";
import type { Decision } from "./decision";
import type { PassOptions } from "./options";
import type { Pass } from "./pass";

export interface UnitInput {
  ast: t.File;
  /** The file's place in its project. */
  view: FileView;
  build: Build;
  options: PassOptions;
  /** All the passes of this build, in order. */
  passes: readonly Pass[];
  /** Names that the host's JSX transform will call, besides the usual ones. */
  jsxFactories?: readonly string[];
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
  private knownScopes: Scopes | undefined;
  private knownAnnotations: Annotations | undefined;

  constructor(readonly input: UnitInput) {
    ({ ast: this.ast, view: this.view, build: this.build, options: this.options } = input);
  }

  get isTypeScript(): boolean {
    return isTypeScriptFile(this.view.file);
  }

  scopes(): Scopes {
    return (this.knownScopes ??= analyseScopes(this.ast.program));
  }

  annotations(): Annotations {
    return (this.knownAnnotations ??= new Annotations(this.scopes()));
  }

  /** Says that the tree has changed, so that `scopes` and `annotations` look at it again. */
  edited(): void {
    this.changed = true;
    this.knownScopes = this.knownAnnotations = undefined;
  }

  placeOf(where: t.Node | Position): Place {
    const { line, column } = "type" in where ? positionOf(where) : where;
    return { file: this.view.file, line, column: column + 1 };
  }

  report(severity: Diagnostic["severity"], problem: Problem, where: t.Node | Position, causes: Cause[] = []): void {
    const diagnostic = { ...problem, severity, place: this.placeOf(where), device: this.build.deviceId, causes };
    this.diagnostics.push(withFrame(diagnostic, this.view.code));
  }

  decide(node: t.Node, decision: Omit<Decision, "place" | "end">): void {
    const { line, column } = node.loc?.end ?? positionOf(node);
    this.decisions.push({ ...decision, place: this.placeOf(node), end: { line, column: column + 1 } });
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
