// Page Down and Page Up, which presenters' remotes send, step through a lesson.
import {byId} from "levyviz/shell/dom.js"

document.addEventListener("keydown", (event) => {
  const button = byId({PageDown: "forward", PageUp: "back"}[event.key])
  if (!button || event.target.closest("input, select, dialog")) return
  event.preventDefault()
  button.click()
})
