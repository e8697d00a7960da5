import { batch, signal } from "@preact/signals";
import { signIn } from "./session.ts";

/** The study on show, or null for the start page. */
export const openStudyId = signal<string | null>(null);

/** Set while the open study is shown in the viewer. `seconds` is the time that the link asked for, if any. */
export const viewerRoute = signal<{ seconds: number | null } | null>(null);

const STUDY_ROUTE = /^#\/studies\/(?<id>[\w-]+)(?<viewer>\/signals(?:\/(?<seconds>\d+))?)?$/;

export const studyLink = (id: string): string => `#/studies/${id}`;
export const HOME_LINK = "#/";

export function viewerLink(id: string, seconds?: number): string {
  return `${studyLink(id)}/signals${seconds === undefined ? "" : `/${Math.floor(seconds)}`}`;
}

export function followAddress(): void {
  function read(): void {
    const fragment = new URLSearchParams(location.hash.slice(1));
    const key = (fragment.get("key") ?? fragment.get("token"))?.trim();
    if (key) {
      // Out of the address bar and the tab's history, before anyone copies the link.
      history.replaceState(null, "", location.pathname);
      signIn(key);
    }
    const { id = null, viewer, seconds } = STUDY_ROUTE.exec(location.hash)?.groups ?? {};
    batch(() => {
      openStudyId.value = id;
      viewerRoute.value = viewer ? { seconds: seconds ? Number(seconds) : null } : null;
    });
  }
  addEventListener("hashchange", read);
  read();
}
