import type { Player } from "../player/player";
import * as commands from "./commands";

/** @Existence("remote") */
const REMOTE: Record<number, commands.Command> = {
  10252: commands.togglePlaying,
  10232: commands.previous,
  10233: commands.next,
  // The red button.
  403: commands.nextSound,
};

/** @Existence("keyboard") */
const KEYBOARD: Record<number, commands.Command> = {
  32: commands.togglePlaying,
  80: commands.previous,
  78: commands.next,
  69: commands.nextSound,
  187: commands.louder,
  189: commands.quieter,
};

/** By `keyCode`, which is all that an old television's key events have. */
const KEYS: Record<number, commands.Command | undefined> = {
  13: commands.choose,
  37: commands.back,
  38: commands.up,
  39: commands.forward,
  40: commands.down,
  ...REMOTE,
  ...KEYBOARD,
};

/** Says whether the key means anything here. */
export function press(player: Player, keyCode: number): boolean {
  const command = KEYS[keyCode];
  command?.(player);
  return command !== undefined;
}
