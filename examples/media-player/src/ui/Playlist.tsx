import type { Player } from "../player/player";
import { formatTime } from "../util/time";
import { h, type View } from "./jsx";

export function Playlist({ player }: { player: Player }): View {
  return (
    <ol class="playlist">
      {player.tracks.map((track, index) => (
        <li
          class={index === player.focused ? "focused" : ""}
          aria-current={index === player.current}
          // @Existence("pointer")
          onclick={() => player.play(index)}
        >
          <span class="title">{track.title}</span>
          <span class="format">{track.format}</span>
          <span>{formatTime(track.seconds)}</span>
        </li>
      ))}
    </ol>
  );
}
