<script setup lang="ts">
import { computed, ref } from "vue";
import { METHODS, type Form } from "./form.js";

const form = defineModel<Form>({ required: true });
const props = defineProps<{ files: readonly File[]; faultyLine?: number }>();
const emit = defineEmits<{ choose: [files: FileList | null] }>();

type Fields = [key: keyof Form, label: string, hint: string][];
const FIELDS: Record<string, Fields> = {
  netlist: [
    ["port", "Port", "in,0"],
    ["fundamental", "Fundamental", "50 Hz"],
    ["voltage", "Voltage", "230 V"],
    ["harmonics", "Harmonics", "5: 4%, 7: 3%@60"],
  ],
  recording: [
    ["voltageChannel", "Voltage channel", "automatic"],
    ["currentChannel", "Current channel", "automatic"],
    ["voltageScale", "Voltage scale", "1"],
    ["currentScale", "Current scale", "1"],
    ["sampleRate", "Sample rate", "from the file"],
  ],
};

const editor = ref<HTMLTextAreaElement>();
const lines = computed(() => form.value.netlist.split("\n"));

function selectFaultyLine(): void {
  const index = (props.faultyLine ?? 1) - 1;
  const start = lines.value.slice(0, index).reduce((length, line) => length + line.length + 1, 0);
  editor.value?.focus();
  editor.value?.setSelectionRange(start, start + (lines.value[index]?.length ?? 0));
}
defineExpose({ selectFaultyLine });
</script>

<template>
  <form class="inputs" @submit.prevent>
    <fieldset>
      <legend>The load is a</legend>
      <label><input v-model="form.source" type="radio" name="source" value="netlist" /> Netlist</label>
      <label><input v-model="form.source" type="radio" name="source" value="recording" /> Recording</label>
    </fieldset>
    <div v-if="form.source !== 'recording'" class="editor">
      <div aria-hidden="true">
        <div
          v-for="number in Math.min(lines.length, 2000)"
          :key="number"
          :class="{ faulty: number === faultyLine }"
        >
          {{ number }}
        </div>
      </div>
      <textarea
        ref="editor"
        v-model="form.netlist"
        aria-label="Netlist text"
        :aria-invalid="faultyLine !== undefined"
        :rows="Math.max(6, lines.length + 1)"
        wrap="off"
        spellcheck="false"
        autocapitalize="off"
      />
    </div>
    <label v-else class="drop">
      {{
        files.map(({ name }) => name).join(", ") ||
        "Drop a CSV or COMTRADE recording here, or choose it. Of two tables, the first is the voltage."
      }}
      <input type="file" multiple @change="emit('choose', ($event.target as HTMLInputElement).files)" />
    </label>
    <label v-for="[key, label, hint] in FIELDS[form.source] ?? FIELDS.netlist" :key="key"
      >{{ label }} <input v-model="form[key]" :placeholder="hint" spellcheck="false" autocapitalize="off"
    /></label>
    <label
      >Method
      <select v-model="form.method">
        <option v-for="method in METHODS" :key="method">{{ method }}</option>
      </select></label
    >
    <label>Most elements <input v-model="form.maxElements" type="number" min="1" max="16" /></label>
    <label v-if="form.source !== 'recording'"
      >Formulas in
      <select v-model="form.symbols">
        <option>numbers</option>
        <option>symbols</option>
      </select></label
    >
  </form>
</template>
