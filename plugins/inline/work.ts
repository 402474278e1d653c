import * as t from "@babel/types";
import { forEachChild } from "../../syntax/walk";
import { Body, Need } from "./body/template";
import { type Limits, refusalAt } from "./decide/admit";
import type { Survey } from "./decide/survey";
import { templateAt } from "./expand";
import { Brands } from "./finish/brands";
import type { Callee, Site } from "./model";
import { isPrimitiveLiteral } from "./tree";
import type { Variables } from "./variables";

/** What the steps of one run share. */
export class Work {
  readonly brands = new Brands();
  private readonly sites: ReadonlyMap<t.Node, Site>;
  private readonly bodies = new Map<Callee, Body>();
  private readonly needs = new Map<t.Node, Need>();

  constructor(
    sites: readonly Site[],
    readonly known: { variables: Variables; survey: Survey; isTypeScript: boolean },
    readonly limits: Limits,
    /** Called before the edit. */
    readonly onInline: (site: Site) => void,
  ) {
    this.sites = new Map(sites.map((site) => [site.call, site]));
  }

  /** Says that a callee's own calls are inlined, so that it can be copied and needs no more edits. */
  finished({ fn }: Callee): void {
    this.needs.set(fn, Need.Nothing);
  }

  bodyOf(callee: Callee): Body {
    let body = this.bodies.get(callee);
    if (!body) this.bodies.set(callee, (body = new Body(callee, this.known.variables)));
    return body;
  }

  /** The site that a node is, if it is to be inlined. */
  siteAt(node: t.Node): Site | undefined {
    const site = this.sites.get(node);
    return site && this.needOf(node) > Need.Nothing && !site.refusal && !site.inlined ? site : undefined;
  }

  /** The most that any call in `node` asks of the code around `node`. Deciding on the calls happens here. */
  needOf(node: t.Node | null | undefined): Need {
    if (!node) return Need.Nothing;
    let need = this.needs.get(node);
    if (need === undefined) this.needs.set(node, (need = this.measure(node)));
    return need;
  }

  needOfAll(nodes: readonly (t.Node | null | undefined)[]): Need {
    return nodes.reduce((most: Need, node) => Math.max(most, this.needOf(node)), Need.Nothing);
  }

  private measure(node: t.Node): Need {
    const site = this.sites.get(node);
    let need = site ? this.needAt(site) : Need.Nothing;
    forEachChild(node, (child) => (need = Math.max(need, this.needOf(child))));
    if (t.isFunction(node)) return Math.min(need, Need.Expression);
    return t.isClassBody(node) ? Math.min(need, Need.Sequence) : need;
  }

  private needAt(site: Site): Need {
    site.refusal ??= site.callee.refusal ?? refusalAt(site, this.bodyOf(site.callee), this.known, this.limits);
    if (site.refusal || !("arguments" in site.call)) return Need.Nothing;
    const { need, capturesLocals, parameters } = templateAt(site, site.call.arguments, this);
    if (capturesLocals) return Need.Statements;
    const isPlain = site.call.arguments.every((argument) => t.isIdentifier(argument) || isPrimitiveLiteral(argument));
    return isPlain && !parameters.some(({ written }) => written) ? need : Math.max(need, Need.Sequence);
  }
}
