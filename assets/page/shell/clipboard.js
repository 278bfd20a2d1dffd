// Copying to the clipboard.
import {byId} from "levyviz/shell/dom.js"

export async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    // A classroom server is plain http, where browsers offer only the older way.
    byId("copy-text").value = text
    byId("copy-dialog").showModal()
    byId("copy-text").select()
    if (!document.execCommand("copy")) return
    byId("copy-dialog").close()
  }
  done()
}
