// The page that `sleepgate view` serves.
import "../jitless.ts";
import "../theme.ts";
import type { Night } from "@sleepgate/review";
import { render } from "preact";
import { messageOf } from "../text.ts";
import { Problem } from "../views/problem.tsx";
import { startReader } from "./reader.ts";
import { openReview, type Review } from "./state/review.ts";
import { Viewer } from "./views/viewer.tsx";

async function fetchNight(): Promise<Night> {
  const response = await fetch("night.json");
  if (!response.ok) throw new Error("this page opens from the link that sleepgate view prints.");
  return response.json();
}

async function openServedNight(): Promise<Review> {
  const reader = startReader();
  const [night] = await Promise.all([fetchNight(), reader.open(new URL("recording", location.href).href)]);
  return openReview(night, reader);
}

const root = document.getElementById("app") ?? document.body;
openServedNight().then(
  (review) => render(<Viewer review={review} />, root),
  (error: unknown) =>
    render(
      <main class="card gate">
        <h1>The night cannot be shown</h1>
        <Problem text={messageOf(error)} />
      </main>,
      root,
    ),
);
