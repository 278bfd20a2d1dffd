// Small helpers for the page's elements.
export const root = document.documentElement
export const byId = (id) => document.getElementById(id)
export const all = (selector) => [...document.querySelectorAll(selector)]

// What the server wrote into the page: the first `state`, the largest upload `maxBytes`, and the path `alias`.
export const START = JSON.parse(byId("start").textContent)

// Null removes the attribute. An equal value is not written again, which would cost a new layout.
export function setAttribute(element, name, value) {
  if (value === null) element.removeAttribute(name)
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value)
}

export const setHidden = (element, isHidden) => setAttribute(element, "hidden", isHidden ? "" : null)

const TOAST_MS = 2000

export function toast(text) {
  byId("toast").textContent = text
  setTimeout(() => {
    byId("toast").textContent = ""
  }, TOAST_MS)
}
