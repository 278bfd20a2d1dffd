// A slider that moves by itself.
import {setKey} from "levyviz/controls/set-key.js"
import {state, stopsOf} from "levyviz/shell/display.js"
import {all, byId, root, setAttribute} from "levyviz/shell/dom.js"

const PLAYS = {D: {control: "play", ms: 400}, t: {control: "t", ms: 55}}
export let playing = null
let playTimer = null

export function play(key) {
  clearInterval(playTimer)
  playing = key
  for (const button of all("[data-play]")) setAttribute(button, "aria-pressed", button.dataset.play === key)
  root.classList.toggle("playing", Boolean(key))
  if (!key) return
  const slider = byId(`slide-${key}`),
    stops = stopsOf(slider)
  let position = slider.value === slider.max ? 0 : Number(slider.value) + 1
  const advance = () => {
    if (root.dataset.status === "working") return
    if (position === stops.length || !state.controls.includes(PLAYS[key].control)) play(null)
    else setKey(key, String(stops[position++]), null, "play")
  }
  playTimer = setInterval(advance, PLAYS[key].ms)
  advance()
}

for (const button of all("[data-play]")) {
  button.addEventListener("click", () => play(playing === button.dataset.play ? null : button.dataset.play))
}
