import { property, rule } from "annocracy";
import type { Player } from "../player/player";
import { h, type View } from "./jsx";
import { NowPlaying } from "./NowPlaying";
import { Playlist } from "./Playlist";

const HINTS = [
  "↑ ↓ choose",
  "← → seek",
  rule("remote") ? "OK play" : "Space play",
  // @Existence("equalizer")
  rule("remote") ? "Red button sound" : "E sound",
  // @Existence("volume && keyboard")
  "+ − volume",
];

export function App({ player }: { player: Player }): View {
  return (
    <div class="app">
      <header>
        <strong>Tideline</strong>
        <span>{property("label")}</span>
      </header>
      <main>
        <NowPlaying player={player} />
        <Playlist player={player} />
      </main>
      <footer>{HINTS.join("  ·  ")}</footer>
    </div>
  );
}
