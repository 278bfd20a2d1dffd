// Copying to the clipboard.
import {byId} from "levyviz/shell/dom.js"

// If the browser refuses, a dialog shows the text for copying by hand, and `onCopied` is not called.
export async function copy(text, onCopied) {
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
  onCopied()
}
