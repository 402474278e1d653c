import { didYouMean } from "../../diagnostics";
import { isBareLiteral, OPERATORS, type Expression } from "../expression/tree";
import { failAt, type Spot, type TextFile } from "../files/text-file";
import { decodeXml, parseXml, type XmlElement } from "../files/xml";
import type { Definition } from "./rulebook";

const CONDITIONS = ["comparison", "rule", "and", "or", "not"];

/** The `<rule-definition>`s of a file, which may have any root element or none. */
export function readXmlRules(bytes: Uint8Array, file: string): Definition[] {
  const source = decodeXml(bytes, file);
  if (source.text.trim() === "") {
    const fix = "Restore its <rule-definition> elements, or take it out of the config.";
    failAt({ code: "invalid-rule-file", message: "the rule file is empty", fix }, source.at(0));
  }
  const top = parseXml(source);
  const isWrapped = top.length === 1 && top[0]!.name !== "rule-definition" && !isMisspeltDefinition(top[0]!);
  return (isWrapped ? top[0]!.children : top).map((element) => new DefinitionReader(source).definition(element));
}

function isMisspeltDefinition({ attributes, children }: XmlElement): boolean {
  return attributes.has("id") && children.some(({ name }) => CONDITIONS.includes(name));
}

class DefinitionReader {
  private readonly spots = new Map<Expression, Spot>();

  constructor(private readonly source: TextFile) {}

  definition(element: XmlElement): Definition {
    if (element.name !== "rule-definition") this.refuseUnknown(element, ["rule-definition"]);
    const id = this.attribute(element, "id");
    return { id, expression: this.group("and", element), spot: this.source.at(element.offset), spots: this.spots };
  }

  private group(kind: "and" | "or", element: XmlElement): Expression {
    if (element.children.length === 0 || element.text !== "") {
      const fault = element.text === "" ? "is empty" : "holds text";
      this.refuse(element, `<${element.name}> ${fault}`, `Put only these in it: <${CONDITIONS.join(">, <")}>.`);
    }
    const operands = element.children.map((child) => this.condition(child));
    return operands.length === 1 ? operands[0]! : { kind, operands };
  }

  private condition(element: XmlElement): Expression {
    const { name } = element;
    if (name === "and" || name === "or") return this.group(name, element);
    if (name === "not") return { kind: "not", operand: this.group("and", element) };
    if (name !== "rule" && name !== "comparison") this.refuseUnknown(element, CONDITIONS);
    if (element.children.length > 0 || element.text !== "") {
      this.refuse(element, `<${name}> cannot hold anything`, "End it with />, and combine with <and> or <or>.");
    }
    const leaf: Expression =
      name === "rule" ? { kind: "rule", id: this.attribute(element, "ref") } : this.comparison(element);
    this.spots.set(leaf, this.source.at(element.offset));
    return leaf;
  }

  private comparison(element: XmlElement): Expression {
    const property = this.attribute(element, "device-property");
    const comparator = this.attribute(element, "comparator");
    const operator = OPERATORS.find((known) => known === comparator.toLowerCase());
    if (!operator) {
      const fix = `Use one of ${OPERATORS.join(" ").replaceAll("<", "&lt;")}.`;
      this.refuse(element, `unknown comparator '${comparator}'`, fix);
    }
    const text = this.attribute(element, "value");
    if (/^[+-]?\d[\d.]*,\d+$/.test(text)) {
      const fix = "Write numbers with a decimal point and without thousands separators.";
      this.refuse(element, `the comma in the value '${text}' could be a decimal or a thousands separator`, fix);
    }
    return { kind: "comparison", property, operator, literal: { text, quoted: !isBareLiteral(text) } };
  }

  private attribute(element: XmlElement, name: string): string {
    const value = element.attributes.get(name);
    return value ?? this.refuse(element, `<${element.name}> has no '${name}' attribute`, `Add ${name}="…".`);
  }

  private refuseUnknown(element: XmlElement, known: string[]): never {
    const fix = `${didYouMean(element.name, known)}Here may stand: <${known.join(">, <")}>.`;
    return this.refuse(element, `unexpected element <${element.name}>`, fix);
  }

  private refuse(element: XmlElement, message: string, fix: string): never {
    return failAt({ code: "invalid-rule-file", message, fix }, this.source.at(element.offset));
  }
}
