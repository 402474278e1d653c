import { type ConfigTags, NO_CONFIG_TAGS } from "../../annotations/config-tags";
import { mayBeAnnotated } from "../../annotations/model";
import { AnnocracyError, type Diagnostic } from "../../diagnostics";
import { decodeText } from "../../rules/files/decode";
import { digest, fileStamp } from "../../rules/files/stamp";
import { readBytes } from "../../rules/files/unsaved";
import type { Engine } from "../../rules/types";
import { MAY_MIX } from "../../syntax/definitions";
import { compilerVersionFor } from "../../syntax/markup/compilers";
import {
  isComponentFile,
  isDocumentFile,
  isReport,
  mayHoldAnnotationOrImport,
  styleLanguageOf,
} from "../../syntax/markup/languages";
import { ADDRESS, specifiersIn } from "../../syntax/markup/references";
import { isSourceFile } from "../../syntax/parse";
import { factsOfTree } from "../gather";
import { type StoredFacts, summarise, type Summary } from "../cache/stored-facts";
import { NEVER, passes } from "../conditions/condition";
import { emptyFacts, type Loader, type ModuleFacts } from "../facts";
import type { ConfigTagger } from "./config-tags";
import { isStandIn, STAND_IN_TEXT } from "./stand-ins";
import { borrowTree } from "./trees";
import { holdsAny } from "./words";

export interface Request {
  specifier: string;
  by: Loader;
}

const GAP = String.raw`(?:\s|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/|//[^\n]*\n)*`;
/** Finds too many, as in comments and strings, but misses none; and JSDoc's imports are wanted. */
const REQUEST = new RegExp(String.raw`\b(from|import|require)${GAP}(?:\(${GAP})?(["'\`])([^"'\`\r\n]+)\2`, "g");

export const OWN_URL = /\bnew\s+URL\(\s*["'`]([^"'`\n$]+)["'`]\s*,\s*import\.meta\.url/dg;

const WHOLE_MODULE = /\*\s*(?:as\b|from\b|\/[/*])|\brequire\b|\bimport\s*[(/]/;

const NEVER_OURS = /\b(?:console|Math|JSON|Object|Array|Number|String|Promise|Reflect|Symbol|Date|module|import)\.\w+/g;
const MEMBER_USE =
  /[\w$)\]}!?>"'`/\u0080-\uffff]\s*\.\s*[A-Za-z_$\u0080-\uffff]|\[\s*["'`\d]|\bthis\b|\}\s*(?:[=):,]|of\b)/;

/** What the modules of one project share. */
export interface Home {
  readonly engine: Engine;
  /** How many files and folders it has. */
  readonly size: number;
  readonly storedFacts: StoredFacts;
  readonly tagger: ConfigTagger;
}

/** One version of one source file. Its facts are computed at most once, and only if something needs them. */
export class Module {
  readonly annotated: boolean;
  readonly configTags: ConfigTags;
  readonly requests: readonly Request[];
  /** If not, no result so far depends on its facts. */
  isAsked = false;
  knownSummary: Summary | undefined;
  /** A stylesheet, or a page without a script that concerns us: its words are no names of the project. */
  private readonly isInert: boolean;
  private knownDigest: string | undefined;
  private takesWhole: boolean | undefined;
  private mixes: boolean | undefined;
  private usesMembers: boolean | undefined;
  private analysed: ModuleFacts | undefined;

  constructor(
    private readonly home: Home,
    readonly file: string,
    readonly text: string,
    /** The file's stamp from before it was read; nothing for a text that a host gave. */
    public stamp?: string,
    private readonly readError?: Diagnostic,
  ) {
    const code = isReport(text) ? "" : text;
    this.configTags = home.tagger.tagsOf(file, code);
    this.annotated = readError !== undefined || this.configTags !== NO_CONFIG_TAGS || mayBeAnnotated(code);
    this.isInert = isDocumentFile(file) && (styleLanguageOf(file) !== undefined || !mayHoldAnnotationOrImport(code));
    const urls = home.tagger.fileRules.length > 0 ? Array.from(code.matchAll(OWN_URL), ([, url]) => ADDRESS + url) : [];
    const addresses = [...specifiersIn(file, code), ...urls].map((specifier): Request => ({ specifier, by: "import" }));
    this.requests = [...(this.isInert ? [] : requestsIn(text)), ...addresses];
  }

  static read(home: Home, file: string): Module {
    if (isStandIn(file)) return new Module(home, file, STAND_IN_TEXT);
    const stamp = fileStamp(file);
    try {
      return new Module(home, file, readText(file), stamp);
    } catch (error) {
      const message = `the file cannot be read: ${(error as Error).message}`;
      const problem = { code: "unreadable-file", message, fix: "Check that it exists and that you may read it." };
      return new Module(home, file, "", stamp, { ...problem, severity: "error", place: { file, line: 1, column: 1 } });
    }
  }

  /** Of its text, and of the compiler that it takes to read a component. */
  get digest(): string {
    const { file, text, readError } = this;
    return (this.knownDigest ??=
      readError?.code ?? digest(isComponentFile(file) ? compilerVersionFor(file) + text : text));
  }

  facts(): ModuleFacts {
    this.isAsked = true;
    return (this.analysed ??= this.home.storedFacts.factsOf(this) ?? this.analyse());
  }

  summary(): Summary {
    return (this.knownSummary ??= this.home.storedFacts.summaryOf(this) ?? summarise(this).summary);
  }

  mentionsAny(words: ReadonlySet<string>): boolean {
    return !this.isInert && holdsAny(this.text, words);
  }

  /** It may say yes wrongly, never no. Most files that spell a name only read it, and need not be parsed to tell. */
  mayWrite(name: string): boolean {
    if (!/^[A-Za-z_]\w*$/.test(name) || !isSourceFile(this.file) || (this.mixes ??= MAY_MIX.test(this.text)))
      return true;
    return new RegExp(String.raw`(?<!\.\.)\.${GAP}${name}\b(?![ \t]*(?:[.([]|\?\.))|["'\`]${name}\b`).test(this.text);
  }

  /** Whether it may get hold of a module's exports without naming them: `* as`, `export *`, `require`, `import()`. */
  mayTakeWholeModule(): boolean {
    return (this.takesWhole ??= !this.isInert && WHOLE_MODULE.test(this.text));
  }

  /** Whether an annotation in a file that it does not import could ever matter to it. */
  mayUseAnyMember(): boolean {
    return (this.usesMembers ??=
      !this.isInert && MEMBER_USE.test(this.text.replace(REQUEST, "").replace(NEVER_OURS, "x")));
  }

  private analyse(): ModuleFacts {
    try {
      if (this.readError) throw new AnnocracyError([this.readError]);
      if (this.isInert && !this.annotated) return emptyFacts(this.file, NEVER);
      const { scopes, annotations } = borrowTree(this, this.home.size);
      return factsOfTree(this.file, scopes, annotations);
    } catch (error) {
      if (!(error instanceof AnnocracyError)) throw error;
      const { message, fix, place } = error.diagnostics[0]!;
      const problem = { code: "broken-dependency", message: "this depends on a file that cannot be analysed", fix };
      const unknowable = passes({
        kind: "refusal",
        key: `broken ${this.file}`,
        place: place!,
        problem,
        cause: message,
      });
      return { ...emptyFacts(this.file, unknowable), isBroken: true };
    }
  }
}

export function requestsIn(text: string): Request[] {
  return Array.from(text.matchAll(REQUEST), (match) => ({
    specifier: match[3]!,
    by: match[1] === "require" ? "require" : "import",
  }));
}

export function withoutBom(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

function readText(file: string): string {
  const bytes = readBytes(file);
  const text = bytes.toString();
  if (!text.includes("\ufffd") && !text.includes("\0")) return withoutBom(text);
  try {
    return decodeText(bytes, file).text;
  } catch {
    // A legacy encoding garbles strings and comments, which facts do not hold. Building the file itself reports it.
    return withoutBom(text);
  }
}
