// Keys that step through a lesson. Presenters' remotes send Page Down and Page Up, and some the arrows or Space.
import {isPending, onReply} from "levyviz/connection/requests.js"
import {byId, root} from "levyviz/shell/dom.js"

const FORWARD = ["PageDown", "ArrowRight", "ArrowDown", " "]
const BACK = ["PageUp", "ArrowLeft", "ArrowUp"]
const USES_ARROWS = "input:not([type=checkbox]), select, textarea"
const USES_SPACE = "input:not([type=range]), select, textarea, button, summary"
const PATIENCE_MS = 1000 // Presses on a stalled connection are impatience, and must not run through the questions.
let presses = [] // Those that wait for the step before them to show.

// Whether the arrow key would scroll the element, or a box around it, any further.
function scrolls(element, key) {
  if (!element) return false
  const style = getComputedStyle(element)
  const isVertical = ["ArrowUp", "ArrowDown"].includes(key)
  const overflow = isVertical ? style.overflowY : style.overflowX
  const start = isVertical ? element.scrollTop : element.scrollLeft
  const length = isVertical ? element.scrollHeight - element.clientHeight : element.scrollWidth - element.clientWidth
  const scrollable = ["auto", "scroll"].includes(overflow) || element === document.scrollingElement
  const remaining = FORWARD.includes(key) ? length - start : start
  return (scrollable && remaining > 1) || scrolls(element.parentElement, key)
}

function isNeededElsewhere({key, target, defaultPrevented}) {
  if (document.querySelector("dialog[open]") || target.dataset.typing) return true
  if (key.startsWith("Page")) return false
  if (key === " ") return target.matches(USES_SPACE)
  return defaultPrevented || target.matches(USES_ARROWS) || scrolls(target, key) // A zoomed plot prevents the default.
}

function takeNextPress() {
  presses = presses.filter(({time}) => performance.now() - time < PATIENCE_MS)
  if (!presses.length || isPending("go")) return
  const button = byId(presses.shift().id)
  if (!button) takeNextPress()
  else if (button.dataset.value) button.click()
  else button.focus() // Finish leaves the lesson, and a remote would have no way back.
}

onReply(takeNextPress)
document.addEventListener("keydown", (event) => {
  const {key, shiftKey} = event
  if (!root.matches(".lesson:not(.following)") || ![...FORWARD, ...BACK].includes(key)) return
  if (event.ctrlKey || event.altKey || event.metaKey || (shiftKey && key !== " ") || isNeededElsewhere(event)) return
  event.preventDefault()
  if (event.repeat) return // A held key would skip a vote.
  presses.push({id: BACK.includes(key) || shiftKey ? "back" : "forward", time: performance.now()})
  takeNextPress()
})
