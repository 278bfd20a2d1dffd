// Tells the browser where the ES modules are, and says why if the page cannot start. cannot-start.html has the messages.
// This is a plain script in the page's head, in old syntax, because it must run where no module does.
{
  const root = document.documentElement
  const modules = document.getElementById("modules")
  // A policy that forbids one of these things stops the plots. Pictures and fonts are not among them.
  const VITAL_DIRECTIVES = /^(script-src|connect-src|require-trusted-types-for)/

  // The first cause is kept, because later ones follow from it. Only a policy's report may come after its effect.
  const cannotStart = (cause, detail) => {
    if (root.dataset.cannotStart && cause !== "policy") return
    root.dataset.cannotStart = cause
    if (detail) root.style.setProperty("--forbidden", JSON.stringify(detail))
  }

  // notices.css now hides the message that scripts or styles do not work.
  root.classList.add("scripted")

  document.addEventListener("securitypolicyviolation", (report) => {
    const isOurs = report.blockedURI.includes(`//${location.host}`) || /^(wss?|trusted-types)/.test(report.blockedURI)
    if (report.disposition !== "report" && isOurs && VITAL_DIRECTIVES.test(report.effectiveDirective))
      cannotStart("policy", report.effectiveDirective)
  })

  // A script's failure to load does not bubble, so this listener captures it.
  const onError = (event) => {
    if (event.target.type === "module") cannotStart(window.origin === "null" ? "sandbox" : "modules")
  }
  addEventListener("error", onError, true)

  const supports = HTMLScriptElement.supports || (() => false)
  if (!window.DecompressionStream || !supports("importmap")) cannotStart("old-browser")

  // The modules came with the HTML, as data URLs. If a policy forbids those, the browser fetches the same files.
  const folder = new URL(modules.dataset.folder, location.href).href
  const importMap = document.createElement("script")
  importMap.type = "importmap"
  importMap.textContent = window.levyvizRunsDataUrls
    ? modules.textContent
    : JSON.stringify({imports: {"levyviz/": folder}})
  modules.replaceWith(importMap)
  document.getElementById("data-url-trial").remove()
}
