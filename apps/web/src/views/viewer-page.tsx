import type { Study } from "@sleepgate/client";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect } from "preact/hooks";
import { studyLink, viewerLink, viewerRoute } from "../state/route.ts";
import { nameOf } from "../state/studies.ts";
import { checkedFraction, uploadedFilesOf, viewed, viewStudy } from "../state/viewing.ts";
import { Viewer } from "../viewer/views/viewer.tsx";
import { useAction } from "./action.ts";
import { Problem } from "./problem.tsx";

export function ViewerPage({ study }: { study: Study }): VNode {
  const review = viewed.value?.night.id === study.id ? viewed.value : null;
  const route = viewerRoute.value;
  useLayoutEffect(() => {
    if (!review || !route || route.seconds === null) return;
    review.cursor.goTo(route.seconds);
    // A reload returns to where the scorer has got to, and not to this time.
    history.replaceState(null, "", viewerLink(study.id));
  }, [review, route]);
  const back = <a href={studyLink(study.id)}>← Report</a>;
  return review ? (
    <Viewer review={review}>{back}</Viewer>
  ) : (
    <main class="card gate">
      {back}
      <FileRequest study={study} />
    </main>
  );
}

function FileRequest({ study }: { study: Study }): VNode {
  const action = useAction();
  function open(files: File[] = []): void {
    if (files.length > 0) void action.run(() => viewStudy(study, files));
  }
  function onChange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    open([...(currentTarget.files ?? [])]);
    currentTarget.value = "";
  }
  useEffect(() => open(uploadedFilesOf(study)), []);
  return (
    <>
      <h1>View the signals</h1>
      <p class="note">
        The viewer reads your own copy of <bdi>{nameOf(study)}</bdi>, on this device. It first checks that the file is
        the recording that was analysed. If the night was joined from several files, choose them all.
      </p>
      {action.isBusy ? (
        <label class="status">
          Reading the file… <progress value={checkedFraction.value ?? undefined} />
        </label>
      ) : (
        <label class="field">
          Choose the recording
          <input type="file" multiple onChange={onChange} />
        </label>
      )}
      <Problem text={action.problem} />
    </>
  );
}
