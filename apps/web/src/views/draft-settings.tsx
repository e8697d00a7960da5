import { Rules, Sex } from "@sleepgate/schemas";
import type { VNode } from "preact";
import type { Draft } from "../state/draft.ts";
import { ScoringFields } from "./draft-scoring.tsx";

export function DraftSettings({ draft }: { draft: Draft }): VNode {
  return (
    <fieldset class="settings" disabled={draft.isWaiting.value} aria-label="Settings">
      <label class="field">
        Age in years
        <input
          inputMode="decimal"
          autocomplete="off"
          placeholder={String(draft.headerAge ?? "Not given")}
          value={draft.age.value}
          onInput={({ currentTarget }) => {
            draft.age.value = currentTarget.value;
          }}
        />
      </label>
      <label class="field">
        Sex
        <select
          value={draft.sex.value ?? ""}
          onChange={({ currentTarget }) => {
            draft.sex.value = Sex.safeParse(currentTarget.value).data ?? null;
          }}
        >
          {!draft.edf.header.patient.sex && <option value="">Not given</option>}
          <option value="female">Female</option>
          <option value="male">Male</option>
        </select>
      </label>
      <label class="field">
        Breathing rules
        <select
          value={draft.rules.value ?? ""}
          onChange={({ currentTarget }) => {
            draft.rules.value = Rules.safeParse(currentTarget.value).data ?? null;
          }}
        >
          <option value="">Automatic</option>
          <option value="adult">Adult</option>
          <option value="child">Child</option>
        </select>
      </label>
      <ScoringFields draft={draft} />
    </fieldset>
  );
}
