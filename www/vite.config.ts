import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin, type Rolldown } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { viteSingleFile } from "vite-plugin-singlefile";
import { examples } from "./build/examples.ts";
import { help } from "./build/help.ts";
import { LATER_CACHE } from "./src/learn/cache.ts";

const fromRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** A first visit does without the files in this folder: `src/learn` and the full module. */
const LATER = "assets/later";

const siteFileNames: Rolldown.OutputOptions = {
  chunkFileNames: ({ facadeModuleId }) =>
    facadeModuleId?.endsWith("/learn/index.ts") ? `${LATER}/learn-[hash].js` : "assets/[name]-[hash].js",
  assetFileNames: ({ originalFileNames }) =>
    `${originalFileNames.some((name) => name.includes("dist/pkg/")) ? LATER : "assets"}/[name]-[hash][extname]`,
};

/** Vite leaves an icon as a file of its own, which one file on a disk cannot have. */
const withoutIcon = (): Plugin => ({
  name: "without-icon",
  transformIndexHtml: { order: "pre", handler: (html) => html.replace(/<link rel="icon".*/, "") },
});

const offline = () =>
  VitePWA({
    injectRegister: false,
    manifest: false,
    workbox: {
      globPatterns: ["**/*.{html,js,css,wasm,svg}"],
      globIgnores: [`${LATER}/**`],
      runtimeCaching: [
        { urlPattern: new RegExp(`/${LATER}/`), handler: "CacheFirst", options: { cacheName: LATER_CACHE } },
      ],
      ignoreURLParametersMatching: [/./],
      navigateFallback: null,
      maximumFileSizeToCacheInBytes: 16 << 20,
      inlineWorkboxRuntime: true,
      skipWaiting: true,
      clientsClaim: true,
    },
  });

export default defineConfig(({ mode }) => {
  const single = mode === "single";
  return {
    base: "./",
    plugins: [
      examples(fromRoot("examples")),
      help(fromRoot("docs")),
      single ? [withoutIcon(), viteSingleFile({ outputFileName: "smalp.html" })] : offline(),
    ],
    // The single file has to hold the full module, so it has no use for the lean one.
    resolve: { alias: { full: fromRoot("dist/pkg"), lean: fromRoot(single ? "dist/pkg" : "dist/lean") } },
    server: { fs: { allow: [fromRoot("")] } },
    build: {
      outDir: fromRoot(single ? "dist" : "dist/site"),
      emptyOutDir: !single,
      rolldownOptions: { output: single ? {} : siteFileNames },
      chunkSizeWarningLimit: 1000,
    },
  };
});
