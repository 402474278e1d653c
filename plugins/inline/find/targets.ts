import * as t from "@babel/types";
import { shapeOf } from "../../../project/shapes/expressions";
import { type Access, accessedName, isAccess, isCall, memberName, unwrap } from "../../../syntax/nodes";
import { classDeclaring } from "../body/facts";
import type { Callee, Site } from "../model";
import { append } from "../tree";
import type { File } from "./file";
import type { Files, Tagged } from "./files";
import { Receivers, type Verdict } from "./receivers";

/** Which `@Inline` function a call is of, and how sure that is. */
export type Target = Tagged & Verdict & Pick<Site, "hasReceiver">;

export function isUse(node: t.Node): node is Site["call"] {
  return isCall(node) || node.type === "NewExpression" || node.type === "TaggedTemplateExpression";
}

/** Finds what the calls in one file are calls of. */
export class Targets {
  private readonly members = new Map<string, Callee[]>();
  private readonly receivers: Receivers;

  constructor(
    private readonly file: File,
    private readonly files: Files,
  ) {
    this.receivers = new Receivers(file);
    for (const callee of file.callees) if (!callee.binding) append(this.members, callee.name, callee);
  }

  of(use: Site["call"]): Target | undefined {
    const called = unwrap("tag" in use ? use.tag : use.callee);
    const target = isAccess(called) ? this.ofMember(called, use) : this.ofName(called, use);
    return target && !isCall(use) ? { ...target, refusal: "not-a-call" } : target;
  }

  private ofName(called: t.Node, use: t.Node): Target | undefined {
    const { file } = this;
    const binding = called.type === "Identifier" ? file.source.scopes.bindingOf(called) : undefined;
    const callee = file.byBinding.get(binding);
    if (callee) return { callee, home: file, hasReceiver: false };
    const found = binding && file.unit.view.reach.inlining ? this.behind(called) : undefined;
    const [tagged] = found?.tagged ?? [];
    // Through another name of its own file, or taken off its object, a function is only used as a value.
    if (!tagged || tagged.home === file || (isMember(tagged.callee) && !this.receivers.isOfModule(called)))
      return undefined;
    const isSure = found!.tagged.length === 1 && !found!.hasOthers && this.receivers.isFixed(called, use);
    return { ...tagged, hasReceiver: false, refusal: isSure ? undefined : (tagged.callee.refusal ?? "indirect") };
  }

  private ofMember(access: Access, use: t.Node): Target | undefined {
    const { file } = this;
    const name = accessedName(access);
    const namesakes = this.members.get(name!) ?? [];
    if (name === undefined || (namesakes.length === 0 && !file.unit.view.reach.inlining)) return undefined;
    if (access.property.type === "PrivateName") return this.ofPrivate(access, name, namesakes);
    const found = this.behind(access);
    const [tagged] = found?.tagged ?? [];
    if (!tagged) {
      const callee = found || !this.receivers.isUnknown(access.object) ? undefined : namesakes[0];
      return callee && { callee, home: file, hasReceiver: true, refusal: "unknown-receiver" };
    }
    if (found!.tagged.length > 1 || found!.hasOthers)
      return { ...tagged, hasReceiver: true, refusal: "unknown-receiver" };
    if (this.receivers.isOfModule(access) && tagged.home !== file) {
      if (file.survey.writtenProperties.has(name)) return { ...tagged, hasReceiver: true, refusal: "reassigned" };
      return { ...tagged, hasReceiver: true, refusal: this.receivers.isFixed(access, use) ? undefined : "indirect" };
    }
    if (!isMember(tagged.callee))
      return tagged.callee.binding ? undefined : { ...tagged, hasReceiver: true, refusal: "reassigned" };
    const isItsOwn = memberName(tagged.callee.holder) === name;
    return isItsOwn ? { ...tagged, hasReceiver: true, ...this.receivers.ofMethod(access, tagged) } : undefined;
  }

  private ofPrivate(access: Access, name: string, namesakes: readonly Callee[]): Target | undefined {
    const { parents } = this.file.source.scopes;
    const owner = classDeclaring(name, access, parents);
    const callee = namesakes.find(({ holder }) => parents.get(parents.get(holder)!) === owner);
    return callee && { callee, home: this.file, hasReceiver: true, ...this.receivers.ofPrivateMethod(access, callee) };
  }

  private behind(called: t.Node): ReturnType<Files["taggedBehind"]> {
    return this.files.taggedBehind(shapeOf(this.file.unit.analysis(), called), this.file);
  }
}

export function isMember({ holder }: Callee): boolean {
  return t.isMethod(holder) || t.isProperty(holder);
}
