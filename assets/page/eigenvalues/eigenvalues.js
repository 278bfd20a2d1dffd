// The dialog for a user's own eigenvalues. "Use these" is off whenever the preview is behind the user's last action.
import {onReply, send} from "levyviz/connection/requests.js"
import {forgetPosition, onPick, setCorner} from "levyviz/eigenvalues/picker.js"
import {byId, START, toast} from "levyviz/shell/dom.js"

// The text is read again once the user has stopped typing for this long.
const TYPING_PAUSE_MS = 250

const dialog = byId("eigenvalues-dialog")
const box = byId("eigenvalue-text")
const apply = byId("eigenvalue-apply")
const format = byId("eigenvalue-format")
const options = byId("eigenvalue-options")
const picker = byId("eigenvalue-picker")
const numbers = byId("eigenvalue-numbers")
const multiplicities = byId("eigenvalue-multiplicities")

// Counts the user's actions. A reply names the edition that it shows.
let edition = 0
let typing = null
// An upload, which is read in place of the box.
let file = null
// The user's picks and options, and the page of the text that is shown.
let choices = {options: {}}

function setInert(inert) {
  picker.inert = inert
  options.inert = inert
}

function nextEdition() {
  clearTimeout(typing)
  apply.disabled = true
  dialog.classList.add("behind")
  return ++edition
}

// Picks refer to the numbers of one text, so there are none until the server has shown the new one.
function startOver() {
  choices = {picks: [], options: choices.options, page: 0}
  forgetPosition()
  multiplicities.checked = false
  setInert(true)
  return nextEdition()
}

// The options, the shape and the scrolling outlast a correction of the text, but do not carry over to another text.
function resetForAnotherText() {
  format.value = ""
  choices.options = {}
  for (const input of options.elements) Object.assign(input, {checked: false, value: input.defaultValue})
  for (const shape of byId("eigenvalue-shape").elements) shape.checked = shape.defaultChecked
  numbers.scrollTo(0, 0)
  byId("eigenvalue-reading").scrollTo(0, 0)
}

function readSource(upload) {
  file = upload
  byId("eigenvalue-file-name").textContent = file?.name ?? ""
  byId("eigenvalue-forget").hidden = !file
  const blob = file ?? new Blob([box.value])
  const about = {size: blob.size, format: format.value, options: choices.options, edition: startOver()}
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

function pick(place) {
  setCorner(null)
  choose({picks: [...choices.picks, {...place, multiplicities: multiplicities.checked}]})
}

// The last pick becomes a block that reaches to this number.
function extend(number) {
  const latest = choices.picks.at(-1)
  // "All" and "None" have no number to start from.
  const last = latest?.number === undefined ? {number} : latest
  choices = {...choices, picks: choices.picks.filter((other) => other !== last)}
  pick({shape: "block", number, corner: last.corner ?? last.number})
}

box.addEventListener("beforeinput", () => {
  const replacesAll = box.selectionEnd - box.selectionStart === box.value.length
  if (file || replacesAll) resetForAnotherText()
})
box.addEventListener("input", ({inputType}) => {
  startOver()
  typing = setTimeout(() => readSource(null), inputType === "insertFromPaste" ? 0 : TYPING_PAUSE_MS)
})
byId("eigenvalue-file").addEventListener("change", ({target}) => {
  if (!target.files.length) return
  resetForAnotherText()
  readSource(target.files[0])
  target.value = ""
})
byId("eigenvalue-forget").addEventListener("click", () => {
  resetForAnotherText()
  box.focus()
  readSource(null)
})
format.addEventListener("change", () => readSource(file))
// The buttons that answer the question about the number format.
byId("eigenvalue-preview").addEventListener("click", ({target}) => {
  if (!target.dataset.format) return
  format.value = target.dataset.format
  format.focus()
  readSource(file)
})
byId("eigenvalue-name").addEventListener("click", ({target}) => {
  if (target.id === "eigenvalue-square") options.elements.square.click()
})

onPick(pick, extend)
byId("eigenvalue-all").addEventListener("click", () => pick({shape: "all"}))
byId("eigenvalue-clear").addEventListener("click", () => pick({shape: "clear"}))
byId("eigenvalue-undo").addEventListener("click", () => choose({picks: choices.picks.slice(0, -1)}))
byId("eigenvalue-pages").addEventListener("change", ({target}) => {
  numbers.scrollTo(0, 0)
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
  setInert(false)
  dialog.classList.remove("behind")
})
