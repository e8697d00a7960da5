import type { Result, Study } from "@sleepgate/client";
import { enableSearch, renderReportBody } from "@sleepgate/report";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { HOME_LINK, viewerLink } from "../state/route.ts";
import { connectFor } from "../state/session.ts";
import { missingId, nameOf, studies } from "../state/studies.ts";
import { pointerShares } from "../viewer/views/geometry.ts";
import { useAction } from "./action.ts";
import { Problem } from "./problem.tsx";
import { StudyActions } from "./study-actions.tsx";
import { describeStudy } from "./study-list.tsx";
import { StudyStatus } from "./study-status.tsx";

export function StudyPage({ id }: { id: string }): VNode {
  const study = studies.value?.find((candidate) => candidate.id === id);
  const isMissing = missingId.value === id;
  return (
    <>
      <div class="toolbar">
        <a href={HOME_LINK}>← All studies</a>
        {study?.status === "succeeded" && (
          <StudyActions study={study}>
            <a class="button" href={viewerLink(id)}>
              View the signals
            </a>
            <button type="button" onClick={() => print()}>
              Print
            </button>
          </StudyActions>
        )}
      </div>
      {study?.status === "succeeded" ? (
        <Report study={study} />
      ) : study ? (
        <Pending study={study} />
      ) : (
        <section class="card">
          <h1>{isMissing ? "No such study" : "Loading…"}</h1>
          {isMissing && <p class="note">It was deleted, has expired, or belongs to another account.</p>}
        </section>
      )}
    </>
  );
}

function Pending({ study }: { study: Study }): VNode {
  const isSafeToLeave = study.status === "queued" || study.status === "running";
  return (
    <section class="card pending">
      <div>
        <h1>
          <bdi>{nameOf(study)}</bdi>
        </h1>
        <p class="note">{describeStudy(study)}</p>
      </div>
      <StudyStatus study={study} />
      {isSafeToLeave && (
        <p class="note">
          The recording is stored, and the analysis goes on if you close this page. The report will appear here.
        </p>
      )}
      <StudyActions study={study} />
    </section>
  );
}

function Report({ study }: { study: Study }): VNode {
  const [result, setResult] = useState<Result | null>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const action = useAction();
  const load = (): Promise<void> =>
    action.run(async () => setResult(await connectFor(study.id).studies.result(study.id)));
  useEffect(() => void load(), []);
  useLayoutEffect(() => {
    if (!result || !sheet.current) return;
    // The report escapes every value that it is given.
    sheet.current.innerHTML = renderReportBody(result, { title: nameOf(study) });
    enableSearch(sheet.current);
    linkChart(sheet.current, study.id);
  }, [result]);
  if (result) return <div ref={sheet} class="sheet" />;
  return (
    <section class="card pending">
      <h1>
        <bdi>{nameOf(study)}</bdi>
      </h1>
      <Problem text={action.problem} />
      {action.problem ? (
        <div class="buttons">
          <button type="button" onClick={load}>
            Try again
          </button>
        </div>
      ) : (
        <p class="note">Loading the report…</p>
      )}
    </section>
  );
}

/** A click on the night's chart opens the viewer at that time. */
function linkChart(report: HTMLElement, id: string): void {
  for (const strip of report.querySelectorAll<SVGElement>(".strip[data-onset]")) {
    strip.addEventListener("click", (click) => {
      const { onset, duration } = strip.dataset;
      location.hash = viewerLink(id, Number(onset) + pointerShares(strip, click).x * Number(duration));
    });
  }
}
