// Turns clicks, drags and keys on the numbers of the user's text into picks. The server knows their rows and columns.
import {byId} from "levyviz/shell/dom.js"

const numbers = byId("eigenvalue-numbers")
// The first corner of a block, while the second is awaited.
let corner = null
// The index of the number that was last picked or focused. The arrow keys go on from there.
let latest = null

const indexOf = (element) => (element.matches("#eigenvalue-numbers button") ? Number(element.value) : null)

export function setCorner(index) {
  byId(`number-${corner}`)?.classList.remove("corner")
  byId(`number-${index}`)?.classList.add("corner")
  byId("eigenvalue-corner").textContent = index === null ? "" : "Now pick the opposite corner."
  corner = index
}

// An index means nothing in another text, so the arrow keys start at its first number.
export function forgetPosition() {
  setCorner(null)
  latest = null
}

// `pick` gets a shape and the index of a number. A drag picks a block whatever the shape. `extend` gets a Shift-click.
export function onPick(pick, extend) {
  let pressed = null
  numbers.addEventListener("pointerdown", ({target}) => {
    pressed = indexOf(target)
  })
  numbers.addEventListener("pointerup", ({target}) => {
    const index = indexOf(target)
    if (pressed !== null && index !== null && index !== pressed) pick({shape: "block", number: index, corner: pressed})
    pressed = null
  })
  numbers.addEventListener("click", ({target, shiftKey}) => {
    const index = indexOf(target)
    const shape = byId("eigenvalue-shape").querySelector(":checked").value
    if (index === null) return
    if (corner !== null) pick({shape: "block", number: index, corner})
    else if (shiftKey) extend(index)
    else if (shape === "block") setCorner(index)
    else pick({shape, number: index})
    latest = index
  })
}

// The button on the next line in this direction that is nearest to straight above or below.
function nextLine(buttons, from) {
  const line = buttons.find((button) => button.offsetTop !== from.offsetTop)?.offsetTop
  const middle = (button) => button.offsetLeft + button.offsetWidth / 2
  const distance = (button) => Math.abs(middle(button) - middle(from))
  return buttons.filter((button) => button.offsetTop === line).sort((a, b) => distance(a) - distance(b))[0]
}

// The text is one stop for the Tab key, however many numbers it has.
numbers.addEventListener("keydown", (event) => {
  const buttons = [...numbers.querySelectorAll("button")]
  const at = buttons.indexOf(event.target)
  const move = {
    ArrowLeft: () => buttons[at - 1],
    ArrowRight: () => buttons[at + 1],
    ArrowUp: () => nextLine(buttons.slice(0, at).reverse(), event.target),
    ArrowDown: () => nextLine(buttons.slice(at + 1), event.target),
    Home: () => buttons[0],
    End: () => buttons.at(-1),
  }[event.key]
  if (!move) return
  event.preventDefault()
  const entersText = at < 0 && event.key.startsWith("Arrow")
  const next = entersText ? (byId(`number-${latest}`) ?? buttons[0]) : move()
  if (!next) return
  next.focus()
  latest = indexOf(next)
})
byId("eigenvalue-shape").addEventListener("change", () => setCorner(null))
