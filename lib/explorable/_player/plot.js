// The view of a flat figure, whose parts are pieces of SVG.
{
  const GEOMETRY = / (?:d|x|y|transform)="[^"]*"/g;
  const NUMBER = /-?\d+\.?\d*(?:e[-+]?\d+)?/g;
  const PLACEHOLDER = "\0";
  const TOLERANCE = 0.5; // In points: a little more than the rounding of coordinates.
  const CACHE_SIZE = 20000;
  const shapes = new Map();

  // A part's coordinates, the pieces of text between them, and a key. Parts with one key can be blended.
  const shapeOf = (part) => {
    if (!shapes.has(part)) {
      const numbers = [];
      const take = (number) => (numbers.push(Number(number)), PLACEHOLDER);
      const template = part.startsWith("<defs") ? part : part.replace(GEOMETRY, (text) => text.replace(NUMBER, take));
      // A label keeps its key when its digits change, or when it moves to the other side of its point.
      const key = template.replace(/>[^<]+</g, (text) => text.replace(/[−\d.]+/g, "0")).replace(/ dx=.*?anchor="\w+"/g, "");
      if (shapes.size >= CACHE_SIZE) shapes.clear();
      shapes.set(part, { key, numbers, pieces: template.split(PLACEHOLDER) });
    }
    return shapes.get(part);
  };

  // The frame's parts, moved to a position between frames if there is a `mix` (see between.js).
  stereorot.glide = (frame, mix) => {
    if (!mix) return frame.parts;
    return mix(shapeOf, TOLERANCE, 2).map((numbers, n) => {
      const { pieces, numbers: own } = shapeOf(frame.parts[n]);
      if (!numbers || numbers === own) return frame.parts[n];
      return pieces.reduce((text, piece, i) => text + Math.round(1000 * numbers[i - 1]) / 1000 + piece);
    });
  };

  // Markers of the same look are moved, since a browser is slow to make hundreds of <use> anew.
  const markersLook = (part) =>
    part.firstChild?.localName === "use" && part.cloneNode().outerHTML + part.firstChild.href.baseVal;
  const replace = (old, made) => {
    if (!markersLook(old) || markersLook(old) !== markersLook(made)) return old.replaceWith(made);
    while (old.childElementCount > made.childElementCount) old.lastChild.remove();
    const markers = [...old.children];
    [...made.children].forEach((marker, n) => {
      if (!markers[n]) old.append(marker);
      else for (const axis of "xy") markers[n].setAttribute(axis, marker.getAttribute(axis));
    });
  };

  stereorot.views.plot = (stage) => {
    const [still, moving] = [".still", ".moving"].map((layer) => stage.querySelector(layer));
    const scratch = moving.cloneNode(); // Outside the page, to parse the parts that changed.
    let drawn = [];
    const drawParts = stereorot.afterDecoding((parts, frame) => {
      if (still) still.style.display = frame.whole ? "none" : "";
      const changed = parts.flatMap((part, n) => (part === drawn[n] ? [] : [n]));
      if (parts.length !== drawn.length || parts.length !== moving.childElementCount) {
        moving.innerHTML = parts.join("");
      } else if (changed.length) {
        scratch.innerHTML = changed.map((n) => parts[n]).join("");
        const [old, made] = [[...moving.children], [...scratch.children]];
        changed.forEach((n, i) => replace(old[n], made[i]));
      }
      drawn = parts;
    });
    return { draw: (frame, mix) => drawParts(stereorot.glide(frame, mix), frame) };
  };
}
