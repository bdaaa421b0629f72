import "katex/dist/katex.min.css";
import { defineClientComponent, useData, type Theme } from "vitepress";
import DefaultTheme from "vitepress/theme-without-fonts";
import { defineComponent, h } from "vue";
import "./site.css";

const Playground = defineClientComponent(() => import("../../playground/PlaygroundPage.vue"));

/** The playground goes below its page's text, which so stays plain Markdown. */
const Layout = defineComponent(() => {
  const { page } = useData();
  return () =>
    h(DefaultTheme.Layout, null, {
      "doc-after": () => page.value.relativePath === "playground.md" && h(Playground),
    });
});

export default { extends: DefaultTheme, Layout } satisfies Theme;
