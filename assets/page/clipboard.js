// Copying to the clipboard.
async function copy(text, done) {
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
  done()
}

byId("copy-link").addEventListener("click", () => {
  const copyLink = () => copy(`${sharedOrigin}${linkPath()}?${state.link ?? state.query}`, () => toast("Link copied"))
  // The click may have just ended the typing of a value, which belongs in the link.
  if (Object.keys(unconfirmed()).length && !lost) document.addEventListener("levyviz:reply", () => byId("copy-link").click(), {once: true})
  else copyLink()
})
