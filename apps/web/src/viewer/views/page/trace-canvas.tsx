import { signal } from "@preact/signals";
import { counted, endOf, timeAt } from "@sleepgate/report";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { drawTraces } from "./draw.ts";
import type { LanesProps } from "./props.ts";

const darkScheme = matchMedia("(prefers-color-scheme: dark)");
const isDark = signal(darkScheme.matches);
darkScheme.addEventListener("change", ({ matches }) => {
  isDark.value = matches;
});

export function TraceCanvas({ review: { feed, clock }, view, lanes }: LanesProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [image, setImage] = useState(() => new ImageData(1, 1));
  const scheme = isDark.value ? "dark" : "light";
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const toPixels = (cssPx: number): number => Math.max(1, Math.round(cssPx * devicePixelRatio));
      const width = toPixels(contentRect.width);
      setImage(new ImageData(width, toPixels(contentRect.height)));
      feed.columns.value = width;
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, [feed]);
  useLayoutEffect(() => {
    drawTraces(image, lanes, scheme);
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [lanes, image, scheme]);
  const times = `${timeAt(clock, Math.max(0, view.onset), true)} to ${timeAt(clock, endOf(view), true)}`;
  return (
    <canvas
      ref={canvas}
      width={image.width}
      height={image.height}
      role="img"
      aria-label={`${counted(lanes.length, "trace")} from ${times}`}
      data-onset={lanes.length > 0 ? view.onset : undefined}
      data-duration={view.duration}
    />
  );
}
