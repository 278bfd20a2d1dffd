// The dialog for a user's own eigenvalues. "Use these" is off whenever the preview is behind the user's last action.
import {onReply, send} from "levyviz/connection/requests.js"
import {onPick, setCorner} from "levyviz/eigenvalues/picker.js"
import {byId, START, toast} from "levyviz/shell/dom.js"

const dialog = byId("eigenvalues-dialog"),
  box = byId("eigenvalue-text"),
  apply = byId("eigenvalue-apply"),
  format = byId("eigenvalue-format"),
  options = byId("eigenvalue-options")
let edition = 0,
  typing = null,
  file = null, // An upload, which is read in place of the box.
  choices = {options: {}} // The user's picks and options, and the page of the text that is shown.

function nextEdition() {
  clearTimeout(typing)
  apply.disabled = true
  dialog.classList.add("behind")
  return ++edition
}

// Picks refer to the numbers of one text, so there are none until the server has shown the new one.
function startOver() {
  choices = {picks: [], options: choices.options, page: 0}
  setCorner(null)
  byId("eigenvalue-multiplicities").checked = false
  byId("eigenvalue-picker").inert = options.inert = true
  return nextEdition()
}

// The options outlast a correction of the text, but do not carry over to another text.
function resetOptions() {
  format.value = ""
  choices.options = {}
  for (const input of options.elements) Object.assign(input, {checked: false, value: input.defaultValue})
}

function readSource(upload) {
  file = upload
  byId("eigenvalue-file-name").textContent = file?.name ?? ""
  byId("eigenvalue-forget").hidden = !file
  const blob = file ?? new Blob([box.value]),
    about = {size: blob.size, format: format.value, options: choices.options, edition: startOver()}
  // An oversized file stays here: sending it would break the connection. The server words the refusal.
  if (blob.size > START.maxBytes) return send("eigenvalues", {...about, data: ""})
  const reader = new FileReader()
  reader.onload = () => {
    if (about.edition === edition) send("eigenvalues", {...about, data: reader.result.split(",")[1] ?? ""})
  }
  reader.onerror = () => toast(`The file could not be read: ${reader.error.message}`)
  reader.readAsDataURL(blob)
}

function choose(change) {
  choices = {...choices, ...change}
  send("eigenvalue_choices", {...choices, edition: nextEdition()})
}

function pick(numbers) {
  setCorner(null)
  choose({picks: [...choices.picks, {...numbers, multiplicities: byId("eigenvalue-multiplicities").checked}]})
}

// The last pick becomes a block that reaches to this number.
function extend(number) {
  const last = choices.picks.at(-1)?.number === undefined ? {number} : choices.picks.at(-1)
  choices = {...choices, picks: choices.picks.filter((other) => other !== last)}
  pick({shape: "block", number, corner: last.corner ?? last.number})
}

box.addEventListener("beforeinput", () => {
  if (file || box.selectionEnd - box.selectionStart === box.value.length) resetOptions()
})
box.addEventListener("input", ({inputType}) => {
  startOver()
  typing = setTimeout(() => readSource(null), inputType === "insertFromPaste" ? 0 : 250)
})
byId("eigenvalue-file").addEventListener("change", ({target}) => {
  if (!target.files.length) return
  resetOptions()
  readSource(target.files[0])
  target.value = ""
})
byId("eigenvalue-forget").addEventListener("click", () => {
  resetOptions()
  box.focus()
  readSource(null)
})
format.addEventListener("change", () => readSource(file))

onPick(pick, extend)
byId("eigenvalue-all").addEventListener("click", () => pick({shape: "all"}))
byId("eigenvalue-clear").addEventListener("click", () => pick({shape: "clear"}))
byId("eigenvalue-undo").addEventListener("click", () => choose({picks: choices.picks.slice(0, -1)}))
byId("eigenvalue-pages").addEventListener("change", ({target}) => {
  byId("eigenvalue-numbers").scrollTo(0, 0)
  choose({page: target.selectedIndex})
})
options.addEventListener("input", ({target: {name, type, checked, value}}) => {
  if (name) choose({options: {...choices.options, [name]: type === "checkbox" ? checked : value}})
})
apply.addEventListener("click", () => {
  send("use_eigenvalues")
  dialog.close()
})

onReply(({eigenvalues}) => {
  if (eigenvalues?.edition !== edition) return
  apply.disabled = !eigenvalues.usable
  options.elements.covariance.checked = eigenvalues.covariance
  byId("eigenvalue-picker").inert = options.inert = false
  dialog.classList.remove("behind")
})
