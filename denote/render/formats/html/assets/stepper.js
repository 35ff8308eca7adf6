// A notebook runs this once for each trace, so it takes only the steppers that are still idle.
for (const stepper of document.querySelectorAll(".denote .dn-stepper:not(.dn-live)")) {
  const frames = stepper.querySelectorAll(".dn-frame");
  const rows = stepper.querySelectorAll(".dn-steps > li");
  const buttons = stepper.querySelectorAll("button");
  const slider = stepper.querySelector("[type=range]");
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
  const last = frames.length - 1;
  let at = 0;
  const target = (move) =>
    ({ first: 0, back: Math.max(at - 1, 0), next: Math.min(at + 1, last), last })[move];
  const show = (index) => {
    at = slider.value = index;
    frames.forEach((frame, each) => (frame.hidden = each !== at));
    rows.forEach((row, each) => row.classList.toggle("dn-current", each === at));
    if (rows.length) rows[at].parentNode.scrollTop = rows[at].offsetTop - 60;
    stepper.querySelector("output").value = `${frames[at].dataset.step} / ${frames[last].dataset.step}`;
    // A button that is really disabled would lose the focus, and with it the keys.
    for (const each of buttons) each.setAttribute("aria-disabled", target(each.dataset.move) === at);
  };
  const onKey = (event) => {
    if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    show(target(keys[event.key]));
    event.preventDefault();
    event.stopPropagation();
  };
  for (const each of buttons) each.onclick = () => show(target(each.dataset.move));
  rows.forEach((row, each) => (row.onclick = () => show(each)));
  slider.max = last;
  slider.oninput = () => show(slider.valueAsNumber);
  stepper.addEventListener("keydown", onKey);
  // On a page of its own, the trace that is most in view takes the keys without a click.
  const seen = (each) => {
    const { top, bottom, height } = each.getBoundingClientRect();
    const share = (Math.min(bottom, innerHeight) - Math.max(top, 0)) / Math.min(height, innerHeight);
    return share > 0 && each.closest("section").matches(":hover, :focus-within") ? 2 + share : share;
  };
  const onPageKey = (event) => {
    const all = [...document.querySelectorAll(".dn-stepper")];
    // Home and End scroll a long page, and the arrows scroll another style's work.
    if (!(event.key in keys) || (!event.key.startsWith("Arrow") && (all[1] || rows.length))) return;
    if (event.defaultPrevented || event.target.closest(".dn-work")) return;
    const shares = all.map(seen);
    if (all[shares.indexOf(Math.max(...shares))] === stepper) onKey(event);
  };
  if (stepper.closest("main.denote")) document.addEventListener("keydown", onPageKey);
  stepper.classList.add("dn-live");
  show(0);
}
