// The Export dialog, and the saving of files that the server sends.
import {onReply, send} from "levyviz/connection/requests.js"
import {copy} from "levyviz/shell/clipboard.js"
import {byId} from "levyviz/shell/dom.js"

byId("copy-snippet").addEventListener("click", () => {
  copy(byId("snippet").textContent, () => {
    byId("export-note").textContent = "Snippet copied."
  })
})

byId("export-figures").addEventListener("click", ({target}) => {
  const {kind, figure} = target.dataset
  if (kind) send("export", {kind, figure, plain: byId("export-plain").checked})
})

export function save({name, type, data}) {
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob([Uint8Array.from(atob(data), (c) => c.charCodeAt(0))], {type}))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

onReply((reply) => {
  if (reply.download) save(reply.download)
})
