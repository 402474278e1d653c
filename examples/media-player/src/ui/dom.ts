import type { View } from "./jsx";

const SVG = "http://www.w3.org/2000/svg";

/** Makes an element's children match the views, and keeps the nodes that still fit. */
export function patch(parent: Element, views: View["children"]): void {
  views.forEach((view, index) => {
    const node = nodeFor(view, parent, parent.childNodes[index]);
    if (typeof view === "string") {
      if (node.nodeValue !== view) node.nodeValue = view;
    } else {
      setAttributes(node as Element, view);
      patch(node as Element, view.children);
    }
  });
  while (parent.childNodes.length > views.length) parent.removeChild(parent.lastChild!);
}

function nodeFor(view: View | string, parent: Element, old: Node | undefined): Node {
  const name = typeof view === "string" ? "#text" : view.tag;
  if (old?.nodeName.toLowerCase() === name.toLowerCase()) return old;
  const namespace = name === "svg" ? SVG : parent.namespaceURI;
  const node = name === "#text" ? document.createTextNode("") : document.createElementNS(namespace, name);
  if (old) parent.replaceChild(node, old);
  else parent.appendChild(node);
  return node;
}

function setAttributes(element: Element, { attributes }: View): void {
  for (const name of Object.keys(attributes)) {
    const value = attributes[name];
    if (typeof value === "function") Object.assign(element, { [name]: value });
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}
