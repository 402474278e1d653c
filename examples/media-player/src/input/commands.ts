import type { Player } from "../player/player";

export type Command = (player: Player) => void;

const SEEK_SECONDS = 10;

export const up: Command = (player: Player) => player.moveFocus(-1);
export const down: Command = (player: Player) => player.moveFocus(1);
export const back: Command = (player: Player) => player.seek(player.position - SEEK_SECONDS);
export const forward: Command = (player: Player) => player.seek(player.position + SEEK_SECONDS);
export const previous: Command = (player: Player) => player.skip(-1);
export const next: Command = (player: Player) => player.skip(1);

export function togglePlaying(player: Player): void {
  player.playing = !player.playing;
}

export function choose(player: Player): void {
  if (player.focused === player.current) togglePlaying(player);
  else player.play(player.focused);
}

// Each of these goes with the member that it needs, and takes its keys and buttons along.
export const louder: Command = (player: Player) => player.changeVolume(0.1);
export const quieter: Command = (player: Player) => player.changeVolume(-0.1);
export const nextSound: Command = (player: Player) => player.equalizer.nextPreset();
