# A Menger sponge four levels deep, with a lamp inside. Its 1,755 bars come from a few shapes under
# "define", and every one ends flush with the cube.
define:
  level1: {box: {size: [1, 1, 81]}}
  row2: {union: [{use: level1, transform: [{translate: [-3, 3, 0]}]}, {use: level1, transform: [{translate: [0, 3, 0]}]}]}
  half2: {union: [{use: row2}, {use: row2, transform: [{rotate: {degrees: 90}}]}]}
  level2: {union: [{box: {size: [3, 3, 81]}}, {use: half2}, {use: half2, transform: [{rotate: {degrees: 180}}]}]}
  row3: {union: [{use: level2, transform: [{translate: [-9, 9, 0]}]}, {use: level2, transform: [{translate: [0, 9, 0]}]}]}
  half3: {union: [{use: row3}, {use: row3, transform: [{rotate: {degrees: 90}}]}]}
  level3: {union: [{box: {size: [9, 9, 81]}}, {use: half3}, {use: half3, transform: [{rotate: {degrees: 180}}]}]}
  row4: {union: [{use: level3, transform: [{translate: [-27, 27, 0]}]}, {use: level3, transform: [{translate: [0, 27, 0]}]}]}
  half4: {union: [{use: row4}, {use: row4, transform: [{rotate: {degrees: 90}}]}]}
  level4: {union: [{box: {size: [27, 27, 81]}}, {use: half4}, {use: half4, transform: [{rotate: {degrees: 180}}]}]}
materials:
  stone: {color: [0.75, 0.72, 0.68], specular: 0}
  floor: {color: [0.2, 0.21, 0.24], roughness: 0.3}
  lamp: {color: 0, emission: [90, 30, 6]}
objects:
  - name: sponge
    material: stone
    difference:
      - box: {size: 81}
      - use: level4
      - {use: level4, transform: [{rotate: {axis: [1, 0, 0], degrees: 90}}]}
      - {use: level4, transform: [{rotate: {axis: [0, 1, 0], degrees: 90}}]}
  - {sphere: {radius: 8}, material: lamp}
  - {halfspace: {normal: [0, 0, 1], offset: -40.5}, material: floor}
camera: {eye: [150, -235, 125], target: [0, 0, -7], fov: 27}
background: [0.07, 0.1, 0.18]
lights:
  - sun: {direction: [0.8, 0.45, -0.7], color: [0.45, 0.55, 0.75], angle: 8}
picture: {mode: path, tone: filmic}
