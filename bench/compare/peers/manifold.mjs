// Combines the meshes 0, 1, ... of the current folder with Manifold, and prints the least time of so
// many runs after one that warms it up.  Arguments: operation, meshes, runs.
import { readFileSync } from "node:fs";
import load from "manifold-3d";

const [operation, meshes, runs] = process.argv.slice(2);
const library = await load();
library.setup();

const bytes = (name) => Uint8Array.from(readFileSync(name)).buffer;
const operands = Array.from({ length: Number(meshes) }, (_, i) => new library.Mesh({
  numProp: 3,
  vertProperties: new Float32Array(bytes(`${i}.vertices`)),
  triVerts: new Uint32Array(bytes(`${i}.triangles`)),
}));

const report = { seconds: Infinity };
for (let run = 0; run <= Number(runs); run++) {
  const began = process.hrtime.bigint();
  const solids = operands.map((mesh) => library.Manifold.ofMesh(mesh));
  const combined = library.Manifold[operation](solids);
  report.triangles = combined.numTri(); // evaluation is lazy
  report.seconds = Math.min(report.seconds, Number(process.hrtime.bigint() - began) / 1e9);
  report.volume = combined.volume();
  for (const solid of [combined, ...solids]) solid.delete();
}
process.stdout.write(JSON.stringify(report));
