import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { notFound, problemResponse } from "./http/problem.ts";
import { router } from "./http/route.ts";
import { account } from "./routes/account.ts";
import { admin } from "./routes/admin.ts";
import { artifacts } from "./routes/artifacts.ts";
import { files } from "./routes/files.ts";
import { jobs } from "./routes/jobs.ts";
import { models } from "./routes/models.ts";
import { pages } from "./routes/pages.ts";
import { predictions } from "./routes/predictions.ts";
import { addReference } from "./routes/reference.ts";
import { studies } from "./routes/studies.ts";
import { uploads } from "./routes/uploads.ts";

export const app = router();

app.use(secureHeaders({ xFrameOptions: "DENY" }));
app.use("/v1/*", (c, next) => {
  const origins = c.env.CORS_ORIGINS;
  return cors({
    origin: origins.includes("*") ? "*" : origins,
    allowMethods: ["GET", "POST", "DELETE"],
    allowHeaders: ["authorization", "content-type", "idempotency-key"],
    exposeHeaders: ["retry-after"],
    maxAge: 3600,
  })(c, next);
});
app.use("/v1/*", async (c, next) => {
  await next();
  c.header("cache-control", "no-store");
});

for (const routes of [uploads, studies, artifacts, account, predictions, files, models, admin, jobs])
  app.route("/", routes);
addReference(app);
app.route("/", pages);

app.notFound(() => problemResponse(notFound("route")));
app.onError(problemResponse);
