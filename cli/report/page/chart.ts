import { overview, sourceBytes, totals } from "./data";
import { button, card, element, reveal } from "./dom";
import { ITEM, makeCurrent, moveByArrows } from "./keys";
import { choose, watch } from "./state";
import { count, difference, size } from "./words";

/** Bytes for each device, and bytes saved, on one scale. */
export function chartView(): HTMLElement {
  const longest = totals.reduce((most, { bytes }) => Math.max(most, bytes), Math.max(sourceBytes, 1));
  const rows = overview.devices.map((id, device) => rowOf(id, device, longest));
  const list = element("div", { class: "bars scrolls", role: "group", "aria-label": "Devices" }, rows);
  moveByArrows(list);
  watch(["device"], ({ device }) => {
    makeCurrent(list, rows[device]);
    reveal(rows[device]!, list);
  });
  const keys = ["shipped", "saved"].map((name) => element("span", { class: `key ${name}` }, name));
  const note = `Source files as annocracy build writes them, before bundling. Unbuilt: ${size(sourceBytes)}.`;
  return card("sizes", "Bytes per device", element("p", { class: "legend" }, keys), list, element("footer", {}, note));
}

function rowOf(id: string, device: number, longest: number): HTMLElement {
  const { bytes, failed } = totals[device]!;
  const bar = (kind: string, amount: number): HTMLElement => {
    const part = element("span", { class: kind });
    part.style.width = `${(100 * Math.max(amount, 0)) / longest}%`;
    return part;
  };
  const name = element("span", { class: "name" }, id);
  const pick = (): void => choose({ device });
  if (failed) return button(ITEM, pick, name, element("span", { class: "failure" }, "does not build"));
  return button(
    { ...ITEM, title: `${id}: ${count(bytes, "byte")} of ${count(sourceBytes, "byte")}` },
    pick,
    name,
    element("span", { class: "bar" }, bar("shipped", bytes), bar("saved", sourceBytes - bytes)),
    element("span", { class: "amount" }, size(bytes)),
    element("span", { class: "amount muted" }, difference(bytes, sourceBytes)),
  );
}
