// Compares the public interface with its reports in api/, or with --update rewrites them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";

const root = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "cpckit-api-"));

function typesOf(name: string): string {
  const projectFolder = join(root, "packages", name);
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const configObject = {
    projectFolder,
    mainEntryPointFilePath: join(projectFolder, "dist/index.d.ts"),
    compiler: { tsconfigFilePath: join(projectFolder, "tsconfig.json") },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: scratch,
      reportTempFolder: scratch,
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
  };
  const config = ExtractorConfig.prepare({
    configObject,
    configObjectFullPath: undefined,
    packageJsonFullPath: join(projectFolder, "package.json"),
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (message) => (message.handled = true) });
  return readFileSync(join(scratch, `${name}.api.md`), "utf8")
    .replaceAll("\r", "")
    .replace(/^ *\/\/ (@public)? ?(\(undocumented\))?\n/gm, "");
}

const help = (command: string): string =>
  execFileSync(process.execPath, [join(root, "packages/cpckit/bin/cpckit.js"), command, "--help"], {
    encoding: "utf8",
  });

const reports = [
  ...readdirSync(join(root, "packages")).map((name) => [`${name}.api.md`, typesOf(name)]),
  ["command.txt", ["analyze", "compensate", "admittance", "example"].map(help).join("\n")],
  ["study.schema.json", readFileSync(join(root, "packages/cpckit/dist/study.schema.json"), "utf8")],
];
rmSync(scratch, { recursive: true });

for (const [name, content] of reports) {
  const file = join(root, "api", name);
  if (process.argv.includes("--update")) writeFileSync(file, content);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== content) {
    console.error(
      `api/${name} differs from the build. If the change breaks no program and no study, run: npm run api -- --update`,
    );
    process.exitCode = 1;
  }
}
