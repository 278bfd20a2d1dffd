// A slider that moves by itself.
import {onReply} from "levyviz/connection/requests.js"
import {setKey} from "levyviz/controls/set-key.js"
import {state, stopsOf} from "levyviz/shell/display.js"
import {all, byId, root, setAttribute} from "levyviz/shell/dom.js"

// For each key that can be played: the control that holds its button, and the time from one stop to the next.
const PLAYS = {D: {control: "play", ms: 400}, t: {control: "t", ms: 55}}
const REPLACE_THE_PICTURE = ["go", "open", "preset", "view"]
export let playing = null // The key that is being played.
let playTimer = null

// Plays a key from its current stop, or from its first stop if it stands at its last. Null ends the playing.
export function play(key) {
  clearInterval(playTimer)
  playing = key
  for (const button of all("[data-play]")) setAttribute(button, "aria-pressed", button.dataset.play === key)
  root.classList.toggle("playing", Boolean(key))
  if (!key) return
  const slider = byId(`slide-${key}`)
  const stops = stopsOf(slider)
  let position = slider.value === slider.max ? 0 : Number(slider.value) + 1
  const advance = () => {
    if (root.dataset.status === "working") return
    const isOnShow = state.controls.includes(PLAYS[key].control)
    if (position === stops.length || !isOnShow) return play(null)
    setKey(key, String(stops[position]), null, "play")
    position += 1
  }
  playTimer = setInterval(advance, PLAYS[key].ms)
  advance()
}

// An answer, another step or a preset brings its own picture, which must not be played away.
onReply((_, {action}) => {
  if (REPLACE_THE_PICTURE.includes(action)) play(null)
})

for (const button of all("[data-play]")) {
  button.addEventListener("click", () => play(playing === button.dataset.play ? null : button.dataset.play))
}
