// Drawing in the figure `sketch`, with the mouse, a pen or one finger. The line is only ink on the page until the
// pointer is lifted. Then it becomes a setting like any other, and the server draws it.
import {frameOf} from "levyviz/bokeh-internals.js"
import {isPending, onReply, send} from "levyviz/connection/requests.js"
import {all} from "levyviz/shell/dom.js"
import {evenlySpaced, strokeText} from "levyviz/sketch/stroke.js"

const LEAST_DRAG_PX = 8 // A shorter move is a click, and leaves the drawing as it is.
const SVG = "http://www.w3.org/2000/svg"

// Adds an empty line over the plot, and returns the picture that holds the line.
function addInk(element) {
  const ink = document.createElementNS(SVG, "svg")
  ink.classList.add("ink")
  ink.append(document.createElementNS(SVG, "polyline"))
  element.append(ink)
  return ink
}

// Follows one press up to its release. A second finger means a pinch, and Escape gives the drawing up.
function followPress(down, element, frame) {
  const gesture = new AbortController()
  const on = (name, listener) => addEventListener(name, listener, {signal: gesture.signal, capture: true})
  const pixels = [frame.pixelsOf(down)]
  let ink = null

  function giveUp() {
    gesture.abort()
    ink?.remove()
  }
  on("pointercancel", giveUp)
  on("pointerdown", giveUp)
  on("keydown", ({key}) => key === "Escape" && giveUp())

  on("pointermove", (move) => {
    if (move.pointerId !== down.pointerId) return
    // A busy browser merges several moves into one event.
    const merged = move.getCoalescedEvents?.() ?? []
    for (const event of merged.length ? merged : [move]) {
      const pixel = frame.pixelsOf(event)
      if (frame.contains(pixel)) pixels.push(pixel)
    }
    if (!ink) {
      const [startX, startY] = pixels[0]
      if (pixels.every(([x, y]) => Math.hypot(x - startX, y - startY) < LEAST_DRAG_PX)) return
      ink = addInk(element)
      element.setPointerCapture(down.pointerId) // The release may come outside the window.
    }
    ink.firstChild.setAttribute("points", pixels.join(" "))
  })

  on("pointerup", () => {
    gesture.abort()
    if (!ink) return
    ink.classList.add("sent")
    const path = pixels.map((pixel) => frame.toData(pixel))
    send("set", {shape: "own", stroke: strokeText(evenlySpaced(path))})
  })
}

all(".plot").forEach((element, index) => {
  element.addEventListener(
    "pointerdown",
    (down) => {
      const isOnThePaper = down.target.closest('[data-figure="sketch"] .canvas')
      if (!isOnThePaper || down.button || !down.isPrimary) return
      down.preventDefault() // Tells the zoom and the hover to leave this press alone.
      const frame = frameOf(index)
      if (frame?.contains(frame.pixelsOf(down))) followPress(down, element, frame)
    },
    {capture: true},
  )
})

onReply(() => {
  if (isPending("set")) return
  for (const ink of all(".ink.sent")) ink.remove()
})
