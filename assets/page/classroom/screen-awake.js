// Keeps the screen on while the page leads or is in projector mode. Browsers allow it on localhost and with https.
import {onReply} from "levyviz/connection/requests.js"
import {root} from "levyviz/shell/dom.js"

let lock = null // A promise of the lock, or of null if the browser refuses.

function update() {
  const wanted = !document.hidden && root.matches(".projector, .leading")
  if (wanted) {
    lock ??= navigator.wakeLock?.request("screen").catch(() => null)
  } else {
    lock?.then((held) => held?.release())
    lock = null
  }
}

export function keepScreenAwake() {
  document.addEventListener("visibilitychange", update) // A hidden page loses its lock.
  onReply(update)
}
