import type { Player } from "../player/player";
import { formatTime } from "../util/time";
import { Visualizer } from "../visualizer/Visualizer";
import { Buttons } from "./Buttons";
import { Cover } from "./Cover";
import { h, type View } from "./jsx";

export function NowPlaying({ player }: { player: Player }): View {
  const { track, position } = player;
  return (
    <section class="now-playing">
      <div class="sleeve">
        <Cover track={track} />
        <div>
          <p class="state">{player.playing ? "Now playing" : "Paused"}</p>
          <h1>{track.title}</h1>
          <h2>{track.album}</h2>
          {/* @Existence("equalizer") */}
          <p class="chip">Equalizer: {player.equalizer.presetName}</p>
          {/* @Existence("volume") */}
          <p class="chip">{`Volume: ${Math.round(player.volume * 100)}%`}</p>
        </div>
      </div>
      <Visualizer spectrum={player.spectrum} hue={track.hue} />
      <div class="progress">
        <div style={`width: ${(100 * position) / track.seconds}%; background: hsl(${track.hue}, 80%, 62%)`} />
      </div>
      <p class="times">
        <span id="position">{formatTime(position)}</span>
        <span>{formatTime(track.seconds)}</span>
      </p>
      <Buttons player={player} />
    </section>
  );
}
