import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { HOME_LINK, openStudyId, viewerRoute } from "../state/route.ts";
import { access, credential, service, signInProblem, signOut } from "../state/session.ts";
import { listProblem, studies } from "../state/studies.ts";
import { DraftList } from "./draft-list.tsx";
import { DropZone, useFileDrop } from "./drop-zone.tsx";
import { Problem } from "./problem.tsx";
import { SignIn } from "./sign-in.tsx";
import { StudyList } from "./study-list.tsx";
import { StudyPage } from "./study-page.tsx";
import { ViewerPage } from "./viewer-page.tsx";

const ACCESS_NAMES = { key: "Signed in", token: "Study token", public: "Public tier", none: "" } as const;

export function App(): VNode {
  const study = studies.value?.find(({ id }) => id === openStudyId.value);
  return viewerRoute.value && study?.status === "succeeded" ? <ViewerPage key={study.id} study={study} /> : <Site />;
}

function Site(): VNode {
  const main = useRef<HTMLElement>(null);
  const isDragging = useFileDrop();
  useEffect(() => {
    // A change of view takes the reader to its top, as a change of page would.
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [openStudyId.value]);
  return (
    <>
      <header class="masthead">
        <a class="brand" href={HOME_LINK}>
          <img src="/favicon.svg" alt="" width="26" height="26" />
          Sleepgate
        </a>
        <span class="note">{ACCESS_NAMES[access.value]}</span>
        {credential.value && (
          <button type="button" onClick={leave}>
            Sign out
          </button>
        )}
      </header>
      <main ref={main} tabIndex={-1} class={isDragging ? "page dragging" : "page"}>
        <Problem text={listProblem.value} />
        <CurrentView />
      </main>
      <footer class="colophon note">
        For research use only. Not a medical device. <a href="/docs">API reference</a>
      </footer>
    </>
  );
}

/** The reload drops the files and reports that this tab holds, so the next person to sign in sees none of them. */
function leave(): void {
  signOut();
  location.replace(location.pathname);
}

function CurrentView(): ComponentChildren {
  if (!credential.value && !service.value) return null;
  if (access.value === "none") {
    return (
      <section class="card gate">
        <h1>Sign in</h1>
        <p class="note">
          Sleepgate turns a night of polysomnography into sleep stages, condition scores and a report. On your own
          machine, open the link that <code>sleepgate serve</code> printed.
        </p>
        <SignIn />
      </section>
    );
  }
  if (openStudyId.value) return <StudyPage key={openStudyId.value} id={openStudyId.value} />;
  return (
    <>
      <div>
        <h1>Analyse a night of sleep</h1>
        <p class="intro">Sleep stages and condition scores from SleepFM, with breathing, oxygen and heart measures.</p>
      </div>
      <Problem
        text={isSecureContext ? null : "Uploads need a secure connection. Open this page by https, or on localhost."}
      />
      <DropZone />
      <DraftList />
      <StudyList />
      {access.value === "public" && (
        <details class="card" open={signInProblem.value !== null}>
          <summary>Sign in with a key</summary>
          <p class="note">On the public tier, only this browser can find your studies again.</p>
          <SignIn />
        </details>
      )}
    </>
  );
}
