import { defineConfig } from "vite";

export default defineConfig({
  // `sleepgate view` serves its page below a secret path.
  base: "./",
  build: {
    target: "es2024",
    // The first with light-dark(), which the theme rests on. For older ones it would be rewritten, and break.
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    rolldownOptions: { input: ["index.html", "viewer.html"] },
    // The Content-Security-Policy allows no inlined scripts, workers or styles.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
});
