// Shows what the server sent: regions of HTML, and the controls' values.
import {onReply, unconfirmed} from "levyviz/connection/requests.js"
import {all, byId, root, START, setAttribute} from "levyviz/shell/dom.js"

export const stopsOf = (slider) => JSON.parse(slider.dataset.stops)
export let state = START.state

// A button that is replaced between press and release gets no click, so its region waits for the release.
let pressed = null,
  heldBack = {}
addEventListener("pointerdown", ({target}) => {
  pressed = target.closest?.("button")
})
for (const release of ["pointerup", "pointercancel"]) {
  addEventListener(release, () =>
    setTimeout(() => {
      pressed = null
      showRegions({})
    }),
  )
}

function showRegions(regions) {
  const due = {...heldBack, ...regions}
  heldBack = {}
  for (const [id, html] of Object.entries(due)) {
    if (byId(id).contains(pressed)) {
      heldBack[id] = html
      continue
    }
    const region = byId(id),
      focused = region.contains(document.activeElement) && document.activeElement.id
    region.innerHTML = html
    if (id === "lesson" && html) {
      // Keyboard and screen reader users continue at what is new.
      const latest = byId("explanation") ?? byId("step-title")
      latest.focus({preventScroll: true})
      latest.parentElement.scrollTop =
        latest.id === "explanation" ? latest.offsetTop - latest.parentElement.offsetTop - 120 : 0
    } else if (focused) {
      byId(focused)?.focus({preventScroll: true})
    }
  }
}

export function showValue(key, text, source = null) {
  for (const button of all(`[data-choice="${key}"]`))
    setAttribute(button, "aria-pressed", button.dataset.value === text)
  for (const input of all(`[data-key="${key}"]`)) {
    if (input.type === "range") {
      const distances = stopsOf(input).map((stop) => Math.abs(stop - text))
      if (input !== source) input.value = distances.indexOf(Math.min(...distances))
      setAttribute(input, "aria-valuetext", text)
    } else if (input.type === "checkbox") {
      input.checked = text === "1"
    } else if (input.value !== text && !input.dataset.typing) {
      input.value = text
    }
  }
}

function showState(next) {
  state = next
  setAttribute(byId("slide-K"), "max", state.maxK - 2)
  for (const key of "ij") setAttribute(document.querySelector(`[data-key="${key}"]`), "max", state.values.K)
  const pending = unconfirmed()
  for (const [key, text] of Object.entries(state.values)) if (!(key in pending)) showValue(key, text)
  for (const control of all("[data-control]"))
    setAttribute(control, "hidden", state.controls.includes(control.dataset.control) ? null : "")
  setAttribute(byId("edit-eigenvalues"), "hidden", state.values.spectrum === "custom" ? null : "")
  for (const [flag, on] of Object.entries(state.flags)) {
    root.classList.toggle(flag, on)
    for (const button of all(`[data-toggle="${flag}"], [data-action="${flag}"]`))
      setAttribute(button, "aria-pressed", on)
  }
  const [view, lesson] = state.place
  for (const tab of all("nav button"))
    setAttribute(tab, "aria-current", tab.dataset.value === view && !lesson ? "page" : null)
  if (byId("figures").dataset.view !== view) {
    // On a phone the tabs scroll.
    const tab = document.querySelector("nav [aria-current]")
    if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - innerWidth / 3
  }
  setAttribute(byId("figures"), "data-view", view)
  setAttribute(byId("figures"), "data-count", state.cards.length)
  all(".card").forEach((element, index) => {
    const card = state.cards[index]
    setAttribute(element, "hidden", card ? null : "")
    setAttribute(element, "data-figure", card?.name ?? null)
    element.classList.toggle("waiting", Boolean(card?.waiting))
    element.classList.toggle("plotless", !card?.plot && !card?.waiting)
    element.classList.toggle("with-calculation", Boolean(card?.hasCalculation))
    element.classList.toggle("clickable", Boolean(card?.clickable))
    element.classList.toggle("blank", !card?.plot)
  })
}

onReply((reply) => {
  showRegions(reply.html)
  showState(reply.state)
})

showState(state)
