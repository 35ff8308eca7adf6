// Parts are numbered from the outside in, so the numbers inside a part are a range.
for (const card of document.querySelectorAll(".denote .dn-worked:not(.dn-live)")) {
  const marked = [...card.querySelectorAll("[data-about]")];
  const light = (part) => {
    for (const each of card.querySelectorAll(".dn-lit")) each.classList.remove("dn-lit");
    for (const tick of card.querySelectorAll(".dn-track i")) tick.remove();
    if (!part) return;
    const [first, last] = [+part.dataset.first, +part.dataset.last];
    part.classList.add("dn-lit");
    for (const each of marked) {
      const numbers = each.dataset.about.split(" ").map(Number);
      // A part has one equation, but all the steps and goals of the parts inside it.
      const end = each.matches(".dn-equality") ? first : last;
      if (numbers.some((n) => first <= n && n <= end)) each.classList.add("dn-lit");
    }
    // The list of steps stays at the current one, so its slider marks those that are lit.
    for (const stepper of card.querySelectorAll(".dn-stepper")) {
      stepper.querySelectorAll(".dn-steps > li").forEach((row, index, rows) => {
        if (!row.matches(".dn-lit")) return;
        const tick = stepper.querySelector(".dn-track").appendChild(document.createElement("i"));
        tick.style.setProperty("--at", index / (rows.length - 1));
      });
    }
    for (const box of card.querySelectorAll(".dn-work .dn-room, .dn-work")) {
      const lit = box.querySelector(".dn-node.dn-lit > :first-child > *, .dn-equality.dn-lit");
      if (lit) keepInView(lit, box);
    }
  };
  const keepInView = (element, box) => {
    const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      box.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2;
    }
    if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += inner.left - outer.left;
  };
  const title = card.querySelector(".dn-title");
  const focused = () => title.querySelector(".dn-part:focus");
  title.addEventListener("pointerover", (event) => light(event.target.closest(".dn-part") ?? focused()));
  title.addEventListener("pointerleave", () => light(focused()));
  title.addEventListener("focusin", (event) => light(event.target));
  title.addEventListener("focusout", () => light(null));
  // The title sticks to the top of a page, and must not hide the control that gets the focus.
  card.addEventListener("focusin", (event) => {
    if (!card.closest("main.denote") || !event.target.matches(":focus-visible")) return;
    if (title.contains(event.target)) return;
    const hidden = title.getBoundingClientRect().bottom - event.target.getBoundingClientRect().top;
    event.target.style.scrollMarginTop = `${title.offsetHeight + 8}px`;
    if (hidden > 0) event.target.scrollIntoView({ block: "nearest" });
  });
  card.classList.add("dn-live");
}
