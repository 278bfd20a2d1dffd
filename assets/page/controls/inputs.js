// Turns what the user does into requests.
import {send, unconfirmed} from "levyviz/connection/requests.js"
import {play, playing} from "levyviz/controls/play.js"
import {setKey} from "levyviz/controls/set-key.js"
import {state, stopsOf} from "levyviz/shell/display.js"
import {byId} from "levyviz/shell/dom.js"

document.addEventListener("input", ({target}) => {
  const key = target.dataset.key
  if (!key) return
  if (key === playing) play(null)
  if (target.type === "range") setKey(key, String(stopsOf(target)[target.value]), target)
  else if (["text", "number"].includes(target.type)) target.dataset.typing = "yes"
})

document.addEventListener("change", ({target}) => {
  const key = target.dataset.key
  if (!key || target.type === "range") return
  delete target.dataset.typing
  if (key === "spectrum" && target.value === "custom" && !state.ownEigenvalues) {
    target.value = state.values.spectrum
    byId("eigenvalues-dialog").showModal()
  } else {
    send("set", {[key]: target.type === "checkbox" ? String(Number(target.checked)) : target.value})
  }
})

// Typing that is undone ends without a change.
document.addEventListener("keydown", ({key, target}) => {
  if (["Enter", "Escape"].includes(key)) delete target.dataset?.typing
})

document.addEventListener("focusout", ({target}) => {
  delete target.dataset?.typing
})

document.addEventListener("click", (event) => {
  if (event.target.matches(".skip")) {
    // A fragment in the address would count as a move through the history.
    event.preventDefault()
    const title = byId("title-0") // On a narrow screen, the figures have no box that could take the focus.
    title.tabIndex = -1
    title.focus()
  }
  const button = event.target.closest("button")
  if (!button) return
  const {action, value, json, dialog, toggle} = button.dataset
  if ("close" in button.dataset) button.closest("dialog").close()
  if (action) send(action, json ? JSON.parse(json) : value)
  if (dialog) byId(`${dialog}-dialog`).showModal()
  if (toggle) {
    const isOn = Number(unconfirmed()[toggle] ?? state.flags[toggle])
    send("set", {[toggle]: isOn ? "0" : "1"})
  }
})
