// The entry for a browser. `?track=3` opens the third track.
import { Speaker } from "./audio/speaker";
import { press } from "./input/keys";
import { TRACKS } from "./library/tracks";
import { Player } from "./player/player";
import { App } from "./ui/App";
import { patch } from "./ui/dom";

const TICK_SECONDS = 0.1;

const player = new Player(TRACKS);
const speaker = new Speaker();

function draw(): void {
  patch(document.getElementById("root")!, [App({ player })]);
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || !press(player, event.keyCode)) return;
  event.preventDefault();
  draw();
});

// @Existence("pointer")
document.addEventListener("click", draw);

setInterval(() => {
  if (!player.playing) return;
  speaker.enqueue(player.advance(TICK_SECONDS));
  draw();
}, TICK_SECONDS * 1000);

player.open(Number(/track=(\d+)/.exec(location.search)?.[1] ?? 1) - 1);
draw();
