// Who this page is. These credentials go with its requests:
//   browser      a random name, under which the browser votes
//   key          the lecturer's key, which all tabs of this origin share
//   secret       the key or ticket from the link's fragment, until the server has exchanged it for the key
//   returning    whether the page was open before, so that its link may be out of date
//   lastPlace    where this browser last led, for a server that has just started again
//   localOrigin  the page's origin, if the browser runs on the server's computer. It gives no rights
import {isLocal} from "levyviz/classroom/join.js"
import {browserStore, tabStore} from "levyviz/classroom/storage.js"
import {credentials, markLost, onReply, send} from "levyviz/connection/requests.js"
import {state} from "levyviz/shell/display.js"

const LECTURE_MS = 3 * 3600_000 // An older place belongs to another lecture, as in levyviz/classroom/rescue.py.

// When a course platform's page is reloaded, its iframe starts without history. A browser that blocks the iframe's
// storage may still allow it a partitioned cookie.
function browserName() {
  let name = browserStore.get("browser")
  const random = crypto.getRandomValues(new Uint32Array(4)).join("-")
  try {
    name ||= document.cookie.match(/levyviz-browser=([\d-]+)/)?.[1] ?? random
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous, and older phones lack it.
    if (window !== top) document.cookie = `levyviz-browser=${name}; Secure; SameSite=None; Partitioned`
  } catch {
    /* Cookies are blocked too. */
  }
  return browserStore.set("browser", name || random)
}

// Browsers do not send a link's fragment. It leaves the address bar at once.
function takeSecret() {
  const fragment = new URLSearchParams(location.hash.slice(1))
  const secret = fragment.get("ticket") ?? fragment.get("key")
  if (secret) {
    history.replaceState(history.state, "", location.pathname + location.search)
    tabStore.set("secret", secret)
  }
  credentials.secret = tabStore.get("secret")
  return secret
}

function lastPlace() {
  const recent = Date.now() - Number(browserStore.get("place-time")) < LECTURE_MS
  return recent ? browserStore.get("place") : ""
}

// localhost, 127.0.0.1 and the network's address are three origins, each with its own storage. So a page on the
// server's computer moves to the origin that has the key. No secret travels: another browser is a student there too.
function moveToLecturersOrigin({lecturerOrigin}) {
  if (!credentials.localOrigin || !lecturerOrigin || lecturerOrigin === location.origin) return
  if (new URL(lecturerOrigin).port !== location.port) return // One of the two is a proxy's.
  const query = new URLSearchParams(location.search)
  if (credentials.returning && credentials.key) query.set("follow", "1")
  markLost()
  location.replace(`${lecturerOrigin}${location.pathname}?${query}`)
}

export function forgetKey() {
  credentials.key = browserStore.set("key", "")
  credentials.secret = tabStore.set("secret", "")
}

export function setUpIdentity() {
  Object.assign(credentials, {
    returning: history.state !== null || performance.getEntriesByType("navigation")[0]?.type === "reload",
    browser: browserName(),
    key: browserStore.get("key"),
    lastPlace: lastPlace(),
    localOrigin: window === top && isLocal(state.clientAddress) ? location.origin : "",
  })
  takeSecret()
  if (!credentials.key && !credentials.secret) moveToLecturersOrigin(state)

  addEventListener("hashchange", () => {
    if (takeSecret()) send("poll")
  })
  addEventListener("storage", () => {
    const key = browserStore.get("key") // Another tab may have been given a new one.
    if (!key || key === credentials.key) return
    Object.assign(credentials, {key, returning: true})
    send("poll")
  })
  onReply(({key, state}) => {
    if (key) credentials.key = browserStore.set("key", key)
    if (state.wrongKey) moveToLecturersOrigin(state)
    if (!state.classes?.leading) return
    Object.assign(credentials, {secret: tabStore.set("secret", ""), lastPlace: ""})
    browserStore.set("place", state.link)
    browserStore.set("place-time", Date.now())
  })
}
