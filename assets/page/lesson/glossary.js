// The glossary's search box.
import {all, byId} from "levyviz/shell/dom.js"

byId("glossary-search").addEventListener("input", ({target}) => {
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase()
  const entries = all("#glossary p")
  for (const entry of entries) entry.hidden = !plain(entry.textContent).includes(plain(target.value.trim()))
  byId("glossary-none").textContent = entries.every((entry) => entry.hidden) ? "The glossary has no such word." : ""
})
