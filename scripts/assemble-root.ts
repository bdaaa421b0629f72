// Makes the root one package with everything in it, which is what npm installs from a git address.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

rmSync(dist, { recursive: true, force: true });
for (const name of readdirSync(join(root, "packages")))
  cpSync(join(root, "packages", name, "dist"), join(dist, name, "dist"), { recursive: true });
cpSync(join(root, "packages/cpckit/bin"), join(dist, "cpckit/bin"), { recursive: true });

for (const file of readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((each) =>
  /\.(js|d\.ts)$/.test(each),
)) {
  const path = join(dist, file);
  const toSibling = (_: string, keyword: string, name: string, entry = "index"): string =>
    `${keyword}"${relative(dirname(path), join(dist, name, `dist/${entry}.js`)).replaceAll("\\", "/")}"`;
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(/(from |import\()"@cpckit\/(\w+)(?:\/(\w+))?"/g, toSibling),
  );
}
