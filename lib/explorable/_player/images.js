// Firefox and WebKit paint a new image only once it is decoded, so a frame that holds one would blink.
{
  const IMAGE = /<(?:image|img)\b[^>]*?\b(?:href|src)="(data:image\/[^"]+)"/g;

  // Gives a function like `draw(parts, frame)`, which leaves the old frame up until the new one's
  // images are decoded.
  stereorot.afterDecoding = (draw) => {
    let decoded = new Map(); // By address. Holding an image keeps it in the browser's cache.
    return stereorot.newestOnly((parts, frame) => {
      const addresses = [...parts.join("").matchAll(IMAGE)].map((found) => found[1]);
      if (addresses.every((address) => decoded.has(address))) return draw(parts, frame);
      decoded = new Map(addresses.map((src) => [src, decoded.get(src) ?? Object.assign(new Image(), { src })]));
      return Promise.allSettled([...decoded.values()].map((image) => image.decode())).then(() => draw(parts, frame));
    });
  };
}
