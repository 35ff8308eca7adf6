// A graph that is wider than the screen opens at its start, which is its first node.
for (const box of document.querySelectorAll(".denote .dn-graph .dn-scroll:not(.dn-live)")) {
  const centre = () => {
    const [start, room] = [box.querySelector(".node"), box].map((it) => it.getBoundingClientRect());
    box.scrollLeft += start.left + start.width / 2 - room.left - room.width / 2;
  };
  // A notebook may lay it out later, and the switch changes its size.
  new ResizeObserver(centre).observe(box);
  centre();
  box.classList.add("dn-live");
}
