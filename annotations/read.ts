import * as t from "@babel/types";
import { didYouMean, type Problem } from "../diagnostics";
import { stringValue, unwrap } from "../syntax/nodes";
import { removeChild } from "../syntax/rewrite";
import type { Scopes } from "../syntax/scopes";
import { malformed, readMeanings } from "./arguments";
import { type ConfigTags, findFlagReads, misuseOf, NO_CONFIG_TAGS } from "./config-tags";
import { eraseTags, findTaggedComments, positionOfTag, type TaggedComment } from "./comments";
import { type ApiImport, findApiImports, findApiReexports, findNamelessUses } from "./imports";
import type { Annotation, AnnotationOf, BuildConstant, Feature, Flaw, Meaning, Position } from "./model";
import { FEATURES, positionOf } from "./model";
import { nearMissAt } from "./near-misses";
import { misplaced, MISPLACED_OTHERWISE, overloadsOf, stubHolderOf, targetOf } from "./targets";

/** A tree's decorators, tags, `rule()` and `property()` calls in one typed form, and what is wrong with them. */
export class Annotations {
  /** In source order. */
  readonly all: Annotation[] = [];
  readonly constants = new Map<t.Node, BuildConstant>();
  readonly flaws: Flaw[] = [];
  /** What was likely meant as a tag. These are only told: the file builds as if they were prose. */
  readonly nearMisses: (Flaw & { rule: string | undefined })[] = [];
  /** The tags with `otherwise`, by what they make a stub of. That is never absent, so `on` leaves them out. */
  readonly stubs = new Map<t.Node, AnnotationOf<"Existence">[]>();
  private readonly byTarget = new Map<t.Node, Annotation[]>();
  private readonly decorators = new Map<t.Node, Feature>();
  private readonly comments: TaggedComment[] = [];
  private readonly imports: ApiImport[] = [];
  private readonly apiNames: ReadonlyMap<t.Node, string | undefined> = new Map();

  constructor(
    private readonly scopes: Scopes,
    readonly configTags: ConfigTags = NO_CONFIG_TAGS,
    mayHaveAny = true,
  ) {
    if (!mayHaveAny) return;
    this.comments = findTaggedComments(scopes);
    this.imports = findApiImports(scopes);
    const uses = [...this.imports.flatMap((taken) => taken.uses), ...findNamelessUses(scopes)];
    this.apiNames = new Map(uses.map(({ expression, name }) => [expression, name]));
    this.comments.forEach((comment) => this.readComment(comment));
    this.apiNames.forEach((name, expression) => this.readUse(expression, name));
    for (const node of findApiReexports(scopes.program.node as t.Program)) this.flag(INDIRECT_USE, positionOf(node));
    this.flagUnimportedDecorators();
    this.readConfigTags();
    this.all.sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
    for (const annotation of this.all) this.index(annotation);
  }

  ofKind<Kind extends Meaning["kind"]>(kind: Kind): AnnotationOf<Kind>[] {
    return onlyKind(this.all, kind);
  }

  on<Kind extends Meaning["kind"]>(target: t.Node, kind: Kind): AnnotationOf<Kind>[] {
    return onlyKind(this.byTarget.get(target) ?? [], kind);
  }

  isOn(target: t.Node): boolean {
    return this.byTarget.size > 0 && this.byTarget.has(target);
  }

  /** Whether the tree uses, or at least imports, one of these. */
  mentions(features: readonly Feature[]): boolean {
    return (
      [...this.all, ...this.constants.values()].some(({ kind }) => features.includes(kind)) ||
      this.imports.some((taken) => featuresOf(taken).some((feature) => features.includes(feature))) ||
      this.imports.some((taken) => featuresOf(taken).length === 0)
    );
  }

  /** Takes these features' tags, decorators and imports out of the tree. What was read stays readable here. */
  erase(features: readonly Feature[]): void {
    for (const comment of this.comments) {
      const tags = comment.tags.filter((tag) => "meanings" in tag && features.includes(tag.meanings[0]!.kind));
      if (tags.length > 0) eraseTags(comment, tags, this.scopes);
    }
    for (const [decorator, feature] of this.decorators) if (features.includes(feature)) this.drop(decorator);
    for (const taken of this.imports) {
      if (featuresOf(taken).every((feature) => features.includes(feature))) this.drop(taken.node);
    }
  }

  private drop(node: t.Node): void {
    const parent = this.scopes.parentOf(node)!;
    if (node.type === "Decorator" && node.leadingComments) t.inheritLeadingComments(parent, node);
    if (removeChild(parent, node) === "emptied") this.drop(parent);
    else if (parent.type === "ObjectPattern" && parent.properties.length === 0)
      this.drop(this.scopes.parentOf(parent)!);
  }

  private index(annotation: Annotation): void {
    if (annotation.kind === "Existence" && annotation.otherwise) {
      const holder = stubHolderOf(annotation.target, this.scopes);
      if (holder) this.stubs.set(holder, [...(this.stubs.get(holder) ?? []), annotation]);
      else this.flag(MISPLACED_OTHERWISE, annotation.at);
      return;
    }
    const targets = annotation.kind === "Existence" ? overloadsOf(annotation.target, this.scopes) : [annotation.target];
    for (const target of targets) this.byTarget.set(target, [...(this.byTarget.get(target) ?? []), annotation]);
  }

  private readComment({ comment, tags, nearMisses, next, endsLine }: TaggedComment): void {
    for (const miss of nearMisses) this.nearMisses.push({ ...miss, at: positionOfTag(comment, miss) });
    for (const tag of tags) {
      const at = positionOfTag(comment, tag);
      if ("problem" in tag) this.flag(tag.problem, at);
      else if (tag.coversFile) this.place(tag.meanings, this.scopes.program.node, at);
      else this.place(tag.meanings, endsLine ? undefined : next, at);
    }
  }

  private readConfigTags(): void {
    const { scopes, configTags } = this;
    const target = scopes.program.node;
    for (const entry of configTags.existence)
      this.all.push({ kind: "Existence", rule: entry.rule, entry, target, at: { line: 1, column: 0 } });
    for (const [read, entry] of findFlagReads(scopes, configTags)) {
      const [misuse, at] = [misuseOf(read, entry.key, scopes), positionOf(read)];
      if (misuse) this.flag(misuse, at);
      else this.constants.set(read, { kind: "rule", argument: entry.rule, entry, at });
    }
  }

  private readUse(expression: t.Node, name: string | undefined): void {
    const at = positionOf(expression);
    const feature = name === undefined ? undefined : FEATURES.get(name);
    if (name === undefined) return this.flag(INDIRECT_USE, at);
    if (!feature) return this.flag(unknownExport(name), at);
    const parent = this.scopes.parentOf(expression)!;
    const call = parent.type === "CallExpression" && parent.callee === expression ? parent : undefined;
    if (feature === "rule" || feature === "property") return this.readConstant(feature, call, at);
    const decorator = call ? this.scopes.parentOf(call)! : parent;
    if (decorator.type === "Decorator") return this.readDecorator(decorator, name, call?.arguments);
    // A call inside `@Implementations([…])` is read with that decorator.
    if (!this.isInOurDecorator(expression)) this.flag(INDIRECT_USE, at);
  }

  private isInOurDecorator(node: t.Node): boolean {
    const outer = this.scopes.closest(node, t.isDecorator)?.expression;
    return outer?.type === "CallExpression" && this.apiNames.has(outer.callee);
  }

  private readConstant(kind: BuildConstant["kind"], call: t.CallExpression | undefined, at: Position): void {
    if (!call) return this.flag(INDIRECT_USE, at);
    const argument = call.arguments.length === 1 ? stringValue(unwrap(call.arguments[0]!)) : undefined;
    if (argument !== undefined) return void this.constants.set(call, { kind, argument, at });
    const fix = `Write ${kind}("${kind === "rule" ? "mp3 && !lowMemory" : "screen.width"}").`;
    this.flag({ code: "malformed-annotation", message: `${kind}() takes one string literal`, fix }, at);
  }

  private readDecorator(decorator: t.Decorator, name: string, args: t.Node[] | undefined): void {
    const meanings = readMeanings(name, args, (callee) => this.apiNames.get(callee));
    if (!meanings) return this.flag(malformed(name), positionOf(decorator));
    this.decorators.set(decorator, meanings[0]!.kind);
    this.place(meanings, decorator, positionOf(decorator));
  }

  private place(meanings: readonly Meaning[], before: t.Node | undefined, at: Position): void {
    const { kind } = meanings[0]!;
    const target = before && targetOf(kind, before, this.scopes);
    if (target) this.all.push(...meanings.map((meaning) => ({ ...meaning, target, at })));
    else this.flag(misplaced(kind), at);
  }

  private flagUnimportedDecorators(): void {
    for (const { id, binding } of this.scopes.references.values()) {
      if (binding || !/^[A-Z]/.test(id.name)) continue;
      const parent = this.scopes.parentOf(id)!;
      if (!t.isDecorator(parent) && !t.isDecorator(this.scopes.parentOf(parent))) continue;
      if (!FEATURES.has(id.name)) {
        const rule = t.isCallExpression(parent) ? stringValue(parent.arguments[0]) : undefined;
        const miss = nearMissAt("", "@", id.name, rule === undefined ? "" : `(${JSON.stringify(rule)})`);
        if (miss) this.nearMisses.push({ ...miss, at: positionOf(id) });
        continue;
      }
      const fix = `Add: import { ${id.name} } from "annocracy";`;
      this.flag({ code: "annotation-not-imported", message: `@${id.name} is not imported`, fix }, positionOf(id));
    }
  }

  private flag(problem: Problem, at: Position): void {
    this.flaws.push({ problem, at });
  }
}

const INDIRECT_USE: Problem = {
  code: "indirect-annotation",
  message: "annocracy's exports exist only at build time, so they cannot be stored, passed on or re-exported",
  fix: 'Import the name from "annocracy" in each file that needs it, and use it directly: @Existence("…"), rule("…").',
};

function unknownExport(name: string): Problem {
  const fix = `${didYouMean(name, FEATURES.keys())}It exports ${[...FEATURES.keys()].join(", ")}.`;
  return { code: "unknown-annotation", message: `annocracy has no export '${name}'`, fix };
}

function featuresOf({ name, uses }: ApiImport): Feature[] {
  return [name, ...uses.map((use) => use.name)].flatMap((used) => (used && FEATURES.get(used)) || []);
}

function onlyKind<Kind extends Meaning["kind"]>(list: readonly Annotation[], kind: Kind): AnnotationOf<Kind>[] {
  return list.filter((annotation) => annotation.kind === kind) as AnnotationOf<Kind>[];
}
