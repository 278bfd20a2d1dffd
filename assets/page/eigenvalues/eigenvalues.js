// The dialog for a user's own eigenvalues. "Use these" is off whenever the preview is behind the user's last edit.
import {onReply, send} from "levyviz/connection/requests.js"
import {byId, START, toast} from "levyviz/shell/dom.js"

const box = byId("eigenvalue-text"),
  apply = byId("eigenvalue-apply"),
  reading = byId("eigenvalue-reading")
let edition = 0,
  typing = null

function nextEdition() {
  clearTimeout(typing)
  apply.disabled = true
  reading.classList.add("behind")
  return ++edition
}

// An oversized file stays here: sending it would break the connection. The server words the refusal.
function upload(blob) {
  const about = {size: blob.size, name: blob.name ?? "", edition: nextEdition()}
  if (blob.size > START.maxBytes) return send("eigenvalues", {...about, data: ""})
  const reader = new FileReader()
  reader.onload = () => {
    if (about.edition === edition) send("eigenvalues", {...about, data: reader.result.split(",")[1] ?? ""})
  }
  reader.onerror = () => toast(`The file could not be read: ${reader.error.message}`)
  reader.readAsDataURL(blob)
}

const readBox = () => upload(new Blob([box.value]))

box.addEventListener("input", ({inputType}) => {
  nextEdition()
  typing = setTimeout(readBox, inputType === "insertFromPaste" ? 0 : 250)
})
byId("eigenvalue-file").addEventListener("change", ({target}) => {
  if (target.files.length) upload(target.files[0])
  target.value = ""
})
reading.addEventListener("change", ({target}) => {
  send("eigenvalue_answer", {key: target.name, option: Number(target.value), edition: nextEdition()})
})
reading.addEventListener("click", ({target}) => {
  if (target.id !== "eigenvalue-forget") return
  box.focus()
  readBox()
})
apply.addEventListener("click", () => {
  send("use_eigenvalues")
  byId("eigenvalues-dialog").close()
})

onReply(({eigenvalues}) => {
  if (eigenvalues?.edition !== edition) return
  apply.disabled = !eigenvalues.usable
  reading.classList.remove("behind")
  if (reading.contains(document.activeElement)) return
  reading.scrollTop = 0
  reading.querySelector(".open")?.scrollIntoView({block: "nearest"})
})
