// The move from one drawing to the next: nodes glide from where they were on the screen, and the rest fades in.

const GLIDE = { duration: 420, easing: "cubic-bezier(.3, 0, .2, 1)" };
const MOST_GLIDING = 400; // With more nodes the animation would stutter, so there is none.

/** Animates the new drawing. `before` and `after` each hold a camera and the nodes' centres by id, and `parts` has each node's elements. */
export function glide(svg, parts, before, after) {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches || parts.size > MOST_GLIDING) return;
  const ratio = before.camera.scale / after.camera.scale;
  const appear = (element) => element.animate([{ opacity: 0 }, { opacity: 0, offset: 0.55 }, {}], GLIDE.duration + 80);
  let moved = false;
  for (const [id, elements] of parts) {
    const [old, now] = [before.centres.get(id), after.centres.get(id)];
    if (!old) {
      elements.forEach(appear);
      continue;
    }
    const x = after.camera.x + (old.x - before.camera.x) * ratio;
    const y = after.camera.y + (old.y - before.camera.y) * ratio;
    if (Math.hypot(x - now.x, y - now.y) < 0.5) continue;
    moved = true;
    const at = (left, top, scale) => ({
      transform: `translate(${left}px, ${top}px) scale(${scale}) translate(${-now.x}px, ${-now.y}px)`,
    });
    for (const element of elements) element.animate([at(x, y, ratio), at(now.x, now.y, 1)], GLIDE);
  }
  if (moved) svg.querySelectorAll(".edges, .edge-labels").forEach(appear);
}
