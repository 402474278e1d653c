import type { SourceContext } from "../config/types";
import { lazy, remember } from "../lazy";
import { browsersSource, isFeatureName, targetsOf, type BrowsersSource } from "../sources/browsers";
import { loadLayer, type Device } from "./layer";
import type { Tier } from "./values";

export interface BrowserSupport {
  source: BrowsersSource;
  tier: Tier;
  targets: () => Readonly<Record<string, string>>;
}

/** What each device's `browsers` stand for. Devices with one query share the work. */
export class BrowserQueries {
  private readonly byQuery = new Map<string, BrowserSupport>();

  constructor(private readonly context: SourceContext) {}

  of({ browsers, place }: Device): BrowserSupport | undefined {
    if (browsers === undefined) return undefined;
    return remember(this.byQuery, browsers.join(", "), () => {
      const source = browsersSource(browsers, this.context, place);
      const layer = loadLayer(source, source.name, this.context);
      const tier = { layer, lineage: [...layer.devices.keys()], covers: isFeatureName };
      return { source, tier, targets: lazy(() => targetsOf(source.browsers())) };
    });
  }
}
