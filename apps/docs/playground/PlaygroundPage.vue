<script setup lang="ts">
import { computed, onMounted, onUnmounted, ref, shallowRef, watch } from "vue";
import { formFrom, hashOf } from "./form.js";
import InputForm from "./InputForm.vue";
import "./playground.css";
import { Runner } from "./runner.js";

const TYPING_PAUSE = 250;

const form = ref(formFrom(location.hash));
const files = shallowRef<File[]>([]);
const inputs = ref<InstanceType<typeof InputForm>>();
const runner = new Runner();
const { state, progress, outcome } = runner;
let timer: number | undefined;

function run(): void {
  history.replaceState(history.state, "", location.pathname + hashOf(form.value));
  if (form.value.source !== "recording" || files.value.length > 0)
    return runner.run({ form: { ...form.value }, files: files.value });
  runner.cancel();
  runner.finish({});
}

function choose(chosen: FileList | null | undefined): void {
  if (!chosen?.length) return;
  files.value = [...chosen];
  form.value.source = "recording";
}

function download(name: string, content = ""): void {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(new Blob([content])),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The sections of a report page, in which the report has escaped all the user's text. */
function sectionsOf(page = ""): string[] {
  return [...new DOMParser().parseFromString(page, "text/html").querySelectorAll("body > section")].map(
    ({ outerHTML }) => outerHTML,
  );
}
const shown = computed(() => {
  const sections = sectionsOf(outcome.value.report);
  const formulas = sectionsOf(outcome.value.formulas).map((section) =>
    section.replace('class="answer">', "><h2>Formulas</h2>"),
  );
  return sections.toSpliced(sections[1]?.includes('class="warnings"') ? 2 : 1, 0, ...formulas).join("");
});

const followLink = (): void => void (form.value = formFrom(location.hash));
watch(
  [form, files],
  () => {
    clearTimeout(timer);
    timer = window.setTimeout(run, TYPING_PAUSE);
  },
  { deep: true },
);
onMounted(() => {
  addEventListener("hashchange", followLink);
  run();
});
onUnmounted(() => {
  removeEventListener("hashchange", followLink);
  clearTimeout(timer);
  runner.cancel();
});
</script>

<template>
  <div class="playground" @dragover.prevent @drop.prevent="choose($event.dataTransfer?.files)">
    <InputForm
      ref="inputs"
      v-model="form"
      :files="files"
      :faulty-line="outcome.error?.line"
      @choose="choose"
    />
    <div class="results">
      <div class="actions">
        <button
          :disabled="!outcome.report || state !== 'idle'"
          @click="download('report.html', outcome.report)"
        >
          Download report
        </button>
        <button :disabled="!outcome.deck || state !== 'idle'" @click="download('deck.cir', outcome.deck)">
          Download SPICE deck
        </button>
        <button v-if="state !== 'idle'" @click="state === 'working' ? runner.cancel() : run()">
          {{ state === "working" ? "Cancel" : "Run again" }}
        </button>
        <span role="status">{{ { idle: "", working: "Working", cancelled: "Cancelled" }[state] }}</span>
        <progress v-if="state === 'working'" :value="progress" aria-label="Progress" />
      </div>
      <p v-if="outcome.error" class="fault" role="alert">
        {{ outcome.error.message }}
        <button v-if="outcome.error.line" @click="inputs?.selectFaultyLine()">
          Go to line {{ outcome.error.line }}
        </button>
      </p>
      <p v-if="outcome.note">{{ outcome.note }}</p>
      <div class="report" :class="{ stale: state !== 'idle' }" v-html="shown" />
    </div>
  </div>
</template>
