// Parts are numbered from the outside in, so the numbers inside a part are a range.
for (const card of document.querySelectorAll(".denote .dn-worked:not(.dn-live)")) {
  const marked = [...card.querySelectorAll("[data-about]")];
  const light = (part) => {
    for (const each of card.querySelectorAll(".dn-lit")) each.classList.remove("dn-lit");
    if (!part) return;
    const [first, last] = [+part.dataset.first, +part.dataset.last];
    part.classList.add("dn-lit");
    for (const each of marked) {
      const numbers = each.dataset.about.split(" ").map(Number);
      // A part has one equation, but all the steps and goals of the parts inside it.
      const end = each.matches(".dn-equality") ? first : last;
      if (numbers.some((n) => first <= n && n <= end)) each.classList.add("dn-lit");
    }
    for (const column of card.querySelectorAll(".dn-steps, .dn-work")) {
      const lit = column.querySelector(".dn-lit");
      if (lit) keepInView(lit, column);
    }
  };
  const keepInView = (element, box) => {
    const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
    if (inner.top < outer.top || inner.top + 24 > outer.bottom) box.scrollTop += inner.top - outer.top - 8;
  };
  const title = card.querySelector(".dn-title");
  const focused = () => title.querySelector(".dn-part:focus");
  title.addEventListener("pointerover", (event) => light(event.target.closest(".dn-part") ?? focused()));
  title.addEventListener("pointerleave", () => light(focused()));
  title.addEventListener("focusin", (event) => light(event.target));
  title.addEventListener("focusout", () => light(null));
  card.classList.add("dn-live");
}
