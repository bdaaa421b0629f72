import { ref, shallowRef } from "vue";
import type { Outcome, Reply, Request } from "./worker.js";

/** Runs one study at a time in a worker. Ending the worker is the only way to stop a search. */
export class Runner {
  readonly state = ref<"idle" | "working" | "cancelled">("idle");
  readonly progress = ref<number>();
  readonly outcome = shallowRef<Outcome>({});
  private worker: Worker | undefined;

  run(request: Request): void {
    if (this.state.value === "working") this.cancel();
    this.state.value = "working";
    this.progress.value = undefined;
    this.worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) =>
      typeof data === "number" ? (this.progress.value = data) : this.finish(data);
    this.worker.onerror = () => {
      this.cancel();
      this.finish({
        error: { message: "The calculation stopped. Reload the page, or try a smaller input." },
      });
    };
    this.worker.postMessage(request);
  }

  cancel(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.state.value = "cancelled";
  }

  finish(outcome: Outcome): void {
    this.outcome.value = outcome;
    this.state.value = "idle";
  }
}
