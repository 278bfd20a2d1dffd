// Clicks and zooms in a plot, by mouse, fingers or keys. The wheel and one finger are left to scroll the page.
import {frameOf} from "levyviz/bokeh-internals.js"
import {isPending, send} from "levyviz/connection/requests.js"
import {draggedBox, pinchedBox} from "levyviz/figures/limits.js"
import {state} from "levyviz/shell/display.js"
import {all} from "levyviz/shell/dom.js"

// A box is [left, right, bottom, top], in fractions of what the plot shows.
const ZOOM_KEYS = {
  "+": [0.25, 0.75, 0.25, 0.75],
  "=": [0.25, 0.75, 0.25, 0.75],
  "-": [-0.5, 1.5, -0.5, 1.5],
  ArrowLeft: [-0.25, 0.75, 0, 1],
  ArrowRight: [0.25, 1.25, 0, 1],
  ArrowDown: [0, 1, -0.25, 0.75],
  ArrowUp: [0, 1, 0.25, 1.25],
}
const LEAST_DRAG_PX = 8
const DOUBLE_CLICK_MS = 500 // The usual setting of Windows and macOS.

all(".plot").forEach((element, index) => {
  const canvas = element.querySelector(".canvas")
  const card = () => state.cards[index]
  const zoom = (box) => send("zoom", {figure: card().name, ...(box && {box})})
  const zoomed = () => card().zoomed || isPending("zoom")
  let clickTimer = null
  let recentClicks = [] // The last two, while the plot is zoomed.

  // A pointer's position in the plot, in pixels.
  function position({clientX, clientY}) {
    const {left, top} = canvas.getBoundingClientRect()
    return [clientX - left, clientY - top]
  }

  // The same position as fractions of the plot's limits.
  function fractions(pixels) {
    const [[left, right], [bottom, top]] = card().limits
    const start = frameOf(index).toPixels([left, bottom])
    const end = frameOf(index).toPixels([right, top])
    return pixels.map((pixel, axis) => (pixel - start[axis]) / (end[axis] - start[axis]))
  }

  function click(pixels) {
    const frame = frameOf(index)
    if (!card().clickable || !frame.contains(pixels)) return
    const [x, y] = frame.toData(pixels)
    const request = {figure: card().name, x, y}
    clearTimeout(clickTimer)
    if (!zoomed()) return send("click", request)
    // This may be half of a double click, which resets the zoom.
    const thisClick = {valuesBefore: state.values, sent: false}
    recentClicks = [recentClicks.at(-1), thisClick]
    clickTimer = setTimeout(() => {
      thisClick.sent = true
      send("click", request)
    }, DOUBLE_CLICK_MS)
  }

  // One press of the mouse or of a finger, up to its release: a click, or a box to zoom into.
  function followPress(down) {
    if (down.defaultPrevented || down.button || !down.isPrimary || !card()?.limits || !frameOf(index)) return
    const start = position(down)
    const isFinger = down.pointerType === "touch"
    const gesture = new AbortController()
    const outline = element.appendChild(document.createElement("i"))
    const on = (name, listener) => addEventListener(name, listener, {signal: gesture.signal, capture: true})
    const movedAxes = (event) => position(event).map((end, axis) => Math.abs(end - start[axis]) >= LEAST_DRAG_PX)
    gesture.signal.onabort = () => outline.remove()
    on("pointercancel", () => gesture.abort())
    on("pointerdown", () => gesture.abort())
    on("keydown", ({key}) => key === "Escape" && gesture.abort())
    on("pointermove", (event) => {
      if (isFinger || !movedAxes(event).includes(true)) return
      const [x, y] = position(event)
      outline.className = "zoom-box"
      outline.style.left = `${Math.min(x, start[0])}px`
      outline.style.top = `${Math.min(y, start[1])}px`
      outline.style.width = `${Math.abs(x - start[0])}px`
      outline.style.height = `${Math.abs(y - start[1])}px`
    })
    on("pointerup", (event) => {
      gesture.abort()
      if (!movedAxes(event).includes(true)) return click(start)
      if (!isFinger) zoom(draggedBox(fractions(start), fractions(position(event)), movedAxes(event)))
    })
  }
  canvas.addEventListener("pointerdown", followPress, {capture: true})

  let pinch = null
  const fingers = ({touches: [a, b]}) => ({
    middle: fractions(position({clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2})),
    distance: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY),
  })
  for (const name of ["touchstart", "touchmove"]) {
    canvas.addEventListener(
      name,
      (event) => {
        if (event.touches.length !== 2 || !card()?.limits) return
        if (event.cancelable) event.preventDefault()
        pinch = {from: pinch?.from ?? fingers(event), to: fingers(event)}
      },
      {passive: false},
    )
  }
  canvas.addEventListener("touchcancel", () => {
    pinch = null
  })
  canvas.addEventListener("touchend", () => {
    if (!pinch) return
    zoom(pinchedBox(pinch.from, pinch.to))
    pinch = null
  })

  function reset() {
    clearTimeout(clickTimer)
    recentClicks = []
    if (zoomed()) zoom(null)
  }
  canvas.addEventListener("dblclick", () => {
    // A system can be set to take slower double clicks. The first half has then been sent, and is taken back.
    if (recentClicks[0]?.sent) send("set", recentClicks[0].valuesBefore)
    reset()
  })
  element.querySelector(".unzoom").addEventListener("click", () => {
    reset()
    canvas.focus({preventScroll: true})
  })
  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || (event.key.startsWith("Arrow") && !zoomed())) return
    if (["0", "Escape"].includes(event.key)) reset()
    if (!(event.key in ZOOM_KEYS)) return
    event.preventDefault()
    zoom(ZOOM_KEYS[event.key])
  })
})
