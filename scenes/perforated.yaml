# A sheet with 10,000 holes, each exactly as long as the sheet is thick. A ray meets only the few
# holes in the cells that it crosses, so the picture costs about as much as one with a hundred.
define:
  hole: {cylinder: {from: [0, 0, 0], to: [0, 0, 0.4], radius: 0.72}}
  two:
    union:
      - {use: hole, transform: [{translate: [-1, 0, 0]}]}
      - {use: hole, transform: [{translate: [1, 0, 0]}]}
  four:
    union:
      - {use: two, transform: [{translate: [0, -1, 0]}]}
      - {use: two, transform: [{translate: [0, 1, 0]}]}
  # Each step makes five by five of the last.
  row:
    union:
      - {use: four, transform: [{translate: [-8, 0, 0]}]}
      - {use: four, transform: [{translate: [-4, 0, 0]}]}
      - {use: four, transform: [{translate: [0, 0, 0]}]}
      - {use: four, transform: [{translate: [4, 0, 0]}]}
      - {use: four, transform: [{translate: [8, 0, 0]}]}
  patch:
    union:
      - {use: row, transform: [{translate: [0, -8, 0]}]}
      - {use: row, transform: [{translate: [0, -4, 0]}]}
      - {use: row, transform: [{translate: [0, 0, 0]}]}
      - {use: row, transform: [{translate: [0, 4, 0]}]}
      - {use: row, transform: [{translate: [0, 8, 0]}]}
  strip:
    union:
      - {use: patch, transform: [{translate: [-40, 0, 0]}]}
      - {use: patch, transform: [{translate: [-20, 0, 0]}]}
      - {use: patch, transform: [{translate: [0, 0, 0]}]}
      - {use: patch, transform: [{translate: [20, 0, 0]}]}
      - {use: patch, transform: [{translate: [40, 0, 0]}]}
  field:
    union:
      - {use: strip, transform: [{translate: [0, -40, 0]}]}
      - {use: strip, transform: [{translate: [0, -20, 0]}]}
      - {use: strip, transform: [{translate: [0, 0, 0]}]}
      - {use: strip, transform: [{translate: [0, 20, 0]}]}
      - {use: strip, transform: [{translate: [0, 40, 0]}]}
  half:
    union:
      - {use: field, transform: [{translate: [-50, 0, 0]}]}
      - {use: field, transform: [{translate: [50, 0, 0]}]}
  holes:
    union:
      - {use: half, transform: [{translate: [0, -50, 0]}]}
      - {use: half, transform: [{translate: [0, 50, 0]}]}
materials:
  floor: {color: [0.78, 0.74, 0.68], specular: 0}
  sheet: {base: copper, color: [0.6, 0.26, 0.14], roughness: 0.35}
  enamel: {color: "#16607a", roughness: 0.12}
objects:
  - name: sheet
    material: sheet
    difference: [{box: {min: [-103, -103, 0], max: [103, 103, 0.4]}}, {use: holes}]
    transform: [{translate: [0, 103, 0]}, {rotate: {axis: [1, 0, 0], degrees: 90}}, {translate: [0, 52, 0]}]
  - {sphere: {center: [-72, 30, 12], radius: 12}, material: chrome}
  - {sphere: {center: [-52, 6, 7], radius: 7}, material: enamel}
  - {torus: {major: 9, minor: 3.2}, material: gold, transform: [{translate: [-84, 4, 3.2]}]}
  - {halfspace: {normal: [0, 0, 1]}, material: floor}
camera: {eye: [-150, -70, 58], target: [-64, 22, 10], fov: 27}
background: [0.2, 0.27, 0.4]
lights:
  - sun: {direction: [0.3, -0.8, -0.5], color: [3.6, 3, 2.2], angle: 0.25}
picture: {mode: path, tone: filmic}
