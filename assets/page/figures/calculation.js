// Programs to copy, and parts of formulas that light up their part of the picture.
import {plotModel} from "levyviz/bokeh-internals.js"
import {onReply} from "levyviz/connection/requests.js"
import {copy} from "levyviz/shell/clipboard.js"
import {all, toast} from "levyviz/shell/dom.js"

document.addEventListener("click", ({target}) => {
  const listing = target.closest("[data-copy-listing]")?.parentElement
  if (listing) copy(listing.querySelector("pre").textContent, () => toast("Program copied"))
})

// How much of its opacity a faded image and a faded line keep. An image is pale already.
const FADED_IMAGE = 0.3
const FADED_MARK = 0.15

// Fades the plot's image unless it is the named series. Returns a function that undoes this.
function fadeImage({glyph, data_source: source}, series) {
  const setOpacity = (value) => glyph.setv({global_alpha: {value}}, {sync: false})
  setOpacity(source.data.name.includes(series) ? 1 : FADED_IMAGE)
  return () => setOpacity(1)
}

// Fades the lines or dots that are not of the named series. Returns a function that undoes this.
function fadeMarks({data_source: source}, series) {
  const {alpha, name: names} = source.data
  if (!alpha || !names) return () => {}
  const before = [...alpha]
  function setOpacities(opacities) {
    for (const [row, opacity] of opacities.entries()) alpha[row] = opacity
    source.change.emit()
  }
  setOpacities(before.map((opacity, row) => (names[row] === series ? opacity : FADED_MARK * opacity)))
  return () => setOpacities(before)
}

let endHighlight = () => {}

// Fades every mark of the card's plot but the named series. The server hears nothing of it.
function highlight(part) {
  endHighlight()
  endHighlight = () => {}
  const plot = part && plotModel(all(".card").indexOf(part.closest(".card")))
  if (!plot) return
  const series = decodeURIComponent(part.dataset.lights)
  if (!plot.renderers.some(({data_source}) => data_source.data.name?.includes(series))) return
  const undos = plot.renderers.map((renderer) => (renderer.name === "image" ? fadeImage : fadeMarks)(renderer, series))
  endHighlight = () => {
    for (const undo of undos) undo()
  }
}

let highlightedPart = null
function follow(element) {
  const part = element?.closest?.("[data-lights]") ?? null
  if (part === highlightedPart) return
  highlightedPart = part
  highlight(part)
}
for (const type of ["pointerover", "focusin"]) document.addEventListener(type, ({target}) => follow(target))
onReply(() => {
  if (highlightedPart && !highlightedPart.isConnected) follow(null)
})
