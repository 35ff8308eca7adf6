// A notebook runs this once for each trace, so it takes only the steppers that are still idle.
for (const stepper of document.querySelectorAll(".denote .dn-stepper:not(.dn-live)")) {
  const frames = stepper.querySelectorAll(".dn-frame");
  const rows = stepper.querySelectorAll(".dn-steps > li");
  const buttons = stepper.querySelectorAll("button");
  const slider = stepper.querySelector("input");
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
    stepper.querySelector("output").value = `${at} / ${last}`;
    // A button that is really disabled would lose the focus, and with it the keys.
    for (const each of buttons) each.setAttribute("aria-disabled", target(each.dataset.move) === at);
  };
  const onKey = (event) => {
    if (!(event.key in keys) || event.altKey || event.ctrlKey || event.metaKey) return;
    show(target(keys[event.key]));
    event.preventDefault();
    event.stopPropagation();
  };
  for (const each of buttons) each.onclick = () => show(target(each.dataset.move));
  rows.forEach((row, each) => (row.onclick = () => show(each)));
  slider.max = last;
  slider.oninput = () => show(slider.valueAsNumber);
  stepper.addEventListener("keydown", onKey);
  // On a page of its own, the first trace takes the keys without a click.
  if (!rows.length && stepper === document.querySelector("main.denote .dn-stepper")) {
    document.addEventListener("keydown", onKey);
  }
  stepper.classList.add("dn-live");
  show(0);
}
