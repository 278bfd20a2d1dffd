// Programs to copy, and parts of formulas that light up their part of the picture.
import {onReply} from "levyviz/connection/requests.js"
import {plotModel} from "levyviz/figures/frames.js"
import {copy} from "levyviz/shell/clipboard.js"
import {all, toast} from "levyviz/shell/dom.js"

document.addEventListener("click", ({target}) => {
  const listing = target.closest("[data-copy-listing]")?.parentElement
  if (listing) copy(listing.querySelector("pre").textContent, () => toast("Program copied"))
})

let endHighlight = () => {}

// Fades every mark of the card's plot but the named series. The server hears nothing of it.
function highlight(part) {
  endHighlight()
  endHighlight = () => {}
  const plot = part && plotModel(all(".card").indexOf(part.closest(".card")))
  if (!plot) return
  const series = decodeURIComponent(part.dataset.lights)
  if (!plot.renderers.some(({data_source}) => data_source.data.name?.includes(series))) return
  const undos = plot.renderers.map(({name, glyph, data_source: source}) => {
    if (name === "image") {
      const fade = (value) => glyph.setv({global_alpha: {value}}, {sync: false})
      fade(source.data.name.includes(series) ? 1 : 0.3)
      return () => fade(1)
    }
    const {alpha, name: names} = source.data
    if (!alpha || !names) return () => {}
    const before = [...alpha]
    const show = (pick) => {
      before.forEach((value, row) => {
        alpha[row] = pick(value, row)
      })
      source.change.emit()
    }
    show((value, row) => (names[row] === series ? value : 0.15 * value))
    return () => show((value) => value)
  })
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
