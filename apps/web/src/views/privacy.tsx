import { HIDDEN_DATE } from "@sleepgate/edf-core";
import type { VNode } from "preact";
import { repeatsIdentity } from "../local/inspect.ts";
import type { Draft } from "../state/draft.ts";

/** What is taken out of the file before upload, and what is not. */
export function Privacy({ draft: { edf } }: { draft: Draft }): VNode {
  const { patient, recording, start } = edf.header;
  const blanked = Object.entries({
    Patient: [patient.name, patient.code, ...patient.additional].filter(isKnown).join(" "),
    "Birth date": patient.birthdate,
    "Recording date": start.date !== HIDDEN_DATE && start.date,
    "Recording details": [recording.code, recording.technician, recording.equipment, ...recording.additional]
      .filter(isKnown)
      .join(" "),
  }).filter(([, value]) => value);
  return (
    <div class="privacy">
      <h3>{blanked.length > 0 ? "Blanked before upload" : "The header names no one"}</h3>
      <dl class="overview">
        {blanked.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <del>
                <bdi>{value}</bdi>
              </del>
            </dd>
          </div>
        ))}
      </dl>
      <p class="note">
        The file’s name stays on this device, and remarks in annotations are blanked. Age, sex, time of day and channel
        labels are sent, with the scored stages, events, lights and positions.
      </p>
      {repeatsIdentity(edf) && (
        <p class="fault" role="alert">
          The patient’s name or code also appears in a channel’s text, which is not blanked. Remove it before you send
          the file.
        </p>
      )}
    </div>
  );
}

const isKnown = (word: string | null): boolean => word !== null && word !== "X";
