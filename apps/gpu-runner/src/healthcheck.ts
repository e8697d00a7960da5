// The container's health check: its images have no curl.
import { fetchService } from "@sleepgate/network";

const response = await fetchService(`http://127.0.0.1:${process.env.SLEEPGATE_METRICS_PORT}/healthz`);
await response.text();
process.exitCode = response.ok ? 0 : 1;
