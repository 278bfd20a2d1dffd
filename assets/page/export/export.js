// The Export dialog, and the saving of files that the server sends.
import {onReply, send} from "levyviz/connection/requests.js"
import {copy} from "levyviz/shell/clipboard.js"
import {byId, root, setAttribute} from "levyviz/shell/dom.js"

const TIME_TO_SAVE_MS = 60_000 // The browser may first ask the user where the file should go.

byId("copy-snippet").addEventListener("click", () => {
  copy(byId("snippet").textContent, () => {
    byId("export-note").textContent = "Snippet copied."
  })
})

byId("export-figures").addEventListener("click", ({target}) => {
  const {kind, figure} = target.dataset
  if (kind) send("export", {kind, figure, plain: byId("export-plain").checked})
})

// `data` is the file's content in base 64.
export function save({name, type, data}) {
  const bytes = Uint8Array.from(atob(data), (character) => character.charCodeAt(0))
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([bytes], {type}))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), TIME_TO_SAVE_MS)
  // A sandboxed frame drops a download without a word, and no script can tell. So a framed page says what to do.
  root.classList.toggle("framed", window !== window.top)
}

onReply(({download, state}) => {
  if (download) save(download)
  setAttribute(byId("explorer-link"), "href", `?explorer=1&${state.link ?? state.query}`)
})
