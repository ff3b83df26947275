import { InputError, type Place } from "../../files/diagnostics.js";
import type { XmlElement } from "../../files/xml.js";
import { Attributes } from "../../files/xml-attributes.js";

/** Sound XTCE that has no counterpart here. It gets a warning, where a fault in the file gets an error. */
export class Unsupported extends InputError {}

/** An element that remembers whether anything has read it, so that none is dropped in silence. */
export class Node extends Attributes {
  /** Its element's name, in lower case. */
  readonly kind: string;
  readonly place: Place;
  readonly children: readonly Node[];
  state: "unread" | "read" | "dealtWith" = "unread";

  constructor(
    element: XmlElement,
    readonly parent?: Node,
  ) {
    super(element);
    this.kind = element.name.toLowerCase();
    this.place = element.place;
    this.children = element.children.map((child) => new Node(child, this));
  }

  get name(): string {
    return this.required("name");
  }

  get content(): string {
    return this.element.text.trim();
  }

  get description(): string | undefined {
    const inner = ["ShortDescription", "LongDescription"].map((name) => this.child(name)?.content);
    return this.text("shortDescription") ?? inner.find(Boolean);
  }

  is(name: string): boolean {
    return this.kind === name.toLowerCase();
  }

  read(): this {
    if (this.state === "unread") this.state = "read";
    return this;
  }

  /** The children of this name, or all of them. */
  all(name?: string): Node[] {
    return this.children.filter((child) => name === undefined || child.is(name)).map((child) => child.read());
  }

  child(name: string): Node | undefined {
    return this.children.find((child) => child.is(name))?.read();
  }

  requiredChild(name: string): Node {
    return this.child(name) ?? this.fail(`${this.element.name} needs ${name}`);
  }

  /** Whatever is in it has been reported with it. */
  dismiss(): void {
    this.state = "dealtWith";
  }

  unsupported(what: string = this.element.name): Unsupported {
    this.dismiss();
    return new Unsupported(`${what} is not supported`, this.place);
  }
}
