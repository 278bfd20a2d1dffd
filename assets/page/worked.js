// Programs to copy, and parts of formulas that light up their part of the picture.
document.addEventListener("click", ({target}) => {
  const listing = target.closest("[data-copy-listing]")?.parentElement
  if (listing) copy(listing.querySelector("pre").textContent, () => toast("Program copied"))
})
