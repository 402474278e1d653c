/** @file @Existence("pointer") */
import { type Command, louder, next, nextSound, previous, quieter, togglePlaying } from "../input/commands";
import type { Player } from "../player/player";
import { h, type View } from "./jsx";

export function Buttons({ player }: { player: Player }): View {
  const Button = ({ label, command }: { label: string; command: Command }): View => (
    <button onclick={() => command(player)}>{label}</button>
  );
  return (
    <p class="buttons">
      <Button label="Previous" command={previous} />
      <Button label={player.playing ? "Pause" : "Play"} command={togglePlaying} />
      <Button label="Next" command={next} />
      {/* @Existence("equalizer") */}
      <Button label="Sound" command={nextSound} />
      {/* @Existence("volume") */}
      <Button label="Quieter" command={quieter} />
      {/* @Existence("volume") */}
      <Button label="Louder" command={louder} />
    </p>
  );
}
