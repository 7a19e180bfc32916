// Pan and zoom for a drawing.
import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { BOX_HEIGHT, type Box, boundsOf } from "./layout.ts";

/** The scale at which the drawing's type matches the page's. */
const natural = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;

export function useCamera() {
  const svg = useRef<SVGSVGElement>(null);
  const camera = useMemo(() => {
    const canvas = () => select(svg.current as SVGSVGElement);
    const behaviour = zoom<SVGSVGElement, unknown>()
      .scaleExtent([0.02, 4])
      .on("zoom", ({ transform }) => canvas().select("g").attr("transform", transform));
    const size = () => (svg.current as SVGSVGElement).getBoundingClientRect();
    return {
      attach: () => void canvas().call(behaviour).on("dblclick.zoom", null),
      zoomBy: (factor: number) => behaviour.scaleBy(canvas(), factor),

      /** Shows the whole drawing or, if its type would then fall below `least` of the usual size, its top. */
      fit(boxes: Box[], least = 0.02) {
        const { left, top, width, height } = boundsOf(boxes);
        const room = size();
        const scale = Math.max(least * natural(), Math.min(natural(), room.width / width, room.height / height));
        const middle = width * scale > room.width + 1 ? 0 : left + width / 2;
        behaviour.transform(
          canvas(),
          zoomIdentity
            .translate(room.width / 2, 0)
            .scale(scale)
            .translate(-middle, -top),
        );
      },

      /** Pans no further than it takes to show a box and what is just below it. */
      follow({ x, y, width }: Box) {
        const view = zoomTransform(svg.current as SVGSVGElement);
        const [left, top] = view.invert([0, 0]);
        const [right, bottom] = view.invert([size().width, size().height]);
        const shift = (from: number, to: number, low: number, high: number) =>
          Math.max(low - from, Math.min(0, high - to));
        const across = shift(x - width / 2 - 10, x + width / 2 + 10, left, right);
        behaviour.translateBy(canvas(), across, shift(y - 20, y + 3.5 * BOX_HEIGHT, top, bottom));
      },
    };
  }, []);
  useLayoutEffect(camera.attach, []);
  return { svg, camera };
}
