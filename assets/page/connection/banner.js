// The banner that says what is wrong with the connection. docs/serving.md lists the causes.
import {byId} from "levyviz/shell/dom.js"

const TEXTS = {
  lost: "The connection is lost. This page comes back with your settings as soon as the server answers.",
  silent: "The server does not answer: the network is weak, or the server is busy. This page carries on by itself.",
  slow: "The network is slow. The plots are still loading.",
  scripts:
    "The page's scripts did not load: the network is weak, or a proxy does not pass on the path static/. " +
    "This page tries again.",
  refused:
    "The server answers, but its websocket does not open. Either a proxy or firewall does not pass on the Upgrade " +
    `header, or the server needs --allow-websocket-origin=${location.host}, or the link is too long for a proxy. ` +
    "This page keeps trying.",
  failed: "The page could not be updated. It tries again by itself. The cause:",
  bokeh:
    "This version of Bokeh does not work with levyviz, so the plots may be missing or wrong. " +
    "Install Bokeh 3.9 or 3.10 on the server.",
}
let shownKind = null

// A kind of null hides the banner. With `replacing`, nothing happens unless a banner of that kind is on show.
// The "bokeh" banner stays, because every later fault follows from it.
export function showBanner(kind, {detail = "", replacing = shownKind} = {}) {
  if (replacing !== shownKind || shownKind === "bokeh") return
  shownKind = kind
  const banner = byId("banner")
  const text = `${TEXTS[kind]} ${detail}`.trim()
  if (kind && banner.textContent !== text) banner.textContent = text // A screen reader reads every write aloud.
  banner.hidden = !kind
}
