// Shows what the server sent: regions of HTML, and the controls' values.
import {onReply, unconfirmed} from "levyviz/connection/requests.js"
import {all, byId, root, START, setAttribute, setHidden} from "levyviz/shell/dom.js"
import {isPhone, scrollToStep} from "levyviz/shell/phone.js"

export const stopsOf = (slider) => JSON.parse(slider.dataset.stops)
export let state = START.state

const PIXELS_ABOVE_EXPLANATION = 120 // The end of the question stays in sight.
const FEWEST_MODES = 2 // The first stop of the K slider.

// A button that is replaced between press and release gets no click, so its region waits for the release.
let pressedButton = null
let heldBack = {}

function release() {
  pressedButton = null
  if (showRegions({}).includes("lesson")) goToStep()
}

addEventListener("pointerdown", ({target}) => {
  pressedButton = target.closest?.("button")
})
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(release))

// Returns the ids of the regions that it has replaced.
function showRegions(regions) {
  const due = {...heldBack, ...regions}
  heldBack = {}
  for (const [id, html] of Object.entries(due)) {
    if (byId(id).contains(pressedButton)) heldBack[id] = html
    else replaceKeepingFocus(byId(id), html)
  }
  return Object.keys(due).filter((id) => !(id in heldBack))
}

function replaceKeepingFocus(region, html) {
  const focusedId = region.contains(document.activeElement) && document.activeElement.id
  region.innerHTML = html
  if (focusedId) byId(focusedId)?.focus({preventScroll: true})
}

// Every reader continues at what is new in the lesson, whether by eye, by keyboard or by screen reader.
function goToStep() {
  const explanation = byId("explanation")
  const newest = explanation ?? byId("step-title")
  if (!newest) return
  newest.focus({preventScroll: true})
  const text = newest.closest(".text")
  if (isPhone()) scrollToStep()
  else if (explanation) text.scrollTop = explanation.offsetTop - text.offsetTop - PIXELS_ABOVE_EXPLANATION
}

function nearestStop(slider, value) {
  const distances = stopsOf(slider).map((stop) => Math.abs(stop - value))
  return distances.indexOf(Math.min(...distances))
}

// Shows a setting in all of its controls. `source` is the slider that the user is moving, which is left where it is.
export function showValue(key, text, source = null) {
  for (const button of all(`[data-choice="${key}"]`))
    setAttribute(button, "aria-pressed", button.dataset.value === text)
  for (const input of all(`[data-key="${key}"]`)) {
    if (input.type === "range") {
      if (input !== source) input.value = nearestStop(input, Number(text))
      setAttribute(input, "aria-valuetext", text)
    } else if (input.type === "checkbox") {
      input.checked = text === "1"
    } else if (input.value !== text && !input.dataset.typing) {
      input.value = text
    }
  }
}

function showControls() {
  setAttribute(byId("slide-K"), "max", state.maxK - FEWEST_MODES)
  for (const key of ["i", "j"]) setAttribute(document.querySelector(`[data-key="${key}"]`), "max", state.values.K)
  const pending = unconfirmed()
  for (const [key, text] of Object.entries(state.values)) {
    if (!(key in pending)) showValue(key, text)
  }
  for (const control of all("[data-control]")) setHidden(control, !state.controls.includes(control.dataset.control))
  setHidden(byId("edit-eigenvalues"), state.values.spectrum !== "custom")
}

// A flag such as "dark" is a class of the root element, and may have a button that switches it.
function showFlags() {
  for (const [flag, isOn] of Object.entries(state.flags)) {
    root.classList.toggle(flag, isOn)
    for (const button of all(`[data-toggle="${flag}"], [data-action="${flag}"]`))
      setAttribute(button, "aria-pressed", isOn)
  }
}

function showView() {
  const [view, lesson] = state.place
  for (const tab of all("nav button"))
    setAttribute(tab, "aria-current", tab.dataset.value === view && !lesson ? "page" : null)
  if (byId("figures").dataset.view === view) return
  byId("figures").dataset.view = view
  // On a phone the tabs scroll sideways.
  const currentTab = document.querySelector("nav [aria-current]")
  if (currentTab) currentTab.parentElement.scrollLeft = currentTab.offsetLeft - innerWidth / 3
}

function showCards() {
  setAttribute(byId("figures"), "data-count", state.cards.length)
  all(".card").forEach((element, index) => {
    const card = state.cards[index]
    setHidden(element, !card)
    setAttribute(element, "data-figure", card?.name ?? null)
    element.classList.toggle("waiting", Boolean(card?.waiting))
    element.classList.toggle("plotless", !card?.plot && !card?.waiting)
    element.classList.toggle("with-calculation", Boolean(card?.hasCalculation))
    element.classList.toggle("clickable", Boolean(card?.clickable))
    element.classList.toggle("blank", !card?.plot)
  })
}

function showState(next) {
  state = next
  showControls()
  showFlags()
  showView()
  showCards()
}

onReply((reply) => {
  const replaced = showRegions(reply.html)
  const hasMoved = String(reply.state.place) !== String(state.place)
  showState(reply.state)
  if (hasMoved) scrollTo(0, 0) // On a phone the whole page scrolls, and a new place starts at its picture.
  if (replaced.includes("lesson")) goToStep()
})

showState(state)
