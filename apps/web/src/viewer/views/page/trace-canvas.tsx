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
  const [size, setSize] = useState({ width: 0, height: 0 });
  const scheme = isDark.value ? "dark" : "light";
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const width = Math.round(contentRect.width * devicePixelRatio);
      setSize({ width, height: Math.round(contentRect.height * devicePixelRatio) });
      feed.columns.value = width;
    });
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, [feed]);
  useLayoutEffect(() => {
    if (canvas.current) drawTraces(canvas.current, lanes, scheme);
  }, [lanes, size, scheme]);
  const times = `${timeAt(clock, Math.max(0, view.onset), true)} to ${timeAt(clock, endOf(view), true)}`;
  return (
    <canvas
      ref={canvas}
      {...size}
      role="img"
      aria-label={`${counted(lanes.length, "trace")} from ${times}`}
      data-onset={lanes.length > 0 ? view.onset : undefined}
      data-duration={view.duration}
    />
  );
}
