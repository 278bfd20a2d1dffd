// Turns what the user does into requests.
let playTimer = null

function setKey(key, text, source = null) {
  showValue(key, text, source)
  send("set", {[key]: text})
}

document.addEventListener("input", ({target}) => {
  const key = target.dataset.key
  if (!key) return
  if (key == "D") play(false)
  if (target.type == "range") setKey(key, String(stopsOf(target)[target.value]), target)
  else if (["text", "number"].includes(target.type)) target.dataset.typing = "yes"
})

document.addEventListener("change", ({target}) => {
  const key = target.dataset.key
  if (!key || target.type == "range") return
  delete target.dataset.typing
  if (key == "spectrum" && target.value == "custom" && !state.ownEigenvalues) {
    target.value = state.values.spectrum
    byId("eigenvalues-dialog").showModal()
  } else {
    send("set", {[key]: target.type == "checkbox" ? String(Number(target.checked)) : target.value})
  }
})

document.addEventListener("focusout", ({target}) => { delete target.dataset?.typing })

document.addEventListener("click", (event) => {
  if (event.target.matches(".skip")) {  // A fragment in the address would count as a move through the history.
    event.preventDefault()
    byId("figures").focus()
  }
  const button = event.target.closest("button")
  if (!button) return
  const {action, value, json, dialog, toggle} = button.dataset
  if ("close" in button.dataset) button.closest("dialog").close()
  if (action) send(action, json ? JSON.parse(json) : value)
  if (dialog) byId(`${dialog}-dialog`).showModal()
  if (toggle) send("set", {[toggle]: String(1 - Number(unconfirmed()[toggle] ?? state.flags[toggle]))})
})

// A click in a plot, in the plot's own coordinates.
all(".plot").forEach((element, index) => element.addEventListener("click", ({clientX, clientY}) => {
  const card = state.cards[index]
  const plot = Bokeh.documents[0]?.get_model_by_name(`slot-${index}`).children[0]
  if (!card.clickable || !plot) return
  const view = Bokeh.index.get_one(plot), box = view.el.getBoundingClientRect()
  const x = clientX - box.left, y = clientY - box.top
  if (!view.frame.bbox.contains(x, y)) return
  send("click", {figure: card.name, x: view.frame.x_scale.invert(x), y: view.frame.y_scale.invert(y)})
}))

function play(on) {
  clearInterval(playTimer)
  setAttribute(byId("play"), "aria-pressed", on)
  if (!on) return
  const slider = byId("slide-D"), stops = stopsOf(slider)
  let position = slider.value == slider.max ? 0 : Number(slider.value) + 1
  const advance = () => {
    if (position == stops.length) play(false)
    else if (root.dataset.status != "working") setKey("D", String(stops[position++]))
  }
  advance()
  playTimer = setInterval(advance, 400)
}

byId("play").addEventListener("click", ({target}) => play(target.getAttribute("aria-pressed") != "true"))
