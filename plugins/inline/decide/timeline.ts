import * as t from "@babel/types";
import { unwrap } from "../../../syntax/nodes";
import type { Binding, Scopes } from "../../../syntax/scopes";
import { append, isPrimitiveLiteral, thisOwnerOf } from "../tree";

/*
 * Is a name sure to have its value when some code runs?
 *
 *   function main() { return twice(2); }   // dormant: nothing in it runs until `main` is used
 *   const twice = (x) => x * 2;
 *   main();                                // wakes `main`, after `twice` has its value: yes
 */

/** A statement of a list, or one declarator of it. */
interface Step {
  readonly list: t.Node;
  readonly order: number;
  /** It only defines things, so the code in it waits until one of them is used. */
  readonly dormant: boolean;
  readonly hoisted: boolean;
  readonly declares: Binding[];
}

const LISTS = new Set(["Program", "BlockStatement", "StaticBlock", "TSModuleBlock", "SwitchCase"]);
const READY_ON_ENTRY = new Set(["import", "catch", "function", "type"]);

/** Read off the tree once, before any edit, and true of the edited tree too. */
export class Timeline {
  private readonly steps = new Map<t.Node, Step>();
  private readonly stepsOfList = new Map<t.Node, Step[]>();
  private readonly superCalls = new Map<t.Node, Step>();
  private readonly wakings = new Map<t.Node, Map<Step, number>>();

  constructor(private readonly scopes: Scopes) {
    for (const [node, parent] of scopes.parents)
      if (LISTS.has(parent.type) && t.isStatement(node)) this.add(node, parent);
    for (const binding of scopes.bindings) {
      for (const { node } of binding.declarations) this.steps.get(node)?.declares.push(binding);
    }
  }

  isInitialised(binding: Binding, at: t.Node): boolean {
    const { kind, node } = binding.declarations.find(({ space }) => space !== "type") ?? binding.declarations[0]!;
    const { scopes } = this;
    if (binding.hoistedFromBlock) {
      const block = scopes.parentOf(node)!;
      return LISTS.has(block.type) && scopes.isWithin(at, block);
    }
    if (READY_ON_ENTRY.has(kind)) return true;
    if (kind === "parameter") return scopes.isWithin(at, (binding.scope.node as t.Function).body);
    if (t.isClass(node) && this.isInMember(at, node)) return true;
    if (kind === "self") return !t.isClass(node);
    const declaration = this.steps.get(node);
    if (declaration) return this.runsAfter(at, declaration);
    const loop = scopes.parentOf(scopes.parentOf(node)!);
    if (!t.isFor(loop)) return false;
    const parts = t.isForStatement(loop) ? [loop.body, loop.test, loop.update] : [loop.body];
    return this.isUnder(at, loop, (child) => parts.includes(child as t.Statement));
  }

  /** `this` throws in a derived class's constructor until `super()` has returned. */
  isThisReady(at: t.Node): boolean {
    const owner = thisOwnerOf(at, this.scopes);
    if (!t.isClassMethod(owner, { kind: "constructor" })) return true;
    if (!this.scopes.closest(owner, t.isClass)?.superClass) return true;
    const superCall = this.superCalls.get(owner.body);
    return superCall !== undefined && this.runsAfter(at, superCall);
  }

  private add(statement: t.Statement, list: t.Node): void {
    const isExport = t.isExportNamedDeclaration(statement) || t.isExportDefaultDeclaration(statement);
    const node = (isExport && statement.declaration) || statement;
    for (const part of t.isVariableDeclaration(node) ? node.declarations : [node]) {
      const hoisted = part.type === "FunctionDeclaration";
      const step = { list, order: this.steps.size, dormant: runsNothing(part, this.scopes), hoisted, declares: [] };
      this.steps.set(part, step);
      append(this.stepsOfList, list, step);
      if (t.isExpressionStatement(part) && t.isCallExpression(part.expression) && t.isSuper(part.expression.callee)) {
        this.superCalls.set(list, step);
      }
    }
  }

  private runsAfter(at: t.Node, declaration: Step): boolean {
    const step = this.stepAround(at, declaration.list);
    if (!step) return false;
    if (step.order > declaration.order && !step.hoisted) return true;
    return (this.wakingsOf(declaration.list).get(step) ?? Infinity) > declaration.order;
  }

  private stepAround(at: t.Node, list: t.Node): Step | undefined {
    for (let node: t.Node | undefined = at; node; node = this.scopes.parentOf(node)) {
      const step = this.steps.get(node);
      if (step?.list === list) return step;
    }
    return undefined;
  }

  /** For each step of a list, the order of the first step that may run code in it. */
  private wakingsOf(list: t.Node): Map<Step, number> {
    let wakings = this.wakings.get(list);
    if (wakings) return wakings;
    this.wakings.set(list, (wakings = new Map()));
    const steps = this.stepsOfList.get(list)!;
    const uses = new Map<Step | undefined, Step[]>();
    for (const step of steps.filter(({ dormant }) => dormant)) {
      for (const { id, access } of step.declares.flatMap(({ references }) => references)) {
        const isExport = t.isExportSpecifier(this.scopes.parentOf(id));
        if (access !== "type" && !isExport) append(uses, this.stepAround(id, list), step);
      }
    }
    const wake = (queue: Step[], order: number): void => {
      for (let step; (step = queue.pop());) {
        if (wakings.has(step)) continue;
        wakings.set(step, order);
        for (const used of uses.get(step) ?? []) queue.push(used);
      }
    };
    wake(uses.get(undefined) ?? [], -1);
    for (const step of steps) if (!step.dormant) wake([step], step.order);
    return wakings;
  }

  /** A class has its own name from the time that its keys are evaluated. */
  private isInMember(at: t.Node, owner: t.Class): boolean {
    for (let child = at, member; (member = this.scopes.parentOf(child)); child = member) {
      if (this.scopes.parentOf(member) !== owner.body) continue;
      return child.type !== "Decorator" && !("key" in member && member.key === child);
    }
    return false;
  }

  private isUnder(at: t.Node, ancestor: t.Node, matches: (child: t.Node) => boolean): boolean {
    for (let child = at, parent; (parent = this.scopes.parentOf(child)); child = parent) {
      if (parent === ancestor) return matches(child);
    }
    return false;
  }
}

/** Whether evaluating `node` is sure to call no function of the program. */
export function runsNothing(node: t.Node | null | undefined, scopes: Scopes): boolean {
  if (!node) return true;
  const part = unwrap(node);
  const all = (nodes: (t.Node | null | undefined)[]): boolean => nodes.every((child) => runsNothing(child, scopes));
  if (("decorators" in part && part.decorators?.length) || ("computed" in part && part.computed)) return false;
  switch (part.type) {
    case "VariableDeclarator":
      return part.id.type === "Identifier" && all([part.init]);
    case "Identifier":
      return scopes.bindingOf(part) !== undefined;
    case "ArrayExpression":
      return all(part.elements);
    case "ObjectExpression":
      return all(part.properties);
    case "ClassDeclaration":
    case "ClassExpression":
      return all([part.superClass, ...part.body.body]);
    case "ObjectProperty":
      return all([part.value]);
    case "ClassProperty":
    case "ClassPrivateProperty":
      return !part.static || all([part.value]);
    default:
      return (
        t.isFunction(part) ||
        isPrimitiveLiteral(part) ||
        /^(Import|Export|TS(Declare|Interface|TypeAlias))/.test(part.type)
      );
  }
}
