// Clicks and zooms in a plot, by mouse, fingers or keys. The wheel and one finger are left to scroll the page.
import {isPending, send} from "levyviz/connection/requests.js"
import {plotView} from "levyviz/figures/frames.js"
import {state} from "levyviz/shell/display.js"
import {all} from "levyviz/shell/dom.js"

const ZOOM_KEYS = {
  "+": [0.25, 0.75, 0.25, 0.75],
  "=": [0.25, 0.75, 0.25, 0.75],
  "-": [-0.5, 1.5, -0.5, 1.5],
  ArrowLeft: [-0.25, 0.75, 0, 1],
  ArrowRight: [0.25, 1.25, 0, 1],
  ArrowDown: [0, 1, -0.25, 0.75],
  ArrowUp: [0, 1, 0.25, 1.25],
}
const LEAST_DRAG = 8

all(".plot").forEach((element, index) => {
  const canvas = element.querySelector(".canvas"),
    card = () => state.cards[index]
  const zoom = (box) => send("zoom", {figure: card().name, ...(box && {box})})
  const zoomed = () => card().zoomed || isPending("zoom")
  let clickTimer = null

  // A pointer's place in the plot, in pixels.
  function place({clientX, clientY}) {
    const {left, top} = canvas.getBoundingClientRect()
    return [clientX - left, clientY - top]
  }

  // The same place as fractions of the plot's limits.
  function fractions(pixels) {
    const {x_scale, y_scale} = plotView(index).frame
    return [x_scale, y_scale].map((scale, axis) => {
      const [start, end] = card().limits[axis].map((limit) => scale.compute(limit))
      return (pixels[axis] - start) / (end - start)
    })
  }

  function click(pixels) {
    const {frame} = plotView(index),
      request = {figure: card().name, x: frame.x_scale.invert(pixels[0]), y: frame.y_scale.invert(pixels[1])}
    if (!card().clickable || !frame.bbox.contains(...pixels)) return
    clearTimeout(clickTimer)
    if (card().zoomed)
      clickTimer = setTimeout(() => send("click", request), 350) // It may be half of a double click.
    else send("click", request)
  }

  canvas.addEventListener(
    "pointerdown",
    (down) => {
      if (down.button || !down.isPrimary || !card()?.limits || !plotView(index)) return
      const start = place(down),
        finger = down.pointerType === "touch",
        gesture = new AbortController()
      const outline = element.appendChild(document.createElement("i"))
      const on = (name, listener) => addEventListener(name, listener, {signal: gesture.signal, capture: true})
      const moved = (event) => place(event).map((end, axis) => Math.abs(end - start[axis]) >= LEAST_DRAG)
      gesture.signal.onabort = () => outline.remove()
      on("pointercancel", () => gesture.abort())
      on("pointerdown", () => gesture.abort())
      on("keydown", ({key}) => key === "Escape" && gesture.abort())
      on("pointermove", (event) => {
        if (finger || !moved(event).some(Boolean)) return
        const [x, y] = place(event)
        outline.className = "zoom-box"
        outline.style.cssText = `left:${Math.min(x, start[0])}px;top:${Math.min(y, start[1])}px;width:${Math.abs(x - start[0])}px;height:${Math.abs(y - start[1])}px`
      })
      on("pointerup", (event) => {
        gesture.abort()
        if (!moved(event).some(Boolean)) return click(start)
        if (finger) return
        // A drag along one axis leaves the other as it is.
        const from = fractions(start),
          to = fractions(place(event))
        zoom(moved(event).flatMap((far, axis) => (far ? [from[axis], to[axis]].sort((a, b) => a - b) : [0, 1])))
      })
    },
    {capture: true},
  )

  let pinch = null
  const grip = ({touches: [a, b]}) => ({
    middle: fractions(place({clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2})),
    width: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY),
  })
  for (const name of ["touchstart", "touchmove"]) {
    canvas.addEventListener(
      name,
      (event) => {
        if (event.touches.length !== 2 || !card()?.limits) return
        if (event.cancelable) event.preventDefault()
        pinch = {from: pinch?.from ?? grip(event), to: grip(event)}
      },
      {passive: false},
    )
  }
  canvas.addEventListener("touchcancel", () => {
    pinch = null
  })
  canvas.addEventListener("touchend", () => {
    if (!pinch) return
    const {from, to} = pinch,
      scale = from.width / Math.max(to.width, 1)
    pinch = null
    zoom([0, 1].flatMap((axis) => [0, 1].map((side) => from.middle[axis] + (side - to.middle[axis]) * scale)))
  })

  function reset() {
    clearTimeout(clickTimer)
    if (zoomed()) zoom(null)
  }
  canvas.addEventListener("dblclick", reset)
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
