import * as t from "@babel/types";
import { memberName } from "../../../syntax/nodes";
import type { Callee } from "../model";

/** The empty private methods that stand in for inlined ones where a receiver must be checked. */
export class Brands {
  private readonly members = new Map<t.Node, { instance?: t.ClassPrivateMethod; static?: t.ClassPrivateMethod }>();
  private readonly used = new Map<t.ClassPrivateMethod, t.ClassBody>();
  private count = 0;

  nameFor(callee: Callee): t.PrivateName {
    return t.privateName(t.identifier(this.memberFor(callee).key.id.name));
  }

  use(callee: Callee): void {
    this.used.set(this.memberFor(callee), bodyOf(callee));
  }

  declare(): void {
    for (const [member, body] of this.used) body.body.push(member);
  }

  private memberFor(callee: Callee): t.ClassPrivateMethod {
    const body = bodyOf(callee);
    const isStatic = (callee.holder as t.ClassPrivateMethod).static;
    const members = this.members.get(body) ?? {};
    this.members.set(body, members);
    return (members[isStatic ? "static" : "instance"] ??= t.classPrivateMethod(
      "method",
      this.freshName(callee),
      [],
      t.blockStatement([]),
      isStatic,
    ));
  }

  private freshName({ source }: Callee): t.PrivateName {
    const taken = new Set([...source.scopes.parents.keys()].filter((node) => t.isPrivate(node)).map(memberName));
    let name;
    do name = ++this.count === 1 ? "brand" : `brand${this.count}`;
    while (taken.has(`#${name}`));
    return t.privateName(t.identifier(name));
  }
}

function bodyOf({ holder, source }: Callee): t.ClassBody {
  return source.scopes.parentOf(holder) as t.ClassBody;
}
