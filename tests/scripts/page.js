// What the tests of the page's scripts share. Run them with: node --test tests/scripts/*.test.js
import {register} from "node:module"
import {gzipSync} from "node:zlib"

register("./resolve.js", import.meta.url)
let copies = 0

// Gives a function that imports modules from a new copy of the page, so that no test sees another's state.
export function newPage() {
  const copy = ++copies
  return (path) => import(`levyviz/${path}?copy=${copy}`)
}

// A message as levyviz/dashboard/messages.py makes it. `pieces` holds bytes by name.
export function message(reply, pieces = {}) {
  const sizes = Object.entries(pieces).map(([name, bytes]) => [name, bytes.length])
  const header = {state: {}, stateGone: [], plots: {}, pieces: sizes, piecesGone: [], ...reply}
  return gzipSync(Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...Object.values(pieces)]))
}
