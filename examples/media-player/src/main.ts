// The entry for Node: a short listening session, and then the screen as text.
import { rule } from "annocracy";
import { press } from "./input/keys";
import { TRACKS } from "./library/tracks";
import { Player } from "./player/player";
import { App } from "./ui/App";
import { linesOf } from "./ui/text";

const DOWN = 40;
const ENTER = 13;
const RIGHT = 39;
const PLUS = 187;
const SOUND = rule("remote") ? 403 : 69;

const player = new Player(TRACKS);
for (const keyCode of [DOWN, ENTER, RIGHT, SOUND, PLUS]) press(player, keyCode);
player.advance(0.1);
console.log(linesOf(App({ player })).join("\n"));
