import { endOf } from "@sleepgate/report";
import type { Span } from "@sleepgate/schemas";

export const percent = (share: number): string => `${100 * share}%`;

/** How far across a view a time lies: 0 at its left, and 1 at its right. */
export const shareOf = (view: Span, seconds: number): number => (seconds - view.onset) / view.duration;

/** The style that lays an element over the part of a span that is in view. */
export function across(view: Span, span: Span): { left: string; width: string } {
  const left = Math.max(0, shareOf(view, span.onset));
  const right = Math.min(1, shareOf(view, endOf(span)));
  return { left: percent(left), width: percent(Math.max(0, right - left)) };
}

/** Where the pointer is within an element, as shares of its width and height. Outside, it is at the nearest edge. */
export function pointerShares(element: Element, { clientX, clientY }: MouseEvent): { x: number; y: number } {
  const { left, top, width, height } = element.getBoundingClientRect();
  const clamp = (share: number): number => Math.max(0, Math.min(1 - 1e-9, share));
  return { x: clamp((clientX - left) / width), y: clamp((clientY - top) / height) };
}
